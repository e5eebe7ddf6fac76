"""Polynomial reduction (Section 5): a normal form modulo the derivatives of polynomial vectors.

In a lattice of forms, (p W)' has the coordinates phi(p) = p' E + p dx E, with E the embedding. For
the paper's lattice V / a that is a p' + p B. The monomials that lead no phi(p) span the standard
complement. Above the degree ell of the proposition, phi lowers the order of growth by exactly
one, so the complement is finite. Degrees are shifted by tau, which takes the place of x^lambda.
"""

from functools import cached_property

from ..arithmetic.echelon import SCALE, Echelon, Row, active, add_multiple, primitive_row, tag, tagged
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Scalar, lcm, scalar
from ..basis.connection import Connection
from ..basis.exponents import growth
from .forms import Forms


def family_row(monomials: Monomials, value: Row, slope: Row, j: int) -> Row:
    """Return x^j value + j x^(j-1) slope, the shape of every derivative of a multiple of x^j."""
    row = monomials.times_x(value, j)
    if j:
        add_multiple(row, j, monomials.times_x(slope, j - 1))
    return {k: c for k, c in row.items() if c}


def flatten_pair(monomials: Monomials, first: Matrix, second: Matrix) -> tuple[list[Row], list[Row], Scalar]:
    """Return the rows of two matrices over K[x], and their common denominator."""
    den = lcm([first.den, second.den])
    return [*map(monomials.flatten, first.over(den))], [*map(monomials.flatten, second.over(den))], scalar(den)


class PolynomialReduction:
    """The reduction in one lattice of forms. With ``track``, it keeps the preimages under phi."""

    def __init__(self, connection: Connection, forms: Forms, track: bool = False) -> None:
        ring = connection.dx.ring
        self.forms = forms
        self.monomials = Monomials(ring, forms.shifts)
        self._sources = Monomials(ring, connection.tau)
        self._track = track
        self._images = flatten_pair(self.monomials, connection.dx @ forms.embedding, forms.embedding)
        # Case 1 of the proposition has the limit 0 at infinity, and so ell = 0.
        self._ell = max([0, *(int(-k.p) for k in growth(connection.dx, connection.tau) if k.q == 1)])
        self._echelon = Echelon()
        self._next_degree = min(connection.tau)

    @cached_property
    def complement(self) -> list[int]:
        """The columns of the monomials that span the standard complement, in increasing order."""
        top = max(self._ell, max(self._sources.shifts) - 1) - 1
        self._extend(top)
        columns = (
            self.monomials.column(i, j)
            for k in range(min(self.forms.shifts), top + 1)
            for i, j in self.monomials.of_degree(k)
        )
        return [column for column in columns if column not in self._echelon.rows]

    def row(self, h: Matrix) -> Row:
        """Return the row of a function h @ W that lies in the lattice."""
        return self.monomials.row(h @ self.forms.embedding)

    def reduce(self, row: Row) -> Row:
        """Return the part of a row in the standard complement. It is zero exactly on the image of phi."""
        if columns := active(row):
            self._extend(self.monomials.degree(max(columns)))
        return self._echelon.reduce(row)

    def decompose(self, row: Row) -> tuple[Matrix, Matrix]:
        """Return (p, q) with row = phi(p) + q and q in the standard complement."""
        assert self._track
        rest = self.reduce(row)
        return self._sources.vector({**tagged(rest), SCALE: -rest[SCALE]}), self.monomials.vector(rest)

    def _extend(self, target: int) -> None:
        """Insert phi(p) for every p that a combination with an image of that degree can hold."""
        values, slopes, den = self._images
        while self._next_degree <= max(target + self.forms.slack + 1, self._ell):
            for i, j in self._sources.of_degree(self._next_degree):
                row = family_row(self.monomials, values[i], slopes[i], j)
                if self._track:
                    row[tag(self._sources.column(i, j))] = den
                self._echelon.insert(primitive_row(row))
            self._next_degree += 1

"""Polynomial reduction (Section 5): a normal form modulo the derivatives of polynomial vectors.

In a lattice of forms, (p W)' has the coordinates phi(p) = p' E + p dx E, with E the embedding. For
the paper's lattice V / a that is a p' + p B. The monomials that lead no phi(p) span the standard
complement. Above the degree ell of the proposition, phi lowers the order of growth by exactly
one, so the complement is finite. Degrees are shifted by tau, which takes the place of x^lambda.
"""

from functools import cached_property

from ..arithmetic.echelon import SCALE, Echelon, Row, add_multiple, primitive_row, tag, tagged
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
    """The reduction in one lattice of forms. With ``track``, it keeps the preimages under phi.

    ``normal`` promises that the connection is normal at infinity. Then nothing decays there, and ell = 0.
    """

    def __init__(self, connection: Connection, forms: Forms, track: bool = False, normal: bool = False) -> None:
        ring, tau = connection.dx.ring, connection.tau
        self.forms = forms
        self.monomials = Monomials(ring, forms.shifts)
        self.dx = connection.dx @ forms.embedding
        self._sources = Monomials(ring, tau)
        self._track = track
        self._images = flatten_pair(self.monomials, self.dx, forms.embedding)
        # Case 1 of the proposition has the limit 0 at infinity, and so ell = 0.
        ell = 0 if normal else max([0, *(int(-k.p) for k in growth(connection.dx, tau) if k.q == 1)])
        self._top = max(ell, max(tau) - 1) - 1  # every monomial of a higher degree leads an image
        self._echelon = Echelon()
        self._next_source = 0
        while self._can_reach(self._top):
            self._insert_next()

    @cached_property
    def complement(self) -> list[int]:
        """The columns of the monomials that span the standard complement, in increasing order."""
        columns = (
            self.monomials.column(i, j)
            for k in range(min(self.forms.shifts), self._top + 1)
            for i, j in self.monomials.of_degree(k)
        )
        return [column for column in columns if column not in self._echelon.rows]

    def row(self, h: Matrix) -> Row:
        """Return the row of a function h @ W that lies in the lattice."""
        return self.monomials.row(h @ self.forms.embedding)

    def reduce(self, row: Row) -> Row:
        """Return the part of a row in the standard complement. It is zero exactly on the image of phi."""
        first_high = max(self.monomials.column(0, self._top + 1 - self.forms.shifts[0]), 0)
        while True:
            for column in row:
                while column >= first_high and column not in self._echelon.rows:
                    assert self._can_reach(self.monomials.degree(column)), "the complement is not finite"
                    self._insert_next()
            row = self._echelon.reduce(row)
            if max(row, default=SCALE) < first_high:
                return row

    def decompose(self, row: Row) -> tuple[Matrix, Matrix]:
        """Return (p, q) with row = phi(p) + q and q in the standard complement."""
        assert self._track
        rest = self.reduce(row)
        return self._sources.vector({**tagged(rest), SCALE: -rest[SCALE]}), self.monomials.vector(rest)

    def _can_reach(self, degree: int) -> bool:
        """Return whether the next monomial can be part of a p whose image has that degree (the top or more)."""
        return self._sources.degree(self._next_source) <= degree + self.forms.slack + 1

    def _insert_next(self) -> None:
        """Insert phi(p) for the next monomial p."""
        (values, slopes, den), (i, j) = self._images, self._sources.monomial(self._next_source)
        if j >= 0:
            row = family_row(self.monomials, values[i], slopes[i], j)
            if self._track:
                row[tag(self._next_source)] = den
            self._echelon.insert(primitive_row(row))
        self._next_source += 1

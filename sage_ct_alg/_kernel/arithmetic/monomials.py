"""K[x]^n as a vector space over K, with the monomials x^j e_i as its basis.

Each position i has a shift, and x^j e_i has the degree j + shifts[i]. The monomials are ordered by
that degree first and by the position second, and numbered in that order. So linear algebra over K can
answer questions on K[x]-modules: a basis of one, or a kernel modulo a polynomial.
"""

from collections.abc import Mapping, Sequence

from .echelon import Echelon
from .flint import fmpz_mpoly_ctx
from .matrix import Matrix
from .polynomials import Poly, Scalar, X, degree, from_scalars, scalar, scalars
from .quotient import modulo
from .vectors import Vector


class Monomials:
    """The numbering of the monomials, in increasing order, as columns of an echelon form."""

    def __init__(self, ring: fmpz_mpoly_ctx, shifts: Sequence[int]) -> None:
        self.ring = ring
        self.shifts = shifts
        self.size = len(shifts)
        self._lowest = min(shifts)

    def column(self, i: int, j: int) -> int:
        """Return the column of x^j e_i."""
        return (j + self.shifts[i] - self._lowest) * self.size + i

    def monomial(self, column: int) -> tuple[int, int]:
        """Return (i, j) for the column of x^j e_i."""
        i = column % self.size
        return i, self.degree(column) - self.shifts[i]

    def degree(self, column: int) -> int:
        """Return the shifted degree of a column."""
        return column // self.size + self._lowest

    def of_degree(self, k: int) -> list[tuple[int, int]]:
        """Return the (i, j) of shifted degree k."""
        return [(i, k - shift) for i, shift in enumerate(self.shifts) if k >= shift]

    def flatten(self, row: Sequence[Poly]) -> dict[int, Scalar]:
        """Return the coefficients of the monomials in a row of polynomials."""
        return {self.column(i, j): c for i, p in enumerate(row) if p for j, c in scalars(p).items()}

    def polynomials(self, entries: Mapping[int, Scalar]) -> list[Poly]:
        """Return the row of polynomials with those coefficients; the inverse of :meth:`flatten`."""
        parts: list[dict[int, Scalar]] = [{} for _ in self.shifts]
        for column, c in entries.items():
            i, j = self.monomial(column)
            parts[i][j] = c
        return [from_scalars(self.ring, part) for part in parts]

    def vector(self, row: Matrix) -> Vector:
        """Return a row over K[x] as a vector over K."""
        return Vector(self.flatten(row.rows[0]), scalar(row.den))

    def matrix(self, vector: Vector) -> Matrix:
        """Return a vector over K as a row over K[x]; the inverse of :meth:`vector`."""
        return Matrix([self.polynomials(vector.entries)], from_scalars(self.ring, {0: vector.den}))

    def times_x(self, entries: Mapping[int, Scalar], j: int) -> dict[int, Scalar]:
        """Return the coefficients of x^j times a row."""
        offset = j * self.size
        return {k + offset: c for k, c in entries.items()}


def module_basis(generators: Matrix, v: Poly, shifts: Sequence[int]) -> tuple[Matrix, list[int]]:
    """Return a basis of the K[x]-module spanned by the generators and v K[x]^n, and its degrees.

    The i-th row leads at position i, so the shifted degree of a combination of the rows is the
    largest one among its terms.
    """
    one, monomials, parts = v**0, Monomials(v.context(), shifts), scalars(v)
    echelon: Echelon = Echelon()
    multiples: Echelon = Echelon()  # of v
    unit = parts[max(parts)] ** 0
    for i in range(len(shifts)):
        multiples.insert({monomials.column(i, j): c for j, c in parts.items()})
    for generator in generators.rows:
        entries = monomials.flatten(modulo(Matrix([generator], one), v).rows[0])
        for j in range(max(parts)):
            entries = multiples.reduce(Vector(monomials.times_x(entries, 1), unit)).entries if j else entries
            if echelon.insert(entries) is not None:
                break
    rows = list(Matrix.diagonal([v] * len(shifts), one).rows)
    lowest = {column % len(shifts): column for column in sorted(echelon.rows, reverse=True)}
    for i, column in lowest.items():
        rows[i] = monomials.polynomials(echelon.normalised(column))
    return Matrix(rows, one), [degree(row[i]) + shifts[i] for i, row in enumerate(rows)]


def kernel_modulo(matrix: Matrix, v: Poly) -> Matrix:
    """Return rows that span the solutions c of c @ matrix = 0 modulo v, for a square matrix over K[x]."""
    ring, monomials = v.context(), Monomials(v.context(), [0] * len(matrix))
    echelon: Echelon = Echelon()
    found = []
    for i in range(len(matrix)):
        image = matrix[i]
        for j in range(degree(v)):
            image = modulo(image.scaled(ring.gen(X)) if j else image, v)
            if relation := echelon.insert_named(monomials.vector(image), monomials.column(i, j)):
                found.append(monomials.polynomials(relation))
                break  # the higher multiples of this row give only multiples of the solution
    return Matrix(found, ring.constant(1))

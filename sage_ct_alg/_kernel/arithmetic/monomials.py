"""K[x]^n as a vector space over K, with the monomials x^j e_i as its basis.

They are ordered by the shifted degree j + shifts[i] first, and by the position i second.
"""

from collections.abc import Sequence

from .echelon import SCALE, Echelon, Row, active
from .flint import fmpz_mpoly_ctx
from .matrix import Matrix
from .polynomials import Poly, Scalar, X, degree, from_scalars, scalar, scalars
from .quotient import modulo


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

    def flatten(self, entries: Sequence[Poly]) -> Row:
        """Return a polynomial vector as a row."""
        return {self.column(i, j): c for i, p in enumerate(entries) if p for j, c in scalars(p).items()}

    def row(self, vector: Matrix) -> Row:
        """Return a vector over K[x] as a row with its denominator."""
        return {**self.flatten(vector.rows[0]), SCALE: scalar(vector.den)}

    def times_x(self, row: Row, j: int) -> Row:
        """Return x^j times a row that has only active columns."""
        offset = j * self.size
        return {k + offset: c for k, c in row.items()}

    def entries(self, row: Row) -> list[Poly]:
        """Return the polynomial vector in the active columns of a row."""
        parts: list[dict[int, Scalar]] = [{} for _ in self.shifts]
        for column, c in active(row).items():
            i, j = self.monomial(column)
            parts[i][j] = c
        return [from_scalars(self.ring, part) for part in parts]

    def vector(self, row: Row) -> Matrix:
        """Return the vector of a row with its denominator; the inverse of :meth:`row`."""
        return Matrix([self.entries(row)], from_scalars(self.ring, {0: row[SCALE]}))


def module_basis(generators: Matrix, v: Poly, shifts: Sequence[int]) -> tuple[Matrix, list[int]]:
    """Return a basis of the K[x]-module spanned by the generators and v K[x]^n, and its degrees.

    The i-th row leads at position i, so the shifted degree of a combination of the rows is the
    largest one among its terms.
    """
    ring = v.context()
    one, monomials, echelon = ring.constant(1), Monomials(ring, shifts), Echelon()
    for generator in generators.rows:
        vector = modulo(Matrix([generator], one), v)
        while echelon.insert(monomials.flatten(vector.rows[0])) is None:
            vector = modulo(Matrix(vector.rows, one).scaled(ring.gen(X)), v)
    rows = list(Matrix.diagonal([v] * len(shifts), one).rows)
    lowest = {column % len(shifts): column for column in sorted(echelon.rows, reverse=True)}
    for i, column in lowest.items():
        rows[i] = monomials.entries(echelon.normalised(column))
    return Matrix(rows, one), [degree(row[i]) + shifts[i] for i, row in enumerate(rows)]

"""Matrices over K(x), as polynomial entries over one denominator. A vector is a single row."""

from __future__ import annotations

from collections.abc import Sequence

from .echelon import Echelon, shortest_entry, tag
from .flint import fmpq, fmpz_mpoly_ctx
from .polynomials import Poly, lcm, primitive


class Matrix:
    """An immutable matrix ``rows / den``, in lowest terms."""

    __slots__ = ("den", "rows")

    def __init__(self, rows: Sequence[Sequence[Poly]], den: Poly) -> None:
        if not den.is_one():
            width = len(rows[0])
            den, *flat = primitive([den, *(c for row in rows for c in row)])
            if den.leading_coefficient() < 0:
                den, flat = -den, [-c for c in flat]
            rows = [flat[i : i + width] for i in range(0, len(flat), width)]
        self.rows = rows
        self.den = den

    @staticmethod
    def diagonal(entries: Sequence[Poly], den: Poly) -> Matrix:
        """Return diag(entries) / den."""
        zero, n = den * 0, len(entries)
        return Matrix([[c if i == j else zero for j in range(n)] for i, c in enumerate(entries)], den)

    @staticmethod
    def identity(ring: fmpz_mpoly_ctx, n: int) -> Matrix:
        """Return the identity matrix of size n."""
        return Matrix.diagonal([ring.constant(1)] * n, ring.constant(1))

    @staticmethod
    def stack(parts: Sequence[Matrix]) -> Matrix:
        """Return the rows of all the parts, in order."""
        den = lcm(part.den for part in parts)
        return Matrix([row for part in parts for row in part.over(den)], den)

    @property
    def ring(self) -> fmpz_mpoly_ctx:
        """The ring of the entries."""
        return self.den.context()

    def __len__(self) -> int:
        return len(self.rows)

    def __bool__(self) -> bool:
        return any(any(row) for row in self.rows)

    def __getitem__(self, i: int) -> Matrix:
        return Matrix([self.rows[i]], self.den)

    def over(self, den: Poly) -> Sequence[Sequence[Poly]]:
        """Return the numerators over a multiple of the denominator."""
        if den == self.den:
            return self.rows
        factor = den / self.den
        return [[c * factor for c in row] for row in self.rows]

    def __add__(self, other: Matrix) -> Matrix:
        den = lcm([self.den, other.den])
        pairs = zip(self.over(den), other.over(den), strict=True)
        return Matrix([[a + b for a, b in zip(r, s, strict=True)] for r, s in pairs], den)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + other.scaled(-1)

    def __matmul__(self, other: Matrix) -> Matrix:
        zero = self.den * 0
        rows = []
        for row in self.rows:
            total = [zero] * len(other.rows[0])
            for a, other_row in zip(row, other.rows, strict=True):
                if a:
                    total = [s + a * b if b else s for s, b in zip(total, other_row, strict=True)]
            rows.append(total)
        return Matrix(rows, self.den * other.den)

    def scaled(self, num: Poly | fmpq | int, den: Poly | int = 1) -> Matrix:
        """Return self * num / den."""
        top, bottom = (num.p, num.q) if isinstance(num, fmpq) else (num, 1)
        return Matrix([[c * top for c in row] for row in self.rows], self.den * den * bottom)

    def derivative(self, variable: int) -> Matrix:
        """Return the derivative of every entry."""
        slope = self.den.derivative(variable)
        if not slope:
            return Matrix([[c.derivative(variable) for c in row] for row in self.rows], self.den)
        radical, slope = primitive([self.den, slope])
        rows = [[c.derivative(variable) * radical - c * slope for c in row] for row in self.rows]
        return Matrix(rows, self.den * radical)

    def left_quotient(self, target: Matrix) -> Matrix:
        """Return S with S @ self = target, or raise ZeroDivisionError if self is singular."""
        # Transposed, this is one elimination on [self | target].
        n, echelon = len(self), Echelon(shortest_entry)
        for j in range(n):
            row = {i: r[j] for i, r in enumerate(self.rows) if r[j]}
            row.update({tag(i): r[j] for i, r in enumerate(target.rows) if r[j]})
            if echelon.insert(row) is not None:
                raise ZeroDivisionError("singular matrix")
        den = lcm(echelon.rows[j][j] for j in range(n))
        factors = [den / echelon.rows[j][j] for j in range(n)]
        rows = [[echelon.rows[j].get(tag(i), 0) * factors[j] for j in range(n)] for i in range(len(target))]
        return Matrix(rows, den).scaled(self.den, target.den)

    def inverse(self) -> Matrix:
        """Return the inverse, or raise ZeroDivisionError."""
        return self.left_quotient(Matrix.identity(self.ring, len(self)))

"""Matrices over K(x), as polynomial entries over one denominator. A vector is a single row."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from .echelon import Echelon, shortest_entry, tag
from .flint import fmpq, fmpz, fmpz_mpoly_ctx
from .polynomials import Poly, lcm, primitive

Rows = Sequence[Sequence[Poly]]


class Matrix:
    """An immutable matrix ``rows / den``, in lowest terms."""

    __slots__ = ("den", "rows")

    def __init__(self, rows: Rows, den: Poly) -> None:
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
        if len(parts) == 1:
            return parts[0]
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
        return self if len(self.rows) == 1 else Matrix([self.rows[i]], self.den)

    def over(self, den: Poly) -> Rows:
        """Return the numerators over a multiple of the denominator."""
        if den == self.den:
            return self.rows
        factor = den / self.den
        return [times(row, factor) for row in self.rows]

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(operator.add, other)

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(operator.sub, other)

    def _entrywise(self, operation: Callable[[Poly, Poly], Poly], other: Matrix) -> Matrix:
        if not other:
            return self
        den = lcm([self.den, other.den])
        return Matrix([[*map(operation, r, s)] for r, s in zip(self.over(den), other.over(den), strict=True)], den)

    def __matmul__(self, other: Matrix) -> Matrix:
        # Most changes of basis are trivial, and a product costs a gcd.
        if other._is_identity():
            return self
        return other if self._is_identity() else Matrix(_product(self.rows, other.rows), self.den * other.den)

    def _is_identity(self) -> bool:
        if not (self.den.is_one() and self.rows and len(self.rows) == len(self.rows[0])):
            return False
        return all(c.is_one() if i == j else not c for i, row in enumerate(self.rows) for j, c in enumerate(row))

    def scaled(self, num: Poly | fmpq | int, den: Poly | int = 1) -> Matrix:
        """Return self * num / den."""
        top, bottom = (num.p, num.q * den) if isinstance(num, fmpq) else (num, den)
        return Matrix([times(row, top) for row in self.rows], self.den * bottom)

    def derivative(self, variable: int, connection: Matrix | None = None) -> Matrix:
        """Return the derivative of every entry, plus self @ connection."""
        rows: Rows = [[c.derivative(variable) for c in row] for row in self.rows]
        scale = one = self.den**0
        if slope := self.den.derivative(variable):
            scale, slope = primitive([self.den, slope])
            rows = _combination(rows, scale, self.rows, -slope)
        if connection is not None:
            left, right = (connection.den, one) if scale.is_one() else primitive([connection.den, scale])
            rows, scale = _combination(rows, left, _product(self.rows, connection.rows), right), scale * left
        return Matrix(rows, self.den * scale)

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


def times(row: Sequence[Poly], factor: Poly | fmpz | int) -> list[Poly]:
    """Return factor * row."""
    return [c and c * factor for c in row]


def _product(left: Rows, right: Rows) -> Rows:
    rows = []
    for row in left:
        total: list[Poly] = []
        for a, other in zip(row, right, strict=True):
            if a and total:
                total = [s + a * b if b else s for s, b in zip(total, other, strict=True)]
            elif a:
                total = times(other, a)
        rows.append(total or [row[0]] * len(right[0]))  # a zero row stays zero
    return rows


def _combination(first: Rows, a: Poly, second: Rows, b: Poly) -> Rows:
    """Return a first + b second."""
    return [
        [(p * a + q * b if q else p * a) if p else q and q * b for p, q in zip(r, s, strict=True)]
        for r, s in zip(first, second, strict=True)
    ]

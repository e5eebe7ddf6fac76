"""Matrices of rational functions, as polynomial entries over one denominator. A function's coordinates are one row."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Generic

from .echelon import Echelon, shortest_entry
from .flint import fmpq, fmpz, fmpz_mpoly_ctx
from .polynomials import P, Poly, derivation, lcm, primitive
from .vectors import Vector, sparse

Rows = Sequence[Sequence[P]]


class Matrix(Generic[P]):
    """An immutable matrix ``rows / den``, in lowest terms.

    To bring it there takes a gcd. That is cheaper with ``suspect``, a factor of den that holds all that can cancel.
    """

    __slots__ = ("den", "rows")

    def __init__(self, rows: Rows[P], den: P, suspect: P | None = None) -> None:
        if not (rows and rows[0]):
            den = den**0
        elif not (suspect := suspect or den).is_one():
            given, width = [suspect, *chain(*rows)], len(rows[0])
            if (flat := primitive(given)) is not given:
                den = flat[0] if suspect is den else den / suspect * flat[0]
                rows = [flat[i : i + width] for i in range(1, len(flat), width)]
            if den.leading_coefficient() < 0:
                den, rows = -den, [times(row, -1) for row in rows]
        self.rows: Rows[P] = rows
        self.den: P = den

    @staticmethod
    def diagonal(entries: Sequence[P], den: P) -> Matrix[P]:
        """Return diag(entries) / den."""
        zero, n = den * 0, len(entries)
        return Matrix([[c if i == j else zero for j in range(n)] for i, c in enumerate(entries)], den)

    @staticmethod
    def identity(ring: fmpz_mpoly_ctx, n: int) -> Matrix[Poly]:
        """Return the identity matrix of size n."""
        return Matrix.diagonal([ring.constant(1)] * n, ring.constant(1))

    @staticmethod
    def stack(parts: Sequence[Matrix[P]]) -> Matrix[P]:
        """Return the rows of all the parts, in order."""
        if len(parts) == 1:
            return parts[0]
        den = lcm(part.den for part in parts)
        return Matrix([row for part in parts for row in part.over(den)], den, den**0)

    @staticmethod
    def of_vectors(vectors: Sequence[Vector[P]], columns: Sequence[int]) -> Matrix[P]:
        """Return the matrix whose rows are those entries of at least one sparse vector."""
        den = lcm(vector.den for vector in vectors)
        rows, zero = [vector.over(den) for vector in vectors], den * 0
        return Matrix([[row.get(k, zero) for k in columns] for row in rows], den)

    def vector(self, i: int) -> Vector[P]:
        """Return a row as a sparse vector."""
        return Vector(sparse(self.rows[i]), self.den)

    @property
    def ring(self: Matrix[Poly]) -> fmpz_mpoly_ctx:
        """The ring of the entries."""
        return self.den.context()

    def __len__(self) -> int:
        return len(self.rows)

    def __bool__(self) -> bool:
        return any(map(any, self.rows))

    def __getitem__(self, i: int) -> Matrix[P]:
        return self if len(self.rows) == 1 else Matrix([self.rows[i]], self.den)

    def over(self, den: P) -> Rows[P]:
        """Return the numerators over a multiple of the denominator."""
        if den == self.den:
            return self.rows
        factor = den / self.den
        return [times(row, factor) for row in self.rows]

    def __add__(self, other: Matrix[P]) -> Matrix[P]:
        return self._entrywise(operator.add, other)

    def __sub__(self, other: Matrix[P]) -> Matrix[P]:
        return self._entrywise(operator.sub, other)

    def _entrywise(self, operation: Callable[[P, P], P], other: Matrix[P]) -> Matrix[P]:
        if not other:
            return self
        common = self.den.gcd(other.den)
        den = self.den * (other.den / common)
        pairs = zip(self.over(den), other.over(den), strict=True)
        return Matrix([[*map(operation, r, s)] for r, s in pairs], den, common)

    def __matmul__(self, other: Matrix[P]) -> Matrix[P]:
        # Most changes of basis are multiples of the identity.
        if c := other._scalar():
            return self.scaled(c, other.den)
        if c := self._scalar():
            return other.scaled(c, self.den)
        return Matrix(product(self.rows, other.rows), self.den * other.den)

    def _scalar(self) -> P | None:
        """Return c if the numerators are c times the identity."""
        if not self.rows or len(self.rows) != len(self.rows[0]):
            return None
        first = self.rows[0][0]
        for i, row in enumerate(self.rows):
            if row[i] != first or sum(map(bool, row)) != 1:
                return None
        return first

    def scaled(self, num: P | fmpq | int, den: P | int = 1) -> Matrix[P]:
        """Return self * num / den."""
        one = self.den**0
        if isinstance(num, fmpq):
            return self.scaled(one * num.p, one * num.q * den)
        top, bottom = one * num if isinstance(num, int) else num, one * den if isinstance(den, int) else den
        if top == bottom:
            return self
        below = self.den
        if not (common := below.gcd(top)).is_one():
            top, below = top / common, below / common
        return Matrix([times(row, top) for row in self.rows], below if bottom.is_one() else below * bottom, bottom)

    def derivative(self, variable: int, connection: Matrix[P] | None = None) -> Matrix[P]:
        """Return the derivative of every entry, plus self @ connection."""
        differentiate = derivation(self.den, variable)
        rows: Rows[P] = [[*map(differentiate, row)] for row in self.rows]
        scale = one = self.den**0
        if slope := differentiate(self.den):
            scale, slope = primitive([self.den, slope])
            rows = _combination(rows, scale, self.rows, -slope)
        if connection:
            left, right = (connection.den, one) if scale.is_one() else primitive([connection.den, scale])
            rows, scale = _combination(rows, left, product(self.rows, connection.rows), right), scale * left
        return Matrix(rows, self.den * scale)

    def left_quotient(self, target: Matrix[P]) -> Matrix[P]:
        """Return S with S @ self = target, or raise ZeroDivisionError if self is singular."""
        if c := self._scalar():
            return target.scaled(self.den, c)
        # Transposed, this is one elimination on [self | target].
        n = len(self)
        echelon: Echelon[P] = Echelon(shortest_entry)
        for j in range(n):
            if echelon.insert(sparse([r[j] for r in self.rows]), sparse([r[j] for r in target.rows])) is not None:
                raise ZeroDivisionError("singular matrix")
        columns = [Vector(echelon.rows[j].record, echelon.rows[j].entries[j]) for j in range(n)]
        den = lcm(column.den for column in columns)
        rows = [*map(list, zip(*(column.dense(len(target), den) for column in columns), strict=True))]
        return Matrix(rows, den).scaled(self.den, target.den)

    def determinant(self) -> Matrix[P]:
        """Return the determinant as a matrix of size one, by Bareiss' method."""
        rows, previous, is_odd = [list(row) for row in self.rows], self.den**0, False
        while rows:
            if (k := next((k for k, row in enumerate(rows) if row[0]), None)) is None:
                return Matrix([[previous * 0]], previous**0)
            pivot, *rest = rows.pop(k)
            rows = [
                [(pivot * c - first * d) / previous for c, d in zip(row, rest, strict=True)] for first, *row in rows
            ]
            previous, is_odd = pivot, is_odd != bool(k % 2)
        return Matrix([[-previous if is_odd else previous]], self.den ** len(self))

    def inverse(self: Matrix[Poly]) -> Matrix[Poly]:
        """Return the inverse, or raise ZeroDivisionError."""
        return self.left_quotient(Matrix.identity(self.ring, len(self)))


def times(row: Sequence[P], factor: P | fmpz | int) -> list[P]:
    """Return factor * row."""
    if not isinstance(factor, (int, fmpz)) and factor.is_one():
        return list(row)
    return [c * factor if c else c for c in row]


def product(left: Rows[P], right: Rows[P]) -> Rows[P]:
    """Return the product of two polynomial matrices."""
    rows = []
    for row in left:
        total: list[P] = []
        for a, other in zip(row, right, strict=True):
            if a and total:
                total = [s + a * b if b else s for s, b in zip(total, other, strict=True)]
            elif a:
                total = times(other, a)
        rows.append(total or [row[0]] * len(right[0]))  # a zero row stays zero
    return rows


def _combination(first: Rows[P], a: P, second: Rows[P], b: P) -> Rows[P]:
    """Return a first + b second."""
    return [
        [p + q if p and q else p or q for p, q in zip(times(r, a), times(s, b), strict=True)]
        for r, s in zip(first, second, strict=True)
    ]

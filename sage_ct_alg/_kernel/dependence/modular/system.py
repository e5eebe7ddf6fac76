"""A differential module over Q(t) in integer polynomials, and its images modulo primes.

Let b be the common denominator of the sections. In the basis e_i / b they are polynomial vectors u_0, and the
dependences among their derivatives are the same. Let A / q be the matrix of Dt in that basis. Then the k-th
derivative is u_k / q^k, with the polynomial vectors

    u_(k+1) = q u_k' + u_k (A - k q').

The expansions in powers of q want few digits. So q and A are both multiplied by a power of t, until the degree of q
is at least half that of A, and no section has more digits than the module has dimensions.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from ...arithmetic.flint import fmpz, fmpz_poly
from ...arithmetic.polynomials import Scalar, lcm, primitive
from ...connection import Connection
from .arrays import Array, Moduli
from .integers import Integers


def polynomial_array(polynomials: Sequence[fmpz_poly], *shape: int, length: int = 1) -> Integers:
    """Return the coefficients of the polynomials, with the degree along the first axis."""
    length = max(length, *map(len, polynomials))
    columns = [f.coeffs() + [0] * (length - len(f)) for f in polynomials]
    return Integers([c for level in zip(*columns, strict=True) for c in level], (length, *shape))


def norm(f: fmpz_poly) -> fmpz:
    """Return the sum of the absolute values of the coefficients."""
    return sum(map(abs, f.coeffs()), fmpz(0))


@dataclass(frozen=True)
class Reduced:
    """A system modulo some admissible primes. This is what a worker receives: integers and arrays only."""

    primes: Sequence[int]
    matrix: Array
    scalars: Array  # q, then its irreducible factors
    sections: Array

    @cached_property
    def moduli(self) -> Moduli:
        """The arithmetic modulo the primes."""
        return Moduli(self.primes)

    def only(self, index: int) -> Reduced:
        """Return the system modulo one of the primes."""
        part = slice(index, index + 1)
        return Reduced(self.primes[part], self.matrix[part], self.scalars[part], self.sections[part])


class System:
    """The polynomials A, q and u_0 of a module."""

    def __init__(self, module: Connection[Scalar]) -> None:
        self.size, self.width = module.rank, len(module.vectors)
        a, sections = cast(Any, module.matrices[0]), cast(Any, module.vectors)
        radical, slope = cast(Any, primitive([sections.den, sections.den.derivative()]))
        q = cast(fmpz_poly, lcm([a.den, radical]))
        matrix = [list(row) for row in a.over(q)]
        for i, row in enumerate(matrix):
            row[i] -= slope * (q / radical)
        self._sections = sections.rows
        excess = _length(matrix) - len(q)
        shift = max(0, max(excess, -(-_length(self._sections) // self.size)) - q.degree())
        self.q, self._matrix = q.left_shift(shift), [[f.left_shift(shift) for f in row] for row in matrix]
        self._points = 2 * self.q.degree() + max(excess, 0)
        scalars = [self.q, *(f for f, _ in self.q.factor()[1])]
        self._arrays = (
            polynomial_array([f for row in self._matrix for f in row], self.size, self.size, length=len(self.q)),
            polynomial_array(scalars, len(scalars)),
            polynomial_array([f for row in self._sections for f in row], self.width, self.size),
        )

    def admits(self, p: int) -> bool:
        """Return whether a prime keeps the degree of q, and has enough points for the products of digits."""
        return p >= self._points and self.q.leading_coefficient() % p != 0

    def reduced(self, primes: Sequence[int]) -> Reduced:
        """Return the system modulo admissible primes."""
        return Reduced(primes, *(array.residues(primes) for array in self._arrays))

    def residual_bound(self, relation: Sequence[fmpz_poly]) -> fmpz:
        """Return a bound on the coefficients of sum_k l_k q^(r-k) u_k."""
        column = max(sum(map(norm, entries), fmpz(0)) for entries in zip(*self._matrix, strict=True))
        step, length = max(len(self.q), _length(self._matrix)) - 1, _length(self._sections)
        height = max(norm(f) for row in self._sections for f in row)
        total, q = fmpz(0), norm(self.q)
        for k, start in enumerate(range(0, len(relation), self.width)):
            total = total * q + height * sum(map(norm, relation[start : start + self.width]))
            height *= q * (length + k * step) + k * norm(self.q.derivative()) + column
        return total


def _length(rows: Sequence[Sequence[fmpz_poly]]) -> int:
    return max(len(f) for row in rows for f in row)

"""A differential module over Q(t) in integers, and the derivatives of its sections modulo a prime.

With the matrix A / q and the sections u_0 / b, the k-th derivative is u_k / (b q^k), where

    u_(k+1) = (q u_k)' + u_k (A - beta - (k + 1) q')   and   beta = q b' / b.

The denominator q is enlarged until beta is a polynomial. Then all of this is free of division,
and so commutes with reduction modulo any prime.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arithmetic.echelon import SCALE, Row
from ...arithmetic.flint import fmpz, fmpz_poly
from ...arithmetic.polynomials import lcm, primitive
from ...reduction.module import Module
from .arrays import Array, Moduli
from .integers import Integers
from .products import MatrixProduct, ScalarProduct, add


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
    """A system modulo some primes. This is what a worker receives: integers and arrays only."""

    primes: Sequence[int]
    matrix: Array
    scalars: Array  # q, q' and beta, then the irreducible factors of q
    sections: Array

    @cached_property
    def moduli(self) -> Moduli:
        """The arithmetic modulo the primes."""
        return Moduli(self.primes)

    def only(self, index: int) -> Reduced:
        """Return the system modulo one of the primes."""
        part = slice(index, index + 1)
        return Reduced(self.primes[part], self.matrix[part], self.scalars[part], self.sections[part])

    def numerators(self) -> Iterator[Array]:
        """Yield u_0 for every section, then u_1 for every section, and so on."""
        moduli, scalars = self.moduli, self.scalars[:, : self.matrix.shape[1]]
        times_matrix, times_q = MatrixProduct(self.matrix, moduli), ScalarProduct(self.scalars[:, :, 0], moduli)
        times_matrix.subtract(_padded(scalars[:, :, 2], self.matrix.shape[1]))
        slope = _padded(scalars[:, :, 1], self.matrix.shape[1])
        level = list(self.sections.transpose(2, 0, 1, 3))
        while True:
            yield from level
            times_matrix.subtract(slope)
            level = [add(times_matrix(u), _derivative(times_q(u)), moduli) for u in level]


def _padded(f: Array, length: int) -> Array:
    return np.hstack([f, np.zeros((len(f), length - f.shape[1]))])


def _derivative(u: Array) -> Array:
    return u[:, 1:] * np.arange(1.0, u.shape[1])[:, None]


class System:
    """The polynomials A, q, beta and u_0 of a module."""

    def __init__(self, module: Module) -> None:
        self.size, self.width = len(module.matrix), len(module.sections)
        b = lcm(row[SCALE] for row in module.sections)
        radical, slope = primitive([b, b.derivative()])
        self.q = lcm([module.den, radical])
        self._beta = slope * (self.q / radical)
        self._matrix = [self._dense(row, self.q / module.den) for row in module.matrix]
        self._sections = [self._dense(row, b / row[SCALE]) for row in module.sections]
        scalars = [self.q, self.q.derivative(), self._beta, *(f for f, _ in self.q.factor()[1])]
        self._arrays = (
            polynomial_array(
                [f for row in self._matrix for f in row], self.size, self.size, length=self.q.degree() or 1
            ),
            polynomial_array(scalars, len(scalars)),
            polynomial_array([f for row in self._sections for f in row], self.width, self.size),
        )

    def _dense(self, row: Row, factor: fmpz_poly) -> list[fmpz_poly]:
        return [factor * row.get(j, 0) for j in range(self.size)]

    def reduced(self, primes: Sequence[int]) -> Reduced:
        """Return the system modulo the primes."""
        return Reduced(primes, *(array.residues(primes) for array in self._arrays))

    def residual_bound(self, relation: Sequence[fmpz_poly]) -> fmpz:
        """Return a bound on the coefficients of sum_k l_k q^(r-k) u_k."""
        column = max(sum(map(norm, entries), fmpz(0)) for entries in zip(*self._matrix, strict=True))
        step = max(self.q.degree(), *(f.degree() for row in self._matrix for f in row))
        height = max(norm(f) for row in self._sections for f in row)
        length = max(len(f) for row in self._sections for f in row)
        total, q = fmpz(0), norm(self.q)
        for k, start in enumerate(range(0, len(relation), self.width)):
            total = total * q + height * sum(map(norm, relation[start : start + self.width]))
            height *= q * (length + k * step) + norm(self._beta) + k * norm(self.q.derivative()) + column
        return total

"""The minors of the numerators u_k, from their values at a run of consecutive integers.

By Lagrange's formula, f / prod (t - a) = sum w_a f(a) / (t - a). So f is the polynomial part of
prod (t - a) times the series sum s_j t^(-j-1), with the power sums s_j = sum w_a f(a) a^j.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import prod

import numpy as np

from ...arithmetic.flint import fmpz_poly, nmod_poly
from ...syntax.expression import balanced
from .arrays import Array, Moduli
from .system import Reduced

_POINTS_AT_ONCE = 512


class Minors:
    """The coefficients of the dependence by Cramer's rule, over known powers of the factors of q.

    After :meth:`power_sums`, ``singular`` marks the primes at which some point met a zero, and
    ``independent`` those at which the other columns contradict the dependence.
    """

    def __init__(
        self, system: Reduced, rows: list[Array], columns: Sequence[int], multiplicities: Sequence[int]
    ) -> None:
        self._system, self._rows, self._multiplicities = system, rows, multiplicities
        self._chosen = [np.ascontiguousarray(u[:, :, columns].transpose(0, 2, 1)) for u in rows]
        self._height = max(u.shape[1] for u in (system.scalars, *rows))
        self.singular, self.independent = np.zeros((2, len(system.primes)), dtype=bool)

    def power_sums(self, run: range, mixture: Array | None = None) -> Array:
        """Return the s_j of each minor, or of each row of mixture @ minors."""
        moduli, count = self._system.moduli, len(run)
        points = moduli.reduce(np.tile(np.array(run, dtype=np.float64), (len(moduli), 1)))
        weights = _weights(count, moduli)
        sums = np.zeros((len(moduli), len(self._rows) if mixture is None else mixture.shape[1], count))
        self.singular[:] = self.independent[:] = False
        size = -(-count // -(-count // _POINTS_AT_ONCE))
        for part in (slice(start, start + size) for start in range(0, count, size)):
            table = moduli.powers(points[:, part], self._height)
            values = self._values(table, weights[:, part], compare=part.start == 0)
            values = values if mixture is None else moduli.matmul(mixture, values)
            giant_step = moduli.reduce(table[:, -1:] * points[:, None, part])
            for start in range(0, count, self._height):
                values = moduli.reduce(values * giant_step) if start else values
                sums[:, :, start : start + self._height] += values @ table[:, : count - start].transpose(0, 2, 1)
            sums = moduli.reduce(sums)
        return sums

    def _values(self, table: Array, scale: Array, compare: bool) -> Array:
        """Return the minors times the scale, at the points of a Vandermonde table."""
        system, moduli = self._system, self._system.moduli
        equations = np.empty((len(moduli), len(self._rows) - 1, len(self._rows), table.shape[2]))
        for i, u in enumerate(self._chosen):
            equations[:, :, i] = moduli.matmul(u, table[:, : u.shape[2]])
        determinant, solution = moduli.solve(equations)
        if compare:
            first = table[:, None, :, 0].copy()
            whole = np.concatenate([moduli.matmul(first[:, :, : u.shape[1]], u) for u in self._rows], axis=1)
            self.independent |= moduli.matmul(solution[:, None, :, 0], whole).any(axis=(1, 2))
        scalars = moduli.matmul(system.scalars.transpose(0, 2, 1), table[:, : system.scalars.shape[1]])
        known = np.ones_like(scale)
        for i, multiplicity in enumerate(self._multiplicities):
            if multiplicity:
                known = moduli.reduce(known * moduli.power(scalars[:, 3 + i], multiplicity))
        scale = moduli.reduce(moduli.reduce(scale * determinant) * moduli.inverses(known))
        self.singular |= ~scale.all(axis=1)
        orders = np.arange(len(self._rows)) // system.sections.shape[2]
        q_powers = moduli.powers(scalars[:, 0], orders[-1] + 1)[:, orders]
        return moduli.reduce(moduli.reduce(solution * scale[:, None]) * q_powers)


def vanishing(run: range, p: int) -> nmod_poly:
    """Return prod (t - a) modulo p."""
    return balanced(nmod_poly.__mul__, [nmod_poly(_falling(run[i : i + 64]), p) for i in range(0, len(run), 64)])


@lru_cache(maxsize=64)
def _falling(run: range) -> fmpz_poly:
    return prod((fmpz_poly([-a, 1]) for a in run), start=fmpz_poly([1]))


def _factorials(count: int, p: int) -> list[int]:
    return list(accumulate(range(1, count), lambda a, k: a * k % p, initial=1))


def _weights(count: int, moduli: Moduli) -> Array:
    """Return w_a = 1 / prod (a - b) over the other points b."""
    factorials = np.array([_factorials(count, p) for p in moduli.primes], dtype=np.float64)
    products = moduli.reduce(factorials * factorials[:, ::-1])
    products[:, -2::-2] *= -1
    return moduli.inverses(products)

"""The derivatives by t of a polynomial vector, as the forms of an ansatz.

With the matrix A / q of that derivation, Dt^k u_0 is u_k / q^k, where u_(k+1) = q u_k' + u_k (A - k q'). The u_k are
far larger than the operator, so they are never expanded over the integers, except in a proof. At a value of t they
follow from the Taylor coefficients of q, A and u_0 there, one value of x at a time, and are then interpolated in x.

The forms are the u_k E D / q^k, as power series.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb, prod

import numpy as np

from ...arithmetic.matrix import Matrix
from ...arithmetic.polynomials import Poly, X, degree
from ...modular.arrays import Array, Moduli, require_exact
from ...modular.interpolation import lagrange
from ...modular.interpolation import points as nodes
from ...modular.products import multiply
from ...modular.tables import IntegerTable, Points, Table
from ...operator.normal_form import T
from .ansatz import ReducedForms, moved, scaled_slope
from .matrices import inverses
from .remainders import Equations, reduced


class Derivatives:
    """The u_k for a polynomial row and the matrix of Dt."""

    def __init__(self, row: Sequence[Poly], dt: Matrix) -> None:
        self.row, self.dt = row, dt
        entries = [dt.den, *(c for row in dt.rows for c in row)]
        self.table, self._step = IntegerTable([*entries, *row]), max(map(degree, entries))

    def degree(self, k: int) -> int:
        """Return a bound for the degree of u_k in x."""
        return max(map(degree, self.row)) + k * self._step

    def combination(self, coefficients: Sequence[Poly]) -> list[Poly]:
        """Return sum_k c_k u_k q^(r - k), for the coefficients c_0, ..., c_r."""
        q, u = self.dt.den, self.row
        total = [coefficients[0] * a for a in u]
        for k, c in enumerate(coefficients[1:]):
            slope = k * q.derivative(T)
            u = [
                sum((b * row[j] for b, row in zip(u, self.dt.rows, strict=True)), q * a.derivative(T) - slope * a)
                for j, a in enumerate(u)
            ]
            total = [q * s + c * a for s, a in zip(total, u, strict=True)]
        return total


class DerivativeForms:
    """The forms for k up to the order. D is the product of the poles, each to its order; E holds them and q's."""

    def __init__(self, derivatives: Derivatives, order: int, scale: Poly, poles: Sequence[tuple[Poly, int]]) -> None:
        self._derivatives, self._order, self._factors = derivatives, order, [(scale, 1), *poles]
        q, slope = derivatives.dt.den, scaled_slope(scale, self._factors)
        self._table = IntegerTable([scale, slope, scale * q.derivative(X) / q, q, *(v for v, _ in self._factors)])

    def __len__(self) -> int:
        return self._order + 1

    def reduced(self, p: int, origin: int) -> ReducedForms:
        """Return them modulo a prime."""
        source, multiplicities = self._derivatives, [k for _, k in self._factors]
        tables = moved(source.table, p, origin), moved(self._table, p, origin)
        return _Reduced(*tables, multiplicities, len(source.row), self._order, source.degree(self._order) + 1)

    def combine_to(self, coefficients: Sequence[Poly], row: Sequence[Poly]) -> bool:
        """Return whether their combination with these coefficients is that row."""
        q = self._derivatives.dt.den
        above, below = prod((v**k for v, k in self._factors), start=q**0), q**self._order
        common = above.gcd(below)
        above, below, total = above / common, below / common, self._derivatives.combination(coefficients)
        return all(a * above == b * below for a, b in zip(total, row, strict=True))


@dataclass(frozen=True)
class _Reduced:
    table: Table  # q, A and u_0
    factors: Table  # E, S = (E D)' / D, Q = E q' / q, q, and the factors of E D
    multiplicities: Sequence[int]
    rank: int
    order: int
    length: int  # of the u_k

    def at(self, points: Points, size: int, terms: int, moduli: Moduli) -> Iterator[Array]:
        run = range(self.length)
        powers = moduli.powers(nodes(run, moduli), self.table.coefficients.shape[2])[0].T
        to_coefficients = lagrange(run, moduli)[0, :terms]
        tables = [self.factors, *(_taylor(self.table, k, moduli) for k in range(self.order + 1))]
        for factors, *jets in zip(*(table.at(points, size, moduli) for table in tables), strict=True):
            values = self._values([moduli.matmul(powers, jet.transpose(1, 2, 0)) for jet in jets], moduli)
            multipliers = self._multipliers(factors, terms, moduli)
            forms = (
                multiply(multipliers[:, k], moduli.matmul(to_coefficients, u), moduli) for k, u in enumerate(values)
            )
            yield np.stack([form[:, :terms] for form in forms], axis=1)

    def _values(self, jets: Sequence[Array], moduli: Moduli) -> Iterator[Array]:
        """Yield the u_k by point, x and column, given each Taylor coefficient of the table by point, x and entry."""
        n = self.rank
        q = [jet[..., :1, None] for jet in jets]
        matrices = [jet[..., 1:-n].reshape(*jet.shape[:2], n, n) for jet in jets]
        u = np.stack([jet[..., -n:] for jet in jets], axis=2)
        require_exact(3 * len(jets))
        for k in range(self.order):
            yield u[:, :, 0]
            count = self.order - k
            slope, total = moduli.reduce(u[:, :, 1:] * np.arange(1.0, count + 1)[:, None]), np.zeros_like(u[:, :, 1:])
            for j in range(count):
                part = u[:, :, : count - j]
                total[:, :, j:] += moduli.matmul(part, matrices[j]) + slope[:, :, : count - j] * q[j]
                total[:, :, j:] -= part * moduli.reduce(k * (j + 1) * q[j + 1])
            u = moduli.reduce(total)
        yield u[:, :, 0]

    def _multipliers(self, factors: Array, terms: int, moduli: Moduli) -> Array:
        """Return the series y = E D / q^k by point and k. They solve E y' = (S - k Q) y."""
        (scale, slope, fall, q), others = factors[:4], factors[4:, :, 0]
        first, count = np.ones(len(q)), self.order + 1
        for v, k in zip(others, self.multiplicities, strict=True):
            first = moduli.reduce(first * moduli.powers(v[None], k + 1)[0, k])
        starts = moduli.reduce(first * moduli.powers(inverses(q[None, :, 0], moduli), count)[0]).T
        matrices = moduli.reduce(np.arange(count)[:, None] * fall[:, None] - slope[:, None])
        no_forms = np.zeros((starts.size, 0, 0, 1))
        equations = Equations(np.repeat(scale, count, axis=0), matrices.reshape(starts.size, -1, 1, 1), no_forms)
        return moduli.reduce(reduced(equations, terms - 1, 1, moduli)[0].reshape(-1, count, terms) * starts[..., None])


def _taylor(table: Table, k: int, moduli: Moduli) -> Table:
    """Return the k-th derivatives by t, which is the first of the other variables, divided by k!."""
    (p,), monomials = moduli.primes, table.monomials.copy()
    binomials = moduli.reduce(np.array([comb(int(e), k) % p for e in monomials[:, 0]], dtype=np.float64))
    monomials[:, 0] = (monomials[:, 0] - k) % (monomials[:, 0].max() + 1)  # the vanishing terms stay distinct
    return Table(monomials, moduli.reduce(table.coefficients * binomials[:, None, None]))

"""The integrals of a product over all its variables, as a connection in t; and the certificates of their operator.

Let B be the column of the basis. The system of a plan gives f = v B + div G_0 and Dt B = M B + div G, where each
entry of G is a list of n regular functions. If u B + div H is a function, then its derivative by t is

    (Dt u + u M) B + div (Dt H + u G).

The first dependence among the derivatives of v is the operator. Applied to f by Horner's rule it leaves u = 0, and H as
its certificates. On the way the poles of M cancel in u, which keeps H small.
"""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from ...arithmetic.connection import Connection, direct_sum
from ...arithmetic.matrix import Matrix
from ...arithmetic.polynomials import Scalar, lcm, norm
from ...arithmetic.sampling import Sample, Unlucky, points
from ...dependence.module.relations import to_the_right
from ...dependence.solve import dependence
from ...operator.normal_form import Operator
from ..solver import Solver
from .budget import Budget
from .pilot import Pilot, Plan
from .products import Product, Terms
from .region import Region, Source
from .system import Entries, Reduced, System

logger = logging.getLogger(__name__)

_EXACT = 2 * 10**6  # operations of elimination, after which the work goes modulo primes
_FOR_A_PARAMETER = 5  # the factor on that, since each gives the grid of points another dimension


class RegularIntegrals:
    """The ``relation`` is the first dependence among the derivatives of the vectors of a connection of products."""

    def __init__(self, connection: Connection, parts: Sequence[Product], solver: Solver, budget: Budget) -> None:
        self._dt, self._summands = connection.matrices[-1], [_Summand(product, solver, budget) for product in parts]
        whole = direct_sum([summand.connection for summand in self._summands])
        budget.spend(whole.rank**4)
        self.relation = dependence(whole, solver.resources, solver.progress)

    def certificates(self, operator: Operator) -> list[Matrix]:
        """Return a row of the connection for each variable. The solver must have asked for certificates."""
        slopes = (Matrix([[row[k]]], self._dt.den) for k, row in enumerate(self._dt.rows))
        rows = Matrix.stack([s.certificates(operator, slope) for s, slope in zip(self._summands, slopes, strict=True)])
        return [Matrix([column], rows.den) for column in zip(*rows.rows, strict=True)]


class _Summand:
    """The ``connection`` in t whose vectors are the integrals of those of a product."""

    def __init__(self, product: Product, solver: Solver, budget: Budget) -> None:
        self._product = product
        data = [*product.steps.values(), *chain.from_iterable(part.values() for part in product.numerators)]
        data += [product.exponents.den, *product.exponents.entries.values()]
        for sample in points(product.scale.ring.nvars() - product.n, int(sum(map(norm, data)))):
            try:
                solver.progress.stage("monomials")
                self._region = Region(product, budget.spend)
                self._plan = Pilot(product, self._region, sample, budget.spend).plan()
                self._reduced = _solved(self._system(self._plan, sample), solver, budget)
                break
            except Unlucky:
                logger.debug("the plan modulo %d fails", sample[0])
        self.connection = self._connection()

    def _system(self, plan: Plan, sample: Sample) -> System:
        product, starts = self._product, self._region.starts
        targets = [{starts[m]: c for m, c in part.items() if m in starts} for part in product.numerators]
        targets += [{k: -c for k, c in zip(b.above, product.slopes, strict=True) if c} for b in plan.basis]
        basis = [b.column for b in plan.basis if b.column is not None]
        return System([self._row(*row) for row in plan.rows], targets, basis, product.den**0, sample)

    def _row(self, source: Source, i: int) -> Entries:
        """Return D_i m, times the denominator of the exponents."""
        product, den = self._product, self._product.exponents.den
        row = {k: den * c * -a[i] for k, (a, c) in zip(source.above, product.steps.items(), strict=True) if a[i]}
        if source.column is not None and (weight := product.weight(self._region.directions[i], source.exponents)):
            row[source.column] = weight
        return row

    def _connection(self) -> Connection[Scalar]:
        product, size, given = self._product, len(self._plan.basis), len(self._product.numerators)
        one, rests = product.den**0, [reduced.rest for reduced in self._reduced]
        if not size:  # one function that no vector has
            return Connection((Matrix([[one * 0]], one),), Matrix([[one * 0]] * given, one))
        growth = Matrix.diagonal([product.growth.entries.get(0, one * 0)] * size, product.growth.den)
        vectors = Matrix.of_vectors(rests[:given], range(size)).scaled(1, product.den)
        return Connection((Matrix.of_vectors(rests[given:], range(size)) + growth,), vectors)

    def certificates(self, operator: Operator, slope: Matrix) -> Matrix:
        """Return the g_i as a row of multiples of the function of the connection, which has that slope along t."""
        product, given = self._product, len(self._product.numerators)
        parts = [self._parts(j) for j in range(len(self._reduced))]
        along_t = Matrix.diagonal([slope.rows[0][0]] * product.n, slope.den)

        def times_parts(row: Matrix[Scalar], first: int) -> Matrix:
            entries = [*map(product.polynomial, row.rows[0])]
            return Matrix([entries], product.polynomial(row.den)) @ Matrix.stack(parts[first : first + len(entries)])

        u, total = self.connection.vectors[0].scaled(0), parts[0].scaled(0)
        for a in reversed(_right_coefficients(operator, given)):
            total = total.derivative(product.n, along_t) + times_parts(a.scaled(1, product.den), 0)
            if u:
                total += times_parts(u, given)
            u = self.connection.derivative(u, 0) + a @ self.connection.vectors
        return total

    def _parts(self, target: int) -> Matrix:
        """Return the n functions whose divergence is a target, less its rest."""
        product, region, multipliers = self._product, self._region, self._reduced[target].multipliers
        assert multipliers is not None
        terms = [
            (self._plan.rows[k][0].exponents, region.directions[self._plan.rows[k][1]], c, multipliers.den)
            for k, c in multipliers.entries.items()
        ]
        for m, c in product.numerators[target].items() if target < len(product.numerators) else ():
            if m in region.exact:
                direction = region.directions[region.exact[m]]
                terms.append((m, direction, c, product.weight(direction, m)))
        den, entries = lcm([multipliers.den, *(term[-1] for term in terms)]), []
        for i in range(product.n):
            monomials: Terms = {}
            for m, direction, c, below in terms:
                if direction[i]:
                    raised = (*m[:i], m[i] + 1, *m[i + 1 :])
                    monomials[raised] = monomials.get(raised, c * 0) + c * (den / below) * direction[i]
            entries.append(product.function(monomials, den))
        column = Matrix.stack(entries).scaled(product.polynomial(product.exponents.den))
        return Matrix([[c for (c,) in column.rows]], column.den)


def _right_coefficients(operator: Operator, width: int) -> list[Matrix[Scalar]]:
    """Return the a_k with L = sum Dt^k a_k, each as a row for that many powers of the algebraic constant."""
    one = operator.coefficients[0][0] ** 0
    moved = to_the_right([c for row in operator.coefficients for c in (*row, *[one * 0] * (width - len(row)))], width)
    return [Matrix([moved[k : k + width]], one * operator.denominator) for k in range(0, len(moved), width)]


def _solved(system: System, solver: Solver, budget: Budget) -> list[Reduced]:
    """Return the solution by elimination, as long as that is cheap; else modulo primes, if that is within reach."""
    solver.progress.stage("elimination")
    spent, is_tried = 0, not system.basis
    affordable = _EXACT * _FOR_A_PARAMETER ** (len(system.sample[1]) - 1)
    for step in system.elimination(solver.certificates):
        if isinstance(step, list):
            logger.debug("elimination takes %d operations", spent)
            return step
        budget.spend(step)
        if (spent := spent + step) > affordable and not is_tried:
            if (found := _modulo_primes(system, solver, budget)) is not None:
                return found
            is_tried = True
    raise AssertionError("elimination ends with the solution")


def _modulo_primes(system: System, solver: Solver, budget: Budget) -> list[Reduced] | None:
    from .replay import solution  # NumPy takes longer to load than a small case to solve

    if solver.certificates:  # they are the proof
        solver = replace(solver, resources=replace(solver.resources, proof=True))
    return solver.tried(partial(solution, budget=budget), system)

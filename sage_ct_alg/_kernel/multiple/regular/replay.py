"""The system of a plan, modulo primes at many values of t and the parameters.

An elimination at one point shows which entries are nonzero and which rows meet. The same operations are then done on
arrays, with one value for each point of a grid. For a proof the multipliers of the rows are interpolated too, and the
whole identity is checked over the integers.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from math import prod
from typing import NamedTuple, cast

import numpy as np

from ...arithmetic.polynomials import Poly, Scalar, context, embedded, from_scalars, scalar
from ...arithmetic.sampling import Unlucky
from ...arithmetic.vectors import Vector, add_multiple, sparse
from ...modular.arrays import TERMS, Array, Moduli
from ...modular.lifting import Images, Workers
from ...modular.tables import IntegerTable, Points, Table
from ...progress import Progress
from ..pointwise.fractions import Axis
from ..pointwise.grids import GridSolver
from .budget import Budget
from .products import residue
from .sparse import SparseEchelon
from .system import Entries, Reduced, System

_ENTRIES_AT_ONCE = 2**24  # of all the rows, for a batch of points
_PRODUCTS_IN_AN_OPERATION = 30  # on arrays
_PRODUCTS_FOR_A_VALUE = 20  # of the interpolation
_COST_OF_A_CALL = 100  # of NumPy, in operations


def solution(system: System, proof: bool, workers: Workers, progress: Progress, budget: Budget) -> list[Reduced]:
    """Return the reduced targets, or raise OutOfReach. They have their multipliers only with a proof."""
    solver = _Solver(system, proof, progress, budget)
    return solver.reduced(solver.found(workers))


class _Operation(NamedTuple):
    """A row has some of the polynomials in some columns. Multiples of earlier rows leave only the kept columns."""

    columns: np.ndarray
    polynomials: np.ndarray
    used: list[int]
    kept: np.ndarray  # for a row, its pivot and then its other entries; for a target, the basis


@dataclass(frozen=True)
class _Replay:
    """For each target the coefficients of the basis, and perhaps of the rows. The pivot of row i is column i."""

    primes: list[int]
    table: Table
    rows: Sequence[_Operation]
    targets: Sequence[_Operation]
    with_multipliers: bool

    def values(self, at: Points) -> Array:
        moduli = Moduli(self.primes)
        entries = sum(len(row.used) + len(row.kept) for row in self.rows) + 2 * len(self.rows) * len(self.targets)
        batches = self.table.at(at, _ENTRIES_AT_ONCE // entries + 1, moduli)
        return np.concatenate([self._solved(polynomials[:, :, 0], moduli) for polynomials in batches])

    def _solved(self, polynomials: Array, moduli: Moduli) -> Array:
        n, points = len(self.rows), polynomials.shape[1]
        echelon: list[tuple[np.ndarray, Array]] = []

        def eliminated(operation: _Operation) -> tuple[Array, Array]:
            row, factors = np.zeros((n + len(self.targets[0].kept), points)), np.empty((len(operation.used), points))
            row[operation.columns] = polynomials[operation.polynomials]
            for j, k in enumerate(operation.used):
                factors[j] = moduli.reduce(row[k])
                columns, entries = echelon[k]
                row[columns] -= factors[j] * entries
                if j % TERMS == TERMS - 1:
                    row = moduli.reduce(row)
            return factors, moduli.reduce(row[operation.kept])

        history = []
        for operation in self.rows:
            factors, kept = eliminated(operation)
            if not kept[0].all():
                raise Unlucky
            scale = moduli.inverses(kept[:1])
            echelon.append((operation.kept[1:], moduli.reduce(kept[1:] * scale)))
            history.append((scale, factors))
        multipliers, rests = np.zeros((n, len(self.targets), points)), []
        for j, operation in enumerate(self.targets):
            multipliers[operation.used, j], rest = eliminated(operation)
            rests.append(rest)
        found = np.stack(rests, axis=1)
        if self.with_multipliers:
            for i, (scale, factors) in reversed([*enumerate(history)]):
                multipliers[i] = moduli.reduce(moduli.reduce(multipliers[i]) * scale)
                multipliers[self.rows[i].used] -= factors[:, None] * multipliers[i]
                if i % TERMS == 0:
                    multipliers = moduli.reduce(multipliers)
            found = np.concatenate([found, multipliers])
        return found.T.reshape(points, -1)


class _Solver(GridSolver):
    def __init__(self, system: System, with_multipliers: bool, progress: Progress, budget: Budget) -> None:
        self._budget = budget
        self._system, self._width = system, len(system.basis) + with_multipliers * len(system.rows)
        p, point = system.sample
        distinct = {str(c): c for row in chain(system.rows, system.targets) for c in row.values()}
        numbers, ring = {key: i for i, key in enumerate(distinct)}, context(len(point) + 1)
        self._table = IntegerTable([from_scalars(ring, {0: c}) for c in distinct.values()])

        def at_the_point(row: Entries) -> dict[int, int]:
            return {k: residue(c, system.sample) for k, c in row.items()}

        echelon = SparseEchelon(p, lambda work: None)  # this is a part of what the pilot did
        pivots = [cast(int, echelon.insert(at_the_point(row))) for row in system.rows]
        places = {k: i for i, k in enumerate([*pivots, *system.basis])}  # the other columns cancel in the end

        def operation(row: Entries, used: Sequence[int], kept: Sequence[int]) -> _Operation:
            given = np.array([(places[k], numbers[str(c)]) for k, c in row.items() if k in places], dtype=np.intp)
            given = given.reshape(-1, 2)
            left = np.array([places[k] for k in kept if k in places], dtype=np.intp)
            return _Operation(given[:, 0], given[:, 1], [places[k] for k in used], left)

        self._rows = [
            operation(row, [*echelon.history[k][1]], [k, *echelon.rows[k]])
            for row, k in zip(system.rows, pivots, strict=True)
        ]
        self._targets = [
            operation(row, [*echelon.reduce(at_the_point(row))[0]], system.basis) for row in system.targets
        ]
        layout = [(k, ()) for k in range(self._width * len(system.targets))]
        super().__init__(len(point), layout, with_multipliers, progress, p)

    def reduced(self, polynomials: Sequence[Poly]) -> list[Reduced]:
        """Return the targets that have these numerators, over the last polynomial."""
        return [
            Reduced(Vector.in_lowest_terms(rest, den), Vector(multipliers, den) if self._proof else None)
            for rest, multipliers, den in self._parts(polynomials)
        ]

    def _parts(self, polynomials: Sequence[Poly]) -> list[tuple[Entries, Entries, Scalar]]:
        *flat, den = (scalar(embedded(c)) if c else self._system.one * 0 for c in polynomials)
        rows, size = (flat[k : k + self._width] for k in range(0, len(flat), self._width)), len(self._system.basis)
        return [(sparse(row[:size]), sparse(row[size:]), den) for row in rows]

    def _functions(self, p: int) -> _Replay:
        return _Replay([p], next(self._table.reduced([p])), self._rows, self._targets, self._proof)

    def _images(self, shape: Sequence[Axis], workers: Workers) -> Images:
        used = [k for operation in chain(self._rows, self._targets) for k in operation.used]
        products = sum(len(self._rows[k].kept) for k in used) + _PRODUCTS_FOR_A_VALUE * len(self._layout)
        cost = products * prod(axis.nodes for axis in shape) // _PRODUCTS_IN_AN_OPERATION + _COST_OF_A_CALL * len(used)
        self._budget.spend(cost)
        with closing(super()._images(shape, workers)) as answers:
            for answer in answers:
                yield answer
                self._budget.spend(cost)

    def _is_proved(self, polynomials: Sequence[Poly]) -> bool:
        system = self._system
        for target, (rest, multipliers, den) in zip(system.targets, self._parts(polynomials), strict=True):
            total = {system.basis[j]: c for j, c in rest.items()}
            add_multiple(total, -den, target)
            for i, c in multipliers.items():
                add_multiple(total, c, system.rows[i])
            if any(total.values()):
                return False
        return True

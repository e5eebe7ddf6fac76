"""The linear system of a plan, over t and the parameters, and its exact solution.

Each target is a combination of the basis and of the rows. The coefficients of the basis are the result, and those of
the rows are its certificate. Nothing here relies on the point of the pilot: a plan that is wrong has no solution.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import nsmallest
from typing import NamedTuple

from ...arithmetic.echelon import Equation, cleared
from ...arithmetic.polynomials import Scalar
from ...arithmetic.sampling import Sample, Unlucky
from ...arithmetic.vectors import Vector
from .region import LEVEL_SHIFT

Entries = dict[int, Scalar]

_TARGET = -1  # its place in the record of an equation
_CANDIDATES = 32  # shortest rows, in which a pivot is sought
_PRODUCTS_IN_AN_OPERATION = 16  # of two terms
_COST_OF_AN_ENTRY = 20


class Reduced(NamedTuple):
    """A target is sum rest[j] basis[j] + sum multipliers[i] rows[i]. The multipliers may have been left out."""

    rest: Vector[Scalar]
    multipliers: Vector[Scalar] | None


@dataclass(frozen=True)
class System:
    """Rows and targets with nonzero entries, and the columns of the basis. The rows are independent at the sample."""

    rows: Sequence[Entries]
    targets: Sequence[Entries]
    basis: Sequence[int]
    one: Scalar
    sample: Sample

    def elimination(self, with_multipliers: bool) -> Iterator[int | list[Reduced]]:
        """Yield an estimate of the operations of each step before it, and at last the solution; or raise Unlucky.

        The rows on the lowest level go first, since they shorten all others. A pivot lies on the top level of its row,
        and the rest of its row and its column have few terms (Markowitz).
        """
        n, places = len(self.rows), {k: j for j, k in enumerate(self.basis)}
        equations = [Equation(row, {i: self.one} if with_multipliers else {}) for i, row in enumerate(self.rows)]
        equations += [Equation(target, {_TARGET: self.one}) for target in self.targets]
        holders = defaultdict[int, set[int]](set)  # of each column
        for i, equation in enumerate(equations):
            for k in equation.entries:
                holders[k].add(i)
        waiting = {i: _rank(equations[i].entries) for i in range(n)}  # the rows that have no pivot yet

        def next_pivot() -> tuple[int, int]:
            candidates = nsmallest(_CANDIDATES, waiting, key=waiting.__getitem__)
            lowest = [i for i in candidates if waiting[i][0] == waiting[candidates[0]][0]]
            pivots = [(i, k) for i in lowest for k in equations[i].entries if k not in places]
            top = max(k for _, k in pivots) >> LEVEL_SHIFT
            pivots = [(i, k) for i, k in pivots if k >> LEVEL_SHIFT == top]
            sizes = {k: sum(len(equations[j].entries[k]) for j in holders[k]) for k in {k for _, k in pivots}}

            def fill(i: int, k: int) -> int:
                own = len(equations[i].entries[k])
                return (waiting[i][1] - own) * (sizes[k] - own)

            return min((fill(i, k), i, k) for i, k in pivots)[1:]

        while waiting:
            i, column = next_pivot()
            del waiting[i]
            for k in equations[i].entries:
                holders[k].remove(i)
            for j in sorted(holders[column]):
                yield _cost(equations[j], column, equations[i])
                old, equations[j] = equations[j], cleared(equations[j], column, equations[i])
                for k in old.entries.keys() ^ equations[j].entries.keys():
                    holders[k] ^= {j}
                if j < n:
                    waiting[j] = _rank(equations[j].entries)
        if any(k not in places for target in equations[n:] for k in target.entries):
            raise Unlucky
        found = []
        for target in equations[n:]:
            den = target.record.pop(_TARGET)
            rest = Vector.in_lowest_terms({places[k]: c for k, c in target.entries.items()}, den)
            found.append(Reduced(rest, Vector(target.record, -den) if with_multipliers else None))
        yield found


def _rank(entries: Entries) -> tuple[int, int]:
    """Return the top level of a row, and its number of terms."""
    return max(entries) >> LEVEL_SHIFT, _size(entries)


def _size(entries: Entries) -> int:
    return sum(map(len, entries.values()))


def _cost(row: Equation[Scalar], column: int, by: Equation[Scalar]) -> int:
    """Return an estimate of the operations that clear a column. One is about as long as a product in the pilot."""
    pairs = ((row, by.entries[column]), (by, row.entries[column]))
    products = sum(len(c) * (_size(other.entries) + _size(other.record)) for other, c in pairs)
    return products // _PRODUCTS_IN_AN_OPERATION + _COST_OF_AN_ENTRY * (len(row.entries) + len(by.entries))

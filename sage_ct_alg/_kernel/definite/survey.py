"""Solving the problem in one cell after another, until the range of its equation is known.

Each cell has its own walls. The next sample point lies beyond some of them, on a line parallel to an axis. If only t is
free, that reaches every interval. Two neighbours with the same equation are joined if the walls between them are
harmless. With ``near``, the search goes only as far as cells are joined.

Without ``near``, a singularity that moves is kept out of the path: cells in which the path must be cut at such
places count only if no cell does with fewer.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, cmp_to_key
from typing import Any, Generic, TypeVar

from ..arithmetic.flint import fmpq, fmpz_poly, precision
from ..arithmetic.polynomials import X
from ..expressions.tree import Node, names, number
from ..numbers.real_roots import separated
from ..operator.normal_form import T
from ..real.balls import PRECISIONS, widened
from ..real.intervals import Edge, Interval, compare, edges, stand_in
from ..real.points import held, univariate
from ..real.ranges import OnWall, Range, Refusal, Wall
from ..single.options import Options
from .integral import Equation, Integral
from .moduli import moduli
from .question import Near, Question
from .split import TooManyCuts

Outcome = TypeVar("Outcome", bound=Equation | Refusal, covariant=True)

_MOST_CELLS = 400
_MOST_OF_ENDLESS = 24  # with parameters or a bound in a sine, there may be no end of cells
_NEAR = (fmpq(4), fmpq(1, 4))  # multiples of a value that may lie beyond a transcendental wall
_FAR = tuple(sign * fmpq(4) ** k for k in (1, -1, 2, -2, 4, -4, 8) for sign in (1, -1))
_STARTS = (3, 7, 9, 11, 13, 17, 19, 23)  # tenths: the first values of the parameters


@dataclass(eq=False)
class Cell(Generic[Outcome]):
    """A range, with its equation or the reason why it has none."""

    range: Range
    outcome: Outcome
    _edges: dict[Hashable, list[Edge] | None] = field(repr=False)

    @cached_property
    def _walls_at(self) -> list[tuple[Edge, Wall]] | None:
        found = []
        for wall in self.range.walls:
            if wall.key not in self._edges:
                self._edges[wall.key] = edges(wall, self.range)
            if (own := self._edges[wall.key]) is None:
                return None
            found += [(edge, wall) for edge in own]
        return found

    @cached_property
    def interval(self) -> Interval | None:
        """The cell, if it is an interval of t with known ends."""
        if self._walls_at is None or isinstance(self.outcome, OnWall):
            return None
        t, order = self.range.sample[self.range.names[T]], cmp_to_key(compare)
        sides = [(edge, compare(edge, t)) for edge in {edge.key: edge for edge, _ in self._walls_at}.values()]
        below, above = ([edge for edge, side in sides if side == sign] for sign in (-1, 1))
        return Interval(max(below, key=order, default=None), min(above, key=order, default=None))

    def is_passable(self, edge: Edge) -> bool:
        """Return whether this cell has an equation, and knows no reason why that should break at an edge."""
        walls = [wall for own, wall in self._walls_at or () if own.key == edge.key]
        with precision(PRECISIONS[1]):
            balls = {**self.range.balls(), self.range.names[T]: widened(edge.ball())}
            return isinstance(self.outcome, Equation) and all(wall.harmless and wall.harmless(balls) for wall in walls)

    def holds(self, other: Range) -> bool:
        """Return whether the sample point of a range needs no visit of its own."""
        if self.interval:
            return self.interval.holds(other.sample[other.names[T]])
        if isinstance(self.outcome, OnWall):
            return other.point == self.range.point
        return all(other.sign(wall.polynomial, wall.at) == wall.sign for wall in self.range.walls)

    @cached_property
    def parameters(self) -> set[str]:
        """The parameters without a value on which the cell depends."""
        return self.range.used() - self.range.given - {self.range.names[T]}


class Survey:
    """The cells of a question."""

    def __init__(self, question: Question, options: Options) -> None:
        self._question, self._integral = question, Integral(question, options)
        self._near, self._t = question.near, question.known[T]
        self.cells: list[Cell[Any]] = []
        self._edges: dict[Hashable, list[Edge] | None] = {}
        self._walls: dict[Hashable, Wall] = {}
        parameters = [name for name in question.known[T + 1 :] if name != "pi"]
        first = {name: number(fmpq(_STARTS[i % 8] + 20 * (i // 8), 10)) for i, name in enumerate(parameters)}
        start = number(fmpq(12 if question.operation.is_shift else 2, 5))
        self._search([{**first, self._t: start, **self._near}], None if self._t in self._near else 0)
        while not self.having(Equation) and (later := self.having(TooManyCuts)):
            self.cells = [cell for cell in self.cells if cell not in later]
            samples = [{name: cell.range.sample[name] for name in (self._t, *parameters)} for cell in reversed(later)]
            self._search(samples, min(cell.outcome.count for cell in later))

    def having(self, kind: type[Outcome]) -> list[Cell[Outcome]]:
        """Return the cells with one kind of outcome."""
        return [cell for cell in self.cells if isinstance(cell.outcome, kind)]

    def _search(self, pending: list[dict[str, Node]], most_cuts: int | None) -> None:
        seen = set()
        while pending and len(self.cells) < (_MOST_CELLS if self.is_finite() else _MOST_OF_ENDLESS):
            sample = pending.pop()
            if (key := tuple(tree.value if tree.kind == "number" else tree for tree in sample.values())) in seen:
                continue
            seen.add(key)
            within = Range(self._question.known, sample, self._near)
            if any(cell.holds(within) for cell in self.cells) or self._is_cut_off(sample[self._t]):
                continue
            try:
                outcome: Equation | Refusal = self._integral.equation(within, most_cuts)
            except Refusal as refusal:
                outcome = refusal
            self.cells.append(cell := Cell(within, outcome, self._edges))
            if self._is_enough(cell):
                return
            known = len(self._walls)
            self._walls |= {wall.key: wall for wall in within.walls}
            if len(self._walls) > known or not cell.interval or not self.is_finite() or len(seen) == 1:
                pending += reversed([*self._neighbours(cell, sample)])

    def is_finite(self) -> bool:
        """Return whether only polynomials in t are walls so far."""
        return not any(cell.parameters for cell in self.cells) and not any(wall.at for wall in self._walls.values())

    def _is_enough(self, cell: Cell[Any]) -> bool:
        """Return whether the range will be this cell alone, and no other cell could need another formula."""
        if not isinstance(cell.outcome, Equation) or cell.interval:
            return False
        may_differ = cell.outcome.particular or moduli(self._question.integrand.f)
        return self._t in self._near or (bool(cell.parameters) and not may_differ)

    def _is_cut_off(self, t: Node) -> bool:
        """Return whether the equation is known to end between near and a value of t."""
        if (near := self._near.get(self._t)) is None or t is near:
            return False
        solved = self.having(Equation)
        for cell in (cell for cell in self.cells if cell.interval):
            is_same = cell in solved and cell.outcome.is_like(solved[0].outcome)
            for edge in filter(None, cell.interval or ()):
                if compare(edge, near) * compare(edge, t) <= 0 and not (is_same and cell.is_passable(edge)):
                    return True
        return False

    def _neighbours(self, cell: Cell[Any], sample: Near) -> Iterator[dict[str, Node]]:
        """Yield points beyond the walls. The last wall is the likeliest cause of a refusal, so it is first."""
        within = cell.range
        used = [name for wall in reversed(within.walls) for name in sorted(within.depends(wall))]
        if isinstance(cell.outcome, OnWall):
            used.append(self._t)
        for name in dict.fromkeys(used):
            if (name not in within.given and name in sample) or (name == self._t and not cell.parameters):
                yield from ({**sample, name: number(value)} for value in self._steps(cell, within.names.index(name)))

    def _steps(self, cell: Cell[Any], i: int) -> list[fmpq]:
        """Return a value of one variable between each two of the known walls, the nearest first."""
        within = cell.range
        here, images, guesses = within.point[i], list[fmpz_poly](), list[fmpq]()
        for wall in self._walls.values():
            point = {j: value for j, value in within.point.items() if j != i}
            if wall.at and within.names[i] in names(wall.at):
                guesses = [-here, *(here * k for k in (_NEAR if self.having(Equation) else _FAR))]
            elif i in held(wall.polynomial) and (at := stand_in(wall.at, within) if wall.at else here) is not None:
                images.append(univariate(wall.polynomial, {**point, X: at}, i))
        if isinstance(cell.outcome, OnWall) and len(self.having(OnWall)) < 4:
            guesses.append(here + (abs(here) or fmpq(1)) / 2**30)  # so that a refusal names a place that the user knows
        roots, values = separated(filter(None, images))
        return sorted([*(values if roots else ()), *guesses], key=lambda value: abs(value - here))


def intervals(cells: Sequence[Cell[Any]]) -> list[Interval]:
    """Return the union of some cells with one equation, in order. Each must have an interval."""
    found: list[Interval] = []
    previous = None
    for cell in sorted(cells, key=lambda cell: cell.range.point[T]):
        assert cell.interval is not None
        lower, upper = cell.interval
        if previous and _overlap(found[-1].upper, lower, previous, cell):
            last = found.pop()
            lower = lower and last.lower and min(lower, last.lower, key=cmp_to_key(compare))
            upper = upper and last.upper and max(upper, last.upper, key=cmp_to_key(compare))
        found.append(Interval(lower, upper))
        previous = cell
    return found


def _overlap(upper: Edge | None, lower: Edge | None, left: Cell[Any], right: Cell[Any]) -> bool:
    """Return whether the equation holds throughout, from one cell that ends at an edge to the next."""
    if upper is None or lower is None or compare(upper, lower) > 0:
        return True
    return upper.key == lower.key and left.is_passable(upper) and right.is_passable(lower)

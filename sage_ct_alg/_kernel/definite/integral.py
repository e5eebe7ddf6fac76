"""The equation of an integral in one cell of the values of t and the parameters.

The integral is a sum over stretches. L is the least operator that telescopes the integrand of each, and the right side
is the sum over their ends. All stretches share one ring and one tower of values. The telescopers and certificates do
not depend on the cell, so each is found once.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..expressions.tree import Node, substitute, total
from ..functions.ring import Combination
from ..local.germ import Germ, Summand
from ..operator.closure import common_multiple
from ..operator.normal_form import Operator
from ..operator.ore import Ore
from ..operator.text import coefficient_trees
from ..printing.text import to_text
from ..printing.tidy import tidied
from ..real.polynomial_root import roots_in, with_calls
from ..real.ranges import Range, Refusal
from ..real.values import Values
from ..single.options import Options
from .boundary import Boundary, check_damped, joined
from .collapse import keep_from_collapsing
from .coordinate import Coordinate, Place
from .moduli import Piece, moduli, pieces
from .operations import Problem
from .question import Question
from .split import Finder, Stretch
from .turning import keep_nearest


@dataclass(frozen=True)
class Equation:
    """L I = rhs. ``shape`` is what else abs can change. Unless it is ``particular``, other cells have the same rhs."""

    operator: Operator
    rhs: Node
    shape: Hashable
    particular: bool

    @cached_property
    def text(self) -> str:
        """The right side, to compare it with others."""
        return to_text(self.rhs)

    def is_like(self, other: "Equation") -> bool:
        """Return whether two equations are the same."""
        return self.shape == other.shape and self.text == other.text


class Telescopers:
    """The integrands of some pieces in one ring, with the least operator that telescopes them all."""

    def __init__(self, trees: Sequence[Node], question: Question, options: Options) -> None:
        self._operation, self._options, self._tree = question.operation, options, total(trees)
        # Each piece counts, even if the sum cancels.
        self.reader = question.operation.reader(self._tree, question.variables, question.integrand.limits)
        coordinate = Coordinate(self.reader, question.integrand.x, question.shown)
        self.finders = [Finder(self.reader, tree, coordinate, question.operation.germ) for tree in trees]
        self._problems: dict[Finder, Problem] = {}
        self._certificates: dict[Finder, list[Combination]] = {}

    def _first(self, finder: Finder) -> Finder:
        """Return the first piece with the same integrand, up to its sign."""
        return next(first for first in self.finders if finder.f in (first.f, -first.f))

    @cached_property
    def operator(self) -> Operator:
        """The least common left multiple of the telescopers."""
        evaluator, constants = self.reader.ring.evaluator, None
        while constants is not evaluator.constants:  # a derivative may bring a new number, which all must know
            constants = evaluator.constants
            self._problems = {first: self._operation.problem(first) for first in map(self._first, self.finders)}
            operators = [problem.telescoper(self._options) for problem in self._problems.values()]
            if len(operators) == 1:
                break
        distinct = {_texts(L): L for L in operators if L.order} if len(operators) > 1 else {}
        least, *others = distinct.values() or operators[:1]
        if others:
            rows = [evaluator.values(coefficient_trees(L)) for L in distinct.values()]
            least = common_multiple([Ore(row, self._operation.is_shift) for row in rows])
        return self._operation.amended(least, list(self._problems.values()), self._tree)

    def certificate(self, finder: Finder) -> list[Combination]:
        """Return the parts of the certificate of one piece."""
        operator, first = self.operator, self._first(finder)
        if first not in self._certificates:
            self._certificates[first] = self._problems[first].certificate_in_parts(operator)
        return [h if finder.f == first.f else -h for h in self._certificates[first]]


class Integral:
    """Answers a question in one cell after another."""

    def __init__(self, question: Question, options: Options) -> None:
        self._question, self._options = question, options
        self._telescopers: dict[Hashable, Telescopers] = {}
        self._values: Values | None = None
        self._germs: dict[Hashable, Germ] = {}
        self._sides: dict[Hashable, Node] = {}

    def equation(self, within: Range, most_cuts: int | None = None) -> Equation:
        """Return the equation in the cell of a range, with at most that many cuts that move."""
        key, stretches, values = self.stretches(within, most_cuts)
        telescopers = self._telescopers[key]
        operator = telescopers.operator
        self._question.operation.check_reach(operator.order, within)
        path = key, tuple((s.start.key, s.stop.key, s.direction) for s in stretches)
        if path not in self._sides:
            self._sides[path] = values.with_signs(joined(self._summands(telescopers, stretches, values), values))
        for root in roots_in(self._sides[path]):
            keep_nearest(root, within)
        shape = key and (len(telescopers.finders), _texts(operator))
        return Equation(operator, with_calls(self._sides[path]), shape, values.particular)

    def stretches(self, within: Range, most_cuts: int | None = None) -> tuple[Hashable, list[Stretch], Values]:
        """Return the key of the pieces, stretches on which the integral converges, and the values at their ends."""
        question = self._question
        if self._values is None or self._values.particular:
            self._values, self._germs, self._sides = Values(within, question.integrand.limits), {}, {}
        values = self._values
        values.range = within
        if not all(map(values.is_positive, question.conditions)):
            raise Refusal("the stated conditions do not hold")
        within.lean(p for g in question.guards for p in g.walls())
        parts = pieces(Piece(question.integrand.f, question.lower, question.upper), values)
        key = tuple(to_text(part.f) for part in parts) if moduli(question.integrand.f) else ()
        if key not in self._telescopers:
            self._telescopers[key] = Telescopers([part.f for part in parts], question, self._options)
        found: list[Stretch] = []
        for finder, part in zip(self._telescopers[key].finders, parts, strict=True):
            if question.scaled:
                keep_from_collapsing(finder, *question.scaled, within)
            found += finder.stretches(part.lower, part.upper, values, most_cuts)
            conditions = [] if question.continued else question.operation.conditions(finder.f, finder.tree)
            if not all(map(values.is_positive, conditions)):
                raise Refusal("a factor gamma is infinite, or the degree of a polynomial is negative")
        for stretch in found:
            for place, inwards, _ in reversed(stretch.ends()):
                question.operation.check_cut(place.moves_with, within.names[1])
                if place.is_endless:
                    check_damped(stretch.finder, place, values, self._name(place))
                elif place.algebraic and place not in stretch.regular:
                    self._germ(stretch.finder, place, inwards, values).check(stretch.finder.f, question.continued)
        return key, found, values

    def _name(self, place: Place) -> str:
        question = self._question
        if place.x is question.lower or place.x is question.upper or not isinstance(place.x, Node):
            return "its lower bound" if place.x is question.lower else "its upper bound"
        x = question.integrand.x
        return f"{x} = {to_text(tidied(with_calls(substitute(question.shown, {x: place.x}))))}"

    def _germ(self, finder: Finder, place: Place, inwards: int, values: Values) -> Germ:
        if (key := (finder.reader, place.key, inwards)) not in self._germs:
            self._germs[key] = finder.germ(place, inwards, values, self._name(place))
        return self._germs[key]

    def _summands(self, telescopers: Telescopers, stretches: list[Stretch], values: Values) -> list[Summand]:
        """Return the terms of the right side. No certificate is needed if all the ends are silent, or cancel."""
        ends = [(s.finder, *end) for s in stretches for end in s.ends() if not end[0].is_endless]
        if len(stretches) == 1 and _is_closed(stretches[0], values):
            return []
        summands: list[Summand] = []
        for finder, place, inwards, sign in ends:
            germ = self._germ(finder, place, inwards, values) if place.algebraic else None
            if germ and germ.is_silent(finder.f):
                continue
            boundary = Boundary(finder, telescopers.operator, telescopers.certificate(finder), values)
            found = boundary.at_a_germ(germ, place) if germ else boundary.at_a_regular_point(place)
            summands += [(c if sign > 0 else -c, trees) for c, trees in found]
        return summands


def _texts(operator: Operator) -> tuple[str, ...]:
    return tuple(map(to_text, coefficient_trees(operator)))


def _is_closed(stretch: Stretch, values: Values) -> bool:
    """Return whether a stretch runs over whole periods of its integrand, which is analytic at the ends too."""
    finder, start, stop = stretch.finder, stretch.start, stretch.stop
    if not (finder.coordinate.is_circular and start.algebraic and stop.algebraic and start.key[1] == stop.key[1]):
        return False
    return not _holds_angle(finder.f, finder) and finder.is_analytic_at(start, values)


def _holds_angle(f: Combination, finder: Finder) -> bool:
    """Return whether the angle is a symbol in f, or in its exponents or phases."""
    factors = [f.ring.factors[term.factor] for term in f.terms]
    inner = (_holds_angle(part, finder) for factor in factors for part in (factor.exponent, factor.phase))
    return any(finder.is_angle(i) for term in f.terms for i, _ in term.powers) or any(inner)

"""The equation L I = rhs of a definite integral of any integrand.

Let F be an antiderivative of f. If the integral converges, then I is the difference of the constant terms of F at the
two ends, and L F = g up to a constant, for the certificate g. Taking the constant term commutes with Dt, so rhs is the
difference of the constant terms of g. That needs fixed ends, which an affine substitution gives.
Such a substitution would put t into a frequency, so it is not made where a sine needs a change of variable. A bound b
that moves then adds the terms of Leibniz's rule: with D = Dt + b' Dx,

    D^k F = Dt^k F + sum_(j < k) D^(k - 1 - j) (b' Dt^j f).

The right side is right for all real t and parameters for which the integral converges, and no singularity lies inside
its path. A call is refused if there are no such values, or if ``near`` is none.
"""

from dataclasses import replace

from ....errors import InputError
from ...arithmetic.flint import acb, precision
from ...arithmetic.polynomials import X
from ...evaluation.integrand import Integrand
from ...functions.reader import Reader
from ...functions.ring import Combination
from ...functions.writer import written
from ...operator.normal_form import Operator, T
from ...operator.text import coefficient_trees
from ...printing.text import to_text
from ...syntax.expression import Node, difference, names, number, product, substitute, symbol, total
from ...syntax.functions import calls_in
from ...syntax.parts import is_algebraic
from ..definite import equation as algebraic
from ..definite.equation import Bound, check_bounds, line
from ..definite.path import rounded
from ..definite.ranges import Near, Point, Range
from ..definite.values import Values
from ..options import Options
from ..single import SpecialIntegral
from .balls import BITS, named, tree_ball
from .convergence import Convergence
from .course import Arc, Chart, Line
from .obstacles import Obstacles
from .series import Local


def integral_equation(
    integrand: Integrand, lower: Bound, upper: Bound, near: Near | None, options: Options
) -> tuple[Operator, Node]:
    """Return (L, rhs) with L I = rhs, for the integral I of f between the bounds."""
    check_bounds(integrand, lower, upper)
    # It is read once as the user wrote it, so that a refusal shows no substitution.
    reader = (
        None if is_algebraic(integrand.f) else Reader(integrand.f, integrand.variables(), 2, limits=integrand.limits)
    )
    if reader is None or not (reader.ring.symbols or calls_in(integrand.f)):
        return algebraic.integral_equation(integrand, lower, upper, near, options)
    with precision(BITS):
        integral = BoundedIntegral(integrand, lower, upper, near, affine=not reader.angles)
    problem = SpecialIntegral(integral.f)
    operator = problem.telescoper(options)
    return operator, integral.right_side(operator, problem.certificate_in_ring(operator))


class BoundedIntegral:
    """An integral of ``f`` over the variable of the tower, which converges and has a clear path for some values."""

    derivations, local, obstacles = 2, Local, Obstacles  # a recurrence has others

    def __init__(self, integrand: Integrand, lower: Bound, upper: Bound, near: Near | None, affine: bool) -> None:
        self._x, tree, limits = integrand.x, integrand.f, integrand.limits
        self._names = ["the lower bound", "the upper bound"]
        self._user_x = symbol(self._x)
        start, slope, ends = line(lower, upper)
        self._bounds = (lower, upper)
        if affine:
            backwards = isinstance(lower, int) and isinstance(upper, Node)
            self._user_x = total([start, product(slope, symbol(self._x))])
            tree = product(substitute(tree, {self._x: self._user_x}), slope, number(-1 if backwards else 1))
            first: Bound = -1 if ends[0].place is None else number(0)
            last: Bound = 1 if ends[1].place is None else number(1)
            self._bounds, self._names = (first, last), self._names[:: -1 if backwards else 1]
        others = [symbol(name) for name in names(start, slope) - {"pi"}]
        known = replace(integrand, f=total([tree, *others])).variables()
        self._reader = reader = Reader(tree, known, self.derivations, limits=limits, integrated=1)
        self.f = reader.function * reader.jacobian
        self._range = Range(reader.ring.evaluator.tower.names, near)
        self._values = Values(self._range, limits)
        self._path = Arc(reader.angles[0], self._bounds) if reader.angles else Line(ends)
        self._ends: dict[tuple[int, int], tuple[Local, Convergence] | None] = {}
        self._directions = self._survey()

    def _end(self, i: int, direction: int) -> tuple[Local, Convergence] | None:
        """Return the expansions at an end, if the angle moves in a direction; or None at an end without a chart."""
        if (i, direction) not in self._ends:
            path, bound, angle = self._path, self._bounds[i], None
            if isinstance(path, Line):
                chart: Chart | None = path.ends[i]
            else:
                chart = path.chart(bound, -direction if i else direction, self._values)
                angle = path.angle_at(bound) if isinstance(bound, Node) else None
            local = self.local(self._reader, self._values, chart, self._names[i], angle) if chart else None
            self._ends[i, direction] = (local, Convergence(local, self.f)) if local else None
        return self._ends[i, direction]

    def _direction(self, values: dict[str, acb]) -> int | None:
        """Return the sign with which the variable of the tower moves, if it is real."""
        if isinstance(self._path, Line):
            return 1
        found = self._path.range(values)
        return None if found is None else -1 if found[1] < found[0] else 1

    def _survey(self) -> list[int]:
        """Refuse unless all is well at some point. Return the directions in which the path may run."""
        obstacles = self.obstacles(self._reader, self.f, self._path, self._values)
        signs = list(self._values.tower.base.gens()[T:]) if self._range.near is None else []
        first = named(self._range.names, next(self._range.points([])))
        ends = [self._end(i, self._direction(first) or 1) for i in (0, 1)]
        walls = [*obstacles.walls, *(p for end in ends if end for p in end[1].walls)]
        if isinstance(self._path, Line):
            walls += [self._values.tower.base.gen(X) - end.place for end in self._path.ends if end.place is not None]
        troubles = []
        for point in self._range.points([*walls, *signs]):
            troubles.append(self._trouble(obstacles, point))
            if troubles[-1] is None and self._range.near is None:
                break
        if self._range.near is None and troubles[-1] is not None:
            raise InputError(f"{troubles[0]}; and no other real values were found that do better")
        if self._range.near is not None and any(troubles):
            raise InputError(next(filter(None, troubles)))
        if self._range.near is None and isinstance(self._path, Arc) and self._path.may_turn(self._values):
            return [1, -1]
        return [self._direction(named(self._range.names, point)) or 1]

    def _trouble(self, obstacles: Obstacles, point: Point) -> str | None:
        values = named(self._range.names, point)
        if (direction := self._direction(values)) is None:
            return "the angle of a sine or an exponential that is more than a factor must be real along the path"
        for i in (0, 1):
            if (end := self._end(i, direction)) and (failure := end[1].fails(values)):
                return f"the integral {failure} at {self._names[i].replace('the', 'its')}" + _example(values)
        if found := obstacles.first(point):
            x = tree_ball(self._user_x, {**values, self._x: self._path.old_variable(found[1], values)})
            return f"a singularity lies inside the path: {found[0]} at {self._x} = {rounded(x)}" + _example(values)
        return None

    def right_side(self, operator: Operator, g: Combination) -> Node:
        """Return L I, given the certificate."""
        first, last = (self._at_end(i, operator, g) for i in (0, 1))
        return difference(last, first)

    def _at_end(self, i: int, operator: Operator, g: Combination) -> Node:
        trees = []
        for direction in self._directions:
            if end := self._end(i, direction):
                trees.append(end[0].tree(end[0].constant_term(g)))
            else:
                bound = self._bounds[i]
                assert isinstance(bound, Node)
                return substitute(written(g + self._leibniz(operator, bound)), {self._x: bound})
        if len({*map(to_text, trees)}) > 1:
            raise InputError(
                f"the right side depends on the side from which the path meets {self._names[i]}; give near="
            )
        return trees[0]

    def _leibniz(self, operator: Operator, bound: Node) -> Combination:
        reader, ring = self._reader, self._reader.ring
        speed = reader.value(bound).derivative(T)
        if not speed:
            return speed
        stretch = speed * ring.algebraic(reader.jacobian.coefficient().inverse())
        f, extra, parts = reader.function, ring.zero, []
        for c in coefficient_trees(operator)[1:]:
            extra, f = extra.derivative(T) + stretch * extra.derivative(X) + speed * f, f.derivative(T)
            parts.append(reader.value(c) * extra)
        return ring.total(parts)


def _example(values: dict[str, acb]) -> str:
    return ", for " + ", ".join(f"{name} = {rounded(value)}" for name, value in values.items() if name != "pi")

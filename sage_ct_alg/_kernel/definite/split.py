"""The one finder of singularities: where a path must be cut, so that the integrand is analytic on each stretch.

A guard can fail, and a coefficient can have a pole, only at the real roots of a few polynomials. Many of those roots
belong to other branches, which balls show. At any other, the first terms of the guards decide:

- where a guard is zero or infinite, the path is cut, and the germs on both sides judge the convergence;
- where a radicand jumps across the negative axis, the path is refused;
- where only a coefficient is infinite, the integrand is meromorphic, so it is analytic if it is integrable.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic.flint import acb, fmpq, precision
from ..arithmetic.polynomials import Poly, X, degree, divides, lcm
from ..curve.tower import Element
from ..expressions.tree import Node, total
from ..functions.reader import Reader
from ..functions.ring import Combination
from ..functions.writer import written
from ..local.chart import Chart
from ..local.germ import Divergent, Germ
from ..operator.normal_form import T
from ..printing.elements import tree_of
from ..real.balls import PRECISIONS, Balls, enclosure, rounded
from ..real.branch import Side, is_plainly_real, side, sign_at, variables_of
from ..real.points import held, irreducibles
from ..real.ranges import Refusal
from ..real.values import Values
from ..syntax.integrals import Bound
from .coordinate import Coordinate, Place
from .course import Candidates, Course
from .guards import Guard, guards


class TooManyCuts(Refusal):
    """More singularities have moved into the path than the caller wants yet."""

    def __init__(self, count: int) -> None:
        super().__init__("a singularity lies inside the path")
        self.count = count


class Stretch(NamedTuple):
    """A part of the path inside which the function of a finder is analytic. v moves towards the sign ``direction``."""

    finder: "Finder"
    start: Place
    stop: Place
    direction: int
    regular: Sequence[Place]
    """Ends at which the function is analytic too."""

    def ends(self) -> list[tuple[Place, int, int]]:
        """Return each end, with the sign towards which the stretch lies, and its sign in the integral."""
        return [(self.stop, -self.direction, 1), (self.start, self.direction, -1)]


class Finder:
    """Finds the singularities of a tree. ``f`` is its value times the derivative of x by v."""

    def __init__(self, reader: Reader, tree: Node, coordinate: Coordinate, germ: type[Germ], *extra: Guard) -> None:
        self.reader, self.coordinate, self.tree, self._germ = reader, coordinate, tree, germ
        self.function = reader.value(tree)
        self.f: Combination = self.function * reader.jacobian
        self._guards = [g for g in guards(reader, tree, *extra) if {X, T} & variables_of(g.f)]
        tower = reader.ring.evaluator.tower
        poles = [tower.lower(c.den) for c in self.function.terms.values()]
        if coordinate.angle and not coordinate.is_circular:
            poles.append(tower.base.gen(X))
        self._moving = [g for g in self._guards if X in variables_of(g.f)]
        self._rational = [g for g in self._moving if not tower.has_generators(g.f.num)]
        sided = irreducibles(p for g in self._moving if g.kind != "finite" for p in g.walls())
        others = [p for g in self._guards if g.kind == "finite" or g not in self._moving for p in g.walls()]
        found = sided + [p for p in irreducibles([*poles, *others]) if p not in sided]
        # A parameter may be anything at which the integrand has a value, unless it changes a side.
        self._fixed = [p for p in found if degree(p) == 0 and (T in held(p) or p in sided)]
        self._candidates = Candidates(coordinate, [p for p in found if degree(p) > 0], self._is_plain, {})

    def _is_plain(self, balls: Balls) -> bool:
        return all(g.is_plain(balls) for g in self._guards) and enclosure(self.tree, balls).is_finite()

    def course(self, lower: Bound, upper: Bound, values: Values) -> Course:
        """Return the course of a path, and refuse it if a guard is not real where it must be."""
        values.range.lean(self._fixed)
        course = Course(self._candidates, lower, upper, values, lambda own: self._is_suspect(own, own.infinity, values))
        for point in course.gaps():
            for g in (g for g in self._guards if g.kind in ("real", "positive")):
                if (sign := sign_at(g.f, point)) is None or (sign <= 0 and g.kind == "positive"):
                    raise Refusal(g.trouble)
        return course

    def stretches(self, lower: Bound, upper: Bound, values: Values, most_cuts: int | None) -> list[Stretch]:
        """Return the stretches of a path, with at most that many cuts that move."""
        course = self.course(lower, upper, values)
        if course.is_empty:
            return []
        suspects = course.selected(lambda k: self._is_suspect(course, k, values))
        cuts = [k for k in suspects if self._fails_a_guard(course, k, values)]
        if most_cuts is not None and (moving := sum(map(course.moves, cuts))) > most_cuts:
            raise TooManyCuts(moving)
        for k in sorted((k for k in suspects if k not in cuts), key=course.moves):  # a fixed pole is the best reason
            self._check_pole(course, k, values)
        places = [course.ends[0], *map(course.pinned, cuts), course.ends[1]]
        return [Stretch(self, start, stop, course.direction, course.regular) for start, stop in pairwise(places)]

    def is_analytic_at(self, place: Place, values: Values) -> bool:
        """Return True only if the function is analytic at a finite place whose v is algebraic."""
        return not any(g.fails(order) for g, order, _ in self._heads(self._moving, place, values))

    def is_angle(self, i: int) -> bool:
        """Return whether a symbol of the ring is the angle of the coordinate."""
        return self.coordinate.angle is not None and self.reader.ring.symbols[i].tree is self.coordinate.angle.tree

    def angle_slope(self, f: Combination) -> Node:
        """Return the coefficient of the angle in an exponent or a phase."""
        return total([tree_of(c) for term, c in f.terms.items() if any(self.is_angle(i) for i, _ in term.powers)])

    def germ(self, place: Place, inwards: int, values: Values, where: str) -> Germ:
        """Return the germ on one side of a place whose v is algebraic."""
        centre = values.value(place.v) if isinstance(place.v, Node) else None
        return self._germ(self.reader, Chart(values, centre, inwards, where, place.angle))

    def _probe(self, place: Place, values: Values) -> Germ:
        """Return a germ with values of its own, since a root that is no cut would only enlarge those of the ends."""
        return self.germ(place, 1, Values(values.range, values.tower.limits), "a point of the path")

    def _heads(self, some: Sequence[Guard], place: Place, values: Values) -> list[tuple[Guard, fmpq, Element]]:
        """Return some guards, each with the exponent and the coefficient of its first term at a place."""
        probe, current = self._probe(place, values), self.reader.ring.evaluator.current
        return [(g, *probe.expansion.first_term(current(g.f))) for g in some]

    def _is_suspect(self, course: Course, k: int, values: Values) -> bool:
        """Return False only if the function is analytic at a position, on every turn."""
        if (p := course.polynomial(k)) is not None and self._fails_plainly(p):
            return True
        v = course.place(k).v
        with precision(PRECISIONS[1]):
            balls = values.range.balls()
            if isinstance(v, Node):
                return not self._is_plain(self.coordinate.balls(enclosure(v, balls), balls))
            is_finite = enclosure(self.tree, self.coordinate.balls(None, balls)).is_finite()
        return not is_finite or self._fails_a_guard(course, k, values)

    def _fails_plainly(self, p: Poly | None) -> bool:
        """Return whether a rational guard fails at the roots of p, or at infinity."""
        for g in self._rational:
            num, den = g.f.tower.lower(g.f.num), g.f.tower.lower(g.f.den)
            if g.fails(degree(den) - degree(num) if p is None else divides(p, num) - divides(p, den)):
                return True
        return False

    def _fails_a_guard(self, course: Course, k: int, values: Values) -> bool:
        """Return whether a guard is zero or infinite at a position, and refuse if one jumps there."""
        if self._fails_plainly(course.polynomial(k)):
            return True
        others = [g for g in self._moving if g not in self._rational]
        heads = self._heads(others, course.place(k), values) if others else []
        if any(g.fails(order) for g, order, _ in heads):
            return True
        for g, _, c in heads:
            sides = [side(g.f, at) for at in course.beside(k) if g.kind == "cut" and not is_plainly_real(g.f)]
            if sides.count(Side.BELOW) == 1 and values.range.side(c) is Side.NEGATIVE:
                raise self._obstacle(g.trouble, course.place(k), values)
        return False

    def _check_pole(self, course: Course, k: int, values: Values) -> None:
        """Refuse unless the function, which is meromorphic at a position, is integrable there."""
        place = course.place(k)
        try:
            if not self._is_plain_pole(course.polynomial(k), place, values):
                return self._probe(place, values).check(self.f, continued=False)
        except Divergent as divergence:
            if "diverges" not in divergence.cause:
                raise self._obstacle("the integrand may have a pole", place, values) from None
        raise self._obstacle("the integrand has a pole", place, values, ", where the integral diverges")

    def _is_plain_pole(self, p: Poly | None, place: Place, values: Values) -> bool:
        """Return True only if p divides the denominator of the function, whose numerator is not zero at a root of p."""
        ring, tower = self.f.ring, self.f.ring.evaluator.tower
        den = lcm([tower.base.constant(1), *(tower.lower(c.den) for c in self.f.terms.values())])
        if p is None or not divides(p, den):
            return False
        return not self._at(written(self.f * ring.algebraic(tower.lift(den))), place, values).contains(0)

    def _at(self, tree: Node, place: Place, values: Values) -> acb:
        """Return a ball around a tree in x, at a finite place."""
        assert isinstance(place.x, Node)
        with precision(PRECISIONS[2]):
            return enclosure(tree, {**(balls := values.range.balls()), self.coordinate.x: enclosure(place.x, balls)})

    def _obstacle(self, trouble: str, place: Place, values: Values, remark: str = "") -> Refusal:
        x = rounded(self._at(self.coordinate.shown, place, values))
        return Refusal(f"a singularity lies inside the path: {trouble} at {self.coordinate.x} = {x}{remark}")

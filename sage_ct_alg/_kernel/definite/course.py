"""The real roots of some polynomials in v along a path, in order.

With m roots, the path passes the *positions* 0, 1, ..., 2 m + 1 on each turn: a gap, the first root, the next gap, and
so on, and last infinity. Each end has a position too, and the course is the range between these two integers.

It stays the same until a root reaches an end, two roots meet on the path, or one comes in from infinity. Those are the
walls. A root that is off the path can enter only in those ways, so its meetings with others need no wall. A meeting is
harmless if it takes place off the path, or at a point where the function in question is plainly analytic.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

from ..arithmetic.flint import acb
from ..arithmetic.polynomials import Poly, X, coefficient, degree, leading
from ..catalogue.table import call
from ..curve.tower import Element
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, number, quotient
from ..local.chart import Chart
from ..numbers.real_roots import RealRoot, separated
from ..operator.normal_form import T
from ..printing.tidy import tidied
from ..real.balls import Balls, enclosure
from ..real.branch import element_ball, enclose, generators_of, is_radical, radicand, turning_points, zeros_and_poles
from ..real.points import Point, held, polynomial_ball, specialised, univariate
from ..real.polynomial_root import root_tree, roots_in
from ..real.ranges import Refusal, Test, rank
from ..real.values import Values
from ..syntax.integrals import Bound
from .coordinate import Coordinate, Place

_MOST_TURNS = 300


class Candidates(NamedTuple):
    """Irreducible polynomials in v, outside whose roots a function is analytic. ``is_plain`` may clear a root."""

    coordinate: Coordinate
    polynomials: Sequence[Poly]
    is_plain: Test
    resultants: dict[tuple[int, int], Poly]
    """Those that earlier cells have needed."""


class Course:
    """The way from one bound to another at the sample point. ``positions`` are those of the roots strictly inside.

    The ``regular`` ends are finite, and no roots.
    """

    def __init__(
        self, candidates: Candidates, lower: Bound, upper: Bound, values: Values, is_special: Callable[["Course"], bool]
    ) -> None:
        """``is_special`` says whether anything happens where a tangent is infinite."""
        self._candidates, self._coordinate, self._values = candidates, candidates.coordinate, values
        self._range, self._polynomials = values.range, candidates.polynomials
        self.ends = [self._coordinate.place(bound, values) for bound in (lower, upper)]
        for i in range(len(self._polynomials)):
            self._keep_apart(i, i)
        self._on_a_root = [self._keep_off(end) for end in self.ends]
        self._point: Point = {}
        self.place = cache(self._place)
        self._locate()
        low, high = sorted([self._first, self._last])
        self._is_turning = self._coordinate.is_circular and any(end.roams for end in self.ends)
        if self._is_turning or low < 0 or high >= self.infinity:
            self._range.lean(map(leading, self._polynomials))
        passed = {i for k in self._residues() if k % 2 and k != self.infinity for i in self._owners[k // 2]}
        for i, j in combinations(sorted(passed), 2):
            self._keep_apart(i, j)
        self._locate()
        first, last = self._first, self._last
        self.direction = -1 if last < first else 1
        self.is_empty = first == last and bool(first % 2)
        self.positions = range(first + self.direction * (1 + first % 2), last, 2 * self.direction)
        self.regular = [end for end, k in zip(self.ends, (first, last), strict=True) if k % 2 == 0]
        for end, position in zip(self.ends, (first, last), strict=True):
            if end.roams:
                self._fence(end, position, self._is_turning and is_special(self))

    def _locate(self) -> None:
        """Find the roots and the positions of the ends, unless the stand-in for the sample point is where it was.

        An end that is endless stands one whole turn beyond the other.
        """
        if self._point == self._range.point:
            return
        self._point = self._range.point
        images = [univariate(p, self._point) for p in self._polynomials]
        self._roots, self._gaps = separated(images)
        self._owners = [tuple(i for i, p in enumerate(images) if root.is_root_of(p)) for root in self._roots]
        self.infinity, self._period = 2 * len(self._roots) + 1, 2 * len(self._roots) + 2
        found = [*map(self._position, self.ends, self._on_a_root)]
        centre = 2 * (next((k for k in found if k is not None), 0) // 2)
        self._first, self._last = (
            centre + (self._period + 2) * (1 if end.v == 1 else -1) if k is None else k
            for end, k in zip(self.ends, found, strict=True)
        )

    def _residues(self) -> list[int]:
        """Return the positions on one turn that the path touches."""
        low, high = sorted([self._first, self._last])
        return [k % self._period for k in range(low, min(high + 1, low + self._period))]

    def _keep_apart(self, i: int, j: int) -> None:
        """Lean on the walls at which a root of one polynomial meets another root, of the same or a second."""
        p, known = self._polynomials[i], self._candidates.resultants
        q = p.derivative(X) if i == j else self._polynomials[j]
        if degree(q) > 0 and {*held(p), *held(q)} != {X}:
            if (i, j) not in known:
                known[i, j] = p.discriminant(X) if i == j else p.resultant(q, X)
            self._range.lean([known[i, j]], partial(self._meet_harmlessly, p, q))

    def _meet_harmlessly(self, p: Poly, q: Poly, balls: Balls) -> bool:
        """Return True only if nothing happens at the real common roots of p and q, for the value of t in the balls."""
        within = self._range
        given = {i: value for i, value in within.exact.items() if i != T and within.names[i] in within.given}
        p, q = specialised(p, given), specialised(q, given)
        if {*held(p), *held(q)} - {X, T} or not (eliminant := p.resultant(q, T)):
            return False
        for root in separated([univariate(eliminant, {})])[0]:
            at = {X: (v := root.enclose()), T: balls[within.names[T]]}
            is_common = polynomial_ball(p, at).contains(0) and polynomial_ball(q, at).contains(0)
            if is_common and not self._misses(v, balls) and not self._is_plain(v, balls):
                return False
        return True

    def _is_plain(self, v: acb | None, balls: Balls) -> bool:
        return self._candidates.is_plain(self._coordinate.balls(v, dict(balls)))

    def _misses(self, v: acb, balls: Balls) -> bool:
        """Return True only if a value of v lies off the path."""
        has_turns = self._coordinate.is_circular and self._first // self._period != self._last // self._period
        if has_turns or self._is_turning:
            return False
        sides = [(enclosure(end.v, balls) - v).real if isinstance(end.v, Node) else end.v for end in self.ends]
        return all(side > 0 for side in sides) or all(side < 0 for side in sides)

    def _keep_off(self, end: Place) -> bool:
        """Return whether an end is always a root, and lean on the walls at which another root would reach it."""
        if not isinstance(end.v, Node):
            return False
        self._range.lean(p for root in roots_in(end.v) for p in root.walls())
        if not end.algebraic:
            is_exponential = self._coordinate.angle and not self._coordinate.is_circular
            for p in self._polynomials:
                if not self._coordinate.is_circular:
                    self._range.lean([leading(p)])
                if is_exponential and p != p.context().gen(X):  # a root becomes positive through zero or infinity
                    self._range.lean([coefficient(p, 0)])
                roots, _ = separated([univariate(p, self._range.point)])
                if any(map(self._is_reached, roots)) and not (self._is_fenced(end) and held(p) == [X]):
                    self._range.lean([p], at=end.v)
            return False
        centre = self._values.value(end.v)
        tower = centre.tower
        radicands = (radicand(tower, z) for z in generators_of(centre) if is_radical(tower, z))
        self._range.lean([tower.lower(centre.den), *(p for r in radicands for p in turning_points(r))])
        chart = Chart(self._values, centre, 1)
        found = [chart.value(p) for p in self._polynomials]
        for c in filter(None, found):

            def is_harmless(balls: Balls, c: Element = c) -> bool:
                return not element_ball(c, balls).contains(0) or self._is_plain(element_ball(centre, balls), balls)

            self._range.lean(zeros_and_poles(c), is_harmless)
        return not all(found)

    def _is_reached(self, root: RealRoot) -> bool:
        """Return whether v takes a real value for some real x. An exponential is positive."""
        return not self._coordinate.angle or self._coordinate.is_circular or root.enclose().real > 0

    def _is_fenced(self, end: Place) -> bool:
        """Return whether the angle at an end that roams is a rational function."""
        if not (end.angle and end.roams and is_algebraic(end.angle)):
            return False
        angle = self._values.value(end.angle)
        return not angle.tower.has_generators(angle.num)

    def _fence(self, end: Place, position: int, with_infinity: bool) -> None:
        """Keep the angle at an end between those of the next roots that are numbers: walls with exact edges."""
        if not (end.angle and self._is_fenced(end)):
            if with_infinity and end.angle:
                self._range.lean([self._range.ring.gen(X)], at=call("cos", quotient(end.angle, number(2))))
            return
        angle = self._values.value(end.angle)
        num, den = angle.tower.lower(angle.num), angle.tower.lower(angle.den)
        self._range.lean([den])
        for step in (1, -1):
            for k in range(position + step, position + step * self._period, 2 * step):
                p = self.polynomial(k)
                if not (self._coordinate.is_circular if p is None else self._is_reached(self.root(k))):
                    break
                if with_infinity if p is None else held(p) == [X]:
                    self._range.lean([num - den * den.context().gen(X)], at=self.place(k).angle)
                    break

    def _position(self, end: Place, on_a_root: bool) -> int | None:
        """Return the position of an end, unless it is endless."""
        if end.is_endless:
            return None
        start, v = self._period * self._coordinate.turn(end, self._range), end.v
        if not isinstance(v, Node):
            return start + (-1 if v == -1 else self.infinity)
        if end.algebraic:
            return start + rank(self._roots, partial(enclose, self._values.value(v), self._point), on_a_root)
        return start + rank(self._roots, lambda: enclosure(v, self._range.balls()), False)

    def gaps(self) -> list[Point]:
        """Return a point in each gap that the path enters."""
        return [self._in_gap(k) for k in self._residues() if k % 2 == 0]

    def _in_gap(self, position: int) -> Point:
        return {**self._point, X: self._gaps[position % self._period // 2]}

    def first_gap(self) -> Point:
        """Return a point in the gap in which the path starts."""
        return self._in_gap(self._first + self.direction * (self._first % 2))

    def beside(self, position: int) -> list[Point]:
        """Return points in the gaps before and after a root, as the path runs."""
        return [self._in_gap(position + step * self.direction) for step in (-1, 1)]

    def polynomial(self, position: int) -> Poly | None:
        """Return the polynomial that vanishes at a position, or None where v is infinite."""
        k = position % self._period
        return None if k == self.infinity else self._polynomials[self._owners[k // 2][0]]

    def moves(self, position: int) -> bool:
        """Return whether v at a position depends on t or the parameters."""
        return (p := self.polynomial(position)) is not None and held(p) != [X]

    def root(self, position: int) -> RealRoot:
        """Return a finite v at the stand-in."""
        return self._roots[position % self._period // 2]

    def _place(self, position: int) -> Place:
        """Return the place that continues a root throughout the cell."""
        turn = position // self._period
        if (p := self.polynomial(position)) is None:
            return self._coordinate.at(1, None, turn)
        root = self.root(position)
        v = root_tree(p.project_to_context(self._range.ring), self._range.names, root, self._point)
        return self._coordinate.at(v, None if self.moves(position) else root, turn)

    def pinned(self, position: int) -> Place:
        """Return a place at which the path is cut. Its formula may fail wherever the roots of its polynomial meet."""
        if (p := self.polynomial(position)) is not None:
            self._range.lean([leading(p), p.discriminant(X)])
        place = self.place(position)
        if place.angle and isinstance(place.x, Node):
            return replace(place, x=tidied(place.x), angle=tidied(place.angle))
        return place

    def selected(self, is_wanted: Callable[[int], bool]) -> list[int]:
        """Return the positions inside the path that pass a test, which must be the same on every turn."""
        wanted = {k % self._period for k in self.positions[: self._period // 2] if is_wanted(k)}
        if wanted and (any(end.is_endless for end in self.ends) or self.positions[_MOST_TURNS * self._period // 2 :]):
            raise Refusal(f"the path has too many kinks or poles: they come again on more than {_MOST_TURNS} periods")
        return [k for k in self.positions if k % self._period in wanted] if wanted else []

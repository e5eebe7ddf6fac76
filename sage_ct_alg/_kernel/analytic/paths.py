"""Cutting a polygon into steps between short rational points.

A point x of the polygon has a disc without singular points, of radius D. The next point is at most 2/5 of D away, and
each is replaced by a short *node* within D/16. Two neighbours and their nodes lie in one such disc, so the nodes pass
each singular point on the same side as the polygon. Steps are halved where the solutions grow or turn fast.

An end that is singular is the centre of a step of its own. So is a regular singular point very near an end, which
saves the many steps that would creep up to it. Every decision is made on balls; if one is too wide, all starts again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from ...errors import InputError
from ..arithmetic.flint import acb, arb, fmpq, precision
from ..numbers.real_roots import interval
from ..real.balls import rounded
from .constants import Constant, from_rational
from .digits import magnitude
from .equation import Equation, Imprecise, Point, Singularity
from .steps import Step

V = TypeVar("V")

Vertex = Constant | int
"""A point, or 1 or -1 for infinity along the real axis."""

Around = Callable[[Singularity, int], bool]
"""Whether a path may pass a singular point on a detour, given the number of the segment that leaves it or holds it."""

_PRECISIONS = (128, 512, 2048, 16384)
_STRIDE = 0.375
_NEAR = 64  # how many times nearer than all else a singular point must be to an end, to serve as a centre
_MOST_STEPS = 10**5


def steps(equation: Equation, path: Sequence[Vertex], bits: int, around: Around | None) -> list[Step]:
    """Return the steps along a polygon."""
    if any(isinstance(vertex, int) for vertex in path[1:-1]):
        raise InputError("infinity can only be the first or the last point of a path")
    path = [path[0], *(b for a, b in pairwise(path) if not _same(a, b))]
    if len(path) < 2:
        return []
    return _with_enough_bits(lambda: _Planner(equation, bits, around).steps(path))


def _with_enough_bits(plan: Callable[[], V]) -> V:
    for bits in _PRECISIONS:
        try:
            with precision(bits):
                return plan()
        except Imprecise as error:
            cause = str(error)
    raise InputError(cause)


def _same(a: Vertex, b: Vertex) -> bool:
    return (a - b).is_zero() if isinstance(a, Constant) and isinstance(b, Constant) else a == b


def regular_point(equation: Equation, vertex: Vertex) -> Point:
    """Return the equation at an end of a path, which must not be an irregular singular point."""
    point = equation.at(None if isinstance(vertex, int) else vertex)
    if not point.is_regular:
        with precision(_PRECISIONS[0]):
            name = "infinity" if isinstance(vertex, int) else rounded(vertex.ball())
        raise InputError(f"{name} is an irregular singular point, where there is no basis of convergent series")
    return point


class _Planner:
    def __init__(self, equation: Equation, bits: int, around: Around | None) -> None:
        self.equation, self.bits, self.around = equation, bits, around
        self.singularities = equation.singularities()
        self.reach = arb(1)

    def steps(self, path: Sequence[Vertex]) -> list[Step]:
        corners = self._corners(path)
        self.reach = 4 * sum((abs(b - a) for (a, _), (b, _) in pairwise(corners)), arb(0)).upper()
        line = self._with_detours(corners)
        first, line[0], start = self._end(path[0], path[1], corners[0][1], line[0], line[1])
        last, line[-1], end = self._end(path[-1], path[-2], corners[-1][1], line[-1], line[-2])
        points = [x for a, b in pairwise(line) for x in self._walk(a, b)]
        nodes = [start, *(self._node(x, self._room(x) / 16) for x in points[:-1]), end]
        middle = [step for a, b in pairwise(nodes) if a.gaussian != b.gaussian for step in self._gentle(a, b)]
        return first + middle + [replace(step, backwards=not step.backwards) for step in reversed(last)]

    def share(self, point: Constant, base: Constant) -> fmpq:
        """Return the part of the way from a point to a base that is the radius of a loop around that point alone."""
        whole = _distance(point.ball(), base.ball())
        self.reach = 2 * whole
        return fmpq(2) ** (magnitude(self._room(point.ball(), self._singularity(point)) / whole) - 2)

    def _corners(self, path: Sequence[Vertex]) -> list[tuple[acb, Singularity | None]]:
        """Return balls around the vertices and around the singular points between them. Infinity is a far point."""
        corners = [(vertex.ball(), self._singularity(vertex)) for vertex in path if isinstance(vertex, Constant)]
        sizes = [abs(z) for z, _ in corners] + [abs(root.ball) for root in self.singularities]
        far = arb(2) ** (max(map(magnitude, [arb(1), *sizes])) + 2)
        if isinstance(path[0], int):
            corners.insert(0, (acb(path[0] * far, corners[0][0].imag if corners else 0), None))
        if isinstance(path[-1], int):
            corners.append((acb(path[-1] * far, corners[-1][0].imag), None))
        result = corners[:1]
        for i, ((a, at_a), (b, at_b)) in enumerate(pairwise(corners)):
            others = [root for root in self.singularities if root is not at_a and root is not at_b]
            inside = _on_segment(others, a, b)
            for root in [at_a, *inside] if i and at_a else inside:
                if not (self.around and self.around(root, i)):
                    name = rounded(root.ball)
                    raise InputError(f"the path goes through the singular point {name}; add a point beside it")
            result += [(root.ball, root) for root in inside] + [(b, at_b)]
        return result

    def _singularity(self, vertex: Constant) -> Singularity | None:
        found = [root for root in self.singularities if root.ball.overlaps(vertex.ball())]
        if not vertex.ball().is_finite():
            raise Imprecise("a point of the path has no finite value")
        if found and (len(found) > 1 or self.equation.at(vertex).is_ordinary):
            raise Imprecise("a point of the path cannot be told from a singular point")
        return found[0] if found else None

    def _with_detours(self, corners: Sequence[tuple[acb, Singularity | None]]) -> list[acb]:
        line = [corners[0][0]]
        for (before, _), (x, root), (after, _) in zip(corners, corners[1:], corners[2:], strict=False):
            if root is None:
                line.append(x)
                continue
            radius = min(self._room(x, root), _distance(x, before), _distance(x, after)) / 3
            entry, leave = ((z - x) / abs(z - x) * radius for z in (before, after))
            side = acb(0, 1 if (leave / entry).imag.mid() > 0 else -1)
            line += [x + entry, x + entry * side, x + leave]
        return [*line, corners[-1][0]]

    def _room(self, x: acb, but: Singularity | None = None) -> arb:
        """Return the radius of a disc around x without singular points."""
        return min([self.reach, *(_distance(x, root.ball) for root in self.singularities if root is not but)])

    def _end(
        self, vertex: Vertex, neighbour: Vertex, root: Singularity | None, x: acb, towards: acb
    ) -> tuple[list[Step], acb, Constant]:
        """Return the steps that leave an end of the path, the point of the polygon that they reach, and its node."""
        centre = regular_point(self.equation, vertex)
        if isinstance(vertex, int):
            while True:
                step = Step(centre, self._node(x, self._room(x) / 16), 1 - vertex)
                if not step.steepness(self.bits):
                    return [step], x, step.target
                x = acb(2 * x.real, x.imag)
        if root is not None:
            step, reached = self._leave(centre, root, x, towards)
            if isinstance(neighbour, int):
                is_level = True
            else:
                is_level = (towards - x).imag.contains(0) and (neighbour - vertex).is_known_real()
            direction = acb((towards - x).real) if is_level else towards - x
            return [replace(step, quarters=_quarters(direction.arg()))], reached, step.target
        if bridge := self._bridge(vertex, x, towards):
            return bridge
        room = self._room(x)
        if vertex.gaussian and max(part.q.bit_length() for part in vertex.gaussian) < 40 - min(magnitude(room), 0):
            return [], x, vertex
        tolerance = min(room, arb(1)) * 2.0**-20
        while True:
            node = self._node(x, tolerance)
            if (vertex - node).is_zero():
                return [], x, node
            step = Step(Point(self.equation, node, ordinary=True), vertex, backwards=True)
            if not step.steepness(self.bits):
                return [step], x, node
            tolerance /= 1024

    def _leave(self, centre: Point, root: Singularity, x: acb, towards: acb) -> tuple[Step, acb]:
        """Return a step from a singular point to the segment that starts at x, and the point that it reaches."""
        whole = _distance(x, towards)
        length = min(self._room(root.ball, root) * _STRIDE, whole / 2)
        while True:
            reached = x + (towards - x) * (length / whole).mid()
            step = Step(centre, self._node(reached, self._room(reached) / 16))
            if not (steepness := step.steepness(self.bits)):
                return step, reached
            length /= 2 ** (1 + steepness.bit_length() // 8)

    def _bridge(self, vertex: Constant, x: acb, towards: acb) -> tuple[list[Step], acb, Constant] | None:
        """Return what :meth:`_end` does, through the local basis at a singular point that is very near x."""
        root = min(self.singularities, key=lambda root: _distance(x, root.ball), default=None)
        if root is None:
            return None
        gap = _distance(x, root.ball)
        if not gap * _NEAR < min(self._room(root.ball, root), _distance(x, towards)):
            return None
        if (place := root.exact()) is None or not (centre := self.equation.at(place)).is_regular:
            return None
        angle = (x - root.ball).mid().arg()
        inwards = Step(centre, vertex, _quarters(angle), backwards=True, origin=_quarters(angle))
        if inwards.steepness(self.bits) or inwards.majorant.floor > self.bits:
            return None
        outwards, reached = self._leave(centre, root, x, towards)
        angle += ((reached - root.ball) / (x - root.ball)).arg()
        return [inwards, replace(outwards, quarters=_quarters(angle), origin=inwards.origin)], reached, outwards.target

    def _walk(self, a: acb, b: acb) -> Iterator[acb]:
        """Yield points of a segment after a, up to b."""
        whole, x, done = abs(b - a), a, arb(0)
        while not abs(b - x) < (stride := self._room(x) * _STRIDE) * 1.125:
            ahead = (done + stride / whole).mid()
            if not done < ahead < 1:
                raise Imprecise("the path cannot be told from one through a singular point")
            x, done = a + (b - a) * ahead, ahead
            yield x
        yield b

    @staticmethod
    def _node(x: acb, tolerance: arb) -> Constant:
        """Return a point with short binary fractions as parts, which is nearer to x than the tolerance."""
        if not 8 * x.rad() < tolerance:
            raise Imprecise("the path cannot be told from one through a singular point")
        unit = fmpq(2) ** (magnitude(tolerance) - 1)
        return from_rational(
            *((interval(part.mid())[0] / unit + fmpq(1, 2)).floor() * unit for part in (x.real, x.imag))
        )

    def _gentle(self, a: Constant, b: Constant, slack: int = 0) -> Iterator[Step]:
        """Yield steps from one node to another. A very steep way gets some slack, or they would be too many."""
        step = Step(Point(self.equation, a, ordinary=True), b)
        if (steepness := step.steepness(self.bits)) <= slack:
            yield step
            return
        if steepness > _MOST_STEPS:
            raise InputError(f"the solutions grow or turn so fast that the path takes more than {_MOST_STEPS} steps")
        middle = self._node((a.ball() + b.ball()) / 2, _distance(a.ball(), b.ball()) / 4)
        slack = slack or min(steepness // 4, 16)
        yield from self._gentle(a, middle, slack)
        yield from self._gentle(middle, b, slack)


def _distance(a: acb, b: acb) -> arb:
    """Return a close lower bound for the distance."""
    distance = abs(a - b)
    if distance.rel_accuracy_bits() < 16 or not distance > 0:
        raise Imprecise("the path cannot be told from one through a singular point")
    return distance.lower()


def _quarters(angle: arb) -> int:
    """Return the nearest number of right angles."""
    if not angle.rad() < 0.01:
        raise Imprecise("the path leaves a singular point along the cut of the logarithm, on a side that is not known")
    return round(float(2 * angle / arb.pi()))


def _on_segment(roots: Sequence[Singularity], a: acb, b: acb) -> list[Singularity]:
    """Return the singular points between a and b, in order."""
    found = []
    for root in roots:
        ratio = (root.ball - a) / (b - a)
        if ratio.is_finite() and (not ratio.imag.contains(0) or ratio.real < 0 or ratio.real > 1):
            continue
        if not (ratio.imag.is_zero() and 0 < ratio.real < 1):
            name = rounded(root.ball)
            raise Imprecise(f"the path goes through the singular point {name}, or too near to tell on which side")
        found.append((ratio.real.mid(), root))
    return [root for _, root in sorted(found, key=lambda pair: pair[0])]


def loop(equation: Equation, point: Constant, base: Constant) -> list[Vertex]:
    """Return a polygon that goes straight from a base to near a point, once around it counterclockwise, and back."""
    if (base - point).is_zero():
        raise InputError("the base must differ from the point that the loop goes around")
    share = _with_enough_bits(lambda: _Planner(equation, 0, None).share(point, base))
    turns = [from_rational(a / share, -b / share) for a, b in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    corners = [point - (point - base) / turn for turn in turns]
    return [base, *corners, corners[0], base]

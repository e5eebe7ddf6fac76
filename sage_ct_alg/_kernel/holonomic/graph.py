"""The values of a function at many points of a real interval. Each is continued from its neighbour."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

from ...errors import InputError
from ..analytic.constants import Constant, constant, from_rational
from ..analytic.continuation import Place, carried
from ..analytic.digits import magnitude, with_digits
from ..arithmetic.flint import acb, fmpq, precision
from ..expressions.tree import Node
from ..numbers.real_roots import interval
from ..real.balls import PRECISIONS
from .function import Function, NoLimit, Route

_POINTS = 128
_DIGITS = 5


def graph(f: Function, a: Node, b: Node, path: Sequence[Place] = ()) -> tuple[list[tuple[acb, acb]], bool]:
    """Return points with their values from a to b, and whether all are real. An end without a limit is left out.

    A path leads from the base to the middle of the interval.
    """
    low, high = constant(a, f.values), constant(b, f.values)
    with precision(PRECISIONS[2]):
        if not (low.is_known_real() and high.is_known_real() and low.ball().real < high.ball().real):
            raise InputError("the ends of a plot must be real numbers, the lower one first")
        grid = [x for x in map(from_rational, _grid(low, high)) if f.equation.at(x).is_ordinary]
        if path:
            middle = grid[len(grid) // 2].tree
            there = f.route([*path, middle])
            f = replace(f, base=middle, coordinates=partial(f.at_end, there), is_real=there.is_real, is_analytic=None)
        left = [x for x in grid if x.ball().real < constant(f.base, f.values).ball().real]
    routes = f.route([a]), f.route([b])
    found = _marched(f, routes[0], left[::-1])[::-1] + _marched(f, routes[1], grid[len(left) :])
    points = [*zip(grid, found, strict=True)]
    for end, route, position in ((high, routes[1], len(points)), (low, routes[0], 0)):
        with suppress(NoLimit):
            if f.equation.at(end).is_regular:
                points.insert(position, (end, f.value(route, _DIGITS)))
    with precision(PRECISIONS[1]):
        return [(x.ball(), y) for x, y in points], all(route.is_real for route in routes)


def _grid(low: Constant, high: Constant) -> list[fmpq]:
    """Return short fractions between two numbers. They are denser near the ends, where singular points may lie."""
    width = (high.ball() - low.ball()).real
    unit = fmpq(2) ** (magnitude(width) - 20)
    shares = (3 * u**2 - 2 * u**3 for u in (fmpq(k, _POINTS) for k in range(1, _POINTS)))
    return [(interval(low.ball().real + width * share)[0] / unit).ceil() * unit for share in shares]


def _marched(f: Function, route: Route, points: Sequence[Constant]) -> list[acb]:
    """Return the values at ordinary points that lie in order on a straight route."""

    def values(bits: int) -> list[acb]:
        bits += len(points)  # the balls widen in each step
        with precision(bits):
            coordinates, found = f.coordinates(bits), []
        for start, stop in pairwise([route.vertices[0], *points]):
            coordinates = carried(f.equation, coordinates, [start, stop], bits, f.passes)
            found.append(coordinates[0] if coordinates else acb(0))
        return found

    return with_digits(values, _DIGITS, depth=20) if points else []

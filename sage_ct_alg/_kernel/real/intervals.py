"""Where the walls of a cell meet the axis of t, if the parameters in them have values.

An *edge* is a real root in t of a wall. It has an exact tree, and balls of any precision that put it in order.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..arithmetic.flint import arb, fmpq, fmpz_poly, precision
from ..arithmetic.polynomials import Poly, X, degree, factors, frozen, leading
from ..expressions.tree import Node, names, number, substitute
from ..numbers.real_roots import RealRoot, interval, separated
from ..operator.normal_form import T
from ..printing.text import to_text
from ..printing.tidy import tidied
from .balls import PRECISIONS, enclosure, enclosures
from .points import Point, held, specialised, univariate
from .polynomial_root import root_tree, roots_in, with_calls
from .ranges import OnWall, Range, Wall

_LARGEST = 100_000  # bits of a rational number that stands in for a tree


@dataclass(frozen=True)
class Edge:
    """A root of p in the first of ``names``, where the others have some ``values`` that ``point`` stands in for."""

    p: Poly
    names: tuple[str, ...]
    values: Mapping[str, Node]
    root: RealRoot
    point: Point
    key: Hashable

    @cached_property
    def _tree(self) -> Node:
        return root_tree(self.p, self.names, self.root, self.point)

    def tree(self) -> Node:
        """Return the exact value."""
        return tidied(substitute(with_calls(self._tree), self.values))

    def ball(self) -> arb:
        """Return a ball around the value, at the current precision."""
        return (enclosure(self._tree, enclosures(self.values)) if self.values else self.root.enclose()).real


class Interval(NamedTuple):
    """An open interval of t. None is infinite."""

    lower: Edge | None
    upper: Edge | None

    def holds(self, t: Edge | Node) -> bool:
        """Return True only if a number lies inside."""
        return (not self.lower or compare(self.lower, t) < 0) and (not self.upper or compare(self.upper, t) > 0)


def compare(a: Edge, b: Edge | Node) -> int:
    """Return the sign of a - b, or 0 if they are equal or cannot be told apart."""
    if isinstance(b, Edge) and a.key == b.key:
        return 0
    if isinstance(b, Node) and b.kind == "number" and not a.values and (q := a.root.rational()) is not None:
        return int(q > b.value) - int(q < b.value)
    for bits in PRECISIONS:
        with precision(bits):
            gap = a.ball() - (b.ball() if isinstance(b, Edge) else enclosure(b, {}).real)
        if gap.is_zero() or not gap.contains(0):
            return int(gap > 0) - int(gap < 0)
    return 0


def stand_in(tree: Node, within: Range) -> fmpq | None:
    """Return a rational number next to a tree at the sample point, unless that would be too long."""
    with precision(PRECISIONS[1]):
        middle = enclosure(tree, within.balls()).real.mid()
    return interval(middle)[0] if abs(middle.man_exp()[1]) < _LARGEST else None


def edges(wall: Wall, within: Range) -> list[Edge] | None:
    """Return the real roots of a wall in t, or None if they are not known numbers."""
    t, free = within.names[T], within.depends(wall) - within.given - {"pi"}
    if free - {t} or (wall.at and (t in names(wall.at) or roots_in(wall.at))):
        return None
    trees = {i: within.sample[within.names[i]] for i in held(wall.polynomial) if i > T}
    exact = {i: tree.value for i, tree in trees.items() if tree.kind == "number"}
    found = []
    for p, _ in factors(specialised(wall.polynomial, exact), T):
        if (roots := _roots(p, wall.at and substitute(wall.at, within.sample), within)) is None:
            return None
        found += roots
    return found


def _roots(p: Poly, at: Node | None, within: Range) -> list[Edge] | None:
    """Return the edges of an irreducible p, which holds t and irrational constants only."""
    x, t, *others = within.names
    gens, own = within.ring.gens(), (t, x, *others)
    swapped = p.compose(gens[T], gens[X], *gens[2:])
    values = {own[i]: at if i == T and at else within.sample[own[i]] for i in held(swapped) if i != X}
    point = dict.fromkeys(range(T, len(own)), fmpq(1))
    if values and degree(swapped) > 1:  # the constants may move only so far that no roots meet or escape
        if at and stand_in(at, within) is None:
            return None
        probe = Range(own, {**dict.fromkeys(own[1:], number(1)), **values})
        try:
            probe.lean([leading(swapped), swapped.discriminant(X)])
        except OnWall:
            return None
        point = probe.point
    # The tree of a single root does not depend on the point, so any number may stand for it.
    roots, _ = separated([fmpz_poly([0, 1]) if values and degree(swapped) == 1 else univariate(swapped, point)])
    key = frozen(swapped), at and to_text(at)
    return [Edge(swapped, own, values, root, point, (key, i)) for i, root in enumerate(roots)]

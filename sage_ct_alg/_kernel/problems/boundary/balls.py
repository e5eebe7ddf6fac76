"""Balls around trees and elements of a tower, on the principal branch and at the current precision."""

import zlib
from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

from ...arithmetic.flint import acb, arb, fmpq, fmpq_poly
from ...arithmetic.polynomials import Poly
from ...curve.tower import Element
from ...printing.text import to_text
from ...syntax.expression import Node, combine
from ..definite.branch import enclose_tree, generators_of, is_radical, radicand
from ..definite.ranges import Point

BITS = 256
_METHODS = {
    **{name: name for name in ("exp", "log", "sin", "cos", "erf", "erfc", "erfi", "gamma")},
    **{"arc" + name: "a" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "psi": "digamma",
}


def named(names: Sequence[str], point: Point) -> dict[str, acb]:
    """Return the values at a point by their names, with the true pi."""
    return {**{names[i]: acb(value) for i, value in point.items()}, "pi": acb(arb.pi())}


def tree_ball(tree: Node, values: Mapping[str, acb]) -> acb:
    """Return a ball around a tree. A function that is not elementary counts as a number in general position."""
    return enclose_tree(tree, values, _operation)


def _operation(node: Node, args: list[Any]) -> Any:
    if node.kind != "call":
        return args if node.kind == "list" else combine(node, args)
    if node.value.name in _METHODS:
        return getattr(args[0], _METHODS[node.value.name])()
    if node.value.name == "polylog":
        return args[1].polylog(args[0])
    return acb(fmpq(zlib.crc32(to_text(node).encode()) + 1, 2**32))


def element_ball(f: Element, values: Mapping[int, acb]) -> acb:
    """Return a ball around an element, given those around its variables. At a pole it is not finite."""
    tower, roots = f.tower, dict[int, acb]()

    def polynomial(p: Poly) -> acb:
        terms = (prod((values[i] ** int(k) for i, k in enumerate(m) if k), start=acb(c)) for m, c in p.terms())
        return sum(terms, acb(0))

    def ball(g: Element) -> acb:
        terms = (prod((roots[i] ** k for i, k in enumerate(m) if k), start=polynomial(c)) for m, c in g.parts().items())
        return sum(terms, acb(0)) / polynomial(tower.lower(g.den))

    for z in reversed(generators_of(f)):
        if z is tower.theta:
            roots[z.variable] = tower.constants.enclose(fmpq_poly([0, 1]))
        else:
            roots[z.variable] = (
                ball(radicand(tower, z)).root(z.degree) if is_radical(tower, z) else z.meaning.value.enclose()
            )
    return ball(f)

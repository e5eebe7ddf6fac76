"""Balls that certify.

A ball holds the true value, so it can prove that a number is not zero, and never that it is. A question that the
balls leave open at every precision of ``PRECISIONS`` is unknown. A :class:`..functions.balls.Sample` proves less.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias

from ..arithmetic.flint import acb, arb, precision
from ..expressions.tree import Node, names
from ..functions.balls import call_ball, enclose_tree

PRECISIONS = (64, 256, 2048, 16384)

Balls: TypeAlias = Mapping[str, acb]
"""Balls around the values of names."""


def enclosure(tree: Node, values: Balls) -> acb:
    """Return a ball around a tree. It is not finite if the tree calls a function of the user's, which has no value."""
    known: dict[Node, acb] = {}

    def call(node: Node, args: list[Any]) -> acb:
        if node not in known:  # the terms of a formula share their calls
            known[node] = acb("nan") if node.value.equation else call_ball(node, args)
        return known[node]

    return enclose_tree(tree, {"pi": acb(arb.pi()), **values}, call)


def enclosures(trees: Mapping[str, Node]) -> dict[str, acb]:
    """Return balls around some real numbers."""
    return {name: acb(enclosure(tree, {}).real) for name, tree in trees.items()}


def is_real(tree: Node, values: Mapping[str, Node] | None = None) -> bool:
    """Return True only if a tree is real, given real numbers for its names."""
    for bits in PRECISIONS:
        with precision(bits):
            ball = enclosure(tree, enclosures(values or {}))
        if ball.is_finite() and (ball.imag.is_zero() or not ball.imag.contains(0)):
            return bool(ball.imag.is_zero())
    return False


def is_real_number(tree: Node) -> bool:
    """Return True only if a tree is real, and holds no name but pi."""
    return names(tree) <= {"pi"} and is_real(tree)


def widened(z: arb) -> acb:
    """Return a real ball with z inside, so that what holds for the ball holds in a neighbourhood of z."""
    size = arb(2) ** -PRECISIONS[2] if z.is_zero() else abs(z).upper()
    return acb(z + arb(0, size * arb(2) ** (16 - PRECISIONS[1])))


def has_a_side(z: acb) -> bool:
    """Return whether a ball lies in one half of the real axis, or on one side of it."""
    return z.is_finite() and (not z.imag.contains(0) or (z.imag.is_zero() and not z.real.contains(0)))


def rounded(z: acb) -> str:
    """Return six digits of a number of any size."""

    def digits(part: arb) -> str:
        mantissa, mark, exponent = part.str(6, radius=False).partition("e")
        return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent

    parts = [digits(part) + unit for part, unit in ((z.real, ""), (z.imag, "*I")) if not part.contains(0)]
    return " + ".join(parts).replace("+ -", "- ") or "0"

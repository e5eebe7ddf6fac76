"""Trees as Sage's symbolic expressions."""

from typing import Any

from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..._kernel.syntax.expression import Node
from .constants import in_radicals, to_rational
from .writing import build, to_qqbar


def to_symbolic(tree: Node) -> Any:
    """Return a tree as a symbolic expression."""

    def leaf(node: Node) -> Any:
        if node.kind == "number":
            return SR(to_rational(node.value))
        if node.kind == "symbol":
            return SR(pi) if node.value == "pi" else SR.symbol(node.value)
        radical = in_radicals(node.value)
        return to_symbolic(radical) if radical else SR(to_qqbar(node.value))

    return build(tree, leaf)

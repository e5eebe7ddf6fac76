"""Trees as Sage's symbolic expressions, with every root on its principal branch."""

from collections.abc import Collection
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..._kernel.catalogue.table import TABLE
from ..._kernel.expressions.parts import rational_value
from ..._kernel.expressions.tree import (
    POSITIVE_BASE,
    Node,
    combine,
    fold,
    names,
    number,
    product,
    rewrite,
    substitute,
    symbol,
)
from ..._kernel.functions.cuts import off_the_cuts
from ..._kernel.syntax.integrals import Bound
from .calls import for_sage, sage_call
from .constants import in_radicals, root_in_qqbar, to_rational
from .powers import principal_power
from .root_of import root_of

_SIGN = "sign_of_the_index_"  # stands for (-1)^n, which would otherwise be written as an exponential


def to_symbolic(tree: Node, variables: Collection[str | None] = ()) -> Any:
    """Return a tree as a symbolic expression. The name pi is the number, unless it is one of the variables."""
    symbols = {} if "pi" in variables else {"pi": SR(pi)}
    powers: dict[Node, Any] = {}  # the terms of a polynomial share these nodes

    def value(node: Node, args: list[Any]) -> Any:
        match node.kind:
            case "number":
                return SR(to_rational(node.value))
            case "symbol":
                if node.value not in symbols:
                    symbols[node.value] = SR.symbol(node.value)
                return symbols[node.value]
            case "algebraic":
                radical = in_radicals(node.value)
                return to_symbolic(radical) if radical else SR(root_in_qqbar(node.value.root))
            case "call":
                if other := for_sage(node, args):
                    return fold(other, value)
                return root_of(*args) if node.value is TABLE["RootOf"] else sage_call(node.value, args)
            case "list":
                return args
            case "power":
                is_safe = node.value is POSITIVE_BASE or args[1].is_integer()
                powers[node] = args[0] ** args[1] if is_safe else principal_power(*args)
                return powers[node]
        return combine(node, args)

    return fold(off_the_cuts(tree), value, powers.get)


def right_side(rhs: Node, n: str, shift: bool) -> Any:
    """Return the right side of an equation in n. In a recurrence, (-c)^(k n) is (-1)^n c^(k n) or c^(k n)."""
    if not shift:
        return to_symbolic(rhs, [n])

    def without_sign(node: Node) -> Node | None:
        if node.kind != "power" or names(exponent := node.args[1]) != {n}:
            return None
        base = rational_value(node.args[0])
        start, k = (rational_value(substitute(exponent, {n: number(j)})) for j in (0, 1))
        if base is None or base >= 0 or start != 0 or k is None or k.q != 1:
            return None
        size = Node("power", [number(-base), exponent])
        return product(size, symbol(_SIGN)) if k.p % 2 else size

    return to_symbolic(rewrite(rhs, without_sign)).subs({SR.symbol(_SIGN): SR(-1) ** SR.symbol(n)})


def to_bound(bound: Bound) -> Any:
    """Return an infinity, a rational number or a symbolic constant."""
    if not isinstance(bound, Node):
        return bound * Infinity
    return QQ(value) if (value := to_symbolic(bound)).is_numeric() and value.pyobject() in QQ else value

"""Trees as Sage's symbolic expressions, with every root on its principal branch.

Sage rewrites a root as it builds it, and again after each substitution. Five of its rules change the branch: (1/p)^e
becomes p^(-e), (p^3)^(1/3) becomes p if that is real, a root of a negative number leaves a radicand as if it were
positive, so does exp(z) for a complex z, and (-8)^(2/3) becomes 4. It leaves alone the root of a sum. So a radicand
that could meet the first four rules is written as a sum, and a negative number gives up its sign before its root is
taken.
"""

import operator
from collections.abc import Collection
from typing import Any

from sage.functions.log import exp
from sage.rings.infinity import Infinity
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.operators import mul_vararg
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
                powers[node] = args[0] ** args[1] if is_safe else _root(*args)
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


def _root(base: Any, exponent: Any) -> Any:
    """Return the principal power of a base."""
    if base.is_numeric() and not exponent.is_numeric() and not (base.is_real() and base.is_positive()):
        return (exponent * base.log()).exp()  # Sage takes (-1)^(-a) for (-1)^a
    if base.is_numeric():
        negative = base.is_real() and base.is_negative()
        return (-base) ** exponent * SR(-1) ** exponent if negative else base**exponent
    factors = base.operands() if base.operator() is mul_vararg else [base]
    for wave in (p for p in factors if p.operator() is exp):
        if not (z := wave.op[0]).subs({v: v.real_part() for v in z.variables()}).is_real():
            return _root(base / wave * (z.cosh() + z.sinh()), exponent)
    powers = [(i, p.op[0], p.op[1]) for i, p in enumerate(factors) if p.operator() is operator.pow]
    below = [(i, inner, k) for i, inner, k in powers if k.is_numeric() and k.pyobject() <= -1]
    for i, inner, _ in below:
        others = {v for j, other in enumerate(factors) if j != i for v in other.variables()}
        if not others or set(inner.variables()) - others:  # values for the others would leave 1/p alone
            return _as_a_sum(base) ** exponent
    for i, inner, k in powers:
        is_root_among_factors = not k.is_integer() and (base / factors[i]).variables()
        is_odd_power_of_a_real = k.is_integer() and not (k / 2).is_integer() and inner.variables() and inner.is_real()
        if (is_root_among_factors or is_odd_power_of_a_real) and not inner.is_positive():
            return _as_a_sum(base) ** exponent
    return base**exponent


def _as_a_sum(base: Any) -> Any:
    """Return two terms that add up to the base. At real points they have one sign, so floats lose no digits."""
    s = sum(v**2 for v in base.variables())
    return base * s / (s + 1) + base / (s + 1)

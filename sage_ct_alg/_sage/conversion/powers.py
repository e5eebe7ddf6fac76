"""Principal powers of symbolic expressions.

Sage rewrites a root as it builds it, and again after each substitution. Five of its rules change the branch: (1/p)^e
becomes p^(-e), (p^3)^(1/3) becomes p if that is real, a root of a negative number leaves a radicand as if it were
positive, so does exp(z) for a complex z, and (-8)^(2/3) becomes 4. It leaves alone the root of a sum. So a radicand
that could meet the first four rules is written as a sum, and a negative number gives up its sign before its root is
taken.
"""

import operator
from contextlib import suppress
from typing import Any

from sage.functions.log import exp
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RBF
from sage.symbolic.constants import pi
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR


def principal_power(base: Any, exponent: Any) -> Any:
    """Return base^exponent, in a form that keeps its branch when real numbers take the place of its symbols."""
    if base.is_numeric() and not exponent.is_numeric() and not _is_positive(base):
        return (exponent * base.log()).exp()  # Sage takes (-1)^(-a) for (-1)^a
    if exponent.is_numeric() and not base.variables() and _is_positive(-base):
        return principal_power(-base, exponent) * SR(-1) ** exponent
    factors = base.operands() if base.operator() is mul_vararg else [base]
    for wave in (p for p in factors if p.operator() is exp):
        if not (z := wave.op[0]).subs({v: v.real_part() for v in z.variables()}).is_real():
            return principal_power(base / wave * (z.cosh() + z.sinh()), exponent)
    exposed = [p.op[0] for p in factors if p.operator() is operator.pow and _is_exposed(p, base / p)]
    if not exposed:
        return base**exponent
    if not all(p.variables() and _is_rational(p) for p in exposed):
        # As a complex float, a sum would often have the imaginary part -0.0, which is the wrong side of the cut.
        return ((pi + 1) * base - pi * base) ** exponent
    # These two terms merge only once the base is a number.
    held = {v for inner in exposed for v in inner.variables()}
    s = sum(p**2 for p in [*exposed, *(v for v in base.variables() if v not in held)])
    return (base * s / (s + 1) + base / (s + 1)) ** exponent


def _is_exposed(factor: Any, rest: Any) -> bool:
    """Return whether one of the rules could act on a factor p^k of a radicand, now or after a substitution."""
    (p, k), others = factor.operands(), set(rest.variables())
    is_odd = k.is_integer() and not (k / 2).is_integer()
    may_stand_alone = not others or set(p.variables()) - others or not _is_rational(factor * rest)
    is_inverse = k.is_numeric() and k.is_real() and k.pyobject() <= -1 and may_stand_alone
    is_odd_power_of_a_real = is_odd and (p.is_real() or not _is_rational(p))
    is_root_among_factors = not k.is_integer() and (others or not (rest.is_numeric() or _is_positive(rest)))
    return bool(is_inverse or is_odd_power_of_a_real or is_root_among_factors) and not _is_positive(p)


def _is_rational(p: Any) -> bool:
    """Return whether p is a rational function over the rationals."""
    if p.operator() in (add_vararg, mul_vararg) or (p.operator() is operator.pow and p.op[1].is_integer()):
        return all(map(_is_rational, p.operands()))
    return bool(p.is_symbol() or (p.is_numeric() and p.pyobject() in QQ))


def _is_positive(p: Any) -> bool:
    """Return True only if p is positive."""
    if p.is_numeric() or p.variables():
        return bool(p.is_real() and p.is_positive())
    with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):  # Sage has no ball for some constants
        return bool(RBF(p) > 0)
    return False

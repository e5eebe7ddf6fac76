"""Real numbers of any kind, as exact trees."""

from collections.abc import Mapping
from decimal import Decimal
from numbers import Rational, Real
from typing import Any

from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField, RealNumber
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from ..._kernel.expressions.limits import Limits
from ..._kernel.expressions.tree import Node, number
from ..._kernel.problems.points import entries, read_point
from ..._kernel.problems.reading import Given
from ...errors import InputError, excerpt
from .constants import to_flint
from .reading import as_given, is_sympy


def read_near(near: Any, t: str, limits: Limits) -> dict[str, Node]:
    """Return the values of the option ``near``, by their names. A number alone is that of t."""
    if near is None:
        return {}
    if isinstance(near, str):
        return read_point(entries(near, t, "near"), "near", limits)
    values = near if isinstance(near, Mapping) else {t: near}
    return read_point([(name, _real_number(value)) for name, value in values.items()], "near", limits)


def read_at(at: Any, limits: Limits) -> dict[str, Node]:
    """Return the values of the option ``at``, by their names. Unlike those of near, they must be exact."""
    if not isinstance(at, Mapping | None):
        raise InputError(f"at must be a dictionary such as {{'a': 1/2}}, not {excerpt(at)}")
    return read_point([(name, as_given(value)) for name, value in (at or {}).items()], "at", limits)


def _real_number(value: Any) -> Given:
    """Return a number for the kernel. A float stands for the simplest fraction that rounds to it."""
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    is_exact = isinstance(value, str | Rational) or (is_sympy(value) and not value.is_Float)
    try:
        if is_exact or (isinstance(value, Element) and not isinstance(value, Real)):
            return as_given(value)
        return number(to_flint(_fraction(value)))
    except (TypeError, ValueError, ArithmeticError) as error:
        cause = f": {error}" if isinstance(error, InputError) else ""
        raise InputError(f"near must be a real number, or a dictionary of them, not {excerpt(value)}{cause}") from None


def _fraction(value: Any) -> Any:
    if isinstance(value, Decimal):
        return QQ(value.as_integer_ratio())
    if isinstance(value, RealNumber):
        return value.simplest_rational()
    if hasattr(value, "_mpf_"):  # mpmath's floats, and SymPy's, have any precision and size
        sign, mantissa, exponent, bits = value._mpf_
        if bits < 0:
            raise ValueError
        return RealField(max(bits, 53))((-1) ** sign * int(mantissa) * QQ(2) ** int(exponent)).simplest_rational()
    return RealField()(float(value)).simplest_rational()

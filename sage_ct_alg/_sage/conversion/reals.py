"""Real numbers of any kind, as narrow rational intervals."""

from decimal import Decimal
from numbers import Rational, Real
from typing import Any

from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField, RealNumber
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from ..._kernel.problems.definite.real_roots import Interval
from ...errors import InputError
from .constants import to_flint
from .reading import is_sympy, read
from .symbolic import to_symbolic

_ACCURACY = 200  # bits


def real_interval(value: Any) -> Interval:
    """Return rational ends around a real number. A float stands for the simplest fraction that rounds to it."""
    try:
        low, high = _ends(value)
    except (TypeError, ValueError, ArithmeticError, AttributeError, NotImplementedError):
        raise InputError(f"near must be a real number, or a dictionary of them, not {value!r}") from None
    return to_flint(low), to_flint(high)


def _ends(value: Any) -> tuple[Any, Any]:
    if isinstance(value, str):
        return _ends(to_symbolic(read(value)))
    if isinstance(value, Expression) and value.is_numeric():
        return _ends(value.pyobject())
    if isinstance(value, Element) and not isinstance(value, Real):
        return _enclosed(value)
    if is_sympy(value) and not (value.is_Rational or value.is_Float):
        return _enclosed(value._sage_())
    if isinstance(value, Decimal):
        exact = QQ(value.as_integer_ratio())
    elif isinstance(value, Rational):
        exact = QQ(value) if isinstance(value, Element) else QQ((int(value.numerator), int(value.denominator)))
    elif isinstance(value, RealNumber):
        exact = value.simplest_rational()
    elif hasattr(value, "_mpf_"):  # mpmath's floats, and SymPy's, have any precision and size
        sign, mantissa, exponent, bits = value._mpf_
        if bits < 0:
            raise ValueError
        exact = RealField(max(bits, 53))((-1) ** sign * int(mantissa) * QQ(2) ** int(exponent)).simplest_rational()
    else:
        exact = RealField()(float(value)).simplest_rational()
    return exact, exact


def _enclosed(value: Any) -> tuple[Any, Any]:
    """Return the ends of an interval that is narrow in proportion, as far as the value allows."""
    for bits in (2 * _ACCURACY, 20 * _ACCURACY):
        box = ComplexIntervalField(bits)(value)
        if box.real().relative_diameter() < QQ(2) ** -_ACCURACY:
            break
    if not box.imag().contains_zero():
        raise ValueError
    low, high = (end.exact_rational() for end in box.real().endpoints())
    return low, high

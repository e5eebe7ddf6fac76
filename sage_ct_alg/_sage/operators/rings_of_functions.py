"""Enlarging a ring of polynomials, fractions or series until it holds the coefficients of an operator."""

from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ...errors import InputError
from ..conversion.writing import generators
from .algebraic_numbers import common_field, generator_value
from .scalars import bottom, fractions, number_field


def enlarged(ring: Any, other: Any, invert: bool) -> Any:
    """Return a ring of the same kind with the numbers and variables of the other; ``invert`` the new variables."""
    if bottom(ring) is SR:
        return ring
    missing = [name for name in generators(other) if name not in generators(ring)]
    numbers = _common_numbers(ring, bottom(other), [*generators(ring), *missing])
    if not missing and (numbers is bottom(ring) or (bottom(other) is QQ and bottom(ring).is_field())):
        return ring
    if isinstance(ring, FractionField_generic) and len(generators(ring)) > 1:
        return fractions(numbers, [*generators(ring), *missing])  # Sage cannot cancel in a tower of polynomial rings
    if invert or not missing:
        return _rebuilt(ring, fractions(numbers, missing))
    return _rebuilt(ring, PolynomialRing(numbers, missing))


def _common_numbers(ring: Any, field: Any, taken: list[str]) -> Any:
    own, numbers = number_field(ring), bottom(ring)
    if own is not None:
        return common_field([own, field], [], taken)
    if numbers.characteristic():
        raise InputError(f"the base has the positive characteristic {numbers.characteristic()}; it must be zero")
    if field is QQ or generator_value(field).imag() == 0:
        return numbers.fraction_field()
    return QQbar if numbers is AA else numbers.complex_field() if hasattr(numbers, "complex_field") else numbers


def _rebuilt(ring: Any, numbers: Any) -> Any:
    """Return the ring with other numbers at its bottom."""
    if not generators(ring):
        return numbers
    if isinstance(ring, FractionField_generic):
        return _rebuilt(ring.ring(), numbers).fraction_field()
    if not hasattr(ring, "change_ring"):
        raise InputError(f"the operator's constants do not lie in {ring}; give the function over {numbers}")
    return ring.change_ring(_rebuilt(ring.base_ring(), numbers))

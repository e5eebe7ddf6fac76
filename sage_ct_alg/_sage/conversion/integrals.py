"""A definite integral, given by its parts or as a whole: as text, or as an object of Sage or SymPy."""

from dataclasses import replace
from typing import Any

from sage.rings.infinity import UnsignedInfinity
from sage.symbolic.expression import Expression

from ..._kernel.expressions.tree import product
from ..._kernel.problems.definite import DefiniteIntegral
from ..._kernel.problems.reading import Given
from ..._kernel.syntax.cutting import INDEFINITE, MULTIPLE, NO_INTEGRAL
from ..._kernel.syntax.integrals import NOT_A_FACTOR, Bound, with_factor
from ...errors import InputError
from .arguments import reading_of, with_curves
from .reading import as_given, infinite_sign, is_sympy, taken_apart, variable_name


def with_its_variable(bounds: Any, t: Any) -> tuple[Any, str]:
    """Return the bounds and the name of t, which may follow a whole integral in their place."""
    if t is None and bounds is not None and not isinstance(bounds, list | tuple):
        bounds, t = None, bounds
    if t is None:
        raise InputError("name the variable that the integral is a function of, as in t='k'")
    return bounds, variable_name(t)


def read_integral(
    f: Any, bounds: Any, t: str, curve: Any, limits: Any, parameters: Any, functions: Any
) -> DefiniteIntegral:
    """Return the integrand and its bounds. Without ``bounds``, f is the whole integral."""
    reading = reading_of(limits, parameters, functions)
    if bounds is None and isinstance(f, str):
        whole = reading.whole_integral(f, t)
        _, curves = with_curves(reading, f, curve, [whole.integrand.x, t])
        return whole._replace(integrand=replace(whole.integrand, curves=curves))
    factors: list[Any] = []
    if bounds is None:
        factors, f, bounds = _parts(f)
    if isinstance(bounds, list | tuple) and any(isinstance(part, list | tuple) for part in bounds):
        raise InputError(MULTIPLE)
    if not isinstance(bounds, list | tuple) or len(bounds) != 3:
        raise InputError("the range of integration must be a triple (x, a, b)")
    x = variable_name(bounds[0])
    given, curves = with_curves(reading, f, curve, [x, t])
    integrand = reading.integrand(given, x, t, curves)
    if factors:
        trees = (reading.function(as_given(c, functions=reading.functions), [x, t]) for c in factors)
        integrand = replace(integrand, f=with_factor(product(*trees), integrand.f, x))
    return reading.between(integrand, _bound(bounds[1]), _bound(bounds[2]))


def _bound(bound: Any) -> Given | Bound:
    if isinstance(bound, UnsignedInfinity):
        raise InputError("an infinite bound needs a sign: write oo or -oo")
    return bound if isinstance(bound, str) else infinite_sign(bound) or as_given(bound)


def _parts(value: Any) -> tuple[list[Any], Any, Any]:
    """Return the factors before an integral of Sage or SymPy, its integrand, and (x, a, b)."""
    operation, operands = taken_apart(value)
    if operation == "equation" and len(sides := [*filter(_holds_integral, operands)]) == 1:
        return _parts(sides[0])
    factors = operands if operation == "product" else [value]
    found = [factor for factor in factors if _is_integral(factor)]
    if len(found) != 1:
        raise InputError(NOT_A_FACTOR if _holds_integral(value) else NO_INTEGRAL)
    f, *ranges = taken_apart(found[0])[1]
    if (is_sympy(value) and len(ranges) > 1) or _holds_integral(f):
        raise InputError(MULTIPLE)
    bounds = tuple(ranges[0] if is_sympy(value) else ranges)
    if len(bounds) != 3:
        raise InputError(INDEFINITE)
    return [factor for factor in factors if factor is not found[0]], f, bounds


def _is_integral(value: Any) -> bool:
    if isinstance(value, Expression):
        return str(value.operator()) == "integrate"
    return is_sympy(value) and type(value).__name__ == "Integral"


def _holds_integral(value: Any) -> bool:
    stack = [value]
    while stack and not _is_integral(stack[-1]):
        stack += taken_apart(stack.pop())[1]
    return bool(stack)

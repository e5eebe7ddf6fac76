"""Indefinite integrals."""

from typing import Any

from .._kernel.evaluation.integrand import Integrand
from .._kernel.single.integral import single_integral
from .._kernel.syntax.naming import variable_name
from .conversion.arguments import reading_of, with_curves
from .fields.answers import like


def is_integrable(
    f: Any, x: Any, *, curve: Any = None, parameters: Any = None, functions: Any = None, limits: Any = None
) -> bool:
    """
    Return whether `f` has an antiderivative in its own functions. Every other symbol is a constant.

    For an algebraic `f` that is an algebraic antiderivative; for any other, see :ref:`module`.

    The keywords are those of :func:`telescoper`.

    EXAMPLES::

        sage: from sage_ct_alg import is_integrable
        sage: is_integrable("x/sqrt(x^2 + t)", "x"), is_integrable("1/y", "x", curve="y^2 = x^3 + 1")
        (True, False)
        sage: is_integrable("erf(x)", "x"), is_integrable("exp(-x^2)", "x")
        (True, False)
    """
    return single_integral(_read(f, x, curve, limits, parameters, functions)).is_integrable()


def antiderivative(
    f: Any, x: Any, *, curve: Any = None, parameters: Any = None, functions: Any = None, limits: Any = None
) -> Any:
    """
    Return a `g` in the functions of `f` with `g' = f`, or raise :class:`NotIntegrableError`.

    It comes in the kind of object that `f` is, and in the same radicals; see :ref:`kinds`.
    The keywords are those of :func:`telescoper`.

    EXAMPLES::

        sage: from sage_ct_alg import antiderivative
        sage: antiderivative("(x^4 - 1)/(x^2*sqrt(x^4 + x^2 + 1))", "x")
        sqrt(x^4 + x^2 + 1)/x
        sage: antiderivative("x*bessel_J(0, x)", "x")
        x*bessel_J(1, x)
    """
    integrand = _read(f, x, curve, limits, parameters, functions)
    return like(f, single_integral(integrand).antiderivative(), integrand)


def _read(f: Any, x: Any, curve: Any, limits: Any, parameters: Any, functions: Any) -> Integrand:
    x, reading = variable_name(x), reading_of(limits, parameters, functions)
    given, curves = with_curves(reading, f, curve, [x])
    return reading.integrand(given, x, None, curves)

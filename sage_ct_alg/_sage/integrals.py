"""Indefinite integrals."""

from typing import Any

from .._kernel.problems import antiderivatives
from .answers import like
from .conversion.arguments import read_integrand


def is_integrable(f: Any, x: Any, *, curve: Any = None, parameters: Any = None, limits: Any = None) -> bool:
    """
    Return whether `f` has an algebraic antiderivative. Every other symbol is a constant.

    The keywords are those of :func:`telescoper`.

    EXAMPLES::

        sage: from sage_ct_alg import is_integrable
        sage: is_integrable("x/sqrt(x^2 + t)", "x"), is_integrable("1/y", "x", curve="y^2 = x^3 + 1")
        (True, False)
    """
    return antiderivatives.is_integrable(read_integrand(f, x, None, curve, limits, parameters).element())


def antiderivative(f: Any, x: Any, *, curve: Any = None, parameters: Any = None, limits: Any = None) -> Any:
    """
    Return an algebraic `g` with `g' = f`, or raise :class:`NotIntegrableError`.

    It comes in the kind of object that `f` is, and in the same radicals; see :ref:`kinds`.
    The keywords are those of :func:`telescoper`.

    EXAMPLES::

        sage: from sage_ct_alg import antiderivative
        sage: antiderivative("(x^4 - 1)/(x^2*sqrt(x^4 + x^2 + 1))", "x")
        sqrt(x^4 + x^2 + 1)/x
    """
    integrand = read_integrand(f, x, None, curve, limits, parameters)
    return like(f, antiderivatives.antiderivative(integrand.element()), integrand)

"""Definite integrals."""

from collections.abc import Mapping
from typing import Any

from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from .._kernel.arithmetic.flint import fmpq
from .._kernel.problems.definite import equation
from .._kernel.syntax.expression import names
from ..errors import InputError
from ..results import IntegralEquation
from .conversion.arguments import read_integrand, read_options
from .conversion.constants import to_flint
from .conversion.reading import infinite_sign, read, variable_name
from .conversion.symbolic import to_symbolic
from .operators.from_kernel import to_sage


def integral_equation(
    f: Any, bounds: Any, t: Any, *, near: Any = None, curve: Any = None, limits: Any = None, **options: Any
) -> IntegralEquation:
    r"""
    Return `L` and a symbolic right side with `L I = \text{rhs}`, for `I(t) = \int_a^b f \, dx`.

    Radicals take their principal branch. The equation holds for those `t` at which no singularity
    of `f` lies inside the path; see :ref:`definite`.

    INPUT:

    - ``bounds`` -- the triple ``(x, a, b)``; a bound is an expression without `x`, or infinite
    - ``near`` -- a real value of `t` around which the path is checked for singularities; with
      parameters, a dictionary of values for `t` and for each of them
    - the other arguments are those of :func:`telescoper`, but a curve is refused: it names no branch

    EXAMPLES::

        sage: from sage_ct_alg import integral_equation
        sage: integral_equation("1/sqrt((1 - x^2)*(1 - t*x^2))", ("x", 0, 1), "t")
        IntegralEquation(operator=(4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1, rhs=0)
        sage: integral_equation("x/sqrt(t - x)", ("x", 0, "t"), "t")
        IntegralEquation(operator=1, rhs=4/3*t^(3/2))
    """
    if not isinstance(bounds, list | tuple) or len(bounds) != 3:
        raise InputError("the range of integration must be a triple (x, a, b)")
    checked, t = read_options(**options), variable_name(t)
    integrand = read_integrand(f, bounds[0], t, curve, limits)
    lower, upper = (infinite_sign(b) or read(b, [integrand.x, t], integrand.limits) for b in bounds[1:])
    point = None
    if near is not None:
        values = near if isinstance(near, Mapping) else {t: near}
        point = {"pi": _real("pi"), **{variable_name(name): _real(value) for name, value in values.items()}}
    operator, rhs = equation.integral_equation(integrand, lower, upper, point, checked)
    return IntegralEquation(to_sage(operator), to_symbolic(rhs))


def _real(value: Any) -> fmpq:
    """Return a rational number at or next to a real one."""
    try:
        if isinstance(value, str) and not names(tree := read(value)) - {"pi"}:
            value = to_symbolic(tree)
        return to_flint(QQ(value) if value in QQ else RealField()(value).simplest_rational())
    except (TypeError, ValueError, AttributeError):
        raise InputError(f"near must be a real number, or a dictionary of them, not {value!r}") from None

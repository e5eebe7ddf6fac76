"""Definite integrals."""

from collections.abc import Mapping
from numbers import Rational
from typing import Any

from sage.rings.infinity import UnsignedInfinity

from .._kernel.evaluation.integrand import Integrand
from .._kernel.problems.boundary import equation
from .._kernel.problems.definite.equation import Bound
from ..errors import InputError
from ..results import IntegralEquation
from .conversion.arguments import read_bound, read_integrand, read_options
from .conversion.reading import infinite_sign, is_sympy, variable_name
from .conversion.reals import real_interval
from .conversion.symbolic import to_symbolic
from .operators.from_kernel import to_sage
from .recurrences import shift_equation, wants_recurrence


def integral_equation(
    f: Any,
    bounds: Any,
    t: Any,
    *,
    near: Any = None,
    curve: Any = None,
    parameters: Any = None,
    functions: Any = None,
    shift: bool = False,
    limits: Any = None,
    **options: Any,
) -> IntegralEquation:
    r"""
    Return `L` and a symbolic right side with `L I = \text{rhs}`, for `I(t) = \int_a^b f \, dx`.

    Radicals and other functions take their principal branch. The equation holds for those real `t` at which no
    singularity of `f` lies inside the path; see :ref:`definite`.

    INPUT:

    - ``bounds`` -- the triple ``(x, a, b)``; a bound is an expression without `x`, or infinite
    - ``near`` -- any real number, exact or floating, around which the path is checked for singularities; with
      parameters, a dictionary of values for `t` and for each of them
    - the other arguments are those of :func:`telescoper`, but a curve is refused: it names no branch

    EXAMPLES::

        sage: from sage_ct_alg import integral_equation
        sage: integral_equation("1/sqrt((1 - x^2)*(1 - t*x^2))", ("x", 0, 1), "t")
        IntegralEquation(operator=(4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1, rhs=0)
        sage: integral_equation("x/sqrt(t - x)", ("x", 0, "t"), "t")
        IntegralEquation(operator=1, rhs=4/3*t^(3/2))
        sage: integral_equation("sin(t*x)*exp(-x^2)", ("x", 0, "oo"), "t")
        IntegralEquation(operator=2*Dt + t, rhs=1)
    """
    if isinstance(bounds, list | tuple) and any(isinstance(part, list | tuple) for part in bounds):
        raise InputError(
            "a definite multiple integral is not supported, since its boundary terms are integrals themselves"
        )
    if not isinstance(bounds, list | tuple) or len(bounds) != 3:
        raise InputError("the range of integration must be a triple (x, a, b)")
    checked, t = read_options(**options), variable_name(t)
    integrand = read_integrand(f, bounds[0], t, curve, limits, parameters, functions)
    lower, upper = (_bound(b, integrand, parameters) for b in bounds[1:])
    point = None
    if near is not None:
        values = near if isinstance(near, Mapping) else {t: near}
        point = {variable_name(name): real_interval(value) for name, value in values.items()}
    if wants_recurrence(shift):
        return shift_equation(integrand, lower, upper, point, checked)
    operator, rhs = equation.integral_equation(integrand, lower, upper, point, checked)
    return IntegralEquation(to_sage(operator), to_symbolic(rhs, [t]))


def _bound(value: Any, integrand: Integrand, parameters: Any) -> Bound:
    if isinstance(value, UnsignedInfinity):
        raise InputError("an infinite bound needs a sign: write oo or -oo")
    # Infinity is told by its text, and Python refuses to print a very long integer.
    finite = isinstance(value, Rational) or (is_sympy(value) and not getattr(value, "is_infinite", False))
    return (0 if finite else infinite_sign(value)) or read_bound(value, integrand, parameters)

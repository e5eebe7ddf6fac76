"""Definite integrals."""

from typing import Any

from .._kernel.single.options import switch
from .conversion.arguments import read_options
from .conversion.integrals import read_integral, with_its_variable
from .conversion.reals import read_near
from .conversion.symbolic import right_side
from .operators.from_kernel import to_recurrence, to_sage
from .results import IntegralEquation


def integral_equation(
    f: Any,
    bounds: Any = None,
    t: Any = None,
    *,
    near: Any = None,
    continuation: bool = False,
    curve: Any = None,
    parameters: Any = None,
    functions: Any = None,
    shift: bool = False,
    limits: Any = None,
    **options: Any,
) -> IntegralEquation:
    r"""
    Return `L` and a symbolic right side with `L I = \text{rhs}`, for `I(t) = \int_a^b f \, dx`.

    Radicals and other functions take their principal branch. The result is a pair. It prints where it holds, and has
    that range as :attr:`~sage_ct_alg.results.IntegralEquation.intervals`; see :ref:`definite`.

    INPUT:

    - ``f`` -- the integrand; or, without ``bounds``, the :ref:`whole integral <whole>`: in LaTeX, as Mathematica or
      Maple writes it, or as an object of Sage or SymPy
    - ``bounds`` -- the triple ``(x, a, b)``; a bound is an expression without `x`, or infinite
    - ``near`` -- a real number in the range of `t` that is wanted; or a dictionary of values for `t` and parameters
    - ``continuation`` -- (default: ``False``) whether to continue the integral analytically in its symbolic exponents,
      so that it need not converge
    - the other arguments are those of :func:`telescoper`, but a curve is refused: it names no branch

    EXAMPLES::

        sage: from sage_ct_alg import integral_equation
        sage: integral_equation("1/sqrt((1 - x^2)*(1 - t*x^2))", ("x", 0, 1), "t")
        IntegralEquation(operator=(4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1, rhs=0) for t < 1
        sage: integral_equation("x/sqrt(t - x)", ("x", 0, "t"), "t")
        IntegralEquation(operator=1, rhs=4/3*t^(3/2)) for t < 0 or t > 0
        sage: integral_equation("sin(t*x)*exp(-x^2)", ("x", 0, "oo"), "t")
        IntegralEquation(operator=2*Dt + t, rhs=1) for all real t
        sage: integral_equation(r"\int_0^{\pi/2} \frac{d\theta}{\sqrt{1-k^2\sin^2\theta}}", t="k")
        IntegralEquation(operator=(k^3 - k)*Dk^2 + (3*k^2 - 1)*Dk + k, rhs=0) for -1 < k < 1
    """
    bounds, t = with_its_variable(bounds, t)
    checked, shift = read_options(limits=limits, **options), bool(switch("shift", shift))
    integral = read_integral(f, bounds, t, curve, limits, parameters, functions)
    point, continued = read_near(near, t, integral.integrand.limits), bool(switch("continuation", continuation))
    operator, rhs, where = integral.equation(point, checked, shift=shift, continued=continued)
    L = to_recurrence(operator) if shift else to_sage(operator)
    return IntegralEquation(L, right_side(rhs, t, shift))._within(where)

"""Certified values of definite integrals, at one point or as functions."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from .._kernel.analytic.digits import checked_digits
from .._kernel.evaluation.integrand import Integrand
from .._kernel.expressions.limits import Limits
from .._kernel.expressions.tree import Node
from .._kernel.problems.definite import DefiniteIntegral
from .._kernel.single.options import Options, switch
from .._kernel.syntax.integrals import Bound
from .._kernel.syntax.naming import parameter_names
from ..errors import InputError
from .conversion.arguments import read_options
from .conversion.balls import sage_ball
from .conversion.integrals import read_integral, with_its_variable
from .conversion.plain import dump_tree, load_tree
from .conversion.reals import read_at, read_near
from .functions import HolonomicFunction


def integral_value(
    f: Any,
    bounds: Any = None,
    *,
    at: Any = None,
    digits: int = 15,
    parameters: Any = None,
    limits: Any = None,
    progress: bool | None = None,
) -> Any:
    r"""
    Return a ball that holds `\int_a^b f \, dx`, with that many correct digits.

    The ball is real if the integral is known to be. A value that cannot be told from zero gets a ball around zero,
    with a radius below `10^{-\text{digits}}`. A divergent integral is refused; see :ref:`values`.

    INPUT:

    - ``f``, ``bounds`` -- as for :func:`integral_equation`
    - ``at`` -- a dictionary with an exact number for each name besides `x`
    - ``digits`` -- (default: 15) the number of significant digits
    - ``parameters``, ``limits``, ``progress`` -- as for :func:`telescoper`

    EXAMPLES::

        sage: from sage_ct_alg import integral_value
        sage: integral_value(r"\int_0^1 \frac{dx}{\sqrt{1-x^4}}", digits=30)
        [1.3110287771460599052324197949... +/- ...]
        sage: integral_value("sin(t*x)/(1 + x^2)", ("x", 0, "oo"), at={"t": 3/2})
        [0.59243...]
    """
    values = read_at(at, Limits.from_option(limits))
    integral = read_integral(f, bounds, "", None, limits, _listed(parameters, values), None)
    digits = checked_digits(digits, integral.integrand.limits)
    return sage_ball(integral.value(values, digits, switch("progress", progress)), digits)


def integral_function(
    f: Any,
    bounds: Any = None,
    t: Any = None,
    *,
    near: Any,
    at: Any = None,
    parameters: Any = None,
    limits: Any = None,
    **options: Any,
) -> HolonomicFunction:
    r"""
    Return `I(t) = \int_a^b f \, dx` as a function, which is the integral around ``near`` and is continued from there.

    It has values, limits, expansions and a plot; see :ref:`values`.

    INPUT:

    - ``near`` -- a real number at which the integral is analytic in `t`
    - ``at`` -- a dictionary with an exact number for each name besides `x` and `t`
    - the other arguments are those of :func:`integral_equation`

    EXAMPLES::

        sage: from sage_ct_alg import integral_function
        sage: K = integral_function("1/sqrt((1 - x^2)*(1 - t*x^2))", ("x", 0, 1), "t", near=0)
        sage: K(1/2, digits=20)
        [1.8540746773013719184... +/- ...]
        sage: K(2, path=["1 - I"])
        [1.31102877714605... +/- ...] + [-1.31102877714605... +/- ...]*I
    """
    bounds, t = with_its_variable(bounds, t)
    checked, values = read_options(limits=limits, **options), read_at(at, Limits.from_option(limits))
    integral = read_integral(f, bounds, t, None, limits, _listed(parameters, values.keys() - {t}), None)
    point = read_near(near, t, integral.integrand.limits)
    if point.keys() != {t}:
        raise InputError(f"near must be one number, the value of {t}; the other names get theirs in at")
    return _function(integral, point[t], values, checked)


def _listed(parameters: Any, given: Iterable[str]) -> list[str] | None:
    """A name that has a number need not be listed again."""
    return None if (listed := parameter_names(parameters)) is None else sorted({*listed, *given})


def _function(integral: DefiniteIntegral, near: Node, at: dict[str, Node], options: Options) -> HolonomicFunction:
    """A function is saved as its integral."""
    integrand, *bounds, conditions = integral
    data = {
        "f": dump_tree(integrand.f),
        "variables": (integrand.x, integrand.t),
        "bounds": [dump_tree(bound) if isinstance(bound, Node) else bound for bound in bounds],
        "conditions": [*map(dump_tree, conditions)],
        "near": dump_tree(near),
        "at": {name: dump_tree(value) for name, value in at.items()},
        "limits": asdict(integrand.limits),
    }
    return HolonomicFunction(integral.function(near, at, options), "integral function", data)


def restored_function(data: Any) -> HolonomicFunction:
    """Return the function of the plain data that it was saved as."""
    x, t = data["variables"]
    integrand = Integrand(load_tree(data["f"]), x, t, limits=Limits(**data["limits"]))
    bounds: list[Bound] = [load_tree(bound) if isinstance(bound, list) else bound for bound in data["bounds"]]
    integral = DefiniteIntegral(integrand, bounds[0], bounds[1], tuple(map(load_tree, data["conditions"])))
    at = {name: load_tree(value) for name, value in data["at"].items()}
    return _function(integral, load_tree(data["near"]), at, Options())

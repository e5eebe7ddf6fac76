"""Telescopers of integrals over two or more variables, with and without certificates."""

from collections.abc import Sequence
from typing import Any

from .._kernel.problems.multiple import MultipleIntegral, multiple_integral
from .._kernel.problems.options import Options
from .._kernel.syntax.limits import Limits
from ..results import CreativeTelescoping
from .answers import like
from .conversion.arguments import read_curves, read_function
from .conversion.reading import parameter_names, variable_name
from .operators.from_kernel import to_sage


def multiple_telescoper(
    f: Any,
    variables: Sequence[str],
    t: Any,
    curve: Any,
    parameters: Any,
    limits: Any,
    cycles: Any,
    options: Options,
    functions: Any = None,
) -> Any:
    """Do :func:`telescoper` for any number of variables but one. The other arguments are as the user gave them."""
    return to_sage(_integral(f, variables, t, curve, parameters, limits, cycles, functions).telescoper(options))


def multiple_creative_telescoping(
    f: Any,
    variables: Sequence[str],
    t: Any,
    curve: Any,
    parameters: Any,
    limits: Any,
    cycles: Any,
    options: Options,
    functions: Any = None,
) -> CreativeTelescoping:
    """Do :func:`creative_telescoping` likewise. The certificate is a tuple, with one part for each variable."""
    operator, parts = _integral(f, variables, t, curve, parameters, limits, cycles, functions).with_certificates(
        options
    )
    return CreativeTelescoping(
        to_sage(operator), tuple(like(f, g, variables=[*variables, variable_name(t)]) for g in parts)
    )


def _integral(
    f: Any, variables: Sequence[str], t: Any, curve: Any, parameters: Any, limits: Any, cycles: Any, functions: Any
) -> MultipleIntegral:
    t, limits, parameters = variable_name(t), Limits.from_option(limits), parameter_names(parameters)
    curves = read_curves(f, curve, [*variables, t], limits, parameters)
    tree = read_function(f, [*variables, t], curves, limits, parameters, functions=functions)
    integral = multiple_integral(tree, variables, t, curves, limits)
    integral.warn_of_lost_cycles(cycles)
    return integral

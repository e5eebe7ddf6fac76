"""The argument ``functions``: the user's own functions, each with its differential equation."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sage.rings.polynomial.ore_polynomial_element import OrePolynomial

from ..._kernel.catalogue.table import Function
from ..._kernel.expressions.limits import Limits
from ..._kernel.functions.equations import from_coefficients, from_text
from ..._kernel.syntax.calls import Functions
from ..._kernel.syntax.naming import Parameters, variable_name
from ...errors import InputError, excerpt
from .reading import read


def read_functions(functions: Any, limits: Limits, parameters: Parameters) -> Functions:
    """Return the checked functions. A key is a name, or a formal function of Sage or SymPy."""
    if functions is None:
        return {}
    if not isinstance(functions, Mapping):
        raise InputError(f"functions must be a dictionary such as {{'F': 'Dz^2 - z'}}, not {excerpt(functions)}")
    found = (
        replace(_function(variable_name(key), equation, limits, parameters), origin=key)
        for key, equation in functions.items()
    )
    return {function.name: function for function in found}


def _function(name: str, equation: Any, limits: Limits, parameters: Parameters) -> Function:
    if isinstance(equation, str):
        return from_text(name, equation, limits, parameters)
    if not (isinstance(equation, OrePolynomial) and hasattr(equation, "local_exponents")):
        raise InputError(
            f"the equation of {name} must be a differential operator of this package, or text in z and Dz, "
            f"not {excerpt(equation)}"
        )
    z = equation.parent().base_ring().variable_names()[0]
    return from_coefficients(name, [*map(read, equation.list())], z, limits)

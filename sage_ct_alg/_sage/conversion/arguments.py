"""The arguments of the public functions, checked and turned into the kernel's."""

from collections.abc import Sequence
from typing import Any

from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.proof.proof import get_flag

from ..._kernel.evaluation.integrand import Curves
from ..._kernel.expressions.limits import Limits
from ..._kernel.problems.problem import Problem
from ..._kernel.problems.reading import Given, Reading
from ..._kernel.single.options import BASES, METHODS, Options, choice, resources, switch
from ..._kernel.syntax.naming import parameter_names, variable_name, variable_names
from ...errors import InputError
from .maximal_orders import maximal_orders
from .own_functions import read_functions
from .reading import as_given, defining_curves


def read_options(
    method: Any = "auto",
    basis: Any = "auto",
    proof: Any = None,
    executor: Any = None,
    workers: Any = None,
    progress: Any = None,
    limits: Any = None,
    **unknown: Any,
) -> Options:
    """Return the checked options."""
    if unknown:
        raise InputError(f"unknown option {next(iter(unknown))!r}")
    return Options(
        choice("method", method, METHODS),
        choice("basis", basis, BASES),
        resources(get_flag(switch("proof", proof), None), executor, workers, Limits.from_option(limits)),
        switch("progress", progress),
        maximal_orders,
    )


def reading_of(limits: Any, parameters: Any, functions: Any = None) -> Reading:
    """Return the checked arguments that say how to read the expressions."""
    limits, parameters = Limits.from_option(limits), parameter_names(parameters)
    return Reading(limits, parameters, read_functions(functions, limits, parameters))


def read_problem(
    f: Any, variables: Any, t: Any, curve: Any, limits: Any, parameters: Any, functions: Any = None
) -> Problem:
    """Return the problem of a function in any number of variables."""
    variables, t, reading = variable_names(variables), variable_name(t), reading_of(limits, parameters, functions)
    given, curves = with_curves(reading, f, curve, [*variables, t])
    return reading.problem(given, variables, t, curves)


def with_curves(reading: Reading, f: Any, curve: Any, variables: Sequence[str]) -> tuple[Given, Curves]:
    """Return f for the kernel, and the curves that its field and the argument ``curve`` define."""
    given, own = as_given(f, functions=reading.functions), defining_curves(parent(f))
    if curve is None or curve is parent(f):
        return given, own
    if isinstance(curve, Parent) and (of_field := defining_curves(curve)):
        return given, own + of_field
    if reading.parameters is not None:
        variables = [*variables, *dict(own)]
    name = None
    if isinstance(curve, list | tuple):
        if len(curve) != 2:
            raise InputError("curve must be a polynomial m, or a pair (m, name)")
        curve, name = curve[0], variable_name(curve[1])
    return given, [*own, reading.curve(as_given(curve, equation=True), variables, given, name)]

"""The arguments of the public functions, checked and turned into the kernel's."""

from collections.abc import Sequence
from typing import Any

from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.proof.proof import get_flag

from ..._kernel.evaluation.integrand import Curves, Integrand, curve_variable
from ..._kernel.problems.options import BASES, METHODS, Options, choice, resources, switch
from ..._kernel.syntax.limits import Limits
from ...errors import InputError
from .maximal_orders import maximal_orders
from .reading import defining_curves, read, variable_name


def read_options(
    method: Any = "auto",
    basis: Any = "auto",
    proof: Any = None,
    executor: Any = None,
    workers: Any = None,
    progress: Any = None,
    **unknown: Any,
) -> Options:
    """Return the checked options."""
    if unknown:
        raise InputError(f"unknown option {next(iter(unknown))!r}")
    return Options(
        choice("method", method, METHODS),
        choice("basis", basis, BASES),
        resources(get_flag(switch("proof", proof), None), executor, workers),
        switch("progress", progress),
        maximal_orders,
    )


def read_curves(f: Any, curve: Any, variables: Sequence[str], limits: Limits) -> Curves:
    """Return the curves that the field of f and the argument ``curve`` define."""
    own = defining_curves(parent(f))
    if curve is None or curve is parent(f):
        return own
    if isinstance(curve, Parent) and (given := defining_curves(curve)):
        return own + given
    if isinstance(curve, list | tuple):
        if len(curve) != 2:
            raise InputError("curve must be a polynomial m, or a pair (m, name)")
        name = variable_name(curve[1])
        return [*own, (name, read(curve[0], [*variables, name], limits, equation=True))]
    m = read(curve, variables, limits, equation=True)
    return [*own, (curve_variable(m, variables), m)]


def read_integrand(f: Any, x: Any, t: str | None, curve: Any, limits: Any) -> Integrand:
    """Return the integrand of a single integral."""
    x, limits = variable_name(x), Limits.from_option(limits)
    variables = [x] if t is None else [x, t]
    curves = read_curves(f, curve, variables, limits)
    return Integrand(read(f, [*variables, "t", *(name for name, _ in curves)], limits), x, t, curves, limits)

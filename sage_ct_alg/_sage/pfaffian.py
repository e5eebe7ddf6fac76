"""First-order systems in several parameters."""

from typing import Any

from sage.matrix.constructor import matrix

from .._kernel.evaluation.integrand import check_distinct
from .._kernel.problems import pfaffian
from .._kernel.problems.problem import Problem
from .._kernel.single.options import switch
from .._kernel.syntax.naming import variable_names
from ..errors import InputError
from .conversion.arguments import read_options, reading_of, with_curves
from .conversion.function_fields import Rings
from .fields.answers import like
from .systems import PfaffianSystem


def pfaffian_system(
    f: Any,
    x: Any,
    variables: Any,
    *,
    curve: Any = None,
    parameters: Any = None,
    functions: Any = None,
    cycles: str = "all",
    shift: bool = False,
    limits: Any = None,
    **options: Any,
) -> PfaffianSystem:
    r"""
    Return the first-order system of the integrals of `f` in several variables, in one basis for all of them.

    INPUT:

    - ``f``, ``x`` -- the integrand, and the variable of integration or a list of them
    - ``variables`` -- the list of the names to differentiate by. Any other name is a parameter.

    The options are those of :func:`telescoper`, apart from ``shift=True``, ``method="hermite"`` and ``basis="sage"``.

    OUTPUT: a :class:`~sage_ct_alg.results.PfaffianSystem`, which is a pair ``(basis, matrices)``. The basis is `f`
    and some of its derivatives. The list has for each name `v` the matrix `M` with
    `\partial_v \text{basis} = M\, \text{basis}`, up to derivatives in `x`. The rank is that of the part that `f`
    generates; it is zero if `f` is itself a derivative.

    EXAMPLES::

        sage: from sage_ct_alg import pfaffian_system
        sage: basis, (A, B) = pfaffian_system("exp(a*x + b*x^2 - x^4)", "x", ["a", "b"])
        sage: [g/basis[0] for g in basis]
        [1, x, x^2]
        sage: A
        [    0     1     0]
        [    0     0     1]
        [1/4*a 1/2*b     0]
    """
    checked = read_options(limits=limits, **options)
    if switch("shift", shift):
        raise InputError("a Pfaffian system holds derivatives only; telescoper takes shift=True")
    integrated, names = variable_names(x), variable_names(variables)
    if not names:
        raise InputError("a Pfaffian system needs at least one variable to differentiate by")
    reading = reading_of(limits, parameters, functions)
    given, curves = with_curves(reading, f, curve, [*integrated, *names])
    check_distinct([*integrated, *names, *dict(curves)])
    tree = reading.function(given, [*integrated, *names], curves)
    problem = Problem(tree, integrated, names[0], curves, reading.limits)
    system = pfaffian.pfaffian_system(problem, names, cycles, checked)
    rings, rank = Rings(system.tower), len(system.basis)
    entries = ([rings.polynomial(c)[0] for row in rows for c in row] for rows in system.matrices)
    integrand = problem.integrand() if len(integrated) == 1 else None
    basis = [like(f, g, integrand, [*integrated, *names]) for g in system.basis]
    return PfaffianSystem(basis, [matrix(rings.constants, rank, rank, flat) for flat in entries])._in(names, integrated)

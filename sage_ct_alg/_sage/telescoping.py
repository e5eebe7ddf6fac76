"""Telescopers of single and multiple integrals, with and without certificates."""

from typing import Any

from .._kernel.problems.problem import Telescoping
from .._kernel.single.options import switch
from .conversion.arguments import read_options, read_problem
from .fields.answers import like
from .operators.from_kernel import to_recurrence, to_sage
from .results import CreativeTelescoping


def telescoper(
    f: Any,
    x: Any,
    t: Any,
    *,
    curve: Any = None,
    parameters: Any = None,
    functions: Any = None,
    cycles: str = "all",
    shift: bool = False,
    method: str = "auto",
    basis: str = "auto",
    proof: bool | None = None,
    executor: Any = None,
    workers: int | None = None,
    progress: bool | None = None,
    limits: Any = None,
) -> Any:
    r"""
    Return the operator `L` in `t` of least order with `L f = \partial g / \partial x`.

    For an algebraic `f`, the certificate `g` is algebraic; for any other, it lies in the module that `f`
    generates (see :ref:`module`). No certificate is built. No option changes `L`.

    INPUT:

    - ``f`` -- a function, as text or an object; see :doc:`inputs` and :doc:`special`
    - ``x`` -- the variable of integration; or a list of them, for a multiple integral
    - ``t`` -- the variable of the operator
    - ``curve`` -- a polynomial or equation that defines `y`, or else its only variable besides `x` and `t`;
      the pair ``(m, w)`` names the variable
    - ``parameters`` -- a list of all the other names; with it, ``ax`` can only be ``a*x``. See :ref:`names`.
    - ``functions`` -- a dictionary such as ``{"F": L}``: then ``F`` is any solution of `L`, which is an operator
      of this package, or text in ``z`` and ``Dz``
    - ``cycles`` -- ``"all"`` (default) or ``"generic"``: the periods that `L` must annihilate. By default a multiple
      integral is refused if one might be lost; see :ref:`cycles`.
    - ``shift`` -- whether `L` is a :class:`recurrence <.Recurrence>` in the third argument; see :doc:`recurrences`
    - ``method`` -- ``"hermite"`` (the paper's first approach), ``"polynomial"`` (its second) or ``"auto"``
    - ``basis`` -- ``"auto"``, ``"sage"`` (Sage's maximal orders) or ``"lazy"`` (lazy Hermite reduction)
    - ``proof`` -- whether to prove the result; by default Sage's global proof flag. See :ref:`proof`.
    - ``executor`` -- a ``concurrent.futures`` executor that takes the primes of a large problem
    - ``workers`` -- the size of a local process pool for them; with ``executor``, how many workers that has
    - ``progress`` -- whether to show the stage and a bar; by default for long runs in a terminal or notebook
    - ``limits`` -- a dictionary that raises the :ref:`limits` on the input

    OUTPUT: a :class:`differential operator <.DifferentialOperator>` with coprime polynomial coefficients.
    They have integer coefficients and a positive leading term; with algebraic constants, that term is 1.

    EXAMPLES::

        sage: from sage_ct_alg import telescoper
        sage: telescoper("y/x^2", "x", "t", curve="y^3 + y + x + t")
        (27*t^2 + 4)*Dt^2 + 81*t*Dt + 24
        sage: x, k = var("x, k")
        sage: telescoper(1/sqrt((1 - x^2)*(1 - k^2*x^2)), x, k)
        (k^3 - k)*Dk^2 + (3*k^2 - 1)*Dk + k

    Products without a sign, once the parameters are listed::

        sage: telescoper("1/y", "x", "b", curve="y^2 = x^3 + ax + b", parameters=["a"])
        (108*b^2 + 16*a^3)*Db^2 + 216*b*Db + 15

    Symbolic exponents, sines and special functions::

        sage: telescoper("x^a*exp(-t*x)", "x", "t")
        t*Dt + a + 1
        sage: L = telescoper("1/sqrt(1 - t*sin(x)^2)", "x", "t"); L
        (4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1
        sage: telescoper("F(t*x)/sqrt(x*(1 - x))", "x", "t", functions={"F": L}).order()
        3

    A double integral::

        sage: telescoper("1/(x^3 + y^3 + 1 - 3*t*x*y)", ["x", "y"], "t")
        (t^3 - 1)*Dt^2 + 3*t^2*Dt + t
    """
    options = read_options(method, basis, proof, executor, workers, progress, limits)
    shift = bool(switch("shift", shift))
    problem = read_problem(f, x, t, curve, limits, parameters, functions)
    return _operator(problem.telescoping(options, shift=shift, cycles=cycles), shift)


def creative_telescoping(
    f: Any,
    x: Any,
    t: Any,
    *,
    curve: Any = None,
    parameters: Any = None,
    functions: Any = None,
    cycles: str = "all",
    shift: bool = False,
    limits: Any = None,
    **options: Any,
) -> CreativeTelescoping:
    r"""
    Return the minimal telescoper `L` and a certificate `g` with `L f = \partial g / \partial x`.

    The arguments are those of :func:`telescoper`. For a multiple integral the certificate is a tuple, such as
    `(g, h)` with `L f = \partial g / \partial x + \partial h / \partial y`. It comes in the kind of object that `f`
    is; see :ref:`kinds`. A certificate is often far larger than its telescoper.

    EXAMPLES::

        sage: from sage_ct_alg import creative_telescoping
        sage: x, t = var("x, t")
        sage: f = 1/sqrt(x*(x - 1)*(x - t))
        sage: L, g = creative_telescoping(f, x, t)
        sage: g
        -2*sqrt(-(t - x)*(x - 1)*x)/(t - x)^2
        sage: (L(f) - g.derivative(x)).subs(x=3, t=2).expand()
        0
    """
    checked, shift = read_options(limits=limits, **options), bool(switch("shift", shift))
    problem = read_problem(f, x, t, curve, limits, parameters, functions)
    found = problem.telescoping(checked, shift=shift, cycles=cycles, certificates=True)
    if len(problem.variables) == 1:
        certificate = like(f, found.certificates[0], problem.integrand())
    else:
        certificate = tuple(like(f, g, variables=[*problem.variables, problem.t]) for g in found.certificates)
    return CreativeTelescoping(_operator(found, shift), certificate)._over(problem.variables)


def _operator(found: Telescoping, shift: bool) -> Any:
    if not shift:
        return to_sage(found.operator)
    recurrence = to_recurrence(found.operator)
    recurrence._find_exceptions = found.exceptions
    return recurrence

"""The equation L I = rhs of a definite integral.

An affine substitution first fixes the bounds at 0, 1 or infinity. It keeps the telescoper, and the
new certificate g absorbs the Leibniz terms of a moving bound. Then rhs is the difference of the
constant terms in the Puiseux expansions of g at the two ends.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, TypeAlias

from ....errors import InputError
from ...arithmetic.flint import fmpq, precision
from ...curve.tower import Element, ZeroDivisor
from ...evaluation.evaluator import Evaluator
from ...evaluation.integrand import Integrand
from ...operator.normal_form import Operator
from ...printing.elements import tree_of
from ...syntax.expression import Node, difference, names, number, product, substitute, symbol, total
from ..antiderivatives import certificate
from ..options import Options
from ..telescoping import telescoper
from .numerical import PRECISION, Point, enclose
from .path import Path, check_path
from .puiseux import UNDECIDED, Expander, Series

Bound: TypeAlias = Node | Literal[1, -1]
"""A tree, or the sign of an infinite bound."""


def integral_equation(
    integrand: Integrand, lower: Bound, upper: Bound, near: Point | None, options: Options
) -> tuple[Operator, Node]:
    """Return (L, rhs) with L I = rhs, for the integral I of f between the bounds."""
    x = integrand.x
    if integrand.curves:
        raise InputError("the branch of a curve cannot be told; write the integrand with radicals")
    if any(isinstance(bound, Node) and x in names(bound) for bound in (lower, upper)):
        raise InputError(f"a bound cannot hold the variable of integration {x}")
    path, speed = _path(symbol(x), lower, upper)
    integrand = replace(integrand, f=product(substitute(integrand.f, {x: path.position}), speed))
    variables = integrand.variables()
    if near is not None and (missing := [name for name in variables[1:] if name not in near]):
        raise InputError(f"near needs a value for {', '.join(missing)} as well; give it as a dictionary")

    evaluator = Evaluator(variables, integrand.limits)
    f = integrand.evaluate_in(evaluator)
    trees = [z.meaning.args[0] for z in f.tower.generators if z is not f.tower.theta]
    radicands = [(tree, evaluator.value(tree)) for tree in trees]
    for name, end, finite in _ends(Evaluator(variables, integrand.limits), x, path, near):
        if any(_is_nonzero(c, near) for c in end.terms(integrand.f, -1 if finite else 1).values()):
            swapped = isinstance(lower, int) and isinstance(upper, Node)
            which = {"lower": "upper", "upper": "lower"}[name] if swapped else name
            raise InputError(f"the integral diverges at its {which} bound")
    check_path(integrand.f, f, radicands, path, near)
    operator = telescoper(f, options)
    g = tree_of(certificate(operator, f))
    evaluator = Evaluator(variables, integrand.limits)
    zero = evaluator.tower.number(0)
    first, last = (end.terms(g, 0).get(fmpq(0), zero) for _, end, _ in _ends(evaluator, x, path, near))
    return operator, tree_of(evaluator.current(last) - evaluator.current(first))


def _path(u: Node, lower: Bound, upper: Bound) -> tuple[Path, Node]:
    """Return a path with fixed ends, and dx/du, with a minus sign if it runs backwards."""
    if isinstance(lower, Node):
        speed = difference(upper, lower) if isinstance(upper, Node) else number(upper)
        return Path(total([lower, product(speed, u)]), 0, 1 if isinstance(upper, Node) else None), speed
    if isinstance(upper, Node):
        return Path(total([upper, product(number(lower), u)]), 0, None), number(-lower)
    if lower == upper:
        raise InputError("the two bounds are the same infinity")
    return Path(product(number(upper), u), None, None), number(upper)


def _ends(evaluator: Evaluator, u: str, path: Path, near: Point | None) -> Iterator[tuple[str, Expander, bool]]:
    """Yield for each end its name, the expansions there, and whether it is finite."""
    for name, end, inwards in (("lower", path.lower, 1), ("upper", path.upper, -1)):
        terms = {-1: -inwards} if end is None else {0: end, 1: inwards}
        series = Series({fmpq(k): evaluator.tower.number(c) for k, c in terms.items() if c})
        yield name, Expander(evaluator, u, series, near), end is not None


def _is_nonzero(c: Element, near: Point | None) -> bool:
    """Return whether an element that is not zero on all branches is so on the principal one."""
    try:
        c.inverse()
    except ZeroDivisor:
        if near is None:
            raise InputError(UNDECIDED) from None
        with precision(PRECISION):
            return not enclose(tree_of(c), near).contains(0)
    return True

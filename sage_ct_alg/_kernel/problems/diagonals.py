"""Diagonals and constant terms as integrals.

A monomial substitution sends x^(n d), for the direction d, to t^n and every other monomial to one
that holds a variable of integration. The diagonal is then a constant term, that is, an integral
against dx/x or dx dy/(x y). The series sum ct(F^n) t^n is the constant term of 1 / (1 - t F).
"""

from collections.abc import Sequence
from math import gcd
from numbers import Integral
from typing import Any

from ...errors import InputError
from ..arithmetic.flint import fmpq, fmpz_mat
from ..arithmetic.polynomials import degree
from ..curve.tower import Element
from ..evaluation.evaluator import Evaluator
from ..evaluation.integrand import Curves, Integrand, check_distinct
from ..operator.normal_form import Operator
from ..syntax.expression import Node, names, power, product, substitute, symbol
from ..syntax.limits import Limits
from .double import double_telescoper, double_variables
from .options import Options
from .telescoping import telescoper


def diagonal_operator(
    f: Node, variables: Sequence[str], t: str, direction: Any, curves: Curves, limits: Limits, options: Options
) -> Operator:
    """Return the minimal telescoper of the integral for sum_n [x^(n direction)] F t^n."""
    if len(variables) not in (2, 3):
        raise InputError(f"the method covers diagonals in two or three variables, not {len(variables)}")
    if curves and len(variables) == 3:
        raise InputError("a diagonal in three variables needs a rational function, without a curve")
    _check_names([f, *(m for _, m in curves)], [*variables, *(name for name, _ in curves)], t)
    steps = _checked_direction(direction, len(variables))
    multiple, remaining = gcd(*steps), variables[:-1]
    root = power(symbol(t), fmpq(1, multiple))
    new = [*map(symbol, remaining), root]
    images = {
        name: product(*(power(v, k) for v, k in zip(new, row, strict=True) if k))
        for name, row in zip(variables, _straightening([k // multiple for k in steps]), strict=True)
    }
    integrand = Integrand(
        substitute(f, images), variables[0], t, [(y, substitute(m, images)) for y, m in curves], limits
    )
    own = integrand.variables() if len(remaining) == 1 else double_variables(integrand.f, variables[0], variables[1], t)
    evaluator = Evaluator(own, limits)
    s, result = evaluator.value(root), integrand.evaluate_in(evaluator)
    if multiple > 1:
        result = _section(result, evaluator.current(s), multiple)
    if len(remaining) == 2 and _depends_on(result, remaining):
        raise InputError("a diagonal in three variables needs a rational function")
    return _constant_term(result, len(remaining), options)


def constant_term_operator(f: Node, variables: Sequence[str], t: str, limits: Limits, options: Options) -> Operator:
    """Return the minimal telescoper of the integral for sum_n ct(F^n) t^n."""
    if len(variables) not in (1, 2):
        raise InputError(f"the method covers constant terms in one or two variables, not {len(variables)}")
    _check_names([f], variables, t)
    x, y = variables[0], variables[-1]
    own = Integrand(f, x, t).variables() if x == y else double_variables(f, x, y, t)
    value = Evaluator(own, limits).value(f)
    tower = value.tower
    rest = value.den / value.den.term_content()
    if _depends_on(value, variables) or any(degree(rest, tower.slots + own.index(v)) > 0 for v in variables):
        raise InputError(f"a constant term needs a Laurent polynomial in {' and '.join(variables)}")
    return _constant_term((tower.number(1) - tower.variable(1) * value).inverse(), len(variables), options)


def _constant_term(f: Element, dimension: int, options: Options) -> Operator:
    tower = f.tower
    f /= tower.variable(0)
    if dimension == 1:
        return telescoper(f, options)
    return double_telescoper(f / tower.variable(len(tower.names) - 1), options)


def _depends_on(f: Element, variables: Sequence[str]) -> bool:
    """Return whether a radical of the tower holds one of the variables."""
    tower = f.tower
    return any(degree(z.relation, tower.slots + tower.names.index(v)) > 0 for z in tower.generators for v in variables)


def _check_names(trees: Sequence[Node], variables: Sequence[str], t: str) -> None:
    check_distinct([*variables, t])
    if t in names(*trees):
        raise InputError(f"{t} is the variable of the series, so the function cannot hold it; choose another t")


def _checked_direction(direction: Any, size: int) -> list[int]:
    if direction is None:
        return [1] * size
    if not isinstance(direction, list | tuple) or len(direction) != size:
        raise InputError(f"direction must hold one positive integer for each of the {size} variables")
    if not all(isinstance(k, Integral) and int(k) > 0 for k in direction):
        raise InputError(f"direction must hold positive integers, not {direction!r}")
    return [int(k) for k in direction]


def _straightening(direction: Sequence[int]) -> list[list[int]]:
    """Return a unimodular U with direction @ U = (0, ..., 0, 1), for coprime entries."""
    n, weight = len(direction), 64 * sum(direction)
    # The heavy last column makes the reduced basis start with short vectors orthogonal to the direction.
    reduced = fmpz_mat([[int(i == j) for j in range(n)] + [weight * k] for i, k in enumerate(direction)]).lll().tolist()
    sign = 1 if reduced[-1][-1] > 0 else -1
    assert [row[-1] * sign for row in reduced] == [0] * (n - 1) + [weight]
    return [[int(row[i]) * sign for row in reduced] for i in range(n)]


def _section(f: Element, s: Element, multiple: int) -> Element:
    """Return the mean of f over the conjugates of s = t^(1/multiple), if that lies in the tower.

    Otherwise return f: what telescopes it on every branch telescopes the mean.
    """
    tower = f.tower
    z = next(z for z in tower.generators if degree(s.num, z.variable) > 0)
    if z.degree != multiple or any(degree(w.relation, z.variable) > 0 for w in tower.generators if w is not z):
        return f
    return tower.fraction(f.num.subs({z.variable: 0}), f.den)

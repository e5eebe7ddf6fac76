"""The terms, series and closed forms of an equation L I = rhs, within the range in which it holds."""

from contextlib import suppress
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.symbolic.constants import NaN
from sage.symbolic.ring import SR

from ..._kernel.catalogue.table import calls_in, parameters_in
from ..._kernel.expressions.limits import SAVED, Limits
from ..._kernel.expressions.tree import Node, names, number, substitute, symbol, total
from ..._kernel.functions.reader import Reader
from ..._kernel.functions.writer import written
from ..._kernel.holonomic.closed_forms import solves
from ..._kernel.holonomic.region import holds_at, sides_of_zero
from ..._kernel.holonomic.right_side import taylor_coefficients
from ..._kernel.printing.tidy import tidied
from ..._kernel.real.validity import Validity
from ..._kernel.syntax.naming import check_names, is_letter
from ..._kernel.syntax.tokens import tokens
from ...errors import InputError, excerpt
from ..conversion.reading import parameter_names, read
from ..conversion.symbolic import to_symbolic
from .initial_terms import as_list, power_series
from .terms import as_rationals, solution
from .transcendental import vanishes


def terms(operator: Any, rhs: Any, where: Validity, initial: Any, n: int, start: Any, limits: Limits) -> list[Any]:
    """Return I(start), ..., I(start + n - 1)."""
    if not where.shift:
        raise InputError("a differential equation has a series, not terms; shift=True gives a recurrence")
    if isinstance(start, bool | str | float) or start not in ZZ:
        raise InputError(f"start must be an integer, not {excerpt(start)}")
    count, given, order = limits.number_of_terms(n), as_list(initial, limits), int(operator.order())
    _check_e(given, operator, rhs)
    tree = read(rhs)
    right = {}  # by the position of the last term in the relation
    for m in range(order, max(count, len(given))):
        k = ZZ(start) + m - order
        if holds_at(where, int(k)) and (value := _at(rhs, tree, where, k)) is not None:
            right[m] = value
        elif m >= len(given):
            cause = "no value of its right side is found" if holds_at(where, int(k)) else f"it holds {where.text()}"
            raise InputError(
                f"the term of index {k + order} needs the equation at {where.t} = {k}, but {cause}; "
                "give that term as well, or choose another start"
            )
    steps = [q(q.parent().gen() + ZZ(start)) for q in operator.list()]
    unbound = {*range(max(count, len(given)))} - right.keys()
    return as_rationals(*solution(steps, given, count, where.t, unbound, right))


def _at(rhs: Any, tree: Node, where: Validity, k: Any) -> Any:
    """Return the right side at an index, or its limit if the formula has no value there, or else None."""
    n = where.t
    if any(n in names(*node.args[:-1]) for node in calls_in(tree)):  # Sage misjudges many functions at integer indices
        with suppress(InputError):
            there = substitute(tree, {n: number(int(k))})
            reader = Reader(there, ["", n, *sorted(parameters_in(there))], 1, limits=SAVED, integrated=0)
            return to_symbolic(tidied(written(reader.function)))
    else:
        with suppress(ArithmeticError, RuntimeError, ValueError):  # how Sage reports 0/0, a pole and oo - oo
            value = rhs.subs({SR.symbol(n): k})
            if not (value.is_infinity() or value.has(NaN)):
                return value
    with suppress(InputError):
        moved = substitute(tree, {n: total([symbol(n), number(int(k))])})
        return to_symbolic(taylor_coefficients(moved, where, 1, 1)[0])
    return None


def _check_e(texts: list[Any], operator: Any, rhs: Any) -> None:
    """Refuse a text with e or E, which is how Euler's number is printed, unless the equation has that parameter."""
    known = {*operator.parent()._variables(), *map(str, rhs.variables())}
    for text in (text for text in texts if isinstance(text, str)):
        if doubtful := {token.text for token in tokens(text)} & {"e", "E"} - known:
            raise InputError(
                f"in {excerpt(text)}, {min(doubtful)} could be Euler's number or a new parameter; "
                "write exp(1) for the first, and another name for the second"
            )


def series(operator: Any, rhs: Any, where: Validity, initial: Any, n: int, limits: Limits) -> Any:
    """Return the power series solution, up to O(t^n)."""
    if where.shift:
        raise InputError("a recurrence has terms, not a series")
    count, given, t = limits.number_of_terms(n), as_list(initial, limits), where.t
    _check_e(given, operator, rhs)
    if not (sides := sides_of_zero(where)):
        raise InputError(f"a series needs the equation next to {t} = 0, but it holds {where.text()}")
    if not holds_at(where, 0) and not operator.list()[-1][0]:
        raise InputError(
            f"the integral need not have a power series at {t} = 0, a singular point at an end of its range: "
            f"the equation holds {where.text()}"
        )
    # The relation whose last term is a_m is the coefficient of t^(m - drop) in the equation.
    drop = max(k - int(p.valuation()) for k, p in enumerate(operator.list()) if p)
    size = max(count - drop, len(given) - drop, 0)
    right, *others = ([*map(to_symbolic, taylor_coefficients(read(rhs), where, side, size))] for side in sides)
    if not all(vanishes(a - b) for other in others for a, b in zip(right, other, strict=True)):
        raise InputError(f"the right side may have another series on each side of {t} = 0; choose a side with near")
    if not all(map(vanishes, right[: max(-drop, 0)])):
        raise InputError(f"the equation has no power series solution at {t} = 0")
    by_term = {k + drop: c for k, c in enumerate(right) if k + drop >= 0}
    ring, found = solution(operator.recurrence().list(), given, count, t, (), by_term)
    return power_series(ring, t, found, count)


def solved_by(operator: Any, rhs: Any, where: Validity, expression: Any, parameters: Any, limits: Limits) -> bool:
    """Return whether L expression = rhs in the range."""
    ring, listed = operator.parent(), parameter_names(parameters)
    known = [*{*ring._variables(), *map(str, rhs.variables()), *where.point}]
    tree = read(expression, known, limits, parameters=listed and sorted({*listed} - {*known}))
    if isinstance(expression, str) and listed is None:
        _check_e([expression], operator, rhs)
        check_names([tree], [name for name in known if name in names(tree) or is_letter(name)], None)
    return solves(tree, operator._trees(), read(rhs), where, limits)

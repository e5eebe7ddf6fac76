"""The equation L I = rhs of a definite integral, and where it holds: the way in.

The survey gives cells with equations. With ``near``, the result is the one around it. Without, it serves as many cells
as it can: if their right sides differ, a sum of them times step functions does.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> from sage_ct_alg._kernel.printing.tidy import tidied
    >>> from sage_ct_alg._kernel.definite.question import Integrand, prepared
    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> integrand = Integrand(parse("1/(x^2 + t)"), "x", "t")
    >>> found = definite_integral(prepared(integrand, number(0), number(1), {}), Options())
    >>> to_text(tidied(found.rhs)), found.validity.text()
    ('-1/(t + 1)', 'for t < -1 or t > 0')
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from ...errors import InputError, advice
from ..arithmetic.flint import fmpq
from ..evaluation.evaluator import Evaluator
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, difference, names, number, power, product, quotient, substitute, symbol, total
from ..functions.cuts import with_values_on_the_cuts
from ..local.germ import Divergent
from ..operator.normal_form import Operator, T
from ..printing.text import polynomial_tree
from ..real.intervals import compare
from ..real.polynomial_root import roots_in
from ..real.ranges import OnWall, Range, Refusal
from ..real.validity import Validity, around, on_intervals
from ..single.options import Options
from .integral import Equation, Integral
from .question import Question
from .survey import Cell, Survey, intervals


class Result(NamedTuple):
    """L I = rhs, and where that holds."""

    operator: Operator
    rhs: Node
    validity: Validity


def definite_integral(question: Question, options: Options) -> Result:
    """Return the equation of an integral."""
    t, shift = question.known[T], question.operation.is_shift
    try:
        survey = Survey(question, options)
    except InputError as error:
        if not (shift and t in names(question.shown)):
            raise
        raise InputError(
            f"no recurrence is found if a bound holds {t}: the substitution that makes the bounds fixed "
            f"puts {t} where it may not stand, or makes a pole move with it"
        ) from error
    cells = survey.having(Equation)
    if not cells or not (found := _chosen(cells, question.near.get(t))):
        raise _refusal(survey, question, options)
    rhs = with_values_on_the_cuts(found.rhs, [cell.range.sample for cell in cells])
    return Result(found.operator, rhs, replace(found.validity, continued=question.continued, shift=shift))


def _chosen(cells: list[Cell[Equation]], near: Node | None) -> Result | None:
    """Return the equation in the range around near, if there is one; or without near, for as many cells as it can."""
    if near is None:
        if len({cell.outcome.shape for cell in cells}) > 1:
            raise InputError(
                "the order of the kinks and the bounds, or a sign between them, is not the same for all values; "
                f"give {advice('near=', '--near')}"
            )
        cells = sorted(cells, key=lambda cell: cell.interval is None)
    first, within = cells[0].outcome, cells[0].range
    if near is not None or (rhs := _glued(cells)) is None:
        rhs, cells = first.rhs, [cell for cell in cells if cell.outcome.is_like(first)]
    if not cells[0].interval:
        return Result(first.operator, rhs, around(within)) if near in (None, within.sample[within.names[T]]) else None
    cells = [cell for cell in cells if cell.interval]
    found = [interval for interval in intervals(cells) if near is None or interval.holds(near)]
    return Result(first.operator, rhs, on_intervals(found, [cell.range for cell in cells])) if found else None


def _glued(cells: Sequence[Cell[Equation]]) -> Node | None:
    """Return one right side for all the cells, if the signs of a few dividers tell their formulas apart."""
    formulas = {cell.outcome.text: cell.outcome.rhs for cell in cells}
    if len(formulas) == 1:
        return cells[0].outcome.rhs
    dividers = _dividers(cells)
    for chosen in (some for k in (1, 2, 3) for some in combinations(dividers, k)):
        trees, signs = zip(*chosen, strict=True)
        pairs = {(pattern, cell.outcome.text) for pattern, cell in zip(zip(*signs, strict=True), cells, strict=True)}
        if len(table := dict(sorted(pairs))) == len(pairs):
            return total([product(*map(_step, trees, pattern), formulas[text]) for pattern, text in table.items()])
    return None


def _dividers(cells: Sequence[Cell[Equation]]) -> list[tuple[Node, list[int]]]:
    """Return functions with their sign in each cell. A step is 0/0 where its divider is 0, so those places are few."""
    known = cells[0].range.names
    t = known[T]
    if all(cell.interval and cell.range.used() <= {t} for cell in cells):
        row = sorted(cells, key=lambda cell: cell.range.point[T])
        ends = [a.interval.upper for a, b in pairwise(row) if a.interval and a.outcome.text != b.outcome.text]
        return [
            (difference(symbol(t), end.tree()), [-compare(end, cell.range.sample[t]) for cell in cells])
            for end in ends
            if end and not any(cell.interval and cell.interval.holds(end) for cell in cells)
        ]
    signs = [{wall.key: wall.sign for wall in cell.range.walls} for cell in cells]
    walls = sorted(cells[0].range.walls, key=lambda wall: wall.harmless is not None)  # these may lie inside the range
    common = {wall.key: wall.polynomial for wall in walls if not wall.at and all(wall.key in own for own in signs)}
    return [(polynomial_tree(p, [*map(symbol, known)]), [own[key] for own in signs]) for key, p in common.items()]


def _step(p: Node, sign: int) -> Node:
    """Return 1 where p has a sign, and 0 where it has the other."""
    ratio = product(number(sign), quotient(power(power(p, 2), fmpq(1, 2)), p))
    return quotient(total([number(1), ratio]), number(2))


def _refusal(survey: Survey, question: Question, options: Options) -> InputError:
    """Return why there is no equation."""
    within, near, t = survey.cells[0].range, question.near, question.known[T]
    failed = [cell for cell in survey.having(Refusal) if not isinstance(cell.outcome, OnWall)]
    if not failed:
        cause = (
            "the equation breaks at the point given as near: a singularity meets a bound or another kink or "
            "singularity, or a rate of decay or a frequency vanishes"
        )
        if not near:
            cause = str(survey.cells[0].outcome)
        return InputError(f"{cause}{_at_near(question, within, options) if t in near else ''}; choose another point")
    cell = failed[0] if t in near else max(failed, key=lambda cell: len(cell.range.walls))  # the one that got farthest
    refusal, example = cell.outcome, cell.range.example()
    text = refusal.cause + (f", for {example}" if example else "")
    if isinstance(refusal, Divergent) and question.operation.is_shift:
        text += " (a recurrence needs the real numbers around the index too, not only the integers)"
    if t not in near:
        text += f"; a search of {'all' if survey.is_finite() else 'other'} real values found none that do better"
    cure = next(filter(None, (cell.outcome.cure for cell in failed)), "")
    return InputError(text + cure)


def _at_near(question: Question, within: Range, options: Options) -> str:
    """Return what is wrong with the integral at near itself, if anything."""
    t = within.names[T]
    at = {t: within.sample[t]}
    if not is_algebraic(at[t]) or roots_in(*(b for b in (question.lower, question.upper) if isinstance(b, Node))):
        return ""
    lower, upper = (substitute(b, at) if isinstance(b, Node) else b for b in (question.lower, question.upper))
    f, shown = substitute(question.integrand.f, at), substitute(question.shown, at)
    fixed = replace(question, integrand=replace(question.integrand, f=f), lower=lower, upper=upper, shown=shown)
    ends = [b for b in (lower, upper) if isinstance(b, Node) and is_algebraic(b)]
    try:
        Evaluator(within.names, question.integrand.limits).values(ends)
        integral = Integral(replace(fixed, conditions=(), guards=(), scaled=None), options)
        integral.stretches(Range(within.names, within.sample, within.given))
    except OnWall:
        return ""
    except InputError as error:
        return f". There, {str(error).partition(', at character')[0]}"
    return ""

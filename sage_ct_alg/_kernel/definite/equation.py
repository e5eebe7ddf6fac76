"""The equation L I = rhs of a definite integral, and where it holds: the way in.

The survey gives cells with equations. With ``near``, the result is the one around it. Without, it serves as many cells
as it can: if their right sides differ, a sum of them times step functions does.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> from sage_ct_alg._kernel.printing.tidy import tidied
    >>> from sage_ct_alg._kernel.expressions.tree import number
    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> found = definite_integral(Integrand(parse("1/(x^2 + t)"), "x", "t"), number(0), number(1), {}, Options())
    >>> to_text(tidied(found.rhs)), found.validity.text()
    ('-1/(t + 1)', 'for t < -1 or t > 0')
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ...errors import InputError, advice
from ..arithmetic.flint import fmpq
from ..evaluation.evaluator import Evaluator
from ..evaluation.integrand import Integrand
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, names, number, power, product, quotient, substitute, symbol, total
from ..functions.cuts import with_values_on_the_cuts
from ..local.germ import Divergent
from ..operator.normal_form import Operator, T
from ..printing.text import polynomial_tree
from ..real.polynomial_root import roots_in
from ..real.ranges import OnWall, Range, Refusal
from ..real.validity import Validity, around, on_intervals
from ..single.options import Options
from ..syntax.integrals import Bound
from .integral import Equation, Integral
from .moduli import moduli
from .operations import Differentiation, Shifting
from .question import Near, Question, prepared
from .survey import Cell, Survey, intervals


class Result(NamedTuple):
    """L I = rhs, and where that holds."""

    operator: Operator
    rhs: Node
    validity: Validity


def definite_integral(
    integrand: Integrand,
    lower: Bound,
    upper: Bound,
    near: Near,
    options: Options,
    *,
    shift: bool = False,
    continued: bool = False,
    conditions: Sequence[Node] = (),
) -> Result:
    """Return the equation of the integral of f between the bounds. The ``conditions`` are known to be positive."""
    if shift:
        options.refuse_routes_of_the_paper("differential equations")
    operation = Shifting() if shift else Differentiation()
    question, known, near = prepared(integrand, lower, upper, near, operation, continued, conditions)
    t, integral = known[T], Integral(question, options)
    try:
        survey = Survey(integral, known, near, fmpq(12 if shift else 2, 5), bool(moduli(integrand.f)))
    except InputError as error:
        if not (shift and t in names(question.shown)):
            raise
        raise InputError(
            f"no recurrence is found if a bound holds {t}: the substitution that makes the bounds fixed "
            f"puts {t} where it may not stand, or makes a pole move with it"
        ) from error
    if found := _around_near(survey, near[t]) if t in near else _everywhere(survey):
        rhs = with_values_on_the_cuts(found.rhs, [cell.range.sample for cell in survey.solved()])
        return Result(found.operator, rhs, replace(found.validity, continued=continued, shift=shift))
    raise _refusal(survey, question, near, options)


def _equation(cell: Cell) -> Equation:
    assert isinstance(cell.outcome, Equation)
    return cell.outcome


def _around_near(survey: Survey, near: Node) -> Result | None:
    """Return the equation in the range around near, if there is one."""
    if not (cells := survey.solved()):
        return None
    first, t = _equation(cells[0]), cells[0].range.names[T]
    if not cells[0].interval:
        is_at_near = cells[0].range.sample[t] is near
        return Result(first.operator, first.rhs, around(cells[0].range)) if is_at_near else None
    cells = [cell for cell in cells if cell.interval and _equation(cell).is_like(first)]
    if not (found := [interval for interval in intervals(cells) if interval.holds(near)]):
        return None
    return Result(first.operator, first.rhs, on_intervals(found, [cell.range for cell in cells]))


def _everywhere(survey: Survey) -> Result | None:
    """Return one equation for as many cells as it can serve."""
    if not (cells := survey.solved()):
        return None
    if len({_equation(cell).shape for cell in cells}) > 1:
        raise InputError(
            "the order of the kinks and the bounds, or a sign between them, is not the same for all values; "
            f"give {advice('near=', '--near')}"
        )
    cells.sort(key=lambda cell: cell.interval is None)
    first = _equation(cells[0])
    if (rhs := _glued(cells)) is None:
        rhs, cells = first.rhs, [cell for cell in cells if _equation(cell).is_like(first)]
    if not (exact := [cell for cell in cells if cell.interval]):
        return Result(first.operator, rhs, around(cells[0].range))
    return Result(first.operator, rhs, on_intervals(intervals(exact), [cell.range for cell in exact]))


def _glued(cells: Sequence[Cell]) -> Node | None:
    """Return one right side for all the cells, if the signs of a few common walls tell their formulas apart."""
    formulas = {_equation(cell).text: _equation(cell).rhs for cell in cells}
    if len(formulas) == 1:
        return _equation(cells[0]).rhs
    signs = [{wall.key: wall.sign for wall in cell.range.walls} for cell in cells]
    common = {wall.key: wall for wall in cells[0].range.walls if not wall.at and all(wall.key in own for own in signs)}
    leaves = [*map(symbol, cells[0].range.names)]
    for chosen in (some for k in (1, 2, 3) for some in combinations(common, k)):
        pairs = {
            (tuple(own[key] for key in chosen), _equation(cell).text) for own, cell in zip(signs, cells, strict=True)
        }
        if len(table := dict(sorted(pairs))) == len(pairs):
            trees = [polynomial_tree(common[key].polynomial, leaves) for key in chosen]
            return total([product(*map(_step, trees, pattern), formulas[text]) for pattern, text in table.items()])
    return None


def _step(p: Node, sign: int) -> Node:
    """Return 1 where p has a sign, and 0 where it has the other."""
    ratio = product(number(sign), quotient(power(power(p, 2), fmpq(1, 2)), p))
    return quotient(total([number(1), ratio]), number(2))


def _refusal(survey: Survey, question: Question, near: Near, options: Options) -> InputError:
    """Return why there is no equation."""
    within = survey.cells[0].range
    t = within.names[T]
    failed = [
        cell for cell in survey.cells if isinstance(cell.outcome, Refusal) and not isinstance(cell.outcome, OnWall)
    ]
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
    assert isinstance(refusal, Refusal)
    text = refusal.cause + (f", for {example}" if example else "")
    if isinstance(refusal, Divergent) and isinstance(question.operation, Shifting):
        text += " (a recurrence needs the real numbers around the index too, not only the integers)"
    if t not in near:
        searched = "other" if any(cell.parameters for cell in failed) else "all"
        text += f"; a search of {searched} real values found none that do better"
    cure = next(filter(None, (cell.outcome.cure for cell in failed if isinstance(cell.outcome, Refusal))), "")
    return InputError(text + cure)


def _at_near(question: Question, within: Range, options: Options) -> str:
    """Return what is wrong with the integral at near itself, if anything."""
    t = within.names[T]
    at = {t: within.sample[t]}
    if not is_algebraic(at[t]) or roots_in(*(b for b in (question.lower, question.upper) if isinstance(b, Node))):
        return ""
    lower, upper = (substitute(b, at) if isinstance(b, Node) else b for b in (question.lower, question.upper))
    integrand = replace(question.integrand, f=substitute(question.integrand.f, at))
    fixed = replace(question, integrand=integrand, lower=lower, upper=upper, shown=substitute(question.shown, at))
    try:
        Evaluator(within.names, integrand.limits).values(
            b for b in (lower, upper) if isinstance(b, Node) and is_algebraic(b)
        )
        Integral(replace(fixed, conditions=(), guards=()), options).stretches(
            Range(within.names, within.sample, within.given)
        )
    except OnWall:
        return ""
    except InputError as error:
        return f". There, {str(error).partition(', at character')[0]}"
    return ""

"""Whether an expression y satisfies L y = rhs, throughout the range of the equation.

The residual L y - rhs is computed in the differential ring of y. It is zero if the ring says so. It is also zero if
each of its algebraic coefficients vanishes on the principal branch, as sqrt(t^2) - t does for t > 0. It is not zero if
a ball at one point of the range excludes zero. What is left, such as log(4) - 2 log(2), is unknown.

The ring does not know that n is an integer. So parts such as cos(pi n) and (-1)^n, which have a period, are replaced by
their values in each residue class. Last, the single points at which the formula :mod:`.breaks` are examined.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> where, one = Validity("t", [(number(0), 1)]), [number(1)]
    >>> [solves(parse(y), one, parse("t"), where) for y in ("sqrt(t^2)", "-sqrt(t^2)")]
    [True, False]
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import lcm

from ...errors import InputError, excerpt
from ..arithmetic.flint import fmpq, precision
from ..arithmetic.polynomials import Poly, divides
from ..catalogue.table import TABLE
from ..evaluation.evaluator import Evaluator
from ..expressions.limits import DEFAULT, Limits
from ..expressions.parts import is_algebraic, rational_value
from ..expressions.tree import (
    Node,
    difference,
    names,
    nodes,
    number,
    power,
    product,
    quotient,
    rewrite,
    substitute,
    symbol,
    total,
)
from ..functions.reader import Reader
from ..functions.ring import Combination
from ..functions.writer import written
from ..operator.normal_form import T
from ..printing.elements import tree_of
from ..printing.text import to_text
from ..printing.tidy import tidied
from ..real.balls import PRECISIONS, enclosure, enclosures
from ..real.branch import is_plainly_real
from ..real.points import held, univariate
from ..real.ranges import Range, Refusal
from ..real.validity import Validity
from ..real.values import Values
from .breaks import jumps, limits_at_poles
from .region import Interval, has_no_root, holds_at, points_in, sample_values

Sample = Mapping[str, Node]

_LONGEST_PERIOD = 6  # of a half turn
_INDICES = (3, 2, 1, 0, -1, -4, 12)  # at which a recurrence is tried, if its range has no intervals


def solves(y: Node, operator: Sequence[Node], rhs: Node, where: Validity, limits: Limits = DEFAULT) -> bool:
    """Return whether L y = rhs in the range, for an L with those coefficients; or refuse, if that is unknown."""
    parameters = names(y, rhs, *operator, *where.point.values()) | {*where.point}
    known = ["", where.t, *sorted(parameters - {where.t})]
    y = rewrite(y, partial(_without_abs, known=known, limits=limits))
    pieces = list[Interval | None](where.intervals or ()) or [None]
    samples = [[*_samples(where, ends, known[2:])] for ends in pieces]
    points = [sample for own in samples for sample in own]
    residuals = [*filter(None, _residuals(y, operator, rhs, known, where.shift, limits))]
    tree = _recurrence_residual(y, operator, rhs, where.t) if where.shift else total([*map(written, residuals)])
    if residuals and any(_is_nonzero(tree, sample) for sample in points):
        return False
    places = [*zip(samples, pieces, strict=True)]
    if not all(own and _vanishes(f, known, own[0], where, ends) for f in residuals for own, ends in places):
        raise _undecided(written(residuals[0]))
    if where.shift:
        is_periodic = any(_period(node, known, limits) for node in nodes(tree))
        terms = tree.args if is_periodic else tree.args[:-1]  # or else the equation holds for real n, if y has a value
        gaps = (c for sample in points[:1] for c in limits_at_poles(terms, where, known, sample, limits))
        return all(not is_periodic or _is_zero(c, points, known, limits) for c in gaps)
    lines = {tuple(to_text(c) for name, c in sample.items() if name != where.t): sample for sample in points}
    found = (c for sample in lines.values() for c in jumps(y, len(operator) - 1, where, known, sample, limits))
    return all(_is_zero(c, points[:1], known, limits) for c in found)


def _is_zero(c: Node, samples: Sequence[Sample], known: Sequence[str], limits: Limits) -> bool:
    """Return whether a tree without t is zero, or refuse."""
    if any(_is_nonzero(c, sample) for sample in samples):
        return False
    if Reader(tidied(c), [*dict.fromkeys([*known, "pi"])], 1, limits=limits).function:
        raise _undecided(c)
    return True


def _undecided(tree: Node) -> InputError:
    return InputError(f"cannot decide whether the expression is a solution: {excerpt(to_text(tree))} must be zero")


def _without_abs(node: Node, known: Sequence[str], limits: Limits) -> Node | None:
    """Return sqrt(z^2) for the modulus of a real z."""
    if node.value is not TABLE["abs"] or not is_algebraic(z := node.args[0]):
        return None
    return power(power(z, 2), fmpq(1, 2)) if is_plainly_real(Evaluator(known, limits).value(z)) else None


def _recurrence_residual(y: Node, operator: Sequence[Node], rhs: Node, n: str) -> Node:
    terms = [product(c, substitute(y, {n: total([symbol(n), number(k)])})) for k, c in enumerate(operator)]
    return total([*terms, Node("negate", [rhs])])


def _period(node: Node, known: Sequence[str], limits: Limits) -> int | None:
    """Return a period in n of the sine or cosine of r pi n + c, or of (-1)^(r n + c), for a rational r."""
    is_sign = node.kind == "power" and rational_value(node.args[0]) == -1
    if not (is_sign or node.value in (TABLE["sin"], TABLE["cos"])) or not is_algebraic(z := node.args[-1]):
        return None
    step = difference(substitute(z, {known[T]: total([symbol(known[T]), number(1)])}), z)
    value = Evaluator([*dict.fromkeys([*known, "pi"])], limits).value(step if is_sign else quotient(step, symbol("pi")))
    r = value.as_constant()
    return 2 * int(r[0].q) if r is not None and r.degree() == 0 and r[0].q <= _LONGEST_PERIOD else None


def _residuals(
    y: Node, operator: Sequence[Node], rhs: Node, known: Sequence[str], shift: bool, limits: Limits
) -> list[Combination]:
    """Return L y - rhs; for a recurrence, in each residue class."""
    if shift:
        tree, periods = _recurrence_residual(y, operator, rhs, known[T]), [1]

        def in_class(node: Node, k: int) -> Node | None:
            if period := _period(node, known, limits):
                periods.append(period)
            return substitute(node, {known[T]: number(k)}) if period else None

        trees = [rewrite(tree, partial(in_class, k=0))]
        trees += [rewrite(tree, partial(in_class, k=k)) for k in range(1, lcm(*periods))]
        return [Reader(own, known, 1, limits=limits, integrated=1).function for own in trees]
    reader = Reader(total([y, rhs, *operator]), known, 2, limits=limits, integrated=1)
    residual, f = -reader.value(rhs), reader.value(y)
    for k, c in enumerate(operator):
        f = f.derivative(T) if k else f
        residual += reader.value(c) * f
    return [residual]


def _samples(where: Validity, ends: Interval | None, parameters: Sequence[str]) -> Iterator[Sample]:
    """Yield points of one interval. A parameter of which the range says nothing is tried with both signs."""
    free = [name for name in parameters if name not in where.point and name != "pi"]
    if ends:
        places = [*map(number, points_in(ends, where.shift))]
    elif where.shift:
        places = [number(k) for k in _INDICES if holds_at(where, k)]
    else:
        places = [where.point.get(where.t, number(2))]
    for sign in (1, -1) if free else (1,):
        yield from ({**where.point, **sample_values(free, sign), where.t: place} for place in places)


def _is_nonzero(tree: Node, sample: Sample) -> bool:
    for bits in PRECISIONS[:3]:
        with precision(bits):
            if not enclosure(tree, enclosures(sample)).contains(0):
                return True
    return False


def _vanishes(f: Combination, known: Sequence[str], sample: Sample, where: Validity, ends: Interval | None) -> bool:
    """Return True only if each coefficient is zero in the cell of the sample, and that cell holds the interval."""
    within = Range(known, sample)
    values = Values(within, f.ring.limits)
    try:
        if not all(values.is_zero(values.value(tree_of(c))) for c in f.terms.values()):
            return False
    except Refusal:
        return False
    sides = (difference(a, b) for a, b in where.walls)
    stated = [values.tower.lower(values.value(side).num) for side in sides if is_algebraic(side)]
    fixed = {i: value for i, value in within.exact.items() if i != T and known[i] in where.point}

    def is_outside(wall: Poly) -> bool:
        if ends is None:
            return any(divides(wall, p) for p in stated)
        if T not in held(wall):
            return all(known[i] in (*where.point, "pi") for i in held(wall))
        return {*held(wall)} <= {T, *fixed} and has_no_root(univariate(wall, fixed, T), ends)

    return all(is_outside(wall.polynomial) for wall in within.walls)

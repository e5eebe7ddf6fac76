"""The points of a range at which a formula may fail, though it solves an equation everywhere around them.

For Dt these are the zeros and poles of its guards: arctan(2 t/(1 - t^2)) jumps at t = 1. It solves an equation of the
order r there if its series on the two sides agree up to t^r. For a recurrence they are the integer roots of its
denominators, where the limit is meant: sin(pi n)/n is not zero at n = 0.
"""

from collections.abc import Iterator, Mapping, Sequence

from ...errors import InputError
from ..arithmetic.flint import precision
from ..arithmetic.polynomials import Poly, factors
from ..catalogue.table import TABLE
from ..definite.guards import guards
from ..evaluation.evaluator import Evaluator
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic, rational_value
from ..expressions.tree import Node, difference, nodes, number, substitute, symbol, total
from ..functions.reader import Reader
from ..operator.normal_form import T
from ..printing.text import to_text
from ..real.balls import PRECISIONS, enclosure, enclosures, widened
from ..real.branch import zeros_and_poles
from ..real.intervals import edges
from ..real.points import held, irreducibles
from ..real.ranges import Range, Wall
from ..real.validity import Validity
from .region import holds_at, holds_on
from .right_side import taylor_coefficients


def jumps(
    y: Node, order: int, where: Validity, known: Sequence[str], sample: Mapping[str, Node], limits: Limits
) -> Iterator[Node]:
    """Yield the jumps of the Taylor coefficients of y inside a range, with the parameters at a sample."""
    reader, within = Reader(y, known, 2, limits=limits, integrated=1), Range(known, sample, sample)
    found = guards(reader, y)
    poles = [c.tower.lower(c.den) for c in reader.function.terms.values()]
    there = substitute(y, {name: value for name, value in sample.items() if name != where.t})
    for p in irreducibles([*poles, *(p for g in found for p in g.walls())]):
        if (roots := edges(Wall(p, 1), within) if T in held(p) else []) is None:
            raise InputError("cannot decide whether the expression is a solution: its singular points are not known")
        for root in roots:
            with precision(PRECISIONS[1]):
                balls = {**within.balls(), where.t: widened(t := root.ball())}
                is_plain = all(g.is_plain(balls) for g in found) and enclosure(y, balls).is_finite()
                if is_plain or not holds_on(where, t, t):
                    continue
            left, right = (_series(there, where, root.tree(), side, order + 1) for side in (-1, 1))
            yield from map(difference, left, right)


def limits_at_poles(
    terms: Sequence[Node], where: Validity, known: Sequence[str], sample: Mapping[str, Node], limits: Limits
) -> Iterator[Node]:
    """Yield the limit of a sum of terms at each integer of a range where one of them divides by zero.

    If some limits are not found, a refusal follows the others.
    """
    divisors = Evaluator(known, limits).values(z for z in _divisors(total(terms)) if is_algebraic(z))
    found = (p for z in divisors for zero in zeros_and_poles(z) for p, _ in factors(zero, T))

    def limit(term: Node, k: Node) -> Node:
        there = substitute(term, {where.t: k})
        with precision(PRECISIONS[1]):
            has_a_value = enclosure(there, enclosures(sample)).is_finite()
        return there if has_a_value else _series(term, where, k, 1, 1)[0]

    singular = []
    for k in sorted({k for p in found if (k := _integer_root(p)) is not None and holds_at(where, k)}):
        try:
            yield total([limit(term, number(k)) for term in terms])
        except InputError:
            singular.append(k)
    if singular:
        n, indices = where.t, ", ".join(map(str, singular))
        raise InputError(
            f"the expression solves the equation except perhaps at {n} = {indices}, where it is singular or has no "
            f"known limit; a whole integral takes a condition such as {n} > {singular[-1]}"
        )


def _divisors(tree: Node) -> list[Node]:
    """Return the factors by which a tree divides, and z for each other gamma(z), whose first pole stands for all."""
    powers = (node for node in nodes(tree) if node.kind == "power" and (rational_value(node.args[1]) or 0) < 0)
    found = [node.args[0] for node in (*powers, *(node for node in nodes(tree) if node.kind == "invert"))]
    for z in found:  # which grows
        found += z.args if z.kind in ("product", "negate") else z.args[:1] if z.kind == "power" else []
    return found + [node.args[0] for node in nodes(tree) if node.value is TABLE["gamma"] and node not in found]


def _integer_root(p: Poly) -> int | None:
    rest = p.context().gen(T) - p
    return int(rest.leading_coefficient()) if rest.is_constant() else None


def _series(y: Node, where: Validity, point: Node, side: int, count: int) -> list[Node]:
    """Return the first Taylor coefficients of y on one side of a point, or refuse."""
    try:
        return taylor_coefficients(substitute(y, {where.t: total([symbol(where.t), point])}), where, side, count)
    except InputError as error:
        raise InputError(
            "cannot decide whether the expression is a solution: "
            f"at {where.t} = {to_text(point)} it is singular, or its limit cannot be found"
        ) from error

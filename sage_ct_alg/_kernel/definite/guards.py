"""A function of the ring is analytic if it has no pole, and some algebraic functions, its *guards*, behave:

- a radicand, or the argument of a logarithm, is neither zero nor infinite, and does not cross the negative axis;
- a power or an exponential in such an argument does not turn, since nothing algebraic would show where it crosses;
- the argument of any other function, an exponent and an angle are finite;
- the argument of a function that is not entire is real, and misses the singular points of the function;
- the argument of an inverse function stays off its cut, where systems disagree on the values.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import Poly, X
from ..catalogue.table import TABLE, call, calls_in, singular_points
from ..curve.tower import Element
from ..expressions.tree import Node, refusal, substitute
from ..functions.reader import Reader
from ..functions.ring import Combination
from ..operator.normal_form import T
from ..printing.text import to_text
from ..real.balls import Balls, has_a_side, is_real_number
from ..real.branch import (
    element_ball,
    generators_of,
    is_plainly_real,
    is_radical,
    radicand,
    turning_points,
    variables_of,
)
from ..syntax.formulas import filled, parsed, unfolded


@dataclass(frozen=True)
class Guard:
    """An algebraic function, what is asked of it, and what a user is told if that fails."""

    f: Element
    kind: Literal["finite", "cut", "real", "positive"]
    trouble: str = ""

    def walls(self) -> list[Poly]:
        """Return polynomials away from whose zeros the guard behaves everywhere or nowhere."""
        return [self.f.tower.lower(self.f.den)] if self.kind == "finite" else turning_points(self.f)

    def fails(self, order: fmpq | int) -> bool:
        """Return whether the guard fails at a point where it has that order."""
        return order < 0 or (order > 0 and self.kind != "finite")

    def is_plain(self, balls: Balls) -> bool:
        """Return True only if the guard behaves throughout some balls."""
        z = element_ball(self.f, balls)
        if self.kind == "cut":
            return has_a_side(z) or (z.is_finite() and z.real > 0)
        return z.is_finite() and (self.kind == "finite" or (z.imag.is_zero() and not z.real.contains(0)))


def guards(reader: Reader, tree: Node, *extra: Guard) -> list[Guard]:
    """Return the guards of a tree, in the present tower. Those of the cuts stay even if the ring cancels the calls."""
    f = reader.value(tree)
    found = [*extra, *_of_function(reader, f), *_of_cuts(reader, tree)]
    evaluator = reader.ring.evaluator
    found, tower = [replace(g, f=evaluator.current(g.f)) for g in found], evaluator.tower
    roots = {z.variable: z for c in [*f.terms.values(), *(g.f for g in found)] for z in generators_of(c)}
    trouble = "a radicand crosses the negative real axis"
    found += [Guard(radicand(tower, z), "cut", trouble) for z in roots.values() if is_radical(tower, z)]
    return [*{(g.f, g.kind): g for g in found if g.f}.values()]


def _of_function(reader: Reader, f: Combination) -> Iterator[Guard]:
    ring = f.ring
    for term in list(f.terms):
        factor = ring.factors[term.factor]
        for part in (factor.exponent, factor.phase):
            yield from (Guard(c, "finite") for c in part.terms.values())
            yield from _of_function(reader, part)
        for i, _ in term.powers:
            if (tree := ring.symbols[i].tree).kind == "call" and not ring.symbols[i].constant:
                yield from _of_call(reader, tree)


def _of_call(reader: Reader, tree: Node) -> Iterator[Guard]:
    function, value = tree.value, reader.value
    z, one = value(tree.args[-1]), reader.ring.one
    if function is TABLE["log"]:
        yield from _of_logarithm(z, tree)
        yield from _of_function(reader, z)
        return
    yield Guard(z.coefficient(), "finite")
    index = value(tree.args[0]).rational()
    points = singular_points(function, [arg.args for arg in tree.args], index is not None and index.q == 1)
    gaps = [one + z * z if "I" in point else z - value(parsed(point)) for point in points]
    if function.by_index:
        gaps.append(value(tree.args[0]) - one)
    if function.equation:
        *lower, top = (value(substitute(c, {"_z": tree.args[0]})).coefficient() for c in function.equation)
        current = reader.ring.evaluator.current
        yield from (Guard(current(c) / current(top), "finite") for c in lower)
    for gap in gaps:
        yield Guard(gap.coefficient(), "real", f"the argument of {function.name} is not real on the path")


def _of_logarithm(z: Combination, tree: Node) -> Iterator[Guard]:
    """Yield the guards of log(z), for z = c u with an algebraic c. Unless u is positive, z must stay on one line."""
    ring, ((unit, c),) = z.ring, z.terms.items()
    turns = f"{to_text(tree.args[0])} may turn across the negative axis, where its powers and its logarithm jump"
    is_positive = all(is_real_number(call("log", ring.symbols[i].tree)) for i, _ in unit.powers)
    for term, k in ring.factors[unit.factor].exponent.terms.items():
        symbols = [ring.symbols[i] for i, _ in term.powers]
        bases = [s.exponential()[0] for s in symbols if s.exponential and not s.constant]
        others = [s for s in symbols if s.constant or not s.exponential]
        has_real_symbols = all(b.is_algebraic() for b in bases) and all(is_real_number(s.tree) for s in others)
        if not term.factor and has_real_symbols and (is_plainly_real(k) or {X, T} & variables_of(k)):
            yield from (Guard(b.coefficient(), "positive", turns) for b in bases)
            if not is_plainly_real(k):
                yield Guard(k, "real", turns)
        elif Combination(ring, {term: k}).is_constant():
            is_positive = False
        else:
            raise refusal(turns, tree.args[0].place)
    crosses = "the base of a power or the argument of a logarithm crosses the negative axis"
    yield Guard(c, "cut", crosses) if is_positive else Guard(c, "real", turns)


def _of_cuts(reader: Reader, tree: Node) -> Iterator[Guard]:
    for node in calls_in(tree):
        function = node.value
        if function.definition and any(inner.value.off_the_cut for inner in calls_in(parsed(function.definition))):
            yield from _of_cuts(reader, unfolded(node))
        elif function.off_the_cut and not reader.value(node.args[0]).is_constant():
            gap = reader.value(filled(function.off_the_cut, node)).coefficient()
            trouble = f"the argument of {function.name} is on its branch cut, where systems disagree on the values"
            yield Guard(gap, "positive", trouble)

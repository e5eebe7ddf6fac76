"""What one end of a stretch adds to the right side of L I = rhs.

Let F be an antiderivative of f. If the integral converges, it is the difference of the finite parts of F at the two
ends, and L F = g up to a constant, for the certificate g. So a fixed end adds the finite part of g. At an end b that
moves, taking the finite part commutes with D = Dt + b' Dx, and Leibniz's rule adds the other terms of

    D^k F = Dt^k F + sum_(j < k) D^(k - 1 - j) (b' Dt^j f).

Where v is transcendental, nothing algebraic has a zero or a pole, so the finite part is simply the value.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import TypeVar

from ...errors import InputError
from ..arithmetic.polynomials import X
from ..curve.derivation import derivative
from ..curve.tower import Element
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, product, substitute, total
from ..functions.ring import Combination
from ..functions.writer import written
from ..local.germ import Divergent, Germ, Summand
from ..operator.normal_form import Operator, T
from ..operator.text import coefficient_trees
from ..printing.elements import tree_of
from ..printing.text import to_text
from ..real.polynomial_root import roots_in
from ..real.values import Values
from .coordinate import Place
from .split import Finder

C = TypeVar("C", Element, Combination)


def at_a_germ(
    germ: Germ, place: Place, finder: Finder, operator: Operator, parts: Sequence[Combination], values: Values
) -> list[Summand]:
    """Return what an end with an algebraic v adds, given the parts of the certificate."""
    if not (isinstance(place.v, Node) and operator.names[0] in place.moves_with):
        if len(parts) == 1:
            return germ.finite_part(parts[0])
        result = values.tower.number(0)
        for found in [germ.finite_part(h) for h in reversed(parts)]:
            result = sum((values.current(c) for c, _ in found), derivative(values.current(result), T))
        return [(result, [])]
    summands = germ.finite_part(_summed(parts))
    for scale, f in _in_values(operator, place.v, finder.f, Combination.derivative, values):
        summands += [(values.current(scale) * values.current(c), trees) for c, trees in germ.finite_part(f)]
    return summands


def at_a_regular_point(
    place: Place, finder: Finder, operator: Operator, parts: Sequence[Combination], values: Values
) -> list[Summand]:
    """Return what an end with a transcendental v adds, given the parts of the certificate."""
    reader, bound, g = finder.reader, place.x, _summed(parts)
    assert isinstance(bound, Node)
    by_x = reader.ring.algebraic(reader.jacobian.coefficient().inverse())

    def differentiate(f: Combination, variable: int) -> Combination:
        return f.derivative(T) if variable == T else by_x * f.derivative(X)

    scaled: list[tuple[Element, Combination]] = []
    if operator.names[0] in place.moves_with:
        if is_algebraic(bound):
            scaled = _in_values(operator, bound, finder.function, differentiate, values)
        elif roots_in(bound):
            raise InputError("a kink or a bound that moves must be a root in radicals if it stands in a function")
        else:
            coefficients = [*map(reader.value, coefficient_trees(operator))]
            found = _leibniz(coefficients, reader.value(bound).derivative(T), Combination.derivative)
            g += reader.ring.total(c * reduce(differentiate, orders, finder.function) for orders, c in found.items())
    terms = [(values.tower.number(1), g), *scaled]
    return [(c, [substitute(written(f), {finder.coordinate.x: bound})]) for c, f in terms if f]


def check_damped(finder: Finder, place: Place, values: Values, where: str) -> None:
    """Refuse an end after infinitely many turns, unless every term decays exponentially. Then it adds nothing."""
    ring = finder.f.ring

    def slope(f: Combination) -> Element:
        """Return the coefficient of the angle."""
        found = [c for term, c in f.terms.items() if any(finder.is_angle(i) for i, _ in term.powers)]
        return values.value(total([*map(tree_of, found)]))

    for term in finder.f.terms:
        factor = ring.factors[term.factor]
        decays = values.sign(slope(factor.exponent)) == (-1 if place.v == 1 else 1)
        if not (decays and values.is_real(slope(factor.phase))):
            raise Divergent(
                f"the integral diverges at {where}, or cannot be shown to converge: "
                "a periodic function at an infinite bound needs an exponential that damps it"
            )


def joined(summands: Iterable[Summand], values: Values) -> Node:
    """Return a sum. Terms with the same constants are joined, so what two sides of a cut have in common cancels."""
    found: dict[tuple[str, ...], Summand] = {}
    for c, trees in summands:
        key, c = tuple(sorted(map(to_text, trees))), values.current(c)
        found[key] = found[key][0] + c if key in found else c, trees
    return total([product(tree_of(c), *trees) for c, trees in found.values() if c])


def _summed(parts: Sequence[Combination]) -> Combination:
    """Return the sum of the Dt^k parts[k]."""
    return reduce(lambda g, h: g.derivative(T) + h, reversed(parts))


def _in_values(
    operator: Operator,
    end: Node,
    f: Combination,
    differentiate: Callable[[Combination, int], Combination],
    values: Values,
) -> list[tuple[Element, Combination]]:
    """Return the terms of Leibniz's rule at an algebraic end, as values times derivatives of f."""
    speed, *coefficients = [values.value(tree) for tree in (end, *coefficient_trees(operator))]
    found = _leibniz([*map(values.current, coefficients)], derivative(values.current(speed), T), derivative)
    return [(c, reduce(differentiate, orders, f)) for orders, c in found.items() if c]


def _leibniz(coefficients: Sequence[C], speed: C, differentiate: Callable[[C, int], C]) -> dict[tuple[int, ...], C]:
    """Return the coefficient of each derivative of f in sum l_k (D^k - Dt^k) F, by the variables of that derivative."""

    def add(terms: dict[tuple[int, ...], C], orders: tuple[int, ...], c: C) -> None:
        key = tuple(sorted(orders))
        terms[key] = terms[key] + c if key in terms else c

    key: tuple[int, ...]
    extra: dict[tuple[int, ...], C] = {}
    found: dict[tuple[int, ...], C] = {}
    for k, l_k in enumerate(coefficients[1:]):
        before = extra
        extra = {(T,) * k: speed}
        for key, c in before.items():
            add(extra, key, differentiate(c, T))
            add(extra, (*key, T), c)
            add(extra, (*key, X), c * speed)
        for key, c in extra.items():
            add(found, key, l_k * c)
    return found

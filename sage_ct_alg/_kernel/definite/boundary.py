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
Derivation = Callable[[C, int], C]


class Boundary:
    """The terms from the ends of the stretches of one finder, given L and the parts of its certificate."""

    def __init__(self, finder: Finder, operator: Operator, parts: Sequence[Combination], values: Values) -> None:
        self._finder, self._operator, self._parts, self._values = finder, operator, parts, values
        self._t = operator.names[0]

    def at_a_germ(self, germ: Germ, place: Place) -> list[Summand]:
        """Return what an end with an algebraic v adds."""
        current = self._values.current
        if isinstance(place.v, Node) and self._t in place.moves_with:
            summands = germ.finite_part(self._certificate())
            for scale, f in self._in_values(place.v, self._finder.f, Combination.derivative):
                summands += [(current(scale) * current(c), trees) for c, trees in germ.finite_part(f)]
            return summands
        if len(self._parts) == 1:
            return germ.finite_part(self._parts[0])
        result = self._values.tower.number(0)
        for found in [germ.finite_part(h) for h in reversed(self._parts)]:
            result = sum((current(c) for c, _ in found), derivative(current(result), T))
        return [(result, [])]

    def at_a_regular_point(self, place: Place) -> list[Summand]:
        """Return what an end with a transcendental v adds."""
        reader, f, g, bound = self._finder.reader, self._finder.function, self._certificate(), place.x
        assert isinstance(bound, Node)
        by_x = reader.ring.algebraic(reader.jacobian.coefficient().inverse())

        def differentiate(h: Combination, variable: int) -> Combination:
            return h.derivative(T) if variable == T else by_x * h.derivative(X)

        moves = self._t in place.moves_with
        if moves and not is_algebraic(bound):
            if roots_in(bound):
                raise InputError("a kink or a bound that moves must be a root in radicals if it stands in a function")
            coefficients = [*map(reader.value, coefficient_trees(self._operator))]
            found = _leibniz(coefficients, reader.value(bound).derivative(T), Combination.derivative)
            g += reader.ring.total(c * reduce(differentiate, orders, f) for orders, c in found.items())
        scaled = self._in_values(bound, f, differentiate) if moves and is_algebraic(bound) else []
        terms = [(self._values.tower.number(1), g), *scaled]
        return [(c, [substitute(written(h), {self._finder.coordinate.x: bound})]) for c, h in terms if h]

    def _certificate(self) -> Combination:
        """Return the sum of the Dt^k parts[k]."""
        return reduce(lambda g, h: g.derivative(T) + h, reversed(self._parts))

    def _in_values(self, end: Node, f: Combination, step: Derivation[Combination]) -> list[tuple[Element, Combination]]:
        """Return the terms of Leibniz's rule at an algebraic end, as values times derivatives of f."""
        found = [self._values.value(tree) for tree in (end, *coefficient_trees(self._operator))]
        b, *coefficients = map(self._values.current, found)
        terms = _leibniz(coefficients, derivative(b, T), derivative)
        return [(c, reduce(step, orders, f)) for orders, c in terms.items() if c]


def check_damped(finder: Finder, place: Place, values: Values, where: str) -> None:
    """Refuse an end after infinitely many turns, unless every term decays exponentially. Then it adds nothing."""
    for factor in (finder.f.ring.factors[term.factor] for term in finder.f.terms):
        rate, frequency = map(finder.angle_slope, (factor.exponent, factor.phase))
        if values.sign(values.value(rate)) != (-1 if place.v == 1 else 1) or not values.is_real(frequency):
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


def _leibniz(coefficients: Sequence[C], speed: C, differentiate: Derivation[C]) -> dict[tuple[int, ...], C]:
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

"""Puiseux expansions of an expression as s -> 0+, on the principal branch of every radical.

Since s is positive, (c s^v (1 + w))^e = c^e s^(v e) (1 + w)^e, where c^e is again principal. The
coefficients are exact: they lie in a tower over Q(t, parameters) that holds these c^e.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ....errors import InputError
from ...arithmetic.flint import fmpq
from ...arithmetic.polynomials import factorization
from ...curve.tower import Element, ZeroDivisor
from ...evaluation.evaluator import Evaluator
from ...syntax.expression import Node, balanced, fold
from .numerical import Point, value_at

UNDECIDED = "the branch of a radical at a bound cannot be told for all values; name their range with near="

_EXACT = fmpq(10**12)  # the order of a series without an error term


class _TooShort(Exception):
    """No term of a series is known yet."""


@dataclass(frozen=True)
class Series:
    """sum terms[k] s^k + O(s^order), with nonzero coefficients."""

    terms: Mapping[fmpq, Element]
    order: fmpq = _EXACT

    @property
    def valuation(self) -> fmpq:
        """A lower bound on the exponents."""
        return min(self.terms, default=self.order)


class Expander:
    """Expands trees in which one name stands for a series. ``near`` gives the signs of the other names."""

    def __init__(self, evaluator: Evaluator, name: str, series: Series, near: Point | None) -> None:
        self._evaluator = evaluator
        self._name, self._series = name, series
        self._near = near
        self._depth = fmpq(1)

    def terms(self, tree: Node, up_to: int) -> dict[fmpq, Element]:
        """Return all the terms with an exponent up to the given one."""
        self._depth = fmpq(1)
        while True:
            try:
                if (series := fold(tree, self._node)).order > up_to:
                    return {k: c for k, c in series.terms.items() if k <= up_to}
            except _TooShort:
                pass
            self._depth *= 2

    def _node(self, node: Node, args: list[Series]) -> Series:
        args = [*map(self._current, args)]
        match node.kind:
            case "sum":
                return balanced(self._add, args)
            case "product":
                return balanced(self._multiply, args)
            case "negate":
                return Series({k: -c for k, c in args[0].terms.items()}, args[0].order)
            case "invert":
                return self._power(args[0], fmpq(-1))
            case "power":
                exponent = self._evaluator.value(node.args[1]).as_constant()
                assert exponent is not None
                return self._power(args[0], exponent[0])
        if node.kind == "symbol" and node.value == self._name:
            return self._current(self._series)
        return self._cut({fmpq(0): self._evaluator.value(node)}, _EXACT)

    def _current(self, a: Series) -> Series:
        return Series({k: self._evaluator.current(c) for k, c in a.terms.items()}, a.order)

    def _cut(self, terms: Mapping[fmpq, Element], order: fmpq) -> Series:
        """Return the series with the terms that are within the working depth of its first."""
        exponents = [k for k, c in terms.items() if c and k < order]
        if exponents and max(exponents) >= min(exponents) + self._depth:
            order = min(exponents) + self._depth
        return Series({k: terms[k] for k in exponents if k < order}, _EXACT if 2 * order > _EXACT else order)

    def _add(self, a: Series, b: Series) -> Series:
        terms = {**a.terms, **{k: c + a.terms[k] if k in a.terms else c for k, c in b.terms.items()}}
        return self._cut(terms, min(a.order, b.order))

    def _multiply(self, a: Series, b: Series) -> Series:
        order, terms = min(a.order + b.valuation, b.order + a.valuation), dict[fmpq, Element]()
        for i, c in a.terms.items():
            for j, d in b.terms.items():
                if (k := i + j) < order:
                    terms[k] = terms[k] + c * d if k in terms else c * d
        return self._cut(terms, order)

    def _power(self, a: Series, exponent: fmpq) -> Series:
        unit = Series({fmpq(0): self._evaluator.tower.number(1)})
        if exponent.q == 1 and exponent >= 0:
            result = unit
            for bit in bin(int(exponent.p))[2:]:
                result = self._multiply(result, result)
                result = self._multiply(result, a) if bit == "1" else result
            return result
        if not a.terms:
            if a.order < _EXACT:
                raise _TooShort
            return a  # a root of zero; division by it was refused before
        v = a.valuation
        try:
            inverse = a.terms[v].inverse()
        except ZeroDivisor:
            raise InputError(UNDECIDED) from None
        depth = min(a.order - v, self._depth) if len(a.terms) > 1 else a.order - v
        w = Series({k - v: c * inverse for k, c in a.terms.items() if k != v}, depth)
        total = term = Series(unit.terms, depth)
        k = 0
        while term.terms:
            factor = self._cut({fmpq(0): self._evaluator.tower.number((exponent - k) / (k + 1))}, _EXACT)
            product = self._multiply(term, self._multiply(w, factor))
            term = self._cut(product.terms, min(product.order, depth))
            total, k = self._add(total, term), k + 1
        head = Series({v * exponent: self._principal(a.terms[v], exponent)})
        return self._multiply(self._current(total), head)

    def _principal(self, c: Element, exponent: fmpq) -> Element:
        """Return c^exponent; where the signs are known, as a product of roots of positive irreducible factors."""
        evaluator, tower = self._evaluator, self._evaluator.tower
        if exponent.q == 1 or self._near is None or tower.has_generators(c.num):
            return evaluator.raised(c, exponent)
        roots = []
        for p, side in ((c.num, 1), (c.den, -1)):
            for factor, multiplicity in factorization(p)[1]:
                positive = Element(tower, factor, tower.unit)
                if not (value := value_at(tower.lower(factor), tower.names, self._near)):
                    raise InputError("a singularity meets a bound at the point given as near; choose another point")
                positive = positive if value > 0 else -positive
                c /= positive ** (side * int(multiplicity))
                roots.append(evaluator.raised(positive, exponent * side * multiplicity))
        roots.append(evaluator.raised(c, exponent))
        return balanced(Element.__mul__, [*map(evaluator.current, roots)])

"""Puiseux expansions of the elements of a tower on one side of a point, on the principal branch.

The local variable s tends to 0 through positive values. If a radicand is c s^v (1 + w), where w tends to
0, then its n-th root is c^(1/n) s^(v/n) (1 + w)^(1/n). Here c^(1/n) is principal too, unless c is negative
and the radicand comes from below the axis: then it takes the factor exp(-2 pi i / n). Each generator is
expanded once in this way. An element is a polynomial in the generators over a denominator, so its terms
follow by linear algebra, and the valuations tell beforehand how many terms of each part are needed.
"""

from functools import cache
from itertools import count, takewhile
from math import lcm
from typing import NamedTuple, TypeAlias

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import Poly, coefficients
from ..curve.tower import Element, Generator, Monomial, Tower
from ..real.branch import annihilator, radicand
from .chart import Chart

Series: TypeAlias = dict[fmpq, Element]
"""The coefficients of the powers of s."""


class _Head(NamedTuple):
    """The first term ``root`` s^(v/n) of a generator, and that of its radicand, c s^v."""

    root: Element
    c: Element
    v: fmpq


class Expansion:
    """Expands the elements of ``source``. The coefficients are elements of the values of the chart."""

    def __init__(self, source: Tower, chart: Chart) -> None:
        self._source, self._values, self._chart = source, chart.values, chart
        self._denominator = cache(lambda f: source.lower(f.den))
        self._heads: dict[int, _Head] = {}
        self._units: dict[tuple[int, int], tuple[fmpq, Series]] = {}

    def vanishes(self, f: Element) -> bool:
        """Return whether f is zero on this branch. The Newton polygon of its annihilator bounds any other valuation."""
        valuations = sorted(self._valuations(f).values())
        if len(valuations) < 2 or valuations[0] < valuations[1]:
            return not f
        if any(self.reaches(f, self.lower_bound(f) + depth) for depth in (0, 1, 3, 7)):
            return False
        parts = coefficients(annihilator(f), self._source.unknown)
        orders = {j: self._valuation(self._source.lower(p)) for j, p in parts.items()}
        return 0 not in orders and not self.reaches(f, orders[min(orders)] - min(orders.values()))

    def reaches(self, f: Element, exponent: fmpq) -> bool:
        """Return whether f has a nonzero term with at most that exponent."""
        return not all(self._values.is_zero(c) for _, c in sorted(self.terms(f, exponent).items()))

    def lower_bound(self, f: Element) -> fmpq:
        """Return an exponent below which f has no term."""
        return min(self._valuations(f).values(), default=fmpq(0)) - self._valuation(self._denominator(f))

    def first_term(self, f: Element) -> tuple[fmpq, Element]:
        """Return (v, c) with f = c s^v + ..., for an f that is not zero."""
        start = self.lower_bound(f)
        found = (sorted(self.terms(f, start + 2**k - 1).items()) for k in count())
        return next((v, c) for terms in found for v, c in terms if not self._values.is_zero(c))

    def order(self, f: Element) -> fmpq:
        """Return the v of the first term. The parts of f can cancel only if two of them start together."""
        first, *others = sorted(self._valuations(f).values())
        return self.first_term(f)[0] if first in others else self.lower_bound(f)

    def terms(self, f: Element, last: fmpq) -> Series:
        """Return the terms of f with an exponent up to the last."""
        den = self._denominator(f)
        valuations, shift = self._valuations(f), self._valuation(den)
        top: Series = {}
        for m, v in valuations.items():
            if (depth := last + shift - v) >= 0:
                part = self._polynomial(f.parts()[m], depth)
                top = _product(part, self._monomial(m, depth), last + shift, top)
        if not top:
            return top
        depth = last + shift - min(top)
        bottom = self._polynomial(den, depth)
        scale = self._values.inverse(bottom[shift])
        unit = self._power({k - shift: c * scale for k, c in bottom.items() if k != shift}, fmpq(-1), depth)
        return _product(top, {k - shift: c * scale for k, c in unit.items()}, last)

    def _valuations(self, f: Element) -> dict[Monomial, fmpq]:
        """Return the valuation of each nonzero part of the numerator. Only this step can enlarge the values."""
        return {
            m: self._valuation(p) + sum(self._head(z).v * k / z.degree for z, k in self._factors(m))
            for m, p in f.parts().items()
        }

    def _valuation(self, p: Poly) -> fmpq:
        return fmpq(next(self._chart.terms(p))[0])

    def _factors(self, m: Monomial) -> list[tuple[Generator, int]]:
        return [(z, m[z.variable]) for z in self._source.generators if m[z.variable]]

    def _polynomial(self, p: Poly, depth: fmpq) -> Series:
        last = self._valuation(p) + depth
        return {fmpq(k): c for k, c in takewhile(lambda term: term[0] <= last, self._chart.terms(p))}

    def _monomial(self, m: Monomial, depth: fmpq) -> Series:
        """Return the terms of a monomial that are within a depth of its first."""
        v, head = fmpq(0), self._values.tower.number(1)
        unit = {v: head}
        for z, k in self._factors(m):
            v += self._head(z).v * k / z.degree
            head *= self._values.current(self._head(z).root) ** k
            if depth and z is not self._source.theta:
                unit = _product(unit, self._unit(z, k, depth), depth)
        return {v + j: head * c for j, c in unit.items()}

    def _head(self, z: Generator) -> _Head:
        if z.variable not in self._heads:
            values = self._values
            if z is self._source.theta:
                v, c = fmpq(0), values.constant(z.meaning)
                root = c
            else:
                v, c = self.first_term(r := radicand(self._source, z))
                root = values.raised(c, fmpq(1, z.degree))
                if self._chart.comes_from_below(r, c):
                    turn = values.raised(values.tower.number(-1), fmpq(-2, z.degree))
                    root = values.current(root) * turn
            self._heads[z.variable] = _Head(root, c, v)
        return self._heads[z.variable]

    def _unit(self, z: Generator, k: int, depth: fmpq) -> Series:
        """Return (1 + w)^(k/n) for a radical, at least to a depth."""
        current, key = self._values.current, (z.variable, k)
        if key not in self._units or self._units[key][0] < depth:
            head = self._head(z)
            w = {j - head.v: c for j, c in self.terms(radicand(self._source, z), head.v + depth).items() if j > head.v}
            if w:
                scale = self._values.inverse(current(head.c))
                w = {j: c * scale for j, c in w.items()}
            self._units[key] = depth, self._power(w, fmpq(k, z.degree), depth)
        return {j: current(c) for j, c in self._units[key][1].items()}

    def _power(self, w: Series, exponent: fmpq, depth: fmpq) -> Series:
        """Return b = (1 + w)^exponent up to s^depth, from (1 + w) b' = exponent w' b."""
        number = self._values.tower.number
        b, steps = {fmpq(0): number(1)}, lcm(*(int(j.q) for j in w))
        for i in range(1, int((depth * steps).floor()) + 1):
            k = fmpq(i, steps)
            terms = (number((exponent + 1) * j / k - 1) * c * b[k - j] for j, c in w.items() if k - j in b)
            if c := sum(terms, number(0)):
                b[k] = c
        return b


def _product(a: Series, b: Series, last: fmpq, plus: Series | None = None) -> Series:
    """Return a b up to s^last, plus a third series."""
    total = dict(plus or {})
    for i, c in a.items():
        for j, d in b.items():
            if (k := i + j) <= last:
                total[k] = total[k] + c * d if k in total else c * d
    return {k: c for k, c in total.items() if c}

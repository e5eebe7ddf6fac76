"""Sums, products and powers that estimate their result first, and refuse it past the limits.

FLINT cannot be interrupted, so a slip such as (x + t + 1)^100000 has to be caught before it is expanded. The size of
a polynomial is its number of terms times the bits of a term. The number of terms of a result has two upper bounds:
the ways to choose one term of each factor, and the monomials within its degrees. It is refused if both are too large.
"""

from math import lgamma, log, log2, prod

from ..arithmetic.flint import fmpz
from ..arithmetic.polynomials import Poly
from ..curve.tower import Element
from ..expressions.limits import Limits
from ..expressions.tree import Place

TERM_BITS = 128  # what a term costs besides the digits of its coefficient


def add(a: Element, b: Element, place: Place | None) -> Element:
    """Return a + b."""
    if a.den != b.den:
        for p, q in ((a.den, b.den), (a.num, b.den), (a.den, b.num)):
            _check_product(p, q, a.tower.limits, place)
    return a + b


def multiply(a: Element, b: Element, place: Place | None) -> Element:
    """Return a b."""
    _check_product(a.num, b.num, a.tower.limits, place)
    _check_product(a.den, b.den, a.tower.limits, place)
    return a * b


def power(a: Element, k: int, place: Place | None) -> Element:
    """Return a^k for k >= 0."""
    if k < 2:
        return a if k else a.tower.number(1)
    _check_power(a.den, k, a.tower.limits, place)
    # Relations keep the powers of the generators small, so the other variables decide.
    for p in a.parts().values() if a.tower.has_generators(a.num) else [a.num]:
        _check_power(p, k, a.tower.limits, place)
    return a.power(k, lambda b, c: multiply(b, c, place))


def _check_product(p: Poly, q: Poly, limits: Limits, place: Place | None) -> None:
    if p.is_one() or q.is_one():
        return
    limits.check("degree", p.total_degree() + q.total_degree(), place)
    bits = TERM_BITS + _height(p) + _height(q)
    if len(p) * len(q) * bits > limits.size:
        dense = prod(int(i + j + 1) for i, j in zip(p.degrees(), q.degrees(), strict=True))
        limits.check("size", dense * bits, place)


def _check_power(p: Poly, k: int, limits: Limits, place: Place | None) -> None:
    if not p or p.is_one():
        return
    limits.check("degree", p.total_degree() * k, place)
    bits = TERM_BITS + int(k * log2(int(sum(abs(c) for c in p.coeffs()))))
    multisets = lgamma(k + len(p)) - lgamma(k + 1) - lgamma(len(p))
    if multisets + log(bits) > log(limits.size):
        limits.check("size", bits * (prod(int(k * i + 1) for i in p.degrees()) if len(p) > 1 else 1), place)


def _height(p: Poly) -> int:
    return max(map(fmpz.bit_length, p.coeffs()), default=0)

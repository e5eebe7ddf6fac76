"""The elements of a tower: a numerator reduced by its relations, over a denominator in K[x].

That form is unique, so equal elements have equal parts.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from ..arithmetic.flint import fmpq_poly
from ..arithmetic.polynomials import Poly, coefficients, frozen

if TYPE_CHECKING:
    from .tower import Tower

Monomial: TypeAlias = tuple[int, ...]
"""Exponents of the generators, the last generator first."""


class Element:
    """An immutable element num / den in lowest terms, with num reduced and den free of the generators."""

    __slots__ = ("_parts", "den", "num", "tower")

    def __init__(self, tower: Tower, num: Poly, den: Poly) -> None:
        self.tower = tower
        self.num = num
        self.den = den
        self._parts: dict[Monomial, Poly] | None = None

    def parts(self) -> dict[Monomial, Poly]:
        """Return the nonzero coefficients of the numerator, by monomial."""
        if self._parts is None:
            tower, rest, parts = self.tower, self.num, {}
            while rest:  # the order is lexicographic, so the leading monomial divides no other
                m = tuple(map(int, rest.monomial(0)[: tower.slots]))
                part, rest = divmod(rest, tower.monomial(m).num)
                parts[m] = tower.lower(part)
            self._parts = parts
        return self._parts

    def __bool__(self) -> bool:
        return bool(self.num)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self.num == other.num and self.den == other.den

    def __hash__(self) -> int:
        return hash((frozen(self.num), frozen(self.den)))

    def __neg__(self) -> Element:
        return Element(self.tower, -self.num, self.den)

    def __add__(self, other: Element) -> Element:
        if self.den == other.den:
            return self.tower.cancelled(self.num + other.num, self.den)
        common = self.den.gcd(other.den)
        left, right = other.den / common, self.den / common
        return self.tower.cancelled(self.num * left + other.num * right, self.den * left)

    def __sub__(self, other: Element) -> Element:
        return self + -other

    def __mul__(self, other: Element) -> Element:
        return self.tower.fraction(self.num * other.num, other.den if self.den.is_one() else self.den * other.den)

    def __truediv__(self, other: Element) -> Element:
        return self * other.inverse()

    def __pow__(self, k: int) -> Element:
        return self.power(k, Element.__mul__)

    def power(self, k: int, multiply: Callable[[Element, Element], Element]) -> Element:
        """Return the k-th power, by squaring with the given product."""
        if k < 0:
            return self.inverse().power(-k, multiply)
        if k < 2 or not self.tower.has_generators(self.num):
            return Element(self.tower, self.num**k, self.den**k)
        half = self.power(k // 2, multiply)
        square = multiply(half, half)
        return multiply(square, self) if k % 2 else square

    def inverse(self) -> Element:
        """Return 1 / self, or raise ZeroDivisionError."""
        if not self:
            raise ZeroDivisionError
        inverse = self.tower.inverse(self.num)
        return inverse if self.den.is_one() else self.tower.fraction(inverse.num * self.den, inverse.den)

    def derivative(self, index: int) -> Element:
        """Return the derivative by x (index 0) or t (index 1)."""
        tower = self.tower
        top = tower.differentiate(self.num, index)
        if self.den.is_one():
            return top
        slope = self.den.derivative(tower.slots + index)
        return tower.cancelled(top.num * self.den - self.num * slope * top.den, top.den * self.den**2)

    def as_constant(self) -> fmpq_poly | None:
        """Return the element as a polynomial in theta, if it is an algebraic number."""
        theta = self.tower.theta.variable if self.tower.theta else None
        if not self.den.is_constant() or any(k > 0 and i != theta for i, k in enumerate(self.num.degrees())):
            return None
        parts = {0: self.num} if theta is None else coefficients(self.num, theta)
        top = [parts[j].leading_coefficient() if j in parts else 0 for j in range(max(parts, default=0) + 1)]
        return fmpq_poly(top) / self.den.leading_coefficient()

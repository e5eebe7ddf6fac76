"""Operators sum l_k Dt^k, scaled in one fixed way.

The l_k are polynomials without a common factor. Over Q(parameters) they have integer coefficients
and the leading term of the last one is positive. If an algebraic constant remains, that term is 1.

    >>> from sage_ct_alg._kernel.arithmetic.polynomials import scalar
    >>> x, t = paper_f.tower.base.gens()
    >>> operator = Operator.from_relation([scalar(c) for c in (-24 * t**0, -81 * t, -27 * t**2 - 4)], paper_f.tower)
    >>> [c.str(var="t") for (c,) in operator.coefficients]
    ['24', '81*t', '27*t^2 + 4']
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

from ..arithmetic.flint import fmpz, fmpz_mpoly_ctx, fmpz_poly
from ..arithmetic.polynomials import Poly, Scalar, context, from_scalars, lcm, scalar
from ..curve.algebraic_polynomials import gcd, leading_constant, quotient
from ..curve.derivation import derivative
from ..curve.tower import Element, Tower
from ..expressions.tree import Node
from ..numbers.number_field import NumberField

T = 1
"""The index of t among the variables of a single integral: x, t, the parameters."""


@dataclass(frozen=True)
class Operator:
    """l_k = sum_j coefficients[k][j] theta^j / denominator, in the variables ``names`` = (t, parameters)."""

    names: Sequence[str]
    coefficients: Sequence[Sequence[Scalar]]
    denominator: fmpz
    constants: NumberField | None = None
    theta: Node | None = None

    @staticmethod
    def from_relation(relation: Sequence[Scalar], tower: Tower) -> Operator:
        """Return the operator of a coprime dependence among the theta^j Dt^k f, ordered by k and then j."""
        if tower.theta is None:
            sign = 1 if relation[-1].leading_coefficient() > 0 else -1
            return Operator(tower.names[1:], [[c * sign] for c in relation], fmpz(1))
        width = tower.theta.degree
        values = [_element(tower, relation[start : start + width]) for start in range(0, len(relation), width)]
        return Operator.from_elements(values)

    @staticmethod
    def from_elements(values: Sequence[Element]) -> Operator:
        """Return the normal form of the operator with those polynomials in t, the parameters and theta."""
        tower = values[0].tower
        if tower.theta and (common := gcd(values)).as_constant() is None:
            values = [cast(Element, quotient(value, common)) for value in values]
        scale = leading_constant(values[-1]).inverse()
        operator = Operator.with_coefficients([value * scale for value in values])
        return operator if operator.theta else replace(operator, denominator=fmpz(1))

    @staticmethod
    def with_coefficients(values: Sequence[Element]) -> Operator:
        """Return the operator with those polynomials as they stand, which need not be the normal form."""
        tower, den = values[0].tower, lcm(value.den for value in values)
        parts = [(value * Element(tower, den, tower.unit)).parts() for value in values]
        monomials = [m for power in tower.constant_multiples(tower.number(1)) for m in power.parts()]
        zero = scalar(tower.base.constant(1)) * 0
        rows = [[scalar(part[m]) if m in part else zero for m in monomials] for part in parts]
        if tower.theta is None or not any(c for row in rows for c in row[1:]):
            return Operator(tower.names[1:], [row[:1] for row in rows], den.leading_coefficient())
        return Operator(tower.names[1:], rows, den.leading_coefficient(), tower.constants, tower.theta.meaning)

    @property
    def order(self) -> int:
        """The order in Dt."""
        return len(self.coefficients) - 1

    def polynomials(self, k: int, ring: fmpz_mpoly_ctx) -> list[Poly]:
        """Return coefficients[k] in the ring of x, t and the parameters."""
        return [from_scalars(ring, {0: c}) for c in self.coefficients[k]]

    def elements(self, tower: Tower) -> list[Element]:
        """Return the l_k in a tower with the same constants and names, after that of x."""
        return [_element(tower, row) / tower.number(self.denominator) for row in self.coefficients]

    def apply(self, f: Element) -> Element:
        """Return L f, for an element of such a tower."""
        result = f.tower.number(0)
        for k, c in enumerate(self.elements(f.tower)):
            f = derivative(f, T) if k else f
            result += c * f
        return result


def terms(c: Scalar) -> Iterator[tuple[tuple[int, ...], fmpz]]:
    """Yield the exponents of (t, parameters) and the coefficient of each term, highest first."""
    if isinstance(c, fmpz_poly):
        return (((k,), a) for k, a in reversed(list(enumerate(c.coeffs()))) if a)
    return ((tuple(map(int, exponents)), a) for exponents, a in cast(Poly, c).terms())


def _element(tower: Tower, row: Sequence[Scalar]) -> Element:
    powers = tower.constant_multiples(tower.number(1))
    ring = context(2 if isinstance(row[0], fmpz_poly) else cast(Poly, row[0]).context().nvars() + 1)
    polynomials = (from_scalars(ring, {0: c}) for c in row)
    return sum((tower.lift(p) * power for p, power in zip(polynomials, powers, strict=False)), tower.number(0))

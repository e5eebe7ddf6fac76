"""What the local basis at a singular point rho gives to the Taylor coefficients at 0.

Let s = t - rho = -rho (1 - t/rho). The coefficient of t^n in s^alpha is

    rho^-n (-rho)^alpha / Gamma(-alpha) * Gamma(n - alpha) / Gamma(n + 1),

and the last quotient has the expansion sum_k e_k(alpha) n^(-alpha - 1 - k), with polynomials e_k. Derivatives by alpha
give the powers of log(s). By the transfer theorem of Flajolet and Odlyzko, a series in s may be treated term by term.

For an element that starts with s^nu, put alpha = nu + m + eps and take out

    G(eps) = (-rho)^(nu + eps) / Gamma(-nu - eps).

What is left is algebraic, and is computed exactly. So a term that the form of the basis rules out, as all are at an
apparent singular point, is known to be absent.

    >>> _gamma_quotient(1)
    1/2*x^2 + 1/2*x
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache, cached_property
from math import factorial
from typing import Any

from ...errors import InputError
from ..analytic.constants import from_root
from ..analytic.equation import Element, Equation
from ..arithmetic.flint import acb, acb_series, ctx, fmpq, fmpq_poly
from ..numbers.number_field import NumberField
from ..numbers.roots import Root
from ..operator.frobenius import Rows, solution, taylor, theta_form

Power = tuple[fmpq, int]
"""The exponents of n and of log(n)."""


@dataclass(frozen=True)
class _Residue:
    """An element of a number field."""

    value: fmpq_poly
    modulus: fmpq_poly

    def __add__(self, other: Any) -> _Residue:
        return _Residue(self.value + getattr(other, "value", other), self.modulus)

    def __sub__(self, other: Any) -> _Residue:
        return self + other * -1

    def __mul__(self, other: Any) -> _Residue:
        return _Residue(self.value * getattr(other, "value", other) % self.modulus, self.modulus)

    def __truediv__(self, other: Any) -> _Residue:
        if not isinstance(other, _Residue):
            return self * fmpq(1, other)
        return self * other.value.xgcd(self.modulus)[1] if self.value else self

    __radd__, __rmul__ = __add__, __mul__


@cache
def _gamma_quotient(k: int) -> fmpq_poly:
    """Return e_k, from Stirling's series for the logarithm of the quotient."""
    if not k:
        return fmpq_poly([1])
    total = fmpq_poly()
    for j in range(k, 0, -1):
        bernoulli = fmpq_poly.bernoulli_poly(j + 1)
        total += (bernoulli(fmpq_poly([0, -1])) - bernoulli(1)) * _gamma_quotient(k - j) * fmpq((-1) ** (j + 1), j + 1)
    return total / k


@dataclass
class Expansions:
    """The exact data found so far at a point. Conjugate points of an equation over Q can share them."""

    count: int = 0
    rows: Rows = ()
    series: dict[int, list[list[_Residue]]] = field(default_factory=dict)
    parts: dict[tuple[int, int], list[list[fmpq_poly]]] = field(default_factory=dict)


class Transfer:
    """A singular point of an equation without parameters, whose coefficients lie in a number field."""

    def __init__(self, equation: Equation, constants: NumberField | None, root: Root, known: Expansions) -> None:
        self.root, self._equation, self._constants = root, equation, constants or NumberField.rationals()
        self.place, self._known = from_root(root), known

    @cached_property
    def basis(self) -> list[tuple[Element, fmpq]]:
        """The local basis, with the rational exponent of each element."""
        point = self._equation.at(self.place)
        exponents = [element.exponent.rational for element in point.basis] if point.is_regular else [None]
        rational = [exponent for exponent in exponents if exponent is not None]
        if len(rational) < len(exponents):
            raise InputError(
                "the generating function has a singular point that is irregular or has irrational exponents"
            )
        return list(zip(point.basis, rational, strict=True))

    @cached_property
    def _field(self) -> tuple[NumberField, _Residue, _Residue]:
        """A field that holds the constants and the point, and in it their generator and the point."""
        minimal = fmpq_poly(self.root.minimal)
        if self._constants.degree == 1:
            rho = _Residue(fmpq_poly([0, 1]) % minimal, minimal)
            return NumberField(self.root.minimal, self.root.ball), rho * 0, rho
        lower = [fmpq_poly([c / minimal.leading_coefficient()]) for c in minimal.coeffs()[:-1]]
        larger = self._constants.adjoin(lower, self.root.enclose)
        modulus = fmpq_poly(larger.field.minimal)
        return larger.field, _Residue(larger.theta, modulus), _Residue(larger.root, modulus)

    def _series(self, index: int, count: int) -> list[list[_Residue]]:
        """Return at least that many terms of an element, and at least those up to the last exponent."""
        element, exponent = self.basis[index]
        later = element.multiplicities
        count = max(count, max(later) + 1)
        if len(self._known.series.get(index, ())) < count:
            rows = self._rows(count)
            self._known.series[index] = solution(rows, self._field[2] * 0 + exponent, element.log, later, count)
        return self._known.series[index]

    def _rows(self, count: int) -> Rows:
        """Return at least that many Q_i. The first is monic, so that the recurrence divides by rational numbers."""
        if self._known.count < count:
            _, theta, rho = self._field
            valuation, polynomials = self._equation.at(self.place).valuation, []
            for p in self._equation.polynomials:
                entries = [rho * 0] * (int(p.degrees()[0]) + 1)
                for (k, *_, j), c in p.terms():
                    entries[k] += fmpq_poly([0] * j + [c])(theta.value) % theta.modulus
                polynomials.append(taylor(entries, rho, valuation + count))
            scale = (rho * 0 + 1) / polynomials[-1][valuation]
            self._known.rows = theta_form([[c * scale for c in p] for p in polynomials], valuation)
            self._known.count = count
        return self._known.rows

    def _algebraic_parts(self, index: int, count: int) -> list[list[fmpq_poly]]:
        """Return X, such that an element gives n^(-nu - 1 - p) sum_d X[p][d] [eps^d] G(eps) n^-eps, for p < count."""
        if (index, count) in self._known.parts:
            return self._known.parts[index, count]
        exponent, rho = self.basis[index][1], self._field[2]
        series = self._series(index, count)[:count]
        parts = [[rho * 0] * len(series[-1]) for _ in series]
        scale, gamma = rho * 0 + 1, fmpq_poly([1])
        for m, term in enumerate(series):
            for j, c in enumerate(term):
                is_analytic = not j and exponent.q == 1 and exponent + m >= 0
                if c.value and not is_analytic:
                    weight = c * scale * factorial(j)
                    for k in range(count - m):
                        factor = gamma * _jet(_gamma_quotient(k), exponent + m, j + 1)
                        for d in range(j + 1):
                            parts[m + k][d] += weight * factor[j - d]
            scale, gamma = scale * rho * -1, gamma * fmpq_poly([-exponent - m - 1, -1])
        return self._known.parts.setdefault((index, count), [[c.value for c in part] for part in parts])

    def weights(self, lowest: fmpq, logarithm: acb) -> dict[Power, dict[int, acb]]:
        """Return what each element gives to each term whose power of n is not below the lowest.

        ``logarithm`` is that of -rho, on the branch that the basis has.
        """
        found: dict[Power, dict[int, acb]] = {}
        for index, (_, exponent) in enumerate(self.basis):
            if (count := int((-exponent - lowest).floor())) <= 0:
                continue
            first = int(exponent.q == 1 and exponent >= 0)  # then G(0) = 0
            for p, part in enumerate(self._algebraic_parts(index, count)):
                for log in range(len(part) - first):
                    if any(part[log + first :]):
                        g = _gamma_factor(exponent, logarithm, len(part))
                        total = sum(self._field[0].enclose(c) * g[d] for d, c in enumerate(part[log:]) if c)
                        weight = acb(total) * (-1) ** log / factorial(log)
                        found.setdefault((-exponent - 1 - p, log), {})[index] = weight
        return found


def _jet(p: fmpq_poly, point: fmpq, length: int) -> fmpq_poly:
    """Return p(point + eps) modulo eps^length."""
    entries = []
    for k in range(length):
        entries.append(p(point))
        p = p.derivative() / (k + 1)
    return fmpq_poly(entries)


def _gamma_factor(exponent: fmpq, logarithm: acb, length: int) -> acb_series:
    """Return G modulo eps^length."""
    cap, ctx.cap = ctx.cap, length  # FLINT cuts all series there
    try:
        alpha = acb_series([acb(exponent), 1])
        return (alpha * logarithm).exp() * (-alpha).rgamma()
    finally:
        ctx.cap = cap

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

from functools import cache, cached_property
from math import factorial
from typing import cast

from ...errors import InputError
from ..analytic.constants import from_root
from ..analytic.equation import Element, Equation
from ..arithmetic.flint import acb, acb_series, ctx, fmpq, fmpq_poly
from ..expressions.tree import Node
from ..numbers.number_field import NumberField
from ..numbers.roots import Root
from ..operator.local import Local
from ..operator.normal_form import Operator
from ..operator.text import coefficient_trees

Power = tuple[fmpq, int]
"""The exponents of n and of log(n)."""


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


class Expansions:
    """The exact data at a point, as polynomials in the generator of a field that holds it and the constants.

    If the equation is over Q, that generator is the point itself, and its conjugates share the data.
    """

    def __init__(self, operator: Operator, place: Node) -> None:
        self._local = Local(coefficient_trees(operator), operator.names[0], place)
        self.field = self._local.tower.constants
        self._parts: dict[tuple[fmpq, int, int], list[list[fmpq_poly]]] = {}

    def parts(self, exponent: fmpq, log: int, count: int) -> list[list[fmpq_poly]]:
        """Return X, such that an element gives n^(-nu - 1 - p) sum_d X[p][d] [eps^d] G(eps) n^-eps, for p < count."""
        if (exponent, log, count) in self._parts:
            return self._parts[exponent, log, count]
        local = self._local
        assert local.place is not None
        series = local.series(local.tower.number(exponent), log, count)
        parts = [[fmpq_poly()] * len(series[-1]) for _ in series]
        scale, gamma = local.tower.number(1), fmpq_poly([1])
        for m, term in enumerate(series):
            for j, c in enumerate(term):
                is_analytic = not j and exponent.q == 1 and exponent + m >= 0
                if c and not is_analytic:
                    weight = cast(fmpq_poly, (c * scale).as_constant()) * factorial(j)
                    for k in range(count - m):
                        factor = gamma * _jet(_gamma_quotient(k), exponent + m, j + 1)
                        for d in range(j + 1):
                            parts[m + k][d] += weight * factor[j - d]
            scale, gamma = -scale * local.place, gamma * fmpq_poly([-exponent - m - 1, -1])
        return self._parts.setdefault((exponent, log, count), parts)


class Transfer:
    """A singular point of an equation without parameters. ``known`` keeps the expansions for all of them."""

    def __init__(self, operator: Operator, equation: Equation, root: Root, known: dict[object, Expansions]) -> None:
        self.root, self.place, self._equation = root, from_root(root), equation
        key = root if operator.constants else root.coefficients
        if key not in known:
            known[key] = Expansions(operator, self.place.tree)
        self._known = known[key]
        self._field = self._known.field if operator.constants else NumberField(root.minimal, root.ball)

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

    def weights(self, lowest: fmpq, logarithm: acb) -> dict[Power, dict[int, acb]]:
        """Return what each element gives to each term whose power of n is not below the lowest.

        ``logarithm`` is that of -rho, on the branch that the basis has.
        """
        found: dict[Power, dict[int, acb]] = {}
        for index, (element, exponent) in enumerate(self.basis):
            if (count := int((-exponent - lowest).floor())) <= 0:
                continue
            first = int(exponent.q == 1 and exponent >= 0)  # then G(0) = 0
            for p, part in enumerate(self._known.parts(exponent, element.log, count)):
                for log in range(len(part) - first):
                    if any(part[log + first :]):
                        g = _gamma_factor(exponent, logarithm, len(part))
                        total = sum(self._field.enclose(c) * g[d] for d, c in enumerate(part[log:]) if c)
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

"""Products of powers of polynomials, as combinations of monomials.

Let F = c(t) x_1^b_1 ... x_n^b_n Q_1^-s_1 ... Q_r^-s_r, where the Q_j are irreducible and no s_j is zero or a negative
integer. With the rising factorials (s)_k, the *monomial* with the exponents m = (u, k) is the function

    [m] = F prod x_i^(u_i - 1) prod (s_j)_(k_j) Q_j^-k_j,    for k_j >= 0.

If x_i = 0 is not singular, then u_i >= 1. The monomials span the multiples of F that are regular where F is. Their
*level* is the sum of the k_j. Let W = sum y_j Q_j = sum c_a (x, y)^a, and let e = (b, s). Then

    D_i m = (e_i + m_i) [m] - sum a_i c_a [m + a]

is the derivative of x_i [m] by x_i for i <= n, and zero for the other i. The derivative of [m] by t is
(c'/c) [m] - sum c_a' [m + a].
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from operator import mul
from typing import Any, cast

from ...arithmetic.connection import Connection
from ...arithmetic.echelon import Echelon
from ...arithmetic.flint import fmpq, fmpz
from ...arithmetic.matrix import Matrix
from ...arithmetic.polynomials import (
    Poly,
    Scalar,
    derivation,
    divides,
    embedded,
    factorization,
    lcm,
    multiplicity,
    scalar,
)
from ...arithmetic.sampling import Sample
from ...arithmetic.vectors import Vector
from ...operator.normal_form import terms as _scalar_terms
from ..changes import Exponents, by_monomials, dimension

Terms = dict[Exponents, Scalar]


@dataclass(frozen=True)
class Product:
    """F is a function of a connection, times ``scale``. Its vectors are ``numerators`` F / ``den``."""

    factors: Sequence[Poly]
    on_the_torus: Sequence[bool]  # for each x_i, whether x_i = 0 is singular
    exponents: Vector[Scalar]  # e
    growth: Vector[Scalar]  # c'/c, as the entry 0
    scale: Matrix
    numerators: Sequence[Terms]  # by their monomials
    den: Scalar

    @property
    def n(self) -> int:
        """The number of variables of integration."""
        return len(self.on_the_torus)

    @property
    def size(self) -> int:
        """The number n + r of the exponents of a monomial."""
        return self.n + len(self.factors)

    @cached_property
    def steps(self) -> Terms:
        """The c_a."""
        places = range(len(self.factors))
        return {
            (*a, *(int(i == j) for i in places)): c for j in places for a, c in terms(self.factors[j], self.n).items()
        }

    @cached_property
    def slopes(self) -> list[Scalar]:
        """The derivatives of the c_a by t."""
        return [derivation(c, 0)(c) for c in self.steps.values()]

    @property
    def has_symbolic_exponents(self) -> bool:
        """Whether some e_i is not a number."""
        return any(_number(c, self.exponents.den) is None for c in self.exponents.entries.values())

    @cached_property
    def singular(self) -> list[tuple[Poly, bool]]:
        """The polynomials at whose zeros a monomial may be singular, each with whether F branches there."""
        places = [*self.scale.ring.gens()[: self.n], *self.factors]
        numbers = {i: _number(c, self.exponents.den) for i, c in self.exponents.entries.items()}
        branched = {i for i, k in numbers.items() if k is None or k.q > 1}
        return [(v, i in branched) for i, v in enumerate(places) if i >= self.n or self.on_the_torus[i]]

    def numerator(self) -> Poly:
        """Return the numerator of the first vector, as a polynomial."""
        ring, parts = self.scale.ring, self.numerators[0].items()
        powers = ((c, prod(ring.gen(i) ** (m[i] - 1) for i in range(self.n))) for m, c in parts)
        return sum((self.polynomial(c) * power for c, power in powers), ring.constant(0))

    def drift(self, parameter: int) -> Matrix:
        """Return the gradient in the x_i of log F, with each exponent replaced by its derivative by a parameter."""
        ring, e = self.scale.ring, self.exponents
        places, total = [*ring.gens()[: self.n], *self.factors], Matrix([[ring.constant(0)] * self.n], ring.constant(1))
        for i, c in e.entries.items():
            rate = Matrix([[self.polynomial(c if i < self.n else -c)]], self.polynomial(e.den)).derivative(parameter)
            total += rate @ Matrix([[places[i].derivative(j) for j in range(self.n)]], places[i])
        return total

    def is_like(self, other: Product) -> bool:
        """Return whether the ratio of two products of one connection is rational in the x_i."""
        a, b = self.exponents, other.exponents
        zero = a.den * 0
        gaps = (a.entries.get(i, zero) * b.den - b.entries.get(i, zero) * a.den for i in range(self.size))
        return all((k := _number(gap, a.den * b.den)) is not None and k.q == 1 for gap in gaps)

    def weight(self, direction: Sequence[int], m: Exponents) -> Scalar:
        """Return the coefficient of [m] in a combination of the D_i m, times the denominator of the exponents."""
        e = self.exponents
        return sum((c * direction[i] for i, c in e.entries.items()), e.den * sum(map(mul, direction, m)))

    def rational_weight(self, direction: Sequence[int]) -> fmpq | None:
        """Return that combination of the exponents e_i, or None if it is not a number."""
        return _number(self.weight(direction, ()), self.exponents.den)

    def function(self, monomials: Mapping[Exponents, Scalar], den: Scalar) -> Matrix:
        """Return a combination of monomials over a denominator, as a multiple of the function of the connection."""
        n, ring, e = self.n, self.scale.ring, self.exponents
        lowest = [min([1, *(m[i] for m in monomials)]) for i in range(n)]
        highest = [max((m[j] for m in monomials), default=0) for j in range(n, self.size)]
        by_poles: dict[Exponents, dict[Exponents, fmpz]] = {}
        for m, c in monomials.items():
            u = [m[i] - lowest[i] for i in range(n)]
            by_poles.setdefault(m[n:], {}).update({(*u, *rest): a for rest, a in _scalar_terms(c)})
        total, scale = ring.constant(0), self.polynomial(e.den)
        for poles, part in by_poles.items():
            term = ring.from_dict(part)
            for j, (q, k, top) in enumerate(zip(self.factors, poles, highest, strict=True)):
                s = self.polynomial(e.entries[n + j])
                term *= prod(s + scale * i for i in range(k)) * (q * scale) ** (top - k)
            total += term
        powers = [(q * scale) ** k for q, k in zip(self.factors, highest, strict=True)]
        powers += [ring.gen(i) ** (1 - k) for i, k in enumerate(lowest)]
        return self.scale.scaled(total, prod(powers, start=self.polynomial(den)))

    def polynomial(self, c: Scalar) -> Poly:
        """Return a scalar in the ring of the connection."""
        return _polynomial(c, self.n, self.scale.den)


def products_of(connection: Connection) -> list[Product] | None:
    """Return a product for each function of a connection, or None if they are not all products of powers.

    Integer powers, as that of x in sqrt(x^2 y), go to the numerators. So they are singular only if they leave a pole.
    """
    n, ring = dimension(connection), connection.vectors.ring
    if not _is_diagonal(connection.matrices[n]) or (known := powers_in_the_variables(connection)) is None:
        return None
    (candidates, found), dt = known, connection.matrices[n]
    rational, branched = zip(*(_split(powers, candidates, ring) for powers in found), strict=True)
    whole = Matrix.stack(rational)
    vectors = connection.vectors @ Matrix.diagonal([c for (c,) in whole.rows], whole.den)
    den, variables = vectors.den, ring.gens()[:n]
    singular = [v for k, v in enumerate(candidates) if divides(v, den) or any(k in own for own in branched)]
    factors = [v for v in singular if v not in variables]
    places = {i: candidates.index(v) for i, v in enumerate([*variables, *factors]) if v in singular}
    orders = {i: multiplicity(candidates[j], den) for i, j in places.items()}
    moving = prod((candidates[j] ** orders[i] for i, j in places.items()), start=den**0)
    parts = []
    for k, powers in enumerate(found):
        # A factor that only another function has is a pole of this F, and a zero of its numerators.
        missing = [i for i, j in places.items() if i >= n and not orders[i] and j not in branched[k]]
        extra = prod((candidates[places[i]] for i in missing), start=den**0)
        exponents, growth = {}, Matrix([[dt.rows[k][k]]], dt.den)
        for i, j in places.items():
            power = powers.entries[j] if j in branched[k] else powers.den * 0
            exponents[i] = (power - powers.den * (orders[i] + (i in missing))) * (1 if i < n else -1)
        for j, power in powers.entries.items():
            v = candidates[j]
            growth -= Matrix([[v.derivative(n) * _polynomial(power, n, den)]], v * _polynomial(powers.den, n, den))
        numerators = [
            {(*(u + 1 for u in m), *[0] * len(factors)): c for m, c in terms(row[k] * extra, n).items()}
            for row in vectors.rows
        ]
        on_the_torus = [i in places for i in range(n)]
        rate = Vector(dict(enumerate(terms(growth.rows[0][0], n).values())), _scalar(growth.den, n))
        e, scale = Vector(exponents, powers.den), rational[k].inverse().scaled(1, moving * extra)
        parts.append(Product(factors, on_the_torus, e, rate, scale, numerators, _scalar(den / moving, n)))
    return parts


def powers_in_the_variables(connection: Connection) -> tuple[list[Poly], list[Vector[Scalar]]] | None:
    """Return some v_i, and the p_i with which each function is prod v_i^p_i times a function of t; or None."""
    n = dimension(connection)
    matrices = connection.matrices[:n]
    if not all(map(_is_diagonal, matrices)):
        return None
    places = [v for v, _ in factorization(connection.denominator())[1] if any(v.degrees()[:n])]
    slopes = ([Matrix([[a.rows[k][k]]], a.den) for a in matrices] for k in range(connection.rank))
    found = [powers for own in slopes if (powers := _powers(own, places)) is not None]
    return (places, found) if len(found) == connection.rank else None


def _is_diagonal(a: Matrix) -> bool:
    return not any(c for i, row in enumerate(a.rows) for j, c in enumerate(row) if i != j)


def _split(powers: Vector[Scalar], places: Sequence[Poly], ring: Any) -> tuple[Matrix, set[int]]:
    """Return the product of the v_i^p_i with an integer p_i, and the other i."""
    rational, others = Matrix.identity(ring, 1), set()
    for i, power in powers.entries.items():
        if (k := _number(power, powers.den)) is None or k.q > 1:
            others.add(i)
        else:
            rational = rational.scaled(places[i] ** max(int(k.p), 0), places[i] ** max(-int(k.p), 0))
    return rational, others


def terms(p: Poly, n: int) -> Terms:
    """Return the coefficients of a polynomial in its first n variables."""
    return {m: scalar(embedded(c)) for m, c in by_monomials(p, n).items()}


def residue(c: Scalar, sample: Sample) -> int:
    """Return the value of a scalar at a point modulo a prime."""
    p, point = sample
    return int(cast(Poly, c)(*point) % p)


def _powers(slopes: Sequence[Matrix], places: Sequence[Poly]) -> Vector[Scalar] | None:
    """Return the nonzero p_i with which prod v_i^p_i has these logarithmic derivatives, if there are any."""
    n, den = len(slopes), lcm(a.den for a in slopes)
    columns: dict[tuple[int, Exponents], int] = {}

    def entries(parts: Sequence[Poly]) -> dict[int, Scalar]:
        return {columns.setdefault((i, m), len(columns)): c for i in range(n) for m, c in terms(parts[i], n).items()}

    echelon, one = Echelon[Scalar](), _scalar(den**0, n)
    for k, v in enumerate(places):
        if multiplicity(v, den):
            echelon.insert(entries([den / v * v.derivative(i) for i in range(n)]), {k: one})
    powers, rest = echelon.decompose(Vector(entries([a.over(den)[0][0] for a in slopes]), one))
    return None if rest else powers


def _number(top: Scalar, bottom: Scalar) -> fmpq | None:
    """Return top / bottom if it is constant."""
    a, b = top.leading_coefficient(), bottom.leading_coefficient()
    return fmpq(a, b) if top * b == bottom * a else None


def _scalar(p: Poly, n: int) -> Scalar:
    (c,) = terms(p, n).values()
    return c


def _polynomial(c: Scalar, n: int, like: Poly) -> Poly:
    return like.context().from_dict({(*[0] * n, *m): a for m, a in _scalar_terms(c)})

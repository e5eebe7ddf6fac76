"""The algebra A = K(x)[z_1, ..., z_s] / (m_1, ..., m_s) of a tower of extensions.

Each m_i is a separable polynomial in z_i over the generators before it, with a leading
coefficient in K[x]. So A is a product of fields, one for each set of conjugate branches, and an
identity in A holds on every branch.

An element is a numerator, reduced by the relations, over a denominator in K[x]. That form is unique,
so equal elements have equal parts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from ..arithmetic.flint import fmpq, fmpq_poly, fmpz, fmpz_mpoly_ctx
from ..arithmetic.matrix import Matrix, times
from ..arithmetic.polynomials import Poly, coefficients, context, degree, frozen, lcm
from ..arithmetic.quotient import inverse_modulo
from ..expressions.limits import DEFAULT, Limits
from ..expressions.tree import Node, refusal
from ..numbers.number_field import NumberField

Monomial: TypeAlias = tuple[int, ...]
"""Exponents of the generators, the last generator first."""


class ZeroDivisor(ZeroDivisionError):
    """An element that is zero on some branches only."""


@dataclass(frozen=True)
class Generator:
    """A root of ``relation`` = lead z^degree + O(z^(degree - gap)), and what the user calls it."""

    variable: int
    relation: Poly
    degree: int
    gap: int
    lead: Poly
    meaning: Node


@cache
def _ring(slots: int, size: int) -> tuple[fmpz_mpoly_ctx, Sequence[Poly], Sequence[Poly]]:
    """Return the ring of a tower with that many names, its variables, and their images in the ring of the names."""
    base = context(size)
    ring = fmpz_mpoly_ctx.get((*(f"z{i}" for i in range(slots)), *base.names(), "u"), "lex")
    return ring, ring.gens(), (*[base.constant(1)] * slots, *base.gens(), base.constant(1))


class Tower:
    """The algebra over the variables ``names`` = (x, t, parameters), with room for some generators.

    Its ring has one more variable, ``unknown``, in which new relations are written.
    """

    def __init__(self, names: Sequence[str], slots: int, limits: Limits = DEFAULT) -> None:
        self.names = tuple(names)
        self.slots = slots
        self.limits = limits
        self.base = context(len(names))
        self.ring, self.gens, self._lowered = _ring(slots, len(names))
        self.unknown = slots + len(names)
        self.generators: list[Generator] = []
        self.theta: Generator | None = None  # the generator of the algebraic constants
        self.constants = NumberField.rationals()
        self.unit = self.ring.constant(1)
        self._monomials: dict[Monomial, Poly] = {}
        self._inverses: list[tuple[Poly, Element]] = []
        self.slopes: dict[tuple[int, int], Element] = {}  # the known derivatives of the generators

    def number(self, value: fmpq | fmpz | int) -> Element:
        """Return a rational number as an element."""
        if value == 1:
            return Element(self, self.unit, self.unit)
        if isinstance(value, fmpq):
            return Element(self, self.ring.constant(value.p), self.ring.constant(value.q))
        return Element(self, self.ring.constant(value), self.unit)

    def gen(self, variable: int) -> Element:
        """Return a variable of the ring as an element."""
        return Element(self, self.gens[variable], self.unit)

    def variable(self, index: int) -> Element:
        """Return x, t or a parameter, by its index in ``names``."""
        return self.gen(self.slots + index)

    def lift(self, p: Poly) -> Element:
        """Return a polynomial in x, t and the parameters as an element."""
        return Element(self, p.project_to_context(self.ring), self.unit)

    def lower(self, p: Poly) -> Poly:
        """Return a polynomial without generators in the ring of x, t and the parameters."""
        return self._lowered[-1] if p.is_one() else p.compose(*self._lowered, ctx=self.base)

    def constant(self, value: fmpq_poly) -> Element:
        """Return a polynomial in theta as an element."""
        return self.polynomial(value, self.theta.variable) if self.theta else self.number(value(1))

    def polynomial(self, value: fmpq_poly, variable: int) -> Element:
        """Return a polynomial in one variable of the ring as an element."""
        num = sum((c * self.gens[variable] ** i for i, c in enumerate(value.numer().coeffs())), self.unit * 0)
        return self.fraction(num, self.ring.constant(value.denom()))

    def constant_multiples(self, f: Element) -> list[Element]:
        """Return f times a basis of the algebraic constants over Q."""
        multiples = [f]
        while self.theta and len(multiples) < self.theta.degree:
            multiples.append(multiples[-1] * self.gen(self.theta.variable))
        return multiples

    def over_constants(self, row: Matrix) -> list[Element]:
        """Return the sums of each d entries of a row times 1, theta, ..., theta^(d-1), for constants of degree d."""
        powers, entries, den = self.constant_multiples(self.number(1)), row.rows[0], self.lift(row.den)
        groups = (zip(entries[i:], powers, strict=False) for i in range(0, len(entries), len(powers)))
        return [sum((self.lift(c) * power for c, power in group), self.number(0)) / den for group in groups]

    def adjoin(self, relation: Poly, meaning: Node) -> Element:
        """Return a root of a separable polynomial in the unknown, as a new generator if needed."""
        parts = coefficients(relation, self.unknown)
        n = max(parts)
        if n == 1 or self.has_generators(parts[n]):
            monic = self.fraction(relation, self.unit) / Element(self, parts[n], self.unit)
            if n == 1:
                return self.gen(self.unknown) - monic
            relation, parts = monic.num, coefficients(monic.num, self.unknown)
        variable = self.slots - 1 - len(self.generators)
        images = list(self.gens)
        images[self.unknown] = images[variable]
        gap = n - max(j for j in parts if j < n)
        self.generators.append(Generator(variable, relation.compose(*images), n, gap, parts[n], meaning))
        return self.gen(variable)

    def adjoin_constants(self, constants: NumberField, meaning: Node) -> None:
        """Make the generator theta of a number field the first generator."""
        self.adjoin(self.polynomial(fmpq_poly(constants.minimal), self.unknown).num, meaning)
        self.constants, self.theta = constants, self.generators[0]

    def generators_holding(self, indices: Sequence[int]) -> list[Generator]:
        """Return the generators whose relations hold a variable with one of those indices in ``names``."""
        return [z for z in self.generators if any(degree(z.relation, self.slots + i) > 0 for i in indices)]

    def has_generators(self, p: Poly) -> bool:
        """Return whether a polynomial of the ring lies outside K(x)."""
        return bool(self.generators and p) and any(p.monomial(0)[: self.slots])  # they come first in the order

    def fraction(self, num: Poly, den: Poly) -> Element:
        """Return num / den in normal form, for a denominator free of the generators."""
        for z in reversed(self.generators):
            excess = degree(num, z.variable) - z.degree
            if excess >= 0:
                if not z.lead.is_one():
                    scale = z.lead ** (excess // z.gap + 1)
                    num, den = num * scale, den * scale
                num %= z.relation
        return self.cancelled(num, den)

    def cancelled(self, num: Poly, den: Poly) -> Element:
        """Return :meth:`fraction` for a numerator that is reduced already."""
        if not den.is_one():
            common = num.gcd(den)
            if den.leading_coefficient() < 0:
                common = -common
            if not common.is_one():
                num, den = num / common, den / common
        return Element(self, num, den)

    def monomial(self, exponents: Monomial) -> Element:
        """Return a monomial in the generators."""
        if exponents not in self._monomials:
            self._monomials[exponents] = self.ring.term(1, exponents + (0,) * (len(self.names) + 1))
        return Element(self, self._monomials[exponents], self.unit)

    def coordinates(self, elements: Sequence[Element], monomials: Sequence[Monomial]) -> Matrix:
        """Return the coefficients of the monomials, one row for each element."""
        zero = self.base.constant(0)
        dens = [self.lower(f.den) for f in elements]
        common, rows = lcm(dens), []  # Matrix.stack would take a gcd for each row as well
        for f, den in zip(elements, dens, strict=True):
            row = [f.parts().get(m, zero) for m in monomials]
            rows.append(row if den == common else times(row, common / den))
        return Matrix(rows, common)

    def combine(self, vector: Matrix, monomials: Sequence[Monomial]) -> Element:
        """Return the element with the given coefficients of the monomials."""
        terms = (self.lift(c).num * self.monomial(m).num for c, m in zip(vector.rows[0], monomials, strict=True))
        return Element(self, sum(terms, self.unit * 0), self.lift(vector.den).num)

    def closure(
        self, start: Iterable[Monomial], images: Callable[[Element], Sequence[Element]]
    ) -> dict[Monomial, Sequence[Element]]:
        """Return the least set of monomials, with their images, that holds the start and spans its images."""
        found: dict[Monomial, Sequence[Element]] = {}
        pending = list(start)
        while pending:
            if (m := pending.pop()) not in found:
                self.limits.check("rank", len(found) + 1)
                found[m] = images(self.monomial(m))
                pending.extend(other for image in found[m] for other in image.parts())
        return dict(sorted(found.items()))

    def inverse(self, p: Poly) -> Element:
        """Return 1 / p for a nonzero polynomial in normal form, or raise :class:`ZeroDivisor`."""
        if not self.has_generators(p):
            return self.fraction(self.unit, p)
        if p.leading_coefficient() < 0:
            return -self.inverse(-p)
        for known, inverse in self._inverses:
            if known == p:
                return inverse
        try:
            inverse = self._monomial_inverse(p) or self._inverse_by_traces(p) or self._solved_inverse(p)
        except ZeroDivisionError:
            raise ZeroDivisor from None
        self._inverses = [(p, inverse), *self._inverses[:7]]
        return inverse

    def _monomial_inverse(self, p: Poly) -> Element | None:
        """Split off a power of a radical z: from a z^n + b = 0 follows z^-k = -a z^(n-k) / b."""
        exponents = p.term_content().degrees()
        for z in self.generators:
            if (k := int(exponents[z.variable])) and z.gap == z.degree:
                gen = self.ring.gen(z.variable)
                head = Element(self, -z.lead * gen ** (z.degree - k), self.unit)
                return head * self.inverse(z.relation - z.lead * gen**z.degree) * self.inverse(p / gen**k)
        return None

    def _inverse_by_traces(self, p: Poly) -> Element | None:
        """Invert a polynomial over the constants by the recurrence of Faddeev and LeVerrier, which does not swell."""
        held = {i for i, k in enumerate(p.degrees()) if k > 0}
        if not self.theta or len(held) < 2 or not held <= {self.theta.variable, *range(self.slots, self.unknown)}:
            return None
        minimal, d = fmpq_poly(self.constants.minimal), self.theta.degree
        traces = [(minimal.derivative().left_shift(j) % minimal)[d - 1] / minimal[d] for j in range(d)]  # of theta^j
        f, adjugate = Element(self, p, self.unit), self.number(1)
        for k in range(1, d):
            product = f * adjugate
            parts = coefficients(product.num, self.theta.variable).items()
            terms = (Element(self, c, product.den) * self.number(traces[j] / k) for j, c in parts)
            adjugate = product - sum(terms, self.number(0))
        return adjugate / (f * adjugate)  # which is the norm, up to its sign

    def _solved_inverse(self, p: Poly) -> Element:
        if self.slots == 1 and self.generators[0].degree <= self.limits.rank:  # so Euclid's algorithm will do
            return self.cancelled(*inverse_modulo(p, self.generators[0].relation))
        if degree(p, self.unknown) > 0:
            raise refusal("a denominator in the curve holds both its variable and a root; multiply it out", None)
        f, one = Element(self, p, self.unit), self.number(1)
        products = self.closure(one.parts(), lambda m: [m * f])
        monomials = list(products)
        matrix = self.coordinates([image for (image,) in products.values()], monomials)
        return self.combine(matrix.left_quotient(self.coordinates([one], monomials)), monomials)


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

    def as_constant(self) -> fmpq_poly | None:
        """Return the element as a polynomial in theta, if it is an algebraic number."""
        theta = self.tower.theta.variable if self.tower.theta else None
        if not self.den.is_constant() or any(k > 0 and i != theta for i, k in enumerate(self.num.degrees())):
            return None
        parts = {0: self.num} if theta is None else coefficients(self.num, theta)
        top = [parts[j].leading_coefficient() if j in parts else 0 for j in range(max(parts, default=0) + 1)]
        return fmpq_poly(top) / self.den.leading_coefficient()

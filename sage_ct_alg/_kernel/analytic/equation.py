"""An operator whose parameters have values: its singular points, and its exponents at a point.

Whether a coefficient vanishes, and whether two exponents differ by an integer, is decided exactly. All else is balls.

    >>> from sage_ct_alg._kernel.arithmetic.flint import fmpz, fmpz_poly
    >>> bessel = Operator(["t"], [[fmpz_poly(p)] for p in ([-1, 0, 4], [0, 4], [0, 0, 4])], fmpz(1))
    >>> equation = Equation(bessel, {})
    >>> [(exponent.rational, log) for exponent, log in equation.at(from_rational(0)).leading_terms]
    [(-1/2, 0), (1/2, 0)]
    >>> equation.at(None).is_regular
    False
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, cmp_to_key
from math import factorial, lcm

from ...errors import InputError
from ..arithmetic.flint import acb, acb_poly, arb, ctx, fmpq, precision
from ..arithmetic.polynomials import Poly, coefficients, context, degree, embedded
from ..expressions.tree import Node, symbol
from ..numbers.number_field import complex_roots
from ..numbers.real_roots import interval
from ..numbers.roots import Root
from ..operator.frobenius import Rows, theta_form
from ..operator.indicial import indicial
from ..operator.normal_form import Operator, terms
from ..real.balls import PRECISIONS
from .constants import Constant, Relation, constant, eliminated, evaluated, from_rational, from_root, in_balls


class Imprecise(ArithmeticError):
    """The balls are too wide at this precision."""


@dataclass(frozen=True, eq=False)
class Singularity:
    """A ball around one root of an irreducible relation."""

    ball: acb
    relation: Relation

    def exact(self) -> Constant | None:
        """Return the root, if it can be written down."""
        minimal = self.relation.over_integers()
        if minimal is not None:
            found = [from_root(root) for root in Root.all(minimal) if root.ball.overlaps(self.ball)]
        else:
            found = [root for root in self.relation.roots() if root.ball().overlaps(self.ball)]
        return found[0] if len(found) == 1 else None


class Equation:
    """sum p_k Dt^k, where the p_k are integer polynomials in t and the ``operands``."""

    def __init__(self, operator: Operator, values: Mapping[str, Node]) -> None:
        self.order = operator.order
        self.operands = [
            constant(symbol(name), values) if _holds(operator, i) else from_rational(0)
            for i, name in enumerate(operator.names[1:], 1)
        ]
        if (field := operator.constants) is not None:
            self.operands.append(from_root(Root.enclosed(field.minimal, lambda: field.ball)))
        else:
            self.operands.append(from_rational(0))
        self.polynomials = _with_rational_values(operator, self.operands)
        self.is_rational = all(k <= 0 for p in self.polynomials for k in p.degrees()[1:])
        self._singularities: dict[int, list[Singularity]] = {}
        self._points: dict[object, Point] = {}
        if self.degree_of(self.order) < 0:
            raise InputError("the leading coefficient of the operator is zero at these values")

    def degree_of(self, k: int) -> int:
        """Return the degree of p_k at the values, or -1."""
        parts = coefficients(self.polynomials[k])
        return next((j for j in sorted(parts, reverse=True) if not evaluated(parts[j], self.operands).is_zero()), -1)

    def at(self, place: Constant | None) -> Point:
        """Return the equation at a point, or with None at infinity."""
        key = place.gaussian if place and place.gaussian else place
        if key not in self._points:
            self._points[key] = Point(self, place)
        return self._points[key]

    @cached_property
    def _norm(self) -> list[Relation]:
        norm = eliminated(self.polynomials[-1], self.operands)
        if not norm.polynomial:
            raise InputError("the singular points cannot be found at these values; put them into the operator first")
        return [v for v in norm.factors() if degree(v.polynomial) > 0]

    def algebraic_singularities(self) -> list[Root]:
        """Return the roots of the leading coefficient, for an equation whose coefficients are algebraic."""
        roots = [root for v in self._norm if (p := v.over_integers()) is not None for root in Root.all(p)]
        return roots if self.is_rational else [root for root in roots if not self.at(from_root(root)).is_ordinary]

    def singularities(self) -> list[Singularity]:
        """Return disjoint balls at the current precision, among which are all the roots of the leading coefficient."""
        if ctx.prec not in self._singularities:
            found = [Singularity(ball, v) for v in self._norm for ball in _roots(v)]
            if not self.is_rational:
                leading = in_balls(self.polynomials[-1], self.operands)
                found = [root for root in found if leading(root.ball).contains(0)]
            if any(a.ball.overlaps(b.ball) for i, a in enumerate(found) for b in found[:i]):
                raise Imprecise("two singular points cannot be told apart")
            self._singularities[ctx.prec] = found
        return self._singularities[ctx.prec]


def _holds(operator: Operator, variable: int) -> bool:
    monomials = (exponents for row in operator.coefficients for c in row for exponents, _ in terms(c))
    return any(variable < len(exponents) and exponents[variable] > 0 for exponents in monomials)


def _with_rational_values(operator: Operator, operands: Sequence[Constant]) -> list[Poly]:
    """Return a multiple of the p_k in t, the parameters and theta, in which no rational operand is left."""
    found: list[dict[tuple[int, ...], fmpq]] = [{} for _ in operator.coefficients]
    for parts, row in zip(found, operator.coefficients, strict=True):
        for j, c in enumerate(row):
            for exponents, integer in terms(c):
                key, value = [*exponents, *[0] * (len(operands) - len(exponents)), j], fmpq(integer)
                for i, operand in enumerate(operands, 1):
                    if key[i] and operand.rational is not None:
                        key[i], value = 0, value * operand.rational ** key[i]
                parts[tuple(key)] = parts.get(tuple(key), 0) + value
    scale = lcm(*(int(c.q) for parts in found for c in parts.values()))
    ring = context(1 + len(operands))
    return [ring.from_dict({key: (c * scale).p for key, c in parts.items() if c}) for parts in found]


def _roots(relation: Relation) -> list[acb]:
    """Return balls around the roots of an irreducible relation. Those that are proved real are exactly so."""
    if (minimal := relation.over_integers()) is not None:
        return complex_roots(minimal)
    p = relation.in_balls()
    try:
        roots = [-p[0] / p[1]] if p.degree() == 1 else p.roots(tol=arb(2) ** (-ctx.prec // 2), maxprec=4 * ctx.prec)
    except ValueError:
        raise Imprecise("the singular points cannot be told apart") from None
    if not all(root.is_finite() for root in roots):
        raise Imprecise("the singular points cannot be found")
    if not all(c.imag.is_zero() for c in p.coeffs()):
        return roots

    def is_real(z: acb) -> bool:
        """The conjugate of a root is a root. If it can lie in no other ball, it is the root itself."""
        mirrors = [w for w in roots if w.overlaps(z.conjugate())]
        return len(mirrors) == 1 and mirrors[0] is z

    return [acb(z.real) if is_real(z) else z for z in roots]


@dataclass(frozen=True)
class Family:
    """The exponents ``least`` + n, with the multiplicity of each n."""

    least: Constant
    multiplicities: dict[int, int]


@dataclass(frozen=True)
class Element:
    """The element of the local basis that starts with s^exponent log(s)^log, for exponent = family.least + offset."""

    exponent: Constant
    log: int
    family: Family
    offset: int

    @property
    def multiplicities(self) -> dict[int, int]:
        """The multiplicity of each exponent + n in the family."""
        return {n - self.offset: m for n, m in self.family.multiplicities.items()}

    @property
    def natural_power(self) -> int | None:
        """The k if the element starts with s^k for a natural k, as those do that make up an analytic function."""
        k = self.exponent.rational
        return int(k.p) if k is not None and k.q == 1 and k >= 0 and not self.log else None


class Point:
    """An equation in s = t - place, or without a place in s = 1/t."""

    def __init__(self, equation: Equation, place: Constant | None, ordinary: bool = False) -> None:
        self.equation, self.place = equation, place
        self._operands = [place or from_rational(0), *equation.operands]
        self.valuation = 0
        """The order to which p_r vanishes; at infinity, minus its degree."""
        if place is None:
            self.valuation = -equation.degree_of(equation.order)
        while place and not ordinary and self._vanishes(equation.order, self.valuation):
            self.valuation += 1
        self.is_ordinary = place is not None and not self.valuation

    def _coefficient(self, k: int, j: int) -> Poly:
        """Return the coefficient of s^j in p_k, in the ring of a new variable, the place and the operands."""
        p = self.equation.polynomials[k]
        if self.place is None:
            return embedded(coefficients(p).get(-j, p * 0))
        for _ in range(j):
            p = p.derivative(0)
        return embedded(p / factorial(j) if j >= 0 else p * 0)

    def _vanishes(self, k: int, j: int) -> bool:
        return evaluated(self._coefficient(k, j), self._operands).is_zero()

    def _lowest(self, k: int) -> int:
        """Return the power of s in p_k that counts for the indicial polynomial."""
        lag = self.equation.order - k
        return self.valuation - lag if self.place else self.valuation + lag

    @cached_property
    def is_regular(self) -> bool:
        """Whether the point is ordinary or regular singular."""
        return all(
            self._vanishes(k, j)
            for k, p in enumerate(self.equation.polynomials)
            for j in range(0 if self.place else -degree(p), self._lowest(k))
        )

    @cached_property
    def basis(self) -> list[Element]:
        """The local basis at a regular point, in the order of :mod:`..operator.frobenius`."""
        families: list[Family] = []
        found = []
        for exponent, multiplicity in self._exponents():
            for family in families:
                if (offset := _integer(exponent, family.least)) is not None:
                    break
            else:
                family, offset = Family(exponent, {}), 0
                families.append(family)
            family.multiplicities[offset] = multiplicity
            found += [Element(exponent, log, family, offset) for log in reversed(range(multiplicity))]
        return found

    @property
    def leading_terms(self) -> list[tuple[Constant, int]]:
        """The exponent and the power of the logarithm with which each element starts."""
        return [(element.exponent, element.log) for element in self.basis]

    def _exponents(self) -> list[tuple[Constant, int]]:
        """Return the roots of the indicial polynomial in order, with their multiplicities.

        All are among the roots of its norm. Balls bound each multiplicity from above, and the bounds are the
        multiplicities once they add up to the order.
        """
        order = self.equation.order
        if self.is_ordinary:
            return [(from_rational(k), 1) for k in range(order)]
        weights = [self._coefficient(k, self._lowest(k)) for k in range(order + 1)]
        w = weights[0].context().gen(0)
        polynomial = indicial(dict(enumerate(weights)), w if self.place else -w)
        factors = [v.roots() for v in eliminated(polynomial, self._operands).factors() if degree(v.polynomial) > 0]
        candidates = [root for roots in factors for root in roots] if all(factors) else []
        for bits in PRECISIONS:
            with precision(bits):
                p = in_balls(polynomial, self._operands)
                found = [(root, m) for root in candidates if (m := _multiplicity(p, root.ball()))]
            if sum(m for _, m in found) == order:
                return sorted(found, key=lambda pair: _in_order(pair[0]))
        raise InputError("the exponents at a singular point cannot be written down for these values")

    def rows(self) -> Rows:
        """Return balls around a multiple of the Q_i. They are integers if the equation and the place are rational."""
        equation = self.equation
        polynomials = [in_balls(p, equation.operands) for p in equation.polynomials]
        if self.place is None:  # the rows at 0 in reverse, and theta changes its sign
            rows = theta_form([p.coeffs() for p in polynomials], 0)[: 1 - self.valuation]
            return [[-c if k % 2 else c for k, c in enumerate(row)] for row in reversed(rows)]
        centre, scale = as_fraction(self.place)
        top = max(p.degree() for p in polynomials)
        powers = [scale ** (top - j) for j in range(top + 1)]
        polynomials = [acb_poly([c * w for c, w in zip(p.coeffs(), powers, strict=False)]) for p in polynomials]
        return theta_form([p(acb_poly([centre, scale])).coeffs() for p in polynomials], self.valuation)


def as_fraction(c: Constant) -> tuple[acb, acb]:
    """Return balls around a numerator and a denominator, which are Gaussian integers if they can be."""
    if c.gaussian is None:
        return c.ball(), acb(1)
    a, b = c.gaussian
    scale = a.q.lcm(b.q)
    return acb((a * scale).p, (b * scale).p), acb(scale)


def _multiplicity(p: acb_poly, z: acb) -> int:
    """Return an upper bound for the multiplicity of a root."""
    count = 0
    while p.degree() >= 0 and p(z).contains(0):
        p, count = p.derivative(), count + 1
    return count


def _integer(a: Constant, b: Constant) -> int | None:
    """Return a - b if it is an integer."""
    if a.rational is not None and b.rational is not None:
        return int((a.rational - b.rational).p) if (a.rational - b.rational).q == 1 else None
    with precision(PRECISIONS[2]):
        nearest = interval((a.ball() - b.ball() + 0.5).real)[0].floor()
    return int(nearest) if (a - b - from_rational(fmpq(nearest))).is_zero() else None


def _compare(a: Constant, b: Constant) -> int:
    """Order two distinct numbers by the real and then the imaginary part, or refuse."""
    for bits in PRECISIONS:
        with precision(bits):
            gap = a.ball() - b.ball()
        if not gap.real.contains(0):
            return 1 if gap.real > 0 else -1
        if a.root and b.root:
            return -1 if a.root < b.root else 1
    if gap.imag.contains(0):
        raise InputError("two exponents at a singular point are too close to be put in order")
    return 1 if gap.imag > 0 else -1  # real parts that agree to thousands of digits count as equal


_in_order = cmp_to_key(_compare)

"""Greatest common divisors and factors of polynomials over the number field Q(theta).

FLINT has neither. Polynomials are elements of a tower with a constant denominator and no
generator but theta. The gcd is modular in one variable, and Euclid's with primitive remainders in
several. The factors are Trager's, from a squarefree norm.
"""

from collections.abc import Iterable
from itertools import count

from ..arithmetic.flint import fmpq_poly, fmpz_poly
from ..arithmetic.modular_gcd import gcd_candidates
from ..arithmetic.polynomials import Poly, coefficients, degree, factors, leading
from .tower import Element


def leading_constant(f: Element) -> Element:
    """Return the algebraic number that multiplies the leading term of a nonzero polynomial."""
    p = f.num
    for variable in range(f.tower.slots, f.tower.unknown + 1):
        p = leading(p, variable)
    return f.tower.fraction(p, f.den)


def gcd(polynomials: Iterable[Element]) -> Element:
    """Return the monic greatest common divisor of polynomials that are not all zero."""
    result, *rest = sorted((f for f in polynomials if f), key=lambda f: len(f.num))
    for f in rest:
        result = _gcd_of_two(result, f)
    return result / leading_constant(result)


def _gcd_of_two(a: Element, b: Element) -> Element:
    tower = a.tower
    if a.as_constant() is not None or b.as_constant() is not None:
        return tower.number(1)
    v, *others = (v for v in range(tower.unknown, tower.slots - 1, -1) if degree(a.num, v) > 0 or degree(b.num, v) > 0)
    if tower.theta and not others:
        return _univariate_gcd(a, b, tower.theta.variable, v)
    (content_a, a), (content_b, b) = _content_and_part(a, v), _content_and_part(b, v)
    while b:
        top = Element(tower, leading(b.num, v), b.den)
        while (gap := degree(a.num, v) - degree(b.num, v)) >= 0:
            a = a * top - b * tower.fraction(leading(a.num, v), a.den) * tower.gen(v) ** gap
        a, b = b, _content_and_part(a, v)[1] if a else a
    return a * _gcd_of_two(content_a, content_b)


def _univariate_gcd(a: Element, b: Element, theta: int, v: int) -> Element:
    tower = a.tower
    minimal = tower.constants.minimal

    def parts(f: Element) -> list[fmpz_poly]:
        found = [fmpz_poly() for _ in range(minimal.degree())]
        for exponents, c in f.num.terms():
            found[exponents[theta]][int(exponents[v])] = c
        return found

    def joined(candidate: list[fmpq_poly]) -> Element:
        powers = tower.constant_multiples(tower.number(1))
        return sum(
            (tower.polynomial(f, v) * power for f, power in zip(candidate, powers, strict=True)), tower.number(0)
        )

    candidates = map(joined, gcd_candidates(parts(a), parts(b), minimal))
    return next(g for g in candidates if (a / g).den.is_constant() and (b / g).den.is_constant())


def _content_and_part(f: Element, variable: int) -> tuple[Element, Element]:
    content = gcd(Element(f.tower, c, f.tower.unit) for c in coefficients(f.num, variable).values())
    part = f / content
    return content, part / leading_constant(part)


def factors_in_unknown(m: Element) -> list[Poly]:
    """Return [m] if m is irreducible in the unknown over Q(theta), and else proper factors of it."""
    tower = m.tower
    assert tower.theta
    u, theta = tower.unknown, tower.theta

    def shifted(p: Poly, k: int) -> Poly:
        images = list(tower.gens)
        images[u] += k * images[theta.variable]
        return p.compose(*images)

    for k in count():
        found = factors(shifted(m.num, k).resultant(theta.relation, theta.variable), u)
        if all(multiplicity == 1 for _, multiplicity in found):
            break
        if k == 2:  # by now a repeated factor is more likely than bad luck
            repeated = gcd([m, tower.fraction(m.num.derivative(u), tower.unit)])
            if degree(repeated.num, u) > 0:
                return [repeated.num, (m / repeated).num]
    if len(found) == 1:
        return [m.num]
    return [gcd([m, tower.fraction(shifted(f, -k), tower.unit)]).num for f, _ in found]

"""The derivations of a tower, and its trace and norm.

Each derivation of K(x) extends to the tower in one way. Differentiating the relation m(z) = 0 of a
generator gives Dm + m_z Dz = 0, where Dm is taken with z held fixed. Since m is separable, m_z is
invertible, and this determines Dz. The chain rule does the rest.
"""

from ..arithmetic.polynomials import Poly, degree, primitive
from .tower import Element, Tower


def derivative(f: Element, index: int) -> Element:
    """Return the derivative of f by the variable ``tower.names[index]``."""
    tower = f.tower
    level = next((i for i, z in enumerate(tower.generators) if f.num == tower.gens[z.variable]), None)
    top = _of_polynomial(tower, f.num, index) if level is None else _of_generator(tower, level, index)
    if f.den.is_one():
        return top
    slope = f.den.derivative(tower.slots + index)
    return tower.cancelled(top.num * f.den - f.num * slope * top.den, top.den * f.den**2)


def trace(f: Element, fixed: int = 0) -> Element:
    """Return the trace to K(x) with that many first generators.

    One step is the top coefficient of f m_z modulo m, over lc(m).
    """
    tower = f.tower
    for z in reversed(tower.generators[fixed:]):
        g = tower.fraction(f.num * z.relation.derivative(z.variable), f.den * z.lead)
        f = tower.fraction(g.num // tower.ring.gen(z.variable) ** (z.degree - 1), g.den)
    return f


def norm(f: Element, fixed: int = 0) -> Element:
    """Return the norm to K(x) with that many first generators. One step is a resultant, over a power of lc(m)."""
    if not f:
        return f
    for z in reversed(f.tower.generators[fixed:]):
        resultant = z.relation.resultant(f.num, z.variable)
        f = f.tower.fraction(resultant, z.lead ** degree(f.num, z.variable) * f.den**z.degree)
    return f


def _of_polynomial(tower: Tower, p: Poly, index: int, below: int | None = None) -> Element:
    """Return the derivative of p, with the generators from the level ``below`` on held fixed."""
    num, den = p.derivative(tower.slots + index), tower.unit
    for level, z in enumerate(tower.generators[:below]):
        if (partial := p.derivative(z.variable)) and (slope := _of_generator(tower, level, index)):
            left, right = primitive([slope.den, den])
            num, den = num * left + partial * right * slope.num, den * left
    return tower.fraction(num, den)


def _of_generator(tower: Tower, level: int, index: int) -> Element:
    if (level, index) not in tower.slopes:
        tower.slopes[level, index] = _slope(tower, level, index)
    return tower.slopes[level, index]


def _slope(tower: Tower, level: int, index: int) -> Element:
    """Return Dz = -Dm / m_z. For a radical with a z^n + b = 0, that is z (Db / b - Da / a) / n."""
    z, v = tower.generators[level], tower.slots + index
    gen = tower.gens[z.variable]
    if z.gap == z.degree:
        a, b = z.lead, z.relation - z.lead * gen**z.degree
        if not tower.has_generators(b):
            return tower.cancelled(gen * (a * b.derivative(v) - b * a.derivative(v)), a * b * z.degree)
    if not (slope := -_of_polynomial(tower, z.relation, index, level)):
        return slope
    factor = gen if z.gap == z.degree else tower.unit  # then z m_z is free of z, and so is easier to invert
    inverse = tower.fraction(factor * z.relation.derivative(z.variable), tower.unit).inverse()
    return tower.fraction(slope.num * factor * inverse.num, slope.den * inverse.den)

"""An element of a tower of radicals on its principal branch, at real points.

The principal root of r jumps when r reaches the negative axis from below. So what counts is the *side*
of r: whether it is positive, negative, above the real axis or below it. The element r is a root of a
squarefree polynomial N(w) with real coefficients, and so is its complex conjugate. Therefore r can
become real, or cease to be, only where the discriminant of N vanishes; and where balls cannot tell
whether r is real, the isolated roots of N can. That discriminant is large. If the complex conjugate of r
lies in the tower, as it does for square roots of real radicands, the zeros of their difference serve instead.
"""

from collections.abc import Callable
from enum import Enum
from math import prod

from ..arithmetic.flint import acb, fmpq_mat, fmpq_poly, fmpz_poly, precision
from ..arithmetic.polynomials import Poly, coefficients, degree
from ..curve.tower import Element, Generator, Tower
from ..numbers.number_field import identify
from .balls import PRECISIONS, Balls, has_a_side
from .points import Point, held, polynomial_ball, value_at
from .polynomial_root import PolynomialRoot


class Side(Enum):
    """Where a nonzero complex number lies."""

    POSITIVE = "positive"
    NEGATIVE = "negative"
    ABOVE = "above the real axis"
    BELOW = "below the real axis"


def is_radical(tower: Tower, z: Generator) -> bool:
    """Return whether a generator is a principal root; any other is a given algebraic number."""
    return z is not tower.theta and z.meaning.kind == "power"


def radicand(tower: Tower, z: Generator) -> Element:
    """Return z^n, for a radical z of index n."""
    return tower.cancelled(z.lead * tower.gens[z.variable] ** z.degree - z.relation, z.lead)


def generators_of(f: Element) -> list[Generator]:
    """Return the generators that occur in f or under its radicals, the outermost first."""
    found: list[Generator] = []
    for z in reversed(f.tower.generators):
        if any(degree(p, z.variable) > 0 for p in (f.num, *(outer.relation for outer in found))):
            found.append(z)
    return found


def variables_of(f: Element) -> set[int]:
    """Return the variables that occur in f or under its radicals, by their index among the names."""
    polynomials = (f.num, f.den, *(z.relation for z in generators_of(f)))
    return {i - f.tower.slots for p in polynomials for i in held(p) if i >= f.tower.slots}


def holds_a_name(f: Element) -> bool:
    """Return whether a variable other than pi occurs in f."""
    return any(f.tower.names[i] != "pi" for i in variables_of(f))


def is_plainly_real(f: Element) -> bool:
    """Return True only if f is real at all real points."""
    tower = f.tower
    return all(
        isinstance(z.meaning.value, PolynomialRoot)
        or (not variables_of(gen := tower.gen(z.variable)) and sign_at(gen, {}) is not None)
        for z in generators_of(f)
    )


def annihilator(f: Element) -> Poly:
    """Return N, in the tower's unknown: its roots are the values of f on all branches."""
    tower = f.tower
    n = f.den * tower.gens[tower.unknown] - f.num
    for z in reversed(tower.generators):
        if degree(n, z.variable) > 0:
            n = n.resultant(z.relation, z.variable)
            n /= n.gcd(n.derivative(tower.unknown))
    return n


def annihilator_at(f: Element, point: Point) -> fmpz_poly:
    """Return a polynomial whose roots are the values of f on all branches, at a point that is no pole of a radicand."""
    tower = f.tower
    products = tower.closure(tower.number(1).parts(), lambda m: [m * f])
    matrix = tower.coordinates([image for (image,) in products.values()], list(products))
    den = value_at(matrix.den, point)
    return fmpq_mat([[value_at(c, point) / den for c in row] for row in matrix.rows]).charpoly().numer()


def zeros_and_poles(f: Element) -> list[Poly]:
    """Return polynomials that vanish wherever a branch of f does, or is infinite; the zero branches aside."""
    if not f.tower.has_generators(f.num):
        return [f.tower.lower(p) for p in (f.den, f.num) if p]
    parts = coefficients(annihilator(f), f.tower.unknown)
    return [f.tower.lower(p) for p in (f.den, parts[min(parts)], parts[max(parts)])]


def turning_points(f: Element) -> list[Poly]:
    """Return polynomials away from whose zeros f, and each radicand in it, keeps its side."""
    tower, found = f.tower, []
    for r in [f, *(radicand(tower, z) for z in generators_of(f) if is_radical(tower, z))]:
        if not variables_of(r):
            continue
        found += zeros_and_poles(r)
        if (images := _possible_conjugates(r)) is None:
            found.append(tower.lower(annihilator(r).discriminant(tower.unknown)))
        else:
            found += [p for image in images if image != r for p in zeros_and_poles(r - image)]
    return found


def _possible_conjugates(f: Element) -> list[Element] | None:
    """Return elements one of which is the complex conjugate of f at each real point, if the tower plainly has them."""
    tower = f.tower
    images = [f]
    for z in generators_of(f):
        if is_plainly_real(tower.gen(z.variable)):
            continue
        if not (is_radical(tower, z) and z.degree == 2 and is_plainly_real(radicand(tower, z))):
            return None
        images += [_negated(g, z) for g in images]
    return images


def _negated(f: Element, z: Generator) -> Element:
    """Return f with -z in the place of a square root z."""
    images = [-v if i == z.variable else v for i, v in enumerate(f.tower.gens)]
    return Element(f.tower, f.num.compose(*images), f.den)


def enclose(f: Element, point: Point) -> acb:
    """Return a ball around f at a point that is no zero or pole of a radicand, at the current precision."""
    return _enclosed(f, lambda p: acb(value_at(p, point)), point, {})


def element_ball(f: Element, values: Balls) -> acb:
    """Return a ball around f, given those around its variables. At a pole it is not finite."""
    by_index = {i: values[name] for i, name in enumerate(f.tower.names) if name in values}
    return _enclosed(f, lambda p: polynomial_ball(p, by_index), None, values)


def _enclosed(f: Element, polynomial: Callable[[Poly], acb], point: Point | None, values: Balls) -> acb:
    """Only at an exact point can a radicand on the negative axis be told from one next to it."""
    tower = f.tower
    balls: dict[int, acb] = {}

    def ball(g: Element) -> acb:
        terms = (prod((balls[i] ** k for i, k in enumerate(m) if k), start=polynomial(c)) for m, c in g.parts().items())
        return sum(terms, acb(0)) / polynomial(tower.lower(g.den))

    for z in reversed(generators_of(f)):
        if z is tower.theta:
            balls[z.variable] = tower.constants.enclose(fmpq_poly([0, 1]))
        elif isinstance(root := z.meaning.value, PolynomialRoot):
            balls[z.variable] = root.ball(values) if point is None else root.at(point).enclose()
        elif not is_radical(tower, z):
            balls[z.variable] = z.meaning.value.enclose()
        else:
            base = ball(r := radicand(tower, z))
            if point is not None and base.imag.contains(0) and not base.imag.is_zero() and not base.real > 0:
                base = _isolated(r, point)
            balls[z.variable] = base.root(z.degree)
    return ball(f)


def side(f: Element, point: Point) -> Side:
    """Return the side of f at a point where it is finite and not zero."""
    ball = _settled(f, point)
    if ball.imag.is_zero():
        return Side.POSITIVE if ball.real > 0 else Side.NEGATIVE
    return Side.ABOVE if ball.imag > 0 else Side.BELOW


def sign_at(f: Element, point: Point) -> int | None:
    """Return the sign of f at a point that is no pole, or None if f is not real there."""
    ball = _settled(f, point)
    return int(ball.real > 0) - int(ball.real < 0) if ball.imag.is_zero() else None


def vanishes(f: Element, point: Point) -> bool:
    """Return whether f is zero at a point that is no pole."""
    with precision(PRECISIONS[1]):
        return enclose(f, point).contains(0) and _isolated(f, point).is_zero()


def _settled(f: Element, point: Point) -> acb:
    """Return a ball around f that has a side, or is exactly zero."""
    with precision(PRECISIONS[1]):
        ball = enclose(f, point)
        return ball if has_a_side(ball) else _isolated(f, point)


def _isolated(f: Element, point: Point) -> acb:
    """Return a ball around f from the isolated roots of N. A part of it that is not exactly zero gives its side."""
    return identify(annihilator_at(f, point), lambda: enclose(f, point))[1]

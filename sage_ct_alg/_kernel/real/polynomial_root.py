"""A real root of a polynomial p in x, which may move with t and the parameters.

While the discriminant and the leading coefficient of p do not vanish, its real roots keep their order. So the root is
named by its position among them. A user sees it in radicals if p is quadratic in a power of x, and else as
RootOf(p, x0), with a short fraction x0 that lies next to it.
"""

from collections.abc import Sequence
from itertools import count
from math import gcd

from ..arithmetic.flint import acb, arb, fmpq, fmpz_poly, precision
from ..arithmetic.polynomials import Poly, X, coefficient, coefficients, degree, frozen, leading
from ..catalogue.table import call
from ..curve.tower import Tower
from ..expressions.tree import Node, leaves, number, power, product, rewrite, symbol, total
from ..numbers.number_field import complex_roots
from ..numbers.real_roots import RealRoot, interval, separated
from ..printing.elements import tree_of
from ..printing.text import polynomial_tree, to_text
from .balls import Balls
from .points import Point, held, polynomial_ball, univariate

_MARGIN = 50  # how many times farther from x0 the other roots are


class PolynomialRoot:
    """The real root of an irreducible p that continues a simple ``root`` of it at a point. It is a leaf of trees."""

    def __init__(self, p: Poly, names: Sequence[str], root: RealRoot, point: Point) -> None:
        self.polynomial, self._names = p, names
        roots, _ = separated([univariate(p, point)])
        self._position, self._count = roots.index(root), len(roots)
        self.key = frozen(p), self._position, self._count
        self.x0 = _short_fraction(root, p, point)
        self.call = call("RootOf", polynomial_tree(p, [*map(symbol, names)]), number(self.x0))
        self.name = to_text(self.call)

    def walls(self) -> list[Poly]:
        """Return the polynomials at whose zeros the position may change."""
        return [leading(self.polynomial), self.polynomial.discriminant(X)]

    def at(self, point: Point) -> RealRoot:
        """Return the root at a point of the same cell."""
        return separated([univariate(self.polynomial, point)])[0][self._position]

    def ball(self, values: Balls) -> acb:
        """Return a ball around the root, given those of the names. Some root lies within n |p/p'| of any point."""
        p = self.polynomial
        balls = {i: values[self._names[i]] for i in held(p) if i != X}
        roots, _ = separated([univariate(p, {i: interval(ball.real.mid())[0] for i, ball in balls.items()})])
        if len(roots) != self._count:
            return acb("nan")
        guess = roots[self._position].enclose().mid()
        value, slope = (polynomial_ball(q, {**balls, X: guess}) for q in (p, p.derivative(X)))
        return guess + arb(0, 1) * degree(p) * abs(value / slope).upper()


def roots_in(*trees: Node) -> list[PolynomialRoot]:
    """Return the roots that are leaves of some trees."""
    found = (leaf.value for leaf in leaves("algebraic", *trees))
    return [*dict.fromkeys(value for value in found if isinstance(value, PolynomialRoot))]


def with_calls(tree: Node) -> Node:
    """Return a tree with each such root as a call of RootOf."""
    return rewrite(tree, lambda node: node.value.call if isinstance(node.value, PolynomialRoot) else None)


def root_tree(p: Poly, names: Sequence[str], root: RealRoot, point: Point) -> Node:
    """Return the tree that continues a simple real root of an irreducible p from a point."""
    if held(p) == [X] and (q := root.rational()) is not None:
        return number(q)
    lift, k = Tower(names, 1).lift, gcd(*coefficients(p))
    if degree(p) > 2 * k:
        return Node("algebraic", value=PolynomialRoot(p, names, root, point))
    c, b, a = (coefficient(p, j * k) for j in range(3))
    y = None if a else tree_of(-lift(c) / lift(b))
    if y and k == 1:
        return y
    # Just beyond the root, x has its sign, and p that of the slope k x^(k - 1) (2 a x^k + b).
    roots, gaps = separated([image := univariate(p, point), fmpz_poly([0, 1])])
    x = gaps[roots.index(root) + 1]
    if not y:
        centre, half = tree_of(-lift(b) / lift(2 * a)), tree_of(lift(a**0) / lift(2 * a))
        radical = power(tree_of(lift(b * b - 4 * a * c)), fmpq(1, 2))
        y = total([centre, product(number(1 if image(x) * x ** (k - 1) > 0 else -1), half, radical)])
    if k == 1 or x > 0:
        return power(y, fmpq(1, k))
    return Node("negate", [power(Node("negate", [y]) if k % 2 else y, fmpq(1, k))])


def _short_fraction(root: RealRoot, p: Poly, point: Point) -> fmpq:
    """Return a decimal fraction that is far nearer to a root of p than to any other."""
    image = univariate(p, point)
    for places in count():
        with precision(64 + 8 * places + image.height_bits()):
            ball, scale = root.enclose(), fmpq(10) ** places
            x0 = fmpq((interval(ball.real)[0] * scale + fmpq(1, 2)).floor()) / scale
            if sum(not abs(z - x0) > _MARGIN * abs(ball - x0) for z in complex_roots(image)) <= 1:
                break
    return x0

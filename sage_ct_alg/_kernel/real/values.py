"""Exact values at the bounds: a tower over Q(t, parameters) whose generators are principal roots.

A root of a number is a generator like any other, so 2^(1/9) and 3^(1/9) need no common number field and
keep their names. The price is that the generators may depend on each other, as sqrt(t^2) does on t.
Then an element c can be zero on some branches only. It is a root of w h(w) with h(0) != 0, and
e = 1 - h(c) / h(0) is 0 on the branches where c is, and 1 on the others. Balls tell which of the two the
principal branch has, and e / c, which is a polynomial in c, inverts c wherever it is not zero.
"""

from collections.abc import Hashable
from functools import reduce
from math import lcm
from typing import Any

from ..arithmetic.flint import fmpq, fmpq_poly, fmpz
from ..arithmetic.polynomials import X, coefficients, factorization
from ..curve.tower import Element, Tower, ZeroDivisor
from ..evaluation.growth import Embedding, Growing
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic
from ..expressions.tree import POSITIVE_BASE, Node, combine, fold, names, number, power, rewrite, substitute
from ..printing.elements import tree_of
from . import branch
from .balls import is_real
from .branch import Side
from .points import Point, held, value_at
from .polynomial_root import PolynomialRoot
from .ranges import Range


class Values(Growing):
    """Principal values that are right throughout the cell of ``range``.

    Until the values are ``particular``, their form has depended on no decision, so they serve every other cell too.
    """

    def __init__(self, within: Range, limits: Limits) -> None:
        super().__init__(within.names, limits)
        self.range, self.particular = within, False
        self._radicands: dict[int, Element] = {}  # by the position of their generator
        self._roots: dict[Hashable, Element] = {}

    def is_zero(self, c: Element) -> bool:
        """Return whether c is zero on the principal branch."""
        if not c or len(c.parts()) == 1:
            return not c
        if not branch.variables_of(c):
            return branch.vanishes(c, {})
        if _is_unit(c):
            return False
        self.particular, e = True, c * _partial_inverse(c)
        self.range.lean(branch.turning_points(e))
        return branch.vanishes(e, self.range.point)

    def side(self, c: Element) -> Side:
        """Return the side of a nonzero c, for a decision on which the form of a value depends."""
        self.particular |= branch.holds_a_name(c)
        return self.range.side(c)

    def is_real(self, c: Element | Node) -> bool:
        """Return True only if a value, or a tree without x, is real."""
        if isinstance(c, Node):
            return self.is_real(self.value(c)) if is_algebraic(c) else is_real(c, self.range.sample)
        return branch.is_plainly_real(c) or self.is_zero(c) or self.range.side(c) in (Side.POSITIVE, Side.NEGATIVE)

    def times_i(self, c: Element) -> Element:
        """Return i c."""
        return self.raised(self.tower.number(-1), fmpq(1, 2)) * self.current(c)

    def sign(self, c: Element) -> int:
        """Return the sign of the real part of c."""
        if self.is_zero(c := self.current(c)):
            return 0
        if branch.is_plainly_real(c):
            return 1 if self.range.side(c) is Side.POSITIVE else -1
        turned = self.times_i(c)
        return 0 if branch.is_plainly_real(turned) else {Side.ABOVE: 1, Side.BELOW: -1}.get(self.range.side(turned), 0)

    def is_positive(self, tree: Node) -> bool:
        """Return whether a tree without x is positive."""
        if is_algebraic(tree):
            return self.is_real(c := self.value(tree)) and self.sign(c) > 0
        self.range.lean([self.range.ring.gen(X)], at=tree)
        return self.is_real(tree) and self.range.walls[-1].sign > 0

    def with_signs(self, tree: Node) -> Node:
        """Return a tree in which each power of a fraction is marked, if the given values make both parts positive."""

        def marked(node: Node) -> Node | None:
            if node.kind != "power" or is_algebraic(node):
                return None
            if not is_algebraic(base := node.args[0]) or not names(base) <= self.range.given:
                return None
            c = self.value(base)
            if c.den.is_constant() or not branch.is_plainly_real(c):
                return None
            parts = c, Element(c.tower, c.den, c.tower.unit)
            is_positive = all(self.side(part) is Side.POSITIVE for part in parts)
            return Node("power", node.args, POSITIVE_BASE, node.place) if is_positive else None

        return rewrite(tree, marked) if self.range.given - {"pi"} else tree

    def inverse(self, c: Element) -> Element:
        """Return 1 / c, for a c that is not zero on the principal branch."""
        try:
            return c.inverse()
        except ZeroDivisor:
            return _partial_inverse(c)

    def raised(self, c: Element, exponent: fmpq) -> Element:
        """Return the principal power of a nonzero c. Factors of known sign get roots of their own."""
        c = self.current(c)
        if exponent.q == 1:
            return self._power(c, exponent)
        tower, powers = self.tower, []
        for p, sign in ((c.num, 1), (c.den, -1)):
            content = reduce(fmpz.gcd, p.coeffs(), fmpz(0))
            found = [(tower.number(prime), k) for prime, k in content.factor_smooth(15, 0)]
            for v, k in [] if tower.has_generators(p) else factorization(tower.lower(p))[1]:
                if {tower.names[i] for i in held(v)} <= self.range.given:
                    positive = self.side(tower.lift(v)) is Side.POSITIVE
                    found.append((tower.lift(v if positive else -v), k))
                elif k > 2 and exponent.q % 2:  # Sage evaluates (t^3)^(2/3) on the wrong branch
                    found.append((tower.lift(v * v), k // 2))
            powers += [(factor, sign * int(k)) for factor, k in found]
        for factor, k in powers:
            c /= factor**k
        roots = [self._power(factor, exponent * k) for factor, k in [*powers, (c, 1)]]
        return reduce(Element.__mul__, map(self.current, roots))

    def algebraic(self, leaf: Any) -> Element:
        """Return a root of a polynomial, or a number with an irreducible ``minimal`` and a method ``enclose``."""
        key = leaf.key if isinstance(leaf, PolynomialRoot) else id(leaf)  # the generator keeps the leaf, and so its id
        if key not in self._roots:
            self._make_room()
            tower = self.tower
            if isinstance(leaf, PolynomialRoot):
                relation = leaf.polynomial.compose(tower.gens[tower.unknown], *tower.gens[tower.slots + 1 : -1])
            else:
                relation = tower.polynomial(fmpq_poly(leaf.minimal), tower.unknown).num
            self._roots[key] = tower.adjoin(relation, Node("algebraic", value=leaf))
        return self.current(self._roots[key])

    def constant(self, tree: Node) -> Element:
        """Return the value of a tree that is an algebraic number. Any name in it cancels, as in sqrt(2*t/t)."""
        point = {self.tower.names[i]: number(value) for i, value in _far_point(self.tower).items()}
        return self.value(substitute(tree, point))

    def value(self, tree: Node) -> Element:
        """Return the value of a tree that is algebraic in t and the parameters."""
        return self.current(fold(tree, self._node))

    def _node(self, node: Node, args: list[Element]) -> Element:
        args = [*map(self.current, args)]
        match node.kind:
            case "number":
                return self.tower.number(node.value)
            case "symbol":
                return self.tower.variable(self.tower.names.index(node.value))
            case "algebraic":
                return self.algebraic(node.value)
            case "invert":
                return self.inverse(args[0])
            case "power":
                exponent = args[1].as_constant()
                assert exponent is not None
                if self.is_zero(args[0]):
                    return self.tower.number(0 if exponent else 1)
                return self.raised(args[0], exponent[0])
        return combine(node, args)

    def _power(self, c: Element, exponent: fmpq) -> Element:
        whole, rest = map(int, divmod(exponent.p, exponent.q))
        root = self._root(self.current(c), int(exponent.q)) ** rest if rest else self.tower.number(1)
        c = self.current(c)
        return root * (c if whole >= 0 else self.inverse(c)) ** abs(whole)

    def _root(self, c: Element, index: int) -> Element:
        if c == self.tower.number(1):
            return c
        position = next((i for i, known in self._radicands.items() if known == c), None)
        if position is None:
            return self._new_root(c, index)
        z = self.tower.generators[position]
        if (common := lcm(z.degree, index)) > z.degree:
            self._move(Embedding(self.tower, refined={z.variable: common // z.degree}))
        return self.tower.gen(self.tower.generators[position].variable) ** (common // index)

    def _new_root(self, c: Element, index: int) -> Element:
        self._make_room()
        tower, c = self.tower, self.current(c)
        self._radicands[len(tower.generators)] = base = c
        if branch.variables_of(c) and not _is_unit(c):  # the root of zero would have no derivative
            base = c + tower.number(1) - c * _partial_inverse(c)
        return tower.adjoin(base.den * tower.gens[tower.unknown] ** index - base.num, power(tree_of(c), fmpq(1, index)))

    def _move(self, embedding: Embedding) -> None:
        super()._move(embedding)
        self._radicands = {i: embedding(c) for i, c in self._radicands.items()}


def _far_point(tower: Tower) -> Point:
    return {i: fmpq(1009 + i * i, 997) for i in range(len(tower.names))}


def _is_unit(c: Element) -> bool:
    """Return whether c is nonzero on every branch."""
    tower = c.tower
    point = _far_point(tower)
    poles = [c.den, *(z.lead for z in tower.generators)]
    if all(value_at(tower.lower(p), point) for p in poles) and branch.annihilator_at(c, point)[0]:
        return True  # one point proves it, and is much cheaper
    return 0 in coefficients(branch.annihilator(c), c.tower.unknown)


def _partial_inverse(c: Element) -> Element:
    """Return an element that is 1 / c on the branches where c is not zero."""
    tower = c.tower
    parts = coefficients(branch.annihilator(c), tower.unknown)
    result = tower.number(0)
    for j in range(max(parts), min(parts), -1):
        result = result * c - Element(tower, parts.get(j, tower.unit * 0), tower.unit)
    return result / Element(tower, parts[min(parts)], tower.unit)

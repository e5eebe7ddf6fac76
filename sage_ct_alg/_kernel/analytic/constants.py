"""Exact complex numbers, and the proof that one is zero.

A constant is algebraic over Q(atoms), where an atom is pi, a power with an irrational exponent, or a call other than a
root of unity or one of its parts. It has a ball at every precision, and a *relation*: an integer polynomial in w and
the atoms that is zero at w = the constant.

Resultants give the relation of a sum or a product, and a factor is dropped when a ball shows that it does not vanish.
So a constant is zero if its relation is w, and is not if its ball says so. Nothing is assumed about the atoms: where
they depend on each other the question may stay open, and is then refused.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> [constant(parse(text)).is_zero() for text in ("sqrt(2*pi)*sqrt(3) - sqrt(6*pi)", "exp(-1000)")]
    [True, False]
    >>> constant(parse("(1 + sqrt(-3))^3/16")).rational
    -1/2
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from math import prod
from typing import Any

from ...errors import InputError
from ..arithmetic.flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly, precision
from ..arithmetic.polynomials import Poly, coefficients, context, degree, factorization
from ..expressions.parts import rational_value
from ..expressions.tree import (
    AlgebraicNumber,
    Node,
    difference,
    fold,
    names,
    number,
    power,
    product,
    quotient,
    symbol,
    total,
)
from ..numbers.number_field import Enclosure, complex_roots, identify
from ..numbers.roots import Root
from ..printing.text import polynomial_tree
from ..real.balls import PRECISIONS, enclosure

_HIGHEST_ROOT = 64  # a root of unity of a higher order is left an atom

Gaussian = tuple[fmpq, fmpq]
"""The real and the imaginary part."""


@dataclass(frozen=True)
class Relation:
    """A polynomial in w and some atoms, which are filed under the form of their trees."""

    polynomial: Poly
    atoms: Mapping[Hashable, Constant]

    def factors(self) -> list[Relation]:
        """Return the distinct irreducible factors."""
        return [Relation(v, self.atoms) for v, _ in factorization(self.polynomial)[1]]

    def over_integers(self) -> fmpz_poly | None:
        """Return the polynomial in w, if it holds no atom."""
        if any(k > 0 for k in self.polynomial.degrees()[1:]):
            return None
        parts = {int(exponents[0]): c for exponents, c in self.polynomial.terms()}
        return fmpz_poly([parts.get(k, 0) for k in range(degree(self.polynomial) + 1)])

    def in_balls(self) -> acb_poly:
        """Return the polynomial in w, with balls for the atoms."""
        return in_balls(self.polynomial, list(self.atoms.values()))

    def roots(self) -> list[Constant]:
        """Return the roots of an irreducible relation; or none, if it has atoms and a degree above two."""
        minimal, top = self.over_integers(), degree(self.polynomial)
        if minimal is not None and top != 2:
            return [from_root(root) for root in Root.all(minimal)]
        parts = coefficients(self.polynomial)
        c, b, a = (parts.get(k, self.polynomial * 0) for k in range(3))
        if top == 1:
            trees = [quotient(self._tree(-c), self._tree(b))]
        elif top == 2:
            root, scale = power(self._tree(b * b - 4 * a * c), fmpq(1, 2)), Node("invert", [self._tree(2 * a)])
            trees = [product(total([self._tree(-b), term]), scale) for term in (root, Node("negate", [root]))]
        else:
            trees = []
        return [constant(tree) for tree in trees]

    def _tree(self, p: Poly) -> Node:
        return polynomial_tree(p, [symbol("w"), *(atom.tree for atom in self.atoms.values())])


class Constant:
    """A complex number. Its relation is found only when it is asked for."""

    def __init__(self, tree: Node, enclose: Enclosure, relate: Callable[[], Relation]) -> None:
        self.tree = tree
        self._enclose, self._relate = enclose, relate
        self._balls: dict[int, acb] = {}

    def ball(self) -> acb:
        """Return a ball around the number, at the current precision."""
        if ctx.prec not in self._balls:
            self._balls[ctx.prec] = self._enclose()
        return self._balls[ctx.prec]

    @cached_property
    def relation(self) -> Relation:
        """The factors of a relation that no ball rules out."""
        whole = self._relate()
        if not whole.polynomial:
            return whole
        factors = whole.factors()
        for bits in PRECISIONS:
            if len(factors) > 1:
                with precision(bits):
                    factors = [v for v in factors if not _excludes_zero(v.in_balls()(self.ball()))]
        return Relation(prod((v.polynomial for v in factors), start=whole.polynomial**0), whole.atoms)

    @cached_property
    def gaussian(self) -> Gaussian | None:
        """The two parts, if they are known to be rational."""
        p = self.relation.over_integers()
        if p is None or p.degree() not in (1, 2):
            return None
        if p.degree() == 1:
            return fmpq(-p[0], p[1]), fmpq(0)
        square = 4 * p[0] * p[2] - p[1] ** 2
        if square <= 0 or not square.is_square():
            return None
        with precision(PRECISIONS[2]):
            side = self.ball().imag
        if side.contains(0):
            return None
        return fmpq(-p[1], 2 * p[2]), fmpq(square.isqrt(), 2 * abs(p[2])) * (1 if side > 0 else -1)

    @property
    def rational(self) -> fmpq | None:
        """The number, if it is known to be rational."""
        return self.gaussian[0] if self.gaussian and not self.gaussian[1] else None

    @cached_property
    def root(self) -> Root | None:
        """The exact name of the number, if it is known to be algebraic."""
        p = self.relation.over_integers()
        return Root.enclosed(identify(p, self.ball)[0], self.ball) if p else None

    def is_zero(self) -> bool:
        """Return whether the number is zero, or refuse."""
        for bits in PRECISIONS:
            with precision(bits):
                if _excludes_zero(self.ball()):
                    return False
                if self.ball().is_zero():
                    return True
            if self.rational is not None:
                return not self.rational
        raise InputError("a constant on which the solutions depend cannot be told from zero; simplify the numbers")

    def is_known_real(self) -> bool:
        """Return whether the number is proved to be real."""
        with precision(PRECISIONS[2]):
            if self.ball().imag.is_zero() or not self.ball().imag.contains(0):
                return self.ball().imag.is_zero()
            p = self.relation.over_integers()
            return (
                p is not None
                and p.degree() > 0
                and all(z.imag.is_zero() for z in complex_roots(p) if z.overlaps(self.ball()))
            )

    def __sub__(self, other: Constant) -> Constant:
        w, u, v = context(3).gens()
        tree = difference(self.tree, other.tree)
        return Constant(tree, lambda: self.ball() - other.ball(), lambda: eliminated(w - u + v, [self, other]))

    def __truediv__(self, other: Constant) -> Constant:
        w, u, v = context(3).gens()
        tree = quotient(self.tree, other.tree)
        return Constant(tree, lambda: self.ball() / other.ball(), lambda: eliminated(w * v - u, [self, other]))


def _excludes_zero(z: acb) -> bool:
    return z.is_finite() and not z.contains(0)


def from_rational(real: fmpq | int, imaginary: fmpq | int = 0) -> Constant:
    """Return a number with rational parts."""
    a, b = fmpq(real), fmpq(imaginary)
    minimal = [-a, fmpq(1)] if not b else [a * a + b * b, -2 * a, fmpq(1)]
    tree = total([number(a), product(number(b), power(number(-1), fmpq(1, 2)))]) if b else number(a)
    scale = prod(c.q for c in minimal)
    result = Constant(tree, lambda: acb(arb(a), arb(b)), lambda: _of_integers([(c * scale).p for c in minimal]))
    result.gaussian = a, b
    return result


def from_root(root: Root) -> Constant:
    """Return an algebraic number."""
    if root.rational is not None:
        return from_rational(root.rational)
    tree = Node("algebraic", value=AlgebraicNumber(root, "alpha"))
    return Constant(tree, root.enclose, lambda: _of_integers(root.coefficients))


def _of_integers(entries: Sequence[Any]) -> Relation:
    return Relation(context(1).from_dict({(k,): c for k, c in enumerate(entries) if c}), {})


def constant(tree: Node, values: Mapping[str, Node] | None = None) -> Constant:
    """Return the principal value of a tree, whose names other than pi have values."""
    if (value := rational_value(tree, powers=True)) is not None:
        return from_rational(value)
    known = {name: constant(value) for name, value in (values or {}).items() if name != "pi"}
    if unknown := names(tree) - {"pi", *known}:
        raise InputError(f"{min(unknown)} needs a value")

    def visit(node: Node, results: list[tuple[Constant, Hashable]]) -> tuple[Constant, Hashable]:
        if node.kind == "symbol" and node.value in known:
            return fold(known[node.value].tree, visit)
        operands = [operand for operand, _ in results]
        node = Node(node.kind, [operand.tree for operand in operands], node.value)
        form = (node.kind, _label(node), *(form for _, form in results))

        def enclose() -> acb:
            return enclosure(node, {name: c.ball() for name, c in known.items()})

        def relate() -> Relation:
            return _relation(node, operands) or Relation(context(2).gen(0) - context(2).gen(1), {form: result})

        result = Constant(node, enclose, relate)
        return result, form

    return fold(tree, visit)[0]


def _label(node: Node) -> Hashable:
    """Return what tells a node from others of its kind with the same operands."""
    if node.kind == "call":
        return node.value.name
    if node.kind == "algebraic":
        return node.value.root if isinstance(node.value, AlgebraicNumber) else id(node.value)
    return None if node.kind == "power" else node.value


def _relation(node: Node, operands: Sequence[Constant]) -> Relation | None:
    """Return the relation of a node from those of its operands, or None for an atom."""
    w, *us = context(1 + len(operands)).gens()
    match node.kind:
        case "number":
            return _of_integers([-node.value.p, node.value.q])
        case "algebraic" if hasattr(node.value, "minimal"):
            return _of_integers(node.value.minimal.coeffs())
        case "sum" | "product":
            _, u, v = context(3).gens()
            operation = u + v if node.kind == "sum" else u * v
            return reduce(lambda a, b: evaluated(operation, [a, b]), operands).relation
        case "negate":
            return eliminated(w + us[0], operands)
        case "invert":
            return eliminated(w * us[0] - 1, operands)
        case "power" if (k := operands[1].rational) is not None:
            root, raised = w ** int(k.q), us[0] ** abs(int(k.p))
            return eliminated(root - raised if k >= 0 else root * raised - 1, operands)
        case "call" if node.value.name in ("exp", "cos", "sin"):
            return _on_the_circle(node.value.name, operands[0])
    return None


def _on_the_circle(name: str, argument: Constant) -> Relation | None:
    """Return the relation of exp(2 pi i k), cos(2 pi k) or sin(2 pi k) for a rational k, or else None."""
    if "pi" not in names(argument.tree):
        return None
    turn = product(number(2), symbol("pi"), power(number(-1 if name == "exp" else 1), fmpq(1, 2)))
    k = (argument / constant(turn)).rational
    if k is None or k.q > _HIGHEST_ROOT:
        return None
    order = int((k - fmpq(1, 4) if name == "sin" else k).q)
    if name == "exp":
        return _of_integers(fmpz_poly.cyclotomic(order).coeffs())
    return _of_integers(fmpz_poly.cos_minpoly(order)(fmpz_poly([0, 2])).coeffs())


def eliminated(p: Poly, operands: Sequence[Constant]) -> Relation:
    """Return a relation for each root w of p(w, operands), which is not the zero polynomial.

    The resultant is the product of p over the conjugates of the operands. If some of those factors are zero, the
    product of the others is the lowest coefficient of the resultant of p + epsilon.
    """
    used = [i for i in range(len(operands)) if degree(p, i + 1) > 0]
    atoms = {form: atom for i in used for form, atom in operands[i].relation.atoms.items()}
    ring, small = context(2 + len(operands) + len(atoms)), context(1 + len(atoms))
    *gens, epsilon = ring.gens()
    places = dict(zip(atoms, gens[1 + len(operands) :], strict=True))
    for shift in (0, 1):
        norm = p.compose(*gens[: 1 + len(operands)], ctx=ring) + shift * epsilon
        for i in used:
            relation = operands[i].relation
            q = relation.polynomial.compose(gens[i + 1], *(places[form] for form in relation.atoms), ctx=ring)
            if degree(norm, i + 1) > 0:
                norm = _resultant(norm, q, i + 1) if degree(q, i + 1) > 0 else q * 0
        if parts := coefficients(norm, len(gens)):
            zero = small.constant(0)
            images = [small.gen(0), *[zero] * len(operands), *small.gens()[1:], zero]
            return Relation(parts[min(parts)].compose(*images, ctx=small), atoms)
    return Relation(small.constant(0), atoms)


def _resultant(p: Poly, q: Poly, variable: int) -> Poly:
    """Return a polynomial with the irreducible factors of the resultant.

    Modulo a q in one variable, a factor that is free of it can be taken out first. For exponents that are rational at
    a point of high degree, that leaves nothing to do.
    """
    if sum(k > 0 for k in q.degrees()) > 1:
        return p.resultant(q, variable)
    p = p * q.leading_coefficient() ** max(degree(p, variable) - degree(q, variable) + 1, 0) % q
    if not p:
        return p
    free = reduce(lambda a, b: a.gcd(b), coefficients(p, variable).values())
    rest = p / free
    return free * rest.resultant(q, variable) if sum(k > 0 for k in rest.degrees()) > 1 else free


def evaluated(p: Poly, operands: Sequence[Constant]) -> Constant:
    """Return p(w, operands), for a polynomial that is free of w. Its tree is not written out."""
    w = p.context().gen(0)
    return Constant(symbol("?"), lambda: in_balls(p, operands)(acb(0)), lambda: eliminated(w - p, operands))


def in_balls(p: Poly, operands: Sequence[Constant]) -> acb_poly:
    """Return p(w, operands) as a polynomial in w."""
    balls = [operand.ball() for operand in operands]
    result = [acb(0)] * (degree(p) + 1)
    for (k, *exponents), c in p.terms():
        result[k] += prod((ball ** int(e) for ball, e in zip(balls, exponents, strict=True) if e), start=acb(c))
    return acb_poly(result)

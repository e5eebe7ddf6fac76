"""Integrands with an algebraic constant theta in their singularities or exponents, as 1 / (y z - sqrt(2) x^2 + t).

The tower divides by the norm of a denominator, which has a multiple of its degree and poles that f has not. So make f
the member F(theta) of a family, and find the operator L(c) of F(c), for a new parameter c. Suppose that each
singularity of the family is one of f at c = theta. Then a cycle that avoids those of f avoids them for all c near
theta, and its period is analytic in c. So L(theta) annihilates it.

For a rational f = A(theta) / B(theta) in lowest terms, A(c) / B(c) is such a family. For a product of powers, each
root of a number gives way to a parameter, and the hypothesis is tested. If the exponents hold c, then the cycle has to
follow them. The homology with such exponents jumps only on affine subspaces that are defined over Q (Arapura; Budur and
Wang). So it follows them if they have no linear relation over Q at theta that they do not have for all c.

The operator need not be the least if theta is a special value of the family. The sign of this is that singular points
of L(c) meet at c = theta.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, cast

from ...errors import InputError
from ..arithmetic.flint import fmpz_mat
from ..arithmetic.polynomials import Poly, context, degree, factorization, factors
from ..curve.algebraic_polynomials import gcd, quotient
from ..curve.derivation import derivative
from ..curve.tower import Element, Tower
from ..evaluation.evaluator import Evaluator
from ..expressions import tree
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node
from ..operator.normal_form import Operator, T
from ..operator.text import coefficient_trees
from ..printing.elements import tree_of
from ..printing.text import polynomial_tree
from ..single.integral import Answer, as_tree
from ..single.options import Options
from .iterated import AlgebraicMultiple, MultipleIntegral
from .regular.budget import cure

_NAME = "c'"  # which no user can give


def has_a_constant_in_its_poles(f: Element, n: int) -> bool:
    """Return whether f is rational, and has a pole in its first n variables that a conjugate of f has not."""
    tower = f.tower
    if tower.generators != [tower.theta]:
        return False
    common = gcd([Element(tower, f.num, tower.unit), Element(tower, f.den, tower.unit)])
    return any(degree(common.num, tower.slots + i) > 0 for i in range(n))


@dataclass(frozen=True)
class Member:
    """The integral of a ``family`` where some of its parameters have the values of the ``constants``."""

    family: MultipleIntegral
    constants: Mapping[str, Node]

    def telescoper(self, options: Options) -> Operator:
        """Return L(theta)."""
        return self.specialised(self.family.telescoper(options))

    def with_certificates(self, options: Options) -> tuple[Operator, list[Answer]]:
        """Return L(theta) and its certificates. They are trees, since a tower would write them over a norm."""
        general, certificates = self.family.with_certificates(options)
        operator = self.specialised(general)
        leading = coefficient_trees(operator)[-1], coefficient_trees(general)[operator.order]
        (scale,) = self.values([tree.quotient(*leading)])
        trees = [*map(as_tree, certificates)]
        divisors = [node.args[0] for node in tree.nodes(*trees) if node.kind == "invert"]
        if not all(self.values([*filter(is_algebraic, divisors)])):
            raise _not_found("certificates for all cycles are")
        factor = [] if scale == scale.tower.number(1) else [tree_of(scale)]
        return operator, [tree.product(*factor, tree.substitute(g, self.constants)) for g in trees]

    def specialised(self, general: Operator) -> Operator:
        """Return L(theta). For one constant it is not zero, since the coefficients of L(c) are coprime."""
        values = self.values(coefficient_trees(general), len(self.family.variables) - 1)
        if not any(values):
            raise _not_found("operator for all cycles is")
        while not values[-1]:
            values.pop()
        return Operator.from_elements(values)

    def values(self, trees: Sequence[Node], first: int = 0) -> list[Element]:
        """Return the values of some trees at the constants, in a tower with the other names from the first on."""
        tower = self.family.tower
        evaluator = Evaluator([name for name in tower.names[first:] if name not in self.constants], tower.limits)
        held = sorted(tree.names(*trees) & self.constants.keys())  # the others would enlarge the field
        numbers = evaluator.values(self.constants[name] for name in held)
        evaluator.symbols.update(zip(held, numbers, strict=True))
        return evaluator.values(trees)

    def is_ordinary(self) -> bool:
        """Return whether the family is one product, whose singularities and exponents stay apart at the constants."""
        if len(parts := self.family.products or []) != 1:
            return False
        product, n = parts[0], len(self.family.variables)
        leaves = [*map(tree.symbol, self.family.tower.names)]
        one = product.scale.den**0

        def at_the_constants(polynomials: Sequence[Poly]) -> list[Element]:
            return self.values([polynomial_tree(p, leaves) for p in polynomials])

        def are_coprime(polynomials: Sequence[Element]) -> bool:
            common = gcd(polynomials)
            return all(degree(common.num, common.tower.slots + i) == 0 for i in range(n))

        exponents = [*map(product.polynomial, [product.exponents.den, *product.exponents.entries.values()])]
        if _rank([e.num for e in at_the_constants(exponents)]) < _rank(exponents):
            return False
        singular = prod((v for v, _ in product.singular), start=one)
        poles = prod((v for v, is_branched in product.singular if not is_branched), start=one)
        whole, below, above = at_the_constants([singular, poles, product.numerator()])
        is_squarefree = bool(whole) and are_coprime([whole, *(derivative(whole, i) for i in range(n))])
        return is_squarefree and are_coprime([below, above])


def _rank(polynomials: Sequence[Poly]) -> int:
    """Return the dimension of their span over Q."""
    monomials = {m for p in polynomials for m in p.monoms()}
    return int(fmpz_mat([[p[m] for m in monomials] for p in polynomials]).rank())


def _not_found(what: str) -> InputError:
    return InputError(f"the {what} not found at this value of the algebraic constant; pass {cure()}")


class ConstantInThePoles(AlgebraicMultiple):
    """The integral of a rational function with a constant in its poles."""

    def on_a_torus(self) -> MultipleIntegral:
        self._member.family.on_a_torus()
        return super().on_a_torus()

    def choose_cycles(self, cycles: Any) -> None:
        self._member.family.choose_cycles(cycles)
        super().choose_cycles(cycles)

    def obstacle(self) -> str | None:
        return self._member.family.obstacle()

    def telescoper(self, options: Options) -> Operator:
        general = self._member.family.telescoper(options)
        if not self._budget and self._is_special(general):  # the steps are slow, but they may find a lower order
            return super().telescoper(options)
        return self._member.specialised(general)

    def with_certificates(self, options: Options) -> tuple[Operator, list[Answer]]:
        return self._member.with_certificates(options) if self._budget else super().with_certificates(options)

    @cached_property
    def _member(self) -> Member:
        """The member of the family A(c) / B(c), where B keeps the factors that the norm shows."""
        tower, names = self.tower, [*self.tower.names, _NAME]
        larger = Tower(names, 1, tower.limits)
        images = [*[larger.gens[len(names)]] * tower.slots, *larger.gens[1 : len(names)], larger.unit]

        def lifted(p: Element) -> Element:
            return larger.fraction(p.num.compose(*images, ctx=larger.ring), p.den.compose(*images, ctx=larger.ring))

        content, found = factorization(self.f.den)
        top, bottom = Element(tower, self.f.num, tower.unit), larger.number(content)
        for v in (Element(tower, v, tower.unit) for v, k in found for _ in range(k)):
            common = gcd([top, v])
            top = cast(Element, quotient(top, common))
            bottom *= lifted(cast(Element, quotient(v, common)))
        assert tower.theta
        return Member(AlgebraicMultiple(lifted(top) / bottom, self.variables), {_NAME: tower.theta.meaning})

    def _is_special(self, general: Operator) -> bool:
        """Return whether the leading coefficient vanishes at theta, or two of its roots, 0 and infinity meet there."""
        names = [self.tower.names[len(self.variables) - 1], *general.names]
        ring = context(len(names))
        (leading,) = general.polynomials(general.order, ring)
        radical = prod((v for v, _ in factors(leading * ring.gen(T), T)), start=ring.constant(1))
        trees = [polynomial_tree(p, [*map(tree.symbol, names)]) for p in (leading, radical)]
        whole, roots = self._member.values(trees, len(self.variables) - 1)
        t = roots.tower.slots + T
        if not whole or degree(roots.num, t) < degree(radical, T):
            return True
        return degree(gcd([roots, derivative(roots, T)]).num, t) > 0

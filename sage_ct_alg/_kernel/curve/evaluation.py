"""Evaluating expression trees in a tower that grows as their radicals demand.

Powers of one radicand share one root, whose index is the least common multiple of their
denominators. A radical of an algebraic number is its principal value, in a number field
Q(theta). Any other radical is a new generator, and stands for all of its branches.

The index of a root and the number field are known only at the end, so the work starts again
whenever one of them grows.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import lcm
from typing import TypeVar

from ..arithmetic.flint import fmpq, fmpq_poly
from ..arithmetic.number_field import Extension, NumberField
from ..arithmetic.polynomials import Poly, coefficients, degree, factors
from ..syntax import expression
from ..syntax.expression import AlgebraicNumber, Node, Place, balanced, fold, refusal
from ..syntax.limits import Limits
from ..syntax.printing import to_text
from . import sized
from .algebraic_polynomials import factors_in_unknown
from .element import Element
from .rendering import ring_tree, tree_of
from .terms import term_value
from .tower import Tower, ZeroDivisor

V = TypeVar("V")
_Description = tuple[fmpq_poly, object]
"""An algebraic number: a radicand and an index, or zero and a root of a polynomial."""


class _PlanChanged(Exception):
    pass


@dataclass
class _Plan:
    """What earlier attempts have learnt."""

    slots: int = 1
    indices: list[int] = field(default_factory=list)
    constants: NumberField = field(default_factory=NumberField.rationals)
    theta: Node | None = None
    roots: list[tuple[_Description, fmpq_poly]] = field(default_factory=list)

    def enlarge(self, extension: Extension, meaning: Node) -> None:
        """Move to a larger number field, and carry the known roots along."""
        if self.theta and extension.shift:
            shift = [expression.number(extension.shift)] if extension.shift > 1 else []
            meaning = expression.total([meaning, expression.product(*shift, self.theta)])
        self.constants, self.theta = extension.field, meaning
        self.roots = [((extension.embed(c), label), extension.embed(root)) for (c, label), root in self.roots]
        self.roots[-1] = self.roots[-1][0], extension.root


def evaluate(names: Sequence[str], limits: Limits, work: Callable[["Evaluator"], V]) -> V:
    """Return work(evaluator), for an evaluator over the variables (x, t, parameters)."""
    plan = _Plan()
    while True:
        try:
            return work(Evaluator(names, limits, plan))
        except _PlanChanged:
            continue


class Evaluator:
    """Turns trees into elements of ``tower``. ``values`` gives the symbols their meaning."""

    def __init__(self, names: Sequence[str], limits: Limits, plan: _Plan) -> None:
        self.tower = tower = Tower(names, plan.slots, limits)
        self.values = {name: tower.variable(i) for i, name in enumerate(names)}
        self.constants = tower.constants = plan.constants
        self._plan = plan
        self._radicals: list[tuple[Element, Element]] = []
        self._on_a_curve = False
        self._sealed = False
        if plan.theta:
            tower.adjoin(tower.polynomial(fmpq_poly(plan.constants.minimal), tower.unknown).num, plan.theta)
            tower.theta = tower.generators[0]

    def seal(self) -> None:
        """Refuse from now on whatever would enlarge the tower."""
        self._sealed = True

    def value(self, tree: Node) -> Element:
        """Return the value of a tree."""
        return fold(tree, self._node, partial(term_value, self.tower, self.values))

    def invert(self, f: Element, place: Place | None = None) -> Element:
        """Return 1 / f, or refuse."""
        try:
            return f.inverse()
        except ZeroDivisor:
            cause = "division by zero on some branches of the radicals, so the answer differs between branches"
        except ZeroDivisionError:
            cause = "division by zero"
            if self._on_a_curve:
                cause += ": the denominator is zero on the curve"
        raise refusal(cause, place)

    def raised(self, base: Element, exponent: fmpq, place: Place | None = None, tree: Node | None = None) -> Element:
        """Return base^exponent. ``tree`` is how the user wrote the base."""
        limits = self.tower.limits
        limits.check("degree", abs(exponent), place)
        limits.check("index", exponent.q, place)
        whole, rest = map(int, divmod(exponent.p, exponent.q))
        result = sized.power(base if whole >= 0 else self.invert(base, place), abs(whole), place)
        if not rest:
            return result
        if not base:
            return base
        root = self._root(base, int(exponent.q), place, tree)
        return sized.multiply(result, root**rest, place)

    def add_curve(self, name: str, tree: Node, *, over_constants: bool = False) -> None:
        """Define a name as a root of a polynomial in it, which must be irreducible.

        The constants count for that if the polynomial holds them, or with ``over_constants``.
        """
        tower = self.tower
        self.values[name] = tower.gen(tower.unknown)
        m = Element(tower, self.value(tree).num, tower.unit)
        if degree(m.num, tower.unknown) < 1:
            raise refusal(f"the curve is constant in {name}, so it does not define {name}", None)
        tower.limits.check("rank", degree(m.num, tower.unknown))
        used = [z for z in tower.generators if degree(m.num, z.variable) > 0]
        if tower.theta and (used == [tower.theta] or (over_constants and not used)):
            parts = [(f, 1) for f in factors_in_unknown(m)]
        else:
            parts = factors(m.num, tower.unknown)
        if len(parts) > 1 or parts[0][1] > 1:
            shown = [expression.power(ring_tree(tower, f, name), k) for f, k in parts]
            raise refusal(f"the curve is reducible; choose one factor of {to_text(expression.product(*shown))}", None)
        relation = parts[0][0]
        self.values[name] = y = self._adjoin(relation, expression.symbol(name), None)
        self._on_a_curve = True
        if used:
            self._check_separable(relation, y, name)

    def _check_separable(self, relation: Poly, y: Element, name: str) -> None:
        tower = self.tower
        terms = coefficients(relation.derivative(tower.unknown), tower.unknown).items()
        try:
            sum((tower.fraction(c, tower.unit) * y**j for j, c in terms), tower.number(0)).inverse()
        except ZeroDivisionError:
            raise refusal(f"the curve is reducible: it has a repeated factor in {name}", None) from None

    def _node(self, node: Node, args: list[Element]) -> Element:
        match node.kind:
            case "number":
                return self.tower.number(node.value)
            case "symbol":
                if node.value not in self.values:
                    raise refusal(f"{node.value} is not defined here", node.place)
                return self.values[node.value]
            case "algebraic":
                return self._algebraic(node)
            case "sum":
                return balanced(partial(sized.add, place=node.args[0].place), args)
            case "product":
                return balanced(partial(sized.multiply, place=node.place), args)
            case "negate":
                return -args[0]
            case "invert":
                return self.invert(args[0], node.place)
        exponent = node.args[1].value if node.args[1].kind == "number" else _rational(args[1], node.place)
        return self.raised(args[0], exponent, node.place, node.args[0])

    def _root(self, base: Element, index: int, place: Place | None, tree: Node | None) -> Element:
        tower, indices = self.tower, self._plan.indices
        if (constant := base.as_constant()) is not None:
            meaning = expression.power(tree or tree_of(base), fmpq(1, index))
            return self._constant((constant, index), meaning, place, partial(self._principal, constant, index, place))
        if degree(base.num, tower.unknown) > 0 or degree(base.den, tower.unknown) > 0:
            raise refusal("a curve must be a polynomial in its variable, which stands under a root", place)
        position = next((i for i, (known, _) in enumerate(self._radicals) if known == base), len(self._radicals))
        if position == len(indices) and not self._sealed:
            tower.limits.check("radicals", position + 1, place)
            indices.append(index)
        if position == len(indices) or indices[position] % index:
            self._refuse_if_sealed(place)
            indices[position] = lcm(indices[position], index)
            tower.limits.check("index", indices[position], place)
            raise _PlanChanged
        if position == len(self._radicals):
            if tower.has_generators(base.num):
                self.invert(base, place)  # or z^n = base is not separable
            relation = base.den * tower.ring.gen(tower.unknown) ** indices[position] - base.num
            meaning = expression.power(tree or tree_of(base), fmpq(1, indices[position]))
            self._radicals.append((base, self._adjoin(relation, meaning, place)))
        return self._radicals[position][1] ** (indices[position] // index)

    def _adjoin(self, relation: Poly, meaning: Node, place: Place | None) -> Element:
        if len(self.tower.generators) == self.tower.slots:
            self._plan.slots *= 2
            raise _PlanChanged
        try:
            return self.tower.adjoin(relation, meaning)
        except ZeroDivisor:
            raise refusal("the degree of the curve differs between branches of its radicals", place) from None

    def _principal(self, constant: fmpq_poly, index: int, place: Place | None) -> Extension:
        if constant.degree() == 0 and (value := constant[0]) > 0:
            root = fmpq(value.p.root(index), value.q.root(index))
            if root**index == value:
                return Extension(self.constants, 0, fmpq_poly([0, 1]), fmpq_poly([root]))
        self.tower.limits.check("constants", self.constants.degree * index, place)
        return self.constants.principal_root(constant, index)

    def _algebraic(self, node: Node) -> Element:
        value: AlgebraicNumber = node.value

        def extension() -> Extension:
            *lower, top = value.minimal.coeffs()
            self.tower.limits.check("constants", self.constants.degree * len(lower))
            return self.constants.adjoin([fmpq_poly([c]) / top for c in lower], value.enclose)

        return self._constant((fmpq_poly(), (value.minimal, value.near)), node, node.place, extension)

    def _constant(
        self, key: _Description, meaning: Node, place: Place | None, extend: Callable[[], Extension]
    ) -> Element:
        plan = self._plan
        root = next((root for known, root in plan.roots if known == key), None)
        if root is None:
            extension = extend()
            root = extension.root
            if extension.field is not self.constants:
                self._refuse_if_sealed(place)
                plan.roots.append((key, root))
                plan.enlarge(extension, meaning)
                raise _PlanChanged
            plan.roots.append((key, root))
        return self.tower.constant(root)

    def _refuse_if_sealed(self, place: Place | None) -> None:
        if self._sealed:
            raise refusal("this root is not an element of the field", place)


def _rational(exponent: Element, place: Place | None) -> fmpq:
    value = exponent.as_constant()
    if value is None or value.degree() > 0:
        raise refusal("a power is not algebraic unless its exponent is a rational number", place)
    return value[0]

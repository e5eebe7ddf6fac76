"""Moving numbers, polynomials, fractions and series from one ring to another.

A variable goes to the variable of the same name, and a number to the same complex number. Sage's own
coercions cannot do this between two number fields, between unrelated lists of variables, or into a ring
over the symbolic ring, where they take a variable for a constant.
"""

from collections.abc import Collection
from math import prod
from operator import add
from typing import Any

from sage.categories.number_fields import NumberFields
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.multi_power_series_ring_element import MPowerSeries
from sage.rings.number_field.order import Order
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..._kernel.curve.tower import Element
from ..._kernel.expressions.tree import Node, balanced, combine, fold, names, nodes, not_algebraic
from ...errors import InputError
from ..conversion.constants import root_in_qqbar, to_integer, to_rational
from ..conversion.reading import read
from ..conversion.symbolic import to_symbolic
from ..conversion.writing import generators, tower_of_rings
from .algebraic_numbers import complex_value, element_of, generator_in


def names_in(ring: Any) -> set[str]:
    """Return the names of the variables of a ring, and that of the generator of its number field."""
    numbers = number_field(ring)
    return {*generators(ring), *([] if numbers is None or numbers is QQ else numbers.variable_names())}


def bottom(ring: Any) -> Any:
    """Return the ring of numbers that a ring is built on."""
    return tower_of_rings(ring)[-1]


def number_field(ring: Any) -> Any:
    """Return Q or the absolute number field that holds the numbers of a ring, or None."""
    numbers = bottom(ring)
    if numbers is ZZ or isinstance(numbers, Order):
        numbers = numbers.fraction_field()
    if numbers not in NumberFields():
        return None
    return numbers if numbers.is_absolute() else numbers.absolute_field("alpha")


def fractions(numbers: Any, names: Collection[str]) -> Any:
    """Return the rational functions in those names, of which there may be none."""
    return PolynomialRing(numbers, tuple(names)).fraction_field() if names else numbers


def carry(value: Any, target: Any) -> Any:
    """Return a value in the variables and numbers of the target. Over the symbolic ring, others become symbols."""
    variables, numbers = generators(target), bottom(target)

    def carried(f: Any) -> Any:
        ring = f.parent()
        if not generators(ring):
            return _number_in(numbers, f)
        if isinstance(f, FractionFieldElement):
            return carried(f.numerator()) / carried(f.denominator())
        images = [
            variables[name] if name in variables else to_symbolic(read(gen))
            for name, gen in zip(ring.variable_names(), ring.gens(), strict=True)
        ]
        summands = [carried(c) * prod(v**k for v, k in zip(images, m, strict=True)) for m, c in terms(f)]
        result = balanced(add, [0 * images[0], *summands])
        return result if precision(f) is Infinity else result.add_bigoh(f.prec())

    return carried(value)


def to_fraction(f: Element, field: Any) -> Any:
    """Return a value without radicals in a field of fractions that has its variables, and theta as its generator."""
    tower, variables = f.tower, generators(field)
    ring = field.ring() if variables else field  # a sum of fractions would take a gcd for each term
    images = {tower.slots + i: ring(variables[name]) for i, name in enumerate(tower.names) if name in variables}
    if tower.theta:
        images[tower.theta.variable] = ring(bottom(field).gen())
    num, den = (
        ring.sum(to_integer(c) * prod(images[i] ** int(k) for i, k in enumerate(m) if k) for m, c in p.terms())
        for p in (f.num, f.den)
    )
    return field(num) / field(den)


def terms(f: Any) -> list[tuple[tuple[Any, ...], Any]]:
    """Return the exponents and the coefficient of each term of a polynomial or a series."""
    f = f.polynomial() if isinstance(f, MPowerSeries) else f
    if f.base_ring() is SR and isinstance(f, Polynomial | PowerSeries):  # exponents() would ask Maxima for the zeros
        return [((ZZ(m),), c) for m, c in enumerate(f.list()) if not c.is_trivial_zero()]
    pairs = zip(f.exponents(), f.coefficients(), strict=True)
    return [(tuple(m) if hasattr(m, "__len__") else (m,), c) for m, c in pairs]


def precision(f: Any) -> Any:
    """Return the n of O(t^n) in a series, and infinity for an exact one or a polynomial."""
    return f.prec() if hasattr(f, "prec") else Infinity


def _number_in(numbers: Any, c: Any) -> Any:
    if numbers is SR:
        return c if c.parent() is SR else to_symbolic(read(c))
    source = number_field(c.parent())
    if source is None or source is QQ or c.parent() is numbers:
        return numbers(c)
    field = c.parent().fraction_field()
    c = field(c) if field is source else source.structure()[1](field(c))
    if numbers in NumberFields():
        return c.polynomial()(generator_in(source, numbers))
    return numbers(complex_value(c))


def irrationals(tree: Node) -> dict[Node, Any] | None:
    """Return the algebraic numbers and the radicals of numbers in a tree, with their principal values.

    Return None unless the tree is a rational function of those and its names.
    """
    found = {}
    for node in reversed(nodes(tree)):  # the operands first
        if node.kind in ("call", "list"):
            raise not_algebraic(node)
        if node.kind == "power" and (names(node.args[1]) or constant_value(node.args[1]) not in QQ):
            return None
        if node.kind == "algebraic" or (node.kind == "power" and constant_value(node.args[1]) not in ZZ):
            if names(node):
                return None
            found[node] = constant_value(node)
    return found


def constant_value(tree: Node) -> Any:
    """Return the principal value of an algebraic tree without names in ``QQbar``."""

    def value(node: Node, args: list[Any]) -> Any:
        if node.kind == "algebraic":
            return root_in_qqbar(node.value.root)
        return _combined(node, args, QQbar)

    return fold(tree, value)


def value_in(tree: Node, field: Any) -> Any:
    """Return a tree as an element of a field of rational functions over a number field, or None if it lies outside."""
    parts, variables = irrationals(tree), generators(field)
    if parts is None or names(tree) - variables.keys():
        return None
    images = {node: element_of(bottom(field), z) for node, z in parts.items()}
    if any(c is None for c in images.values()):
        return None

    def value(node: Node, args: list[Any]) -> Any:
        if node.kind == "symbol":
            return field(variables[node.value])
        return field(images[node]) if node in images else _combined(node, args, field)

    return fold(tree, value)


def _combined(node: Node, args: list[Any], field: Any) -> Any:
    """Return a rational number, or the result of an operation, in a field."""
    if node.kind == "number":
        return field(to_rational(node.value))
    try:
        return args[0] ** QQ(constant_value(node.args[1])) if node.kind == "power" else combine(node, args)
    except ZeroDivisionError:
        raise InputError("division by zero") from None

"""Algebraic constants: Sage's number fields for the kernel's Q(theta), and the reverse."""

from typing import Any

from sage.rings.complex_double import CDF
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from ..._kernel.arithmetic import number_field
from ..._kernel.arithmetic.flint import fmpq, fmpz_poly
from ..._kernel.syntax.expression import AlgebraicNumber, Node, number, power, product, total


def to_flint(value: Any) -> fmpq:
    """Return a Sage rational as FLINT's."""
    return fmpq(int(value.numerator()), int(value.denominator()))


def to_rational(value: fmpq) -> Any:
    """Return FLINT's rational as Sage's."""
    return QQ((int(value.p), int(value.q)))


def algebraic_leaf(value: Any, name: str, near: complex | None) -> Node:
    """Return the leaf of an irrational algebraic number; without ``near``, its last conjugate."""
    polynomial = value.minpoly()
    minimal = fmpz_poly([int(c) for c in polynomial * polynomial.denominator()])
    if near is None:
        near = max(map(complex, number_field.complex_roots(minimal)), key=lambda z: (z.real, z.imag))
    return Node("algebraic", value=AlgebraicNumber(minimal, near, name, value))


def generator_leaf(field: Any) -> Node:
    """Return the leaf of the generator of an absolute number field."""
    near = None if field.coerce_embedding() is None else complex(CDF(field.gen()))
    return algebraic_leaf(field.gen(), field.variable_name(), near)


def in_radicals(leaf: AlgebraicNumber) -> Node | None:
    """Return a quadratic irrational or a principal root as a radical."""
    low, *middle, high = leaf.minimal.coeffs()
    if len(middle) == 1:
        centre = fmpq(-middle[0], 2 * high)
        square = centre**2 - fmpq(low, high)
        root = power(number(square), fmpq(1, 2))
        upper = leaf.near.real > float(centre) if square > 0 else leaf.near.imag > 0
        root = root if upper else product(number(-1), root)
        return total([number(centre), root]) if centre else root
    if not any(middle) and low < 0 < leaf.near.real and leaf.near.imag == 0:
        return power(number(fmpq(-low, high)), fmpq(1, len(middle) + 1))
    return None


def with_radicals(node: Node, args: list[Node]) -> Node:
    """Fold this over a tree to write its algebraic numbers as radicals, where they are such."""
    return (node.kind == "algebraic" and in_radicals(node.value)) or Node(node.kind, args, node.value, node.place)


def make_field(polynomial: Any, name: str, near: complex | None) -> Any:
    """Return the number field of a polynomial, embedded at the root next to ``near``."""
    embedding = None if near is None else RDF(near.real) if near.imag == 0 else CDF(near)
    return NumberField(polynomial, name, embedding=embedding)


def sage_field(constants: number_field.NumberField | None, theta: Node | None, taken: Any) -> Any:
    """Return Q(theta) with theta as its generator: the user's own field, if theta came from one."""
    if constants is None or theta is None:
        return QQ
    if theta.kind == "algebraic" and hasattr(parent := theta.value.origin.parent(), "defining_polynomial"):
        return parent
    low, *rest = coefficients = [int(c) for c in constants.minimal.coeffs()]
    near, name = complex(constants.ball), "alpha"
    if rest == [0, 1] and (near.imag == 1 or (near.real > 0 and -low < 1000)):
        name = "I" if low == 1 else f"sqrt{-low}"
    while name in taken:
        name += "0"
    return make_field(QQ["x"](coefficients).monic(), name, near)

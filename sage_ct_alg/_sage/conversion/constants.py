"""Algebraic constants: Sage's number fields for the kernel's Q(theta), and the reverse.

The kernel names an algebraic number exactly, as a :class:`Root`. Both directions go through certified intervals.
"""

from collections.abc import Collection
from functools import lru_cache, partial
from typing import Any
from weakref import WeakValueDictionary

from sage.rings.complex_double import CDF
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.integer import Integer
from sage.rings.number_field.number_field import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfi import RealIntervalField

from ..._kernel.arithmetic.flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly
from ..._kernel.expressions.tree import AlgebraicNumber, Node, number, power, product, rewrite, total
from ..._kernel.numbers import number_field
from ..._kernel.numbers.roots import Root, rectangle
from ..._kernel.operator.text import free_name
from ...errors import InputError
from .kinds import is_number_field
from .threads import require_main_thread

# Sage would find a field again by comparing two copies of its root, for which it may factor the discriminant.
_embedded_fields: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()


def to_flint(value: Any) -> fmpq:
    """Return a Sage rational as FLINT's."""
    return fmpq(int(value.numerator()), int(value.denominator()))


def to_integer(value: fmpz | int) -> Any:
    """Return FLINT's integer as Sage's. Python's will not do: Sage casts a lone one in a list to a C int."""
    return Integer(int(value))


def to_rational(value: fmpq) -> Any:
    """Return FLINT's rational as Sage's."""
    return QQ((int(value.p), int(value.q)))


def integer_polynomial(polynomial: Any) -> fmpz_poly:
    """Return a Sage polynomial over Q without its denominator."""
    return fmpq_poly([*map(to_flint, polynomial)]).numer()


def root_in_qqbar(root: Root) -> Any:
    """Return a root in Sage's algebraic closure of Q."""
    polynomial, sides = QQ["x"]([*map(to_integer, root.coefficients)]), rectangle(root.ball)
    bits = max(64, *(end.p.bit_length() for side in sides for end in side))  # so that no end is rounded
    real, imaginary = (RealIntervalField(bits)(*map(to_rational, side)) for side in sides)
    if root.ball.imag.is_zero():
        return QQbar(AA.polynomial_root(polynomial, real))
    return QQbar.polynomial_root(polynomial, ComplexIntervalField(bits)(real, imaginary))


def algebraic_leaf(value: Any) -> Node:
    """Return the leaf of an irrational element of ``QQbar`` or ``AA``."""
    root = Root.enclosed(integer_polynomial(value.minpoly()), lambda: _ball(value))
    return Node("algebraic", value=AlgebraicNumber(root, "alpha", value))


def generator_leaf(field: Any) -> Node:
    """Return the leaf of the generator of an absolute number field."""
    return Node("algebraic", value=AlgebraicNumber(generator_root(field), field.variable_name(), field.gen()))


@lru_cache(maxsize=32)
def generator_root(field: Any) -> Root:
    """Return the image of the generator; without an embedding, the root of largest real, then imaginary part."""
    minimal = integer_polynomial(field.polynomial())
    if field.coerce_embedding() is not None:
        return Root.enclosed(minimal, lambda: _ball(field.gen_embedding()))
    return _rightmost(Root.all(minimal))


@lru_cache(maxsize=32)
def absolute_form(field: Any) -> tuple[Any, Any]:
    """Return a relative number field as an absolute one, and a map that gives an element's coordinates in that.

    If the lowest field of the tower is embedded, the embedding of the result extends it.
    """
    absolute, base = field.absolute_field("alpha"), field.base_field()
    to_absolute = absolute.structure()[1]
    while not base.is_absolute():
        base = base.base_field()
    if base.coerce_embedding() is None:
        return absolute, to_absolute
    image, target = to_absolute(field(base.gen())), generator_root(base)
    roots = [
        root
        for root in Root.all(integer_polynomial(absolute.polynomial()))
        if Root.enclosed(target.minimal, partial(_ball_at, image, root)) == target
    ]
    return make_field(absolute.polynomial(), "alpha", _rightmost(roots)), to_absolute


def _rightmost(roots: list[Root]) -> Root:
    """Return the root of largest real part, and of those the highest."""
    candidates = [root for root in roots if not any(root.ball.real < other.ball.real for other in roots)]
    # Balls cannot show that two real parts are equal, but Sage can.
    return candidates[0] if len(candidates) == 1 else max(candidates, key=root_in_qqbar)


def _ball_at(element: Any, root: Root) -> acb:
    """Return a ball around an element of an absolute number field, with the root for its generator."""
    theta = root.enclose()
    return sum((acb(to_flint(c)) * theta**k for k, c in enumerate(element.list())), acb(0))


def _ball(value: Any) -> acb:
    """Return a ball around a Sage number, at FLINT's current precision."""
    if is_number_field(value.parent()) and value.parent().is_absolute():
        return _ball_at(value, generator_root(value.parent()))
    try:
        interval = ComplexIntervalField(ctx.prec)(value)
    except TypeError:
        raise InputError(f"a number field is embedded in {value.parent()}, not in the complex numbers") from None
    ends = (
        [arb(to_flint(end.exact_rational())) for end in part.endpoints()] for part in (interval.real(), interval.imag())
    )
    return acb(*(low.union(high) for low, high in ends))


def in_radicals(leaf: AlgebraicNumber) -> Node | None:
    """Return a quadratic irrational or a principal root as a radical."""
    low, *middle, high = leaf.root.coefficients
    ball = leaf.root.ball
    if len(middle) == 1:
        centre = fmpq(-middle[0], 2 * high)
        square = centre**2 - fmpq(low, high)
        other = next(root.ball for root in Root.all(leaf.minimal) if root != leaf.root)
        upper = ball.real > other.real if square > 0 else ball.imag > other.imag
        root = power(number(square), fmpq(1, 2))
        root = root if upper else product(number(-1), root)
        return total([number(centre), root]) if centre else root
    if not any(middle) and ball.imag.is_zero() and ball.real > 0:
        return power(number(fmpq(-low, high)), fmpq(1, len(middle) + 1))
    return None


def with_radicals(tree: Node) -> Node:
    """Return a tree with its algebraic numbers written as radicals, where they are such."""
    return rewrite(tree, lambda node: in_radicals(node.value) if node.kind == "algebraic" else None)


def make_field(polynomial: Any, name: str, root: Root | None) -> Any:
    """Return the number field of a polynomial, embedded at one of its roots or not at all."""
    require_main_thread("compute with algebraic numbers")
    if root is None:
        return NumberField(polynomial, name)
    key = (root, name, polynomial.variable_name(), *polynomial)
    if (field := _embedded_fields.get(key)) is None:
        field = _embedded_fields[key] = NumberField(polynomial, name, embedding=_embedding(root))
    return field


def _embedding(root: Root) -> Any:
    """Return what makes Sage embed a field at that root.

    Sage's usual embedded fields are made from a float, for which it takes the nearest root. So it gets a float
    where that is certain to give this root, and else the exact number.
    """
    is_real = root.ball.imag.is_zero()
    if float_suffices(root):
        return RDF(float(root.ball.real)) if is_real else CDF(complex(root.ball))
    return (AA if is_real else QQbar)(root_in_qqbar(root))


def float_suffices(root: Root) -> bool:
    """Return whether a root is well inside the range of floats, and differs from all others within 40 bits."""
    size = max(abs(end) for side in rectangle(root.ball) for end in side)
    return len(root.coefficients) == 2 or (fmpq(1, 2**900) < size < 2**900 and root.gap() * 2**40 > size)


def sage_field(constants: number_field.NumberField | None, theta: Node | None, taken: Collection[str]) -> Any:
    """Return Q(theta) with theta as its generator: the user's own field, if theta came from one."""
    if constants is None or theta is None:
        return QQ
    if theta.kind == "algebraic" and is_number_field(parent := theta.value.origin.parent()):
        return parent
    root = Root.enclosed(constants.minimal, lambda: constants.ball)
    low, *rest = root.coefficients
    name = "alpha"
    if rest == [0, 1] and low == 1 and root.ball.imag > 0:
        name = "I"
    elif rest == [0, 1] and -1000 < low < 0 and root.ball.real > 0:
        name = f"sqrt{-low}"
    name = free_name("alpha", taken, "0") if name in taken else name
    return make_field(QQ["x"]([*map(to_integer, root.coefficients)]).monic(), name, root)

"""The roots of a polynomial in one variable over a number field, or over its rational functions in parameters."""

from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..._kernel.analytic.constants import from_root
from ..._kernel.analytic.equation import Equation
from ..._kernel.operator.normal_form import Operator
from ..._kernel.operator.ore import Ore
from ..conversion.constants import root_in_qqbar
from ..conversion.reading import read
from ..conversion.threads import require_main_thread
from ..conversion.writing import generators
from .algebraic_numbers import as_root


class Solution(NamedTuple):
    """A root, with the irreducible factor that it comes from."""

    value: Any
    factor: Any
    multiplicity: int


def factors(p: Any) -> list[tuple[Any, int]]:
    """Factor over the constants. With parameters, go through several variables, which needs no subprocess."""
    ring = p.parent()
    if p.degree() == 0:  # Sage would give the prime factors of the number
        return []
    if not generators(ring.base_ring()):
        require_main_thread("find the roots of a polynomial")
        return list(p.factor())
    below = ring.base_ring().ring()
    flat = PolynomialRing(below.base_ring(), [ring.variable_name(), *below.variable_names()])
    cleared = flat.sum(flat(c.numerator()) * flat.gen() ** k for k, c in enumerate(p * p.denominator()))
    found = [(ring([below(c) for c in f.polynomial(flat.gen())]), k) for f, k in cleared.factor()]
    return [(f, k) for f, k in found if f.degree() > 0]


def roots(p: Any) -> list[Solution]:
    """Return the distinct roots in order. An irreducible factor stands for those that cannot be named.

    The root of a linear factor stays in its field. Without parameters, the others lie in ``QQbar``.
    """
    field = p.base_ring()
    if generators(field) or (field is not QQ and field.coerce_embedding() is None):
        found = [Solution(_root(f), f, k) for f, k in factors(p)]
        return sorted(found, key=lambda s: (0, s.value) if s.value.parent() is QQ else (1, str(s.value)))
    by_root = {
        root: Solution(_root(f) if f.degree() == 1 else root_in_qqbar(root), f, k)
        for f, k in factors(p)
        for root in _as_equation(f).algebraic_singularities()
    }
    return [by_root[root] for root in sorted(by_root)]


def minimal_polynomial(z: Any, numbers: Any) -> Any:
    """Return the minimal polynomial of an element of ``QQbar`` over a number field."""
    *others, last = (f for f, _ in factors(z.minpoly().change_ring(numbers)))
    return next((f for f in others if not _as_equation(f).at(from_root(as_root(z))).is_ordinary), last)


def _root(f: Any) -> Any:
    if f.degree() > 1:
        return f
    root = -f[0] / f[1]
    return QQ(root) if root in QQ else root


def _as_equation(f: Any) -> Equation:
    """Return the equation f y = 0, whose singular points are the roots of a polynomial without parameters."""
    return Equation(Operator.with_coefficients(Ore.of([read(f)], f.variable_name()).coefficients), {})

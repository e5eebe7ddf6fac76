"""Singularities and local exponents of sum p_k Dt^k.

At a root of an irreducible g, the terms in which ord(p_k) - k is least give the indicial polynomial. The
work is done modulo g, so that conjugate points cost nothing extra.
"""

from math import prod
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..._kernel.syntax.expression import Node, combine, fold, leaves, names
from ...errors import InputError
from ..conversion.constants import to_rational
from ..conversion.reading import infinite_sign, read
from ..conversion.writing import generators, to_field, to_qqbar


def singularities(coefficients: list[Any]) -> list[Any]:
    """Return the roots of the leading coefficient, and infinity unless it is an ordinary point."""
    common = coefficients[-1]
    for p in coefficients:
        common = common.gcd(p)
    found = [root for root, _ in _roots(coefficients[-1] // common)]
    return found if _ordinary_at_infinity(coefficients) else [*found, Infinity]


def local_exponents(coefficients: list[Any], point: Any) -> list[Any]:
    """Return the roots of the indicial polynomial, each as often as it occurs."""
    ring = coefficients[-1].parent()
    if infinite_sign(point):
        s = PolynomialRing(ring.base_ring(), "s_").gen()
        top = max(p.degree() - k for k, p in enumerate(coefficients) if p)
        indicial = sum(p[top + k] * falling(-s, k) for k, p in enumerate(coefficients) if top + k >= 0)
    else:
        indicial = _indicial(coefficients, *_place(point, ring))
    return [root for root, multiplicity in _roots(indicial) for _ in range(multiplicity)]


def falling(s: Any, k: int) -> Any:
    """Return s (s - 1) ... (s - k + 1)."""
    return prod((s - i for i in range(k)), start=s**0)


def _indicial(coefficients: list[Any], g: Any, root: Any) -> Any:
    orders = {k: p.valuation(g) for k, p in enumerate(coefficients) if p}
    least = min(v - k for k, v in orders.items())
    heads = {k: coefficients[k] // g**v * g.derivative() ** v % g for k, v in orders.items() if v - k == least}
    scale = heads[max(heads)].inverse_mod(g)
    heads = {k: head * scale % g for k, head in heads.items()}
    if all(head.degree() <= 0 for head in heads.values()):
        field, values = g.base_ring(), {k: head[0] for k, head in heads.items()}
    elif root is not None:
        field, values = QQbar, {k: head.change_ring(QQbar)(root) for k, head in heads.items()}
    else:
        raise InputError("the exponents differ between the roots of this polynomial")
    s = PolynomialRing(field, "s_").gen()
    return sum(value * falling(s, k) for k, value in values.items())


def _place(point: Any, ring: Any) -> tuple[Any, Any]:
    """Return the irreducible polynomial of a point, and the point as an algebraic number if it is one."""
    tree, t = read(point), ring.gen()
    if unknown := names(tree) - generators(ring).keys():
        raise InputError(f"the operator does not depend on {', '.join(sorted(unknown))}")
    if not names(tree):
        root = fold(tree, _algebraic_number)
        factors = [g for g, _ in _factors(ring(root.minpoly().list()))]
        if len(factors) > 1 and not _is_embedded(ring.base_ring()):
            return t - ring.base_ring()(point), None
        return next(g for g in factors if len(factors) == 1 or g.change_ring(QQbar)(root) == 0), root
    if fold(
        tree, lambda node, args: any(args) or (node.kind == "power" and leaves("number", node.args[1])[0].value.q > 1)
    ):
        raise InputError("give a point that is algebraic over the parameters by its polynomial")
    value = to_field(tree, ring.fraction_field())
    if ring.variable_name() not in names(tree):
        return t - ring(value), None
    if value.denominator().degree() > 0 or [k for _, k in _factors(value.numerator())] != [1]:
        raise InputError(f"{point} is neither a point nor an irreducible polynomial")
    return value.numerator(), None


def _algebraic_number(node: Node, args: list[Any]) -> Any:
    """Fold this over a constant tree for its principal value."""
    if node.kind == "power":
        return args[0] ** QQ(args[1])
    if not args:
        return to_qqbar(node.value) if node.kind == "algebraic" else QQbar(to_rational(node.value))
    return combine(node, args)


def _ordinary_at_infinity(coefficients: list[Any]) -> bool:
    """With u = 1/t, Dt^k is sum_j (-1)^k L(k, j) u^(k+j) Du^j for the Lah numbers; no such sum may have a pole."""
    order, t = len(coefficients) - 1, coefficients[-1].parent().gen()
    lah, sums = [1], [0 * t] * (order + 1)
    for k, p in enumerate(coefficients):
        for j, c in enumerate(lah):
            sums[j] += (-1) ** k * c * p * t ** (2 * order - k - j)
        lah = [(k + j) * here + before for j, (here, before) in enumerate(zip([*lah, 0], [0, *lah], strict=True))]
    return all(p.degree() <= sums[-1].degree() for p in sums)


def _is_embedded(field: Any) -> bool:
    return field is QQ or field is QQbar or (hasattr(field, "absolute_degree") and field.coerce_embedding() is not None)


def _factors(p: Any) -> list[tuple[Any, int]]:
    """Factor over the constants. With parameters, go through several variables, which needs no subprocess."""
    ring = p.parent()
    if not generators(ring.base_ring()):
        return list(p.factor())
    below = ring.base_ring().ring()
    flat = PolynomialRing(below.base_ring(), [ring.variable_name(), *below.variable_names()])
    cleared = flat.sum(flat(c.numerator()) * flat.gen() ** k for k, c in enumerate(p * p.denominator()))
    found = [(ring([below(c) for c in f.polynomial(flat.gen())]), k) for f, k in cleared.factor()]
    return [(f, k) for f, k in found if f.degree() > 0]


def _roots(p: Any) -> list[tuple[Any, int]]:
    """Return roots with their multiplicities; an irreducible factor stands for those that cannot be named."""
    field, found = p.base_ring(), []
    for f, k in _factors(p):
        if f.degree() > 1 and _is_embedded(field):
            found += [(root, k) for root in f.change_ring(QQbar).roots(multiplicities=False)]
        else:
            root = -f[0] / f[1] if f.degree() == 1 else f
            found.append((QQ(root) if root in QQ else root, k))
    if all(root in QQ or _is_embedded(field) for root, _ in found):
        return sorted(found, key=lambda pair: (complex(pair[0]).real, complex(pair[0]).imag))
    return sorted(found, key=lambda pair: (pair[0] not in QQ, str(pair[0])))

"""Values of expressions at a point, on the principal branch, in ball arithmetic."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import TypeAlias

from ...arithmetic.flint import acb, fmpq
from ...arithmetic.polynomials import Poly
from ...syntax.expression import Node, combine, fold

Point: TypeAlias = Mapping[str, fmpq]

PRECISION = 2000


def value_at(p: Poly, names: Sequence[str], point: Point) -> fmpq:
    """Return a polynomial at a rational point; a name without a value must not occur."""
    terms = (prod((point[v] ** k for v, k in zip(names, m, strict=True) if k), start=fmpq(c)) for m, c in p.terms())
    return sum(terms, fmpq(0))


def enclose(tree: Node, values: Mapping[str, acb | fmpq]) -> acb:
    """Return a ball around the value of a tree, at the current precision."""

    def value(node: Node, args: list[acb]) -> acb:
        match node.kind:
            case "number":
                return acb(node.value)
            case "symbol":
                return acb(values[node.value])
            case "algebraic":
                return node.value.enclose()
        if node.kind != "power":
            return combine(node, args)
        base, exponent = args
        # A real radicand must be exactly real, or its ball straddles the branch cut.
        return (acb(base.real) if base.imag.contains(0) else base) ** exponent

    return fold(tree, value)

"""Trees, number fields and polynomials as plain data.

An algebraic number is stored as its polynomial and a point ``near`` it. The point is a pair of exact fractions in
format version 2, and a pair of floats in version 1. The formats differ in nothing else.
"""

from typing import Any

from sage.rings.rational_field import QQ

from ..._format import reduction as reduction
from ..._kernel.arithmetic.flint import fmpq, fmpz_poly
from ..._kernel.arithmetic.roots import Root
from ..._kernel.syntax.expression import AlgebraicNumber, Node, fold
from ...errors import warn
from .constants import float_suffices, generator_leaf, generator_root, integer_polynomial, make_field, root_in_qqbar
from .kinds import is_number_field


def dump_numbers(field: Any) -> dict[str, Any] | None:
    """Return Q as None, and a number field as its polynomial, name and embedding."""
    if field is QQ:
        return None
    near = None if field.coerce_embedding() is None else _dump_point(generator_root(field))
    polynomial = [_dump_rational(c) for c in field.polynomial()]
    names = {"name": field.variable_name(), "unknown": field.polynomial().variable_name()}
    return {"polynomial": polynomial, "near": near, **names}


def load_numbers(data: dict[str, Any] | None) -> Any:
    """Invert :func:`dump_numbers`."""
    if data is None:
        return QQ
    polynomial = QQ[data["unknown"]]([*map(QQ, data["polynomial"])])
    root = _load_root(integer_polynomial(polynomial), data["near"]) if data["near"] else None
    return make_field(polynomial, data["name"], root)


def dump_polynomial(p: Any) -> list[tuple[list[int], list[tuple[int, int]]]]:
    """Return the terms of a polynomial over a number field: exponents, and the coordinates of the coefficient."""
    return [
        ([*map(int, m)] if hasattr(m, "__len__") else [int(m)], [*map(_dump_rational, c.list())])
        for m, c in p.dict().items()
    ]


def load_polynomial(data: Any, ring: Any) -> Any:
    """Invert :func:`dump_polynomial`."""
    numbers = ring.base_ring()
    return ring({tuple(m) if len(m) > 1 else m[0]: numbers([*map(QQ, c)] if len(c) > 1 else c[0]) for m, c in data})


def dump_tree(tree: Node) -> list[tuple[str, Any]]:
    """Return a tree in postfix order: a leaf with its value, an operation with its number of operands."""
    program: list[tuple[str, Any]] = []

    def note(node: Node, args: list[None]) -> None:
        value = node.value
        if node.kind == "number":
            program.append(("number", (int(value.p), int(value.q))))
        elif node.kind != "algebraic":
            program.append((node.kind, len(args) or value))
        elif is_number_field(value.origin.parent()):
            program.append(("generator", dump_numbers(value.origin.parent())))
        else:
            program.append(("root", ([*map(int, value.minimal.coeffs())], *_dump_point(value.root))))

    fold(tree, note)
    return program


def load_tree(program: Any) -> Node:
    """Invert :func:`dump_tree`."""
    stack: list[Node] = []
    for kind, value in program:
        if kind in ("number", "symbol"):
            stack.append(Node(kind, value=fmpq(*value) if kind == "number" else value))
        elif kind == "generator":
            stack.append(generator_leaf(load_numbers(value)))
        elif kind == "root":
            root = _load_root(fmpz_poly(value[0]), value[1:])
            stack.append(Node("algebraic", value=AlgebraicNumber(root, "alpha", root_in_qqbar(root))))
        else:
            stack[-value:] = [Node(kind, stack[-value:])]
    return stack[0]


def _dump_point(root: Root) -> list[tuple[int, int]]:
    return [(int(part.p), int(part.q)) for part in root.point()]


def _load_root(minimal: fmpz_poly, near: Any) -> Root:
    if not isinstance(near[0], float):
        return Root.nearest(minimal, *(fmpq(*part) for part in near))
    root = Root.nearest(minimal, *(fmpq(*part.as_integer_ratio()) for part in near))
    if not float_suffices(root):
        warn("this file names an algebraic number by a float, which may stand for a conjugate of it; compute it again")
    return root


def _dump_rational(c: Any) -> tuple[int, int]:
    return int(c.numerator()), int(c.denominator())

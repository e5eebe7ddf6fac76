"""Trees, number fields and polynomials as the plain data of saved format version 1."""

from typing import Any

from sage.rings.complex_double import CDF
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..._kernel.arithmetic.flint import fmpq, fmpz_poly
from ..._kernel.syntax.expression import AlgebraicNumber, Node, fold
from ...saved import FORMAT_VERSION, restore
from .constants import generator_leaf, make_field
from .writing import to_qqbar


def reduction(kind: str, data: Any) -> tuple[Any, ...]:
    """Return the value of a ``__reduce__`` method."""
    return restore, (kind, FORMAT_VERSION, data)


def dump_numbers(field: Any) -> dict[str, Any] | None:
    """Return Q as None, and a number field as its polynomial, name and embedding."""
    if field is QQ:
        return None
    near = None if field.coerce_embedding() is None else complex(CDF(field.gen()))
    polynomial = [_dump_rational(c) for c in field.polynomial()]
    names = {"name": field.variable_name(), "unknown": field.polynomial().variable_name()}
    return {"polynomial": polynomial, "near": near and (near.real, near.imag), **names}


def load_numbers(data: dict[str, Any] | None) -> Any:
    """Invert :func:`dump_numbers`."""
    if data is None:
        return QQ
    return make_field(
        QQ[data["unknown"]]([*map(QQ, data["polynomial"])]), data["name"], data["near"] and complex(*data["near"])
    )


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
        elif hasattr(value.origin.parent(), "defining_polynomial"):
            program.append(("generator", dump_numbers(value.origin.parent())))
        else:
            program.append(("root", ([*map(int, value.minimal.coeffs())], value.near.real, value.near.imag)))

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
            root = AlgebraicNumber(fmpz_poly(value[0]), complex(*value[1:]), "alpha")
            stack.append(
                Node("algebraic", value=AlgebraicNumber(root.minimal, root.near, "alpha", QQbar(to_qqbar(root))))
            )
        else:
            stack[-value:] = [Node(kind, stack[-value:])]
    return stack[0]


def _dump_rational(c: Any) -> tuple[int, int]:
    return int(c.numerator()), int(c.denominator())

"""Expression trees: the one form that every kind of input takes before it is evaluated.

A difference is a sum with a ``negate`` node, and a quotient is a product with an ``invert`` node. The value of a
``call`` is a function of the catalogue, and its operands are the arguments, of which some may be a ``list``.
Trees can be far deeper than Python's stack, so they are walked by :func:`fold` alone.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from ...errors import InputError
from ..arithmetic.flint import acb, fmpq, fmpz, fmpz_poly
from ..numbers.roots import Root

V = TypeVar("V")

Kind = Literal["number", "symbol", "algebraic", "sum", "product", "negate", "invert", "power", "call", "list"]
Place = tuple[str, int]
"""A text, and an index into it."""

POSITIVE_BASE = "positive base"
"""The value of a power whose base is known to have a positive numerator and denominator."""


@dataclass(frozen=True)
class AlgebraicNumber:
    """An irrational algebraic number, with its name and the object of the user's that it came from."""

    root: Root
    name: str
    origin: Any = field(default=None, compare=False)

    @property
    def minimal(self) -> fmpz_poly:
        """The minimal polynomial."""
        return self.root.minimal

    def enclose(self) -> acb:
        """Return a ball around the number, at FLINT's current precision."""
        return self.root.enclose()


class Node:
    """An operation with its operands, or a leaf with its value."""

    __slots__ = ("args", "kind", "place", "value")

    def __init__(self, kind: Kind, args: Sequence[Node] = (), value: Any = None, place: Place | None = None) -> None:
        self.kind = kind
        self.args = args
        self.value = value
        self.place = place


def number(value: fmpq | fmpz | int) -> Node:
    """Return the leaf of a rational number."""
    return Node("number", value=fmpq(value))


def symbol(name: str) -> Node:
    """Return the leaf of a variable or parameter."""
    return Node("symbol", value=name)


def total(terms: Sequence[Node]) -> Node:
    """Return the sum of any number of terms."""
    return Node("sum", terms) if len(terms) > 1 else terms[0] if terms else number(0)


def product(*factors: Node) -> Node:
    """Return the product of any number of factors."""
    return Node("product", factors) if len(factors) > 1 else factors[0] if factors else number(1)


def difference(a: Node, b: Node) -> Node:
    """Return a - b."""
    return total([a, Node("negate", [b])])


def quotient(a: Node, b: Node) -> Node:
    """Return a / b."""
    return product(a, Node("invert", [b]))


def power(base: Node, exponent: fmpq | fmpz | int, place: Place | None = None) -> Node:
    """Return base^exponent."""
    return base if exponent == 1 else Node("power", [base, number(exponent)], place=place)


def fold(root: Node, combine: Callable[[Node, list[V]], V], shortcut: Callable[[Node], V | None] | None = None) -> V:
    """Return combine(root, the folds of its operands), without recursion. A shortcut may know that of an operand."""
    stack: list[tuple[Node, list[V]]] = [(root, [])]
    while True:
        node, values = stack[-1]
        if len(values) < len(node.args):
            child = node.args[len(values)]
            if not child.args:
                values.append(combine(child, []))
            elif shortcut and (known := shortcut(child)) is not None:
                values.append(known)
            else:
                stack.append((child, []))
            continue
        value = combine(node, values)
        stack.pop()
        if not stack:
            return value
        stack[-1][1].append(value)


def balanced(operation: Callable[[V, V], V], values: Sequence[V]) -> V:
    """Combine neighbours in rounds, so that a long sum does not cost its length squared."""
    while len(values) > 1:
        pairs = [operation(a, b) for a, b in zip(values[::2], values[1::2], strict=False)]
        values = pairs + list(values[2 * len(pairs) :])
    return values[0]


def combine(node: Node, args: list[Any]) -> Any:
    """Return the result of an operation, in any ring."""
    match node.kind:
        case "sum":
            return balanced(operator.add, args)
        case "product":
            return balanced(operator.mul, args)
        case "negate":
            return -args[0]
        case "invert":
            return 1 / args[0]
        case "call" | "list":
            raise not_algebraic(node)
    return args[0] ** args[1]


def nodes(*roots: Node) -> list[Node]:
    """Return all the nodes of some trees."""
    found = list(roots)
    for node in found:  # which grows
        found += node.args
    return found


def leaves(kind: Kind, *roots: Node) -> list[Node]:
    """Return the leaves of one kind, from left to right."""
    found, stack = [], list(reversed(roots))
    while stack:
        node = stack.pop()
        if node.kind == kind:
            found.append(node)
        elif node.args:
            stack += reversed(node.args)
    return found


def names(*roots: Node) -> set[str]:
    """Return the names of the symbols that occur."""
    return {node.value for node in nodes(*roots) if node.kind == "symbol"}


def rewrite(root: Node, rule: Callable[[Node], Node | None]) -> Node:
    """Return the tree with each node replaced by what the rule gives for it, unless that is None.

    The rule sees a node after its operands have been rewritten. A subtree in which nothing changes is kept as it is.
    """

    def rebuild(node: Node, args: list[Node]) -> Node:
        if any(map(operator.is_not, args, node.args)):
            node = Node(node.kind, args, node.value, node.place)
        return rule(node) or node

    return fold(root, rebuild)


def substitute(root: Node, images: Mapping[str, Node]) -> Node:
    """Return the tree with symbols replaced, all at once.

    Its operations are new nodes, so that what is noted for a node of a formula holds for one use of it only.
    """

    def rebuild(node: Node, args: list[Node]) -> Node:
        if node.kind == "symbol":
            return images.get(node.value, node)
        return Node(node.kind, args, node.value, node.place)

    return fold(root, rebuild)


def not_algebraic(node: Node) -> InputError:
    """Return the error for a call, or a list in one, where only algebraic functions are taken."""
    name = node.value.name if node.kind == "call" else "hypergeometric"
    return refusal(f"{name} is not an algebraic function", node.place)


def refusal(cause: str, place: Place | None) -> InputError:
    """Return the error that names a cause and, for text, points at the place."""
    if place is None:
        return InputError(cause)
    text, index = place
    start = text.rfind("\n", 0, index) + 1
    where = f"character {index - start + 1}"
    if "\n" in text.rstrip():
        where = f"line {text.count(chr(10), 0, index) + 1}, {where}"
    left = max(start, index - 40)
    excerpt = "".join(c if c.isprintable() else " " for c in text[left : index + 30].split("\n")[0])
    return InputError(f"{cause}, at {where}:\n    {excerpt.rstrip()}\n    {' ' * (index - left)}^")

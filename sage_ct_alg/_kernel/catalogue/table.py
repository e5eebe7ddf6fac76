"""The table of the functions that an integrand may call. A new function needs nothing but a :mod:`.record`.

>>> SPELLINGS["BesselK"] is TABLE["bessel_K"], TABLE["bessel_K"].derivative
(True, 'n/z*bessel_K(n, z) - bessel_K(n + 1, z)')
"""

from collections.abc import Callable, Sequence
from typing import Any

from ..arithmetic.flint import fmpq
from ..expressions.tree import Node, Place, fold, names
from . import bessel, confluent, elementary, hypergeometric, integrals, legendre
from .record import Function as Function
from .record import as_integer

_FAMILIES = (elementary, integrals, hypergeometric, confluent, bessel, legendre)
TABLE = {f.name: f for family in _FAMILIES for f in family.FUNCTIONS}
"""The functions by their names in Sage."""

SPELLINGS = {word: f for f in reversed(TABLE.values()) for word in (f.name, *f.spellings.split()) if word != "-"}
"""The functions by their names in the four systems. Of two with one name, that which is listed first."""


def call(name: str, *arguments: Node, place: Place | None = None) -> Node:
    """Return the tree of a function of the table, at some arguments."""
    return Node("call", arguments, TABLE[name], place)


def calls_in(tree: Node) -> list[Node]:
    """Return all the calls in a tree, the outer ones first."""
    found, stack = [], [tree]
    while stack:
        node = stack.pop()
        if node.kind == "call":
            found.append(node)
        stack += reversed(node.args)
    return found


def has_a_pole(formula: Node, rational: Callable[[Node], fmpq | None]) -> bool:
    """Return whether a gamma function in a formula is infinite, given the way to the value of a rational argument."""
    arguments = (as_integer(rational(node.args[0])) for node in calls_in(formula) if node.value is TABLE["gamma"])
    return any(k is not None and k <= 0 for k in arguments)


def singular_points(function: Function, arguments: Sequence[Any], has_integer_index: bool) -> Sequence[str]:
    """Return the finite z at which a call can be singular. The first two arguments of pFq are sequences."""
    if function is TABLE["hypergeometric"]:
        excess = len(arguments[0]) - len(arguments[1])
        return [] if excess < 1 else ["1"] if excess == 1 else ["0"]
    return [] if function.parity and has_integer_index else function.singular


def at_arguments(formula: Node, part: Node, **values: Node) -> Node:
    """Return the tree of a formula at the arguments of a call, or at other values. A list [a] gives a0, a1, ..."""
    for word, arg in zip(part.value.arguments.split(), part.args, strict=True):
        entries = {f"{word[1]}{j}": entry for j, entry in enumerate(arg.args)} if arg.kind == "list" else {}
        values = {word: arg, **entries, **values}

    def rebuild(node: Node, args: list[Node]) -> Node:
        if node.kind == "symbol" and node.value in values:
            return values[node.value]
        return Node(node.kind, args, node.value, part.place)

    return fold(formula, rebuild)


def parameters_in(tree: Node) -> set[str]:
    """Return the names in a tree, and in the equations of its functions."""
    functions = {node.value for node in calls_in(tree)}
    found = names(tree, *(c for function in functions for c in function.equation)) - {"_z"}
    return found | {"pi" for function in functions if function.needs_pi}

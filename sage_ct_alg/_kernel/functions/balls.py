"""Balls around the values of trees, on the principal branch and at the current precision.

A function of the user's stands for any solution of its equation, so its value counts as a number in general position.

A constant may be zero for a reason that the ring does not know, as arctan(1) - pi/4 is. That is harmless, unless it
divides. So a divisor is enclosed, with its names at several samples of positive numbers. No ball proves that a number
is zero: one that still holds zero at thousands of bits, and at every sample, is taken for it.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> [Sample(parse(text)).is_zero() for text in ("arctan(1) - pi/4", "bessel_J(1, 0)", "1 - erf(10)")]
    [True, True, False]
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from random import Random
from typing import Any

from ..arithmetic.flint import acb, arb, fmpq, precision
from ..expressions.tree import Node, combine, fold, names
from ..printing.text import to_text
from ..syntax.formulas import parsed

_BITS = (64, 4096)
_SAMPLES = 3


def generic_ball(call: Node) -> acb:
    """Return a number in general position, which is the same for calls with the same text."""
    return _drawn(to_text(call))


def _drawn(seed: str) -> acb:
    return acb(fmpq(Random(seed).getrandbits(48) + 1, 2**48))


def call_ball(call: Node, args: list[Any]) -> acb:
    """Return a ball around a call, given those around its arguments."""
    function = call.value
    if function.equation:
        return generic_ball(call)
    if function.ball:
        return function.ball(*args)
    if function.definition:
        arguments = dict(zip(function.arguments.split(), args, strict=True))
        return enclose_tree(parsed(function.definition), {**arguments, "pi": acb(arb.pi())})
    return acb("nan")


def enclose_tree(tree: Node, values: Mapping[str, acb], call: Callable[[Node, list[Any]], acb] = call_ball) -> acb:
    """Return a ball around a tree. On a branch cut, it may hold the values from both sides."""

    def value(node: Node, args: list[Any]) -> Any:
        match node.kind:
            case "number":
                return acb(node.value)
            case "symbol":
                return values[node.value]
            case "algebraic":  # a number, or a root of a polynomial that moves with the names
                return node.value.ball(values) if hasattr(node.value, "ball") else node.value.enclose()
            case "list":
                return args
            case "call":
                return call(node, args)
        return combine(node, args)

    return fold(tree, value)


def sample_values(tree: Node, attempt: int) -> dict[str, acb]:
    """Return pi, and a number between 0 and 2 for each other name. They depend on the tree, so none is fixed."""
    text = to_text(tree)
    return {name: 2 * _drawn(f"{attempt} {name} {text}") for name in names(tree)} | {"pi": acb(arb.pi())}


@dataclass(frozen=True)
class Sample:
    """A tree with its names, and the functions of the user's, in general position."""

    tree: Node

    def is_zero(self) -> bool | None:
        """Return False if one sample is not zero, True if the balls are tiny and hold zero, and else None."""
        is_tiny = False
        for bits in _BITS:
            with precision(bits):
                for attempt in range(_SAMPLES if names(self.tree) - {"pi"} else 1):
                    ball = enclose_tree(self.tree, sample_values(self.tree, attempt))
                    if not ball.contains(0):
                        return False
                    is_tiny = is_tiny or ball.rad() < arb(2) ** (-_BITS[-1] // 2)
        return True if is_tiny else None

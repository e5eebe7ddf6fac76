"""Arb's own integrator, for a smooth integrand on a finite path at a low precision.

It bounds the error of Gauss-Legendre rules from the integrand on complex ellipses. So the integrand must say when it
is not analytic on a ball: a pole gives no finite ball anyway, and an argument must keep away from the branch cuts.
Those are the rays that lead from the singular points of a function away from 0, and the negative axis from 0 itself.
A power or a logarithm whose argument runs along that axis is continued from above.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

from ..arithmetic.flint import acb, arb, fmpq
from ..catalogue.table import TABLE, Function, singular_points
from ..expressions.parts import rational_value
from ..expressions.tree import Node, combine, fold, names, rewrite
from ..functions.balls import call_ball
from ..real.balls import Balls, enclosure
from ..syntax.formulas import filled

Operation = Callable[[list[Any], bool], Any]

MOST_BITS = 500  # beyond this, a small differential equation is the faster
_RAYS = {"0": (-1, 0), "1": (1, 1), "-1": (-1, 1), "I": (-1j, 1), "-I": (1j, 1)}  # z c - d is positive on the cut
_SAMPLES = [fmpq(1, 101), *(fmpq(j, 7) for j in range(1, 7))]  # where the size of the integrand is taken
_EVALUATIONS = 8  # for each bit, before the differential equation gets its turn


def by_quadrature(f: Node, x: str, lower: Node, upper: Node, values: Balls, bits: int, patience: int = 1) -> acb | None:
    """Return the integral between two real bounds to about so many bits, or None if that is not quickly done."""
    a, b = (enclosure(bound, values) for bound in (lower, upper))
    integrand = _Integrand(_defined(f), x, values, a, b)
    size = max(abs(integrand(a + (b - a) * q, False) * (b - a)).mid() for q in _SAMPLES)
    if not size.is_finite() or size.is_zero():
        return None
    tolerance = size / arb(2) ** bits
    most = _EVALUATIONS * bits * patience
    found = _integral(integrand, a, b, rel_tol=arb(2) ** -bits, abs_tol=tolerance, eval_limit=most)
    if not found.rad() < 2**12 * (tolerance + abs(found) / arb(2) ** bits):
        return None
    return found


class _Integrand:
    """A tree on the path from a to b, as a list of operations in which each subtree is computed once."""

    def __init__(self, f: Node, x: str, values: Balls, a: acb, b: acb) -> None:
        self._program: list[tuple[Operation, list[int]]] = []
        places: dict[Hashable, int] = {("symbol", x): 0}

        def operation(node: Node) -> Operation:
            if node.kind == "list":
                return lambda args, _: args
            if x not in names(node):
                ball = enclosure(node, values)
                return lambda *_: ball
            if _is_root(node) or node.value is TABLE["log"]:
                whole, middle = (enclosure(node.args[0], {**values, x: z}) for z in (a.union(b), (a + b) / 2))
                if whole.imag.is_zero() and middle.real < 0:
                    return _from_above
            if _is_root(node):
                return lambda args, analytic: args[0].pow(args[1], analytic=analytic)
            return partial(_call, node) if node.kind == "call" else lambda args, _: combine(node, args)

        def place(node: Node, args: list[int]) -> int:
            if (key := (node.kind, node.value, *args)) not in places:
                self._program.append((operation(node), args))
                places[key] = len(places)
            return places[key]

        self._last = fold(f, place)

    def __call__(self, z: acb, analytic: bool) -> acb:
        results: list[Any] = [z]
        for operation, args in self._program:
            results.append(operation([results[i] for i in args], analytic))
        return acb(results[self._last])


def _from_above(args: list[Any], analytic: bool) -> acb:
    """Return the logarithm of the first argument near the negative axis, or its power to the second."""
    log = (-args[0]).log(analytic=analytic) + acb(0, arb.pi())
    return (log * args[1]).exp() if args[1:] else log


def _call(node: Node, args: list[Any], analytic: bool) -> acb:
    return acb("nan") if analytic and meets_a_cut(node.value, args) else call_ball(node, args)


def meets_a_cut(function: Function, args: Sequence[Any]) -> bool:
    """Return False only if a call is analytic on the ball of its last argument."""
    is_integer = function.parity and args[0].imag.is_zero() and args[0].real.is_integer()
    singular = singular_points(function, args, is_integer)
    if singular == ["0"] and isinstance(args[0], list):  # the cut of a divergent pFq is not the negative axis
        return True
    rays = (args[-1] * turn - start for turn, start in map(_RAYS.__getitem__, singular))
    return any(w.imag.contains(0) and not w.real < 0 for w in rays)


def _is_root(node: Node) -> bool:
    return node.kind == "power" and ((k := rational_value(node.args[1])) is None or k.q > 1)


def _integral(integrand: Callable[[acb, bool], acb], a: acb, b: acb, **options: Any) -> acb:
    """Return what Arb's integrator does. It cannot pass on an exception such as Ctrl-C, so gets zeros after one."""
    raised: list[BaseException] = []

    def guarded(z: acb, analytic: bool) -> acb:
        try:
            return acb(0) if raised else integrand(z, analytic)
        except BaseException as error:
            raised.append(error)
            return acb(0)

    found = acb.integral(guarded, a, b, **options)
    if raised:
        raise raised[0]
    return found


def _defined(tree: Node) -> Node:
    """Return a tree without the functions that the table defines by others."""

    def unfolded(node: Node) -> Node | None:
        formula = node.kind == "call" and (node.value.definition or node.value.for_all)
        return _defined(filled(formula, node)) if formula else None

    return rewrite(tree, unfolded)

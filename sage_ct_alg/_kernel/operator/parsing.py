"""Differential operators from their text in t and Dt. Products do not commute: Dt t is t Dt + 1.

>>> from sage_ct_alg._kernel.printing.text import to_text
>>> [to_text(c) for c in parse_operator("(t*Dt)^2 - t", "t").trees()]
['-t', 't', 't^2']
"""

from functools import reduce
from operator import add, mul

from ...errors import InputError
from ..curve.derivation import derivative
from ..expressions.limits import DEFAULT, Limits
from ..expressions.parts import algebraic_parts, is_algebraic, rational_value
from ..expressions.tree import Node, fold, leaves, names, refusal
from ..syntax.naming import Parameters, check_names, is_letter
from ..syntax.parser import parse
from .normal_form import T
from .ore import Ore, evaluator_for


def parse_operator(text: str, t: str, limits: Limits = DEFAULT, parameters: Parameters = None) -> Ore:
    """Return the operator of a text, whose coefficients may be algebraic."""
    own = [t, "D" + t]
    tree = parse(text, own, limits, parameters=parameters)
    if parameters is None:
        _refuse_other_derivations(tree, t)
    check_names([tree], own if own[1] in names(tree) else [t], parameters)
    return operator_of(tree, t, limits)


def _refuse_other_derivations(tree: Node, t: str) -> None:
    for leaf in leaves("symbol", tree):
        if leaf.value not in (t, "D" + t) and leaf.value[0] == "D" and is_letter(leaf.value[1:]):
            raise refusal(f"the derivation is D{t}; if {leaf.value} is a parameter, list it in parameters", leaf.place)
    if "D" + t not in names(tree) and (others := names(tree) - {t, "pi"}):
        raise InputError(f"the text has no D{t}; if {min(others)} is no derivation, list it in parameters")


def operator_of(tree: Node, t: str, limits: Limits = DEFAULT) -> Ore:
    """Return the operator of a tree in t and Dt."""
    if not is_algebraic(tree):
        raise InputError("the coefficients of an operator must be algebraic")
    D = "D" + t
    parts = algebraic_parts(tree, without=[D])
    evaluator = evaluator_for(parts, t, limits)
    values = {part: Ore([f]) for part, f in zip(parts, evaluator.values(parts), strict=True)}
    zero, one = evaluator.tower.number(0), evaluator.tower.number(1)

    def operator(node: Node, args: list[Ore]) -> Ore:
        if node in values:
            return values[node]
        k = rational_value(node.args[1]) if node.kind == "power" else None
        if k is not None and k.q == 1 and k >= 0:
            limits.check("rank", k * args[0].order, node.place)
            limits.check("degree", k, node.place)
            return reduce(lambda power, L: L * power, [args[0]] * int(k.p), Ore([one]))
        if node.kind in ("power", "invert"):
            raise refusal(f"only natural powers of {D} may stand in an equation", node.place)
        if node.kind == "product":
            for i, (arg, value) in enumerate(zip(node.args, args, strict=True)):
                if arg.kind == "invert" and derivative(value.coefficients[0], T) and any(L.order for L in args[:i]):
                    cause = f"ambiguous: {D} may or may not act on this denominator; write it before {D}"
                    raise refusal(cause, arg.place)
            return reduce(mul, args)
        if node.kind == "negate":
            return -args[0]
        return reduce(add, args) if args else Ore([zero, one])

    return values[tree] if tree in values else fold(tree, operator, values.get)

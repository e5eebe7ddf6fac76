r"""A whole definite integral in one text.

The text is cut into four pieces: the integrand, the two bounds, and what stands around the integral. The last must
be a factor without the variable of integration, and it joins the integrand. Of an equation, only the side with the
integral is read. :mod:`.conditions` takes off what the text assumes about the parameters.

    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> for text in ("2 Integrate[Exp[-t x], {x, 1, Infinity}]", "J(t) = 2*int(exp(-t*x), x = 1..infinity)"):
    ...     integral = parse_integral(text, "t")
    ...     print(to_text(integral.f), integral.x, to_text(integral.lower), integral.upper)
    2*exp(-t*x) x 1 1
    2*exp(-t*x) x 1 1
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ...errors import InputError, warn
from ..arithmetic.flint import fmpq
from ..catalogue.table import parameters_in
from ..expressions.limits import DEFAULT, Limits
from ..expressions.parts import rational_value
from ..expressions.tree import Node, difference, fold, leaves, names, number, product, refusal, substitute, symbol
from .calls import Functions
from .characters import check_backslashes
from .conditions import EVERY_NAME, cut_conditions
from .constants import infinite_sign
from .cutting import CALL, LATEX_SIGN, NO_INTEGRAL, cut_latex, cut_plain
from .latex.groups import latex_tokens
from .latex.letters import Letters
from .latex.tokens import is_latex
from .naming import Parameters, check_names, known_names
from .parser import parse_pieces
from .pasted import bare, formula_start
from .systems import holds_i, system_of, two_roots
from .tokens import HOLE, tokens

Bound: TypeAlias = Node | Literal[1, -1]
"""A finite bound, or the sign of an infinite one."""

NOT_A_FACTOR = "only a factor may stand outside the integral"

_ROOT_SIGN = re.compile(r"∛|\\sqrt\s*\[")


@dataclass(frozen=True)
class Integral:
    """The integral of f over x, from one bound to the other."""

    f: Node
    x: str
    lower: Bound
    upper: Bound
    conditions: tuple[Node, ...] = ()
    """What the text asserts to be positive: t and 1 - t for 0 < t < 1. None of them holds x."""


def is_integral(text: str) -> bool:
    """Return whether a text holds an integral, and not an integrand alone."""
    text = bare(text)
    return bool((LATEX_SIGN if is_latex(text) else CALL).search(text))


def parse_integral(
    text: str, t: str, limits: Limits = DEFAULT, parameters: Parameters = None, functions: Functions | None = None
) -> Integral:
    """Return the integral that a text states, as a function of t unless that is empty. Its names are checked."""
    limits.check("length", len(text))
    text = bare(text)
    check_backslashes(text, latex := is_latex(text))
    if not is_integral(text):
        raise InputError(NO_INTEGRAL)
    formula, inequalities = cut_conditions(text)
    given, functions = [t, *(parameters or ())], functions or {}
    if latex:
        stream = latex_tokens(formula, [*given, *functions], limits)
        x, outside, body, bounds = cut_latex(stream, Letters(formula, given, True, functions))
    else:
        x, outside, body, bounds = cut_plain(formula, formula_start(formula, given))
    signs = [infinite_sign("".join(token.text for token in bound), given) for bound in bounds]
    finite = [bound for bound, sign in zip(bounds, signs, strict=True) if not sign]
    variables = [x, t] if t else [x]
    known = known_names(variables, parameters)
    words = [*known, *(parameters or ())]
    texts = [side for pair in inequalities if EVERY_NAME not in pair for side in pair]
    sides = [latex_tokens(side, words, limits) if latex else tokens(side) for side in texts]
    trees = parse_pieces(text, [outside, body, *finite, *sides], known, limits, parameters, functions)
    factor, f, *rest = trees
    ends, compared = rest[: len(finite)], rest[len(finite) :]
    factor = _cofactor(factor, NOT_A_FACTOR)
    if HOLE in names(f):
        f = _cofactor(f, "ambiguous: the differential is a factor of one part only; put the integrand in brackets")
    check_names([factor, f, *ends], variables, parameters)
    if parameters is None:
        _check_euler(text, [factor, f, *ends], variables)
    used = {t, *parameters_in(product(factor, f, *ends))}
    lower, upper = (sign or ends.pop(0) for sign in signs)
    conditions = _conditions(compared, x, used)
    if ("0", EVERY_NAME) in inequalities:
        conditions += tuple(map(symbol, sorted(used - {x, "pi"})))
    return Integral(with_factor(factor, f, x), x, lower, upper, conditions)


def _check_euler(text: str, trees: Sequence[Node], variables: Sequence[str]) -> None:
    """Refuse e in a call of integrate, and E if that may be SymPy's. Sage prints a symbol e as it does the number."""
    call = CALL.search(text)
    if not call or call[1] not in ("integrate", "integral") or system_of(text) in ("maxima", "python"):
        return
    for leaf in leaves("symbol", *trees):
        if leaf.value not in variables and (leaf.value == "e" or (leaf.value == "E" and "**" in text)):
            cause = f"{leaf.value} could be a parameter or Euler's number; write exp(1), or list it as a parameter"
            raise refusal(cause, leaf.place)


def _conditions(sides: Sequence[Node], x: str, used: set[str]) -> tuple[Node, ...]:
    """Return b - a for each pair of sides a < b, unless it is about names that the integral does not hold."""
    conditions = []
    for small, large in zip(sides[::2], sides[1::2], strict=True):
        tree = large if rational_value(small) == 0 else difference(large, small)
        held = names(tree) - {"pi"}
        if x in held:
            raise InputError(f"a condition cannot hold {x}, the variable of integration; its bounds give its range")
        if holds_i(tree):
            raise InputError("a condition must compare real numbers")
        if held & used and held - used:
            raise InputError(f"a condition holds {min(held - used)}, which is not in the integral; leave it out")
        if held & used:
            conditions.append(tree)
    return tuple(conditions)


def check_integral(f: Node, bounds: Sequence[Bound], x: str, t: str) -> None:
    """Refuse an integral over x that its path makes doubtful. Warn if it does not hold t, which may be a slip."""
    _check_roots(f, bounds, x)
    used = parameters_in(product(f, *(bound for bound in bounds if isinstance(bound, Node))))
    if t not in used | {x}:
        warn(f"the integral does not depend on {t}; its names are {', '.join(sorted(used - {'pi'} | {x}))}")


def _check_roots(f: Node, bounds: Sequence[Bound], x: str) -> None:
    """Refuse the sign of an odd root, if its radicand is seen to be negative at a rational point of the path."""
    points = [end for bound in bounds if isinstance(bound, Node) and (end := rational_value(bound)) is not None]
    signs = [bound for bound in bounds if not isinstance(bound, Node)]
    starts = [fmpq(0)] if len(signs) == 2 else points
    points += [start + 100 * sign for start in starts for sign in signs]
    if points:
        points.append((points[0] + points[-1]) / 2)
    powers = leaves("power", f)
    while powers:
        radicand, exponent = (node := powers.pop()).args
        powers += leaves("power", radicand)
        if node.place and _ROOT_SIGN.match(*node.place) and (k := rational_value(exponent)) and k.q % 2:
            values = (rational_value(substitute(radicand, {x: number(point)}), powers=True) for point in points)
            if any(value is not None and value < 0 for value in values):
                raise two_roots(int(k.q), node.place)


def with_factor(factor: Node, f: Node, x: str) -> Node:
    """Return the integrand of a factor times the integral of f."""
    for leaf in leaves("symbol", factor):
        if leaf.value == x:
            raise refusal(f"{x} is the variable of integration, so it cannot stand outside the integral", leaf.place)
    return f if factor.kind == "number" and factor.value == 1 else product(factor, f)


def _cofactor(tree: Node, cause: str) -> Node:
    """Return c, if the tree is c times the hole in it."""

    def is_multiple(node: Node, args: list[bool]) -> bool:
        return node.value == HOLE if node.kind == "symbol" else node.kind in ("product", "negate") and any(args)

    if not fold(tree, is_multiple):
        raise refusal(cause, next(leaf.place for leaf in leaves("symbol", tree) if leaf.value == HOLE))
    if tree.kind == "product":
        tree = product(*(factor for factor in tree.args if factor.value != HOLE))
    return substitute(tree, {HOLE: number(1)}) if HOLE in names(tree) else tree

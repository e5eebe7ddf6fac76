"""Operators as text for other systems."""

from collections.abc import Collection, Sequence

from ..arithmetic.flint import fmpq
from ..expressions.tree import Node, names, power, symbol, total
from ..printing.export import exported
from ..printing.text import signed_product, to_text
from .normal_form import Operator, terms


def coefficient_trees(operator: Operator) -> list[Node]:
    """Return the coefficients, lowest order first."""
    variables, trees = [symbol(name) for name in operator.names], []
    for row in operator.coefficients:
        found = sorted(((m, j, a) for j, c in enumerate(row) for m, a in terms(c)), key=lambda term: term[:2])
        summands = []
        for m, j, a in reversed(found):
            powers = [(v, k) for v, k in zip([*variables, operator.theta], [*m, j], strict=True) if v and k]
            summands.append(signed_product(fmpq(a, operator.denominator), [power(v, k) for v, k in powers[::-1]]))
        trees.append(total(summands))
    return trees


def operator_text(coefficients: Sequence[Node], t: str, style: str, function: str = "y") -> str:
    """Return sum c_k Dt^k; Maple and Mathematica get it applied to a function of t."""
    *coefficients, variable = exported([*coefficients, symbol(t)], style, [t])
    generator, t = free_name("D" + t, names(*coefficients)), to_text(variable, style)
    return sum_text([(c, applied(k, t, style, function, generator)) for k, c in enumerate(coefficients)][::-1], style)


def sum_text(products: Sequence[tuple[Node, str]], style: str) -> str:
    """Return the sum of some coefficients, each times a text, which may be empty."""
    summands = []
    for c, derivative in products:
        text = to_text(c, style)
        if text == "0":
            continue
        if derivative and c.kind == "sum":
            text = rf"\left({text}\right)" if style == "latex" else f"({text})"
        if derivative:
            text = text[:-1] if text in ("1", "-1") else text + (" " if style == "latex" else "*")
        summands.append(text + derivative)
    first, *rest = summands or ["0"]
    return first + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in rest)


def free_name(name: str, taken: Collection[str], suffix: str = "_") -> str:
    """Return the name, with as many suffixes as keep it apart from those taken."""
    while name in taken:
        name += suffix
    return name


def unused_name(taken: Collection[str]) -> str:
    """Return a name for the unknown function."""
    return free_name("y", taken, "0")


def applied(k: int, t: str, style: str, y: str, generator: str, shift: bool = False) -> str:
    """Return the k-th derivative or shift of y(t) for Maple and Mathematica, and else the power of the generator."""
    argument = f"{t}+{k}" if shift and k else t
    if style == "maple":
        return f"{y}({argument})" if shift or not k else f"diff({y}({t}), {t}${k})"
    if style == "mathematica":
        return f"{y}[{argument}]" if shift or not k else f"D[{y}[{t}], {{{t}, {k}}}]"
    if style == "latex":
        generator = f"S_{{{t}}}" if shift else rf"\partial_{{{t}}}"
    if k < 2:
        return generator if k else ""
    return f"{generator}^{{{k}}}" if style == "latex" else f"{generator}^{k}"

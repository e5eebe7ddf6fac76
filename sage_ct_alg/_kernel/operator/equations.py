r"""Equations L u = rhs as text, for a differential operator or a recurrence L.

>>> from sage_ct_alg._kernel.syntax.parser import parse
>>> coefficients, rhs = [parse("t"), parse("2")], parse("exp(-t)")
>>> equation_text(coefficients, "t", rhs, "mathematica")[0]
'2*D[y[t], {t, 1}] + t*y[t] == Exp[-t]'
>>> print(equation_text(coefficients, "t", rhs, "latex")[0])
2 I'(t) + t I(t) = e^{-t}
>>> equation_text(coefficients, "t", rhs, "oeis", shift=True)[0]
'2*a(t) + (t - 1)*a(t-1) = exp(-t + 1)'
"""

from collections.abc import Sequence

from ..expressions.tree import Node, difference, names, number, substitute, symbol
from ..printing.export import exported
from ..printing.text import to_text
from ..printing.tidy import tidied
from .recurrence_text import recurrence_text
from .text import applied, operator_text, sum_text, unused_name

_EQUALS = {"sage": "\n", "mathematica": " == "}


def equation_text(
    coefficients: Sequence[Node], t: str, rhs: Node, style: str, shift: bool = False, others: Sequence[Node] = ()
) -> tuple[str, list[Node]]:
    """Return the equation of an integral, and some other trees in its names. Sage gets L and rhs on two lines."""
    # All are renamed together, so that a name means the same in each.
    variable, rhs, *rest = exported([symbol(t), rhs, *coefficients, *others], style, [t])
    coefficients, others = rest[: len(coefficients)], rest[len(coefficients) :]
    t, taken = variable.value, sorted(names(variable, rhs, *coefficients))
    if style == "latex":
        left = applied_latex(coefficients, t, "I", shift)
    elif shift:
        left = recurrence_text(coefficients, t, style, taken).removesuffix(" = 0")
    else:
        left = operator_text(coefficients, t, style, unused_name(taken))
    if style == "oeis":
        rhs = tidied(substitute(rhs, {t: difference(variable, number(len(coefficients) - 1))}))
    return left + _EQUALS.get(style, " = ") + to_text(rhs, style), list(others)


def applied_latex(coefficients: Sequence[Node], t: str, function: str, shift: bool, partial: bool = False) -> str:
    """Return L applied to a function. With ``partial``, the function has other variables too."""
    t = to_text(symbol(t), "latex")

    def term(k: int) -> str:
        if shift:
            return f"{function}({t} + {k})" if k else f"{function}({t})"
        if partial:
            return f"{applied(k, t, 'latex', '', '')} {function}" if k else function
        return function + ("'" * k if k < 4 else f"^{{({k})}}") + f"({t})"

    return sum_text([(c, term(k)) for k, c in enumerate(coefficients)][::-1], "latex")

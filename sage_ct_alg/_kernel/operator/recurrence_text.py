"""Recurrences sum c_k(n) Sn^k as text for other systems, and in the form that the OEIS uses.

>>> from sage_ct_alg._kernel.syntax.parser import parse
>>> catalan = [parse("-4*n - 2"), parse("n + 2")]
>>> recurrence_text(catalan, "n", "mathematica")
'(n + 2)*a[n+1] + (-4*n - 2)*a[n]'
>>> recurrence_text(catalan, "n", "oeis")
'(n + 1)*a(n) - 2*(2*n - 1)*a(n-1) = 0'
"""

from collections.abc import Sequence

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import factorization
from ..curve.tower import Element
from ..evaluation.evaluator import Evaluator
from ..expressions.limits import UNLIMITED
from ..expressions.tree import Node, difference, names, number, power, substitute, symbol
from ..printing.elements import tree_of
from ..printing.export import exported
from ..printing.text import signed_product, to_text
from .text import applied, free_name, sum_text, unused_name


def recurrence_text(
    coefficients: Sequence[Node], n: str, style: str, others: Sequence[str] = (), exceptions: Sequence[int] = ()
) -> str:
    """Return sum c_k Sn^k. Maple and Mathematica get it applied to a(n), whose name is none of the ``others``.

    The style "oeis" is the equation whose highest term is a(n), with its coefficients factored. If the recurrence
    has exceptions, it says from which n on there are none.
    """
    *coefficients, variable = exported([*coefficients, symbol(n)], style, [n])
    taken = names(variable, *coefficients).union(others)
    sequence = next((name for name in "abcu" if name not in taken), unused_name(taken))
    orders = range(len(coefficients))
    if style == "oeis":
        earlier = {n: difference(variable, number(len(orders) - 1))}
        values = Evaluator(("", n, *sorted(taken - {n})), UNLIMITED).values(
            substitute(c, earlier) for c in coefficients
        )
        terms = [f"{sequence}({n}-{k})" if k else f"{sequence}({n})" for k in orders]
        condition = f" for {n} >= {max(exceptions) + len(orders)}" if exceptions else ""
        return sum_text([*zip(map(_factored, values[::-1]), terms, strict=True)], "sage") + " = 0" + condition
    generator, n = free_name("S" + n, taken), to_text(variable, style)
    shifts = [applied(k, n, style, sequence, generator, shift=True) for k in orders]
    return sum_text([*zip(coefficients, shifts, strict=True)][::-1], style)


def _factored(c: Element) -> Node:
    if not c:
        return number(0)
    (top, above), (bottom, below) = factorization(c.num), factorization(c.den)
    above.sort(key=lambda factor: (factor[0].total_degree(), len(factor[0])))
    factors = [power(tree_of(Element(c.tower, v, c.tower.unit)), k) for v, k in above]
    inverses = [Node("invert", [power(tree_of(Element(c.tower, v, c.tower.unit)), k)]) for v, k in below]
    if inverses and not factors:
        factors = [number(1)]
    return signed_product(fmpq(top, bottom), factors + inverses)

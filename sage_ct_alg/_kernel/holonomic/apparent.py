"""The proof that a singular point of an operator is *apparent*: that all its solutions are analytic there.

That is so exactly if the exponents are distinct natural numbers, and the local basis has no logarithm. One could come
up only at a later exponent, so the series are computed that far, in exact arithmetic.

    >>> from sage_ct_alg._kernel.operator.parsing import parse_operator
    >>> operators = [parse_operator(text, "t").trees() for text in ("t*Dt^2 - Dt", "t*Dt^2 - Dt + 1")]
    >>> [is_apparent(L, "t", Node("number", value=0)) for L in operators]
    [True, False]
"""

from collections.abc import Sequence

from ...errors import InputError
from ..expressions.tree import Node
from ..operator.local import Local
from ..operator.taylor import integer_roots


def is_apparent(coefficients: Sequence[Node], t: str, place: Node) -> bool:
    """Return True only if all solutions are analytic at a place."""
    try:
        local = Local(coefficients, t, place)
    except InputError:  # a number has no exact arithmetic
        return False
    exponents = integer_roots(local.indicial)
    if len(exponents) != local.order or min(exponents, default=0) < 0:
        return False
    basis = (local.series(local.tower.number(k), 0, exponents[-1] - k + 1) for k in exponents[:-1])
    return not any(c for series in basis for term in series for c in term[1:])

"""The indicial polynomial of sum p_k Dt^k, whose roots s belong to the local solutions (t - z)^s (1 + ...).

The terms in which ord(p_k) - k is least give sum w_k s (s - 1) ... (s - k + 1), where the *weight* w_k is the first
Taylor coefficient of p_k at z that is not zero.

    >>> from sage_ct_alg._kernel.operator.parsing import parse_operator
    >>> L = parse_operator("(4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1", "t")
    >>> rational_exponents(L, L.tower.variable(1).num), rational_exponents(L, None)
    ([0, 0], [1/2, 1/2])
"""

from collections.abc import Mapping
from typing import Any

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import Poly
from ..printing.elements import ring_tree
from .local import Local
from .ore import Ore
from .taylor import rational_roots


def indicial(weights: Mapping[int, Any], s: Any) -> Any:
    """Return sum w_k s (s - 1) ... (s - k + 1), in any ring."""
    total = s * 0
    for k in range(max(weights), -1, -1):
        total = total * (s - k) + weights.get(k, 0)
    return total


def rational_exponents(operator: Ore, v: Poly | None) -> list[fmpq]:
    """Return the rational exponents at the roots of an irreducible v, or at infinity, each as often as it occurs."""
    point = None if v is None else ring_tree(operator.tower, v)
    return rational_roots(Local(operator.trees(), operator.t, point).rows(1)[0])

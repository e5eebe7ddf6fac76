"""How the functions of a basis W grow at infinity, as far as the degrees in W' = dx W tell.

If V = x^-g W, then the entry (i, j) of x V' V^-1 has the degree of x dx[i, j], plus g_j - g_i. So the g that make all
entries bounded solve a system of inequalities g_i >= g_j + weight, as the longest paths in a graph do.
"""

from collections.abc import Sequence

from ..arithmetic.flint import fmpq
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import degree, leading


def growth_at_infinity(dx: Matrix) -> list[fmpq]:
    """Return the :func:`evident_growth`, or else an estimate."""
    return evident_growth(dx) or [*map(fmpq, balanced_tau(dx))]


def balanced_tau(dx: Matrix) -> Sequence[int]:
    """Return a tau that makes the pole at infinity as small as a diagonal change can (Bellman-Ford)."""
    n, edges, excess = len(dx), _degrees(dx), 0
    while True:
        tau = [0] * n
        for _ in range(n + 1):
            before = list(tau)
            for i, j, weight in edges:
                tau[i] = max(tau[i], tau[j] + weight - excess)
            if tau == before:
                return tau
        excess += 1


def evident_growth(dx: Matrix) -> list[fmpq] | None:
    """Return rational g_i for which the functions x^-g_i w_i have a strictly triangular residue at infinity, or None.

    So w_i grows like x^g_i, up to logarithms. The g_i are the limits of the diagonal of x dx.
    """
    growth, edges, below = [fmpq(0)] * len(dx), _degrees(dx), leading(dx.den)
    for i in (i for i, j, weight in edges if i == j and weight == 0):
        above = leading(dx.rows[i][i])
        growth[i] = fmpq(above.leading_coefficient(), below.leading_coefficient())
        if above * growth[i].q != below * growth[i].p:
            return None
    if any(growth[j] + weight > growth[i] for i, j, weight in edges):
        return None
    sides = {i < j for i, j, weight in edges if i != j and growth[j] + weight == growth[i]}
    return growth if len(sides) < 2 else None


def _degrees(dx: Matrix) -> list[tuple[int, int, int]]:
    """Return the row, the column and the degree of each nonzero entry of x dx."""
    offset = 1 - degree(dx.den)
    return [(i, j, degree(c) + offset) for i, row in enumerate(dx.rows) for j, c in enumerate(row) if c]

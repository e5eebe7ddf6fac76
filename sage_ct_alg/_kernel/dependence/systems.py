"""The choice among elimination, integers and primes for the linear system of a Gauss-Manin matrix."""

from collections.abc import Sequence
from typing import Any

from ..arithmetic import kronecker
from ..arithmetic.echelon import Equation, solved
from ..arithmetic.flint import fmpz_poly
from ..arithmetic.matrix import Rows
from ..arithmetic.vectors import Vector, sparse

_SMALL = 50_000  # the number of terms on the left, times the number of equations, up to which primes are slower
_SHORT = 7  # terms in an entry; rows with more share factors, which elimination cancels
_PACKED = 30_000  # bits in the value of a minor, up to which integers are faster


def solved_by_the_faster(equations: Sequence[Equation]) -> dict[int, Vector]:
    """Return what :func:`.solved` gives, for as many independent equations as there are e_k."""
    n, entries = len(equations), [c for row in equations for c in row.entries.values()]
    if n > 2 and 2 * len(entries) > n * (n + 1) and isinstance(entries[0], fmpz_poly):  # it is not triangular
        zero = entries[0] * 0
        left = sorted({k for row in equations for k in row.entries})
        right = sorted({i for row in equations for i in row.record})
        rows = [
            [row.entries.get(k, zero) for k in left] + [row.record.get(i, zero) for i in right] for row in equations
        ]
        if right and (found := _solution(rows, entries)):
            numerators = ({right[i]: c for i, c in sparse(row).items()} for row in found[0])
            return {k: Vector(row, found[1]) for k, row in zip(left, numerators, strict=True)}
    return solved(equations)


def _solution(rows: Rows[Any], entries: Sequence[Any]) -> tuple[Rows[Any], Any] | None:
    """Return N and d for the rows of (B | C) and the nonzero entries of B, unless elimination is faster."""
    n, length = len(rows), sum(max(map(len, row)) for row in rows)
    if length <= _SHORT * n and length * (k := kronecker.minor_bits(rows)) <= _PACKED:
        return kronecker.solution(rows, k)
    if 4 * len(entries) > 3 * n * n and n * sum(map(len, entries)) > _SMALL:
        from ..modular.linear import solution

        return solution(rows)
    return None

"""A linear system B X = C over several variables whose solution X = N / d is small.

The Gauss-Manin matrices of an exact step solve such a system. Their denominator is little more than the singular locus,
but elimination passes through the minors of B, which are far larger. At points the cost follows the size of X.
The proof is that B N = d C, since B is invertible.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from operator import mul

import numpy as np

from ...arithmetic.matrix import Rows
from ...arithmetic.polynomials import Poly, embedded
from ...arithmetic.sampling import seed_of
from ...modular.arrays import Array, Moduli
from ...modular.lifting import Workers
from ...modular.tables import IntegerTable, Points, Table
from ...progress import Progress
from .grids import GridSolver
from .matrices import quotients

_ENTRIES_AT_ONCE = 2**17


def solution(rows: Rows, proof: bool, workers: Workers, progress: Progress) -> tuple[Rows, Poly]:
    """Return N and d for the rows of (B | C), or raise OutOfReach."""
    solver = _Solver(rows, proof, progress)
    *flat, den = solver.found(workers)
    return solver.rows(flat), den


@dataclass(frozen=True)
class _Solution:
    """The entries of X, row by row."""

    primes: list[int]
    table: Table
    size: int

    def values(self, at: Points) -> Array:
        moduli, n, found = Moduli(self.primes), self.size, []
        for values in self.table.at(at, _ENTRIES_AT_ONCE // self.table.coefficients.shape[1] + 1, moduli):
            columns = values.reshape(n, -1, values.shape[1]).T
            found.append(quotients(columns[:, n:], columns[:, :n], moduli).swapaxes(1, 2).reshape(len(columns), -1))
        return np.concatenate(found)


class _Solver(GridSolver):
    def __init__(self, rows: Rows, proof: bool, progress: Progress) -> None:
        self._system, self._width = rows, len(rows[0]) - len(rows)
        self._table = IntegerTable([embedded(c) for row in rows for c in row])
        layout = [(k, ()) for k in range(len(rows) * self._width)]
        super().__init__(rows[0][0].context().nvars(), layout, proof, progress, seed_of(chain(*rows)))

    def rows(self, flat: Sequence[Poly]) -> Rows:
        """Return the entries of N as a matrix."""
        return [flat[k : k + self._width] for k in range(0, len(flat), self._width)]

    def _functions(self, p: int) -> _Solution:
        return _Solution([p], next(self._table.reduced([p])), len(self._system))

    def _is_proved(self, polynomials: Sequence[Poly]) -> bool:
        *flat, den = polynomials
        system, numerators, n = self._system, self.rows(flat), len(self._system)
        columns = list(zip(*numerators, strict=True))
        return all(
            sum(map(mul, row[:n], column), den * 0) == c * den
            for row in system
            for column, c in zip(columns, row[n:], strict=True)
        )

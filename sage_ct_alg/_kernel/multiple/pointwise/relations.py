"""The last forms of an ansatz as combinations of the first ones, modulo derivatives, over the other variables.

The first forms, the *basis*, are independent. For each other form Phi there are polynomials with

    d Phi = sum_j N_j Phi_j + phi(G),

where d and the N_j are free of x. For a proof, G is interpolated too, and that identity is checked over the integers.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arithmetic.matrix import Rows
from ...arithmetic.polynomials import Poly, embedded
from ...arithmetic.sampling import Unlucky
from ...modular.arrays import Array
from ...modular.lifting import Workers
from ...modular.tables import Points
from ...progress import Progress
from .ansatz import Ansatz, ReducedAnsatz, translated
from .grids import GridSolver
from .matrices import independent_rows, quotients


def relations(ansatz: Ansatz, basis: int, proof: bool, workers: Workers, progress: Progress) -> tuple[Rows, Poly]:
    """Return the rows N and d, as polynomials in the other variables; or raise OutOfReach."""
    solver = _Solver(ansatz, basis, proof or not basis, progress)  # without a basis, G is all there is to find
    *flat, den = solver.found(workers)
    return [row[:basis] for row in solver.rows(flat)], den


@dataclass(frozen=True)
class _Coefficients:
    """The N_j / d of one form after the other, each followed by the coefficients of G / d if there is an origin."""

    ansatz: ReducedAnsatz
    sources: list[int]  # the rows of the independent constants and of the basis
    basis: int
    origin: int | None

    @property
    def primes(self) -> list[int]:
        return self.ansatz.primes

    def values(self, at: Points) -> Array:
        moduli, n, first, found = self.ansatz.moduli, self.ansatz.rank, self.ansatz.rank + self.basis, []
        for g, remainders in self.ansatz.reductions(at):
            coefficients = quotients(remainders[:, first:], remainders[:, self.sources], moduli)
            parts = [coefficients[:, :, len(self.sources) - self.basis :]]
            if self.origin is not None:
                g = moduli.reduce(g[:, first:] - moduli.matmul(coefficients, g[:, self.sources]))
                by_column = g.reshape(*g.shape[:2], -1, n).swapaxes(2, 3)
                parts.append(translated(by_column, -self.origin, moduli).reshape(g.shape))
            found.append(np.concatenate(parts, axis=2).reshape(len(g), -1))
        return np.concatenate(found)


class _Solver(GridSolver):
    """Its polynomials are, for each form, the N_j and for a proof the entries of G."""

    def __init__(self, ansatz: Ansatz, basis: int, proof: bool, progress: Progress) -> None:
        self._ansatz, self._basis, self._forms = ansatz, basis, len(ansatz.forms) - basis
        self._width = basis + proof * len(ansatz.matrix)
        self._sources: list[int] = []
        self._terms = 0  # of the remainders, in which the sources are independent
        row: list[tuple[int, tuple[int, ...]]] = [(j, ()) for j in range(basis)]
        row += [(j, (k,)) for j in range(basis, self._width) for k in range(ansatz.degree + 1)]
        layout = [(i * self._width + j, exponents) for i in range(self._forms) for j, exponents in row]
        super().__init__(ansatz.scale.context().nvars() - 1, layout, proof, progress, ansatz.seed)

    def rows(self, flat: Sequence[Poly]) -> Rows:
        """Return the polynomials of each form."""
        return [flat[i * self._width : (i + 1) * self._width] for i in range(self._forms)]

    def _prepare(self, p: int) -> None:
        remainders, n = self._whole(p).sample()[1], len(self._ansatz.matrix)
        self._sources = independent_rows(remainders, p)[0]
        if [k - n for k in self._sources if k >= n] != [*range(self._basis)]:
            raise Unlucky
        self._terms = max(independent_rows(remainders[self._sources].T, p)[0], default=0) // n + 1

    def _whole(self, p: int) -> ReducedAnsatz:
        """Return the ansatz with terms to spare, so that no form seems to depend on the basis for lack of them."""
        reduced = self._ansatz.reduced(p)
        return replace(reduced, terms=reduced.terms + self._basis + 2)

    def _functions(self, p: int) -> _Coefficients:
        origin = self._ansatz.origin if self._proof else None
        return _Coefficients(self._ansatz.reduced(p, self._terms), self._sources, self._basis, origin)

    def _is_proved(self, polynomials: Sequence[Poly]) -> bool:
        *flat, den = polynomials
        return all(
            self._ansatz.forms.combine_to(
                [
                    *(embedded(-c) for c in row[: self._basis]),
                    *(embedded(den * int(k == i)) for k in range(self._forms)),
                ],
                self._ansatz.phi(row[self._basis :]),
            )
            for i, row in enumerate(self.rows(flat))
        )

    def _sample(self, p: int) -> Array:
        whole = self._whole(p)
        sources, combinations = independent_rows(whole.sample()[1], p)
        if sources != self._sources:
            raise Unlucky
        return combinations[whole.rank + self._basis :, len(sources) - self._basis :].ravel()

"""The solver with parameters: the steps of this folder, in the loop of ``modular.lifting``."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from time import thread_time
from typing import cast

import numpy as np

from ...arithmetic.connection import Connection
from ...arithmetic.polynomials import Poly, Scalar, primitive
from ...modular.arrays import PRIME_BOUND
from ...modular.check import proving_primes, testing_primes
from ...modular.jobs import batched
from ...modular.lifting import Forecast, Images, LiftingSolver, Workers
from ...modular.tables import IntegerTable
from ...progress import Progress
from ..module.costs import Sizes
from ..module.relations import applied
from .check import Extent, vanishes
from .family import Family
from .image import Shape, image
from .pilot import Exploration, form_of_numerators
from .shift_pilot import form_for_shifts

logger = logging.getLogger(__name__)

_REDUCED_AT_ONCE = 16  # primes
_EXACT_PRODUCT = 500  # products of residues that take as long as one of two terms
_EXPLORED = 4  # times its own time, which is all that an unfinished exploration can foretell: factors may yet cancel


class ParametricSolver(LiftingSolver[Shape]):
    """The solver for a module with parameters. A job is one prime."""

    def __init__(
        self,
        module: Connection[Scalar],
        proof: bool,
        progress: Progress,
        moduli: Iterable[int] | None = None,
        by_shifts: bool = False,
    ) -> None:
        super().__init__(proof, progress, moduli)
        self._module = module
        self._plain, self._sizes = Family(module, by_shifts), Sizes.of(module)
        self._family = self._plain  # with the factors that the last pilot has found

    def _pilot(self, p: int) -> Iterator[Forecast[Shape]]:
        pilot = form_for_shifts if self._plain.by_shifts else form_of_numerators
        if (found := pilot(self._plain, *self._plain.reduced([p]))) is None:
            return
        self._family, form = found
        logger.debug("pilot modulo %d: %s", p, form)
        (reduced,) = self._family.reduced([p])
        rank = len(form.columns)
        reach = rank // reduced.width * self._family.table.monomials.max(axis=0)  # of the residual beyond the answer
        exploration, start, spent = Exploration(reduced, form), thread_time(), 0.0
        for support, complete in exploration.supports(self._family.degree_of_minors(rank)):
            if complete:
                shared, support = exploration.common_factors(self._family.q.context())
                logger.debug("the numerators share %s", shared)
                self._family = self._family.with_factors([*self._family.factors, *(f for f, _ in shared)])
                form = replace(form, valuations=[*form.valuations, *(k for _, k in shared)])
            surplus = float(np.prod((1 + reach / (support.max(axis=0) + 1)) / self._family.strides))
            seconds = self._sizes.parametric_seconds(rank, form.length, len(support), surplus, self._proof)
            spent += thread_time() - start
            yield (
                Forecast(rank, seconds, Shape(form, support))
                if complete
                else Forecast(rank, min(seconds, _EXPLORED * spent))
            )
            start = thread_time()

    def _expected_primes(self, shape: Shape) -> int:
        return 1  # an attempt to lift costs little beside a prime

    def _images(self, shape: Shape, workers: Workers) -> Images:
        jobs = ((reduced, shape) for p in self._supply for reduced in self._family.reduced([p]))
        with closing(workers.map(image, jobs)) as answers:
            yield from ((moduli, [found]) for moduli, found in answers)

    def _relation(self, entries: dict[int, int], shape: Shape) -> list[Scalar]:
        size, length, monomials = len(shape.form.columns) + 1, shape.form.length, shape.support.tolist()
        terms: list[dict[tuple[int, ...], int]] = [{} for _ in range(size)]
        for place, c in entries.items():
            monomial, rest = divmod(place, size * length)
            exponents = (rest % length, *monomials[monomial])
            terms[rest // length][exponents] = c
        return [*primitive([cast(Scalar, self._family.q.context().from_dict(part)) for part in terms])]

    def _holds(self, relation: Sequence[Scalar], shape: Shape, workers: Workers) -> bool:
        family = self._family
        if not family.grading.is_homogeneous(relation):
            return False
        table, bound = IntegerTable(cast(Sequence[Poly], relation)), family.recurrence.residual_bound(relation)
        extent = Extent.of(family, table.monomials, table.shape[2], (len(relation) - 1) // family.recurrence.width)
        # The chance of an error is known only if all large primes are admissible.
        if (
            not self._proof
            and extent.admits(PRIME_BOUND // 2)
            and (moduli := testing_primes(extent.admits, bound, extent.total_degree()))
        ):
            places = map(extent.random_point, moduli)
        else:
            moduli = proving_primes(extent.admits, bound)
            if self._is_sparse(relation, len(moduli) * len(extent.indices) * table.shape[2]):
                return not applied(relation, self._module)
            logger.debug("a proof at %d points modulo %d primes", len(extent.indices), len(moduli))
            places = map(extent.proving_points, moduli)
        pairs = (
            pair
            for part in batched(moduli, _REDUCED_AT_ONCE)
            for pair in zip(family.reduced(part), table.reduced(part), strict=True)
        )
        jobs = ((*pair, at, extent.length) for pair, at in zip(pairs, places, strict=True))
        self._progress.stage("proof" if self._proof else "random check", len(moduli))
        with closing(workers.map(vanishes, jobs)) as answers:
            for part, is_zero in answers:
                if not is_zero:
                    return False
                self._progress.advance(len(part))
        return True

    def _is_sparse(self, relation: Sequence[Scalar], values: int) -> bool:
        """Return whether the relation has so few terms that applying it costs less than a proof at so many values."""
        sizes = self._sizes
        products = _EXACT_PRODUCT * sizes.terms * max(map(len, relation))
        return sizes.width == 1 and not self._plain.by_shifts and products < values * sizes.size**2

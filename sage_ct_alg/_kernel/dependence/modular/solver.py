"""The solver over Q(t): the steps of this folder, in the loop of ``lifting``."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from itertools import islice, takewhile
from typing import cast

from ...arithmetic.flint import fmpz_poly
from ...arithmetic.polynomials import Scalar, primitive
from ...connection import Connection
from ...progress import Progress
from ..costs import Sizes
from .arrays import Array, even_share
from .check import proving_primes, testing_primes, to_the_right, vanishes, vanishes_nested
from .image import Shape, Trial, images, pilot_steps
from .integers import Integers
from .jobs import batched
from .lifting import Forecast, Images, LiftingSolver, Workers
from .system import Reduced, System, polynomial_array, polynomials_with

logger = logging.getLogger(__name__)

_JOB_ENTRIES = 2**21  # of the largest arrays in a job, so that they stay in the cache
_SMALLEST_JOB = 3  # primes
_NESTED = 4  # the ratio of the order to the digits of the operator from which the nested check is the faster


class ModularSolver(LiftingSolver[Shape]):
    """The solver for a module without parameters."""

    def __init__(
        self, module: Connection[Scalar], proof: bool, progress: Progress, moduli: Iterable[int] | None = None
    ) -> None:
        super().__init__(proof, progress, moduli)
        self._checks_images = proof
        self._system, self._sizes = System(module), Sizes.of(module)
        self._supply = filter(self._system.admits, self._supply)

    def _pilot(self, p: int) -> Iterator[Forecast[Shape]]:
        sizes = self._sizes
        for step in pilot_steps(self._system.reduced([p])):
            logger.debug("pilot modulo %d: %s", p, step)
            if isinstance(step, Trial):
                least = sizes.modular_seconds(step.rank, sizes.degree, self._proof)
                yield Forecast(step.rank, least + 2 * sizes.image_seconds(step.rank, step.points))
            else:
                rank = len(step.columns)
                yield Forecast(rank, sizes.modular_seconds(rank, step.length, self._proof), step)

    def _expected_primes(self, shape: Shape) -> int:
        # The last coefficient is mostly made of the poles of the minors, and the lift needs some more than its height.
        heights = (max(k, 0) * (f.height_bits() + 5) for k, f in zip(shape.poles, self._system.factors, strict=True))
        return (sum(heights) + self._sizes.section_bits) // 19 + 1

    def _job_size(self, shape: Shape) -> int:
        return max(
            _SMALLEST_JOB,
            _JOB_ENTRIES // (len(shape.columns) * shape.length * (self._system.size + self._system.q.degree())),
        )

    def _images(self, shape: Shape, workers: Workers) -> Images:
        expected = self._expected_primes(shape)
        size = max(_SMALLEST_JOB, even_share(expected, self._job_size(shape)))
        parts = takewhile(bool, (list(islice(self._supply, k)) for k in _job_sizes(expected, size)))
        return workers.map(images, ((self._system.reduced(part), shape, self._checks_images) for part in parts))

    def _relation(self, entries: dict[int, int], shape: Shape) -> list[Scalar]:
        return [*primitive(polynomials_with(entries, len(shape.columns) + 1, shape.length))]

    def _holds(self, relation: Sequence[Scalar], shape: Shape, workers: Workers, done: Set[int] = frozenset()) -> bool:
        bound, admits = self._system.recurrence.residual_bound(relation), self._system.admits
        passed_over = self._system.q.leading_coefficient()
        moduli = None if self._proof else testing_primes(admits, bound * passed_over)
        moduli = moduli or proving_primes(admits, bound, done)
        polynomials, width = cast(Sequence[fmpz_poly], relation), self._system.width
        check: Callable[[Reduced, Array], bool] = vanishes
        if len(relation) // width > _NESTED * (max(map(len, relation)) / self._system.q.degree() + 1):
            polynomials, check = to_the_right(polynomials, width), vanishes_nested
        integers = polynomial_array(polynomials, len(polynomials))
        return self._all_vanish(check, self._checks(integers, moduli, self._job_size(shape)), len(moduli), workers)

    def _checks(self, relation: Integers, moduli: list[int], size: int) -> Iterator[tuple[Reduced, Array]]:
        # Reducing the long coefficients pays only for many primes at once.
        for part in batched(moduli, 16 * size):
            residues = relation.residues(part)
            for start in range(0, len(part), size):
                yield self._system.reduced(part[start : start + size]), residues[start : start + size]


def _job_sizes(expected: int, size: int) -> Iterator[int]:
    """Yield that size up to the expected number of primes. Then few may be missing, so the jobs start small again."""
    done = 0
    while True:
        yield (step := size if done < expected else min(size, max(_SMALLEST_JOB, done // 8, done - expected)))
        done += step

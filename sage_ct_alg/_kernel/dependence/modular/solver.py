"""The solver over Q(t): the steps of this folder, in the loop of ``lifting``."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, takewhile
from typing import cast

from ...arithmetic.connection import Connection
from ...arithmetic.flint import fmpz_poly
from ...arithmetic.polynomials import Scalar, primitive
from ...modular.arrays import even_share
from ...modular.integers import polynomials_with
from ...modular.lifting import Forecast, Images, LiftingSolver, Workers
from ...progress import Progress
from ..module.costs import Sizes
from .hypergeometric import hypergeometric_guess
from .image import Shape, Trial, images, pilot_steps
from .proof import annihilates
from .system import System

logger = logging.getLogger(__name__)

_JOB_ENTRIES = 2**21  # of the largest arrays in a job, so that they stay in the cache
_SMALLEST_JOB = 3  # primes


class ModularSolver(LiftingSolver[Shape]):
    """The solver for a module without parameters."""

    def __init__(
        self, module: Connection[Scalar], proof: bool, progress: Progress, moduli: Iterable[int] | None = None
    ) -> None:
        super().__init__(proof, progress, moduli)
        self._system, self._sizes = System(module, may_change=True), Sizes.of(module)
        self._supply = filter(self._system.admits, self._supply)

    def attempt(self, shape: Shape, workers: Workers) -> list[Scalar] | None:
        """Return the checked dependence among the powers of Dt, or None if the shape is wrong."""
        relation = hypergeometric_guess(self._system, shape, self._supply)
        if not (relation and self._holds(relation, shape, workers)):
            relation = super().attempt(shape, workers)
        return _from_euler(relation, self._system.width) if relation and self._system.euler else relation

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
        return min(
            (sum(heights) + self._sizes.section_bits) // 19 + 1, self._sizes.primes(len(shape.columns), shape.length)
        )

    def _job_size(self, shape: Shape) -> int:
        rank, size, degree = len(shape.columns), self._system.size, self._system.q.degree()
        values, digits = rank * shape.length * (size + degree), rank**2 * size * degree // (2 * self._system.width)
        return max(_SMALLEST_JOB, _JOB_ENTRIES // max(values, digits))

    def _images(self, shape: Shape, workers: Workers) -> Images:
        expected = self._expected_primes(shape)
        size = max(_SMALLEST_JOB, even_share(expected, self._job_size(shape)))
        parts = takewhile(bool, (list(islice(self._supply, k)) for k in _job_sizes(expected, size)))
        return workers.map(images, ((self._system.reduced(part), shape) for part in parts))

    def _relation(self, entries: dict[int, int], shape: Shape) -> list[Scalar]:
        return [*primitive(polynomials_with(entries, len(shape.columns) + 1, shape.length))]

    def _holds(self, relation: Sequence[Scalar], shape: Shape, workers: Workers) -> bool:
        return annihilates(self._system, cast(Sequence[fmpz_poly], relation), self._proof, workers, self._progress)


def _from_euler(relation: Sequence[Scalar], width: int) -> list[Scalar]:
    """Return the coprime dependence in Dt for one in T = t Dt, from t^i Dt^i = T (T - 1) ... (T - i + 1)."""
    result = [cast(fmpz_poly, c) for c in relation]
    for j in range(width):
        part = result[j::width]
        for i in range(1, len(part)):  # divide by T - i, which leaves the coefficient of t^i Dt^i
            for k in reversed(range(i, len(part) - 1)):
                part[k] += part[k + 1] * i
        result[j::width] = [c.left_shift(i) for i, c in enumerate(part)]
    return [*primitive(cast(list[Scalar], result))]


def _job_sizes(expected: int, size: int) -> Iterator[int]:
    """Yield that size up to the expected number of primes. Then few may be missing, so the jobs start small again."""
    done = 0
    while True:
        wanted = expected - done if done < expected else max(done // 32, done - expected)
        yield (step := min(size, max(_SMALLEST_JOB, wanted)))
        done += step

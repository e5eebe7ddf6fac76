"""The solver that works modulo primes: it collects images until their lift to the integers passes the check.

The order is the least because the earlier derivatives had a nonzero minor at a point modulo a prime, so they are
independent. The dependence holds because ``check`` confirms it. Unlucky primes and points can therefore cost time,
but cannot change the answer.
"""

import logging
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from itertools import islice
from typing import Any

import numpy as np

from ...arithmetic.flint import fmpz_poly
from ...arithmetic.polynomials import Scalar, primitive
from ...connection import Connection
from ...progress import Progress
from .arrays import Array, even_share
from .check import proving_primes, right_coefficients, testing_primes, vanishes
from .image import Failure, Shape, images, pilot
from .integers import primes, projective_lift
from .jobs import one_thread, results
from .system import Reduced, System, polynomial_array

logger = logging.getLogger(__name__)

_GROWTH = 1.1  # of the modulus between two attempts to lift
_JOB_ENTRIES = 2**18  # of the largest array in a job, so that it stays in the cache
_SMALLEST_JOB = 3  # primes
_PATIENCE = 20  # unlucky primes beyond the lucky ones, after which the pilot is to blame


def prepare() -> None:
    """Load what the first run would otherwise load."""
    with one_thread():
        np.random.default_rng(next(primes()))


class ModularSolver:
    """The solver for one module, whose first section is not zero."""

    def __init__(
        self,
        module: Connection[Scalar],
        proof: bool,
        progress: Progress,
        executor: Executor | None = None,
        workers: int = 1,
    ) -> None:
        self._system = System(module)
        self._proof = proof
        self._progress = progress
        self._executor = executor
        self._window = 2 * workers

    def solve(self, moduli: Iterable[int] | None = None) -> list[fmpz_poly]:
        """Return what exact elimination would, up to the sign."""
        supply = filter(self._system.admits, primes() if moduli is None else moduli)
        with one_thread():
            for p in supply:
                self._progress.stage("order and degree")
                shape = pilot(self._system.reduced([p]))
                logger.debug("pilot modulo %d: %s", p, shape)
                if shape and (relation := self._lift(shape, supply)):
                    return relation
        raise OverflowError("the operator is too large for the primes at hand")

    def _lift(self, shape: Shape, supply: Iterator[int]) -> list[fmpz_poly] | None:
        """Return the checked dependence, or None if the shape is wrong."""
        found, generator = dict[int, np.ndarray](), np.random.default_rng(shape.first_point)
        # The answer is about as high as q to its order, and the lift needs some more.
        expected = len(shape.columns) * self._system.q.height_bits() // 19 + 1
        size = max(_SMALLEST_JOB, even_share(expected, self._job_size(shape)))
        while True:
            self._progress.stage("primes")
            jobs = ((self._system.reduced(part), shape) for part in _batched(supply, size))
            with closing(results(images, jobs, self._executor, self._window)) as answers:
                lift = self._collect(answers, found, expected, generator)
            if lift is None:
                return None
            logger.debug("a candidate from %d primes", len(found))
            if self._holds(relation := _polynomials(lift, shape.length), self._job_size(shape)):
                return relation

    def _collect(
        self,
        answers: Iterator[tuple[list[int], Any]],
        found: dict[int, np.ndarray],
        expected: int,
        generator: np.random.Generator,
    ) -> list[int] | None:
        """Add images to those found until they lift. Below the expected number of primes, few attempts are made."""
        attempt_at, unlucky = 0.0, 0
        for moduli, answer in answers:
            self._progress.advance(len(moduli))
            for p, result in zip(moduli, answer, strict=True):
                if isinstance(result, Failure):
                    logger.debug("modulo %d: %s", p, result.value)
                    unlucky += 1
                    if result is Failure.UNLUCKY_PILOT or unlucky > _PATIENCE + len(found):
                        return None
                else:
                    found[p] = result.ravel()
            if len(found) > attempt_at:
                attempt_at = max(len(found) * _GROWTH, min(2 * len(found), expected - 1))
                if lift := projective_lift(np.array([*found.values()]), [*found], generator):
                    return lift
        return None

    def _job_size(self, shape: Shape) -> int:
        return max(_SMALLEST_JOB, _JOB_ENTRIES // (self._system.size * len(shape.columns) * shape.length))

    def _holds(self, relation: Sequence[fmpz_poly], size: int) -> bool:
        if not relation[-1]:
            return False
        bound = self._system.residual_bound(relation)
        moduli = (proving_primes if self._proof else testing_primes)(self._system, bound)
        self._progress.stage("proof" if self._proof else "random check", len(moduli))
        with closing(results(vanishes, self._checks(relation, moduli, size), self._executor, self._window)) as answers:
            for part, zero in answers:
                if not zero:
                    return False
                self._progress.advance(len(part))
        return True

    def _checks(self, relation: Sequence[fmpz_poly], moduli: list[int], size: int) -> Iterator[tuple[Reduced, Array]]:
        coefficients = right_coefficients(relation, self._system.width)
        integers = polynomial_array(coefficients, len(coefficients))
        # Reducing the long coefficients pays only for many primes at once.
        for part in _batched(iter(moduli), 16 * size):
            residues = integers.residues(part)
            for start in range(0, len(part), size):
                yield self._system.reduced(part[start : start + size]), residues[start : start + size]


def _batched(items: Iterator[int], size: int) -> Iterator[list[int]]:
    return iter(lambda: list(islice(items, size)), [])


def _polynomials(values: list[int], length: int) -> list[fmpz_poly]:
    return [*primitive([fmpz_poly(values[start : start + length]) for start in range(0, len(values), length)])]

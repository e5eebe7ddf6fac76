"""The multimodular solver: images at more and more primes, until their lift passes the check.

The order is least because the earlier derivatives had a nonzero minor at a point modulo a
prime. The dependence holds because it is checked. Luck affects the time alone.
"""

import logging
import random
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from itertools import islice

import numpy as np

from ...arithmetic.flint import fmpz, fmpz_poly
from ...progress import Progress
from ...reduction.module import Module
from .check import proving_primes, testing_primes, vanishes
from .image import Failure, Shape, image, pilot
from .integers import primes, projective_lift
from .jobs import one_thread, results
from .system import System, polynomial_array

logger = logging.getLogger(__name__)

_GROWTH = 1.1  # of the modulus between two attempts to lift
_BATCH = 6  # primes in one job


class ModularSolver:
    """The solver for one module, whose first section is not zero."""

    def __init__(
        self, module: Module, proof: bool, progress: Progress, executor: Executor | None = None, workers: int = 1
    ) -> None:
        self._system = System(module)
        self._proof = proof
        self._progress = progress
        self._executor = executor
        self._window = 2 * workers

    def solve(self, moduli: Iterable[int] | None = None) -> list[fmpz_poly]:
        """Return what exact elimination would, up to the sign."""
        supply = iter(primes() if moduli is None else moduli)
        with one_thread():
            for p in supply:
                self._progress.stage("order and degree")
                shape = pilot(self._system.reduced([p])[0])
                logger.debug("pilot modulo %d: %s", p, shape)
                if shape and (relation := self._lift(shape, supply)):
                    return relation
        raise OverflowError("the operator is too large for the primes at hand")

    def _lift(self, shape: Shape, supply: Iterator[int]) -> list[fmpz_poly] | None:
        """Return the checked dependence, or None if the shape is wrong."""
        moduli, images = list[int](), list[np.ndarray]()
        generator, attempt_at, unlucky = random.Random(0), 3.0, 0
        while True:
            batches = ([(system, shape) for system in self._system.reduced(part)] for part in _batched(supply))
            self._progress.stage("primes")
            with closing(results(image, batches, self._executor, self._window)) as found:
                for p, result in found:
                    self._progress.advance()
                    if isinstance(result, Failure):
                        logger.debug("modulo %d: %s", p, result.value)
                        unlucky += 1
                        if result is Failure.UNLUCKY_PILOT or unlucky > 20 + len(moduli):
                            return None
                        continue
                    moduli.append(p)
                    images.append(result.ravel())
                    if len(moduli) >= attempt_at:
                        attempt_at = len(moduli) * _GROWTH + 1
                        if lift := projective_lift(np.array(images), moduli, generator):
                            break
                else:
                    return None
            relation = _polynomials(lift, shape.length)
            logger.debug("a candidate from %d primes", len(moduli))
            if self._holds(relation):
                return relation

    def _holds(self, relation: Sequence[fmpz_poly]) -> bool:
        if not relation[-1]:
            return False
        bound = self._system.residual_bound(relation)
        moduli = proving_primes(bound) if self._proof else testing_primes(bound)
        self._progress.stage("proof" if self._proof else "random check", len(moduli))
        integers = polynomial_array(relation, len(relation))
        # Reducing the long coefficients pays only for many primes at once.
        pairs = (
            pair
            for part in _batched(iter(moduli), 8 * _BATCH)
            for pair in zip(self._system.reduced(part), integers.residues(part), strict=True)
        )
        with closing(results(vanishes, _batched(pairs), self._executor, self._window)) as found:
            for _, zero in found:
                if not zero:
                    return False
                self._progress.advance()
        return True


def _batched(items: Iterator, size: int = _BATCH) -> Iterator[list]:
    return iter(lambda: list(islice(items, size)), [])


def _polynomials(values: list[int], length: int) -> list[fmpz_poly]:
    relation = [fmpz_poly(values[start : start + length]) for start in range(0, len(values), length)]
    content = fmpz(0)
    for f in relation:
        if content != 1:
            content = content.gcd(f.content())
    return relation if content <= 1 else [f / content for f in relation]

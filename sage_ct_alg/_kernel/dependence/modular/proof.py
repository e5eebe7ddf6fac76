"""The proof that a relation L over Z[t] annihilates the sections, from its ``brackets`` modulo primes.

The brackets y_k satisfy, with y_(r+1) = y_0 = 0,

    q y_k = q m_k u_0 + q y_(k+1)' + y_(k+1) B.

Take the least integer polynomials with their residues. These satisfy the same equations modulo the product M of the
primes. If ``heights`` finds them so far below M that the two sides differ by less than M, then the equations hold over
the integers, and L u_0 = 0. True brackets are about as high as L, so this takes about as many primes as the lift did.
They are integral once the m_k are multiplied by the r-th power of the content of q.

Should they be higher, more primes are taken, up to the bound of ``check`` on the residual.
"""

import logging
from collections.abc import Iterator, Sequence
from contextlib import closing

from ...arithmetic.flint import fmpz_poly
from ...arithmetic.polynomials import norm
from ...modular.arrays import Array, doubling
from ...modular.check import proving_primes, testing_primes
from ...modular.heights import SLACK_BITS, Heights
from ...modular.integers import polynomial_array
from ...modular.jobs import batched
from ...modular.lifting import Workers
from ...progress import Progress
from ..module.relations import to_the_right
from .brackets import Room, brackets
from .system import Reduced, System

logger = logging.getLogger(__name__)

_JOB_ENTRIES = 2**16  # of one bracket, for all the primes of a job
_SMALLEST_JOB = 2  # primes
_MARGIN_BITS = 24  # by which the brackets may be higher than their parts suggest


def annihilates(
    system: System, relation: Sequence[fmpz_poly], proof: bool, workers: Workers, progress: Progress
) -> bool:
    """Return whether L u_0 is zero: with a proof for certain, and otherwise but for the chance stated in ``check``."""
    check = _Check(system, relation, workers, progress)
    if not proof and (moduli := check.random_primes()):
        return any(check.vanishes(room, moduli, "random check") for room in check.rooms)
    return any(map(check.proves, check.rooms))


class _Check:
    """The check of one relation. A true one passes in any of the ``rooms`` that fits, as the last always does."""

    def __init__(self, system: System, relation: Sequence[fmpz_poly], workers: Workers, progress: Progress) -> None:
        self._system, self._workers, self._progress = system, workers, progress
        self._bound, order = system.recurrence.residual_bound(relation), (len(relation) - 1) // system.width
        scale = system.q.content() ** order
        self._moved = [m * scale for m in to_the_right(relation, system.width, system.euler)]
        self._integers = polynomial_array(self._moved, len(self._moved))
        degree, excess = system.q.degree(), system.excess
        length = max(map(len, self._moved)) + system.recurrence.section_length - 1
        self.rooms = [
            Room.of(pole, length + pole * degree + (pole + 1) * excess, degree + excess)
            for pole in (0, *doubling(1, order))
        ]
        self._points = 2 * max(room.block for room in self.rooms)

    def proves(self, room: Room) -> bool:
        """Return True only if L u_0 is zero."""
        of, q = self._system.recurrence, norm(self._system.q)
        # The sides differ by less than 2^(bits - 1) times the height of the y_k, plus that of the q^e m_k u_0.
        bits = (q * (1 + room.length + room.pole * self._system.q.degree()) + of.column_norm).bit_length() + 1
        given = (of.width * of.section_norm * q**room.pole) << max(m.height_bits() for m in self._moved)
        expected = (given * (of.column_norm // q + 1)) << _MARGIN_BITS
        moduli = proving_primes(self._admits, min(expected << (bits + SLACK_BITS), self._bound))
        heights = Heights(moduli, bits)
        if not self.vanishes(room, moduli, "proof", heights):
            return False
        more = [] if heights.are_small() else proving_primes(self._admits, self._bound, set(moduli))
        return not more or self.vanishes(room, more, "proof")

    def random_primes(self) -> list[int] | None:
        """Return the primes of a random check, unless chance is too good."""
        return testing_primes(self._admits, self._bound * self._system.q.leading_coefficient())

    def _admits(self, p: int) -> bool:
        return self._system.admits(p) and p >= self._points

    def vanishes(self, room: Room, moduli: list[int], stage: str, heights: Heights | None = None) -> bool:
        """Return whether modulo these primes the brackets fit, and L u_0 is zero. They are added to the heights."""
        logger.debug("a check modulo %d primes, in %s", len(moduli), room)
        self._progress.stage(stage, len(moduli))
        with closing(self._workers.map(brackets, self._jobs(room, moduli))) as answers:
            for part, found in answers:
                if found is None:
                    return False
                if heights:
                    heights.add(part, found)
                self._progress.advance(len(part))
        return True

    def _jobs(self, room: Room, moduli: list[int]) -> Iterator[tuple[Reduced, Array, Room]]:
        system = self._system
        entries = room.length * system.size + room.block**2
        size = max(_SMALLEST_JOB, _JOB_ENTRIES // entries)
        # Reducing the long coefficients pays only for many primes at once.
        for part in batched(moduli, 16 * size):
            residues = self._integers.residues(part)
            for start in range(0, len(part), size):
                yield system.reduced(part[start : start + size]), residues[start : start + size], room

"""An integer vector v, from the images of v / v_k modulo many primes, for one of its entries v_k.

Take n random sums s_1, ..., s_n of the entries of v / v_k modulo the product M of the primes. Multiplied by v_k they
all become small. So v_k is the first entry of a short vector in the lattice of the multiples of (1, s_1, ..., s_n)
modulo M. That needs an M which is longer than the entries of v by one part in n, where rational reconstruction needs
one twice as long.

The lattice is kept reduced while M grows. Each new factor m selects a sublattice, and the change of basis that reduces
it can be found from numbers of the size of m.
"""

from collections.abc import Sequence
from functools import reduce
from math import prod
from typing import cast

import numpy as np

from ..arithmetic.flint import fmpq_mat, fmpz_mat
from .arrays import require_exact
from .integers import chinese_remainder
from .jobs import batched

_PROBES = 8  # the number n of random sums
_WEIGHT_BOUND = 8
_IN_A_FACTOR = 16  # primes
_LEADING_BITS = 64  # of a reduced basis, which tell its shape


class Lift:
    """The images of v / v_k modulo more and more primes, from which v is guessed."""

    def __init__(self) -> None:
        self._images: dict[int, np.ndarray] = {}
        self._k = 0
        self._weights: np.ndarray = np.empty(0)
        self._basis = fmpz_mat([[1]])  # of the lattice for the first few primes, kept from one guess to the next
        self._used = 0  # their number

    def __len__(self) -> int:
        return len(self._images)

    def add(self, p: int, image: np.ndarray) -> bool:
        """Add a multiple of v modulo a new prime, and return True; or return False, if its k-th entry is zero."""
        if not self._images:
            self._k = np.flatnonzero(image)[-1]
        if scale := int(image[self._k]):
            self._images[p] = (image.astype(np.int64) * pow(scale, -1, p) % p).astype(np.int32)
        return bool(scale)

    def guess(self) -> dict[int, int] | None:
        """Return the nonzero entries of a guess at v by their places, or None if the primes are too few."""
        moduli, shortest = [*self._images], self._lattice().tolist()[0]
        bits = max(c.bit_length() for c in shortest)
        if (bits + 4) * (_PROBES + 1) > prod(moduli).bit_length() * _PROBES:
            return None
        self._used = 0  # these sums may all share a factor with v_k, so a further guess takes new ones
        places = np.flatnonzero(reduce(np.bitwise_or, self._images.values()))
        images = np.array([image[places] for image in self._images.values()])
        return dict(zip(places.tolist(), chinese_remainder(images, moduli, abs(int(shortest[0]))), strict=True))

    def _lattice(self) -> fmpz_mat:
        """Return a reduced basis of the lattice for all the primes."""
        if not self._used:
            # Every entry takes part: often all but one or two have a factor in common with v_k.
            length, generator = len(next(iter(self._images.values()))), np.random.default_rng(len(self))
            self._weights = generator.integers(-_WEIGHT_BOUND, _WEIGHT_BOUND, size=(length, _PROBES), dtype=np.int8)
            self._basis = fmpz_mat(np.eye(_PROBES + 1, dtype=int).tolist())
        for part in batched([*self._images][self._used :], _IN_A_FACTOR):
            sums = chinese_remainder(self._sums(part), part)
            self._basis, self._used = _sublattice(self._basis, [1, *sums], prod(part)), self._used + len(part)
        return self._basis

    def _sums(self, primes: Sequence[int]) -> np.ndarray:
        images = [self._images[p] for p in primes]
        places = np.flatnonzero(reduce(np.bitwise_or, images))
        require_exact(len(places), _WEIGHT_BOUND * max(primes))
        weights = self._weights[places].astype(np.float64)
        return np.array([image[places] @ weights % p for p, image in zip(primes, images, strict=True)])


def _sublattice(basis: fmpz_mat, line: Sequence[int], m: int) -> fmpz_mat:
    """Return a reduced basis of those vectors of a lattice that are multiples of the line modulo m.

    The given basis is reduced, and its determinant is prime to m.
    """
    size, rows = basis.nrows(), basis.tolist()
    residues = fmpz_mat([[c % m for c in column] for column in zip(*rows, strict=True)])
    coordinates, _ = cast(fmpq_mat, residues.solve(fmpz_mat(size, 1, line))).numer_denom()
    multiples = [[m if i == j else 0 for j in range(size)] for i in range(size)]
    change = fmpz_mat(fmpz_mat([[int(c % m) for c in coordinates.entries()], *multiples]).hnf().tolist()[:size])
    shift = max(0, min(max(c.bit_length() for c in row) for row in rows) - _LEADING_BITS)
    _, reduction = (change * fmpz_mat([[c >> shift for c in row] for row in rows])).lll(True)
    return reduction * change * basis

"""Arithmetic modulo several primes p < 2^22 at once, on arrays of floats, so that BLAS does the work.

The first axis of every array runs over the primes. A residue is an integer of size at most
p/2 + 1. A sum of ``TERMS`` products of residues stays below 2^53, where floats are exact.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

PRIME_BOUND = 2**22
TERMS = 2000


class Moduli:
    """Some primes, with the operations on arrays modulo them."""

    def __init__(self, primes: Sequence[int]) -> None:
        self.primes = list(primes)
        self._p = [np.array(primes, dtype=np.float64).reshape(-1, *[1] * axes) for axes in range(5)]
        self._reciprocal = [1.0 / p for p in self._p]
        self._integers = np.array(primes, dtype=np.int64)[:, None]

    def __len__(self) -> int:
        return len(self.primes)

    def reduce(self, a: Array) -> Array:
        """Return the residues of integers below 2^53."""
        quotient = a * self._reciprocal[a.ndim - 1]
        np.rint(quotient, out=quotient)
        quotient *= self._p[a.ndim - 1]
        return np.subtract(a, quotient, out=quotient)

    def matmul(self, a: Array, b: Array) -> Array:
        """Return a @ b, for matrices in the last two axes."""
        result = self.reduce(a[..., :TERMS] @ b[..., :TERMS, :])
        for start in range(TERMS, a.shape[-1], TERMS):
            result = self.reduce(result + a[..., start : start + TERMS] @ b[..., start : start + TERMS, :])
        return result

    def summand(self, a: Array, b: Array) -> Array:
        """Return a @ b, reduced only as far as a sum of four such arrays needs."""
        return a @ b if 4 * a.shape[-1] <= TERMS else self.matmul(a, b)

    def power(self, a: Array, k: int) -> Array:
        """Return the k-th power of every entry of one vector per prime, for a k that is not 0."""
        if k < 0:
            return self.inverses(self.power(a, -k))
        result = a
        for bit in bin(k)[3:]:
            result = self.reduce(result * result)
            if bit == "1":
                result = self.reduce(result * a)
        return result

    def powers(self, points: Array, count: int) -> Array:
        """Return the Vandermonde matrices with the rows points^0, ..., points^(count - 1)."""
        table = np.empty((len(self), count, points.shape[1]))
        table[:, 0] = 1
        done, step = 1, points[:, None]
        while done < count:
            more = min(done, count - done)
            table[:, done : done + more] = self.reduce(table[:, :more] * step)
            done, step = done + more, self.reduce(step * step)
        return table

    def inverses(self, a: Array) -> Array:
        """Return the inverses of one vector per prime; a vector with a zero gives only zeros."""
        # On short vectors it is the number of calls that counts, and integers need fewer.
        moduli, levels = self._integers, [np.ones((len(self), 1 << (a.shape[1] - 1).bit_length()), dtype=np.int64)]
        levels[0][:, : a.shape[1]] = a
        while half := levels[-1].shape[1] // 2:
            levels.append(levels[-1][:, :half] * levels[-1][:, half:] % moduli)
        products = zip(levels.pop().ravel().tolist(), self.primes, strict=True)
        result = np.array([[c and pow(c, -1, p)] for c, p in products])
        for level in reversed(levels):
            result = (level.reshape(len(self), 2, -1)[:, ::-1] * result[:, None]).reshape(len(self), -1) % moduli
        return self.reduce(result[:, : a.shape[1]].astype(np.float64))

    def solve(self, system: Array) -> tuple[Array, Array]:
        """Return det S and (c, 1) with S c + b = 0, for many systems [S | b] along the last axis.

        The array is overwritten. There is no pivoting, and a zero pivot gives the determinant 0.
        """
        n = system.shape[1]
        assert n <= TERMS
        determinant = np.ones((len(self), system.shape[3]))
        for k in range(n):
            # Left-looking, so that each entry takes one dot product and one reduction.
            done = np.einsum("aijx,ajx->aix", system[:, k:, :k], system[:, :k, k])
            system[:, k:, k] = column = self.reduce(system[:, k:, k] - done)
            done = np.einsum("ajx,ajix->aix", system[:, k, :k], system[:, :k, k + 1 :])
            row = self.reduce(system[:, k, k + 1 :] - done)
            system[:, k, k + 1 :] = self.reduce(row * self.inverses(column[:, 0])[:, None])
            determinant = self.reduce(determinant * column[:, 0])
        solution = np.ones((len(self), n + 1, system.shape[3]))
        for k in reversed(range(n)):
            solution[:, k] = self.reduce(-np.einsum("ajx,ajx->ax", system[:, k, k + 1 :], solution[:, k + 1 :]))
        return determinant, solution

"""Arithmetic modulo a prime p < 2^22 on arrays of floats, so that BLAS does the work.

A residue is an integer of size at most p/2 + 1. A sum of ``TERMS`` products of residues stays below
2^53, where floats are exact. A polynomial has its coefficients along the first axis, lowest first.
"""

from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

PRIME_BOUND = 2**22
TERMS = 2000


def reduce(a: Array, p: int | Array) -> Array:
    """Return the residues of integers below 2^53."""
    quotient = a * (1.0 / p)
    np.rint(quotient, out=quotient)
    quotient *= p
    return np.subtract(a, quotient, out=quotient)


def matmul(a: Array, b: Array, p: int) -> Array:
    """Return a @ b modulo p."""
    result = reduce(a[:, :TERMS] @ b[:TERMS], p)
    for start in range(TERMS, len(b), TERMS):
        result = reduce(result + a[:, start : start + TERMS] @ b[start : start + TERMS], p)
    return result


def power(a: Array, k: int, p: int) -> Array:
    """Return the k-th power of every entry."""
    result = np.ones_like(a)
    for bit in bin(k)[2:]:
        result = reduce(result * result, p)
        if bit == "1":
            result = reduce(result * a, p)
    return result


def powers(points: Array, count: int, p: int | Array) -> Array:
    """Return the Vandermonde matrix with the rows points^0, ..., points^(count - 1)."""
    table = np.ones((count, len(points)))
    done, step = 1, points
    while done < count:
        more = min(done, count - done)
        table[done : done + more] = reduce(table[:more] * step, p)
        done, step = done + more, reduce(step * step, p)
    return table


def inverses(a: Array, p: int) -> Array:
    """Return the inverse of every entry of a vector, or raise ZeroDivisionError."""
    if not a.all():
        raise ZeroDivisionError
    levels = [np.ones(1 << (len(a) - 1).bit_length(), dtype=np.int64)]
    levels[0][: len(a)] = a
    while len(levels[-1]) > 8:
        levels.append(levels[-1][::2] * levels[-1][1::2] % p)
    result = np.array([pow(c, -1, p) for c in levels.pop().tolist()])
    for level in reversed(levels):
        result = (level.reshape(-1, 2)[:, ::-1] * result[:, None] % p).ravel()
    return reduce(result[: len(a)].astype(np.float64), p)


def kernel_vectors(system: Array, p: int) -> tuple[Array, Array]:
    """Return det S and c with S c + b = 0, for many systems [S | b] along the last axis.

    The array is overwritten. There is no pivoting: a zero pivot raises ZeroDivisionError.
    """
    n = len(system)
    assert n <= TERMS
    determinant = np.ones(system.shape[2])
    for k in range(n):
        # Left-looking, so that each entry takes one dot product and one reduction.
        column = reduce(system[k:, k] - np.einsum("ijp,jp->ip", system[k:, :k], system[:k, k]), p)
        row = reduce(system[k, k + 1 :] - np.einsum("jp,jip->ip", system[k, :k], system[:k, k + 1 :]), p)
        system[k:, k] = column
        system[k, k + 1 :] = reduce(row * inverses(column[0], p), p)
        determinant = reduce(determinant * column[0], p)
    solution = np.ones((n + 1, system.shape[2]))
    for k in reversed(range(n)):
        solution[k] = reduce(-np.einsum("jp,jp->p", system[k, k + 1 :], solution[k + 1 :]), p)
    return determinant, solution


def _toeplitz(f: Array, rows: int, columns: int) -> Array:
    """Return the array with f[i - j] at (i, j), as a view."""
    padded = np.zeros((rows + columns, *f.shape[1:]))
    padded[columns : columns + len(f)] = f
    step = padded.strides[0]
    return as_strided(padded[columns:], (rows, columns, *f.shape[1:]), (step, -step, *padded.strides[1:]))


class ScalarProduct:
    """Multiplication of polynomial vectors by one polynomial, block by block."""

    def __init__(self, f: Array, p: int) -> None:
        self._p, self._length = p, len(f)
        self._block = 32 if len(f) < 128 else 128
        self._spread = -(-(len(f) - 1) // self._block) + 1
        self._matrix = np.ascontiguousarray(_toeplitz(f, self._spread * self._block, self._block))

    def __call__(self, u: Array) -> Array:
        """Return f u."""
        count, width = -(-len(u) // self._block), u.shape[1]
        blocks = np.zeros((count * self._block, width))
        blocks[: len(u)] = u
        pieces = self._matrix @ blocks.reshape(count, self._block, width)
        if min(self._length, len(u)) > TERMS:
            pieces = reduce(pieces, self._p)
        pieces = pieces.reshape(count, self._spread, self._block, width)
        result = np.zeros((count + self._spread - 1, self._block, width))
        for j in range(self._spread):
            result[j : j + count] += pieces[:, j]
        return reduce(result.reshape(-1, width)[: len(u) + self._length - 1], self._p)


class MatrixProduct:
    """Multiplication of polynomial rows by one polynomial matrix, a few coefficients at a time."""

    _BLOCK = 4

    def __init__(self, matrix: Array, p: int) -> None:
        self._p, self._length = p, len(matrix)
        window, size = len(matrix) + self._BLOCK - 1, matrix.shape[1]
        shifted = _toeplitz(matrix[::-1], window, self._BLOCK)
        self._matrix = shifted.transpose(0, 2, 1, 3).reshape(window * size, self._BLOCK * size)

    def __call__(self, u: Array) -> Array:
        """Return u @ matrix."""
        length, size = len(u) + self._length - 1, u.shape[1]
        count = -(-length // self._BLOCK)
        padded = np.zeros((count * self._BLOCK + self._length, size))
        padded[self._length - 1 : length] = u
        windows = as_strided(padded, (count, len(self._matrix)), (self._BLOCK * padded.strides[0], padded.itemsize))
        return matmul(np.ascontiguousarray(windows), self._matrix, self._p).reshape(-1, size)[:length]


def add(terms: list[Array], p: int) -> Array:
    """Return the sum of polynomials, without leading zeros; zero keeps one coefficient."""
    total = np.zeros((max(map(len, terms)), *terms[0].shape[1:]))
    for term in terms:
        total[: len(term)] += term
    total = reduce(total, p)
    length = len(total)
    while length > 1 and not total[length - 1].any():
        length -= 1
    return total[:length]

"""Products of polynomials modulo several primes, as products with Toeplitz matrices.

The axes of a polynomial vector are the prime, the degree (lowest first) and the position.
"""

import numpy as np

from .arrays import TERMS, Array, Moduli


def _view(base: Array, offset: int, shape: tuple[int, ...], strides: tuple[int, ...]) -> Array:
    return np.ndarray(shape, base.dtype, base, offset, strides)


def toeplitz(f: Array, rows: int, columns: int) -> Array:
    """Return the view with f[:, i - j] at [:, i, j]."""
    padded = np.zeros((len(f), rows + columns, *f.shape[2:]))
    padded[:, columns : columns + f.shape[1]] = f
    first, step, *rest = padded.strides
    return _view(padded, columns * step, (len(f), rows, columns, *f.shape[2:]), (first, step, -step, *rest))


class ScalarProduct:
    """Multiplication of polynomial vectors by one polynomial, block by block."""

    def __init__(self, f: Array, moduli: Moduli) -> None:
        self._moduli, self._length = moduli, f.shape[1]
        self._block = 16 if self._length < 64 else 32 if self._length < 256 else 64
        self._spread = -(-(self._length - 1) // self._block) + 1
        self._matrix = np.ascontiguousarray(toeplitz(f, self._spread * self._block, self._block))[:, None]

    def __call__(self, u: Array) -> Array:
        """Return f u."""
        primes, length, width = u.shape
        count = -(-length // self._block)
        blocks = np.zeros((primes, count * self._block, width))
        blocks[:, :length] = u
        pieces = self._matrix @ blocks.reshape(primes, count, self._block, width)
        if min(self._length, length) > TERMS:
            pieces = self._moduli.reduce(pieces)
        result = np.zeros((primes, count + self._spread - 1, self._block * width))
        pieces = pieces.reshape(primes, count, self._spread, -1)
        for j in range(self._spread):
            result[:, j : j + count] += pieces[:, :, j]
        return self._moduli.reduce(result.reshape(primes, -1, width)[:, : length + self._length - 1])


class MatrixProduct:
    """Multiplication of polynomial rows by one polynomial matrix, a few coefficients at a time."""

    _BLOCK = 4

    def __init__(self, matrix: Array, moduli: Moduli) -> None:
        self._moduli, self._length = moduli, matrix.shape[1]
        self._window = self._length + self._BLOCK - 1
        shifted = toeplitz(matrix[:, ::-1], self._window, self._BLOCK)
        self._matrix = np.ascontiguousarray(shifted.transpose(0, 1, 3, 2, 4))

    def subtract(self, f: Array) -> None:
        """Subtract f times the identity from the matrix. f has as many coefficients."""
        diagonal = np.einsum("awibi->awbi", self._matrix)
        diagonal[:] = self._moduli.reduce(diagonal - toeplitz(f[:, ::-1], self._window, self._BLOCK)[..., None])

    def __call__(self, u: Array) -> Array:
        """Return u @ matrix."""
        primes, length, size = len(u), u.shape[1] + self._length - 1, u.shape[2]
        count = -(-length // self._BLOCK)
        padded = np.zeros((primes, count * self._BLOCK + self._length, size))
        padded[:, self._length - 1 : length] = u
        first, step, item = padded.strides
        windows = _view(padded, 0, (primes, count, self._window * size), (first, self._BLOCK * step, item))
        matrix = self._matrix.reshape(primes, self._window * size, -1)
        return self._moduli.matmul(np.ascontiguousarray(windows), matrix).reshape(primes, -1, size)[:, :length]


def add(a: Array, b: Array, moduli: Moduli) -> Array:
    """Return a + b, without leading zeros; zero keeps one coefficient. The longer one is overwritten."""
    if a.shape[1] < b.shape[1]:
        a, b = b, a
    a[:, : b.shape[1]] += b
    total = moduli.reduce(a)
    if total[:, -1].any():
        return total
    return total[:, : np.flatnonzero(total.any(axis=(0, 2))).max(initial=0) + 1]

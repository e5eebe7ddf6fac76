"""Products of polynomials modulo several primes, as products with Toeplitz matrices.

The axes of a polynomial vector are the prime, the degree (lowest first) and the position.
"""

import numpy as np

from .arrays import TERMS, Array, Moduli


def toeplitz(f: Array, rows: int, columns: int) -> Array:
    """Return the view with f[:, i - j] at [:, i, j]."""
    padded = np.zeros((len(f), rows + columns))
    padded[:, columns : columns + f.shape[1]] = f
    first, step = padded.strides
    return np.ndarray((len(f), rows, columns), padded.dtype, padded, columns * step, (first, step, -step))


def multiply(f: Array, u: Array, moduli: Moduli) -> Array:
    """Return f u for a polynomial f and a polynomial vector u, block by block."""
    (primes, length, width), terms = u.shape, f.shape[1]
    block = 16 if terms < 64 else 32 if terms < 256 else 64
    count, spread = -(-length // block), -(-(terms - 1) // block) + 1
    blocks = np.zeros((primes, count * block, width))
    blocks[:, :length] = u
    pieces = toeplitz(f, spread * block, block).copy()[:, None] @ blocks.reshape(primes, count, block, width)
    if min(terms, length) > TERMS:
        pieces = moduli.reduce(pieces)
    result = np.zeros((primes, count + spread - 1, block * width))
    pieces = pieces.reshape(primes, count, spread, -1)
    for j in range(spread):
        result[:, j : j + count] += pieces[:, :, j]
    return moduli.reduce(result.reshape(primes, -1, width)[:, : length + terms - 1])

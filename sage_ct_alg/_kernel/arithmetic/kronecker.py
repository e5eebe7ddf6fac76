"""A small linear system over Q(t) in one call of FLINT, by Kronecker's substitution t -> 2^k.

If the coefficients of a polynomial lie below 2^(k-1), they are the digits of its value at 2^k. Hadamard's bound gives
a k for which that holds of every minor of (B | C). So the integer matrix B(2^k) is invertible if B is, and by Cramer's
rule its fraction-free echelon form holds the values of minors, from which they are read back.

    >>> t = fmpz_poly([0, 1])
    >>> rows = [[t, t + 1, t**0], [t**2, t**0, 2 * t]]
    >>> solution(rows, minor_bits(rows))
    ([[(-2)*x^2 + (-2)*x + 1], [x^2]], (-1)*x^3 + (-1)*x^2 + x)
"""

from math import log2

from .flint import fmpz, fmpz_mat, fmpz_poly
from .matrix import Rows


def minor_bits(rows: Rows[fmpz_poly]) -> int:
    """Return a k with all coefficients of all minors below 2^(k-1), by Hadamard's bound on the circle |t| = 1."""
    heights = sum(max(map(fmpz_poly.height_bits, row)) for row in rows)
    return heights + int(sum(log2(len(rows) * max(map(len, row)) ** 2) for row in rows) / 2) + 3


def solution(rows: Rows[fmpz_poly], k: int) -> tuple[Rows[fmpz_poly], fmpz_poly]:
    """Return N and d with B N = d C, given the rows of (B | C) for an invertible B, and their :func:`minor_bits`."""
    base, n = fmpz(1) << k, len(rows)
    echelon, den, _ = fmpz_mat([[c(base) if c else 0 for c in row] for row in rows]).rref()
    values = [row[n:] for row in echelon.tolist()]
    length = max(c.bit_length() for row in ([den], *values) for c in row) // k + 1
    middle = fmpz_poly([base >> 1] * length)  # adding it makes all digits positive
    offset, mask, shifts = middle(base), base - 1, range(0, length * k, k)

    def polynomial(value: fmpz) -> fmpz_poly:
        value += offset
        return fmpz_poly([(value >> shift) & mask for shift in shifts]) - middle

    return [[*map(polynomial, row)] for row in values], polynomial(den)

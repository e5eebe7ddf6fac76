"""Polynomials in t as integers, by Kronecker's substitution t -> 2^k, so that one call of FLINT solves a system.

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


class Packing:
    """The substitution of ``base`` = 2^k."""

    def __init__(self, k: int) -> None:
        self._k, self.base = k, fmpz(1) << k
        self._middles: dict[int, tuple[fmpz_poly, fmpz]] = {}

    def unpack(self, value: fmpz) -> fmpz_poly:
        """Return the polynomial with that value whose coefficients are below 2^(k-1) in size."""
        length = value.bit_length() // self._k + 1
        if length not in self._middles:
            middle = fmpz_poly([self.base >> 1] * length)  # adding it makes all digits positive
            self._middles[length] = middle, middle(self.base)
        middle, offset = self._middles[length]
        value, mask = value + offset, self.base - 1
        return fmpz_poly([(value >> shift) & mask for shift in range(0, length * self._k, self._k)]) - middle


def minor_bits(rows: Rows[fmpz_poly]) -> int:
    """Return a k with all coefficients of all minors below 2^(k-1), by Hadamard's bound on the circle |t| = 1."""
    heights = sum(max(map(fmpz_poly.height_bits, row)) for row in rows)
    return heights + int(sum(log2(len(rows) * max(map(len, row)) ** 2) for row in rows) / 2) + 3


def solution(rows: Rows[fmpz_poly], k: int) -> tuple[Rows[fmpz_poly], fmpz_poly]:
    """Return N and d with B N = d C, given the rows of (B | C) for an invertible B, and their :func:`minor_bits`."""
    packing, n = Packing(k), len(rows)
    echelon, den, _ = fmpz_mat([[c(packing.base) if c else 0 for c in row] for row in rows]).rref()
    return [[*map(packing.unpack, row[n:])] for row in echelon.tolist()], packing.unpack(den)

"""The derivatives of vectors of rational functions modulo several primes, expanded in powers of the denominator q.

Just as a number has decimal digits, a vector with poles only at q is sum_d a_d q^(top - d), where the *digits*
a_0, a_1, ... are polynomial vectors of degree below that of q. The derivative of one term is

    Dt (a q^j) = a' q^j + a (A + j q') q^(j - 1).

So a derivative needs only products of short polynomials, and no division. The products are taken point by point:
one matrix evaluates all digits at the points 0, 1, 2, ..., and another leads from the values of a product to its own
two or three digits, which are added to their neighbours like carries.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arithmetic.flint import nmod_poly
from .arrays import SUMMAND_BOUND, Array, require_exact
from .interpolation import from_polynomials, interpolate, points, to_polynomial, weights
from .products import toeplitz
from .system import Reduced


class Expansion(NamedTuple):
    """The vector sum_d a_d q^(top - d). The axes of the digits are the prime, the degree, d and the position."""

    digits: Array
    top: int

    def degree_bound(self) -> int:
        """Return a number that is neither negative nor below the degree at infinity."""
        first = np.flatnonzero(self.digits[:, :, 0].any(axis=(0, 2)))
        return max(0, self.top * self.digits.shape[1] + int(first.max(initial=0)))

    def stripped(self) -> "Expansion":
        """Return the same vector without its first digit, if that is zero and not the only one."""
        if self.digits.shape[2] == 1 or self.digits[:, :, 0].any():
            return self
        return Expansion(np.ascontiguousarray(self.digits[:, :, 1:]), self.top - 1)


class Expansions:
    """The expansions of polynomials, and Dt of expansions, for one system modulo some primes."""

    def __init__(self, system: Reduced) -> None:
        self._moduli = moduli = system.moduli
        (primes, length, size, _), q = system.matrix.shape, system.scalars[:, :, 0]
        self._degree = degree = q.shape[1] - 1
        self._carry = _digits_of_high_powers(system)
        run = range(degree + length - 1)  # as many points as a digit times an entry of A has coefficients
        powers = moduli.powers(points(run, moduli), len(run))
        lagrange = self.of(interpolate(moduli.reduce(powers * weights(len(run), moduli)[:, None]), run, moduli))
        self._to_digits = lagrange.digits.transpose(0, 2, 1, 3).reshape(primes, -1, len(run))
        table = np.ascontiguousarray(powers[:, :length].transpose(0, 2, 1))
        self._to_values = table[:, :, :degree]
        self._slope = moduli.matmul(self._to_values, moduli.reduce(q[:, 1:] * np.arange(1.0, degree + 1))[:, :, None])
        digits, top = self.of(system.sections.reshape(primes, system.sections.shape[1], -1))
        self._sections = [Expansion(part, top) for part in np.split(digits, system.sections.shape[2], axis=3)]
        # The values of the rows of A, and then of each digit of each section.
        matrix = moduli.matmul(table, system.matrix.reshape(primes, length, -1))
        sections = moduli.matmul(self._to_values, digits.reshape(primes, degree, -1))
        self._rows = np.concatenate([matrix, sections], axis=2).reshape(primes, len(run), -1, size)
        self._constants = _constant_columns(system.sections)
        self._slopes = 0, np.empty((0, 0, 0))

    def of(self, polynomials: Array) -> Expansion:
        """Return the expansion of a polynomial vector, by Horner's rule in t^(deg q)."""
        (primes, length, size), degree = polynomials.shape, self._degree
        top = (length - 1) // degree
        blocks = np.zeros((primes, (top + 1) * degree, size))
        blocks[:, :length] = polynomials
        digits = blocks[:, -degree:, None]
        for j in reversed(range(top)):
            digits = self._spread(self._carry, digits)
            digits[:, :, -1] += blocks[:, j * degree : (j + 1) * degree]
            digits = self._moduli.reduce(digits)
        return Expansion(digits, top)

    def combination(self, multiples: Expansion) -> Expansion:
        """Return sum_j m_j v_j, with all the digits that :meth:`derivative` needs in order to add more such sums."""
        primes, degree, _, size = self._sections[0].digits.shape
        if self._constants is None:
            top = multiples.top + self._sections[0].top + 1  # the highest power in q m_j v_j; the lowest is 1
            return self.derivative(Expansion(np.zeros((primes, degree, top, size)), top), multiples)
        digits, (columns, constants) = np.zeros((primes, degree, multiples.top + 1, size)), self._constants
        digits[..., columns] = self._moduli.matmul(multiples.digits, constants[:, None])
        return Expansion(digits, multiples.top)

    def derivative(self, u: Expansion, multiples: Expansion | None = None) -> Expansion:
        """Return Dt u, or Dt u + sum_j m_j v_j for the sections v_j and the polynomials m_j in ``multiples``.

        In the second case u must have at least the digits of a :meth:`combination`. Constant sections simply scale
        the digits of the m_j. Otherwise those digits stand beside the digits of u, and the digits of the v_j below the
        rows of A, so that one matrix product gives both terms.
        """
        moduli, (primes, degree, count, size) = self._moduli, u.digits.shape
        both = self._beside(u, multiples) if multiples and self._constants is None else u.digits
        values = moduli.matmul(self._to_values, both.reshape(primes, degree, -1)).reshape(primes, -1, *both.shape[2:])
        products = moduli.summand(values, self._rows[:, :, : both.shape[3]])
        values[..., :size] *= self._slope_times_exponents(u.top, count)
        products += values[..., :size]  # a summand leaves room for one more product
        digits = self._spread(self._to_digits, moduli.reduce(products))
        # Likewise _spread leaves room for one more summand, and a' and the multiples are far smaller than that.
        digits[:, :-1, -count - 1 : -1] += u.digits[:, 1:] * np.arange(1.0, degree)[:, None, None]
        top = u.top + digits.shape[2] - count - 1
        if multiples and self._constants is not None:
            columns, constants = self._constants
            digits[:, :, top - multiples.top : top + 1, columns] += moduli.matmul(multiples.digits, constants[:, None])
        digits = moduli.reduce(digits)
        if top > u.top and not digits[:, :, 0].any():
            return Expansion(np.ascontiguousarray(digits[:, :, 1:]), u.top)
        return Expansion(digits, top)

    def _beside(self, u: Expansion, multiples: Expansion) -> Array:
        """Return the digits of u, followed by those of the m_j, shifted once for each digit of the sections."""
        *outer, size = u.digits.shape
        both = np.concatenate([u.digits, np.zeros((*outer, self._rows.shape[2] - size))], axis=3)
        width, last = len(self._sections), u.top - self._sections[0].top
        for d, column in enumerate(range(size, both.shape[3], width), start=last):
            both[:, :, d - multiples.top - 1 : d, column : column + width] = multiples.digits
        return both

    def _slope_times_exponents(self, top: int, count: int) -> Array:
        """Return the values of j q' for the exponents j of that many digits, repeated for each position."""
        known_top, table = self._slopes
        if top != known_top or count > table.shape[2]:  # from step to step, the top seldom changes
            slopes = self._moduli.reduce(self._slope * (top - np.arange(2 * count if top == known_top else count)))
            table = np.repeat(slopes[..., None], self._rows.shape[3], axis=3)
            self._slopes = top, table
        return table[:, :, :count]

    def derivatives(self) -> Iterator[Expansion]:
        """Yield every section, then Dt of every section, and so on."""
        level = self._sections
        while True:
            yield from level
            level = [self.derivative(u).stripped() for u in level]

    def _spread(self, to_digits: Array, u: Array) -> Array:
        """Turn each u[:, :, d] into two or three digits by the matrix, add those that overlap, and do not reduce."""
        (primes, height, count, size), degree = u.shape, self._degree
        parts = self._moduli.summand(to_digits, u.reshape(primes, height, -1)).reshape(primes, -1, degree, count, size)
        # Each part is a summand, and the caller adds less than another.
        require_exact(parts.shape[1] + 1, SUMMAND_BOUND)
        digits = np.empty((primes, degree, count + parts.shape[1] - 1, size))
        digits[:, :, :count], digits[:, :, count:] = parts[:, 0], 0
        for i in range(1, parts.shape[1]):
            digits[:, :, i : i + count] += parts[:, i]
        return digits


def _constant_columns(sections: Array) -> tuple[np.ndarray, Array] | None:
    """Return the positions at which some section is not zero, and the entries there; None unless all are constant."""
    if sections.shape[1] > 1:
        return None
    columns = np.flatnonzero(sections.any(axis=(0, 1, 2)))
    return columns, sections[:, 0][:, :, columns]


def _digits_of_high_powers(system: Reduced) -> Array:
    """Return the matrix whose i-th column is the quotient and then the remainder of t^(deg q + i) by q."""
    moduli, q = system.moduli, system.scalars[:, :, 0]
    degree = q.shape[1] - 1
    highest = [
        nmod_poly([1], p).left_shift(2 * degree - 1) // to_polynomial(f, p)
        for f, p in zip(q, moduli.primes, strict=True)
    ]
    quotients = toeplitz(from_polynomials(highest, moduli)[:, ::-1], degree, degree).transpose(0, 2, 1).copy()
    return np.hstack([quotients, moduli.matmul(-toeplitz(q[:, :degree], degree, degree), quotients)])

"""A linear system B X = C over Q(t) whose solution X = N / d is small, modulo primes.

The Gauss-Manin matrix of a plane curve solves such a system. It is solved at a run of points. Euclid's algorithm finds
the numerator of one random combination of the entries of X, and so the values of d. Then d and N are interpolated.

There are more points than B N - d C has terms. A candidate is proved by its values there, modulo primes whose product
is above a bound on B N - d C. And B is invertible, since it is so at a point.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from ..arithmetic.flint import fmpz, fmpz_poly
from ..arithmetic.matrix import Rows
from ..arithmetic.polynomials import Scalar, norm
from ..progress import Progress
from .arrays import Array, Moduli
from .check import proving_primes
from .integers import polynomial_array, polynomials_with
from .interpolation import CONFIRMING, lagrange, points, short_fraction, to_polynomial, vanishing_on
from .jobs import batched, one_thread
from .lifting import Failure, Forecast, Images, LiftingSolver, Workers

_FIRST_POINT = 40_009  # away from the small integers, at which problems are singular
_MOST_POINTS = 2000  # interpolation takes the square of that
_JOB_ENTRIES = 2**19


def solution(rows: Rows[Scalar]) -> tuple[Rows[Scalar], Scalar] | None:
    """Return N and d for the rows of (B | C); or None, if they are too long or the first prime is unlucky.

    >>> t = fmpz_poly([0, 1])
    >>> numerators, d = solution([[t, t + 1, t**0], [t**2, t**0, 2 * t]])
    >>> [c * 2 / d.leading_coefficient() for (c,) in numerators], d * 2 / d.leading_coefficient()
    ([4*x^2 + 4*x + (-2), (-2)*x^2], 2*x^3 + 2*x^2 + (-2)*x)
    """
    solver = _Solver(rows)
    with one_thread():
        shape = next(solver.forecasts()).shape
        found = shape and solver.attempt(shape, Workers())
    width = len(rows[0]) - len(rows)
    return ([found[k : k + width] for k in range(0, len(found) - 1, width)], found[-1]) if found else None


@dataclass(frozen=True)
class _Shape:
    length: int  # of d and the entries of N
    points: int


class _Solver(LiftingSolver[_Shape]):
    def __init__(self, rows: Rows[Scalar]) -> None:
        super().__init__(True, Progress(False), None)
        self._rows, flat = rows, [cast(fmpz_poly, c) for row in rows for c in row]
        self._length, self._bits = max(map(len, flat)), max(c.height_bits() for c in flat)
        self._array = polynomial_array(flat, len(flat))

    def _pilot(self, p: int) -> Iterator[Forecast[_Shape]]:
        length = self._length
        while (count := 2 * length + CONFIRMING) <= _MOST_POINTS:
            (image,) = self._coefficients([p], count)
            if image is Failure.UNLUCKY_PRIME:
                break
            if isinstance(image, np.ndarray):
                length = int(np.flatnonzero(image.any(axis=0))[-1]) + 1
                yield Forecast(0, 0, _Shape(length, length + max(length, self._length) + CONFIRMING))
            length *= 2
        yield Forecast(0, 0)

    def _expected_primes(self, shape: _Shape) -> int:
        return self._bits // 19 + 1

    def _images(self, shape: _Shape, workers: Workers) -> Images:
        for part in batched(self._supply, self._job_size(shape)):
            yield part, [_cut(image, shape.length) for image in self._coefficients(part, shape.points)]

    def _job_size(self, shape: _Shape) -> int:
        fitting = _JOB_ENTRIES // (len(self._rows) * len(self._rows[0]) * shape.points)
        return min(fitting + 1, self._expected_primes(shape))

    def _relation(self, entries: dict[int, int], shape: _Shape) -> list[Scalar]:
        size = len(self._rows) * (len(self._rows[0]) - len(self._rows)) + 1
        return polynomials_with(entries, size, shape.length)

    def _holds(self, relation: Sequence[Scalar], shape: _Shape, workers: Workers) -> bool:
        polynomials, n = cast(Sequence[fmpz_poly], relation), len(self._rows)
        bound = max(sum(map(norm, row), fmpz(0)) for row in self._rows) << max(c.height_bits() for c in polynomials)
        candidate = polynomial_array(polynomials, len(relation))
        for part in batched(proving_primes(lambda p: p > shape.points, bound), self._job_size(shape)):
            moduli = Moduli(part)
            system, found = (_values(a.residues(part), shape.points, moduli) for a in (self._array, candidate))
            system = system.reshape(len(part), shape.points, n, -1)
            left = moduli.matmul(system[..., :n], found[:, :, :-1].reshape(len(part), shape.points, n, -1))
            if moduli.reduce(left - system[..., n:] * found[:, :, -1, None, None]).any():
                return False
        return True

    def _coefficients(self, primes: Sequence[int], count: int) -> list[np.ndarray | Failure]:
        """Return for each prime the entries of N and then d, by position and degree, from that many points."""
        moduli, n, run = Moduli(primes), len(self._rows), range(_FIRST_POINT, _FIRST_POINT + count)
        system = _values(self._array.residues(primes), count, moduli).swapaxes(1, 2)
        determinant, columns = moduli.solve(system.reshape(len(primes), n, -1, count).copy())
        quotients = -np.stack(columns, axis=2)[:, :-1].reshape(len(primes), -1, count)
        values, to_coefficients = np.hstack([quotients, np.ones((len(primes), 1, count))]), lagrange(run, moduli)
        mixer = np.random.default_rng(count).integers(2**20, size=(1, 1, values.shape[1])).astype(np.float64)
        mixed = moduli.matmul(mixer, values)[:, 0]
        numerators = _numerators(moduli.matmul(to_coefficients, mixed[:, :, None])[:, :, 0], run, moduli)
        den = moduli.reduce(_values(numerators[:, :, None], count, moduli)[:, :, 0] * moduli.inverses(mixed))
        found = moduli.matmul(moduli.reduce(values * den[:, None]), to_coefficients.swapaxes(1, 2)).astype(np.int32)
        return [
            Failure.UNLUCKY_PRIME if not (d.all() and m.all()) else image if image.any() else Failure.UNLUCKY_PILOT
            for d, m, image in zip(determinant, mixed, found, strict=True)
        ]


def _values(polynomials: Array, count: int, moduli: Moduli) -> Array:
    """Return the values of a polynomial vector at that many points, which take the place of the degrees."""
    powers = moduli.powers(points(range(_FIRST_POINT, _FIRST_POINT + count), moduli), polynomials.shape[1])
    return moduli.matmul(powers.swapaxes(1, 2), polynomials)


def _numerators(polynomials: Array, run: range, moduli: Moduli) -> Array:
    """Return the numerator of the short fraction that has the values of each polynomial on the run, or else zero."""
    result = np.zeros(polynomials.shape)
    for i, (p, vanishing) in enumerate(zip(moduli.primes, vanishing_on(run, moduli), strict=True)):
        numerator, _ = short_fraction(vanishing, to_polynomial(polynomials[i], p))
        result[i, : len(numerator)] = [*map(int, numerator.coeffs())]
    return moduli.reduce(result)


def _cut(image: np.ndarray | Failure, length: int) -> np.ndarray | Failure:
    """Return the first terms of an image, which must be all that it has."""
    if isinstance(image, Failure):
        return image
    return Failure.UNLUCKY_PILOT if image[:, length:].any() else image[:, :length]

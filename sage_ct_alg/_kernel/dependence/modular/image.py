"""The first dependence modulo primes.

By Cramer's rule its coefficients are minors of the numerators u_k, times powers of q. These share
high powers of the factors of q. A first prime, the pilot, interpolates the minors whole and notes
those powers. The others divide them out at each point, and need only as many points as the answer has
terms. A pilot that was unlucky gives itself away when a later prime shows more than it did.
"""

import random
from dataclasses import dataclass
from enum import Enum
from itertools import islice

import numpy as np

from ...arithmetic.flint import nmod_poly
from .arrays import Array
from .interpolation import Minors, vanishing
from .products import ScalarProduct
from .system import Reduced

_SPARE_POINTS = 2
_ATTEMPTS = 4


class Failure(Enum):
    """Why a prime gave no image."""

    UNLUCKY_POINTS = "every run of points met a zero"
    UNLUCKY_PRIME = "the prime is unlucky"
    UNLUCKY_PILOT = "the pilot was unlucky"


@dataclass(frozen=True)
class Shape:
    """What the pilot saw. The rank is the number of columns."""

    columns: list[int]  # in these, the leading minors of the first derivatives are nonzero
    multiplicities: list[int]  # of the factors of q in the minors
    length: int  # of the minors without them
    leading_degree: int  # of the last coefficient in lowest terms
    first_point: int


def pilot(system: Reduced) -> Shape | None:
    """Return the shape of the dependence modulo one prime, or None if the prime is of no use."""
    (p,), width = system.primes, system.sections.shape[2]
    generator = random.Random(p)
    q, _, _, *factors = (_polynomial(f, p) for f in system.scalars[0].T)
    rows, columns = _rank_profile(system, generator.randrange(p))
    count = sum(u.shape[1] - 1 for u in rows) + len(columns) // width * q.degree() + 1
    if len(q) < system.scalars.shape[1] or len(columns) % width or not columns or count + _SPARE_POINTS > p:
        return None
    minors = Minors(system, rows, columns, [])
    for _ in range(_ATTEMPTS):
        first = generator.randrange(min(p, 2**16))
        run = range(first, first + count)
        sums = minors.power_sums(run, _mixture(system, len(rows)))
        if not minors.singular[0]:
            break
    last, mixed = _polynomials(sums[0], vanishing(run, p))
    if minors.singular[0] or minors.independent[0] or not last:
        return None
    common = whole = last.gcd(mixed)
    multiplicities = []
    for factor in factors:
        multiplicities.append(_valuation(common, factor))
        common //= factor ** multiplicities[-1]
    length = max(len(last), len(mixed)) - whole.degree() + common.degree()
    return Shape(columns, multiplicities, length, last.degree() - whole.degree(), first)


def images(system: Reduced, shape: Shape, attempt: int = 0) -> list[np.ndarray | Failure]:
    """Return for each prime the coefficients of the dependence in lowest terms, the last one monic."""
    moduli, count = system.moduli, shape.length + _SPARE_POINTS
    run = range(shape.first_point + attempt * count, shape.first_point + (attempt + 1) * count)
    rows = list(islice(system.numerators(), len(shape.columns) + 1))
    minors = Minors(system, rows, shape.columns, shape.multiplicities)
    sums = minors.power_sums(run)
    pairs = moduli.matmul(_mixture(system, len(rows)), sums)
    too_long = np.count_nonzero(sums[:, :, :_SPARE_POINTS], axis=(1, 2))
    kernels, special = np.zeros((len(moduli), count)), dict[int, np.ndarray | Failure]()
    for i, p in enumerate(moduli.primes):
        if minors.singular[i]:
            retry = attempt < _ATTEMPTS
            special[i] = images(system.only(i), shape, attempt + 1)[0] if retry else Failure.UNLUCKY_POINTS
        elif minors.independent[i] or too_long[i]:
            special[i] = Failure.UNLUCKY_PILOT
        elif isinstance(kernel := _kernel(pairs[i], vanishing(run, p), shape), Failure):
            special[i] = kernel
        else:
            kernels[i, : len(kernel)] = [*map(int, kernel.coeffs())]
    # Read from the top, the polynomial part of a series times a polynomial is a plain product.
    product = ScalarProduct(moduli.reduce(kernels), moduli)(sums[:, :, ::-1].transpose(0, 2, 1))
    found = product[:, count - 1 : count - 1 + shape.length].transpose(0, 2, 1).astype(np.int32, order="C")
    return [special.get(i, image) for i, image in enumerate(found)]


def _kernel(pair: Array, nodes: nmod_poly, shape: Shape) -> nmod_poly | Failure:
    """Return the polynomial that turns power sums into minors without their common factor, over t."""
    last, mixed = _polynomials(pair, nodes)
    if not last:
        return Failure.UNLUCKY_PRIME
    common = last.gcd(mixed) * last.leading_coefficient()
    if (degree := last.degree() - common.degree()) != shape.leading_degree:
        return Failure.UNLUCKY_PRIME if degree < shape.leading_degree else Failure.UNLUCKY_PILOT
    return (nodes // common).right_shift(1)


def _rank_profile(system: Reduced, point: int) -> tuple[list[Array], list[int]]:
    """Return the numerators up to the first that is dependent at a point, and the pivot columns."""
    (p,), rows, pivots = system.primes, [], dict[int, np.ndarray]()
    moduli, length = system.moduli, system.sections.shape[1]
    longest = length + (system.matrix.shape[2] + 1) * max(system.matrix.shape[1], system.scalars.shape[1])
    table = moduli.powers(moduli.reduce(np.array([[float(point)]])), longest).transpose(0, 2, 1)
    for u in system.numerators():
        rows.append(u)
        value = moduli.matmul(table[:, :, : u.shape[1]], u).ravel().astype(np.int64) % p
        for column, pivot in pivots.items():
            value = (value * pivot[column] - pivot * value[column]) % p
        if not value.any():
            break
        pivots[int(np.flatnonzero(value)[0])] = value
    return rows, list(pivots)


def _mixture(system: Reduced, size: int) -> Array:
    """Return two rows: they pick the last minor, and a random sum that has only the common factor with it."""
    generator = random.Random(system.primes[0])
    rows = [[0.0] * (size - 1) + [1.0], [float(generator.randrange(1, 2**20)) for _ in range(size)]]
    return np.tile(np.array(rows), (len(system.primes), 1, 1))


def _polynomials(sums: Array, nodes: nmod_poly) -> list[nmod_poly]:
    return [(_polynomial(s[::-1], int(nodes.modulus())) * nodes).right_shift(len(s)) for s in sums]


def _polynomial(coefficients: Array, p: int) -> nmod_poly:
    return nmod_poly((coefficients.astype(np.int64) % p).tolist(), p)


def _valuation(f: nmod_poly, factor: nmod_poly) -> int:
    low, high = 0, f.degree() // factor.degree()
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (low, middle - 1) if f % factor**middle else (middle, high)
    return low

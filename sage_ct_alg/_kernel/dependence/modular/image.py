"""The first dependence modulo one prime, by evaluation and interpolation.

By Cramer's rule its coefficients are minors of the numerators u_k, times powers of q. These share
high powers of the factors of q. A first prime, the pilot, interpolates the minors whole and notes
those powers. The others divide them out at each point, and need only as many points as the answer has
terms. A pilot that was unlucky gives itself away when a later prime shows more than it did.
"""

import random
from dataclasses import dataclass, replace
from enum import Enum
from itertools import islice

import numpy as np

from ...arithmetic.flint import nmod_poly
from ...syntax.expression import balanced
from .arrays import Array, inverses, kernel_vectors, matmul, power, powers, reduce
from .system import Reduced

_SPARE_POINTS = 2
_CHUNK = 640
_ATTEMPTS = 4


class Failure(Enum):
    """Why a prime gave no image."""

    UNLUCKY_PRIME = "the prime is unlucky"
    UNLUCKY_PILOT = "the pilot was unlucky"


@dataclass(frozen=True)
class Shape:
    """What the pilot saw. The rank is the number of columns."""

    columns: tuple[int, ...]  # in these, the leading minors of the first derivatives are nonzero
    multiplicities: tuple[int, ...]  # of the factors of q in the minors
    length: int  # of the minors without them
    leading_degree: int  # of the last coefficient in lowest terms


def pilot(system: Reduced) -> Shape | None:
    """Return the shape of the dependence modulo one prime, or None if the prime is of no use."""
    p, generator = system.p, random.Random(system.p)
    q = _polynomial(system.scalars[:, 0], p)
    if q.degree() < len(system.scalars) - 1:
        return None
    rows, columns = _rank_profile(system, generator.randrange(p))
    order = len(columns) // system.sections.shape[1]
    if len(columns) % system.sections.shape[1] or not columns:
        return None
    shape = Shape(columns, (), sum(len(u) - 1 for u in rows) + order * q.degree() + 1, 0)
    minors = _minors(system, rows, shape, generator)
    if isinstance(minors, Failure):
        return None
    common = whole = _gcd(minors)
    multiplicities = []
    for factor in (_polynomial(f, p) for f in system.scalars.T[3:]):
        multiplicities.append(_valuation(common, factor))
        common //= factor ** multiplicities[-1]
    length = max(map(len, minors)) - whole.degree() + common.degree()
    leading_degree = minors[-1].degree() - whole.degree()
    return replace(shape, multiplicities=tuple(multiplicities), length=length, leading_degree=leading_degree)


def image(system: Reduced, shape: Shape) -> np.ndarray | Failure:
    """Return the coefficients of the dependence in lowest terms, the last one monic."""
    rows = list(islice(system.numerators(), len(shape.columns) + 1))
    minors = _minors(system, rows, shape, random.Random(system.p))
    if isinstance(minors, Failure):
        return minors
    common = _gcd(minors) * minors[-1].leading_coefficient()
    if (degree := minors[-1].degree() - common.degree()) != shape.leading_degree:
        return Failure.UNLUCKY_PRIME if degree < shape.leading_degree else Failure.UNLUCKY_PILOT
    result = np.zeros((len(minors), shape.length), dtype=np.int32)
    for row, minor in zip(result, minors, strict=True):
        values = [*map(int, (minor // common).coeffs())]
        row[: len(values)] = values
    return result


def _rank_profile(system: Reduced, point: int) -> tuple[list[Array], tuple[int, ...]]:
    """Return the numerators up to the first that is dependent at a point, and the pivot columns."""
    p, rows, pivots = system.p, [], dict[int, Array]()
    for u in system.numerators():
        rows.append(u)
        value = matmul(powers(reduce(np.array([float(point)]), p), len(u), p).T, u, p)[0]
        for column, pivot in pivots.items():
            value = reduce(value * pivot[column] - pivot * value[column], p)
        if not value.any():
            break
        pivots[int(np.flatnonzero(value)[0])] = value
    return rows, tuple(pivots)


def _minors(system: Reduced, rows: list[Array], shape: Shape, generator: random.Random) -> list[nmod_poly] | Failure:
    """Interpolate at a run of points; a run that meets a zero is replaced by another."""
    count = shape.length + _SPARE_POINTS
    for _ in range(_ATTEMPTS if count <= system.p else 0):
        try:
            minors = _interpolate(system, rows, shape, generator.randrange(system.p), count)
        except ZeroDivisionError:
            continue
        return Failure.UNLUCKY_PILOT if minors is None or max(map(len, minors)) > shape.length else minors
    return Failure.UNLUCKY_PRIME


def _interpolate(system: Reduced, rows: list[Array], shape: Shape, first: int, count: int) -> list[nmod_poly] | None:
    """Lagrange's formula: f / prod (t - a) = sum w_a f(a) / (t - a), expanded at infinity."""
    p, height = system.p, max(len(system.scalars), *map(len, rows))
    points, weights = reduce(np.arange(float(first), first + count), p), _weights(count, p)
    chosen = [np.ascontiguousarray(u[:, shape.columns].T) for u in rows]
    sums = np.zeros((len(rows), count))
    for part in np.array_split(np.arange(count), -(-count // _CHUNK)):
        table = powers(points[part], height, p)
        equations = np.stack([matmul(u, table[: u.shape[1]], p) for u in chosen], axis=1)
        determinant, solution = kernel_vectors(equations, p)
        # The columns that were left out must agree, or the rank is higher than the pilot's.
        whole = np.stack([matmul(table[: len(u), :1].T, u, p)[0] for u in rows])
        if matmul(solution[:, :1].T, whole, p).any():
            return None
        values = _scaled(system, shape, table, solution, reduce(determinant * weights[part], p))
        giant_step = reduce(table[-1] * points[part], p)
        for start in range(0, count, height):
            sums[:, start : start + height] += matmul(values, table[: count - start].T, p)
            values = reduce(values * giant_step, p)
    vanishing = balanced(nmod_poly.__mul__, [nmod_poly([-a % p, 1], p) for a in range(first, first + count)])
    return [(_polynomial(s[::-1], p) * vanishing).right_shift(count) for s in sums]


def _scaled(system: Reduced, shape: Shape, table: Array, solution: Array, scale: Array) -> Array:
    """Return the solution times scale q^k, over the known powers of the factors of q."""
    p, width = system.p, system.sections.shape[1]
    q, _, _, *factors = matmul(system.scalars.T, table[: len(system.scalars)], p)
    for factor, multiplicity in zip(factors, shape.multiplicities, strict=False):
        if multiplicity:
            scale = reduce(scale * power(inverses(factor, p), multiplicity, p), p)
    q_powers = powers(q, len(solution) // width + 1, p)[np.arange(len(solution)) // width]
    return reduce(reduce(solution * scale, p) * q_powers, p)


def _weights(count: int, p: int) -> Array:
    """Return 1 / prod (a - b) over the other points b, for consecutive integers a."""
    factorials = [1]
    for k in range(1, count):
        factorials.append(factorials[-1] * k % p)
    products = np.array(factorials, dtype=np.float64)
    products = reduce(products * products[::-1], p)
    products[-2::-2] *= -1
    return inverses(products, p)


def _polynomial(coefficients: Array, p: int) -> nmod_poly:
    return nmod_poly((coefficients.astype(np.int64) % p).tolist(), p)


def _gcd(polynomials: list[nmod_poly]) -> nmod_poly:
    result = polynomials[-1]
    for f in polynomials[:-1]:
        if rest := f % result:
            result = result.gcd(rest)
    return result * result.leading_coefficient() ** -1


def _valuation(f: nmod_poly, factor: nmod_poly) -> int:
    low, high = 0, f.degree() // factor.degree()
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (low, middle - 1) if f % factor**middle else (middle, high)
    return low

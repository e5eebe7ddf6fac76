"""The form of the numerators when the operator is the shift.

The minors of the u_k are taken as polynomials in t, at a random point. Their common factor comes from the places
where A(t + j) loses much of its rank: the zeros of q(t + j), and some rational numbers. For P(x)^t these include
t + j = -1, where the shifted integrand is a polynomial. A factor that is missed only makes the numerators longer. One
that is no factor makes them fractions, which the next prime notices.
"""

import random
from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from ...arithmetic.flint import nmod_poly
from ...arithmetic.polynomials import Poly, degree
from ...modular.arrays import pivot_columns
from ...modular.interpolation import through_values
from ...modular.tables import Points
from ...reduction.shift import translated
from .family import Family, ReducedFamily
from .grid import Grid, Shifts
from .image import Form, minors, values_of_t
from .pilot import in_t, small_multiples, valuations_on_a_line

_VALUES_AT_ONCE = 512  # of t


def form_for_shifts(family: Family, reduced: ReducedFamily) -> tuple[Family, Form] | None:
    """Return the family with the factors of the minors, and the form of the numerators; or None for a useless prime."""
    (p,), width = reduced.primes, reduced.width
    generator = random.Random(f"point {p}")
    first, *point = (generator.randrange(p) for _ in family.q.context().gens())
    at = Points.listed(reduced.moduli.reduce(np.array([point], dtype=np.float64)))
    highest = reduced.size // width + 1
    (values,) = Shifts(Grid(reduced, range(first, first + highest + 1)), highest).at(at)
    columns = pivot_columns((u for level in values.levels for u in level), p)
    if not columns or len(columns) % width or not (sums := _two_sums(reduced, columns, at, first, generator)):
        return None
    if (on_line := valuations_on_a_line(family, reduced, columns, generator)) is None:
        return None
    shares = [(family.factors[i], k) for i, k in on_line.items()]
    shares += _factors(sums[0].gcd(sums[1]), family, len(columns) // width, point)
    # Hundreds of linear factors have few different multiplicities.
    valuations = sorted({k for _, k in shares if k})
    products = [prod((f for f, j in shares if j == k), start=family.q**0) for k in valuations]
    form = Form(columns, valuations, max(map(len, sums)) - sum(k * degree(f) for f, k in shares))
    return (family.with_factors(products), form) if form.length > 0 and values_of_t(reduced, form) <= p else None


def _two_sums(
    family: ReducedFamily, columns: Sequence[int], at: Points, first: int, generator: random.Random
) -> list[nmod_poly] | None:
    """Return two random sums of the minors at a point, or None if the values of t from the first meet a zero."""
    (p,), moduli, order = family.primes, family.moduli, len(columns) // family.width
    count = sum(family.length(k // family.width) - 1 for k in range(len(columns) + 1)) + 1
    if count + order > p:
        return None
    mixture = np.array([[generator.randrange(1, 2**20) for _ in range(len(columns) + 1)] for _ in range(2)], float)
    parts = []
    for start in range(first, first + count, _VALUES_AT_ONCE):
        size = min(_VALUES_AT_ONCE, first + count - start)
        (values,) = Shifts(Grid(family, range(start, start + size + order)), order).at(at)
        if not (found := minors(values, columns, size, moduli)[:, 0])[-1].all():
            return None
        parts.append(moduli.matmul(mixture, found))
    sums = [through_values(row, moduli).compose(nmod_poly([-first, 1], p)) for row in np.hstack(parts)]
    return sums if all(sums) else None


def _factors(common: nmod_poly, family: Family, order: int, point: Sequence[int]) -> Iterator[tuple[Poly, int]]:
    """Yield integer polynomials with their multiplicities, whose product at the point divides the common factor."""
    p, t = common.modulus(), family.q.context().gen(0)
    left = {tuple(map(int, f.coeffs())): k for f, k in common.factor()[1]}
    for f in family.factors:
        image = nmod_poly(in_t(f, dict(enumerate(point, start=1))), p)
        for j in range(order + 1 if image.degree() == degree(f) > 0 else 0):
            parts = image.compose(nmod_poly([j, 1], p)).factor()[1]
            if k := min(left.pop(tuple(map(int, g.coeffs())), 0) // m for g, m in parts):
                yield translated(f, 0, j), k
    for integers, k in zip(small_multiples([*left], p), left.values(), strict=True):
        if integers:
            yield sum((c * t**j for j, c in enumerate(integers)), t * 0), k

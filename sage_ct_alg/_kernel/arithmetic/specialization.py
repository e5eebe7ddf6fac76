"""Reduction of matrices at a point modulo a prime, to read off what is constant in them.

Eigenvalues that are known to be rational numbers of small height survive every such reduction
that is defined, so they are found exactly. A rank can only drop.
"""

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count, repeat
from math import isqrt
from typing import cast

from .flint import fmpq, fmpz, nmod_mat, nmod_poly
from .matrix import Matrix
from .polynomials import Poly, Scalar, X, degree
from .quotient import remainders


def large_primes() -> Iterator[int]:
    """Yield the primes below 2^61, largest first."""
    p = 2**61 + 1
    while True:
        yield (p := _prime_below(p))


@cache
def _prime_below(odd: int) -> int:
    return next(n for n in count(odd - 2, -2) if fmpz(n).is_prime())


@cache
def _point(index: int, size: int) -> tuple[int, ...]:
    generator = random.Random(index)
    return tuple(generator.getrandbits(28) for _ in range(size))


def points(size: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Yield, without end, a large prime and values for the variables."""
    for index, p in enumerate(large_primes()):
        yield p, _point(index, size)


def points_on(v: Poly) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Yield, without end, a large prime p and a zero of v modulo p."""
    linear = next((i for i, k in enumerate(v.degrees()) if k == 1), None)
    for p, point in points(v.context().nvars()):
        if linear is not None:  # solving for that variable spares the search for roots
            before, after = point[:linear], point[linear + 1 :]
            at_zero = v(*before, 0, *after)
            if slope := int((v(*before, 1, *after) - at_zero) % p):
                yield p, (*before, -int(at_zero) * pow(slope, -1, p) % p, *after)
        elif (image := in_x(v, p, point)).degree() > 0 and (roots := image.roots()):
            yield p, (int(roots[0][0]), *point[1:])


def in_x(f: Poly, p: int, point: Sequence[int]) -> nmod_poly:
    """Return f modulo p, with all variables but x taken from the point."""
    dense = [0] * (degree(f) + 1)
    for exponents, c in f.subs(dict(enumerate(point[1:], start=1))).terms():
        dense[exponents[X]] = int(c)
    return nmod_poly(dense, p)


def distinct_roots(f: Poly) -> int:
    """Return the number of distinct roots in x of a polynomial, or by rare bad luck a smaller one."""
    image = in_x(f, *next(points(f.context().nvars())))
    return image.degree() - image.gcd(image.derivative()).degree()


def evaluate(rows: Sequence[Sequence[Poly]], p: int, point: Sequence[int]) -> nmod_mat:
    """Return a polynomial matrix at a point modulo p."""
    return nmod_mat([[int(c(*point) % p) if c else 0 for c in row] for row in rows], p)


def rank_at_a_point(matrix: Matrix, v: Poly | None = None) -> int:
    """Return the rank of the numerators, modulo an irreducible v if given; or by rare bad luck a smaller number."""
    supply = points(matrix.ring.nvars()) if v is None else points_on(v)
    return int(evaluate(matrix.rows, *next(supply)).rank())


class SpanAtAPoint:
    """The span of sparse vectors of scalars in that many variables, at one point modulo a prime."""

    def __init__(self, variables: int) -> None:
        self._p, self._point = next(points(variables))
        self._rows: dict[int, dict[int, int]] = {}  # by their pivots, which are 1 and left out

    def grows_by(self, entries: Mapping[int, Scalar]) -> bool:
        """Add a vector. Return True only if it is independent of the earlier ones, and nearly always then."""
        p, point = self._p, self._point
        row = {k: int(cast(Poly, c)(*point) % p) for k, c in entries.items()}
        for pivot, earlier in self._rows.items():
            if factor := row.pop(pivot, 0) % p:
                for k, c in earlier.items():
                    row[k] = row.get(k, 0) - factor * c
        if row := {k: c for k, c in row.items() if c % p}:
            scale = pow(row.pop(pivot := max(row)), -1, p)
            self._rows[pivot] = {k: c * scale % p for k, c in row.items()}
            return True
        return False


def rational_eigenvalues(rows: Sequence[Sequence[Poly]], den: Poly, v: Poly) -> Iterator[Counter[fmpq]]:
    """Yield, for one zero of v after the other, the eigenvalues of rows / den that look like small fractions there.

    A rational eigenvalue modulo v whose two parts are below 2^29 is in every such count, at least as often
    as it occurs. Any other eigenvalue gives a different fraction at each point, or none.
    """
    if len(rows) == 1:  # the quotient itself is the eigenvalue, and the search for a zero of v can be spared
        ((a, b),), _ = remainders([[rows[0][0], den]], den**0, v)
        value = fmpq(a.leading_coefficient(), b.leading_coefficient())
        return repeat(Counter([value] if a * value.q == b * value.p else []))
    return (_eigenvalues_at(rows, den, p, point) for p, point in points_on(v) if den(*point) % p)


def _eigenvalues_at(rows: Sequence[Sequence[Poly]], den: Poly, p: int, point: Sequence[int]) -> Counter[fmpq]:
    roots = (evaluate(rows, p, point) * pow(int(den(*point)), -1, p)).charpoly().roots()
    return Counter({small_fraction(int(root), p): int(multiplicity) for root, multiplicity in roots})


def small_fraction(residue: int, p: int) -> fmpq:
    """Return the fraction with that residue whose two parts are below sqrt(p / 2), if there is one."""
    r0, s0, r1, s1 = p, 0, residue, 1
    bound = isqrt(p // 2)
    while r1 > bound:
        quotient = r0 // r1
        r0, s0, r1, s1 = r1, s1, r0 - quotient * r1, s0 - quotient * s1
    return fmpq(r1, s1)

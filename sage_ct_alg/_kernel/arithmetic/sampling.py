"""The one supply of large primes and sample points.

Every prime and every point is unlucky for some input, and there are two ways to live with that.

- If bad luck shows, as when a rank is too low, the user of the supply notices it and takes the next point.
- If a point serves as evidence, as when two readings agree, the supply starts from the :func:`seed_of` the data. An
  input cannot then hold the prime or the point that checks it, since a change of a coefficient changes both.

Either way the same input meets the same points, on every machine.

    >>> from sage_ct_alg._kernel.arithmetic.polynomials import context
    >>> x, t = context(2).gens()
    >>> p, _ = next(points(2, seed_of([x + t])))
    >>> next(points(2, seed_of([x + t])))[0] == p, next(points(2, seed_of([x + p * t])))[0] == p
    (True, False)
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from random import Random

from .flint import fmpz, nmod_poly
from .polynomials import Poly, X, degree

Sample = tuple[int, tuple[int, ...]]
"""A prime, and a value for each variable."""

_VALUE_BITS = 28  # FLINT evaluates over the integers, so longer values are slower


class Unlucky(ArithmeticError):
    """A prime or a point has failed, and another one should be taken."""


def seed_of(polynomials: Iterable[Poly]) -> int:
    """Return a seed that depends on the size of every coefficient."""
    return int(sum(sum(map(abs, f.coeffs())) for f in polynomials))


def large_primes(seed: int = 0) -> Iterator[int]:
    """Yield different primes of 61 bits, without end."""
    p = _start(seed)
    while True:
        yield (p := _prime_below(p))


@lru_cache(maxsize=16)
def _start(seed: int) -> int:
    return Random(seed).randrange(3 * 2**59, 2**61) | 1


@lru_cache(maxsize=256)
def _prime_below(odd: int) -> int:
    return next(n for n in count(odd - 2, -2) if fmpz(n).is_prime())


def values(size: int, seed: int = 0) -> Iterator[tuple[int, ...]]:
    """Yield positive integers for that many variables, without end."""
    generator = Random(seed + 1)
    while True:
        yield tuple(generator.getrandbits(_VALUE_BITS) + 1 for _ in range(size))


def points(size: int, seed: int = 0) -> Iterator[Sample]:
    """Yield a new prime and new values for that many variables, without end."""
    return zip(large_primes(seed), values(size, seed), strict=True)


def points_on(v: Poly, seed: int = 0, primes: Iterable[int] | None = None) -> Iterator[Sample]:
    """Yield zeros of v: at most one for each of the primes, which by default are the large ones."""
    linear = next((i for i, k in enumerate(v.degrees()) if k == 1), None)
    for p, point in zip(primes or large_primes(seed), values(v.context().nvars(), seed), strict=False):
        if linear is not None:  # solving for that variable spares the search for roots
            before, after = point[:linear], point[linear + 1 :]
            at_zero = v(*before, 0, *after)
            if slope := int((v(*before, 1, *after) - at_zero) % p):
                yield p, (*before, -int(at_zero) * pow(slope, -1, p) % p, *after)
        elif (image := in_x(v, p, point)).degree() > 0 and (roots := image.roots()):
            yield p, (min(int(root) for root, _ in roots), *point[1:])


def in_x(f: Poly, p: int, point: Sequence[int]) -> nmod_poly:
    """Return f modulo p, with all variables but x taken from the point."""
    dense = [0] * (degree(f) + 1)
    for exponents, c in f.subs(dict(enumerate(point[1:], start=1))).terms():
        dense[exponents[X]] = int(c)
    return nmod_poly(dense, p)

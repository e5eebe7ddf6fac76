"""Checking a dependence: is the integer polynomial vector R = q^r sum_k l_k Dt^k u_0 zero?

If R vanishes modulo primes whose product is above a bound on its coefficients, it is zero. No
prime is unlucky for this. If R is not zero, few primes divide it, so random ones find that out.

Modulo a prime, R is multiplied out from the expansions of the derivatives. These cost far more than the products do. So
the solver checks each image while its derivatives are at hand. A candidate that is a nonzero multiple of such an image,
and so any factor of it, needs no second check modulo that prime. That spares up to half of the primes.

The k-th derivative has k digits, however short the l_k are. So a short operator of a high order is written as
m_0 + Dt (m_1 + Dt (...)) instead. If it annihilates u_0, the poles cancel in each bracket, which stays short.
"""

import random
from collections.abc import Callable, Iterator, Sequence, Set
from itertools import islice
from math import ceil, comb, log2, prod

from ...arithmetic.flint import fmpz, fmpz_poly
from .arrays import PRIME_BOUND, Array, ceiling_quotient
from .expansions import Expansions
from .integers import primes
from .system import Reduced

ERROR_BITS = 64
"""Random primes pass a wrong dependence with a probability below 2^-ERROR_BITS."""

_LARGE_PRIMES = 140_000  # there are 140,336 between PRIME_BOUND / 2 and PRIME_BOUND


def vanishes(system: Reduced, relation: Array) -> bool:
    """Return whether R is zero modulo the primes. The relation has one column for each l_k."""
    expansions = Expansions(system)
    return not expansions.combination(relation, list(islice(expansions.derivatives(), relation.shape[2]))).digits.any()


def vanishes_nested(system: Reduced, moved: Array) -> bool:
    """Return the same, given what :func:`to_the_right` makes of the relation."""
    return not Expansions(system).nested(moved).digits.any()


def to_the_right(relation: Sequence[fmpz_poly], width: int) -> list[fmpz_poly]:
    """Return the m_k with sum l_k Dt^k = sum Dt^k m_k, for each of that many sections, by Leibniz' rule."""
    moved = [fmpz_poly()] * (ceiling_quotient(len(relation), width) * width)
    for place, coefficient in enumerate(relation):
        for j in range((k := place // width) + 1):
            moved[place - j * width] = moved[place - j * width] + coefficient * ((-1) ** j * comb(k, j))
            coefficient = coefficient.derivative()
    return moved


def proving_primes(admits: Callable[[int], bool], bound: fmpz, done: Set[int] = frozenset()) -> list[int]:
    """Return admissible primes that are not done, such that the product of these and those is above the bound."""
    chosen, modulus = list[int](), fmpz(prod(done))
    for p in filter(admits, primes()):
        if modulus > bound:
            return chosen
        if p not in done:
            chosen.append(p)
            modulus *= p
    raise OverflowError("the operator is too large for the primes at hand")


def testing_primes(admits: Callable[[int], bool], bound: fmpz, degree: int = 0) -> list[int] | None:
    """Return random admissible primes that all miss a nonzero R only by rare chance, or None if chance is too good.

    The large primes that are not admissible or divide R must all divide one nonzero integer below the bound. With
    parameters, each prime comes with a random point. That is a zero of R with a probability of at most its total
    degree over the prime (Schwartz and Zippel).
    """
    divisors = max(bound.bit_length() / log2(PRIME_BOUND / 2), 1)
    chance = divisors / _LARGE_PRIMES + degree / (PRIME_BOUND / 2)
    if chance > 1 / 2:
        return None
    return list(islice(filter(admits, _random_primes()), ceil(ERROR_BITS / -log2(chance))))


def _random_primes() -> Iterator[int]:
    source = random.SystemRandom()
    while True:
        if fmpz(n := source.randrange(PRIME_BOUND // 2, PRIME_BOUND)).is_prime():
            yield n

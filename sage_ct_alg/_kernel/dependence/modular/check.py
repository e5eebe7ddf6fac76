"""Checking a dependence: is the integer polynomial vector R = sum_k l_k q^(r-k) u_k zero?

If R vanishes modulo primes whose product is above a bound on its coefficients, it is zero. No
prime is unlucky for this. If R is not zero, few primes divide it, so random ones find that out.
"""

import random
from collections.abc import Iterator
from math import ceil, log2

from ...arithmetic.flint import fmpz
from .arrays import PRIME_BOUND, Array
from .integers import primes
from .products import ScalarProduct, add
from .system import Reduced

ERROR_BITS = 64
"""Random primes pass a wrong dependence with a probability below 2^-ERROR_BITS."""

_LARGE_PRIMES = 140_000  # there are 140,336 between PRIME_BOUND / 2 and PRIME_BOUND


def vanishes(system: Reduced, relation: Array) -> bool:
    """Return whether R is zero modulo the primes. The relation has one column for each l_k."""
    moduli, width = system.moduli, system.sections.shape[2]
    times_q = ScalarProduct(system.scalars[:, :, 0], moduli)
    total = system.sections[:, :1, 0] * 0
    for index, (coefficient, u) in enumerate(zip(relation.transpose(2, 0, 1), system.numerators(), strict=False)):
        total = add(total if index % width else times_q(total), ScalarProduct(coefficient, moduli)(u), moduli)
    return not total.any()


def proving_primes(bound: fmpz) -> list[int]:
    """Return primes whose product is above the bound."""
    chosen, modulus = [], fmpz(1)
    for p in primes():
        chosen.append(p)
        if (modulus := modulus * p) > bound:
            return chosen
    raise OverflowError("the operator is too large for the primes at hand")


def testing_primes(bound: fmpz) -> list[int]:
    """Return random primes that all divide a given nonzero integer below the bound only by rare chance."""
    divisors = bound.bit_length() / log2(PRIME_BOUND / 2)
    if 2 * divisors > _LARGE_PRIMES:
        return proving_primes(bound)
    draws = _random_primes()
    return [next(draws) for _ in range(ceil(ERROR_BITS / log2(_LARGE_PRIMES / max(divisors, 1))))]


def _random_primes() -> Iterator[int]:
    source = random.SystemRandom()
    while True:
        if fmpz(n := source.randrange(PRIME_BOUND // 2, PRIME_BOUND)).is_prime():
            yield n

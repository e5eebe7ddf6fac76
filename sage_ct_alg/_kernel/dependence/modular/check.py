"""Checking a dependence: is the integer polynomial vector R = q^r sum_k l_k Dt^k u_0 zero?

If R vanishes modulo primes whose product is above a bound on its coefficients, it is zero. No
prime is unlucky for this. If R is not zero, few primes divide it, so random ones find that out.

The operator is applied as sum_k Dt^k m_k, by Horner's rule. If that ends in zero, each partial sum has
a derivative with as few poles as the next one, so they all stay about as short as the operator.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import ceil, log2

from ...arithmetic.flint import fmpz, fmpz_poly
from .arrays import PRIME_BOUND, Array
from .expansions import Expansion, Expansions
from .integers import primes
from .system import Reduced

ERROR_BITS = 64
"""Random primes pass a wrong dependence with a probability below 2^-ERROR_BITS."""

_LARGE_PRIMES = 140_000  # there are 140,336 between PRIME_BOUND / 2 and PRIME_BOUND


def right_coefficients(relation: Sequence[fmpz_poly], width: int) -> list[fmpz_poly]:
    """Return the m_k with sum l_k Dt^k = sum Dt^k m_k, for that many interleaved operators of one length."""
    m = [*relation, *[fmpz_poly()] * (-len(relation) % width)]
    for done in range(0, len(m), width):
        for k in reversed(range(done, len(m) - width)):
            m[k] = m[k] - m[k + width].derivative()
    return m


def vanishes(system: Reduced, relation: Array) -> bool:
    """Return whether R is zero modulo the primes. The relation has one column for each m_k."""
    expansions, width = Expansions(system), system.sections.shape[2]
    m = expansions.of(relation)
    last, *earlier = (Expansion(m.digits[..., k : k + width], m.top) for k in range(0, relation.shape[2], width)[::-1])
    total = expansions.combination(last)
    for multiples in earlier:
        digits, top = expansions.derivative(total, multiples)
        while digits.shape[2] > top + 1 and not digits[:, :, -1].any():  # a pole that has cancelled
            digits = digits[:, :, :-1]
        total = Expansion(digits, top)
    return not total.digits.any()


def proving_primes(admits: Callable[[int], bool], bound: fmpz) -> list[int]:
    """Return admissible primes whose product is above the bound."""
    chosen, modulus = [], fmpz(1)
    for p in filter(admits, primes()):
        chosen.append(p)
        if (modulus := modulus * p) > bound:
            return chosen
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

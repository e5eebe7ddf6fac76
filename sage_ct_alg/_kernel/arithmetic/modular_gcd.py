"""Greatest common divisors in Q(theta)[v], from Euclid's algorithm modulo primes.

A polynomial is the list of its parts in Z[v], one for each power of theta. A prime counts only if the
minimal polynomial keeps its degree and its distinct roots, and every leading coefficient is a unit.
Then the gcd modulo the prime has at least the true degree, and nearly always that degree.
"""

from collections.abc import Iterator, Sequence

from .flint import fmpq_poly, fmpz_poly, nmod_poly
from .specialization import large_primes, small_fraction


def gcd_candidates(a: Sequence[fmpz_poly], b: Sequence[fmpz_poly], minimal: fmpz_poly) -> Iterator[list[fmpq_poly]]:
    """Yield monic polynomials without end. The first that divides both a and b is their gcd, and one does."""
    length, modulus, residues, attempt_at = max(map(len, a)), 1, list[list[int]](), 0
    for p in large_primes():
        image = _gcd_modulo(a, b, minimal, p)
        if image is None or len(image[0]) > length:
            continue
        if len(image[0]) < length or not residues:  # all the earlier primes were unlucky
            length, modulus, attempt_at = len(image[0]), 1, 0
            residues = [[0] * length for _ in image]
        inverse = pow(modulus, -1, p)
        for known, part in zip(residues, image, strict=True):
            known[:] = [c + modulus * ((int(part[k]) - c) * inverse % p) for k, c in enumerate(known)]
        modulus *= p
        if modulus.bit_length() > attempt_at:
            attempt_at = modulus.bit_length() * 3 // 2
            lifted = [[small_fraction(c, modulus) for c in known] for known in residues]
            # A failed reconstruction is about as high as it can be, and would be slow to divide by.
            if all(2 * c.height_bits() + 16 < modulus.bit_length() for part in lifted for c in part):
                yield [*map(fmpq_poly, lifted)]


def _gcd_modulo(a: Sequence[fmpz_poly], b: Sequence[fmpz_poly], minimal: fmpz_poly, p: int) -> list[nmod_poly] | None:
    """Return the monic gcd modulo p, or None if the prime does not count."""
    m = nmod_poly(minimal, p)
    first, second = ([nmod_poly(part, p) for part in f] for f in (a, b))
    if len(m) < len(minimal) or m.gcd(m.derivative()).degree() > 0 or _degree(second) < _degree(b):
        return None
    while _degree(second) >= 0:
        unit, inverse, _ = _leading(second, p).xgcd(m)
        if unit.degree() > 0:
            return None
        second = _times(inverse, second, m)
        while (gap := _degree(first) - _degree(second)) >= 0:
            multiple = _times(_leading(first, p), second, m)
            first = [f - g.left_shift(gap) for f, g in zip(first, multiple, strict=True)]
        first, second = second, first
    return first


def _degree(parts: Sequence[fmpz_poly] | Sequence[nmod_poly]) -> int:
    return max(map(len, parts)) - 1


def _leading(parts: Sequence[nmod_poly], p: int) -> nmod_poly:
    top = _degree(parts)
    return nmod_poly([part[top] for part in parts], p)


def _times(number: nmod_poly, parts: Sequence[nmod_poly], m: nmod_poly) -> list[nmod_poly]:
    """Return the product of a polynomial in theta with one in v."""
    result = [part * 0 for part in parts]
    for part in parts:
        result = [total + part * number[j] for j, total in enumerate(result)]
        number = number.left_shift(1) % m
    return result

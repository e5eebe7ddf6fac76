"""A guess at the first dependence from two primes, if it is a hypergeometric equation.

Let Euler's operator T have the matrix (A_0 + t A_1) / (q_0 + t q_1). An equation with two terms in t is
q_0 P_0(T) + t q_1 P_1(T), where the roots of the monic P_0 and P_1 are its exponents at 0 and at infinity. Up to
integers they are eigenvalues of A_j / q_j. So if they are rational, their denominator divides q_j. They are then far
smaller than the coefficients of the P_j, and their residues modulo one prime tell them, once the denominator is known.
The second prime picks that out.
"""

from collections.abc import Iterator
from itertools import islice
from math import prod
from typing import cast

import numpy as np

from ...arithmetic.flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly
from ...arithmetic.polynomials import Scalar, primitive
from .image import Shape, images
from .system import System

_BITS = 20  # of the denominator


def hypergeometric_guess(system: System, shape: Shape, primes: Iterator[int]) -> list[Scalar] | None:
    """Return a relation in T that has yet to be checked, or None."""
    if not (system.euler and shape.length == len(system.q) == 2 and system.q[0]):
        return None
    if len(two := [*islice(primes, 2)]) < 2:
        return None
    found = zip(images(system.reduced(two), shape), two, strict=True)
    parts = [[nmod_poly(part, p) for part in image.T.tolist()] for image, p in found if isinstance(image, np.ndarray)]
    if len(parts) < 2:
        return None
    first, last = (_with_small_roots(parts[0][j], parts[1][j], system.q[j]) for j in range(2))
    if not (first and last and first.degree() == last.degree() == len(shape.columns)):
        return None
    first, last, den = first * system.q[0], last * system.q[1], first.denom() * last.denom()
    relation = [fmpz_poly([(first[k] * den).p, (last[k] * den).p]) for k in range(len(shape.columns) + 1)]
    return [*primitive(cast(list[Scalar], relation))]


def _with_small_roots(f: nmod_poly, g: nmod_poly, multiple: fmpz) -> fmpq_poly | None:
    """Return a monic polynomial with the roots of f and of g, as fractions over a divisor of the multiple."""
    p, roots = f.modulus(), [int(root) for root, k in f.roots() for _ in range(k)] if f else []
    if not 0 < len(roots) == f.degree() == g.degree():
        return None

    def numerator(root: int, den: int) -> int:
        return (root * den + p // 2) % p - p // 2

    divisors = [1]
    for factor, k in multiple.factor_smooth(_BITS):
        powers = [int(factor) ** e for e in range(min(k, _BITS) + 1)]
        divisors = [d * power for d in divisors for power in powers if d * power < min(2**_BITS, g.modulus())]
    for den in divisors:
        if not any(g(numerator(root, den) * pow(den, -1, g.modulus())) for root in roots):
            return prod((fmpq_poly([fmpq(-numerator(root, den), den), 1]) for root in roots), start=fmpq_poly([1]))
    return None

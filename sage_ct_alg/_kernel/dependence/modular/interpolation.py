"""Polynomials modulo several primes, from their values at a run of consecutive integers.

Let P be the product of the t - a over the points a, and w_a = 1 / P'(a). For f of degree below that of P, Lagrange's
formula says f / P = sum_a w_a f(a) / (t - a). Expanded at infinity, the right side is sum_j s_j t^(-j-1), with the
*power sums* s_j = sum_a w_a f(a) a^j. So f is the polynomial part of P times that series.

The first k power sums vanish exactly when f has k terms fewer than there are points. That is how spare points
confirm a degree.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import prod

import numpy as np

from ...arithmetic.flint import fmpz, fmpz_poly, nmod_poly
from ...syntax.expression import balanced
from .arrays import Array, Moduli, require_exact
from .integers import Integers
from .products import multiply


def points(run: range, moduli: Moduli) -> Array:
    """Return the residues of the run."""
    require_exact(1, max(abs(run.start), abs(run.stop)))
    return moduli.reduce(np.arange(float(run.start), run.stop)[None])


def factorials(count: int, moduli: Moduli) -> Array:
    """Return the residues of 0!, 1!, ..., (count - 1)!."""
    return moduli.reduce(np.array([_factorials(count, p) for p in moduli.primes], dtype=np.float64))


def weights(count: int, moduli: Moduli) -> Array:
    """Return w_a = 1 / prod (a - b) over the other points b, or zeros if two points meet."""
    factorial = fmpz(1).rising(count - 1)
    scales = [[pow(c, -1, p) if (c := int(factorial % p)) else 0] for p in moduli.primes]
    return moduli.reduce(_binomials(count - 1).residues(moduli.primes) * scales)


def interpolate(sums: Array, run: range, moduli: Moduli) -> Array:
    """Return the polynomial vector that has these power sums."""
    return multiply(from_polynomials(vanishing_on(run, moduli), moduli), sums[:, ::-1], moduli)[:, len(run) :]


def vanishing_on(run: range, moduli: Moduli) -> list[nmod_poly]:
    """Return P modulo each prime."""
    chunks = [_falling(run[i : i + 64]) for i in range(0, len(run), 64)]
    return [balanced(nmod_poly.__mul__, [nmod_poly(f, p) for f in chunks]) for p in moduli.primes]


def through_values(values: Array, moduli: Moduli) -> nmod_poly:
    """Return the polynomial with these values at 0, 1, 2, ... modulo one prime: the numerator of f / P above."""
    (p,), scaled = moduli.primes, moduli.reduce(weights(len(values), moduli) * values)[0]
    fractions = [(nmod_poly([int(c)], p), nmod_poly([-a, 1], p)) for a, c in enumerate(scaled)]
    return balanced(lambda f, g: (f[0] * g[1] + g[0] * f[1], f[1] * g[1]), fractions)[0]


def to_polynomial(coefficients: Array, p: int) -> nmod_poly:
    """Return residues as a polynomial."""
    return nmod_poly((coefficients.astype(np.int64) % p).tolist(), p)


def from_polynomials(polynomials: Sequence[nmod_poly], moduli: Moduli) -> Array:
    """Return the residues of one polynomial for each prime. All have the same degree."""
    return moduli.reduce(np.array([[*map(int, f.coeffs())] for f in polynomials], dtype=np.float64))


@lru_cache(maxsize=4)
def _binomials(n: int) -> Integers:
    """Return the coefficients of (t - 1)^n, which are n! times the weights of n + 1 points."""
    return Integers((fmpz_poly([-1, 1]) ** n).coeffs(), (n + 1,))


@lru_cache(maxsize=64)
def _falling(run: range) -> fmpz_poly:
    return prod((fmpz_poly([-a, 1]) for a in run), start=fmpz_poly([1]))


def _factorials(count: int, p: int) -> list[int]:
    return list(accumulate(range(1, count), lambda a, k: a * k % p, initial=1))

"""The local basis at an ordinary or regular singular point s = 0, by the method of Frobenius.

With theta = s d/ds, the operator is a multiple of sum_i s^i Q_i(theta), and the point is regular if the indicial
polynomial Q_0 has the full degree. Its roots are the exponents. Write a solution as

    y = sum_n s^(nu + n) sum_j c[n][j] log(s)^j / j!

and let S be the shift (S c)[j] = c[j + 1]. Then theta acts on c[n] as nu + n + S, so that
sum_i Q_i(nu + n - i + S) c[n - i] = 0. If nu + n is an exponent of multiplicity m, this leaves c[n][:m] free.

The *local basis* has an element for each exponent nu and each k below its multiplicity. It starts with s^nu log(s)^k,
and its other free coefficients are zero: the basis is in echelon form. The elements are ordered by the real and then
the imaginary part of nu, and then by falling k, so that the largest at s = 0 comes first.

The numbers here may be of any field, or balls. For Bessel's operator theta^2 + s^2:

    >>> from sage_ct_alg._kernel.arithmetic.flint import fmpq_poly
    >>> rows = theta_form([[0, 1], [1], [0, 1]], 1)
    >>> rows
    [[0, 0, 1], [0, 0, 0], [1, 0, 0]]
    >>> solution(jets_of(rows, 0, fmpq_poly), 1, {0: 2}, 3, fmpq)
    [[0, 1], [0, 0], [1/4, -1/4]]
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from math import factorial
from typing import Any

from ..arithmetic.flint import fmpq

Rows = Sequence[Sequence[Any]]
"""The coefficients of Q_0, Q_1, ..., lowest first."""

Jet = Sequence[Callable[[int], Any]]
"""For each k up to the order, the function that takes n to the coefficient of S^k in one Q_i(nu + n + S)."""


@cache
def falling(k: int, sign: int = 1) -> tuple[int, ...]:
    """Return the coefficients of u (u - 1) ... (u - k + 1), for u = sign * theta."""
    if not k:
        return (1,)
    lower = falling(k - 1, sign)
    return tuple(sign * a - (k - 1) * b for a, b in zip((0, *lower), (*lower, 0), strict=True))


def theta_form(polynomials: Rows, valuation: int) -> Rows:
    """Return the Q_i of sum p_k(s) (d/ds)^k at a regular point, where the last p_k vanishes to that order."""
    order = len(polynomials) - 1
    series = [([0] * (order - k) + list(p))[valuation:] for k, p in enumerate(polynomials)]
    rows = [[0] * (order + 1) for _ in range(max(map(len, series)))]
    for k, entries in enumerate(series):
        for row, c in zip(rows, entries, strict=False):
            for j, weight in enumerate(falling(k)):
                if weight:
                    row[j] += c * weight
    return rows


def jets_of(rows: Rows, exponent: Any, ring: Any) -> list[Jet]:
    """Return the jet of each Q_i at an exponent, for numbers that have a ring of polynomials in FLINT."""
    found = [[ring(list(row))(ring([exponent, 1]))] for row in rows]
    for jet in found:
        for k in range(1, len(rows[0])):
            jet.append(jet[-1].derivative() * ring([fmpq(1, k)]))
    return [*found]


def solution(
    jets: Sequence[Jet], log: int, multiplicities: Mapping[int, int], count: int, number: Callable[[int], Any]
) -> list[list[Any]]:
    """Return the coefficients of s^(nu + n) log(s)^j for n < count, in the element that starts with s^nu log(s)^log.

    ``multiplicities`` holds that of each nu + n that is a root of Q_0, and ``number`` takes integers into the field.
    """
    zero = number(0)
    found = [[zero] * log + [number(factorial(log))]]
    for n in range(1, count):
        rest = [zero] * len(found[-1])
        for i, jet in enumerate(jets[1 : n + 1], 1):
            earlier = found[n - i]
            for k in range(len(earlier)):
                weight = jet[k](n - i)
                for j in range(len(earlier) - k):
                    rest[j] -= weight * earlier[j + k]
        free = multiplicities.get(n, 0)
        found.append([zero] * free + divided(rest, [q(n) for q in jets[0][free : free + len(rest)]]))
    return [[c / number(factorial(j)) if j > 1 else c for j, c in enumerate(term)] for term in found[:count]]


def divided(rest: Sequence[Any], unit: Sequence[Any]) -> list[Any]:
    """Return the c with sum_k unit[k] S^k c = rest, for a unit[0] that is not zero."""
    c = list(rest)
    for j in reversed(range(len(c))):
        for k in range(1, len(c) - j):
            c[j] -= unit[k] * c[j + k]
        c[j] /= unit[0]
    return c

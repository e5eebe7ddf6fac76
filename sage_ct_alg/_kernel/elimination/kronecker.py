"""One image modulo a prime of the solution X = N / D of a linear system B X = C over Q(v_1, ..., v_k).

Kronecker's substitution v_i -> s^(stride_i) turns N and D into polynomials in one variable s, without loss if the
strides exceed their degrees. If B is invertible at the origin, then X is a power series in s, and elimination on
truncated series does not swell. If N and D have fewer than L terms, then 2 L terms of the series determine D.

    >>> image([[[1, -1], [0, 3]]], 2, 101)  # (1 - s) X = 3 s, so that D = s - 1 and N = -3 s
    [[100, 1], [0, 98]]
"""

import random
from collections.abc import Sequence

from ..arithmetic.flint import fmpz_mod_poly_ctx, nmod_poly

System = Sequence[Sequence[list[int]]]
"""The rows of (B | C). Each entry is the list of its coefficients, so that a worker can receive it."""

_SPARE_TERMS = 4


def image(system: System, length: int, p: int) -> list[list[int]] | None:
    """Return the coefficients of the monic D and of the entries of N, row by row.

    Return None if they are longer than that, or if B is singular at the origin modulo p.
    """
    n, generator, terms = len(system), random.Random(p), 2 * length + _SPARE_TERMS
    rows = [[nmod_poly(entry[:terms], p) for entry in row] for row in system]
    weights = [generator.randrange(p) for _ in rows[0]]
    # A random combination of all the entries of X has the whole denominator.
    combined = _solution([[*row[:n], _combination(row[n:], weights[n:])] for row in rows], terms)
    if combined is None:
        return None
    series = [*map(int, _combination([x for (x,) in combined], weights[:n]).coeffs())]
    recurrence = fmpz_mod_poly_ctx(p).minpoly(series + [0] * (terms - len(series)))
    if recurrence.degree() > length or (solution := _solution(rows, length)) is None:
        return None
    den = nmod_poly([*map(int, reversed(recurrence.coeffs()))], p)
    den *= 1 / den.leading_coefficient()
    return [[*map(int, c.coeffs())] for c in (den, *(x.mul_low(den, length) for row in solution for x in row))]


def _combination(entries: Sequence[nmod_poly], weights: Sequence[int]) -> nmod_poly:
    first, *rest = (c * weight for c, weight in zip(entries, weights, strict=True))
    return sum(rest, first)


def _solution(rows: Sequence[Sequence[nmod_poly]], terms: int) -> list[list[nmod_poly]] | None:
    """Return X up to that many terms, by the elimination of Gauss and Jordan, or None if B(0) is singular."""
    done: list[list[nmod_poly]] = []
    left = [[c.truncate(terms) for c in row] for row in rows]
    while left:
        if (k := next((k for k, row in enumerate(left) if row[0][0]), None)) is None:
            return None
        pivot, *rest = left.pop(k)
        inverse = pivot.inverse_series_trunc(terms)
        scaled = [c.mul_low(inverse, terms) for c in rest]
        done, left = (
            [[c - first.mul_low(d, terms) for c, d in zip(row, scaled, strict=True)] for first, *row in part]
            for part in (done, left)
        )
        done.append(scaled)
    return done

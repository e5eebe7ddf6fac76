"""Binary splitting for a recurrence q(n) c[n] = sum_i p_i(n) c[n - i] with integer or Gaussian coefficients.

A run of terms maps the last d terms u to A u / q, and adds B u / q to the moments sum n^k c[n]. Runs compose, so their
matrices are multiplied exactly in a balanced tree. That stops where the entries reach the working precision: then the
run is applied to the balls. A leaf is a short run that is multiplied out once, with polynomials in n as entries.
"""

from collections.abc import Sequence
from math import ceil
from typing import Any, NamedTuple

from ..arithmetic.flint import acb, acb_mat, acb_poly, arb_mat, ctx, fmpz_mat, fmpz_poly
from ..arithmetic.polynomials import primitive

_SHORTEST_RUN = 32  # terms; balls grow a little with each run that is applied to them


class _Run(NamedTuple):
    terms: Any
    moments: Any
    denominator: Any


class Splitting:
    """The recurrence with the polynomials q, p_1, ..., p_d, all ``fmpz_poly`` or all ``acb_poly``."""

    def __init__(self, polynomials: Sequence[Any], moments: int, leaf: int) -> None:
        self._is_real = isinstance(polynomials[0], fmpz_poly)
        self._leaf, self._depth, self._moments = leaf, len(polynomials) - 1, moments
        ring: Any = fmpz_poly if self._is_real else acb_poly
        depth, zero, denominator = self._depth, ring([]), ring([1])
        terms = [[ring([int(i == j)]) for j in range(depth)] for i in range(depth)]  # the latest first
        sums = [[zero] * depth for _ in range(moments)]
        for step in range(leaf):
            n = ring([step, 1])
            q, *others = (p(n) for p in polynomials)
            new = [sum((p * row[j] for p, row in zip(others, terms, strict=True)), zero) for j in range(depth)]
            terms = [new] + [[q * c for c in row] for row in terms[:-1]]
            for k, row in enumerate(sums):
                sums[k] = [q * a + b for a, b in zip(row, new, strict=True)]
                new = [n * c for c in new]
            denominator *= q
        entries = [denominator, *(c for row in terms + sums for c in row)]
        if self._is_real:  # at an ordinary point, all but one of the factorials in the denominator cancel
            entries = list(primitive(entries))
        self._entries = _Run(entries[1 : 1 + depth**2], entries[1 + depth**2 :], entries[0])

    def advance(self, terms: acb_mat, moments: acb_mat, start: int, count: int) -> tuple[acb_mat, acb_mat, int]:
        """Return the last terms and the moments after at least ``count`` more terms, and the next index."""
        last: Any = terms
        sums: Any = moments
        balls: Any = acb_mat
        if self._is_real and all(c.imag.is_zero() for c in terms.entries() + moments.entries()):
            balls, last, sums = arb_mat, terms.real, moments.real
        end, denominator = start + count, acb(1)
        height = max(abs(c(end)) for c in [self._entries.denominator, *self._entries.terms[: self._depth]]) + 2
        bits = height.bit_length() if self._is_real else int(float(height.log()) * 1.45) + 1
        leaves = max(ctx.prec // (bits * (1 + self._depth // 3)), ceil(_SHORTEST_RUN / self._leaf))
        while start < end:
            leaves = min(leaves, ceil((end - start) / self._leaf))
            run = self._run(start, leaves)
            sums = sums * run.denominator + balls(run.moments) * last
            last = balls(run.terms) * last
            denominator *= run.denominator
            start += leaves * self._leaf
        return acb_mat(last) / denominator, acb_mat(sums) / denominator, start

    def _run(self, start: int, leaves: int) -> _Run:
        if leaves == 1:
            matrix: Any = fmpz_mat if self._is_real else acb_mat
            terms, moments, denominator = self._entries
            return _Run(
                matrix(self._depth, self._depth, [c(start) for c in terms]),
                matrix(self._moments, self._depth, [c(start) for c in moments]),
                denominator(start),
            )
        half = leaves // 2
        a, b = self._run(start, half), self._run(start + half * self._leaf, leaves - half)
        return _Run(b.terms * a.terms, b.moments * a.terms + a.moments * b.denominator, a.denominator * b.denominator)

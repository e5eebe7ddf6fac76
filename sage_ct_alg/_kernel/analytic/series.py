"""Summing the elements of a local basis at z = 1, where s = h z.

The elements of one family of exponents share a recurrence; see :mod:`..operator.frobenius`. A partial sum y keeps its
*residual* L y, a polynomial in z for each power of the logarithm, whose lowest coefficients give the next term. It also
keeps the moments sum_n n^k c[n] for k < r, which give the derivatives.

Terms are computed one by one in balls. Once no exponent lies ahead, a short exact recurrence without logarithms goes on
by binary splitting. The sum ends when the bound of :mod:`.tails` is small enough, and that bound is added to it.
"""

from collections import deque
from collections.abc import Sequence
from functools import cached_property, reduce
from math import comb, factorial, isqrt
from typing import Any

from ..arithmetic.flint import acb, acb_mat, acb_poly, arb, ctx, fmpq_poly, fmpz, fmpz_poly
from ..operator.frobenius import Rows, divided
from .digits import magnitude
from .equation import Element
from .splitting import Splitting
from .tails import Majorant, norm

_SPLITTING_BITS = 40  # times the square of the depth: the precision from which binary splitting is faster


class _Sum:
    """A partial sum of one element. Its lists have an entry for each power of the logarithm that has come up."""

    def __init__(self, element: Element, depth: int) -> None:
        self.element = element
        self.residual: list[acb_poly] = []  # from the index of the next term on
        self.moments: list[acb_poly] = []
        self.latest = deque([acb(0)] * depth, depth)  # the terms without a logarithm, the latest first
        self.error = arb(0)

    def add(self, term: Sequence[acb], jets: Sequence[acb_poly], powers: acb_poly) -> list[acb]:
        """Add the next term, and return what it leaves of the residual at its own index."""
        while len(self.residual) < len(term):
            self.residual.append(acb_poly())
            self.moments.append(acb_poly())
        left = []
        for j, p in enumerate(self.residual):
            for jet, c in zip(jets, term[j:], strict=False):
                p += jet * c
            left.append(p[0])
            self.residual[j] = p.right_shift(1)
        for j, c in enumerate(term):
            self.moments[j] += powers * c
        self.latest.appendleft(term[0] if term else acb(0))
        return left


class Series:
    """Some elements of one family, each scaled to start with z^exponent log(s)^log.

    The rows send each polynomial to a multiple of z^``divisible``.
    """

    def __init__(self, rows: Rows, majorant: Majorant, elements: Sequence[Element], divisible: int) -> None:
        self._rows, self._majorant, self._divisible = rows, majorant, divisible
        self._family = elements[0].family
        self._exponent = self._family.least.ball()
        self._order, self._depth = len(rows[0]) - 1, len(rows) - 1
        shifted = [acb_poly(list(row))(acb_poly([self._exponent, 1])) for row in rows]
        self._columns = [acb_poly([q[k] for q in shifted]) for k in range(self._order + 1)]
        self._count = min(element.offset for element in elements)
        self._sums = [_Sum(element, self._depth) for element in elements]

    @property
    def logs(self) -> int:
        """The number J of powers of the logarithm so far."""
        return max(len(y.residual) for y in self._sums)

    def sums(self, bits: int) -> list[list[acb_poly]]:
        """Return theta^k y(1) for each element y and k < r, with a tail below 2^-bits.

        Each is the polynomial sum_j c[j] eps^(J - 1 - j), so that the shift of j is the product with eps.
        """
        self._one_by_one(max(self._family.multiplicities) + 1 - self._count, None)
        before = None
        while True:
            factor = self._majorant.factor(self._exponent, self._count)
            if factor is None:
                batch = max(self._majorant.growth - self._count, 8)
            else:
                tails = [factor * norm([c for p in y.residual for c in p.coeffs()]) for y in self._sums]
                if (missing := bits + max(map(magnitude, tails))) <= 0:
                    return [self._derivatives(y, y.error + tail) for y, tail in zip(self._sums, tails, strict=True)]
                batch = self._count // 2 + 8
                if before and missing < before[1]:  # the rate so far only says where to look next
                    batch = min(missing * (self._count - before[0]) // (before[1] - missing) + 2, 3 * self._count)
                before = self._count, missing
            if self.logs == 1 and ctx.prec > _SPLITTING_BITS * self._depth**2 and self._splitting:
                self._by_splitting(batch, self._splitting)
            else:
                self._one_by_one(batch, factor)

    def _derivatives(self, y: _Sum, error: arb) -> list[acb_poly]:
        radius, logs = arb(0, error.upper()), self.logs
        is_real = self._exponent.imag.is_zero() and all(c.imag.is_zero() for p in self._columns for c in p.coeffs())
        absent = logs - len(y.moments)
        noise = acb_poly([acb(radius, 0 if is_real else radius)] * len(y.moments)).left_shift(absent)
        moments = [acb_poly([p[k] for p in reversed(y.moments)]).left_shift(absent) for k in range(self._order)]
        powers = [acb_poly([self._exponent, 1]) ** k for k in range(self._order)]
        return [
            sum((powers[k - j] * moments[j] * comb(k, j) for j in range(k + 1)), noise).truncate(logs)
            for k in range(self._order)
        ]

    def _jet(self, n: int, j: int) -> acb_poly:
        """Return the coefficient of eps^j in sum_i z^i Q_i(exponent + n + eps)."""
        total, x = acb_poly(), acb_poly([n])
        for k in range(self._order, j - 1, -1):
            total = total * x + (self._columns[k] * comb(k, j) if j else self._columns[k])
        return total

    def _one_by_one(self, count: int, factor: arb | None) -> None:
        """Add some terms. With the factor of the tail bound, only their midpoints are added."""
        left: list[list[acb]] = [[] for _ in self._sums]
        logs = self.logs
        for n in range(self._count, self._count + count):
            free = self._family.multiplicities.get(n, 0)
            jets = [self._jet(n, j) for j in range(logs + free)]
            indicial, powers = [-jet[0] for jet in jets], acb_poly([n**k for k in range(self._order)])
            for y, rest in zip(self._sums, left, strict=True):
                term = self._term(y, n, indicial, free)
                rest += y.add(term if factor is None else [c.mid() for c in term], jets, powers)
            if free:  # only an exponent brings new powers of the logarithm
                logs = self.logs
        self._count += count
        if factor is not None:
            for y, rest in zip(self._sums, left, strict=True):
                y.error += factor * norm(rest)

    def _term(self, y: _Sum, n: int, indicial: Sequence[acb], free: int) -> list[acb]:
        """Return the term that cancels the residual at n, where an exponent has the multiplicity ``free``."""
        if y.element.offset == n:
            return [acb(0)] * y.element.log + [acb(factorial(y.element.log))]
        known = [p[0] for p in y.residual]
        start = y.element.exponent.rational if free else None
        if start is not None and start.q == 1 and 0 <= start < self._divisible - (n - y.element.offset):
            known = known[:-1]  # the highest power of the logarithm goes with a polynomial, so this is zero
        term = [acb(0)] * free + divided(known, indicial[free:])
        while term and term[-1].is_zero():
            term.pop()
        return term

    def _by_splitting(self, count: int, splitting: Splitting) -> None:
        terms = acb_mat([list(y.latest) for y in self._sums]).transpose()
        moments = acb_mat([[y.moments[0][k] for y in self._sums] for k in range(self._order)])
        terms, moments, self._count = splitting.advance(terms, moments, self._count, count)
        jets = [self._jet(self._count - i, 0).right_shift(i) for i in range(1, self._depth + 1)]
        for y, latest, sums in zip(self._sums, terms.transpose().tolist(), moments.transpose().tolist(), strict=True):
            y.latest, y.moments = deque(latest, self._depth), [acb_poly(sums)]
            y.residual = [sum((jet * c for jet, c in zip(jets, latest, strict=True)), acb_poly())]

    @cached_property
    def _splitting(self) -> Splitting | None:
        """The recurrence for binary splitting, if it is exact."""
        exponent = self._family.least.rational
        rows = [[acb(c) for c in row] for row in self._rows]
        if exponent is None or not all(c.real.is_integer() and c.imag.is_integer() for row in rows for c in row):
            return None

        def at_term(i: int, part: Sequence[arb]) -> fmpz_poly:
            """Return a part of the q or p_i of the recurrence, times what makes all of them whole."""
            q = fmpq_poly([c.fmpz() for c in part])(fmpq_poly([exponent - i, 1]))
            return ((-q if i else q) * exponent.q**self._order).numer()

        real = [at_term(i, [c.real for c in row]) for i, row in enumerate(rows)]
        imaginary = [at_term(i, [c.imag for c in row]) for i, row in enumerate(rows)]
        content = reduce(fmpz.gcd, (p.content() for p in real + imaginary))
        real, imaginary = [p // content for p in real], [p // content for p in imaginary]
        polynomials: Sequence[Any] = real
        if any(imaginary):
            polynomials = [acb_poly(a) + acb_poly(b) * acb(0, 1) for a, b in zip(real, imaginary, strict=True)]
        return Splitting(polynomials, self._order, min(isqrt(ctx.prec) // 5, 16))

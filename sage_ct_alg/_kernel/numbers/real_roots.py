"""Real roots of integer polynomials, in order, and rational numbers that separate them.

>>> roots, gaps = separated([fmpz_poly([-2, 0, 1]), fmpz_poly([-1, 1])])
>>> [root.minimal.degree() for root in roots], gaps
([2, 1, 2], [-3, -1, 5/4, 2])
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from ..arithmetic.flint import acb, arb, fmpq, fmpz_poly, precision
from .number_field import complex_roots


@dataclass(frozen=True)
class RealRoot:
    """A real root of an irreducible polynomial, counted from the left."""

    minimal: fmpz_poly
    index: int

    def enclose(self) -> acb:
        """Return a ball around the root, at the current precision."""
        return acb(_real_roots(self.minimal)[self.index])

    def rational(self) -> fmpq | None:
        """Return the root if it is a rational number."""
        return fmpq(-self.minimal[0], self.minimal[1]) if self.minimal.degree() == 1 else None

    def is_root_of(self, p: fmpz_poly) -> bool:
        """Return whether a polynomial vanishes at the root."""
        return p.gcd(self.minimal).degree() > 0


def separated(polynomials: Iterable[fmpz_poly]) -> tuple[list[RealRoot], list[fmpq]]:
    """Return the distinct real roots r_i of nonzero polynomials, and rationals with q_0 < r_0 < q_1 < r_1 < ..."""
    irreducible = {tuple(v.coeffs()): v for p in polynomials for v, _ in p.factor()[1]}
    bits = 64
    while True:
        with precision(bits):
            found = [
                (interval(ball), RealRoot(v, i)) for v in irreducible.values() for i, ball in enumerate(_real_roots(v))
            ]
        found.sort(key=lambda pair: pair[0])
        gaps = [(left[1], right[0]) for (left, _), (right, _) in pairwise(found)]
        if all(low < high for low, high in gaps):
            break
        bits *= 2
    if not found:
        return [], [fmpq(1)]
    first, last = fmpq(found[0][0][0].floor() - 1), fmpq(found[-1][0][1].floor() + 1)
    return [root for _, root in found], [first, *(_between(*gap) for gap in gaps), last]


def interval(ball: arb) -> tuple[fmpq, fmpq]:
    """Return the ends of a finite ball."""
    middle, radius = (fmpq(m) * fmpq(2) ** int(e) for m, e in (ball.mid().man_exp(), ball.rad().man_exp()))
    return middle - radius, middle + radius


def _real_roots(v: fmpz_poly) -> list[arb]:
    if v.degree() == 1:
        return [arb(fmpq(-v[0], v[1]))]
    return sorted((root.real for root in complex_roots(v) if root.imag.is_zero()), key=arb.mid)


def _between(low: fmpq, high: fmpq) -> fmpq:
    """Return a short binary fraction strictly between two numbers."""
    scale = 2 ** (1 / (high - low)).floor().bit_length()
    return fmpq((low * scale).floor() + 1, scale)

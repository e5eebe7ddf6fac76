"""Exact names for the complex roots of an irreducible polynomial.

FLINT encloses the roots in disjoint balls, in an order that depends on the polynomial alone. So a root is named
by its polynomial and its position in that list. The order is FLINT's own and may change with its version, so
whatever leaves the process names a root by a decimal point instead, with as many places as it takes.

The roots 1 - sqrt(2)/10^20 and 1 + sqrt(2)/10^20 are the same floating-point number:

    >>> polynomial = fmpz_poly([10**40 - 2, -2 * 10**40, 10**40])
    >>> upper = Root.nearest(polynomial, fmpq(2), fmpq(0))
    >>> upper.decimals()[0]
    '1.0000000000000000000141421356237310'
    >>> Root.nearest(polynomial, *upper.point()) == upper != Root.nearest(polynomial, fmpq(0), fmpq(0))
    True
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from ..arithmetic.flint import acb, arb_poly, fmpq, fmpz, fmpz_poly, precision
from ..arithmetic.polynomials import context, degree
from .number_field import Enclosure, complex_roots, identify
from .real_roots import interval

_BITS = 64
_PLACES = 17
_MARGIN = 10**9  # how many times farther than its own root all others are from a point that names it


@dataclass(frozen=True)
class Root:
    """A root of an irreducible polynomial, given by its coprime integer coefficients, lowest first."""

    coefficients: tuple[fmpz, ...]
    position: int

    @staticmethod
    def all(minimal: fmpz_poly) -> list[Root]:
        """Return the roots of an irreducible polynomial."""
        minimal = minimal // minimal.content() * (1 if minimal.leading_coefficient() > 0 else -1)
        return [Root(tuple(minimal.coeffs()), position) for position in range(minimal.degree())]

    @staticmethod
    def enclosed(minimal: fmpz_poly, number: Enclosure) -> Root:
        """Return the root that lies in all the balls of an enclosure."""
        roots, bits = Root.all(minimal), _BITS
        while len(roots) > 1:
            with precision(bits):
                ball = identify(minimal, number)[1]
            roots, bits = [root for root in roots if root.ball.overlaps(ball)], 2 * bits
        return roots[0]

    @staticmethod
    def nearest(minimal: fmpz_poly, real: fmpq, imaginary: fmpq) -> Root:
        """Return the root whose :meth:`point` is nearest to a point. This inverts that method."""

        def distance(root: Root) -> fmpq:
            a, b = root.point()
            return (a - real) ** 2 + (b - imaginary) ** 2

        return min(Root.all(minimal), key=distance)

    @property
    def minimal(self) -> fmpz_poly:
        """The minimal polynomial."""
        return fmpz_poly(list(self.coefficients))

    @property
    def ball(self) -> acb:
        """A ball that holds this root and no other. That of a real root is exactly real."""
        with precision(_BITS):
            return complex_roots(self.minimal)[self.position]

    @property
    def rational(self) -> fmpq | None:
        """The root, if it is a rational number."""
        return fmpq(-self.coefficients[0], self.coefficients[1]) if len(self.coefficients) == 2 else None

    def enclose(self) -> acb:
        """Return a ball around the root, at FLINT's current precision."""
        own = self.ball
        found = [ball for ball in complex_roots(self.minimal) if ball.overlaps(own)]
        return found[0] if len(found) == 1 else identify(self.minimal, lambda: own)[1]

    def conjugate(self) -> Root:
        """Return the complex conjugate."""
        return Root.enclosed(self.minimal, lambda: self.enclose().conjugate())

    def __lt__(self, other: Root) -> bool:
        """Order by the real part, and where those are equal by the imaginary part."""
        if not self.ball.real.overlaps(other.ball.real):
            return self.ball.real < other.ball.real
        if self == other:
            return False
        is_level, bits = self.conjugate() == other, 2 * _BITS
        while True:
            with precision(bits):
                a, b = self.enclose(), other.enclose()
                if not a.real.overlaps(b.real):
                    return a.real < b.real
                # A polynomial has only one root in an interval on which its slope keeps off 0.
                is_level = is_level or not _slope_of_sums(self, other)(2 * a.real.union(b.real)).contains(0)
                if is_level and not a.imag.overlaps(b.imag):
                    return a.imag < b.imag
            bits *= 2

    def gap(self) -> fmpq:
        """Return a positive lower bound for the distance to the other roots, or 1 if there are none."""
        own = rectangle(self.ball)
        others = (rectangle(root.ball) for root in Root.all(self.minimal) if root != self)
        gaps = (max(max(a - d, c - b) for (a, b), (c, d) in zip(own, other, strict=True)) for other in others)
        return min(gaps, default=fmpq(1))

    def places(self) -> int:
        """Return a number of decimal places that tells this root from the others by a wide margin."""
        places, gap = _PLACES, self.gap()
        while gap * fmpz(10) ** places < _MARGIN:
            places *= 2
        return places

    def point(self) -> tuple[fmpq, fmpq]:
        """Return the real and the imaginary part, rounded to :meth:`places` decimal places."""
        scale = fmpz(10) ** self.places()
        size = max(abs(end) for side in rectangle(self.ball) for end in side).ceil() * scale
        with precision(_BITS << (size.bit_length() // _BITS + 1).bit_length()):  # powers of two, for the cache
            sides = rectangle(self.enclose())
        real, imaginary = (fmpq((low * scale + fmpq(1, 2)).floor(), scale) for low, _ in sides)
        return real, imaginary

    def decimals(self) -> tuple[str, str]:
        """Return the two parts of :meth:`point` as text."""
        places = self.places()

        def text(part: fmpq) -> str:
            digits = str((abs(part) * fmpz(10) ** places).p).zfill(places + 1)
            return f"{'-' if part < 0 else ''}{digits[:-places]}.{digits[-places:]}"

        real, imaginary = map(text, self.point())
        return real, imaginary


def _slope_of_sums(a: Root, b: Root) -> arb_poly:
    """Return the derivative of a squarefree polynomial that vanishes at twice the real parts of two roots."""
    product = _sums(a.coefficients) * _sums(b.coefficients)
    return arb_poly((product // product.gcd(product.derivative())).derivative())


@lru_cache(maxsize=16)
def _sums(coefficients: tuple[fmpz, ...]) -> fmpz_poly:
    """Return a polynomial whose roots are the sums of two roots of the one with those coefficients."""
    x, y = context(2).gens()
    p = context(1).from_dict({(k,): c for k, c in enumerate(coefficients)})
    resultant = p.compose(y, ctx=context(2)).resultant(p.compose(x - y, ctx=context(2)), 1)
    return fmpz_poly([resultant[k, 0] for k in range(degree(resultant) + 1)])


def rectangle(ball: acb) -> list[tuple[fmpq, fmpq]]:
    """Return the exact ends of the real and of the imaginary part of a ball."""
    return [interval(ball.real), interval(ball.imag)]

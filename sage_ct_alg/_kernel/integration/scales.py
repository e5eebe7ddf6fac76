"""An algebraic function as x^k times a ball that holds for all real x from some X on.

A polynomial in 1/x is enclosed on [0, 1/X], and roots, sums and products follow.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ...errors import InputError
from ..arithmetic.flint import acb, arb, fmpq
from ..arithmetic.polynomials import Poly, X, coefficients
from ..curve.tower import Element
from ..functions.reader import Reader
from ..real.balls import Balls, has_a_side
from ..real.branch import element_ball, is_radical, radicand, variables_of
from ..real.points import polynomial_ball


class NoBound(Exception):
    """No bound is found from this X on. A larger X may have one."""


class Scaled(NamedTuple):
    """x^k times a ball."""

    k: fmpq
    ball: acb


class Scales:
    """For the tower of a reader, and x >= start > 0. The ``values`` are those of the other names."""

    def __init__(self, reader: Reader, start: fmpq, values: Balls) -> None:
        self._reader, self._ring, self._start = reader, reader.ring, arb(start)
        self._values = {"pi": acb.pi(), **values, reader.ring.evaluator.tower.names[X]: acb(start)}

    def _below(self, k: fmpq) -> arb:
        """Return a ball that holds every x^k, for k <= 0."""
        return arb(0).union(self._start ** arb(k)) if k else arb(1)

    def _sum(self, terms: list[Scaled]) -> Scaled:
        top = max((k for k, _ in terms), default=fmpq(0))
        return Scaled(top, sum((ball * self._below(k - top) for k, ball in terms), acb(0)))

    def _terms(self, p: Poly) -> list[Scaled]:
        known = self._ring.evaluator.tower.names
        balls = {i: self._values[name] for i, name in enumerate(known) if name in self._values}
        return [Scaled(fmpq(j), polynomial_ball(c, balls)) for j, c in coefficients(p).items()]

    def _numerator(self, f: Element) -> list[Scaled]:
        tower, found = f.tower, []
        for monomial, p in f.parts().items():
            k, ball = fmpq(0), acb(1)
            for z in (z for z in tower.generators if monomial[z.variable]):
                root = Scaled(fmpq(0), element_ball(tower.gen(z.variable), self._values))
                if is_radical(tower, z) and X in variables_of(r := radicand(tower, z)):
                    inner = self.scaled(r)
                    if not (has_a_side(inner.ball) or inner.ball.real > 0):
                        raise NoBound
                    root = Scaled(inner.k / z.degree, inner.ball.root(z.degree))
                k, ball = k + root.k * monomial[z.variable], ball * root.ball ** monomial[z.variable]
            found += [Scaled(k + j, ball * c) for j, c in self._terms(p)]
        return found

    def _over_denominator(self, numerator: Iterable[Scaled], f: Element) -> Scaled:
        top, bottom = self._sum([*numerator]), self._sum(self._terms(f.tower.lower(f.den)))
        if bottom.ball.contains(0):
            raise NoBound
        return Scaled(top.k - bottom.k, top.ball / bottom.ball)

    def scaled(self, f: Element) -> Scaled:
        """Return an algebraic function as a power of x times a ball.

        If its leading terms cancel, as in sqrt(x^2 + 1) - x, those of its inverse may not.
        """
        found = self._over_denominator(self._numerator(f), f)
        if found.ball.contains(0) and f.tower.has_generators(f.num):
            with suppress(InputError, NoBound):  # f may be zero on another branch
                inverse = self._ring.evaluator.invert(f, None)
                k, ball = self._over_denominator(self._numerator(inverse), inverse)
                return found if ball.contains(0) else Scaled(-k, 1 / ball)
        return found

    def _real_part(self, f: Element) -> Scaled:
        """Return the real part of f, whose denominator is real."""
        terms = (Scaled(k, acb(ball.real)) for k, ball in self._numerator(f))
        found = self._over_denominator((term for term in terms if not term.ball.is_zero()), f)
        if found.ball.contains(0) and (whole := self.scaled(f)).k < found.k:
            return Scaled(whole.k, acb(whole.ball.real))
        return found

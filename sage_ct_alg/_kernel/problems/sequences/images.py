"""A series modulo a prime p, with numbers modulo p in place of the parameters and of the algebraic constant theta."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from ...arithmetic.flint import fmpz, nmod_poly
from ...arithmetic.polynomials import Poly
from ...curve.tower import Element, Tower
from ...operator.normal_form import T
from .coefficients import Coefficients


@dataclass(frozen=True)
class Point:
    """A prime, a root of the minimal polynomial of theta, and a value for each parameter."""

    p: int
    theta: int
    parameters: Sequence[int]

    def polynomial(self, c: Element) -> nmod_poly:
        """Return the image of a polynomial in t or n."""
        return self._image(c.tower, c.num) * pow(int(self._image(c.tower, c.den)[0]), -1, self.p)

    def terms(self, recurrence: Coefficients, first: Sequence[Element], count: int) -> list[int]:
        """Return the images of that many terms, from the recurrence and the free ones."""
        *lower, top = map(self.polynomial, recurrence)
        steps = [(i, q) for i, q in enumerate(lower) if q]
        terms = [0] * len(lower) + [int(self.polynomial(a)[0]) for a in first[:count]]
        for m in range(len(first), count):
            n = m - len(lower)
            terms.append(int(-sum(q(n) * terms[m + i] for i, q in steps) / top(n)))
        return terms[len(lower) :]

    def _image(self, tower: Tower, c: Poly) -> nmod_poly:
        t = tower.slots + T
        values: dict[int | str, int] = dict(enumerate(self.parameters, start=t + 1))
        if tower.theta:
            values[tower.theta.variable] = self.theta
        c = c.subs(values) if values else c
        dense = [fmpz(0)] * (int(c.degrees()[t]) + 1)
        for m, a in c.terms():
            dense[m[t]] = a
        return nmod_poly(dense, self.p)


def points(tower: Tower, random: Random) -> Iterator[Point]:
    """Yield random points, with different primes of 62 bits."""
    p = random.randrange(2**61, 2**62 - 2**40) | 1
    while True:
        p += 2
        if fmpz(p).is_prime() and (roots := nmod_poly(tower.constants.minimal.coeffs(), p).roots()):
            yield Point(p, int(roots[0][0]), [random.randrange(p) for _ in tower.names[T + 1 :]])

"""A series modulo a prime p, with numbers modulo p in place of the parameters and of the algebraic constant theta."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..arithmetic.flint import fmpz, nmod_poly
from ..arithmetic.polynomials import Poly, degree
from ..arithmetic.sampling import Unlucky, large_primes, values
from ..curve.tower import Element, Tower
from ..operator.normal_form import T
from ..operator.ore import Ore
from ..operator.taylor import Relations, position


@dataclass(frozen=True)
class Point:
    """A prime, a root of the minimal polynomial of theta, and a value for each parameter."""

    p: int
    theta: int
    parameters: Sequence[int]

    def polynomial(self, c: Element) -> nmod_poly:
        """Return the image of a polynomial in t or n."""
        if not (den := self._image(c.tower, c.den)):
            raise Unlucky
        return self._image(c.tower, c.num) * pow(int(den[0]), -1, self.p)

    def operator(self, operator: Ore) -> list[nmod_poly]:
        """Return the image of an operator, whose leading coefficient must keep its degree."""
        found = [*map(self.polynomial, operator.coefficients)]
        top = operator.coefficients[-1]
        if found[-1].degree() != degree(top.num, position(top)):
            raise Unlucky
        return found

    def terms(self, recurrence: Ore, first: Sequence[Element], count: int) -> list[int]:
        """Return the images of that many terms, from the recurrence and the free ones."""
        relations = Relations([*map(self.polynomial, recurrence.coefficients)], nmod_poly.__call__)
        try:
            return [*map(int, relations.continued([self.polynomial(a)[0] for a in first[:count]], count))]
        except ZeroDivisionError:
            raise Unlucky from None

    def _image(self, tower: Tower, c: Poly) -> nmod_poly:
        t = tower.slots + T
        known: dict[int | str, int] = dict(enumerate(self.parameters, start=t + 1))
        if tower.theta:
            known[tower.theta.variable] = self.theta
        c = c.subs(known) if known else c
        dense = [fmpz(0)] * (int(c.degrees()[t]) + 1)
        for m, a in c.terms():
            dense[m[t]] = a
        return nmod_poly(dense, self.p)


def points(tower: Tower, seed: int) -> Iterator[Point]:
    """Yield points with different large primes, without end."""
    supply = values(len(tower.names[T + 1 :]), seed)
    for p in large_primes(seed):
        if roots := nmod_poly(tower.constants.minimal.coeffs(), p).roots():
            yield Point(p, min(int(root) for root, _ in roots), next(supply))

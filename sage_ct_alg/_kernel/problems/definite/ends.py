"""The ends of the path: expansions there that are right for all values in the range.

The local variable is s = u at u = 0, s = 1 - u at u = 1, and s = 1 / |u| at infinity. A radicand has one
side of the real axis for all small s, and as t and the parameters move, that side can change only where
the lowest coefficient in s of one of its turning points vanishes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import prod

from ...arithmetic.flint import fmpq, fmpz_poly
from ...arithmetic.polynomials import Poly, X, coefficients
from ...curve.tower import Element, Tower
from .branch import Side, holds, is_plainly_real, side, turning_points
from .puiseux import Expansion
from .ranges import Point, irreducibles, univariate, value_at
from .real_roots import separated
from .values import Values


@dataclass(frozen=True)
class End:
    """The end at u = ``place``, where None is infinite. The path lies towards the sign ``inwards``."""

    place: int | None
    inwards: int

    def expansion(self, source: Tower, values: Values) -> Expansion:
        """Return the expansions of the elements of a tower at this end."""
        return Expansion(
            source,
            values,
            lambda p: ((k, values.tower.lift(c)) for k, c in self._terms(p)),
            lambda r, c: self._approach(r, c, values),
        )

    def _terms(self, p: Poly) -> Iterator[tuple[int, Poly]]:
        if self.place is None:
            yield from sorted((-j, c * (-self.inwards) ** j) for j, c in coefficients(p).items())
            return
        s, k = (p.context().gen(X) - self.place) * self.inwards, 0
        while p:
            p, c = divmod(p, s)
            if c:
                yield k, c
            k += 1

    def _approach(self, r: Element, c: Element, values: Values) -> Element:
        """Return a real value that is negative exactly where the radicand r tends to a negative c from below."""
        tower = values.tower
        if not holds(r, X) or is_plainly_real(r):
            return tower.number(1)
        turning = irreducibles(turning_points(r))
        walls = irreducibles([*(next(self._terms(p))[1] for p in turning), *turning_points(c)])
        points = list(values.range.points(walls))
        limits = [side(c, point) for point in points]
        below = [
            limit is Side.NEGATIVE and side(r, {**point, X: self._inside(turning, point)}) is Side.BELOW
            for point, limit in zip(points, limits, strict=True)
        ]
        if len(set(below)) == 1:
            return tower.number(-1 if below[0] else 1)
        if values.range.near is not None:
            raise values.range.undecided()
        if limits == [Side.NEGATIVE if flag else Side.POSITIVE for flag in below]:
            return c
        return _switch(walls, points, below, values)

    def _inside(self, polynomials: Sequence[Poly], point: Point) -> fmpq:
        """Return a value of u that no root of the polynomials separates from this end."""
        own = [] if self.place is None else [fmpz_poly([-self.place, 1])]
        roots, gaps = separated([*own, *(univariate(p, point) for p in polynomials)])
        if self.place is None:
            return gaps[0 if self.inwards > 0 else -1]
        return gaps[[root.rational() for root in roots].index(fmpq(self.place)) + (self.inwards > 0)]


def _switch(walls: Sequence[Poly], points: Sequence[Point], flags: Sequence[bool], values: Values) -> Element:
    """Return a real value that is negative on the cells of the flagged points only, from the signs of a few walls."""
    for chosen in (some for k in (1, 2, 3) for some in combinations(walls, k)):
        signs = [tuple(1 if value_at(p, point) > 0 else -1 for p in chosen) for point in points]
        table = dict(zip(signs, flags, strict=True))
        if [table[pattern] for pattern in signs] != list(flags):
            continue
        if len(turned := {prod(pattern) * (-1 if flag else 1) for pattern, flag in table.items()}) == 1:
            return values.tower.lift(prod(chosen[1:], start=chosen[0]) * turned.pop())
        moduli = [values.raised(values.tower.lift(p * p), fmpq(1, 2)) for p in chosen]
        one, half = values.tower.number(1), values.tower.number(fmpq(1, 2))
        steps = [(one + values.current(m) / values.tower.lift(p)) * half for m, p in zip(moduli, chosen, strict=True)]
        result = one
        for pattern in (pattern for pattern, flag in table.items() if flag):
            factors = (step if sign > 0 else one - step for step, sign in zip(steps, pattern, strict=True))
            result -= prod(factors, start=one + one)
        return result
    raise values.range.undecided()

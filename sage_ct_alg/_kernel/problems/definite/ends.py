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
        # With near, the sign must not change; without it, a few of the walls may tell it.
        for chosen in (some for k in range(1 if values.range.near else 4) for some in combinations(walls, k)):
            p = prod(chosen, start=tower.base.constant(1))
            errors = {(value_at(p, point) < 0) != flag for point, flag in zip(points, below, strict=True)}
            if len(errors) == 1:
                return tower.lift(-p if errors.pop() else p)
        if limits == [Side.NEGATIVE if flag else Side.POSITIVE for flag in below]:
            return c
        raise values.range.undecided()

    def _inside(self, polynomials: Sequence[Poly], point: Point) -> fmpq:
        """Return a value of u that no root of the polynomials separates from this end."""
        own = [] if self.place is None else [fmpz_poly([-self.place, 1])]
        roots, gaps = separated([*own, *(univariate(p, point) for p in polynomials)])
        if self.place is None:
            return gaps[0 if self.inwards > 0 else -1]
        return gaps[[root.rational() for root in roots].index(fmpq(self.place)) + (self.inwards > 0)]

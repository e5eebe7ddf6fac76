"""The local variable s on one side of a point: it tends to 0 from above.

At a finite centre the variable of the tower is v = centre + inwards * s, and at infinity it is v = -inwards / s.
"""

from collections.abc import Hashable, Iterator
from functools import partial
from itertools import tee

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import Poly, X, coefficients, degree, frozen
from ..curve.tower import Element
from ..expressions.tree import Node
from ..numbers.real_roots import separated
from ..real.branch import Side, enclose, is_plainly_real, side, turning_points, variables_of
from ..real.points import irreducibles, univariate
from ..real.ranges import rank
from ..real.values import Values


class Chart:
    """The chart at one of the values, or at infinity for None. The path lies towards the sign ``inwards``.

    ``where`` names the place for a user, and ``angle`` is the value there of an angle.
    """

    def __init__(
        self, values: Values, centre: Element | None, inwards: int, where: str = "", angle: Node | None = None
    ) -> None:
        self.values, self.centre, self.inwards, self.where, self.angle = values, centre, inwards, where, angle
        self.stretch = fmpq(-2 if centre is None else 0)  # dv/ds is inwards * s^stretch
        self._terms: dict[Hashable, Iterator[tuple[int, Element]]] = {}  # the same few denominators come again

    def terms(self, p: Poly) -> Iterator[tuple[int, Element]]:
        """Return the nonzero terms in s of a polynomial in v, t and the parameters, the lowest first."""
        key = frozen(p)
        self._terms[key], found = tee(self._terms.get(key) or self._new_terms(p))
        return ((k, self.values.current(c)) for k, c in found)

    def _new_terms(self, p: Poly) -> Iterator[tuple[int, Element]]:
        if not self.centre:
            step, sign = (-1, -self.inwards) if self.centre is None else (1, self.inwards)
            for j, a in sorted(coefficients(p).items(), key=lambda term: step * term[0]):
                yield step * j, self.values.tower.lift(a * sign**j)
            return
        scale = fmpq(1)
        for k in range(degree(p) + 1):
            if (c := self.value(p)) is not None:
                yield k, c if scale == 1 else c * c.tower.number(scale)
            p, scale = p.derivative(X), scale * fmpq(self.inwards, k + 1)

    def value(self, p: Poly) -> Element | None:
        """Return a nonzero p at a finite centre, or None if it vanishes there."""
        assert self.centre is not None
        tower, centre = self.values.tower, self.values.current(self.centre)
        if centre.num.is_constant() and centre.den.is_one():
            return tower.lift(p.subs({X: centre.num.leading_coefficient() if centre else 0})) or None
        c, parts = tower.number(0), coefficients(p)
        for j in range(max(parts), -1, -1):
            c = c * centre + tower.lift(parts[j]) if j in parts else c * centre
        return None if self.values.is_zero(c) else c

    def comes_from_below(self, r: Element, c: Element) -> bool:
        """Return whether r = c s^k + ... has a negative c, and lies below the real axis for small s."""
        if X not in variables_of(r) or is_plainly_real(r) or self.values.side(c) is not Side.NEGATIVE:
            return False
        walls = irreducibles(turning_points(r))
        heads = [next(self.terms(p)) for p in walls]
        for _, head in heads:  # while these are not zero, no root of a wall passes the centre
            self.values.side(head)
        point = self.values.range.point
        roots, gaps = separated(univariate(p, point) for p in walls)
        if self.centre is None:
            gap = gaps[0 if self.inwards > 0 else -1]
        else:
            position = rank(roots, partial(enclose, self.centre, point), any(k for k, _ in heads))
            gap = gaps[(position + self.inwards * (position % 2)) // 2]
        return side(r, {**point, X: gap}) is Side.BELOW

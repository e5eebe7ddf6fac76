"""The variable v of the tower along a path, and the places on it.

Without a change of variable, v is x. Otherwise there is an angle A = w x + p, and v is tan(A/2) or exp(A). A tangent
runs through all the real numbers and infinity on each *turn*: A = 2 arctan(v) + 2 pi turn.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from ...errors import InputError
from ..arithmetic.flint import acb, arb, fmpq, precision
from ..catalogue.table import call
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, difference, names, number, product, quotient, symbol, total
from ..functions.reader import Reader
from ..numbers.real_roots import RealRoot, interval
from ..printing.elements import tree_of
from ..printing.text import to_text
from ..printing.tidy import tidied
from ..real.balls import PRECISIONS, enclosure, widened
from ..real.branch import Side
from ..real.polynomial_root import roots_in
from ..real.ranges import OnWall, Range, Refusal
from ..real.values import Values
from ..syntax.integrals import Bound

_TANGENTS = [(0, 1), (-1, 1), (1, 1), (-3, 0, 1), (-1, 0, 3), (-1, 2, 1), (-1, -2, 1), (1, -4, 1), (1, 4, 1)]
"""The minimal polynomials of tan(A/2), for the multiples A of pi/4 and pi/6."""

_COMPLEX_ANGLE = "the angle of a sine or an exponential that is more than a factor must be real along the path"
_COMPLEX_BOUND = "a path with a kink, a turning point or a transcendental bound must be real, but a bound is not"


@dataclass(frozen=True)
class Place:
    """An exact point of the path. If v is not ``algebraic``, no polynomial vanishes there, or none is known to."""

    x: Bound
    v: Bound
    angle: Node | None = None
    algebraic: bool = True

    @cached_property
    def key(self) -> tuple[Hashable, ...]:
        """What tells x and v from those of other places."""
        return tuple(to_text(part) if isinstance(part, Node) else part for part in (self.x, self.v))

    @cached_property
    def moves_with(self) -> set[str]:
        """The names on which the place depends."""
        return names(self.x, *(root.call for root in roots_in(self.x))) if isinstance(self.x, Node) else set()

    @property
    def roams(self) -> bool:
        """Whether v is a transcendental function of t or the parameters."""
        return not self.algebraic and isinstance(self.v, Node) and bool(names(self.v) - {"pi"} or roots_in(self.v))

    @property
    def is_endless(self) -> bool:
        """Whether the path reaches this place after infinitely many turns."""
        return not self.algebraic and not isinstance(self.v, Node)


class Coordinate:
    """The variable of the tower of a reader. ``shown`` is the user's variable, as a tree in x."""

    def __init__(self, reader: Reader, x: str, shown: Node) -> None:
        self.angle = reader.angles[0] if reader.angles else None
        self.is_circular = bool(self.angle and self.angle.circular)
        self.x, self.shown, self._limits = x, shown, reader.ring.limits
        self._places: dict[Node, Place] = {}

    def place(self, bound: Bound, values: Values) -> Place:
        """Return the place of a bound, and refuse unless v is real there."""
        if not isinstance(bound, Node):
            return self._infinite(bound, values)
        if bound not in self._places:
            self._places[bound] = self._finite(bound, values.range)
        place = self._places[bound]
        if not values.is_real(place.angle or bound):
            raise Refusal(_COMPLEX_ANGLE if self.angle else _COMPLEX_BOUND)
        return place

    def _infinite(self, sign: int, values: Values) -> Place:
        x: Bound = 1 if sign > 0 else -1
        if not self.angle:
            return Place(x, x)
        if not (values.is_real(self.angle.frequency) and values.is_real(self.angle.offset)):
            raise Refusal(_COMPLEX_ANGLE)
        if (values.side(values.value(self.angle.frequency)) is Side.POSITIVE) == (sign > 0):
            return Place(x, 1, algebraic=not self.is_circular)
        return Place(x, -1, algebraic=False) if self.is_circular else Place(x, number(0))

    def _finite(self, bound: Node, within: Range) -> Place:
        if not self.angle:
            return Place(bound, bound, algebraic=is_algebraic(bound))
        angle = tidied(total([product(self.angle.frequency, bound), self.angle.offset]))
        if not self.is_circular:
            v = self._algebraic([call("exp", angle)], within)
            return Place(bound, v[0] if v else call("exp", angle), angle, bool(v))
        if not (pair := self._algebraic([total([call("cos", angle), number(1)]), call("sin", angle)], within)):
            return Place(bound, call("tan", quotient(angle, number(2))), angle, algebraic=False)
        below, above = map(tidied, pair)
        return Place(bound, 1 if below.value == 0 else tidied(quotient(above, below)), angle)

    def _algebraic(self, trees: list[Node], within: Range) -> list[Node] | None:
        """Return some constants in radicals, if the ring knows them to be algebraic."""
        if roots_in(*trees):
            return None
        if all(map(is_algebraic, plain := [*map(tidied, trees)])):
            return plain
        try:
            reader = Reader(trees[0], within.names, 1, limits=self._limits)
            found = [reader.value(tree) for tree in trees]
        except InputError:
            return None
        return [tree_of(c.coefficient()) for c in found] if all(c.is_algebraic() for c in found) else None

    def turn(self, place: Place, within: Range) -> int:
        """Return the turn of a finite place."""
        if not self.is_circular or place.angle is None:
            return 0
        for bits in PRECISIONS:
            with precision(bits):
                balls = within.balls()
                turns = enclosure(place.angle, balls).real / (2 * arb.pi()) + fmpq(1, 2)
                if place.algebraic:  # then the turn is an integer, and no rounding is in doubt
                    half = enclosure(place.v, balls).real.atan() if isinstance(place.v, Node) else arb.pi() / 2
                    turns -= half / arb.pi()
                if turns.is_finite() and (turn := turns.floor().unique_fmpz()) is not None:
                    return int(turn)
        raise OnWall("the angle at a bound cannot be told from an odd multiple of pi")

    def at(self, v: Bound, root: RealRoot | None, turn: int) -> Place:
        """Return the place with an algebraic v on a turn. ``root`` is its value, if it is a number."""
        if not self.angle:
            return Place(v, v)
        if not isinstance(v, Node):
            angle = symbol("pi")
        elif not self.is_circular:
            angle = call("log", v)
        elif root and tuple(map(int, root.minimal.coeffs())) in _TANGENTS:
            with precision(64):
                twelfths = interval(24 * root.enclose().real.atan() / arb.pi())[0] + fmpq(1, 2)
            angle = product(number(fmpq(twelfths.floor(), 12)), symbol("pi"))
        else:
            angle = product(number(2), call("arctan", v))
        angle = total([angle, product(number(2 * turn), symbol("pi"))])
        return Place(quotient(difference(angle, self.angle.offset), self.angle.frequency), v, angle)

    def balls(self, v: acb | None, values: dict[str, acb]) -> dict[str, acb]:
        """Return some balls together with those of v and of x on the first turn. None is infinite."""
        v = None if v is None else widened(v.real) if v.imag.is_zero() else v
        if not self.angle:
            return {**values, self.x: acb("nan") if v is None else v}
        angle = acb.pi() if v is None else 2 * v.atan() if self.is_circular else v.log()
        x = (angle - enclosure(self.angle.offset, values)) / enclosure(self.angle.frequency, values)
        return {**values, self.x: x, "_" + self.x: acb("nan") if v is None else v}

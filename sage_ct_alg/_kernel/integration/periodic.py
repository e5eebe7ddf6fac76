"""The tail of a damped function of sines, over infinitely many turns of their angle A.

Each term is A^j exp(c A) times a periodic function and a wave, where Re(c) < 0 along the path. From one turn to the
next, its size falls by the factor q = exp(-2 pi |Re c|) (1 + 2 pi/|A|)^j at least. So balls that cover one turn bound
all the later ones by a geometric series.
"""

from itertools import count

from ...errors import InputError
from ..arithmetic.flint import acb, arb, precision
from ..definite.split import Finder
from ..expressions.tree import Node
from ..functions.ring import Term
from ..functions.writer import written
from ..real.balls import Balls, enclosure

_DEPTH = 12  # how often a turn is halved, until the balls are finite


class PeriodicTail:
    """The tail of the function of a finder, as its angle moves towards the sign ``direction``."""

    def __init__(self, finder: Finder, direction: int, values: Balls) -> None:
        self._finder, self._direction, self._values = finder, direction, values

    def turns(self, first: int, bits: int) -> tuple[int, arb]:
        """Return a later turn, and a bound on the integral from its middle on, which is smaller by the bits."""
        with precision(128):
            for step in (2**k for k in count()):
                start = first + self._direction * step
                found = self._bounds(start) if start * self._direction > 0 else []
                if found and all(q < 1 for _, q in found):
                    break
            more = max(int(float(-bits * arb(2).log() / q.log())) + 1 for _, q in found)
            return start + self._direction * more, sum((size * q**more / (1 - q) for size, q in found), arb(0)).upper()

    def _bounds(self, turn: int) -> list[tuple[arb, arb]]:
        """Return for each term a bound on its integral over the 2 pi after the middle of a turn, and its q."""
        finder, found = self._finder, []
        ring, angle = finder.f.ring, finder.coordinate.angle
        assert angle is not None
        frequency, offset = (enclosure(tree, self._values).real for tree in (angle.frequency, angle.offset))
        a, b = ((2 * arb.pi() * k - offset) / frequency for k in (turn, turn + self._direction))
        for term, c in finder.function.terms.items():
            factor = ring.factors[term.factor]
            rate = enclosure(finder.angle_slope(factor.exponent), self._values).real * self._direction
            power = sum(k for i, k in term.powers if finder.is_angle(i))
            trees = (
                written(ring.algebraic(c) * ring.term(Term(powers=term.powers))),
                written(factor.exponent),
                written(factor.phase),
            )
            q = (2 * arb.pi() * rate).exp() * (1 + arb(1) / abs(turn)) ** power
            found.append((self._area(trees, a, b, _DEPTH), q.upper()))
        return found

    def _area(self, trees: tuple[Node, Node, Node], a: arb, b: arb, depth: int) -> arb:
        """Return a bound on the integral of |c| exp(Re E + |Im P|), given those three."""
        c, exponent, phase = (
            enclosure(tree, {**self._values, self._finder.coordinate.x: acb(a.union(b))}) for tree in trees
        )
        if (size := abs(c) * (exponent.real + abs(phase.imag)).exp() * abs(b - a)).is_finite() and depth < _DEPTH - 3:
            return size.upper()
        if not depth:
            raise InputError("no bound can be proved for the tail of a periodic function")
        return self._area(trees, a, (a + b) / 2, depth - 1) + self._area(trees, (a + b) / 2, b, depth - 1)

"""A sample point, and the walls around it.

Every question about t and the parameters, such as the sign of a coefficient or the order of two roots, is answered at
one real point. The answer can change only where one of a few polynomials vanishes, so the decision *leans* on those
*walls*. Whatever was concluded then holds in the *cell*: the connected set around the point that no wall meets.

The point may have irrational coordinates, and pi is one of them. A rational point *stands in* for it. It is moved
closer whenever a new wall could pass between the two, so both always lie in the same cell.

    >>> from sage_ct_alg._kernel.arithmetic.flint import fmpq
    >>> within = Range(["x", "t", "pi"], {"t": Node("number", value=fmpq(22, 7))})
    >>> x, t, pi = within.ring.gens()
    >>> within.lean([t**2 - pi**2])
    >>> len(within.walls), within.point[1] > within.point[2]
    (2, True)
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...errors import InputError
from ..arithmetic.flint import acb, arb, precision
from ..arithmetic.polynomials import Poly, X, context, frozen
from ..curve.tower import Element
from ..expressions.tree import Node, names, symbol
from ..numbers.number_field import Enclosure
from ..numbers.real_roots import RealRoot, interval
from ..printing.text import to_text
from .balls import PRECISIONS, Balls, enclosure, enclosures, has_a_side, rounded
from .branch import Side, element_ball, side, turning_points
from .points import held, irreducibles, polynomial_ball, specialised
from .polynomial_root import with_calls

Test = Callable[[Balls], bool]


class Refusal(InputError):
    """There is no equation in the cell of the sample point. Another cell may have one."""

    def __init__(self, cause: str, cure: str = "") -> None:
        super().__init__(cause + cure)
        self.cause, self.cure = cause, cure


class OnWall(Refusal):
    """The sample point lies on a wall, or cannot be told from it."""


@dataclass(frozen=True)
class Wall:
    """An irreducible polynomial, with its sign at the sample point. Its first variable stands for the tree ``at``.

    ``harmless`` may show, given balls around a point of the wall, that nothing happens there after all.
    """

    polynomial: Poly
    sign: int
    at: Node | None = None
    harmless: Test | None = None

    @cached_property
    def key(self) -> Hashable:
        """What tells the wall from others."""
        return frozen(self.polynomial), self.at and to_text(self.at)


class Range:
    """The cell of a sample point over ``names`` = (x, t, parameters). The user has chosen the ``given`` values."""

    def __init__(self, names: Sequence[str], sample: Mapping[str, Node], given: Collection[str] = ()) -> None:
        self.names, self.ring = names, context(len(names))
        self.sample = {name: sample.get(name) or symbol("pi") for name in names[1:]}
        self.given = {*given, *(name for name in names[1:] if name not in sample)}
        self.walls: list[Wall] = []
        trees = dict(enumerate(self.sample.values(), start=1))
        self.exact = {i: tree.value for i, tree in trees.items() if tree.kind == "number"}
        self._inexact = {i: tree for i, tree in trees.items() if i not in self.exact}
        self._approach(PRECISIONS[0])

    def _approach(self, bits: int) -> None:
        """Move the stand-in to within that many bits of the sample point."""
        self._bits = bits
        with precision(bits):
            balls = {i: enclosure(tree, {}).real for i, tree in self._inexact.items()}
            self._box = {i: acb(ball + arb(0, ball.rad())) for i, ball in balls.items()}
        self.point = {**self.exact, **{i: interval(ball.mid())[0] for i, ball in balls.items()}}

    def balls(self) -> dict[str, acb]:
        """Return balls around the sample point, at the current precision."""
        return enclosures(self.sample)

    def lean(self, polynomials: Iterable[Poly], harmless: Test | None = None, at: Node | None = None) -> None:
        """Make the factors of some polynomials walls. With ``at``, their first variable stands for that real tree."""
        for p in irreducibles(p.project_to_context(self.ring) for p in polynomials):
            own = at if X in held(p) else None
            self.walls.append(Wall(p, sign := self.sign(p, own), own, harmless))
            if not sign:
                raise OnWall("a singularity meets a bound or another singularity")

    def sign(self, p: Poly, at: Node | None = None) -> int:
        """Return the sign that p has at the sample point and its stand-in, or 0 if it is zero or unknown."""
        if (image := specialised(p, self.exact)).is_constant():
            return 0 if not image else 1 if image.leading_coefficient() > 0 else -1
        for bits in (bits for bits in PRECISIONS if bits >= self._bits):
            self._approach(bits)
            with precision(bits):
                first = {X: acb(enclosure(at, self.balls()).real)} if at else {}
                ball = polynomial_ball(image, {**self._box, **first}).real
            if not ball.contains(0):
                return 1 if ball > 0 else -1
        return 0

    def side(self, c: Element) -> Side:
        """Return the side of an element that is free of x and not zero."""
        self.lean(turning_points(c), lambda balls: has_a_side(element_ball(c, balls)))
        return side(c, self.point)

    def depends(self, wall: Wall) -> set[str]:
        """Return the names in a wall."""
        inner = names(with_calls(wall.at)) - {self.names[X]} if wall.at else set()
        return inner | {self.names[i] for i in held(wall.polynomial) if i != X}

    def used(self) -> set[str]:
        """Return the names on whose values any decision has depended."""
        return {name for wall in self.walls for name in self.depends(wall)} - {"pi"}

    def example(self) -> str:
        """Return the sample point as text, as far as any decision has depended on it."""
        with precision(PRECISIONS[1]):
            return ", ".join(_setting(name, z) for name, z in self.balls().items() if name in self.used())


def rank(roots: Sequence[RealRoot], value: Enclosure, is_a_root: bool) -> int:
    """Return 2 i + 1 if a real number is the root number i, and 2 i if it is none and i roots lie below it."""
    for bits in PRECISIONS:
        with precision(bits):
            own, balls = value().real, [root.enclose().real for root in roots]
        if own.is_finite() and sum(ball.overlaps(own) for ball in balls) == is_a_root:
            return 2 * sum(ball < own for ball in balls) + is_a_root
    raise OnWall("a bound cannot be told from a singularity")


def _setting(name: str, z: acb) -> str:
    """Return the value of a name in words. One just beside a short number, where a wall may lie, is not that number."""
    text = rounded(z)
    is_beside = len(text.partition("e")[0].strip("-0.")) < 5 and not z.real.overlaps(arb(text))
    return f"{name} next to {text}" if is_beside else f"{name} = {text}"

"""Where a path shrinks to a point at which its integrand is singular.

The substitution x = a + (b - a) u gives F = (b - a) f, in which b - a may cancel a pole: t/(x^2 + t^2) on (0, t)
becomes 1/(u^2 + 1). The integral over no path is zero, so that of F is the user's at b = a only if F vanishes there.
"""

from contextlib import suppress

from ...errors import InputError
from ..arithmetic.flint import acb, arb
from ..arithmetic.polynomials import Poly, X, coefficients, degree, divides
from ..expressions.tree import Node, names, substitute
from ..functions.reader import Reader
from ..functions.writer import written
from ..operator.normal_form import T
from ..printing.elements import tree_of
from ..real.balls import Balls, enclosure
from ..real.branch import zeros_and_poles
from ..real.points import held, irreducibles
from ..real.ranges import Range
from .split import Finder


def keep_from_collapsing(finder: Finder, f: Node, length: Node, within: Range) -> None:
    """Lean on the walls at which the length b - a vanishes, unless the function F of the finder does too."""
    if not finder.f or within.names[T] not in names(length):
        return

    def is_harmless(balls: Balls) -> bool:
        is_bounded = enclosure(f, {**balls, within.names[X]: acb(arb(0, 1))}).is_finite()
        return is_bounded or not enclosure(length, balls).contains(0)

    walls = irreducibles(zeros_and_poles(finder.reader.value(length).coefficient()))
    within.lean([p for p in walls if T in held(p) and not _vanishes(finder, p)], is_harmless)


def _vanishes(finder: Finder, p: Poly) -> bool:
    """Return True only if the function of a finder is zero wherever p is."""
    f, tower = finder.f, finder.f.ring.evaluator.tower
    if all(divides(p, part) for c in f.terms.values() for part in c.parts().values()):
        return True
    if degree(p, T) == 1:
        parts = coefficients(p, T)
        root = tree_of(-tower.lift(parts.get(0, p * 0)) / tower.lift(parts[1]))
        with suppress(InputError):
            there = substitute(written(f), {tower.names[T]: root})
            return not Reader(there, tower.names, 2, limits=tower.limits, integrated=1).function
    return False

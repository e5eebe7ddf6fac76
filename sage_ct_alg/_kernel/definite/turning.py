"""The bound RootOf(p, x0): the root of the numerator of p that is nearest to x0 at ``near``.

That root must be real and simple there. It then continues to a range around ``near``, as a place. In a
right side it is the nearest of the real roots, so the range also ends where another of those becomes as near.
"""

from collections.abc import Mapping, Sequence
from math import prod

from ...errors import InputError, advice
from ..arithmetic.flint import acb, fmpz_poly, precision
from ..arithmetic.polynomials import Poly, X, coefficients, degree, factors, leading
from ..catalogue.table import TABLE, calls_in
from ..evaluation.evaluator import Evaluator
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, names, number, rewrite, symbol
from ..numbers.number_field import complex_roots
from ..numbers.real_roots import RealRoot, separated
from ..printing.text import to_text
from ..real.balls import Balls, enclosure, rounded
from ..real.points import polynomial_ball, univariate
from ..real.polynomial_root import PolynomialRoot, root_tree
from ..real.ranges import Range, Refusal
from ..syntax.integrals import Bound

_ROOT_OF = TABLE["RootOf"]
_BITS = 512  # and those of the coefficients: distances that agree to so many count as a tie


def has_root(bound: Bound) -> bool:
    """Return whether a bound calls RootOf."""
    return isinstance(bound, Node) and any(node.value is _ROOT_OF for node in calls_in(bound))


def resolved(bound: Bound, known: Sequence[str], near: Mapping[str, Node], limits: Limits) -> Bound:
    """Return a bound with each call of RootOf replaced by its place."""
    if not isinstance(bound, Node):
        return bound
    within = Range(known, {**{name: number(1) for name in known if name != "pi"}, **near}, near)
    if is_algebraic(rest := rewrite(bound, lambda node: symbol(known[X]) if node.value is _ROOT_OF else None)):
        Evaluator(known, limits).value(rest)  # which keeps it within the limits
    if any(has_root(arg) for node in calls_in(bound) if node.value is _ROOT_OF for arg in node.args):
        raise InputError("the arguments of RootOf cannot hold another RootOf")
    return rewrite(bound, lambda node: _place(node, within, limits) if node.value is _ROOT_OF else None)


def keep_nearest(root: PolynomialRoot, within: Range) -> None:
    """Lean on the walls within which no other real root is as near to x0. There x0 + y and x0 - y are both roots."""
    p, x0 = root.polynomial, root.x0
    v = p.context().gen(X)
    centred = sum((c * (v + x0.p) ** j * x0.q ** (degree(p) - j) for j, c in coefficients(p).items()), p * 0)
    even, odd = (
        sum((c * v ** (j // 2) for j, c in coefficients(centred).items() if j % 2 == k), p * 0) for k in (0, 1)
    )

    def is_harmless(balls: Balls) -> bool:
        at, own = {i: balls[name] for i, name in enumerate(within.names) if i != X}, root.ball(balls)
        mirrored = 2 * x0 - own  # which is no other root, if p is not zero there, or is monotonic on the way
        tests = (p, mirrored), (p.derivative(X), own.union(mirrored))
        return any(not polynomial_ball(q, {**at, X: z}).contains(0) for q, z in tests)

    if odd and len(roots := separated([univariate(p, within.point)])[0]) > 1:
        within.lean([even.resultant(odd, X)], is_harmless)
        with precision(_BITS):
            nearest = min(roots, key=lambda own: abs(own.enclose() - x0).mid())
        if nearest != root.at(within.point):
            raise Refusal(f"{root.name} names another root")


def _place(node: Node, within: Range, limits: Limits) -> Node:
    x0, text, x = node.args[1], to_text(node), within.names[X]
    walls = _factors(node, within, limits)
    if not is_algebraic(x0) or x in names(x0):
        raise InputError(f"in {text}, the second argument must be a number near the root")
    Evaluator(within.names, limits).value(x0)  # which refuses a division by zero
    if free := names(node) - {x} - within.given:
        raise InputError(f"which root {text} is depends on {', '.join(sorted(free))}; give {advice('near=', '--near')}")
    if not all(within.sign(leading(p)) for p in walls):
        raise InputError(f"a root of {text} is infinite at the point given as near; choose another point")
    simple = [within.sign(p.discriminant(X)) for p in walls]
    p, root = _nearest(node, walls, within)
    if not simple[walls.index(p)]:
        raise InputError(f"two roots of {text} meet at the point given as near; choose another point")
    return root_tree(p, within.names, root, within.point)


def _factors(node: Node, within: Range, limits: Limits) -> list[Poly]:
    """Return the irreducible factors of the numerator that hold x."""
    x = within.names[X]
    p = Evaluator(within.names, limits).value(node.args[0]) if is_algebraic(node.args[0]) else None
    if p is None or p.tower.has_generators(p.num):
        raise InputError(
            f"in {to_text(node)}, the first argument must be a rational function of {x} and the parameters; "
            "clear its radicals, or put a parameter in the place of a constant"
        )
    if not (found := factors(p.tower.lower(p.num))):
        raise InputError(f"{to_text(node)} names no root: the numerator of its first argument is free of {x}")
    return [v for v, _ in found]


def _nearest(node: Node, walls: list[Poly], within: Range) -> tuple[Poly, RealRoot]:
    """Return the nearest root at the sample point, and the factor that has it."""
    text, images = to_text(node), [univariate(p, within.point) for p in walls]
    whole = prod(images, start=fmpz_poly([1]))
    with precision(_BITS + 4 * whole.height_bits()):
        x0 = enclosure(node.args[1], within.balls())
        if not x0.is_finite():
            raise InputError(f"in {text}, the second argument is infinite at the point given as near")
        best, *others = sorted(complex_roots(whole), key=lambda z: abs(z - x0).mid())
        if not best.imag.is_zero():
            raise InputError(f"{text} is not real: the nearest root is {rounded(best)}")
        if tied := [z for z in others if not abs(z - x0) > abs(best - x0)]:
            both = " and ".join(rounded(z) for z in sorted([best, tied[0]], key=lambda z: acb(z).real.mid()))
            raise InputError(f"{text} could be either of {both}; move the second argument towards one")
        root = next(root for root in separated([whole])[0] if root.enclose().overlaps(best))
    if root.is_root_of(whole.derivative()):
        raise InputError(f"{text} is a multiple root at the point given as near; choose another point")
    return next(p for p, image in zip(walls, images, strict=True) if root.is_root_of(image)), root

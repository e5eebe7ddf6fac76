"""The value of a definite integral, as a ball with a given number of correct digits."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property

from ...errors import InputError
from ..analytic.digits import DEPTH, bits_of, with_digits
from ..arithmetic.flint import acb, arb, fmpz_poly, precision
from ..definite.integral import Integral
from ..definite.question import prepared
from ..definite.split import Stretch
from ..evaluation.integrand import Integrand
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic
from ..expressions.tree import AlgebraicNumber, Node, difference, number, rewrite
from ..numbers.real_roots import RealRoot
from ..numbers.roots import Root
from ..printing.tidy import tidied
from ..progress import Progress
from ..real.balls import PRECISIONS, enclosures
from ..real.points import held
from ..real.polynomial_root import PolynomialRoot
from ..real.ranges import OnWall, Range, Refusal
from ..real.values import Values
from ..single.options import Options
from ..syntax.integrals import Bound
from .antiderivative import Antiderivative
from .legs import legs
from .parameters import put_in
from .periodic import PeriodicTail
from .quadrature import MOST_BITS, by_quadrature


class Value:
    """A convergent integral without free names."""

    def __init__(
        self,
        integrand: Integrand,
        lower: Bound,
        upper: Bound,
        at: Mapping[str, Node],
        conditions: Sequence[Node] = (),
        spare: Collection[str] = (),
    ) -> None:
        integrand, lower, upper, known, near = put_in(replace(integrand, t=""), lower, upper, conditions, at, spare)
        question = prepared(integrand, lower, upper, near, known)
        self._values, self._limits = question.near, integrand.limits
        self._range = Range(question.known, {"": number(1), **self._values}, {"", *near})
        try:
            _, stretches, values = Integral(question, Options()).stretches(self._range)
        except OnWall as refusal:
            raise InputError(f"the path cannot be shown to be clear at these values: {refusal}") from None
        except Refusal as refusal:
            raise InputError(refusal.cause) from None
        kept = [stretch for stretch in stretches if not _is_empty(stretch, values)]
        self._endless_ones = [*filter(_is_endless, kept)]
        self._parts = [
            _Part(stretch, self._range, self._values, self._limits) for stretch in kept if not _is_endless(stretch)
        ]

    def with_digits(self, digits: int, show: bool | None = False) -> acb:
        """Return a ball around the integral with that many digits."""
        with Progress(show) as progress:
            ball = cache(lambda bits: self.ball(bits, progress))
            if not any(part.has_long_waves() for part in self._parts) and not ball(bits_of(digits) + 24).contains(0):
                return with_digits(ball, digits, limits=self._limits)
            # Waves may cancel all but a tiny part of the integrand. How tiny, the equations tell.
            found = [leg.cancellation() for part in self._parts for leg in part.antiderivatives]
            likely, most = (max(column) for column in zip((0, 0), *found, strict=True))
            return with_digits(lambda bits: ball(bits + likely), digits, DEPTH + most // 3, self._limits)

    def ball(self, bits: int, progress: Progress | None = None) -> acb:
        """Return a ball around the integral, to about so many bits of its integrand."""
        found = [part.ball(bits, progress) for part in self._parts]
        found += [self._endless(stretch, bits, progress) for stretch in self._endless_ones]
        with precision(bits + 64):
            return sum(found, acb(0))

    def _endless(self, stretch: Stretch, bits: int, progress: Progress | None) -> acb:
        """Return a ball around the integral over infinitely many periods."""
        coordinate, ends, error = stretch.finder.coordinate, [stretch.start, stretch.stop], arb(0)
        first = next((coordinate.turn(end, self._range) for end in ends if not end.is_endless), 0)
        for i, end in enumerate(ends):
            if end.is_endless:
                with precision(PRECISIONS[1]):
                    periods = PeriodicTail(stretch.finder, 1 if end.v == 1 else -1, enclosures(self._values))
                turn, tail = periods.turns(first, bits)
                ends[i], error = coordinate.at(number(0), RealRoot(fmpz_poly([0, 1]), 0), turn), error + tail
        finite = stretch._replace(start=ends[0], stop=ends[1], regular=())
        found = _Part(finite, self._range, self._values, self._limits).ball(bits, progress)
        with precision(bits + 64):
            return found + acb(arb(0, error.upper()), 0 if found.imag.is_zero() else arb(0, error.upper()))


class _Part:
    """The integral over one stretch."""

    def __init__(self, stretch: Stretch, within: Range, values: Mapping[str, Node], limits: Limits) -> None:
        self._stretch, self._range, self._values, self._limits = stretch, within, values, limits
        self._is_smooth = len(stretch.regular) == 2

    @cached_property
    def antiderivatives(self) -> list[Antiderivative]:
        """Those of its legs."""
        found = legs(self._stretch, self._range)
        found = [replace(leg, lower=_numbers(leg.lower), upper=_numbers(leg.upper)) for leg in found]
        return [part for leg in found for part in Antiderivative(leg, self._values, self._limits).parts()]

    def has_long_waves(self) -> bool:
        """Return whether so many waves come before an oscillating tail that a low precision would save little."""
        legs = [] if self._is_smooth else self.antiderivatives
        return any(leg.oscillates and leg.cancellation()[0] > 5000 for leg in legs)

    def ball(self, bits: int, progress: Progress | None) -> acb:
        """Return a ball around it."""
        finder, lower, upper = self._stretch.finder, self._stretch.start.x, self._stretch.stop.x
        if bits <= MOST_BITS and self._is_smooth and isinstance(lower, Node) and isinstance(upper, Node):
            with precision(bits + 32):
                found = by_quadrature(finder.tree, finder.coordinate.x, lower, upper, enclosures(self._values), bits)
            if found is not None:
                return found
            self._is_smooth = False
        parts = [antiderivative.integral(bits, progress) for antiderivative in self.antiderivatives]
        with precision(bits + 64):
            return sum(parts, acb(0))


def _is_endless(stretch: Stretch) -> bool:
    return stretch.start.is_endless or stretch.stop.is_endless


def _is_empty(stretch: Stretch, values: Values) -> bool:
    """Return True only if the two ends are the same."""
    a, b = stretch.start.x, stretch.stop.x
    if not (isinstance(a, Node) and isinstance(b, Node)):
        return False
    return values.is_zero(values.value(gap)) if is_algebraic(gap := tidied(difference(b, a))) else False


def _numbers(bound: Bound) -> Bound:
    """Return a bound in which each root of a polynomial with rational coefficients is an algebraic number."""

    def exact(node: Node) -> Node | None:
        if not isinstance(root := node.value, PolynomialRoot):
            return None
        if held(root.polynomial) != [0]:
            raise InputError("a turning point or a kink of a high degree needs rational values of the parameters")
        real = root.at({})
        return Node("algebraic", value=AlgebraicNumber(Root.enclosed(real.minimal, real.enclose), root.name))

    return rewrite(bound, exact) if isinstance(bound, Node) else bound

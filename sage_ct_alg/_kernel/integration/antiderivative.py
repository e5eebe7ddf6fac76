"""The integral over a leg, as a connection problem.

If M f = 0, an antiderivative F of f is a solution of M Dx. It is zero at an ordinary point inside the leg, where its
other Taylor coefficients come from the derivatives of f. The integral converges, so the limit of F at an end is its
coordinate at the leading term 1 of the local basis there, whether the end is ordinary, singular or infinite. An
irregular end is first moved to +oo, and :mod:`.tails` takes the far part.

At a low precision only the short pieces next to singular ends are taken in that way, and quadrature takes the rest.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import count
from math import factorial
from typing import Any, NamedTuple

from ...errors import InputError
from ..analytic.constants import constant, from_rational, in_balls
from ..analytic.continuation import always, carried
from ..analytic.digits import magnitude
from ..analytic.equation import Equation, Imprecise, Point
from ..analytic.steps import Step
from ..arithmetic.flint import acb, acb_mat, acb_poly, arb, fmpq, precision
from ..catalogue.table import parameters_in
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, difference, names, number, power, product, symbol, total
from ..functions.reader import Reader
from ..functions.writer import written
from ..numbers.real_roots import interval
from ..progress import Progress
from ..real.balls import PRECISIONS, enclosure, enclosures
from ..syntax.integrals import Bound
from .annihilator import annihilator
from .legs import Leg
from .majorants import Decay, Majorants
from .quadrature import MOST_BITS, by_quadrature
from .tails import Oscillating, decaying, first_bounded, short_above

_FRACTIONS = [fmpq(k, 16) for k in (8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13)]
_ATTEMPTS, _SQUARINGS = 4, 7
_DEEPEST = 40_000  # bits by which a value may be smaller than its integrand, and still be told from zero


class _Far(NamedTuple):
    """A point from which f is bounded, about how far into the leg that lies, and whether f decays exponentially."""

    start: fmpq
    step: fmpq
    decays: bool


class Antiderivative:
    """The antiderivative on a leg. Any other names in it have ``values``."""

    def __init__(self, leg: Leg, values: Mapping[str, Node], limits: Limits) -> None:
        self.leg, self._values, self._limits = leg, values, limits
        self._reader = Reader(
            leg.f, [leg.x, "", *sorted(parameters_in(leg.f) - {leg.x})], 1, limits=limits, integrated=0
        )
        self.is_zero, self._is_hard = not self._reader.function, False
        if not self.is_zero:
            m, derivatives = annihilator(self._reader.function)
            self._derivatives = [*map(written, derivatives)]
            zero = [c * 0 for c in m.coefficients[0]]
            self._equation = Equation(replace(m, coefficients=[zero, *m.coefficients]), values)

    def parts(self) -> list["Antiderivative"]:
        """Return antiderivatives on legs with the same sum, whose only irregular ends are upper bounds +oo."""
        leg, x = self.leg, symbol(self.leg.x)
        if self.is_zero:
            return []
        awkward = [self._is_awkward(bound) for bound in (leg.lower, leg.upper)]
        if not awkward[0] and (not awkward[1] or leg.upper == 1):
            return [self]
        centre, found = self._inside(), []
        for sign, bound, is_awkward in zip((-1, 1), (leg.lower, leg.upper), awkward, strict=True):
            half = Leg(product(number(sign), leg.f), leg.x, number(centre), bound)
            if is_awkward and bound == -1:
                half = half.moved(Node("negate", [x]), number(-1), number(-centre), 1)
            elif is_awkward and isinstance(bound, Node):  # x = bound + (centre - bound)/w, for w from 1 on
                length = difference(number(centre), bound)
                old = total([bound, product(length, power(x, -1))])
                half = half.moved(old, product(number(-1), length, power(x, -2)), number(1), 1)
            found.append(Antiderivative(half, self._values, self._limits))
        return found

    def _is_awkward(self, bound: Bound) -> bool:
        """Return whether an end is irregular, or a singular point that is no algebraic number."""
        if isinstance(bound, Node) and names(bound):
            return is_algebraic(bound) and not self._is_ordinary(bound)
        return not self._local(bound).is_regular

    def _local(self, bound: Bound) -> Point:
        return self._equation.at(constant(bound, self._values) if isinstance(bound, Node) else None)

    def _balls(self) -> list[acb_poly]:
        """Return the coefficients of M."""
        return [in_balls(p, self._equation.operands) for p in self._equation.polynomials[1:]]

    def _is_ordinary(self, point: Node) -> bool:
        """Return True only if M is not singular at a point, and the formulas for the derivatives have values."""
        with precision(2 * PRECISIONS[1]):
            x = enclosure(point, enclosures(self._values))
            return not self._balls()[-1](x).contains(0) and all(z.is_finite() for z in self._at(x))

    def _at(self, x: acb) -> list[acb]:
        values = {**enclosures(self._values), self.leg.x: x}
        found: Any = enclosure(Node("list", self._derivatives), values)
        return found

    def _ordinary(self, low: fmpq, high: fmpq) -> fmpq:
        """Return an ordinary point between two numbers, as near the middle as can be."""
        for q in _FRACTIONS:
            if self._is_ordinary(number(point := low + q * (high - low))):
                return point
        raise InputError("the integrand has no value that can be proved inside the path")

    def _inside(self) -> fmpq:
        """Return a short ordinary point inside the leg."""
        leg = self.leg
        for bits in PRECISIONS:
            with precision(bits):
                values = enclosures(self._values)
                ends = [enclosure(b, values).real for b in (leg.lower, leg.upper) if isinstance(b, Node)]
                if len(ends) < 2:
                    sign = next(b for b in (leg.upper, leg.lower) if not isinstance(b, Node))
                    start = ends[0] if ends else arb(-sign)
                    ends = [start, start + 2 * sign * abs(start).max(1)]
                if (length := abs(ends[1] - ends[0])) > 0 and length.rel_accuracy_bits() > 8:
                    unit = fmpq(2) ** int(interval((length.log() / arb(2).log()).mid())[0].floor() - 4)
                    low, high = sorted((interval(end.mid())[0] / unit).floor() * unit for end in ends)
                    return self._ordinary(low, high)
        raise InputError("the two bounds cannot be told apart")

    def _bounds(self, start: fmpq) -> list[Decay]:
        with precision(PRECISIONS[1]):
            return Majorants(self._reader, start, enclosures(self._values)).decays(self._reader.function)

    @cached_property
    def _far(self) -> _Far | None:
        """The far part, if the leg has an irregular end."""
        if self.leg.upper != 1 or self._local(1).is_regular:
            return None
        with precision(PRECISIONS[1]):
            lower = (
                enclosure(self.leg.lower, enclosures(self._values)).real if isinstance(self.leg.lower, Node) else arb(0)
            )
            origin = (
                fmpq(0) if lower <= 0 else interval(lower)[1] if lower.is_exact() else short_above(lower.upper(), 32)
            )
            step, found = first_bounded(self._bounds, origin)
        return _Far(self._ordinary(origin + step, origin + 3 * step), step, not any(d.rate.is_zero() for d in found))

    @property
    def oscillates(self) -> bool:
        """Whether the leg has an irregular end, at which f does not decay exponentially."""
        return self._far is not None and not self._far.decays

    @cached_property
    def _start(self) -> fmpq:
        return self._far.start if self._far else self._inside()

    def integral(self, bits: int, progress: Progress | None) -> acb:
        """Return a ball around the integral, to about so many bits of the integrand."""
        start, upper, tail = self._start, self.leg.upper, acb(0)
        with precision(bits + 256):
            if self._far and self._far.decays:
                end, tail = decaying(self._bounds, start, self._far.step, bits)
                upper = number(self._ordinary(end, end + (end - start) / 8))
            elif self._far:
                series = Oscillating(self._balls(), self._bounds, start, bits)
                end = series.end  # which is short, as a node of the path should be
                start = end if self._is_ordinary(number(end)) else self._ordinary(end, end * fmpq(9, 8))
                tail, upper = series.tail(start, self._at(acb(start))), number(start)
        is_slow = self._weight > 1 or self._far  # or else a few short steps do
        is_worth_a_try = is_slow and not self._is_hard and bits <= MOST_BITS * self._weight
        head = self._with_quadrature(upper, bits) if is_worth_a_try else None
        if head is None:
            head = self._continued(start, upper, bits, magnitude(tail.rad()), progress)
        with precision(2 * bits + 64):
            return acb((head + tail).real) if self._is_real() else head + tail

    @cached_property
    def _weight(self) -> int:
        """About how many times longer a step takes than for a small equation."""
        order = self._equation.order
        return max(order * (order + self._equation.degree_of(order)) // 24, 1)

    def _taylor(self, point: fmpq) -> list[acb]:
        """Return the coordinates of the antiderivative that is zero at an ordinary point."""
        return [acb(0), *(c / factorial(k + 1) for k, c in enumerate(self._at(acb(point))))]

    def _constant_term(self, end: Bound, coordinates: list[acb]) -> acb:
        return coordinates[[(e.rational, log) for e, log in self._local(end).leading_terms].index((fmpq(0), 0))]

    def _continued(self, start: fmpq, upper: Bound, bits: int, error: int, progress: Progress | None) -> acb:
        """Return the integral up to a bound, by continuation from a point inside. An error of 2^error is enough."""
        work = bits
        for _ in range(_ATTEMPTS):  # the farther the end, the more the other solutions outgrow f on the way
            with precision(work + 64):
                taylor = self._taylor(start)
                first, last = (self._limit(taylor, start, end, work, progress) for end in (self.leg.lower, upper))
                found = last - first
                size = sum((abs(c * start**k) for k, c in enumerate(taylor)), abs(found).lower())
            lost = magnitude(found.rad()) - max(error, magnitude(size) - bits)
            if not self._far or lost <= 8:
                break
            work += min(lost + 32, 8 * work)
        return found

    def _limit(self, taylor: list[acb], start: fmpq, end: Bound, bits: int, progress: Progress | None) -> acb:
        """Return the limit at an end of the solution with some Taylor coefficients."""
        if isinstance(end, Node) and end.kind == "number" and end.value == start:
            return acb(0)
        if not any(c.rel_accuracy_bits() > 8 for c in taylor if not c.is_zero()):
            bits = min(bits, PRECISIONS[1])  # more would not make up for data without a digit
        path = [from_rational(start), constant(end, self._values) if isinstance(end, Node) else end]
        return self._constant_term(end, carried(self._equation, taylor, path, bits, always, progress))

    def _with_quadrature(self, upper: Bound, bits: int) -> acb | None:
        """Return the integral up to a bound, or None if quadrature does not take the middle of the path quickly."""
        try:
            (a, first), (b, last) = (self._last_piece(bound, bits) for bound in (self.leg.lower, upper))
        except Imprecise:
            return None
        with precision(bits + 32):
            middle = by_quadrature(self.leg.f, self.leg.x, a, b, enclosures(self._values), bits, 2 * self._weight)
            self._is_hard = middle is None
            return None if middle is None else middle + last - first

    def _last_piece(self, end: Bound, bits: int) -> tuple[Node, acb]:
        """Return an ordinary point that is one step from an end at most, and the integral from there to that end."""
        if isinstance(end, Node) and self._is_ordinary(end):
            return end, acb(0)
        for point, quarters in self._towards(end):
            step = Step(self._local(end), from_rational(point), quarters, backwards=True)
            if not step.steepness(bits):
                break
        with precision(bits + 64):
            taylor = self._taylor(point)
            coordinates = step.matrix(bits + 32) * acb_mat(len(taylor), 1, taylor)
        return number(point), self._constant_term(end, coordinates.entries())

    def _towards(self, end: Bound) -> Iterator[tuple[fmpq, int]]:
        """Yield short ordinary points in the disc around an end, ever nearer, each with the argument of its s."""
        for k in count(3, 2):
            with precision(PRECISIONS[1] + k):
                others = [acb(self._start), *(root.ball for root in self._equation.singularities())]
                if not isinstance(end, Node):
                    far = end * fmpq(2) ** (max(map(magnitude, [acb(1), *others])) + k)
                    found = self._ordinary(far, 3 * far), 1 - end
                else:
                    z = enclosure(end, enclosures(self._values)).real
                    h = fmpq(2) ** (min(magnitude(w - z) for w in others if not w.overlaps(z)) - k - 2)
                    h, quarters = (h, 0) if z < self._start else (-h, 2)
                    origin = (interval(z.mid())[0] / h).ceil() * h
                    found = self._ordinary(origin, origin + 2 * h), quarters
            yield found

    def _is_real(self) -> bool:
        """Return True only if f is real, as a solution of a real M with real initial values."""
        numbers = [*self._at(acb(self._start)), *(c for p in self._balls() for c in p.coeffs())]
        return all(c.imag.is_zero() for c in numbers)

    def cancellation(self) -> tuple[int, int]:
        """Return by how many bits waves will likely make the integral smaller than f, and by how many they could.

        A wave of the rate r leaves about exp(-r d) of a function whose singularities lie at the distance d, and about
        exp(-r^2 / 4) of a Gaussian. These figures only choose the precision.
        """
        with precision(PRECISIONS[1]):
            *lower, top = self._balls()
            distance = _largest_root(top)
            x = acb(1, 1) * (2 * arb(distance).max(1))
            sizes = ((abs(a(x) / top(x)).upper(), len(lower) - k) for k, a in enumerate(lower))
            rate = max(float(size.root(k)) if size > 0 else 0.0 for size, k in sizes)
        likely = min(1.45 * rate * distance, _DEEPEST)
        return int(likely), int(min(2 * likely + (rate * rate if self._far and self._far.decays else 0), _DEEPEST))


def _largest_root(p: acb_poly) -> float:
    """Return about the largest modulus of a root. Graeffe's squarings make a rough bound sharp."""
    for _ in range(_SQUARINGS):
        p = acb_poly((p * p(acb_poly([0, -1]))).coeffs()[::2])
    return float(p.root_bound().upper().root(2**_SQUARINGS)) if p.degree() > 0 and p.root_bound() > 0 else 0.0

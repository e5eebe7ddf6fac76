"""The first terms of the asymptotic expansion of the coefficients of a power series solution.

The singular points of the equation are taken circle by circle, from 0 outwards. The series is continued to each, and
its coordinates there are multiplied by what :mod:`.transfer` gives. If the series is singular at a point, the first
constant that is not zero belongs to a power n^(-nu - 1), for an exponent nu there. If none of these can be told from
zero on a circle, they are kept as balls around zero, and the next circle is taken, as if the series were analytic so
far. If it is not, one of those balls holds the true first term, beside which all later ones are negligible.

    >>> from sage_ct_alg._kernel.sequences.sequence import Solution
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> binomials = Solution("t", [parse("2"), parse("4*t - 1")], [parse("1")])
    >>> asymptotics(binomials, 2, 6).text()
    '0.564190... 4^n n^(-1/2) (1 - 0.125000.../n)'
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from numbers import Integral
from typing import Any

from ...errors import InputError, excerpt
from ..analytic.constants import Constant, evaluated, from_rational, from_root
from ..analytic.continuation import carried
from ..analytic.digits import checked_digits, with_digits
from ..arithmetic.flint import acb, arb, fmpq, fmpz_poly, precision
from ..arithmetic.polynomials import context
from ..expressions.limits import DEFAULT, Limits
from ..expressions.tree import names
from ..holonomic.function import Function
from ..numbers.roots import Root
from ..progress import Progress
from ..sequences.generating import generating_function
from ..sequences.sequence import Solution
from .formula import Formula, Term
from .transfer import Expansions, Power, Transfer

HIGHEST_ORDER = 100

_BITS = 256


def asymptotics(
    series: Solution, order: Any, digits: Any, limits: Limits = DEFAULT, progress: Progress | None = None
) -> Formula:
    """Return the terms with the first ``order`` powers of n, counted from the first whose constant is not zero."""
    digits = checked_digits(digits, limits)
    if isinstance(order, bool) or not isinstance(order, Integral) or not 1 <= int(order) <= HIGHEST_ORDER:
        raise InputError(f"the order must be an integer from 1 to {HIGHEST_ORDER}, not {excerpt(order)}")
    if parameters := sorted(names(*series.trees[0], *series.trees[1]) - {series.t}):
        raise InputError(f"the parameter {parameters[0]} needs a value: put an algebraic number in its place")
    function, terms = _Function(generating_function(series, {}, limits), progress), list[Term]()
    for circle in function.circles():
        found = _on_circle(function, circle, int(order), digits, limits)
        terms += found
        if any(not term.constant.contains(0) for term in found):
            break
    return Formula(terms, digits, function.is_real)


def _on_circle(function: _Function, circle: Sequence[Transfer], order: int, digits: int, limits: Limits) -> list[Term]:
    """Return the terms that the points of one circle give, largest first."""
    terms: list[Term] = []
    for top in sorted({-exponent - 1 for point in circle for _, exponent in point.basis}, reverse=True):
        lowest = top - (order - 1)
        with precision(_BITS):
            slots = [(point, power) for point in circle for power in point.weights(lowest, acb(0))]
        slots.sort(key=lambda slot: slot[1], reverse=True)
        constants = with_digits(partial(function.constants, slots, lowest), digits, limits=limits)
        terms = [Term(c, _inverse(point.root), *power) for c, (point, power) in zip(constants, slots, strict=True)]
        first = next((term.exponent for term in terms if not term.constant.contains(0)), None)
        if first is not None and first >= top:
            powers = {term.exponent for term in terms if term.exponent < first} | {first - k for k in range(order)}
            last = sorted(powers, reverse=True)[order - 1]
            return [term for term in terms if term.exponent >= last]
    return terms if first is not None else [term for term in terms if term.exponent >= top]


class _Function:
    """The generating function, with its coordinates at the singular points as they are found."""

    def __init__(self, function: Function, progress: Progress | None) -> None:
        self._function, self._progress, self.is_real = function, progress, function.is_real
        self._operator, self._equation = function.operator, function.equation
        self._roots = [root for root in self._equation.algebraic_singularities() if root.coefficients[0]]
        self._coordinates: dict[tuple[Root, int], list[acb]] = {}

    def circles(self) -> Iterator[list[Transfer]]:
        """Yield the singular points of each modulus, from the smallest on. On a circle they go by their argument."""
        roots, known = self._roots, dict[object, Expansions]()
        while roots:
            circle = _smallest(roots)
            roots = [root for root in roots if root not in circle]
            circle.sort(key=lambda root: (-float(root.ball.real.mid() / abs(root.ball)), root.ball.imag > 0))
            yield [Transfer(self._operator, self._equation, root, known) for root in circle]

    def constants(self, slots: Sequence[tuple[Transfer, Power]], lowest: fmpq, bits: int) -> list[acb]:
        """Return the constant of each power at its point."""
        points = {point.root: point for point, _ in slots}
        found: dict[Root, dict[Power, acb]] = {}
        for root, point in points.items():
            if self.is_real and (mirror := root.conjugate()) in found:
                found[root] = {power: c.conjugate() for power, c in found[mirror].items()}
            else:
                found[root] = self._constants_at(point, lowest, bits)
        return [found[point.root][power] for point, power in slots]

    def _constants_at(self, point: Transfer, lowest: fmpq, bits: int) -> dict[Power, acb]:
        bend, rho = self._bend(point.root), point.place.ball()
        if (point.root, bits) not in self._coordinates:
            detour = [point.place / (from_rational(1) / bend)] if bend else []
            start, path = self._function.coordinates(bits), [from_rational(0), *detour, point.place]
            self._coordinates[point.root, bits] = carried(self._equation, start, path, bits, None, self._progress)
        coordinates, rest, found = self._coordinates[point.root, bits], 1 - bend.ball() if bend else acb(1), {}
        for power, weights in point.weights(lowest, (-rho * rest).log() - rest.log()).items():
            total = sum((coordinates[j] * weight for j, weight in weights.items()), acb(0))
            found[power] = acb(total.real) if self.is_real and rho.imag.is_zero() else total
        return found

    def _bend(self, root: Root) -> Constant | None:
        """Return a w such that the path 0, w rho, rho misses the other singular points, or None to go straight."""
        with precision(_BITS):
            ratios = [other.enclose() / root.enclose() for other in self._roots if other != root]
            if not any(_may_be_between(z) for z in ratios):
                return None
            for k in range(2, 4 + 2 * len(ratios)):  # a point is in the way of two of these at most
                w = acb(0.5, fmpq(1, k))
                is_blocked = any(_may_be_between(z / w) or _may_be_between((1 - z) / (1 - w)) for z in ratios)
                if not is_blocked and not (root.enclose() * (1 - w)).imag.contains(0):
                    break
        return from_rational(fmpq(1, 2), fmpq(1, k))


def _may_be_between(z: acb) -> bool:
    return z.overlaps(acb(arb(0.5, 0.5)))


def _smallest(roots: Sequence[Root]) -> list[Root]:
    """Return the roots of least modulus."""
    bits = _BITS
    while True:
        with precision(bits):
            moduli = [abs(root.enclose()) for root in roots]
            roots = [root for root, size in zip(roots, moduli, strict=True) if not any(m < size for m in moduli)]
        upper = [root for root in roots if not (root.ball.imag < 0 and root.conjugate() in roots)]
        if len(upper) == 1 or len({*map(_norm, upper)}) == 1:
            return [*roots]
        bits *= 2


def _norm(root: Root) -> Root:
    """Return the square of the modulus."""
    _, u, v = context(3).gens()
    square = evaluated(u * v, [from_root(root), from_root(root.conjugate())]).root
    assert square is not None
    return square


def _inverse(root: Root) -> Root:
    return Root.enclosed(fmpz_poly([*reversed(root.coefficients)]), lambda: 1 / root.enclose())

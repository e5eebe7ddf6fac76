"""Whether an integral diverges at an end, for given real values of t and the parameters.

A term c s^k exp(E) cos(P) ds diverges for every k if its factor grows exponentially. If the factor oscillates like
cos(1/s^m), it diverges for k <= -1 - m, where m = 0 stands for no oscillation. Terms may cancel, so those that grow or
oscillate alike are added up first, and balls show whether a coefficient is left.

An exponent with a parameter is never a reason to refuse. The equation holds where the integral converges, and elsewhere
for its analytic continuation.
"""

from collections import defaultdict
from typing import Literal

from ...arithmetic.flint import acb, arb, fmpq
from ...arithmetic.polynomials import Poly
from ...curve.tower import Element
from ...functions.ring import Combination, Term
from ...printing.elements import tree_of
from ..definite.branch import is_constant, turning_points
from ..definite.real_roots import interval
from .balls import tree_ball
from .series import Local, S, Series, SingularPart

_DEPTH = 3  # how far terms that grow exponentially are compared


class Convergence:
    """The integral of f in the chart of ``local``. Its answer can change only at the ``walls``."""

    def __init__(self, local: Local, f: Combination) -> None:
        self._local, self._f = local, local.tame(f)
        self._parts = {term: local.singular_part(term) for term in list(self._f.terms)}
        rates = [c for part in self._parts.values() for k, c in part.exponent.items() if k < 0]
        self.walls: list[Poly] = [p for c in rates for p in turning_points(c)]

    def fails(self, values: dict[str, acb]) -> str | None:
        """Return how the integral fails to converge at a point, or None if it may converge."""
        local, f = self._local, self._f
        groups: dict[fmpq | None, list[Term]] = defaultdict(list)  # by the last k that diverges, if there is one
        for term, part in self._parts.items():
            if (bound := _last_divergent(part, values)) is not None:
                groups[None if bound == "all" else bound - local.stretch].append(term)
        for last, terms in groups.items():
            last = min(local.start(f, term) for term in terms) + _DEPTH if last is None else last
            terms = [term for term in terms if local.start(f, term) <= last]
            if unknown := next(filter(None, map(local.unknown_in, terms)), None):
                return f"cannot be shown to converge, since too little is known of {unknown.value.name}"
            coefficients: dict[tuple[fmpq, int], Series] = defaultdict(dict)
            for (k, j, constants), c in local.total(local.series(f, term, last) for term in terms).items():
                coefficients[k, j][fmpq(0), 0, constants] = c
            at = {**_beside(values), S: acb(fmpq(3, 7))}
            if any(not tree_ball(local.tree(c), at).contains(0) for c in coefficients.values()):
                return "diverges"
        return None


def _beside(values: dict[str, acb]) -> dict[str, acb]:
    """Return a point nearby, since a coefficient such as log(t) or gamma(a) may be zero or infinite at a simple one."""
    free = [name for name in values if name != "pi" and not name.startswith("_")]  # the user's own names
    steps = {name: arb(2 * i + 3).log() / 2**40 for i, name in enumerate(free)}
    return {name: value + steps.get(name, 0) for name, value in values.items()}


def _last_divergent(part: SingularPart, values: dict[str, acb]) -> fmpq | Literal["all"] | None:
    """Return the greatest k for which s^k times a factor is not integrable, or None if that is left open."""

    def ball(c: Element | None) -> acb:
        return acb(0) if c is None else tree_ball(tree_of(c), values)

    orders = sorted({*part.exponent, *part.phase})
    for k in (k for k in orders if k < 0):
        rate = ball(part.exponent.get(k)).real + abs(ball(part.phase.get(k)).imag)
        if not rate.contains(0):
            return "all" if rate > 0 else None
    powers = [c.get(fmpq(0)) for c in (part.exponent, part.phase)]
    if not all(c is None or is_constant(c) for c in powers):
        return None
    real: arb = ball(powers[0]).real - abs(ball(powers[1]).imag)
    return min([fmpq(0), *orders]) - 1 - interval(real)[0]

"""A function on one side of a point: whether it is integrable there, and its finite part.

Terms with different singular parts cannot cancel, so each group with one singular part is judged alone. A group is

    (c s^k log(s)^j + ...) exp(E) cos(P) ds,        E = e_m / s^m + ... + e_0 log(s),        and likewise P.

The first of the rates Re(e_m) + |Im(p_m)| that is not zero says whether the factor decays or grows. If all are zero
for m > 0, the factor oscillates like cos(1/s^m), where m = 0 stands for no oscillation. The group is then integrable
exactly if k + m + 1 + Re(e_0) - |Im(p_0)| > 0. Each of these signs is a decision of the range, and so is that the
frequency does not vanish. Only the leading term c is sought, so the rest is an explicit remainder.

The *finite part* of a function is its term with k = j = 0 and no singular part. This map is linear over
Q(t, parameters), and commutes with Dt and the shift if the point does not move.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import TypeAlias

from ...errors import InputError, advice
from ..arithmetic.flint import acb, fmpq, precision
from ..curve.tower import Element
from ..expressions.tree import Node, names
from ..functions.balls import Sample
from ..functions.reader import Reader
from ..functions.ring import Combination, Term
from ..printing.tidy import tidied
from ..real.balls import PRECISIONS, enclosure
from ..real.branch import holds_a_name
from ..real.polynomial_root import roots_in, with_calls
from ..real.ranges import OnWall, Refusal
from .series import Local, S, Series, SingularPart

Summand: TypeAlias = tuple[Element, list[Node]]
"""One of the values, times some constants."""

_DEPTH = 31  # how far a leading term is sought, if no power of s would make the remainder integrable
_ZERO = fmpq(0)


class Divergent(Refusal):
    """The integral does not converge, or is not known to."""


class Germ(Local):
    """The functions of a ring in one chart."""

    def check(self, f: Combination, continued: bool) -> None:
        """Refuse unless f is integrable. If it is ``continued``, any exponent that holds a name will do."""
        if self._is_damped(f):
            return
        f = self.tame(f)
        for part, terms in self._groups(f):
            m = self._oscillation(part)
            if m is not None and (m < 0 or not (continued and self._is_symbolic(part))):
                self._check_group(f, terms, part, m)

    def is_silent(self, f: Combination) -> bool:
        """Return True only if no function in the module of f has a finite part."""
        return self._is_damped(f) or all(map(self.singular_part, list(self.tame(f).terms)))

    def finite_part(self, f: Combination) -> list[Summand]:
        """Return the finite part of f."""
        f = self.tame(f)
        parts = [self.series(f, term, _ZERO) for term in list(f.terms) if not self.singular_part(term)]
        found = self.total(parts).items()
        return [(c, [self._constants[i] for i in constants]) for (k, j, constants), c in found if not k and not j]

    @cached_property
    def _rough_germ(self) -> "Germ":
        return type(self)(self._reader, self._chart, rough=True)

    def _is_damped(self, f: Combination) -> bool:
        """Return whether rough bounds on the functions of f show that it decays exponentially."""
        trees = (self._ring.symbols[i].tree for term in f.terms for i, _ in term.powers)
        bounded = (tree for tree in trees if tree.kind == "call" and tree.value.rough and self._moves(tree))
        if not any(self.limit(self._reader.value(tree.args[-1])) is None for tree in list(bounded)):
            return False
        rough, walls = self._rough_germ, self._values.range.walls
        before = len(walls)
        with suppress(OnWall):
            if all(rough._rate(part)[0] < 0 for part, _ in rough._groups(rough.tame(f))):
                return True
        del walls[before:]  # nothing leans on a bound that was too rough
        return False

    def _groups(self, f: Combination) -> list[tuple[SingularPart, list[Term]]]:
        """Return the terms of a tame function, by their singular part up to the sign of P."""
        parts, current = {term: self.singular_part(term) for term in list(f.terms)}, self._values.current
        groups: dict[object, tuple[SingularPart, list[Term]]] = {}
        for term, part in parts.items():
            exponent = frozenset((k, current(c)) for k, c in part.exponent.items())
            phase = frozenset((k, current(c)) for k, c in part.phase.items())
            key = exponent, frozenset([phase, frozenset((k, -c) for k, c in phase)])
            groups.setdefault(key, (part, []))[1].append(term)
        return list(groups.values())

    def _pair(self, part: SingularPart, k: fmpq) -> list[Element]:
        """Return the coefficients e and p of s^k."""
        return [self._values.current(side.get(k, self._values.tower.number(0))) for side in (part.exponent, part.phase)]

    def _waves(self, part: SingularPart, k: fmpq) -> list[Element]:
        """Return values whose real parts are those of e + i p and e - i p, for the coefficients of s^k."""
        values, (e, p) = self._values, self._pair(part, k)
        if values.is_real(p):
            return [e]
        turned = values.times_i(p)
        return [values.current(e) + turned, values.current(e) - turned]

    def _rate(self, part: SingularPart) -> tuple[int, fmpq]:
        """Return the sign of the first rate that is not zero, and the highest m."""
        orders = sorted(k for k in {*part.exponent, *part.phase} if k < 0)
        signs = (max(map(self._values.sign, self._waves(part, k))) for k in orders)
        return next(filter(None, signs), 0), -min(orders, default=_ZERO)

    def _oscillation(self, part: SingularPart) -> fmpq | None:
        """Return m if a factor oscillates, -1 if it grows, and None if it decays."""
        sign, m = self._rate(part)
        if sign:
            return fmpq(-1) if sign > 0 else None
        if m:
            e, p = self._pair(part, -m)
            self._values.range.side(e * e + p * p)  # the integral breaks where a frequency vanishes
        return m

    def _is_symbolic(self, part: SingularPart) -> bool:
        """Return whether the power of s holds a name."""
        powers = (side[_ZERO] for side in (part.exponent, part.phase) if _ZERO in side)
        return any(map(holds_a_name, powers))

    def _check_group(self, f: Combination, terms: list[Term], part: SingularPart, m: fmpq) -> None:
        values, symbolic = self._values, m >= 0 and self._is_symbolic(part)

        def integrable(k: fmpq) -> bool:
            shift = k + self._chart.stretch + m + 1
            return m >= 0 and all(values.sign(c + c.tower.number(shift)) > 0 for c in self._waves(part, _ZERO))

        first = min(self.start(f, term) for term in terms)
        is_leading = len(terms) == 1 and not terms[0].powers and not terms[0].sine
        if (is_leading or not symbolic) and integrable(first):
            return
        vague = [(self.start(f, term), tree) for term in terms if (tree := self.unknown_in(term))]
        limit, culprit = min(vague, key=lambda pair: pair[0], default=(None, None))
        known = [term for term in terms if not self.unknown_in(term)]
        option = advice("continuation=True", "--continuation")
        cure = f"; {option} gives the equation of its analytic continuation in the exponent" if symbolic else ""
        for depth in (2**j - 1 for j in count()):
            last = first + depth
            for k, c in self._coefficients(f, known, last):
                if limit is not None and k >= limit:
                    break
                if integrable(k):
                    return
                if self._looks_nonzero(c):
                    raise Divergent(f"the integral diverges at {self._chart.where}", cure)
                if not self._is_zero(c):
                    raise self._unknown_limit("a coefficient cannot be told from zero", cure)
            if limit is not None and culprit is not None and last >= limit:
                if integrable(limit):
                    return
                raise self._unknown_limit(f"too little is known of {culprit.value.name}", cure)
            if (not symbolic or depth >= _DEPTH) and integrable(last):
                return
            if (symbolic or m < 0) and depth >= _DEPTH:
                raise self._unknown_limit(f"its first {_DEPTH} terms cancel", cure)

    def _unknown_limit(self, reason: str, cure: str) -> Divergent:
        return Divergent(f"the integral cannot be shown to converge at {self._chart.where}, since {reason}", cure)

    def _coefficients(self, f: Combination, terms: list[Term], last: fmpq) -> Iterator[tuple[fmpq, Node]]:
        """Yield k with the coefficient of each s^k log(s)^j in a sum of terms, the lowest k first."""
        found: dict[tuple[fmpq, int], Series] = defaultdict(dict)
        for (k, j, constants), c in self.total(self.series(f, term, last) for term in terms).items():
            if not self._values.is_zero(c):
                found[k, j][_ZERO, 0, constants] = c
        return ((k, self.tree(found[k, j])) for k, j in sorted(found))

    def _looks_nonzero(self, c: Node) -> bool:
        """Return whether a coefficient is not zero at the sample point, or elsewhere."""
        with precision(PRECISIONS[1]):
            ball = enclosure(c, {**self._values.range.balls(), S: acb(fmpq(3, 7))})
        return not ball.contains(0) or Sample(with_calls(c)).is_zero() is False

    def _is_zero(self, c: Node) -> bool:
        """Return True only if a constant is zero, by the relations that the ring knows."""
        if roots_in(c := tidied(c)):
            return False
        try:
            return not Reader(c, ["", *sorted(names(c) | {"pi"})], 1, limits=self._ring.limits).function
        except InputError:
            return False

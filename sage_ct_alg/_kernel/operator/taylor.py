"""The recurrence of the Taylor coefficients of a solution, and the terms that a recurrence gives.

With theta = t Dt, the term t^j Dt^k is t^(j - k) theta (theta - 1) ... (theta - k + 1). So an operator is a power of t
times sum t^i Q_i(theta), and sum Q_i(m - i) a_(m-i) = 0 for every integer m, with a_m = 0 for negative m. This fixes
each term from those before it, except where Q_0 vanishes.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from operator import truediv
from typing import Any

from ..arithmetic.flint import fmpq, fmpq_poly, fmpz, fmpz_poly
from ..arithmetic.polynomials import coefficients
from ..curve.substitutions import shifted
from ..curve.tower import Element
from .frobenius import falling
from .normal_form import T
from .ore import Ore


def position(p: Element) -> int:
    """Return the index of t, or n, among the variables of the numerator."""
    return p.tower.slots + T


def at(p: Element, n: int) -> Element:
    """Return p(n)."""
    return p.tower.cancelled(p.num.subs({position(p): n}), p.den)


def by_powers(p: Element, variable: int | None = None) -> list[Element]:
    """Return the coefficients of a polynomial, lowest first: in t, or in another variable of the numerator."""
    parts = coefficients(p.num, position(p) if variable is None else variable)
    return [p.tower.cancelled(parts.get(j, p.num * 0), p.den) for j in range(max(parts, default=-1) + 1)]


def rational_roots(p: Element) -> list[fmpq]:
    """Return the fractions at which a nonzero p vanishes whatever the parameters are, each as often as it does."""
    i, parts = position(p), dict[tuple[int, ...], dict[int, fmpz]]()
    for m, c in p.num.terms():
        parts.setdefault((*m[:i], *m[i + 1 :]), {})[int(m[i])] = c
    dense = (fmpz_poly([part.get(j, 0) for j in range(max(part) + 1)]) for part in parts.values())
    return [root for root, k in fmpq_poly(reduce(fmpz_poly.gcd, dense)).roots() for _ in range(k)]


def integer_roots(p: Element) -> list[int]:
    """Return the distinct integers among the :func:`rational_roots`, in ascending order."""
    return sorted({int(root.p) for root in rational_roots(p) if root.q == 1})


def theta_rows(operator: Ore) -> list[Element]:
    """Return the Q_i with t in the place of theta, for an operator whose coefficients are polynomials in t."""
    tower, rows = operator.tower, dict[int, Element]()
    zero = tower.number(0)
    for k, p in enumerate(operator.coefficients):
        weight = tower.polynomial(fmpq_poly(list(falling(k))), position(p))
        for j, c in coefficients(p.num, position(p)).items():
            rows[j - k] = rows.get(j - k, zero) + tower.cancelled(c, p.den) * weight
    return [rows.get(i, zero) for i in range(min(rows), max(rows) + 1)]


def taylor_recurrence(operator: Ore) -> Ore:
    """Return the sum q_i Sn^i that annihilates the a_n, for an operator whose coefficients are polynomials in t."""
    return Ore([shifted(q, T, i) for i, q in enumerate(reversed(theta_rows(operator)))], shift=True)


def free_terms(recurrence: Ore) -> int:
    """Return how many first terms fix a solution of the recurrence of a differential operator."""
    return max([0, *(n + recurrence.order + 1 for n in integer_roots(recurrence.coefficients[-1]))])


class Relations:
    """The relations sum q_i(n) a_(n+i) = right[m] among terms of any field. Each has the index m of its last term.

    ``value`` takes a polynomial q_i and an n into that field. A right side that is not given is zero.
    """

    def __init__(
        self, steps: Sequence[Any], value: Callable[[Any, int], Any], right: Mapping[int, Any] | None = None
    ) -> None:
        self._order, self._top, self._value, self._right = len(steps) - 1, steps[-1], value, right or {}
        self._lower = [(i, q) for i, q in enumerate(steps[:-1]) if q]
        self._zero = value(self._top - self._top, 0)

    @staticmethod
    def of(recurrence: Ore) -> Relations:
        """Return the relations of a recurrence, among elements of its tower."""
        return Relations(recurrence.coefficients, at)

    def sides(self, terms: Sequence[Any], m: int) -> tuple[Any, Any]:
        """Return the q and the r in q a_m = r, given the terms before a_m."""
        n, value = m - self._order, self._value
        known = sum((value(q, n) * terms[n + i] for i, q in self._lower if n + i >= 0), self._zero)
        return value(self._top, n), self._right[m] - known if m in self._right else -known

    def error(self, terms: Sequence[Any], m: int) -> Any:
        """Return q a_m - r."""
        q, r = self.sides(terms, m)
        return q * terms[m] - r

    def hold(self, terms: Sequence[Any], start: int = 0) -> bool:
        """Return whether the terms satisfy the relations from an index on."""
        return not any(self.error(terms, m) for m in range(start, len(terms)))

    def continued(self, first: Sequence[Any], count: int, divide: Callable[[Any, Any], Any] = truediv) -> list[Any]:
        """Return that many terms, from at least the free ones."""
        terms = list(first[:count])
        for m in range(len(terms), count):
            q, r = self.sides(terms, m)
            terms.append(divide(r, q))
        return terms

"""The terms that a recurrence gives, in whichever of Sage's rings the initial terms lie."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from ..._kernel.operator.taylor import Relations
from ...errors import InputError
from .initial_terms import in_one_ring
from .transcendental import vanishes


def solution(
    steps: list[Any],
    initial_terms: Any,
    count: int,
    variable: str,
    unbound: Collection[int] = (),
    right: Mapping[int, Any] | None = None,
) -> tuple[Any, list[Any]]:
    """Return a ring and that many terms, for a recurrence that holds unless the index of its last term is ``unbound``.

    Its ``right`` sides are given by that index too. They and the initial terms must be free of the variable.
    Rational terms that are whole may come as integers.
    """
    right = {m: c for m, c in (right or {}).items() if not c.is_trivial_zero()}
    given, order = len(initial_terms), len(steps) - 1
    ring, values, lift = in_one_ring([*initial_terms, *right.values()], steps[-1].base_ring(), variable)
    terms, right = values[:given], dict(zip(right, values[given:], strict=True))
    relations = Relations(steps, lambda q, n: lift(q(n)), right)
    free = [m for m in range(given, count) if m in unbound or not steps[-1](m - order)]
    if free:
        needed = f"{free[-1] + 1} initial terms" if free[-1] else "1 initial term"
        raise InputError(f"the equation needs {needed} to fix a solution, but got {given}")
    for m in range(given):
        if m not in unbound:
            _check(relations, terms, m, is_fixed=bool(steps[-1](m - order)))
    if ring is QQ and not right:
        return ring, _continued_in_integers(steps, terms, count)[:count]
    if ring is SR and not right:
        return ring, _continued_symbolically(steps, terms, count, lift)[:count]
    if ring is SR:
        return ring, relations.continued(terms, count, lambda r, q: (r / q).expand())
    return ring, relations.continued(terms, count)


def as_rationals(ring: Any, terms: list[Any]) -> list[Any]:
    """Return rational terms as Sage's integers if all are whole, and else as its fractions. Others stay."""
    return [*map(ZZ if all(a.denominator() == 1 for a in terms) else QQ, terms)] if ring is QQ else terms


def _check(relations: Relations, terms: list[Any], m: int, is_fixed: bool) -> None:
    """Refuse a term that does not fit those before it. It ``is_fixed`` if they leave it no choice."""
    q, r = relations.sides(terms, m)
    error = q * terms[m] - r
    holds = vanishes(error) if error.parent() is SR else not error
    if holds is None:
        cure = f"it must be {r / q}, so write it that way or leave it out" if is_fixed else f"{r} must be zero"
        raise InputError(f"cannot decide whether the initial terms fit the equation at index {m}: {cure}")
    if not holds:
        expected = f"it must be {r / q}" if is_fixed else "the earlier terms leave no choice that fits"
        raise InputError(f"the initial terms contradict the equation at index {m}: {expected}")


def _continued_in_integers(steps: list[Any], terms: list[Any], count: int) -> list[Any]:
    """The latest terms are kept as integers over one denominator, so that no sum takes a gcd of long numbers."""
    scale, order = lcm([q.denominator() for q in steps]), len(steps) - 1
    *lower, top = ((q * scale).change_ring(ZZ) for q in steps)
    terms, latest = [ZZ(a) if a in ZZ else a for a in terms], ([ZZ.zero()] * order + terms)[len(terms) :]
    den = lcm([ZZ.one(), *(a.denominator() for a in latest)])
    latest = [ZZ(a * den) for a in latest]
    for n in map(ZZ, range(len(terms) - order, count - order)):
        total, divisor = sum((q(n) * a for q, a in zip(lower, latest, strict=True) if q), ZZ.zero()), -top(n)
        new, rest = total.quo_rem(divisor)
        if rest:
            missing = abs(divisor) // divisor.gcd(rest)
            new, den, latest = total * missing // divisor, den * missing, [a * missing for a in latest]
        latest = [*latest, new][1:]
        terms.append(new if den == 1 else new / den)
    return terms


def _continued_symbolically(steps: list[Any], terms: list[Any], count: int, lift: Callable[[Any], Any]) -> list[Any]:
    """The solution is linear in its first terms, so each is continued alone, in the operator's own exact field."""
    field, given = steps[-1].base_ring(), len(terms)
    units = {j: [field(int(i == j)) for i in range(given)] for j in range(max(given - len(steps) + 1, 0), given)}
    solutions = {j: Relations(steps, lambda q, n: field(q(n))).continued(unit, count) for j, unit in units.items()}
    later = [SR.sum(terms[j] * lift(a[m]) for j, a in solutions.items()).expand() for m in range(given, count)]
    return [SR.zero() if vanishes(a) else a for a in [*terms, *later]]

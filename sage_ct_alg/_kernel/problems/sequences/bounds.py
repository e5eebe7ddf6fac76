"""How small the equations of a solution of L can be, read off the singularities of L modulo a prime.

A telescoper L of order r has regular singularities with rational exponents, and so have its right factors. Let h(z) be
the number of its independent power series solutions at z. The point is a *true* singularity if h(z) < r.

- Fuchs' relation bounds the degree of a right factor M of order m. Let e(z) be the sum of the exponents of M at z, less
  m (m - 1) / 2. The e(z) of all points, with infinity, add up to -m (m - 1). At a true singularity and at infinity
  the exponents are among those of L, which bounds e(z) from below, and the leading coefficient of M vanishes at most m
  times. Anywhere else it vanishes at most e(z) times. No other coefficient has a higher degree.
- If L is the least equation of y, the least order of a recurrence for its terms is the sum of r - h(z) over z != 0.
  For the operators with Laurent polynomial coefficients that annihilate y are the recurrences, and this sum is the rank
  of the Mellin transform of the module that y generates.

The roots z of one irreducible factor v of the leading coefficient are treated at once, as t modulo v.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import floor, isqrt, perm

from ...arithmetic.flint import nmod_poly


@dataclass(frozen=True)
class Singularity:
    """A number of conjugate points, with their exponents in ascending order and with r - h."""

    points: int
    is_origin: bool
    exponents: Sequence[Fraction]
    defect: int


def true_singularities(operator: Sequence[nmod_poly]) -> list[Singularity]:
    """Return the finite true singularities."""
    found = (_singularity(operator, v, k) for v, k in operator[-1].factor()[1])
    return [z for z in found if z.defect]


def least_recurrence_order(operator: Sequence[nmod_poly]) -> int:
    """Return the least order of a recurrence for a series whose least equation is the given one."""
    return sum(z.points * z.defect for z in true_singularities(operator) if not z.is_origin)


def factor_degree(operator: Sequence[nmod_poly]) -> int:
    """Return a bound on the degree of every right factor of lower order."""
    order, top = len(operator) - 1, operator[-1]
    finite = true_singularities(operator)
    leading = [int(c[k + top.degree() - order]) if k + top.degree() >= order else 0 for k, c in enumerate(operator)]
    infinity = Singularity(1, False, sorted(-s for s in _exponents(leading, top.modulus())), 0)

    def bound(m: int) -> int:
        least = sum(z.points * (sum(z.exponents[:m]) - m * (m - 1) // 2) for z in (*finite, infinity))
        return m * sum(z.points for z in finite) + floor(-m * (m - 1) - least)

    return max(map(bound, range(order)), default=0)


def _singularity(operator: Sequence[nmod_poly], v: nmod_poly, multiplicity: int) -> Singularity:
    """With u = t - z, write u^(r - multiplicity) L as the sum of the u^i parts[i][k] u^k Dt^k."""
    order, p = len(operator) - 1, v.modulus()
    parts = _parts(operator, v, multiplicity, 1)
    exponents = _exponents([int(c[0]) for c in parts[0]], p)
    whole = sorted({int(s) for s in exponents if s >= 0 and s.denominator == 1})
    if len(whole) > 1:
        parts = _parts(operator, v, multiplicity, whole[-1] - whole[0] + 1)
    solutions = _series_solutions(parts, v, whole) if len(whole) > 1 else len(whole)
    return Singularity(v.degree(), not v[0], exponents, order - solutions)


def _parts(operator: Sequence[nmod_poly], v: nmod_poly, multiplicity: int, count: int) -> list[list[nmod_poly]]:
    """Return up to that many parts, scaled so that the first one ends with 1."""
    order, columns = len(operator) - 1, []
    count = min(count, order - multiplicity + 1 + max(c.degree() - k for k, c in enumerate(operator)))
    for k, c in enumerate(operator):
        start = k - order + multiplicity
        column = [v * 0] * max(-start, 0)
        for j in range(start + count):
            if j >= start:
                column.append(c % v)
            c = c.derivative() * pow(j + 1, -1, v.modulus())
        columns.append(column[:count])
    scale = columns[-1][0].xgcd(v)[1]
    return [[c * scale % v for c in part] for part in zip(*columns, strict=True)]


def _series_solutions(parts: Sequence[Sequence[nmod_poly]], v: nmod_poly, exponents: Sequence[int]) -> int:
    """Return h. Each integer exponent starts a solution, and may put one condition on the earlier ones."""
    zero, solutions = v * 0, list[list[nmod_poly]]()  # the latest term comes first
    for m in range(exponents[0], exponents[-1] + 1):
        reach = parts[: m - exponents[0] + 1]
        own, *steps = (sum((c * perm(m - i, k) for k, c in enumerate(part)), zero) for i, part in enumerate(reach))
        errors = [sum((q * c for q, c in zip(steps, y, strict=False)), zero) % v for y in solutions]
        if own:
            solutions = [[e * (-1 / own[0]), *y[: len(parts)]] for e, y in zip(errors, solutions, strict=True)]
            continue
        if any(errors):
            j = next(j for j, e in enumerate(errors) if e)
            error, lost = errors.pop(j), solutions.pop(j)
            solutions = [
                [(a * error - b * e) % v for a, b in zip(y, lost, strict=True)]
                for e, y in zip(errors, solutions, strict=True)
            ]
        solutions = [[zero, *y[: len(parts)]] for y in solutions]
        solutions.append([zero + 1] + [zero] * min(m - exponents[0], len(parts)))
    return len(solutions)


def _exponents(weights: Sequence[int], p: int) -> list[Fraction]:
    """Return the roots of sum weights[k] s (s - 1) ... (s - k + 1)."""
    indicial = nmod_poly([], p)
    for k, c in reversed(list(enumerate(weights))):
        indicial = indicial * nmod_poly([-k, 1], p) + c
    roots = [_fraction(int(s), p) for s, times in indicial.roots() for _ in range(times)]
    assert len(roots) == len(weights) - 1, "the exponents of a telescoper are rational"
    return sorted(roots)


def _fraction(residue: int, p: int) -> Fraction:
    """Return the small fraction with that residue."""
    near = Fraction(residue, p).limit_denominator(isqrt(p) // 2)
    return Fraction(residue * near.denominator - p * near.numerator, near.denominator)

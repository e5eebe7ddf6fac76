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

The roots z of one irreducible factor v of the leading coefficient are treated at once, as t modulo v. The exponents
may be too high to be read modulo one prime. So they are found first, from the images modulo several.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import perm, prod

from ..arithmetic.flint import fmpq, fmpq_poly, nmod_poly
from ..arithmetic.sampling import Unlucky
from ..arithmetic.specialization import small_fraction
from ..operator.indicial import indicial


@dataclass(frozen=True)
class Singularity:
    """A number of conjugate points, with their exponents in ascending order and with r - h."""

    points: int
    is_origin: bool
    exponents: Sequence[fmpq]
    defect: int


def exponents_of(images: Iterable[Sequence[nmod_poly]]) -> list[fmpq]:
    """Return the roots of all the indicial polynomials of L, given its images modulo one prime after the other.

    The monic polynomial with these simple roots lies in Q[s]. It is lifted until a further prime confirms it.
    """
    residues, modulus, lift = list[int](), 1, fmpq_poly()
    for operator in images:
        p = operator[-1].modulus()
        finite = (_indicial_at(_parts(operator, v, k, 1)) for v, k in operator[-1].factor()[1])
        roots = {int(s) for f in (*finite, _indicial_at_infinity(operator)) for s, _ in f.roots()}
        image = prod((nmod_poly([-s, 1], p) for s in roots), start=nmod_poly([1], p))
        if lift and nmod_poly(lift.numer(), p) == image * lift.denom():
            return [s for s, _ in lift.roots()]
        if residues and len(residues) != len(image):
            raise Unlucky
        unit = modulus * pow(modulus, -1, p)
        modulus, pairs = modulus * p, zip(residues or [0] * len(image), image.coeffs(), strict=True)
        residues = [(c + (int(new) - c) * unit) % modulus for c, new in pairs]
        lift = fmpq_poly([small_fraction(c, modulus) for c in residues])
    raise AssertionError("the primes never end")


def true_singularities(operator: Sequence[nmod_poly], exponents: Sequence[fmpq]) -> list[Singularity]:
    """Return the finite true singularities, given the :func:`exponents_of` the operator."""
    found = (_singularity(operator, v, k, exponents) for v, k in operator[-1].factor()[1])
    return [z for z in found if z.defect]


def least_recurrence_order(operator: Sequence[nmod_poly], exponents: Sequence[fmpq]) -> int:
    """Return the least order of a recurrence for a series whose least equation is the given one."""
    return sum(z.points * z.defect for z in true_singularities(operator, exponents) if not z.is_origin)


def factor_degree(operator: Sequence[nmod_poly], exponents: Sequence[fmpq]) -> int:
    """Return a bound on the degree of every right factor of lower order."""
    order, finite = len(operator) - 1, true_singularities(operator, exponents)
    infinity = Singularity(1, False, sorted(-s for s in _roots(_indicial_at_infinity(operator), exponents)), 0)

    def bound(m: int) -> int:
        least = sum(z.points * (sum(z.exponents[:m]) - m * (m - 1) // 2) for z in (*finite, infinity))
        return m * sum(z.points for z in finite) + int((fmpq(-m * (m - 1)) - least).floor())

    return max(map(bound, range(order)), default=0)


def _singularity(operator: Sequence[nmod_poly], v: nmod_poly, multiplicity: int, among: Sequence[fmpq]) -> Singularity:
    """With u = t - z, write u^(r - multiplicity) L as the sum of the u^i parts[i][k] u^k Dt^k."""
    order, parts = len(operator) - 1, _parts(operator, v, multiplicity, 1)
    exponents = _roots(_indicial_at(parts), among)
    whole = sorted({int(s.p) for s in exponents if s >= 0 and s.q == 1})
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


def _indicial_at(parts: Sequence[Sequence[nmod_poly]]) -> nmod_poly:
    return indicial({k: c[0] for k, c in enumerate(parts[0])}, nmod_poly([0, 1], parts[0][0].modulus()))


def _indicial_at_infinity(operator: Sequence[nmod_poly]) -> nmod_poly:
    """Return the polynomial whose roots s belong to the solutions that grow like t^s."""
    top = max(c.degree() - k for k, c in enumerate(operator) if c)
    weights = {k: c.leading_coefficient() for k, c in enumerate(operator) if c and c.degree() - k == top}
    return indicial(weights, nmod_poly([0, 1], operator[-1].modulus()))


def _roots(f: nmod_poly, among: Sequence[fmpq]) -> list[fmpq]:
    """Return the roots of an indicial polynomial in ascending order, each as often as it occurs."""
    p = f.modulus()
    roots = [k for s, times in f.roots() for k in among if (k.p - k.q * int(s)) % p == 0 for _ in range(times)]
    if len(roots) != f.degree():
        raise Unlucky
    return sorted(roots)

"""What a first prime, the pilot, tells about the numerators.

At a random point the module is one over Q(t), and the pilot of ``modular`` finds the order, the columns, the degree
in t, and how often the factors that hold t divide the minors. The other factors show on a random line in the space of
the parameters. What remains is to find the monomials in the parameters that can occur.

For random nodes, the divided difference of a polynomial at e is zero just when no exponent lies at or above e. So the
lower set of the exponents can be explored from the origin, until all points next to it give zero. A random combination
of the numerators has the exponents of all of them. Two such combinations show what the numerators still share. With
symbolic exponents, these are powers of linear forms, and can be most of the numerators.

None of this is proved. An unlucky pilot sees too little, and then a later prime shows more, or the check fails.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from math import lcm
from typing import cast

import numpy as np

from ...arithmetic.connection import Connection
from ...arithmetic.flint import fmpz, fmpz_mpoly_ctx, fmpz_poly, nmod_mpoly_ctx, nmod_poly
from ...arithmetic.matrix import Matrix
from ...arithmetic.polynomials import Poly, Scalar, degree
from ...arithmetic.specialization import small_fraction
from ...modular.arrays import Array
from ...modular.interpolation import points, through_values, valuation
from ...modular.lifting import Failure
from ...modular.lower_sets import along_axes, below, from_newton, runs_of_nodes, to_newton
from ...modular.tables import Points
from ..modular.image import pilot
from ..modular.system import System
from ..module.grading import Degree
from .family import Family, ReducedFamily
from .grid import Grid, iterates
from .image import Form, Numerators, minors, values_of_t

_LAYERS = 4  # that are added to the lower set at a time
_RARE = 2**12  # about one residue in that many passes for a small fraction
_RARE_IN_A_SERIES = 2**7
_SERIES = 8  # factors with one denominator


def form_of_numerators(family: Family, reduced: ReducedFamily) -> tuple[Family, Form] | None:
    """Return the family and the form of the numerators, or None if the prime is of no use."""
    (p,), recurrence = reduced.primes, family.recurrence
    generator = random.Random(f"point {p}")  # not the seed of the value of t, or t - a would always vanish
    point: dict[str | int, int] = {i: generator.randrange(p) for i in range(1, family.q.context().nvars())}

    def special(rows: Sequence[Sequence[Scalar]], den: Scalar) -> Matrix[Scalar]:
        return Matrix([[in_t(f, point) for f in row] for row in rows], in_t(den, point))

    if any(degree(f.subs(point)) != degree(f) for f in family.factors):
        return None
    q = recurrence.q
    system = System(Connection((special(recurrence.matrix, q),), special(recurrence.sections, q**0)))
    if not (system.admits(p) and (shape := pilot(system.reduced([p])))):
        return None
    if (on_line := valuations_on_a_line(family, reduced, shape.columns, generator)) is None:
        return None
    # The pilot counts the poles of the minors of the u_k / q^(d_k).
    levels = sum(k // recurrence.width for k in range(len(shape.columns) + 1))
    valuations = []
    for i, (f, multiplicity) in enumerate(zip(family.factors, family.multiplicities, strict=True)):
        poles = (k for g, k in zip(system.factors, shape.poles, strict=True) if g.gcd(in_t(f, point)).degree() > 0)
        valuations.append(on_line[i] if i in on_line else max(0, multiplicity * levels - max(poles, default=0)))
    form = Form(shape.columns, valuations, shape.length)
    return (family, form) if values_of_t(reduced, form) <= p else None


def in_t(f: Scalar, point: dict[str | int, int]) -> fmpz_poly:
    """Return a polynomial with values for the parameters."""
    coefficients: list[fmpz | int] = [0] * (degree(cast(Poly, f)) + 1)
    for exponents, c in cast(Poly, f).subs(point).terms():
        coefficients[exponents[0]] = c
    return fmpz_poly(coefficients)


def valuations_on_a_line(
    family: Family, reduced: ReducedFamily, columns: Sequence[int], generator: random.Random
) -> dict[int, int] | None:
    """Return how often each factor that is free of t divides the minors, by its number; None for an unlucky line."""
    (p,), moduli, rank = reduced.primes, reduced.moduli, len(columns)
    order = rank // reduced.width
    count, length = family.degree_of_minors(rank) + 1, reduced.run_length(1, order)
    if max(count, length) > p:
        return None
    start, direction, mixture = (
        moduli.reduce(np.array([[generator.randrange(1, p) for _ in range(size)]], dtype=np.float64))
        for size in (family.table.monomials.shape[1],) * 2 + (rank + 1,)
    )
    line = Points.listed(moduli.reduce(start + points(range(count), moduli).T * direction))
    first = generator.randrange(p)
    mixed, factors = [], []
    for values in iterates(Grid(reduced, range(first, first + length)), order).at(line):
        if not (found := minors(values, columns, 1, moduli)[:, :, 0])[-1].all():
            return None
        mixed.append(moduli.matmul(mixture, found)[0])
        factors.append(values.factors[:, :, 0].copy())
    whole, on_line = through_values(np.concatenate(mixed), moduli), np.hstack(factors)
    restricted: dict[int, nmod_poly] = {
        i: through_values(on_line[i, : int(f.total_degree()) + 1], moduli)
        for i, f in enumerate(family.factors)
        if degree(f) == 0
    }
    if not whole or any(f.degree() < 1 for f in restricted.values()):
        return None
    return {i: valuation(whole, f) for i, f in restricted.items()}


def small_multiples(polynomials: Sequence[Sequence[int]], p: int) -> list[list[fmpz] | None]:
    """Return for each list of residues integers in the same ratios, if they are too small to be there by chance.

    Factors come in series such as 31 a - 1, ..., 31 a - 900. So a frequent denominator is tried on all.
    """

    def by_fractions(residues: Sequence[int]) -> list[fmpz] | None:
        fractions = [small_fraction(c, p) for c in residues]
        den = lcm(*(int(c.q) for c in fractions))
        return [(c * den).p for c in fractions] if all(abs(c.p) * c.q * _RARE < p for c in fractions) else None

    def by_series(residues: Sequence[int]) -> list[fmpz] | None:
        multiples = ([fmpz((c * den + p // 2) % p - p // 2) for c in residues] for den in denominators)
        return next((row for row in multiples if max(map(abs, row)) * _RARE_IN_A_SERIES < p), None)

    found = [*map(by_fractions, polynomials)]
    shown = Counter(int(row[given.index(1)]) for row, given in zip(found, polynomials, strict=True) if row)
    denominators = [den for den, count in shown.most_common() if count >= _SERIES]
    return [row or by_series(given) for row, given in zip(found, polynomials, strict=True)]


class Exploration:
    """The search for the lower set of the exponents of the parameters in the numerators."""

    def __init__(self, family: ReducedFamily, form: Form) -> None:
        self._moduli, self._numerators = family.moduli, Numerators(family, form)
        self._dimension = family.table.monomials.shape[1]
        (self._p,) = family.primes
        size = (len(form.columns) + 1) * form.length
        self._mixture = self._moduli.reduce(
            np.random.default_rng(self._p).integers(self._p, size=(size, 2)).astype(np.float64)
        )
        self._newton: tuple[np.ndarray, Array]  # the points so far, and their divided differences

    def supports(self, highest: int) -> Iterator[tuple[np.ndarray, bool]]:
        """Yield larger and larger parts of the lower set, each with whether it is the whole.

        If the prime is of no use, none is. That shows in a failure, or in an exponent above the highest possible.
        """
        moduli, origin = self._moduli, (0,) * self._dimension
        tried, values = np.empty((0, self._dimension), dtype=np.int64), np.empty((0, 2))
        inside: set[Degree] = set()  # the points with a nonzero divided difference
        seen: set[Degree] = set()
        layer = [origin]
        while layer:
            new = np.array(sorted(self._guesses(layer, inside, seen)))
            tried = np.vstack([tried, new])
            runs = runs_of_nodes(self._p, tried.max(axis=0) + 1)
            found = self._numerators.at(Points([points(run, moduli)[0] for run in runs], new))
            if isinstance(found, Failure) or tried.max() >= min(self._p, highest + _LAYERS + 1):
                return
            values = np.vstack([values, moduli.matmul(found.reshape(len(new), -1), self._mixture)])
            differences = values.copy()
            along_axes([to_newton(len(run), moduli) for run in runs], tried, differences, moduli)
            if not differences.any():
                return
            self._newton = tried, differences
            support = below(tried[differences.any(axis=1)])
            gained = {*map(tuple, support.tolist())} - inside
            inside |= gained
            layer = _next_layer(gained, inside, seen)
            yield support, not layer

    def common_factors(self, ring: fmpz_mpoly_ctx) -> tuple[list[tuple[Poly, int]], np.ndarray]:
        """Return, once the lower set is whole, factors of all numerators with their powers, and the set without them.

        Only factors with small coefficients are found. A false one makes fractions, which the next prime notices.
        """
        (exponents, differences), p, moduli = self._newton, self._p, self._moduli
        coefficients = differences.copy()
        runs = runs_of_nodes(p, exponents.max(axis=0) + 1)
        along_axes([from_newton(run, moduli) for run in runs], exponents, coefficients, moduli)
        monomials, residues = [(0, *e) for e in exponents.tolist()], coefficients.T.astype(np.int64) % p
        reduced = nmod_mpoly_ctx.get(ring.names(), modulus=p)
        first, second = (reduced.from_dict(dict(zip(monomials, row, strict=True))) for row in residues.tolist())
        found, divisor = [], first**0
        factors = first.gcd(second).factor()[1]
        lifts = small_multiples([[*map(int, f.coeffs())] for f, _ in factors], p)
        for (f, k), integers in zip(factors, lifts, strict=True):
            if integers:
                found.append((ring.from_dict(dict(zip(f.monoms(), integers, strict=True))), int(k)))
                divisor *= f**k
        left = [[*map(int, e[1:])] for f in (first, second) for e in (f / divisor).monoms()]
        return found, below(np.array(left))

    @staticmethod
    def _guesses(layer: list[Degree], inside: set[Degree], seen: set[Degree]) -> list[Degree]:
        """Return the layer and the next few that would follow if it lay inside, and count them as seen."""
        result: list[Degree] = []
        supposed = set(inside)
        for step in range(_LAYERS):
            layer = _next_layer(layer, supposed, seen) if step else layer
            result += layer
            supposed.update(layer)
            seen.update(layer)
        return result


def _next_layer(last: Sequence[Degree] | set[Degree], inside: set[Degree], seen: set[Degree]) -> list[Degree]:
    """Return the new points right above the last ones, whose lower neighbours all lie inside."""

    def neighbours(e: Degree, step: int) -> Iterator[Degree]:
        return ((*e[:i], k + step, *e[i + 1 :]) for i, k in enumerate(e) if k + step >= 0)

    above = {f for e in last for f in neighbours(e, 1)} - seen
    return [e for e in above if inside.issuperset(neighbours(e, -1))]

"""Separating one variable y of a rational integrand from the others, x.

Often y and t enter only through one function u(y, t), once each x_i has been scaled by a function s_i(y, t):

    f(s x, y, t) s_1 ... s_n = g(y, t) F(x, u).

For walks on the cubic lattice, u = t / (1 - t (y + 1/y)), and F is the same integrand in one dimension fewer. For the
multinomial diagonals, and for the mirror quintic, the s_i are powers of 1 - y or of 1 - t y, times monomials.

To find this, write the numerator and the denominator of f as polynomials in x, and factor their coefficients. For each
irreducible factor q(y, t), list its multiplicity in the coefficient of every x^m. A power of q in the s_i and in g
changes that list by an affine function of m. So all the lists must be multiples of one, up to such functions.
The one gives the powers of u in F, and the multiples give the powers of the q in u.

    >>> from sage_ct_alg._kernel.arithmetic.polynomials import context
    >>> x, y, t = context(3).gens()
    >>> found = separation(Matrix([[x**0]], x * y * (1 - x - y) - t), 2)
    >>> found.inner.rows, found.inner.den  # F = -1 / (x^2 + x + u)
    ([[-1]], v0^2 + v0 + v1)
    >>> [(factor.polynomial, factor.in_u, factor.in_g) for factor in found.factors]  # in the ring of y and t
    [(v0, -1, -1), (v0 - 1, -2, -1), (v1, 1, 0)]
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..arithmetic.flint import fmpq_mat, fmpz
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, context, factorization
from .changes import Exponents


class Factor(NamedTuple):
    """An irreducible polynomial in y, t and the parameters, and its exponents in u and in g."""

    polynomial: Poly
    in_u: int
    in_g: int


@dataclass(frozen=True)
class Separation:
    """u and g, and F as a matrix of size one. In the ring of F, the variable u follows the x_i."""

    factors: Sequence[Factor]
    inner: Matrix


class _Term(NamedTuple):
    """A term in x, below the fraction bar or above. Its coefficient is a constant times powers of numbered factors."""

    is_below: bool
    monomial: Exponents
    constant: Poly
    powers: dict[int, int]


def separation(f: Matrix, dimension: int) -> Separation | None:
    """Return a separation of the last variable of integration of a nonzero rational function, if one is found."""
    n, factors = dimension - 1, list[Poly]()
    terms = [
        _Term(is_below, m, *_factored(c, factors))
        for is_below, p in ((False, f.rows[0][0]), (True, f.den))
        for m, c in _coefficients(p, n).items()
    ]
    for first in range(len(factors)):  # the factor that has the exponent 1 in u
        if (solution := _solution(terms, len(factors), first)) is None:
            return None
        if all(k.q == 1 for k in solution.entries()) and solution[n + 2, first]:
            *scales, above, below, in_u = ([int(k.p) for k in row] for row in solution.tolist())
            in_g = [a - b - sum(column) for a, b, *column in zip(above, below, *scales, strict=True)]
            # The integrals behave best at t = 0, and so they shall at u = 0.
            sign = -1 if any(k < 0 and q == q.context().gen(1) for q, k in zip(factors, in_u, strict=True)) else 1
            found = [Factor(q, sign * a, b) for q, a, b in zip(factors, in_u, in_g, strict=True) if a or b]
            return Separation(found, _inner(terms, [sign * term.powers.get(first, 0) for term in terms]))
    return None


def _coefficients(p: Poly, n: int) -> dict[Exponents, Poly]:
    """Return the coefficients of the monomials in the first n variables, in the ring of the others."""
    parts: dict[Exponents, dict[Exponents, fmpz]] = {}
    for m, c in p.terms():
        exponents = tuple(map(int, m))
        parts.setdefault(exponents[:n], {})[exponents[n:]] = c
    ring = context(p.context().nvars() - n)
    return {m: ring.from_dict(part) for m, part in parts.items()}


def _factored(c: Poly, factors: list[Poly]) -> tuple[Poly, dict[int, int]]:
    """Return the part of c that is free of y and t, and the multiplicities of the others. New ones join the list."""
    scale, found = factorization(c)
    constant, powers = c.context().constant(scale), {}
    for q, k in found:
        if not any(q.degrees()[:2]):
            constant *= q**k
            continue
        if q not in factors:
            factors.append(q)
        powers[factors.index(q)] = k
    return constant, powers


def _solution(terms: Sequence[_Term], size: int, first: int) -> fmpq_mat | None:
    """Return how the list of each factor is made of the exponents of x, of the two sides and of the list of the first.

    If the last of these is not needed for the first factor itself, the result is zero. None says that no u will do.
    """
    rows = [
        [*m, int(not is_below), int(is_below), *(powers.get(k, 0) for k in (first, *range(size)))]
        for is_below, m, _, powers in terms
    ]
    (echelon, rank), unknowns = fmpq_mat(rows).rref(), len(rows[0]) - size
    reduced = {next(k for k, c in enumerate(row) if c): row for row in echelon.tolist()[:rank]}
    if (needed := sum(k >= unknowns - 1 for k in reduced)) != 1:
        return None
    return fmpq_mat([reduced[k][unknowns:] if k in reduced else [0] * size for k in range(unknowns)])


def _inner(terms: Sequence[_Term], powers_of_u: Sequence[int]) -> Matrix:
    """Return F."""
    sides: list[dict[Exponents, fmpz]] = [{}, {}]
    lowest = min(powers_of_u)
    for (is_below, m, constant, _), k in zip(terms, powers_of_u, strict=True):
        sides[is_below] |= {(*m, k - lowest, *exponents[2:]): c for exponents, c in constant.terms()}
    num, den = map(context(len(next(iter(sides[0])))).from_dict, sides)
    return Matrix([[num]], den)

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
    >>> found.inner.vectors.rows, found.inner.vectors.den  # F = -u / (x^2 + x + u)
    ([[-v1]], v0^2 + v0 + v1)
    >>> found.factors, found.u, found.g  # u = t / (y (y - 1)^2) and g = (y - 1) / t
    ([v0, v1, v0 - 1], [-1, 1, -2], [0, -1, 1])
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..arithmetic.flint import fmpq_mat, fmpz
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, context, factorization
from ..connection import Connection, Monodromy
from .changes import Exponents


@dataclass(frozen=True)
class Separation:
    """Irreducible polynomials in y, t and the parameters, which begin with y and t, and their exponents in u and in g.

    F is the vector of a connection in the x_i and u.
    """

    factors: Sequence[Poly]
    u: Sequence[int]
    g: Sequence[int]
    inner: Connection


class _Term(NamedTuple):
    """A term in x, below the fraction bar or above. Its coefficient is a constant times powers of numbered factors."""

    is_below: bool
    monomial: Exponents
    constant: Poly
    powers: dict[int, int]


def separation(f: Matrix, dimension: int) -> Separation | None:
    """Return a separation of the last variable of integration of a nonzero rational function, if one is found."""
    n = dimension - 1
    factors = list(context(f.ring.nvars() - n).gens()[:2])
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
            sign = -1 if in_u[1] < 0 else 1  # the integrals behave best at t = 0, and so they shall at u = 0
            inner = _inner(terms, [sign * term.powers.get(first, 0) for term in terms])
            return Separation(factors, [sign * k for k in in_u], in_g, inner)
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
    """Return the list of each factor, in a column, as an affine function plus a multiple of the list of the first one.

    The rows are the coefficients of the exponents of x, the constants above and below the bar, and that multiple. The
    last row is zero if the first list is affine itself, and so of no use. None says that no list would do.
    """
    rows = [
        [*m, int(not is_below), int(is_below), *(powers.get(k, 0) for k in (first, *range(size)))]
        for is_below, m, _, powers in terms
    ]
    (echelon, rank), unknowns = fmpq_mat(rows).rref(), len(rows[0]) - size
    reduced = {next(k for k, c in enumerate(row) if c): row for row in echelon.tolist()[:rank]}
    if sum(k >= unknowns - 1 for k in reduced) != 1:
        return None
    return fmpq_mat([reduced[k][unknowns:] if k in reduced else [0] * size for k in range(unknowns)])


def _inner(terms: Sequence[_Term], powers_of_u: Sequence[int]) -> Connection:
    """Return F."""
    sides: list[dict[Exponents, fmpz]] = [{}, {}]
    lowest = min(powers_of_u)
    for (is_below, m, constant, _), k in zip(terms, powers_of_u, strict=True):
        sides[is_below] |= {(*m, k - lowest, *exponents[2:]): c for exponents, c in constant.terms()}
    num, den = map(context(len(next(iter(sides[0])))).from_dict, sides)
    zero = Matrix([[num * 0]], num**0)
    return Connection((zero,) * (len(terms[0].monomial) + 1), Matrix([[num]], den), Monodromy.FINITE)

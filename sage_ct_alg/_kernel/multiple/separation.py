"""Separating one variable y of a rational integrand from the others, x.

Often y and t enter only through one function u(y, t), once each x_i has been scaled by a function s_i(y, t):

    f(s x, y, t) s_1 ... s_n = g(y, t) F(x, u).

For walks on the cubic lattice, u = t / (1 - t (y + 1/y)), and F is the same integrand in one dimension fewer. For the
multinomial diagonals, and for the mirror quintic, the s_i are powers of 1 - y or of 1 - t y, times monomials.

To find this, write each irreducible *part* of f as a polynomial in x, and factor its coefficients. For each irreducible
*factor* q(y, t), list its multiplicity in the coefficient of every x^m in every part. A power of q in the s_i changes
that list by a linear function of m, and one in g by a constant in each part. So all the lists must be multiples of
one, up to such changes. The one gives the powers of u in F, and the multiples give the powers of the q in u.

    >>> from sage_ct_alg._kernel.arithmetic.polynomials import context
    >>> x, y, t = context(3).gens()
    >>> found = separation(Matrix([[x**0]], x * y * (1 - x - y) - t), 2)
    >>> found.inner.vectors.rows, found.inner.vectors.den  # F = -1 / (x^2 + x + u)
    ([[-1]], v0^2 + v0 + v1)
    >>> found.factors, found.u, found.g  # u = t / (y (y - 1)^2) and g = 1 / (y (y - 1))
    ([v0, v1, v0 - 1], [-1, 1, -2], [-1, 0, -1])
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd
from operator import mul
from typing import NamedTuple

from ..arithmetic.connection import Connection, Monodromy
from ..arithmetic.flint import fmpz, fmpz_mat
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, context, factorization
from .changes import Exponents, by_monomials
from .directions import straightening

_Rows = Sequence[Sequence[int]]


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
    """A term in x of a part. Its coefficient is a constant times powers of numbered factors."""

    monomial: Exponents
    constant: Poly
    powers: dict[int, int]


def separation(f: Matrix, dimension: int) -> Separation | None:
    """Return a separation of the last variable of integration of a nonzero rational function, if one is found."""
    n, (top, above), (bottom, below) = dimension - 1, factorization(f.rows[0][0]), factorization(f.den)
    factors, multiplicities = [*context(f.ring.nvars() - n).gens()[:2]], [k for _, k in above] + [-k for _, k in below]
    parts = [[_Term(m, *_factored(c, factors)) for m, c in by_monomials(p, n).items()] for p, _ in (*above, *below)]
    if not parts or (solution := _solution(parts, len(factors))) is None:
        return None
    u, combination, scales, constants = solution
    g, ring = [-sum(column) for column in zip(*scales, strict=True)], context(f.ring.nvars() - 1)
    sides = [ring.constant(top), ring.constant(bottom)]
    for part, k, constant in zip(parts, multiplicities, constants, strict=True):
        powers = [sum(combination[q] * j for q, j in term.powers.items()) for term in part]
        lowest = min(powers)
        g = [a + k * (b + lowest * c) for a, b, c in zip(g, constant, u, strict=True)]
        sides[k < 0] *= ring.from_dict(_in_u(part, [j - lowest for j in powers])) ** abs(k)
    zero = Matrix([[ring.constant(0)]], ring.constant(1))
    return Separation(factors, u, g, Connection((zero,) * dimension, Matrix([sides[:1]], sides[1]), Monodromy.FINITE))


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


def _solution(parts: Sequence[Sequence[_Term]], size: int) -> tuple[list[int], list[int], _Rows, _Rows] | None:
    """Return u, a, s and c such that the list of the factor q is u_q e + sum_i m_i s_iq + c_pq, at x^m in the part p.

    The list e is the combination of all lists with the coefficients a.
    """
    rows = [
        [*m, *(int(p == other) for other in range(len(parts))), *(powers.get(q, 0) for q in range(size))]
        for p, part in enumerate(parts)
        for m, _, powers in part
    ]
    (echelon, den, rank), unknowns = fmpz_mat(rows).rref(), len(rows[0]) - size
    reduced = {next(k for k, c in enumerate(row) if c): row[unknowns:] for row in echelon.tolist()[:rank]}
    if len(rest := [[*map(int, row)] for k, row in reduced.items() if k >= unknowns]) != 1:
        return None
    # The integrals behave best at t = 0, and so they shall at u = 0.
    u = [k // gcd(*rest[0]) * (-1 if rest[0][1] < 0 else 1) for k in rest[0]]
    combination, affine = _bezout(u), []
    for row in (reduced.get(k, [fmpz(0)] * size) for k in range(unknowns)):
        in_e = sum(map(mul, row, combination))
        affine.append([int(c - in_e * k) for c, k in zip(row, u, strict=True)])
    if any(c % den for row in affine for c in row):
        return None
    whole = [[c // int(den) for c in row] for row in affine]
    return u, combination, whole[: -len(parts)], whole[-len(parts) :]


def _bezout(u: Sequence[int]) -> list[int]:
    """Return small integers a with a . u = 1, for coprime u."""
    first = next((q for q, k in enumerate(u) if abs(k) == 1), None)
    return [*straightening(u)[-1]] if first is None else [k * (q == first) for q, k in enumerate(u)]


def _in_u(part: Sequence[_Term], powers: Sequence[int]) -> dict[Exponents, fmpz]:
    """Return the terms of a part of F, given their powers of u."""
    return {
        (*m, k, *exponents[2:]): c
        for (m, constant, _), k in zip(part, powers, strict=True)
        for exponents, c in constant.terms()
    }

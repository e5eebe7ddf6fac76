"""Smaller modules with the same first dependence, from the symmetries that ``grading`` finds.

Two things can be saved. If the exponent of a parameter in a homogeneous polynomial follows from the other exponents,
that parameter is set to 1, and put back into each term of the answer. And if the exponents of a variable z differ only
by multiples of g, then z^g becomes the variable. For x^41 + t x + 1 that turns a degree of 41 into one of 1.

Neither step merges two terms of a homogeneous polynomial. So a minor of the derivatives vanishes after the step only
if it did before, and the dependence that comes back is the first one.

What is left goes to the solver, in ``blocks`` if it is triangular.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce
from math import gcd
from operator import mul
from typing import cast

from ..arithmetic.connection import Connection
from ..arithmetic.flint import fmpz, fmpz_poly
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Scalar, content
from .blocks import Solver, block_dependence
from .module.grading import Degree, Grading, from_terms, grading, minus, plus, terms_of


def scaled_dependence(module: Connection[Scalar], solve: Solver, by_shifts: bool = False) -> list[Scalar]:
    """Return the first dependence of a module, from that which the solver finds in the smallest equivalent one."""
    graded = grading(module, by_shifts)
    lattice = graded.lattice
    variables = range(len(lattice.order))
    kept = [i for i in variables if i == 0 or lattice.stride(i)]
    if len(kept) < len(variables):
        return _homogenized(scaled_dependence(_dehomogenized(module, kept), solve, by_shifts), kept, graded)
    steps = tuple(gcd(*(row[i] for row in lattice.rows.values())) or 1 for i in variables)
    if not by_shifts:
        solve = partial(block_dependence, solve=solve)
    if max(steps) > 1:
        return _inflated(solve(_deflated(module, steps, graded)), steps, graded)
    return solve(module)


def _dehomogenized(module: Connection[Scalar], kept: Sequence[int]) -> Connection[Scalar]:
    """Return the module with 1 for the variables that are not kept."""
    return module.mapped(
        lambda f: from_terms({tuple(e[i] for i in kept): c for e, c in terms_of(f).items()}, len(kept))
    )


def _homogenized(relation: Sequence[Scalar], kept: Sequence[int], graded: Grading) -> list[Scalar]:
    """Return the homogeneous relation that has these coefficients once the variables that are not kept are 1."""
    lattice, size = graded.lattice, len(graded.lattice.order)
    # Up to a power of the missing variables, all terms of sum l_k v_k have one degree. That power is what differs.
    restored: list[dict[Degree, fmpz]] = []
    for k, f in enumerate(relation):
        shift, terms = graded.of_derivative(k), {}
        for e, c in terms_of(f).items():
            known = dict(zip(kept, e, strict=True))
            degree = lattice.reduced(plus(tuple(known.get(i, 0) for i in range(size)), shift))
            terms[tuple(known.get(i, -degree[i]) for i in range(size))] = c
        restored.append(terms)
    return _without_common_monomial(restored)


def _deflated(module: Connection[Scalar], steps: Degree, graded: Grading) -> Connection[Scalar]:
    """Return the module in the variables z^g, for the steps g, with the derivative by s = t^g.

    Each basis vector and each section is divided by the monomial z^o, with 0 <= o < g, that makes its degree a
    multiple of the steps. With theta = t Dt = g s Ds, we have theta (e_i / z^o) = (theta e_i - o_t e_i) / z^o.
    """
    (a,), sections = module.matrices, module.vectors
    basis, others = [_offset(degree, steps) for degree in graded.basis], [0] * (len(steps) - 1)

    def matrix(rows: Sequence[Sequence[Scalar]], den: Scalar, degrees: Sequence[Degree]) -> Matrix[Scalar]:
        # A factor z^g above and below keeps the exponents positive. All terms are left with the same remainders.
        shifts = [minus(steps, _offset(degree, steps)) for degree in degrees]
        entries = [
            [_deflate(_shifted(c, plus(offset, shift)), steps) for c, offset in zip(row, basis, strict=True)]
            for row, shift in zip(rows, shifts, strict=True)
        ]
        return Matrix(entries, _deflate(_shifted(den, steps), steps))

    theta = [[_shifted(c, (1, *others)) for c in row] for row in a.rows]
    for i, offset in enumerate(basis):
        theta[i][i] -= a.den * offset[0]
    by_s = matrix(theta, _shifted(a.den, (steps[0], *others)) * steps[0], graded.basis)
    return replace(module, matrices=(by_s,), vectors=matrix(sections.rows, sections.den, graded.sections))


def _inflated(relation: Sequence[Scalar], steps: Degree, graded: Grading) -> list[Scalar]:
    """Return the relation among the Dt^i v that a relation among the Ds^k (v / z^o) amounts to.

    We have g^k Ds^k t^-o = sum_i c[k][i] t^(i - o) s^-k Dt^i, with c[k+1][i] = (i - o - g k) c[k][i] + c[k][i-1].
    """
    width, g, others = len(graded.sections), steps[0], [0] * (len(steps) - 1)
    order, sums = (len(relation) - 1) // width, [relation[-1] * 0] * len(relation)
    offsets = [_offset(degree, steps) for degree in graded.sections]
    for j, offset in enumerate(offsets):
        c = [1]
        for k, coefficient in enumerate(relation[j::width]):
            term = _shifted(coefficient, (order - k, *others)) * g ** (order - k)
            for i, factor in enumerate(c):
                if factor:
                    sums[i * width + j] += term * factor
            c = [(i - offset[0] - g * k) * a + b for i, (a, b) in enumerate(zip([*c, 0], [0, *c], strict=True))]
    # The change is invertible up to integers and monomials, so these are all that the coefficients can share.
    common, inflated = reduce(fmpz.gcd, map(content, sums)), []
    for place, f in enumerate(sums):
        shift = minus((place // width, *others), offsets[place % width])
        inflated.append({plus(tuple(map(mul, e, steps)), shift): c for e, c in terms_of(f / common).items()})
    return _without_common_monomial(inflated)


def _without_common_monomial(parts: Sequence[Mapping[Degree, fmpz]]) -> list[Scalar]:
    """Return the polynomials with these terms, times the monomial that makes the lowest exponent of each variable 0."""
    lowest = tuple(map(min, zip(*(e for terms in parts for e in terms), strict=True)))
    return [from_terms({minus(e, lowest): c for e, c in terms.items()}, len(lowest)) for terms in parts]


def _offset(degree: Degree, steps: Degree) -> Degree:
    return tuple(e % g for e, g in zip(degree, steps, strict=True))


def _deflate(f: Scalar, steps: Degree) -> Scalar:
    """Return f with each exponent divided by its step, and rounded down."""
    if isinstance(f, fmpz_poly):
        return cast(Scalar, fmpz_poly([f[k] for k in range(f.degree() % steps[0], len(f), steps[0])]))
    return from_terms(
        {tuple(a // g for a, g in zip(e, steps, strict=True)): c for e, c in terms_of(f).items()}, len(steps)
    )


def _shifted(f: Scalar, degree: Degree) -> Scalar:
    """Return f times the monomial of that degree."""
    if isinstance(f, fmpz_poly):
        return cast(Scalar, f.left_shift(degree[0]))
    return f * from_terms({degree: fmpz(1)}, len(degree))

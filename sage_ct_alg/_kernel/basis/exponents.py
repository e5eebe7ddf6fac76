"""Local exponents of a basis W with W' = dx W.

At a simple pole v, they are the eigenvalues of the residue R = v dx / v' modulo v. For algebraic
functions they are rational and R is diagonalisable: the span of W has a local basis of Puiseux
series with those orders. At infinity the same holds for V = x^-tau W and the limit of x V' V^-1,
whose eigenvalues are orders of growth.
"""

from collections.abc import Callable, Iterable, Sequence

from ..arithmetic.flint import fmpq
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, X, coefficient, degree, leading
from ..arithmetic.quotient import modulo
from ..arithmetic.specialization import rational_eigenvalues


def exponents(dx: Matrix, v: Poly) -> list[fmpq]:
    """Return the distinct exponents at an irreducible simple pole v, in increasing order."""
    return rational_eigenvalues(dx.rows, dx.den.derivative(X), v)


def residue(dx: Matrix, v: Poly) -> Matrix:
    """Return R modulo an irreducible simple pole v."""
    return modulo(Matrix(dx.rows, dx.den.derivative(X)), v)


def excess_at_infinity(dx: Matrix, tau: Sequence[int]) -> int:
    """Return the order of the pole of x V' V^-1 at infinity, which is 0 if it has a limit."""
    offset = 1 - degree(dx.den)
    orders = (degree(c) + offset - tau[i] + tau[j] for i, row in enumerate(dx.rows) for j, c in enumerate(row) if c)
    return max([0, *orders])


def leading_at_infinity(dx: Matrix, tau: Sequence[int], excess: int = 0) -> Matrix:
    """Return the coefficient of x^excess in x V' V^-1 at infinity."""
    top, den = degree(dx.den) - 1 + excess, leading(dx.den)
    rows = [[coefficient(c, top + tau[i] - tau[j]) for j, c in enumerate(row)] for i, row in enumerate(dx.rows)]
    if not excess:
        for i, row in enumerate(rows):
            row[i] -= tau[i] * den
    return Matrix(rows, den)


def growth(dx: Matrix, tau: Sequence[int]) -> list[fmpq]:
    """Return the distinct orders of growth of V at infinity, in increasing order."""
    limit = leading_at_infinity(dx, tau)
    return rational_eigenvalues(limit.rows, limit.den)


def annihilate(
    rows: Matrix, matrix: Matrix, eigenvalues: Iterable[fmpq], reduce: Callable[[Matrix], Matrix] = lambda m: m
) -> Matrix:
    """Return rows @ prod (matrix - eigenvalue), which has no part in those eigenspaces."""
    for eigenvalue in eigenvalues:
        rows = reduce(rows @ matrix - rows.scaled(eigenvalue))
    return rows

"""The basis of the integrals, for a step that leaves several variables or parameters.

In a large step the standard complement is a poor basis: its monomials carry the denominators of the lattice of forms.
The generators of :mod:`..reduction.gauss_manin` do not, and give matrices that are several times smaller. If the rows
of B are the remainders of independent generators, and those of C the remainders of their derivatives by a variable,
then the matrix of that derivation is C B^-1. In a small step, elimination is faster in the standard complement.
"""

from collections.abc import Sequence
from typing import cast

from ..arithmetic.flint import nmod_mat
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, lcm
from ..arithmetic.specialization import points
from ..arithmetic.vectors import Vector
from ..connection import Connection
from ..reduction.gauss_manin import Cohomology
from .systems import SystemSolver

_SMALL = 60_000  # the number of terms in B, times its size


def integrals_of(cohomology: Cohomology, solver: SystemSolver) -> tuple[Connection, Matrix]:
    """Return the connection of the integrals, of which one at least is nonzero; and its basis, as remainders."""
    basis, slopes, columns = _independent(cohomology)
    size, left = len(cohomology.reduction.complement), _matrix(basis, columns)
    if len(left) * sum(len(c) for row in left.rows for c in row) > _SMALL:
        right = [_matrix(part, columns) for part in (*zip(*slopes, strict=True), cohomology.vectors)]
        *matrices, vectors = solver.quotients(right, left) or map(left.left_quotient, right)
        return Connection(tuple(matrices), vectors, cohomology.monodromy), _matrix(basis, range(size))
    one = basis[0].den ** 0
    connection = cast(Connection, cohomology.connection(zip(basis, slopes, strict=True)))
    return connection, _matrix([Vector({k: one}, one) for k in columns], range(size))


def _independent(cohomology: Cohomology) -> tuple[list[Vector], list[list[Vector]], list[int]]:
    """Return generators that are a basis of the monomials that are met, their derivatives, and those monomials.

    They are independent at a point modulo a prime, and so they are independent.
    """
    p, point = next(points(cohomology.lattice.dx.ring.nvars() - 1))
    met, supply = {k for vector in cohomology.vectors for k in vector.entries}, cohomology.generators()
    basis, slopes, values = list[Vector](), list[list[Vector]](), list[dict[int, int]]()
    while len(basis) < len(met):
        b, derivatives = next(supply)
        value = {k: int(cast(Poly, c)(*point) % p) for k, c in b.entries.items()}
        columns = met.union(value)
        if nmod_mat([[row.get(k, 0) for k in columns] for row in (*values, value)], p).rank() > len(values):
            met.update(b.entries, *(c.entries for c in derivatives))
            basis.append(b)
            slopes.append(derivatives)
            values.append(value)
    return basis, slopes, sorted(met)


def _matrix(vectors: Sequence[Vector], columns: Sequence[int]) -> Matrix:
    den = lcm(vector.den for vector in vectors)
    rows = [[entries.get(k, den * 0) for k in columns] for entries in (vector.over(den) for vector in vectors)]
    return cast(Matrix, Matrix(rows, den))

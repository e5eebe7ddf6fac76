"""The Gauss-Manin matrices of a step that leaves several variables or parameters.

Let the rows of B be the remainders of independent generators (see :mod:`..reduction.gauss_manin`), and those of C the
remainders of their derivatives by a variable t. The matrix of that derivation is B^-1 (C - B_t) in the standard
complement, and C B^-1 in the basis of the generators. If B is large, either is found modulo primes.

The second is several times smaller, and so it goes to the solvers. But it has an apparent singularity where B is
singular, which a further step would have to remove at a high price.
"""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import cast

from ..arithmetic.connection import Connection
from ..arithmetic.matrix import Matrix, Rows
from ..arithmetic.polynomials import Poly
from ..arithmetic.vectors import Vector
from ..reduction.gauss_manin import Cohomology
from .solver import Solver

_SMALL = 100_000  # the number of terms in B, times its size, up to which elimination is faster


def integrals_of(cohomology: Cohomology, solver: Solver) -> tuple[Connection, Matrix]:
    """Return the connection of the integrals, of which one at least is nonzero; and its basis, as remainders."""
    basis, slopes, columns = generators = cohomology.generators()
    everything, vectors = range(len(cohomology.reduction.complement)), _matrix(cohomology.vectors, columns)
    one, n = basis[0].den ** 0, len(basis)
    standard = _matrix([Vector({k: one}, one) for k in columns], everything)
    # Over a common denominator with its derivatives, a row of B is longer.
    terms = sum(len(c) * len(b.den) for b in chain(basis, *slopes) for c in b.entries.values())
    rows = [*map(partial(_equation, columns=columns), basis, slopes)] if n > 3 and n * terms > _SMALL // 4 else []
    if _is_large([row[:n] for row in rows]):
        if len(slopes[0]) == 1:  # the last step
            left, right = _matrix(basis, columns), [_matrix([c for (c,) in slopes], columns), vectors]
            matrix, vectors = (_is_large(left.rows) and solver.quotients(right, left)) or map(left.left_quotient, right)
            return Connection((matrix,), vectors, cohomology.monodromy), _matrix(basis, everything)
        if found := solver.solution(rows):
            matrices = (Matrix([row[k : k + n] for row in found[0]], found[1]) for k in range(0, n * len(slopes[0]), n))
            return Connection(tuple(matrices), vectors, cohomology.monodromy), standard
    return cast(Connection, cohomology.connection(generators)), standard


def _is_large(rows: Rows) -> bool:
    return len(rows) * sum(len(c) for row in rows for c in row) > _SMALL


def _equation(b: Vector, derivatives: Sequence[Vector], columns: Sequence[int]) -> list[Poly]:
    """Return a row of B, followed by that of C - B_t for each t, without their denominator."""
    sides = _matrix([b, *(c - b.derivative(t) for t, c in enumerate(derivatives))], columns)
    return [c for row in sides.rows for c in row]


def _matrix(vectors: Sequence[Vector], columns: Sequence[int]) -> Matrix:
    return cast(Matrix, Matrix.of_vectors(vectors, columns))  # whose scalars have several variables

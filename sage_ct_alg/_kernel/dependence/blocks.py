"""The first dependence in a triangular module, as a product of those of its blocks.

Call a set of coordinates *closed* if those of Dt v in it depend only on those of v in it. They are then a quotient of
the module. Let L be the least operator that annihilates v there. It divides the whole answer from the right, and the
other factor is the least operator of L v, which lies in the submodule of the other coordinates.

The residues at each pole of an integrand are such a quotient. A solver for the whole module would carry the poles of
all blocks in every coordinate. Here each block has its own denominator.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..arithmetic.connection import Connection
from ..arithmetic.matrix import Matrix, Rows
from ..arithmetic.polynomials import Scalar
from .module.recurrence import length_in_t
from .module.relations import applied, product

Solver = Callable[[Connection[Scalar]], list[Scalar]]

_SMALL = 4  # coordinates in a block
_MANY = 8  # small blocks and poles, from which taking them apart pays
_SWOLLEN = 3  # times the length of the denominator: a factor whose apparent singularities spoil the gain


def block_dependence(module: Connection[Scalar], solve: Solver) -> list[Scalar]:
    """Return the first dependence of a module, from those that the solver finds in its blocks."""
    (matrix,), everything = module.matrices, frozenset(range(module.rank))
    if len(module.vectors) > 1 or module.rank < _MANY or (length := length_in_t([matrix.den])) <= _MANY:
        return solve(module)
    if len(small := {block for j in everything if (block := _small_closure(matrix.rows, j))}) < _MANY:
        return solve(module)
    relation, done = [matrix.den**0], frozenset[int]()
    for closed in [*sorted(small, key=lambda block: (len(block), min(block))), everything]:
        if length_in_t(relation) > _SWOLLEN * length:
            return solve(module)
        quotient = _restricted(module, sorted(closed))
        new = [k for k, j in enumerate(sorted(closed)) if j not in done]
        if new and (rest := applied(relation, quotient)):
            relation = product(solve(_restricted(replace(quotient, vectors=rest), new)), relation)
        done |= closed
    return relation


def _small_closure(rows: Rows[Scalar], j: int) -> frozenset[int] | None:
    """Return the least closed set that holds the j-th coordinate, if it is small."""
    found = [j]
    for column in found:  # which grows
        found += [i for i, row in enumerate(rows) if row[column] and i not in found]
        if len(found) > _SMALL:
            return None
    return frozenset(found)


def _restricted(module: Connection[Scalar], columns: Sequence[int]) -> Connection[Scalar]:
    (a,), vectors = module.matrices, module.vectors
    matrix = Matrix([[a.rows[i][j] for j in columns] for i in columns], a.den)
    return replace(module, matrices=(matrix,), vectors=Matrix([[vectors.rows[0][j] for j in columns]], vectors.den))

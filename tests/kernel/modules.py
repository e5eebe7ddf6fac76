"""Random connections in t, and the derivatives of their vectors taken one by one."""

import random

from sage_ct_alg._kernel.arithmetic.flint import fmpz_poly
from sage_ct_alg._kernel.arithmetic.matrix import Matrix
from sage_ct_alg._kernel.arithmetic.vectors import Vector
from sage_ct_alg._kernel.connection import Connection

T, ONE = fmpz_poly([0, 1]), fmpz_poly([1])


def module_of(rows, den, vectors):
    """Return the connection with the matrix rows / den, where a row maps columns to entries."""
    matrix = Matrix.of_vectors([Vector(row, den) for row in rows], len(rows))
    return Connection((matrix,), Matrix.of_vectors(vectors, len(rows)))


def random_parts(seed, size=3, width=1):
    generator = random.Random(seed)

    def polynomial():
        return fmpz_poly(
            [generator.randint(-99, 99) for _ in range(generator.randint(0, 2))] + [generator.randint(1, 9)]
        )

    def row():
        return {j: polynomial() for j in range(size)}

    return [row() for _ in range(size)], polynomial(), [Vector(row(), polynomial()) for _ in range(width)]


def random_module(seed, size=3, width=1):
    return module_of(*random_parts(seed, size, width))


def derivatives(module):
    rows = module.vectors
    while True:
        yield from (rows[i].vector(0) for i in range(len(rows)))
        rows = module.derivative(rows, 0)

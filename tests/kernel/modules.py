"""Random connections in t, and the derivatives of their vectors taken one by one."""

import random

from sage_ct_alg._kernel.arithmetic.connection import Connection
from sage_ct_alg._kernel.arithmetic.echelon import Echelon, shortest_entry
from sage_ct_alg._kernel.arithmetic.flint import fmpz_poly
from sage_ct_alg._kernel.arithmetic.matrix import Matrix
from sage_ct_alg._kernel.arithmetic.polynomials import context, primitive
from sage_ct_alg._kernel.arithmetic.vectors import Vector

T, ONE = fmpz_poly([0, 1]), fmpz_poly([1])


def module_of(rows, den, vectors):
    """Return the connection with the matrix rows / den, where a row maps columns to entries."""
    matrix = Matrix.of_vectors([Vector(row, den) for row in rows], range(len(rows)))
    return Connection((matrix,), Matrix.of_vectors(vectors, range(len(rows))))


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


def parametric_module(seed, parameters=1, size=2, width=1):
    """Return a module whose denominators and sections have factors with and without t."""
    generator, ring = random.Random(seed), context(1 + parameters)
    t, a, *_ = variables = ring.gens()

    def polynomial():
        return sum((generator.randint(-9, 9) * z for z in variables), ring.constant(generator.randint(1, 9)))

    def factor():
        return generator.choice([t**0, t**0, t, a, a + 1, (a - 2) ** 2, t - a, (t + a) ** 2, a * t**2 + 1])

    def row():
        return {j: polynomial() * (factor() if generator.random() < 0.2 else 1) for j in range(size)}

    common = factor()
    sections = [Vector({j: c * common for j, c in row().items()}, factor()) for _ in range(width)]
    return module_of([row() for _ in range(size)], factor() * polynomial(), sections)


def graded_module(seed, lattice, size=2, width=1):
    """Return a module that is graded modulo the lattice with these generators, with random degrees for its vectors."""
    generator, count = random.Random(seed), len(lattice[0])

    def degree():
        return [generator.randint(0, 2) for _ in range(count)]

    def polynomial(above, below):
        terms = {}
        for step in ([0] * count, *generator.sample(lattice, generator.randint(1, len(lattice)))):
            exponents = tuple(9 + a - b + c for a, b, c in zip(above, below, step, strict=True))
            terms[exponents] = generator.choice([-3, -2, -1, 1, 2, 5, 7])
        return context(count).from_dict(terms) if count > 1 else sum(c * T**k for (k,), c in terms.items())

    basis, zero = [degree() for _ in range(size)], [0] * count
    rows = [{j: polynomial(above, below) for j, below in enumerate(basis)} for above in basis]
    sections = [
        Vector({j: polynomial(above, below) for j, below in enumerate(basis)}, polynomial(zero, zero))
        for above in (degree() for _ in range(width))
    ]
    return module_of(rows, polynomial([1, *zero[1:]], zero), sections)


def same_relation(found, expected):
    return found in (expected, [-c for c in expected])


def first_dependence(vectors):
    """The reference for the solvers: coprime c_0, ..., c_r with sum c_i v_i = 0 for the least r, by elimination."""
    echelon = Echelon(shortest_entry)
    for r, vector in enumerate(vectors):
        if relation := echelon.insert_named(vector, r):
            return list(primitive([relation.get(i, vector.den * 0) for i in range(r + 1)]))
    raise AssertionError("the vectors are independent")


def shaped_module(seed):
    """Vary what the expansions depend on: multiple poles, a pole at infinity, and long sections."""
    generator = random.Random(seed)
    matrix, q, vectors = random_parts(seed, *generator.choice([(1, 1), (2, 1), (3, 1), (2, 2), (4, 2)]))
    den = generator.choice([ONE, 6 * ONE, T, q, q**3, (T**4 + 2) * q])
    growth, stretch = (generator.choice([ONE, T + 2, T**7 - 3]) for _ in range(2))
    sections = [Vector({**v.entries, 0: v.entries[0] * stretch}, generator.choice([ONE, v.den**2])) for v in vectors]
    return module_of([{**row, 0: row[0] * growth} for row in matrix], den, sections)

import random
from math import prod

import pytest
from modules import ONE, T

from sage_ct_alg._kernel.arithmetic import kronecker
from sage_ct_alg._kernel.arithmetic.echelon import Equation, solved
from sage_ct_alg._kernel.arithmetic.flint import fmpz_poly
from sage_ct_alg._kernel.arithmetic.matrix import Matrix
from sage_ct_alg._kernel.arithmetic.vectors import sparse
from sage_ct_alg._kernel.dependence import systems
from sage_ct_alg._kernel.modular import linear
from sage_ct_alg._kernel.modular.integers import primes
from sage_ct_alg._kernel.modular.lifting import Workers


def random_rows(seed, size, width, bits=30):
    generator = random.Random(seed)

    def polynomial():
        return fmpz_poly([generator.randint(1, 2**bits) * generator.choice([-1, 1]) for _ in range(1 + seed % 4)])

    return [[polynomial() for _ in range(size + width)] for _ in range(size)]


def solves(rows, numerators, den):
    n = len(rows)
    left = Matrix([row[:n] for row in rows], ONE) @ Matrix(numerators, ONE)
    return bool(den) and left.rows == [[c * den for c in row[n:]] for row in rows]


@pytest.mark.parametrize("seed", range(8))
def test_random_systems(seed):
    rows = random_rows(seed, 1 + seed, 1 + seed % 3, bits=5 + 20 * seed)
    assert solves(rows, *linear.solution(rows))


def test_a_small_solution_of_a_system_with_large_entries_takes_further_primes_to_prove():
    left = Matrix([row[:3] for row in random_rows(3, 3, 0, bits=900)], ONE)
    small = Matrix([[T, ONE], [ONE * 0, T**2], [T + 1, ONE * 3]], ONE)
    rows = [[*(c * (T - 5) for c in b), *c] for b, c in zip(left.rows, (left @ small).rows, strict=True)]
    found = Matrix(*linear.solution(rows))
    assert (found.rows, found.den) == (small.rows, T - 5)


def test_the_proof_refuses_what_is_right_only_modulo_its_first_primes():
    rows = random_rows(2, 3, 2)
    solver = linear._Solver(rows)
    shape = next(solver.forecasts()).shape
    relation, supply = solver.attempt(shape, Workers()), primes()
    assert solver._holds(relation, shape, Workers())
    error = prod(next(supply) for _ in range(40))
    for k in range(len(relation)):
        assert not solver._holds([c + error * (j == k) for j, c in enumerate(relation)], shape, Workers())


@pytest.mark.parametrize("corner", [ONE * 0, T - linear._FIRST_POINT, ONE * next(primes()), T + 7])
def test_a_system_gets_the_same_solution_whether_or_not_the_primes_succeed(corner, monkeypatch):
    rows = random_rows(1, 4, 2)
    rows[0][0] = corner
    equations = [Equation(sparse(row[:4]), sparse(row[4:])) for row in rows]
    monkeypatch.setattr(systems, "_SMALL", 0)
    monkeypatch.setattr(systems, "_PACKED", 0)
    found, exact = (
        Matrix.of_vectors([solution[k] for k in range(4)], range(2))
        for solution in (systems.solved_by_the_faster(equations), solved(equations))
    )
    assert (found.rows, found.den) == (exact.rows, exact.den)
    assert (linear.solution(rows) is not None) == (corner == T + 7)


def solves_on_integers(rows):
    n = len(rows)
    found = Matrix(*kronecker.solution(rows, kronecker.minor_bits(rows)))
    product = Matrix([row[:n] for row in rows], ONE) @ found
    return ([*map(list, product.rows)], product.den) == ([row[n:] for row in rows], ONE)


@pytest.mark.parametrize("size", range(1, 7))
def test_a_system_on_integers(size):
    rows = random_rows(size, size, 3)
    assert solves_on_integers(rows)
    assert solves_on_integers([[c * (T - 2**64) ** i for c in row[:-1]] + [ONE * 0] for i, row in enumerate(rows)])


@pytest.mark.parametrize("length", [1, 2, 7])
@pytest.mark.parametrize("height", [1, 2**20 - 1, -(2**63)])
def test_minors_that_nearly_reach_their_bound(height, length):
    """Hadamard's own matrix, with entries whose coefficients all add up."""
    entry = height * sum(T**j for j in range(length))
    rows = [[entry * (-1) ** (i & j).bit_count() for j in range(8)] for i in range(8)]
    assert solves_on_integers([[*row, -row[i], T * (i == 3)] for i, row in enumerate(rows)])

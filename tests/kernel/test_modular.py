import logging
import random
from itertools import chain, islice
from math import prod

import numpy as np
import pytest
from modules import (
    ONE,
    T,
    derivatives,
    first_dependence,
    module_of,
    random_module,
    random_parts,
    same_relation,
    shaped_module,
)

from sage_ct_alg._kernel.arithmetic.connection import direct_sum
from sage_ct_alg._kernel.arithmetic.flint import fmpz, fmpz_poly, nmod_poly
from sage_ct_alg._kernel.arithmetic.vectors import Vector
from sage_ct_alg._kernel.dependence.cyclic import cyclic_dependence
from sage_ct_alg._kernel.dependence.modular import image, minors, solver
from sage_ct_alg._kernel.dependence.modular.expansions import Expansions
from sage_ct_alg._kernel.dependence.modular.system import System
from sage_ct_alg._kernel.modular import check
from sage_ct_alg._kernel.modular.arrays import PRIME_BOUND, Moduli
from sage_ct_alg._kernel.modular.integers import Integers, chinese_remainder, primes
from sage_ct_alg._kernel.modular.interpolation import to_polynomial
from sage_ct_alg._kernel.modular.lifting import Workers
from sage_ct_alg._kernel.modular.products import multiply
from sage_ct_alg._kernel.modular.reconstruction import Lift
from sage_ct_alg._kernel.progress import Progress

FIRST = list(islice(primes(), 8))
TINY = [p for p in range(3, 400) if fmpz(p).is_prime()]


def agree(module, moduli=None, proof=True):
    found = solver.ModularSolver(module, proof, Progress(), moduli and chain(moduli, islice(primes(), 8, None))).solve()
    exact = first_dependence(derivatives(module))
    return found in (exact, [-c for c in exact])


@pytest.mark.parametrize("seed", range(12))
def test_the_solvers_agree(seed):
    assert agree(random_module(seed, size=1 + seed % 4), proof=seed % 2 == 0)


@pytest.mark.parametrize("seed", range(12))
def test_slopes_give_the_same_images_as_twice_the_points(seed, monkeypatch):
    rows, den, sections = random_parts(seed, 1 + seed % 4)
    module = module_of([{**row, 0: row[0] * T ** (seed // 3)} for row in rows], den * (T + 3) ** (seed % 3), sections)
    system, images = System(module), []
    shape = image.pilot(system.reduced(FIRST[:1]))
    monkeypatch.setattr(minors, "_POINTS_AT_ONCE", 3 + seed)
    for length in (10**6, 0):
        monkeypatch.setattr(image, "_LONG", length)
        assert image._takes_slopes(system.reduced(FIRST), shape) == (length == 0)
        images.append([found.tolist() for found in image.images(system.reduced(FIRST), shape)])
    assert images[0] == images[1]
    assert agree(module, TINY)


@pytest.mark.parametrize("table", [1, 4, 7])
def test_an_evaluation_in_several_blocks(table, monkeypatch):
    monkeypatch.setattr(minors, "_TABLE_ROWS", table)
    assert agree(random_module(3, size=4)) and agree(random_module(5, size=4, width=2))


@pytest.mark.parametrize("width", [1, 2, 3])
def test_as_many_sections_as_dimensions_or_half(width):
    assert agree(random_module(width, size=width, width=width), proof=False)
    assert agree(random_module(width, size=2 * width, width=width))


def test_several_sections_and_a_proper_submodule():
    assert agree(random_module(0, size=4, width=2))
    assert agree(direct_sum([random_module(1), random_module(1), random_module(2, size=1)]))
    assert agree(module_of([{}], ONE, [Vector({0: ONE}, ONE)]))


@pytest.mark.parametrize("seed", range(60))
def test_the_solvers_agree_on_every_shape(seed):
    assert agree(shaped_module(seed))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("moduli", [FIRST, TINY], ids=["large", "the least that is admitted"])
def test_the_digits_add_up_to_the_derivatives(moduli, seed):
    module = shaped_module(seed)
    system = System(module)
    p = next(filter(system.admits, moduli))
    b, q = module.vectors.den, nmod_poly(system.q, p)
    exact = islice(derivatives(module), 5 * system.width)
    for row, (digits, top) in zip(exact, Expansions(system.reduced([p])).derivatives(), strict=False):
        count = digits.shape[2]
        for j in range(system.size):
            found = sum(to_polynomial(digits[0, :, d, j], p) * q ** (count - 1 - d) for d in range(count))
            assert found * nmod_poly(row.den, p) == nmod_poly(b * row.entries.get(j, 0), p) * q ** (count - 1 - top)


@pytest.mark.parametrize("seed", range(6))
def test_tiny_primes(seed, caplog):
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert agree(random_module(seed), TINY)
        assert agree(random_module(seed), FIRST[:1] + TINY)
    assert image.Failure.UNLUCKY_POINTS.value in caplog.text


@pytest.mark.parametrize(
    ("section", "position", "failure"),
    [
        ({0: ONE, 1: FIRST[0] * T}, "the rank", image.Failure.UNLUCKY_PILOT),
        ({0: FIRST[0] * T**2 + T + 1}, "the degree", image.Failure.UNLUCKY_PILOT),
        ({0: FIRST[1] * T**2 + T + 1}, "the degree", image.Failure.UNLUCKY_PRIME),
    ],
)
def test_unlucky_primes_are_noticed(section, position, failure, caplog):
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert agree(module_of([{}, {}], ONE, [Vector(section, ONE)]), FIRST), position
    assert failure.value in caplog.text


@pytest.mark.parametrize("p", FIRST[:3])
def test_a_common_factor_modulo_one_prime_does_no_harm(p):
    assert agree(module_of([{}, {}], ONE, [Vector({0: T * (T + p)}, ONE)]), FIRST)


@pytest.mark.parametrize("den", [T**4 - FIRST[0], T**3 * (T - FIRST[0]), (T**2 - FIRST[0]) * (T**2 + 1)])
@pytest.mark.parametrize("entry", [ONE, T**3])
def test_a_pilot_at_which_poles_meet(entry, den):
    assert agree(module_of([{0: entry}], den, [Vector({0: ONE}, ONE)]), FIRST)


def test_a_common_zero_of_the_minors_at_a_pole_costs_no_points():
    module = module_of([{0: ONE}], T + 1, [Vector({0: (T + 1) ** 40}, ONE)])
    assert image.pilot(System(module).reduced(FIRST[:1])).length == 2
    assert agree(module)


@pytest.mark.parametrize("seed", range(5))
def test_a_lift_in_which_one_entry_alone_is_prime_to_the_rest(seed):
    values, moduli = [7**30, *(7**30 * k for k in range(5000)), 1], list(islice(primes(), 10 + seed))
    lift = Lift()
    for p in moduli:  # their number seeds the random sums
        lift.add(p, np.array([c * pow(values[0], -1, p) % p for c in values], dtype=np.int32))
    assert lift.guess() == {place: c for place, c in enumerate(values) if c}


@pytest.mark.parametrize("bits", [300, 9000])
def test_a_lift_needs_an_eighth_more_bits_than_its_entries(bits):
    generator, lift, supply = random.Random(bits), Lift(), primes()
    values = [1, *(generator.getrandbits(bits) - 2 ** (bits - 1) for _ in range(40)), 2**bits + 1]
    for length, found in ((bits // 2, None), (bits, None), (bits * 9 // 8 + 22, dict(enumerate(values)))):
        for p in islice(supply, length // 22 + 1 - len(lift)):
            lift.add(p, np.array([c % p for c in values], dtype=np.int32))
        assert lift.guess() == found


def test_a_common_factor_of_the_minors_is_removed():
    assert agree(module_of([{}], ONE, [Vector({0: (T + 2) ** 2}, ONE)]))


def test_a_zero_of_the_denominator_is_no_point():
    """Dt v has a pole at 1002, but the minors have none, since Dt^2 v = t Dt v."""
    q = T - 1002
    module = module_of([{0: T, 1: T * q}, {0: T**2, 1: T * (T * q - 1)}], T * q, [Vector({0: ONE}, ONE)])
    system = System(module).reduced(FIRST[:1])
    assert image._rank_profile(system, 1002) == ([], [])
    (found,) = image.images(system, image.Shape([0, 1], [0, 0], 2, 0, first_point=1000))
    assert found.tolist() == [[0, 0], [0, -1], [1, 0]]


def test_a_pilot_that_misses_a_pole_is_noticed(caplog):
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert agree(module_of([{0: T + 1 + FIRST[0]}], T + 1, [Vector({0: ONE}, ONE)]), FIRST)
    assert image.Failure.UNLUCKY_PILOT.value in caplog.text


@pytest.mark.parametrize("proof", [True, False])
def test_primes_that_lower_the_degree_of_the_denominator_are_passed_over(proof, monkeypatch):
    draws = check._random_primes
    monkeypatch.setattr(check, "_random_primes", lambda: chain(FIRST, draws()))
    matrix, _, vectors = random_parts(0)
    assert agree(module_of(matrix, prod(FIRST[::2]) * T**2 + 1, vectors), proof=proof)


def test_a_pilot_that_misses_the_degree_of_a_lower_coefficient_is_noticed():
    system = System(module_of([{0: FIRST[0] * T**5 + 1}], ONE, [Vector({0: ONE}, ONE)]))
    shape = image.pilot(system.reduced(FIRST[:1]))
    assert shape.length == 1
    assert image.images(system.reduced(FIRST[1:2]), shape)[0] is image.Failure.UNLUCKY_PILOT


def test_an_image_that_fools_the_spare_points_is_refused():
    """The coefficient is 1 at all three points, so that it passes for a constant."""
    module = module_of([{0: (T - 1000) * (T - 1001) * (T - 1002) + 1}], ONE, [Vector({0: ONE}, ONE)])
    shape = image.Shape([0], [0], 1, 0, first_point=1000)
    assert image.images(System(module).reduced(FIRST[:1]), shape)[0].tolist() == [[-1], [1]]
    assert solver.ModularSolver(module, True, Progress()).attempt(shape, Workers()) is None


def test_primes_that_are_done_count_towards_a_proof():
    assert check.proving_primes(bool, fmpz(prod(FIRST[:4])), {*FIRST[1:3]}) == [FIRST[0], *FIRST[3:5]]


def test_an_unlucky_point_is_replaced():
    system = System(module_of([{}], ONE, [Vector({0: T - 1002}, ONE)])).reduced(FIRST[:1])
    (found,) = image.images(system, image.Shape([0], [0], 2, 1, first_point=1000))
    assert found.tolist() == [[-1, 0], [-1002, 1]]


@pytest.mark.parametrize("proof", [True, False])
def test_a_wrong_lift_is_not_returned(proof, monkeypatch):
    """The wrong answer agrees with the right one modulo every prime that has been used, and many more."""
    lift, spoiled = Lift.guess, []

    def spoil(*arguments):
        if (values := lift(*arguments)) and not spoiled:
            spoiled.append(True)
            values[0] += prod(islice(primes(), 200))
        return values

    monkeypatch.setattr(Lift, "guess", spoil)
    assert agree(random_module(3), proof=proof)
    assert spoiled


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("largest", [0, 2, 4])
def test_the_bound_holds_for_the_residual(seed, largest):
    module = random_module(seed)
    system, relation = System(module), [fmpz_poly([7, 5, 3])] * 5
    relation[largest] *= 10**50
    residual = [fmpz_poly()] * 3
    for c, row in zip(relation, derivatives(module), strict=False):
        scale = module.vectors.den * system.q ** (len(relation) - 1) / row.den
        residual = [r + c * scale * row.entries.get(j, 0) for j, r in enumerate(residual)]
    assert 0 < max(abs(a) for r in residual for a in r.coeffs()) <= system.recurrence.residual_bound(relation)


@pytest.mark.parametrize("bits", [10, 3000, 10**6])
def test_the_error_bound_of_the_random_check(bits):
    chosen = check.testing_primes(System(random_module(0)).admits, fmpz(2) ** bits)
    assert all(PRIME_BOUND // 2 < p < PRIME_BOUND for p in chosen)
    assert (max(bits // 21, 1) / 140_336) ** len(chosen) < 2**-64


def test_long_products_stay_exact():
    """Every term is as large as a residue can be, so a sum that was not reduced in time would round."""
    p = FIRST[0]
    moduli, half, length = Moduli([p]), p // 2, 4500
    f = np.full((1, length), float(half))
    expected = [int(c) for c in (nmod_poly([half] * length, p) ** 2).coeffs()]
    assert (multiply(f, f[:, :, None], moduli).ravel().astype(np.int64) % p).tolist() == expected
    odd = np.full((1, 1, length), float(half - 1 + half % 2))
    for terms in (499, 1999, length):
        part = moduli.summand(odd[:, :, :terms], odd[:, :, :terms].transpose(0, 2, 1))
        assert int(moduli.reduce(part + part + part + 1).item()) % p == (3 * terms * int(odd.max()) ** 2 + 1) % p


def test_residues_and_back():
    values, moduli = [0, -1, 7**300, -(5**400), 2**64], list(islice(primes(), 50))
    residues = Integers(values, (5,)).residues(moduli)
    assert all(
        (value - int(r)) % p == 0
        for p, row in zip(moduli, residues, strict=True)
        for value, r in zip(values, row, strict=True)
    )
    assert chinese_remainder(residues, moduli, 3) == [3 * value for value in values]


@pytest.mark.parametrize("seed", range(6))
def test_a_module_of_hypergeometric_shape_takes_eulers_operator(seed):
    size, width = 10, 1 + seed % 2
    den = [T, T * (3 * T - 2), T * (T + 1) ** 2][seed % 3]
    rows = [
        {j: (i == j) * (2 * i - 7) + T * ((i + 1) * (j - seed)) + (j == i + 1) for j in range(size)}
        for i in range(size)
    ]
    sections = [Vector({k: ONE, 4: T**seed}, ONE) for k in range(width)]
    module = module_of(rows, den, sections)
    assert System(module, may_change=True).euler
    found = solver.ModularSolver(module, seed < 4, Progress()).solve()
    assert same_relation(found, cyclic_dependence(module))


@pytest.mark.parametrize("exponent", [3, 10**9])
def test_a_hypergeometric_equation_takes_two_primes_if_its_exponents_are_small(exponent, caplog):
    first, last = prod(7 * T - k for k in range(8)), (7 * T + exponent) * prod(7 * T + 2 * k + 1 for k in range(7))
    coefficients = [fmpz_poly([first[k], 5 * last[k]]) for k in range(9)]
    rows = [*({i + 1: coefficients[8]} for i in range(7)), {k: -coefficients[k] for k in range(8)}]
    gauged = [{**row, i: row.get(i, 0 * T) + coefficients[8]} for i, row in enumerate(rows)]  # of full rank at 0
    module = module_of(gauged, T * coefficients[8], [Vector({0: ONE}, ONE)])
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        found = solver.ModularSolver(module, True, Progress()).solve()
    assert same_relation(found, cyclic_dependence(module))
    assert ("a candidate from" in caplog.text) == (exponent > 3)


def test_the_proof_for_eulers_operator_refuses_a_wrong_relation():
    module = module_of([{i: (i + 1) * ONE} for i in range(6)], T, [Vector(dict.fromkeys(range(6), ONE), ONE)])
    relation = [c * ONE for c in prod(T - k for k in range(1, 7)).coeffs()]  # of t, t^2, ..., t^6
    holds = solver.ModularSolver(module, True, Progress())._holds
    assert holds(relation, None, Workers())
    assert not holds([relation[0] + prod(FIRST), *relation[1:]], None, Workers())


@pytest.mark.parametrize("seed", range(3))
def test_elimination_in_a_module_of_high_degree_with_few_terms(seed):
    rows, den, vectors = random_parts(seed, size=2)
    module = module_of([{**row, 0: row[0] + T**200} for row in rows], den + T**300, vectors)
    assert same_relation(cyclic_dependence(module), first_dependence(derivatives(module)))

import logging
import random
from itertools import islice
from math import prod

import numpy as np
import pytest
from modules import ONE, T, derivatives, first_dependence, module_of, random_parts, shaped_module

from sage_ct_alg._kernel.arithmetic.flint import fmpz_poly, nmod_poly
from sage_ct_alg._kernel.arithmetic.vectors import Vector
from sage_ct_alg._kernel.dependence.modular import proof
from sage_ct_alg._kernel.dependence.modular.brackets import Room, brackets
from sage_ct_alg._kernel.dependence.modular.solver import ModularSolver
from sage_ct_alg._kernel.dependence.modular.system import System
from sage_ct_alg._kernel.dependence.module.relations import to_the_right
from sage_ct_alg._kernel.modular.arrays import Moduli
from sage_ct_alg._kernel.modular.heights import SLACK_BITS, Heights
from sage_ct_alg._kernel.modular.integers import Integers, polynomial_array, primes
from sage_ct_alg._kernel.modular.interpolation import to_polynomial
from sage_ct_alg._kernel.modular.lifting import Workers
from sage_ct_alg._kernel.modular.products import reciprocal
from sage_ct_alg._kernel.progress import Progress

FIRST = list(islice(primes(), 8))


def passes(module, relation, certain=True):
    return proof.annihilates(System(module), relation, certain, Workers(), Progress())


def checks(caplog):
    """Return the number of primes and the room of each check."""
    return [record.args for record in caplog.records if record.name == proof.logger.name]


@pytest.mark.parametrize("certain", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_the_check_tells_a_dependence_from_its_neighbours(seed, certain):
    module = shaped_module(seed)
    relation, q = first_dependence(derivatives(module)), System(module).q
    assert passes(module, relation, certain)
    assert passes(module, [c * (T**39 + 1) for c in relation], certain)
    for k, c in enumerate(relation):
        for error in (ONE, FIRST[0] * T ** len(c), q**3, prod(islice(primes(), 40)) * T):
            assert not passes(module, [*relation[:k], c + error, *relation[k + 1 :]], certain)


@pytest.mark.parametrize("width", [1, 2])
@pytest.mark.parametrize("seed", range(6))
def test_constant_sections(seed, width):
    rows, den, _ = random_parts(seed, 4)
    sections = [Vector({j: (j + 2) * ONE, 3: -7 * ONE}, ONE) for j in range(width)]
    module = module_of([{**row, 0: row[0] * T**seed} for row in rows], den * (T + 3), sections)
    relation = first_dependence(derivatives(module))
    assert ModularSolver(module, True, Progress()).solve() in (relation, [-c for c in relation])
    assert not any(passes(module, [*relation[:k], c + 1, *relation[k + 1 :]]) for k, c in enumerate(relation))


@pytest.mark.parametrize("seed", range(30))
def test_the_brackets_satisfy_their_equations(seed):
    module = shaped_module(seed)
    system, relation = System(module), first_dependence(derivatives(module))
    of, moved, (p,) = system.recurrence, to_the_right(relation, system.width), FIRST[:1]
    room = Room.of(len(moved) // of.width - 1, 400, system.q.degree() + system.excess + seed % 3)
    (found,) = brackets(system.reduced([p]), polynomial_array(moved, len(moved)).residues([p]), room)
    q, scale = nmod_poly(of.q, p), nmod_poly(system.q, p)
    rows = [[to_polynomial(y[:, j].ravel(), p) for j in range(of.size)] for y in found]
    zero = [q * 0] * of.size
    for k, (above, y) in enumerate(zip([zero, *rows], [*rows, zero], strict=True)):
        m = moved[len(moved) - (k + 1) * of.width :]
        for j in range(of.size):
            given = sum(nmod_poly(c * u[j], p) for c, u in zip(m, of.sections, strict=False)) * scale**room.pole
            product = sum(f * nmod_poly(row[j], p) for f, row in zip(above, of.matrix, strict=True))
            slope = above[j].derivative() * scale - room.pole * scale.derivative() * above[j]
            assert q * scale * (y[j] - given) == q * slope + scale * product


def test_brackets_beyond_the_room_are_not_cut_off():
    """Dt (t^3 u) is t^5 u + 3 t^2 u, so this operator leaves only the term that has no room."""
    system = System(module_of([{0: T**2}], ONE, [Vector({0: ONE}, ONE)])).reduced(FIRST)
    assert brackets(system, polynomial_array([-3 * T**2, T**3], 2).residues(FIRST), Room(0, 1, 4)) is None


def test_a_high_order_takes_no_more_primes_than_the_operator_has_digits(caplog):
    big, size = 10**30 + 57, 12
    rows = [{(j + 1) % size: ONE} for j in range(size)]
    module = module_of(rows, T - big, [Vector({0: ONE}, ONE)])
    relation = first_dependence(derivatives(module))
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert passes(module, relation)
    ((count, room),) = checks(caplog)
    height = max(c.height_bits() for c in relation)
    assert room.pole == 0
    assert 22 * count < height + 250 < System(module).recurrence.residual_bound(relation).bit_length() - 500


def test_brackets_with_a_pole(caplog):
    """The basis is f and t f' for a linear f, so the bracket f' of Dt^2 has a pole in it."""
    module = module_of([{1: ONE}, {1: ONE}], T, [Vector({0: ONE}, ONE)])
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert passes(module, first_dependence(derivatives(module)))
    assert [room.pole for _, room in checks(caplog)] == [0, 1]


def test_high_brackets_fall_back_on_the_bound_of_the_residual(caplog):
    big = 10**200
    module = module_of([{1: big * ONE}, {2: big * ONE}, {3: big * ONE}, {}], ONE, [Vector({0: ONE}, ONE)])
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert passes(module, [0 * ONE] * 4 + [ONE])
    assert [room.pole for _, room in checks(caplog)] == [0, 0]


def test_an_operator_that_annihilates_only_modulo_the_first_primes_is_refused(caplog):
    """The residual of Dt^4 is a product of four entries. So it is a multiple of more primes than one entry explains."""
    a, b, c, d = (prod(islice(primes(), 20 * k, 20 * (k + 1))) * ONE for k in range(4))
    module = module_of([{1: a}, {2: b}, {3: c}, {4: d}, {}], ONE, [Vector({0: ONE}, ONE)])
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert not passes(module, [0 * ONE] * 4 + [ONE])
    (first, room), (_, same) = checks(caplog)[:2]
    assert first <= 80 and room == same


@pytest.mark.parametrize("count", [12, 33, 150])
@pytest.mark.parametrize("bits", [1, 15, 16, 100])
def test_heights(bits, count):
    moduli, generator = list(islice(primes(), count)), random.Random(bits)
    bound = prod(moduli) >> bits

    def are_small(values):
        heights, residues = Heights(moduli, bits), Integers(values, (len(values),)).residues(moduli)
        for start in range(0, count, 7):
            heights.add(moduli[start : start + 7], residues[start : start + 7].astype(np.float32))
        return heights.are_small()

    low = bound >> SLACK_BITS
    small = [0, 1, -1, low, -low, *(generator.randrange(-low, low) for _ in range(2100))]
    assert are_small(small)
    for value in (bound, prod(moduli) // 2, *(bound << k for k in range(0, bits, 9))):
        assert not are_small([*small, value])
        assert not are_small([-value, 0])


@pytest.mark.parametrize("terms", [1, 2, 3, 7, 20])
def test_the_reciprocal(terms):
    f, moduli = fmpz_poly([3, -1, 4, 1, -5]), Moduli(FIRST)
    found = reciprocal(polynomial_array([f]).residues(FIRST), terms, moduli)
    for p, series in zip(FIRST, found, strict=True):
        assert to_polynomial(series, p) == nmod_poly(f, p).inverse_series_trunc(terms)

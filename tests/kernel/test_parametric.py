import logging
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain, islice
from math import prod

import numpy as np
import pytest
from modules import graded_module, module_of, parametric_module, same_relation

from sage_ct_alg._kernel.arithmetic.connection import direct_sum
from sage_ct_alg._kernel.arithmetic.flint import fmpz, nmod_mat
from sage_ct_alg._kernel.arithmetic.polynomials import context
from sage_ct_alg._kernel.arithmetic.vectors import Vector
from sage_ct_alg._kernel.dependence.cyclic import cyclic_dependence
from sage_ct_alg._kernel.dependence.parametric import horner, image, pilot
from sage_ct_alg._kernel.dependence.parametric.check import FIRST_NODE, Extent, _vanishes_for_each_t
from sage_ct_alg._kernel.dependence.parametric.family import Family
from sage_ct_alg._kernel.dependence.parametric.grid import Derivatives, Grid
from sage_ct_alg._kernel.dependence.parametric.solver import ParametricSolver
from sage_ct_alg._kernel.modular import check, lower_sets, tables
from sage_ct_alg._kernel.modular.arrays import Moduli
from sage_ct_alg._kernel.modular.integers import primes
from sage_ct_alg._kernel.modular.lifting import Failure, Workers
from sage_ct_alg._kernel.modular.reconstruction import Lift
from sage_ct_alg._kernel.modular.tables import IntegerTable, Points
from sage_ct_alg._kernel.progress import Progress

FIRST = list(islice(primes(), 8))
SMALL = [p for p in range(3, 1000) if fmpz(p).is_prime()]
t, a = context(2).gens()
one = t**0
FINITE_SYMMETRIES = [[(1, 1), (0, 3)], [(1, 0, 1), (0, 1, 2), (0, 0, 3)], [(1, 1, 0), (0, 2, 1), (0, 0, 2)]]


def agree(module, moduli=(), proof=True):
    supply = chain(moduli, (p for p in primes() if p not in moduli))
    return same_relation(ParametricSolver(module, proof, Progress(), supply).solve(), cyclic_dependence(module))


def shape_of(module):
    return next(f.shape for f in ParametricSolver(module, True, Progress()).forecasts() if f.shape)


def passes(module, relation, proof=True):
    return ParametricSolver(module, proof, Progress())._holds(relation, None, Workers())


def extent_of(family, relation):
    table = IntegerTable(relation)
    return Extent.of(family, table.monomials, table.shape[2], (len(relation) - 1) // family.recurrence.width)


def residual(recurrence, relation):
    q, level, total = recurrence.q, recurrence.sections, [0] * recurrence.size
    for k, start in enumerate(range(0, len(relation), recurrence.width)):
        total = [
            r * q + sum(c * u[j] for c, u in zip(relation[start:], level, strict=False)) for j, r in enumerate(total)
        ]
        level = [
            [
                q * c.derivative(0)
                - k * q.derivative(0) * c
                + sum(b * row[j] for b, row in zip(u, recurrence.matrix, strict=True))
                for j, c in enumerate(u)
            ]
            for u in level
        ]
    return total


@pytest.mark.parametrize("seed", range(40))
def test_the_solvers_agree(seed):
    parameters, size, width = [(1, 1, 1), (1, 2, 1), (1, 3, 1), (2, 2, 1), (3, 1, 1), (1, 2, 2), (2, 2, 2), (1, 4, 2)][
        seed % 8
    ]
    assert agree(parametric_module(seed, parameters, size, width), proof=seed % 3 > 0)


@pytest.mark.parametrize("width", [1, 2])
@pytest.mark.parametrize("lattice", [*FINITE_SYMMETRIES, [(1, -1)], [(1, 0)], [(0, 1)]])
def test_graded_modules(lattice, width):
    assert agree(graded_module(0, lattice, width=width))


def test_a_proper_submodule():
    assert agree(direct_sum([parametric_module(1), parametric_module(1), parametric_module(2, size=1)]))
    assert agree(module_of([{}], one, [Vector({0: a + 1}, one)]))


def test_factors_that_are_free_of_t_cost_no_points():
    module = module_of([{1: a**9}, {0: t * (a + 1) ** 7}], (a + 1) ** 7 * a**9, [Vector({0: (a - 3) ** 20}, one)])
    assert len(shape_of(module).support) == 1 + max(c.degrees()[1] for c in cyclic_dependence(module))
    assert agree(module)


@pytest.mark.parametrize("seed", range(4))
def test_small_primes_meet_zeros_everywhere(seed, caplog):
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert agree(parametric_module(seed), SMALL)
        assert agree(parametric_module(seed), FIRST[:1] + SMALL[12:])
    assert Failure.UNLUCKY_POINTS.value in caplog.text


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({0: t + a, 1: FIRST[0] * t**2}, "the check refused"),  # the rank
        ({0: FIRST[0] * t**3 + t + a}, Failure.UNLUCKY_PILOT.value),  # the degree in t
        ({0: t + a + FIRST[0] * a**5}, Failure.UNLUCKY_PILOT.value),  # the monomials
        ({0: t * a + FIRST[0]}, Failure.UNLUCKY_PILOT.value),  # a common factor
        ({0: FIRST[2] * a * t**2 + t + a + 10**30}, Failure.UNLUCKY_PRIME.value),
    ],
)
def test_unlucky_primes_are_noticed(section, message, caplog):
    with caplog.at_level(logging.DEBUG, "sage_ct_alg"):
        assert agree(module_of([{}, {}], one, [Vector(section, one)]), FIRST)
    assert message in caplog.text


def test_a_coefficient_that_looks_small_modulo_each_prime():
    assert agree(module_of([{}], one, [Vector({0: t * a + 2**22}, one)]))


def test_a_value_of_t_at_a_zero_is_replaced():
    p = FIRST[1]
    first = random.Random(f"t {p} 0").randrange(p)
    (nodes,) = image.runs_of_nodes(p, [1])
    module = module_of([{}], one, [Vector({0: t - first + a - nodes[0]}, one)])
    (reduced,) = Family(module).reduced([p])
    shape = shape_of(module)
    numerators = image.Numerators(reduced, shape.form)
    (found,) = numerators.at(Points.listed(reduced.moduli.reduce(np.array([[float(nodes[0])]]))))
    assert len(numerators._runs) == 2
    assert (found % p).tolist() == [[p - 1, 0], [-first % p, 1]]


def test_a_shape_that_is_too_small_is_noticed():
    module = parametric_module(3, parameters=2)
    (reduced,), shape = Family(module).reduced(FIRST[1:2]), shape_of(module)
    form = shape.form
    assert isinstance(image.image(reduced, shape), np.ndarray)
    wrong = [replace(shape, support=shape.support[:-1]), replace(shape, form=replace(form, length=form.length - 1))]
    for i in range(len(form.valuations)):
        valuations = [k + (j == i) for j, k in enumerate(form.valuations)]
        wrong.append(replace(shape, form=replace(form, valuations=valuations)))
    assert all(image.image(reduced, other) is Failure.UNLUCKY_PILOT for other in wrong)


@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_the_check_tells_a_dependence_from_its_neighbours(seed, proof):
    module = parametric_module(seed, width=1 + seed % 2)
    relation = cyclic_dependence(module)
    assert passes(module, relation, proof)
    assert passes(module, [c * (t**3 + a**2) for c in relation], proof)
    # These vanish modulo the first primes of the proof, at its first nodes, or at its first values of t.
    errors = [one * prod(FIRST), prod(a - FIRST_NODE - x for x in range(9))]
    errors += [prod(t - first - x for x in range(25)) for first in (0, horner._FIRST_VALUE)]
    for k, c in enumerate(relation):
        for error in errors:
            assert not passes(module, [*relation[:k], c + error, *relation[k + 1 :]], proof)


def both_checks(module, relation, values_of_a):
    """Return the points that Horner's rule leaves open, and those at which the residual is not zero."""
    family = Family(module)
    (reduced,), (table,) = family.reduced(FIRST[:1]), IntegerTable(relation).reduced(FIRST[:1])
    at, length = Points.listed(np.array(values_of_a, dtype=np.float64)[:, None]), extent_of(family, relation).length
    singly = (at._replace(indices=row[None]) for row in at.indices)
    nonzero = [i for i, point in enumerate(singly) if not _vanishes_for_each_t(reduced, table, point, length)]
    return horner.unconfirmed(reduced, table, at).tolist(), nonzero


@pytest.mark.parametrize("width", [1, 2])
def test_horners_rule_confirms_just_the_points_at_which_a_relation_holds(width):
    rows = [{0: 3 * t + a, 1: t - 2}, {0: a + 5, 1: 7 * t * a + 1}]
    module = module_of(rows, (a - 9) * (t**2 + a), [Vector({0: t + j, 1: a}, one) for j in range(width)])
    relation = cyclic_dependence(module)
    assert both_checks(module, relation, [3, 4, 5, 9]) == ([3], [])  # q is zero at the last
    for k, c in enumerate(relation):
        for error in (one, t**3, (t**2 + a) ** 3):
            wrong = [*relation[:k], c + error * (a - 3) * (a - 5), *relation[k + 1 :]]
            assert both_checks(module, wrong, [3, 4, 5, 6]) == ([1, 3], [1, 3])


def test_partial_sums_with_poles_take_the_longer_way():
    """Here v is (t + a) e, for a constant e."""
    module = module_of([{0: one}], t + a, [Vector({0: one}, one)])
    relation = [one * 0, one * 0, one]
    assert both_checks(module, relation, [3, 4]) == ([0, 1], [])
    assert passes(module, relation)


@pytest.mark.parametrize("lattice", FINITE_SYMMETRIES)
def test_the_check_on_fewer_points_refuses_what_is_wrong(lattice):
    module = graded_module(0, lattice)
    family, relation = Family(module), cyclic_dependence(module)
    ring = relation[0].context()
    assert max(family.strides) > 1
    assert passes(module, relation)
    term = ring.term(exp_vec=relation[0].monomial(0))
    invariant = prod(ring.gen(ring.nvars() - 1) ** 6 - (FIRST_NODE + x) ** 6 for x in range(5))
    assert family.grading.is_homogeneous([relation[0] + term * invariant, *relation[1:]])
    for error in (term * invariant, term * ring.gen(1)):
        assert not passes(module, [relation[0] + error, *relation[1:]])


@pytest.mark.parametrize("lattice", FINITE_SYMMETRIES)
def test_the_points_of_the_proof_determine_every_homogeneous_polynomial(lattice):
    family, p = Family(graded_module(0, lattice)), FIRST[0]
    corners = np.array([[9, 2], [6, 6], [1, 10]])[:, : len(family.strides)]
    nodes, indices, axes = Extent(1, corners, family.strides).proving_points(p)
    points = [{i: int(run[k]) for i, run, k in zip(axes, nodes, row, strict=True)} for row in indices]
    cosets = {}
    for e in lower_sets.below(corners).tolist():
        cosets.setdefault(family.grading.lattice.reduced((0, *e)), []).append(e)
    assert len(points) < sum(map(len, cosets.values())) / 2
    for monomials in cosets.values():
        values = [[prod(pow(x, e[i], p) for i, x in point.items()) for e in monomials] for point in points]
        assert nmod_mat(values, p).rank() == len(monomials)


@pytest.mark.parametrize("seed", range(10))
def test_the_bounds_hold_for_the_residual(seed):
    module = parametric_module(seed, parameters=2, width=1 + seed % 2)
    family, (s, b, c) = Family(module), context(3).gens()
    relation = [7 * s**2 * b - c**3, 10**30 * (b * c + s), b**4 - 5, s**3 * c, s + 2][: 5 - seed % 3]
    extent, entries = extent_of(family, relation), residual(family.recurrence, relation)
    inside = {*map(tuple, lower_sets.below(extent.corners).tolist())}
    assert all(e[0] < extent.length and tuple(map(int, e[1:])) in inside for r in entries for e in r.monoms())
    assert 0 < max(abs(x) for r in entries for x in r.coeffs()) <= family.recurrence.residual_bound(relation)


@pytest.mark.parametrize("proof", [True, False])
def test_a_wrong_lift_is_not_returned(proof, monkeypatch):
    """The wrong answer agrees with the right one modulo every prime that has been used, and many more."""
    guess, spoiled = Lift.guess, []

    def spoil(lift):
        if (entries := guess(lift)) and not spoiled:
            spoiled.append(True)
            entries[max(entries)] += prod(islice(primes(), 30))
        return entries

    monkeypatch.setattr(Lift, "guess", spoil)
    assert agree(parametric_module(1), proof=proof)
    assert spoiled


@pytest.mark.parametrize(("bits", "degree"), [(10, 1), (3000, 500), (100, 10**5)])
def test_the_error_bound_of_the_random_check(bits, degree):
    chosen = check.testing_primes(bool, fmpz(2) ** bits, degree)
    assert (max(bits // 21, 1) / 140_336 + degree / min(chosen)) ** len(chosen) < 2**-64


def test_no_random_check_where_chance_is_too_good():
    assert check.testing_primes(bool, fmpz(2), degree=2**21) is None


def test_an_executor_takes_the_primes():
    module = parametric_module(1)
    with ThreadPoolExecutor(2) as executor:
        found = ParametricSolver(module, True, Progress(), FIRST).attempt(shape_of(module), Workers(executor, 2))
    assert same_relation(found, cyclic_dependence(module))


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_evaluation_and_interpolation_in_small_pieces(size, monkeypatch):
    monkeypatch.setattr(tables, "_ENTRIES_AT_ONCE", 1)
    monkeypatch.setattr(lower_sets, "_ENTRIES_AT_ONCE", 1)
    (s, x, y, z), (p, moduli) = context(4).gens(), (FIRST[0], Moduli(FIRST[:1]))
    f, runs = (x**5 - 3 * y * z**4 + s * z + 7) * (x**6 + y + s), image.runs_of_nodes(p, [12, 3, 5])
    support = lower_sets.below(lower_sets.sums(np.array([[5, 0, 0], [0, 1, 4]]), np.array([[6, 0, 0], [0, 1, 0]])))
    nodes = [moduli.reduce(np.array(run, dtype=np.float64)) for run in runs]
    (table,) = IntegerTable([f]).reduced([p])
    data = np.concatenate([*table.at(Points(nodes, support), size, moduli)], axis=1)[0]
    lower_sets.along_axes([lower_sets.to_newton(len(run), moduli) for run in runs], support, data, moduli)
    lower_sets.along_axes([lower_sets.from_newton(run, moduli) for run in runs], support, data, moduli)
    assert context(4).from_dict({(k, *support[i].tolist()): int(c) for (i, k), c in np.ndenumerate(data)}) == f


def test_too_few_values_of_t_are_an_error():
    (reduced,) = Family(parametric_module(0)).reduced(FIRST[:1])
    with pytest.raises(OverflowError, match="do not determine"):
        Derivatives(Grid(reduced, range(reduced.length(2) - 1)), 3)


def test_the_pilot_divides_out_what_the_minors_share_besides_the_poles():
    shared = 2 * a + 3
    rows = [{0: t, 1: shared**3 * (t + a)}, {0: a * t + 1, 1: t - 2}]
    module = module_of(rows, t**2 + 1, [Vector({0: one}, one)])
    assert shape_of(module).support.max() == max(c.degrees()[1] for c in cyclic_dependence(module))
    assert agree(module)


def test_factors_with_large_coefficients_are_found_in_a_series():
    p = FIRST[0]
    series = [[31, -k] for k in (*range(1, 12), 900)]
    residues = [[1, c * pow(lead, -1, p) % p] for lead, c in [*series, (1, 1234567)]]
    assert pilot.small_multiples(residues, p) == [*series, None]
    assert pilot.small_multiples(residues[-2:], p) == [None, None]


def test_a_sparse_relation_is_proved_by_applying_it(monkeypatch):
    monkeypatch.setattr(ParametricSolver, "_is_sparse", lambda *_: True)
    module = parametric_module(1)
    first, *rest = cyclic_dependence(module)
    assert passes(module, [first, *rest])
    assert not passes(module, [first + prod(FIRST), *rest])

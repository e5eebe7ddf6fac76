"""Continuation in balls: the bound for the tails, singular ends, hard paths, and the loop over precisions."""

from math import factorial
from random import Random

import pytest

from sage_ct_alg._kernel.analytic.constants import constant, from_rational
from sage_ct_alg._kernel.analytic.continuation import along, always, carried, monodromy, vertex
from sage_ct_alg._kernel.analytic.digits import with_digits
from sage_ct_alg._kernel.analytic.equation import Equation
from sage_ct_alg._kernel.analytic.series import Series
from sage_ct_alg._kernel.analytic.tails import Majorant
from sage_ct_alg._kernel.arithmetic.flint import acb, acb_mat, arb, fmpq, fmpq_poly, fmpz, fmpz_poly, precision
from sage_ct_alg._kernel.arithmetic.polynomials import context
from sage_ct_alg._kernel.numbers.number_field import NumberField
from sage_ct_alg._kernel.operator.frobenius import jets_of, solution, theta_form
from sage_ct_alg._kernel.operator.normal_form import Operator
from sage_ct_alg._kernel.syntax.parser import parse
from sage_ct_alg.errors import InputError


def operator(*polynomials):
    return Operator(["t"], [[fmpz_poly(p)] for p in polynomials], fmpz(1))


def points(*path):
    return [point if isinstance(point, int) else parse(point) for point in path]


def transition(L, path, bits, values, around=None):
    return along(Equation(L, values), [vertex(point, values) for point in path], bits, around)


def continued(L, coordinates, path, bits, values):
    return carried(Equation(L, values), coordinates, [vertex(point, values) for point in path], bits)


def leading_terms(L, point, values):
    local = Equation(L, values).at(constant(point, values))
    return [(exponent.tree, log) for exponent, log in local.leading_terms]


LEGENDRE = operator([1], [-4, 8], [0, -4, 4])  # its second element at 0 is 2 K(t) / pi
ARCTANGENT = operator([], [0, 2], [1, 0, 1])
t, a = context(2).gens()


def legendre(m):
    return acb(m).elliptic_k() * 2 / acb.pi()


def random_operator(random):
    """Return sum p_k(t) Dt^k = sum t^i Q_i(theta), with small exponents and no other singularity in |t| < 3."""
    order, theta = random.randint(1, 4), fmpz_poly([0, 1])
    indicial = fmpz_poly([1])
    for _ in range(order):
        indicial *= 2 * theta - random.choice([-2, -1, 0, 0, 1, 2, 4])
    rows = [indicial * 40]
    rows += [
        fmpz_poly([random.randint(-300, 300) for _ in range(order)] + [random.randint(-3, 3) * 2**order // 3**i])
        for i in range(random.randint(1, 3))
    ]
    polynomials = []
    for k in range(order + 1):  # Newton's interpolation gives the coefficients of the falling powers of theta
        polynomials.append([0] * k + [row(0) // factorial(k) for row in rows])
        rows = [row(theta + 1) - row for row in rows]
    return polynomials


def misses(seeds, bits=4, working=300):
    """Count the sums with a crude tolerance or precision that miss the exact sum of 150 terms."""
    count = 0
    for seed in seeds:
        polynomials = random_operator(Random(seed))
        point = Equation(operator(*polynomials), {}).at(from_rational(0))
        exact_rows = theta_form(polynomials, point.valuation)
        with precision(working):
            rows = point.rows()
            for element in point.basis:
                series = Series(rows, Majorant(rows), [element], 0)
                (sums,) = series.sums(bits)
                exponent = element.exponent.rational
                later = {n - element.offset: m for n, m in element.family.multiplicities.items()}
                terms = solution(jets_of(exact_rows, exponent, fmpq_poly), element.log, later, 150, fmpq)
                assert all(abs(c) < fmpq(1, 10**50) for c in terms[-1])
                value = sum(term[0] for term in terms)
                slope = sum(term[0] * (exponent + n) + sum(term[1:2]) for n, term in enumerate(terms))
                for found, wanted in zip(sums, (value, slope), strict=False):
                    count += not found[series.logs - 1].overlaps(acb(arb(wanted, 1e-45)))
    return count


def test_the_balls_hold_the_exact_sums():
    assert misses(range(30)) == 0


def test_they_do_with_rounded_terms():
    assert misses(range(30, 45), bits=60, working=24) == 0


def test_they_do_not_without_the_bound_for_the_tail(monkeypatch):
    derivatives = Series._derivatives
    monkeypatch.setattr(Series, "_derivatives", lambda self, y, error: derivatives(self, y, arb(0)))
    assert misses(range(10)) >= 10


@pytest.mark.parametrize("seed", range(6))
def test_two_ways_between_the_same_points_agree(seed):
    L = operator(*random_operator(Random(seed)))
    straight = transition(L, points("0", "2"), 200, {})
    bent = transition(L, points("0", "1/3 + sqrt(-1)", "sqrt(2) - sqrt(-1)/7", "2"), 60, {})
    assert bent.overlaps(straight)
    assert all(c.rad() < 1e-9 * (1 + abs(c)) for c in bent.entries())


@pytest.mark.parametrize(
    ("L", "coordinates", "path", "value"),
    [
        (LEGENDRE, [0, 1], ["0", "3/7"], lambda: legendre(fmpq(3, 7))),
        (LEGENDRE, [0, 1], ["0", "1 - 10^(-30)"], lambda: legendre(1 - fmpq(1, 10**30))),
        (LEGENDRE, [0, 1], ["0", "1 + sqrt(-1)/10^30"], lambda: legendre(acb(1, fmpq(1, 10**30)))),
        (LEGENDRE, [0, 1], ["0", "2 - sqrt(-1)"], lambda: legendre(acb(2, -1))),
        (LEGENDRE, [0, 1], ["0", "-exp(2)"], lambda: legendre(-acb(2).exp())),
        (LEGENDRE, [0, 1], ["0", "-10^12"], lambda: legendre(-(10**12))),
        (LEGENDRE, [0, 1], ["0", "1"], lambda: -1 / acb.pi()),
        (ARCTANGENT, [0, 1], ["0", 1], lambda: acb.pi() / 2),
        (ARCTANGENT, [0, 1], ["0", -1], lambda: -acb.pi() / 2),
        (ARCTANGENT, [0, -1], [-1, 1], acb.pi),
        (operator([10**8], [], [1]), [1, 0], ["0", "1"], lambda: acb(10000).cos()),
        (operator([0, 0, 0, 4], [1]), [1], ["0", "7"], lambda: acb(-(7**4)).exp()),
        (operator([-1], [0, 2]), [1], ["0", "-4"], lambda: acb(0, 2)),
        (operator([-1], [0, 2]), [1], ["0", "-sqrt(-1)", "-4"], lambda: acb(0, -2)),
        (operator([-1], [0, 2]), [1], [-1, "-4"], lambda: acb(0, -2)),
        (operator([0, -1], [-2, 0, 1]), [1], ["sqrt(2)", "3"], lambda: (7 / acb(8).sqrt()).sqrt()),
        (operator([0, -1], [1, 0, 1]), [1], ["sqrt(-1)", "sqrt(-1) - 1"], lambda: acb(0, 1) * acb(1, 0.5).sqrt()),
        (operator([1], [0, 1], [0, 0, 1]), [0, 1], ["0", "5"], lambda: acb(5) ** acb(0, 1)),
    ],
)
def test_known_values(L, coordinates, path, value):
    found = continued(L, [acb(c) for c in coordinates], points(*path), 300, {})[0]
    with precision(600):
        assert found.contains(value()) or found.is_exact()
        assert found.overlaps(value())
    assert found.rel_accuracy_bits() > 280


def test_a_real_problem_stays_real_near_a_singular_point():
    assert continued(LEGENDRE, [acb(0), acb(1)], points("0", "1 - 10^(-30)"), 64, {})[0].imag.is_zero()


def test_transcendental_parameters_in_the_points_and_the_exponents():
    power = Operator(["t", "a"], [[-a], [t - a]], fmpz(1))
    root = Operator(["t", "a"], [[-t], [t * t - a]], fmpz(1))
    values = {"a": parse("pi")}
    ((exponent, log),) = leading_terms(power, parse("a"), values)
    assert (constant(exponent) - constant(parse("pi"))).is_zero() and log == 0
    with precision(200):
        pi = acb.pi()
        assert continued(power, [acb(1)], points("pi", "5"), 100, values)[0].overlaps((5 - pi) ** pi)
        found = continued(root, [acb(1)], points("sqrt(a)", "5"), 100, values)[0]
        assert found.overlaps(((25 - pi) / 2 / pi.sqrt()).sqrt()) and found.rel_accuracy_bits() > 90


def test_the_conjugate_of_a_singular_point_is_not_singular():
    field = NumberField(fmpz_poly([-2, 0, 1]), acb(arb(1.4, 0.1)))
    rows = [[fmpz_poly([1]), fmpz_poly([])], [fmpz_poly([0, 1]), fmpz_poly([-1])]]
    L = Operator(["t"], rows, fmpz(1), field, parse("sqrt(2)"))
    with precision(100):
        root = acb(2).sqrt()
        assert continued(L, [acb(1)], points("0", "-3"), 80, {})[0].overlaps(root / (3 + root))
    assert [(e.value, log) for e, log in leading_terms(L, parse("2/sqrt(2)"), {})] == [(-1, 0)]


def test_a_singular_point_inside_is_passed_only_on_request():
    line = operator([-1], [-1, 1])
    for path in (points("0", "3"), points("0", "1", "3")):
        with pytest.raises(InputError, match="goes through the singular point 1"):
            transition(line, path, 64, {})
        assert transition(line, path, 64, {}, around=always)[0, 0].contains(-2)


def test_irregular_points():
    bessel = operator([0, 1], [1], [0, 1])
    assert not Equation(bessel, {}).at(None).is_regular
    assert [(e.value, log) for e, log in leading_terms(bessel, parse("0"), {})] == [(0, 1), (0, 0)]
    with pytest.raises(InputError, match="infinity is an irregular"):
        transition(bessel, points("0", 1), 64, {})


def test_monodromy_turns_counterclockwise():
    with precision(100):
        turn = acb(fmpq(2, 3)).exp_pi_i()
    equation = Equation(operator([-1], [0, 3]), {})
    assert monodromy(equation, from_rational(0), from_rational(-2), 64).overlaps(acb_mat([[turn]]))


def test_a_small_value_gets_its_digits_if_the_caller_looks_that_far():
    def compute(bits):
        return acb(1) / 3 + acb(10) ** -4345 - acb(1) / 3

    assert with_digits(compute, 50).contains(0)
    assert with_digits(compute, 50, depth=5000).rel_accuracy_bits() > 167


def test_digits_that_cannot_be_had_are_refused():
    with pytest.raises(InputError, match="cannot be proved"):
        with_digits(lambda bits: acb(arb(1, 0.5)), 10)
    with pytest.raises(InputError, match="number of digits is past the limit"):
        with_digits(lambda bits: acb(1), 10**6)
    with pytest.raises(InputError, match="positive integer"):
        with_digits(lambda bits: acb(1), 0)


def test_exponents_where_a_conjugate_point_is_more_singular():
    """The operator is (t + theta)^2 (t - theta) Dt - 3 (t + theta)^2, for theta = sqrt(2)."""
    field = NumberField(fmpz_poly([-2, 0, 1]), acb(arb(1.4, 0.1)))
    rows = [[fmpz_poly([-6, 0, -3]), fmpz_poly([0, -6])], [fmpz_poly([0, -2, 0, 1]), fmpz_poly([-2, 0, 1])]]
    L = Operator(["t"], rows, fmpz(1), field, parse("sqrt(2)"))
    assert [(e.value, log) for e, log in leading_terms(L, parse("sqrt(2)"), {})] == [(3, 0)]

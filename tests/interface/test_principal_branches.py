"""Definite integrals and symbolic results keep the principal branch for both signs of t, or are refused."""

import re
from decimal import Decimal
from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy
from oracle import QQ, SOAK, SR, value
from quadrature import branch_points, defect, function, inside, random_integral
from sage.rings.qqbar import AA
from sage.rings.real_mpfr import RealField
from sage.symbolic.constants import e, pi

from sage_ct_alg import InputError, antiderivative, creative_telescoping, integral_equation
from sage_ct_alg._kernel.curve.derivation import derivative
from sage_ct_alg._kernel.expressions.limits import DEFAULT
from sage_ct_alg._kernel.functions.reader import Reader
from sage_ct_alg._kernel.local.chart import Chart
from sage_ct_alg._kernel.local.germ import Germ
from sage_ct_alg._kernel.real.ranges import Range
from sage_ct_alg._kernel.real.values import Values
from sage_ct_alg._kernel.syntax.parser import parse

X, T = SR.symbol("x"), SR.symbol("t")


def equation(f, lower, upper, **options):
    return integral_equation(f, ("x", lower, upper), "t", **options)


@pytest.mark.parametrize(
    ("f", "lower", "upper", "values"),
    [
        ("sqrt(x/t)", "0", "1", ["-3", "3"]),
        ("sqrt(x/t)*sqrt(t*x)", "0", "1", ["-3", "3"]),
        ("1/sqrt(x - 1)", "0", "-sqrt(t)", ["-3", "3"]),
        ("1/sqrt(x^3 + t)", "0", "sqrt(t)", ["-3", "3"]),
        ("(t + sqrt(x + 3))^(1/3)", "-sqrt(t)", "sqrt(2)", ["-7/2", "-1/2", "2"]),
        ("x^(1/9)/(x + t)", "2", "3", ["-1/2", "1"]),
        ("t/(x - I)^(3/2)", "-oo", "0", ["-2"]),
        ("sqrt(I*x - 1)/(x + t)", "-1", "0", ["2", "-1"]),
        ("t/(x + I)^(3/2)", "-oo", "0", ["-2"]),
        ("(t*x - t)^(-1/3)", "2", "1 + t^2", ["-13/10", "2"]),
        ("sqrt(x)*sqrt(x + 1)/sqrt(x^2 + x)/(x + t)", "-3", "-2", ["-1", "5"]),
        ("(sqrt(x + 3 + 2*sqrt(2)) - 1 - sqrt(2))/x*t", "0", "1", ["-2"]),
        ("t*sqrt(-1 - I*x^2)", "0", "1", ["2"]),
        ("t*x*sqrt(-1 - I*x^2)", "-1", "2", ["2"]),
    ],
)
def test_both_signs_with_and_without_near(f, lower, upper, values):
    anywhere = equation(f, lower, upper)
    for t0 in values:
        assert defect(anywhere, f, lower, upper, t0) < 1e-7
        assert abs(value(anywhere.rhs - equation(f, lower, upper, near=t0).rhs, t=t0)) < 1e-40


def test_a_right_side_switches_only_where_its_formula_changes():
    f, lower, upper = "(t + sqrt(x + 3))^(1/3)", "-sqrt(t)", "sqrt(2)"
    anywhere, near = equation(f, lower, upper).rhs, equation(f, lower, upper, near=1).rhs
    for t0 in (SR(3).sqrt(), SR(2), SR(3)):
        assert abs(complex((anywhere - near).subs({T: t0}).n(200))) < 1e-40


def jumps(f, t0, refusal):
    """Return whether f jumps where a refusal says that a radicand crosses its cut."""
    x0 = mpmath.mpf(re.search(r"crosses the negative real axis at x = (\S+),", refusal)[1])
    left, right = (function(f, "x", "t")(x0 + step, mpmath.mpmathify(t0)) for step in (-1e-5, 1e-5))
    return abs(left - right) > abs(left) / 100


@pytest.mark.parametrize("seed", range(16 * SOAK))
def test_random_integrals_against_quadrature(seed):
    random = Random(seed)
    while True:
        f, lower, upper, t0 = random_integral(random)
        if len(f) > 40:  # the quadrature of a long one would be slow
            continue
        try:
            around = equation(f, lower, upper, near=t0)
            break
        except InputError as refusal:
            assert "diverges" in str(refusal) or jumps(f, t0, str(refusal))
    assert defect(around, f, lower, upper, t0, pieces=4) < 1e-6
    anywhere = equation(f, lower, upper)
    ends, kinks = ([function(text, "t") for text in texts] for texts in ((lower, upper), branch_points(f)))
    if not inside(*ends, kinks, mpmath.mpmathify(t0)):  # where one is, only near makes the equation hold
        assert abs(value(anywhere.rhs - around.rhs, t=t0)) < 1e-30


@pytest.mark.parametrize(
    ("f", "lower", "upper", "near", "cause"),
    [
        ("t/(x - 1)^2", 0, pi, None, "pole at x = 1,"),
        ("(x - t)/(7*x - 1)", 0, 1, None, "pole at x = 0.142857"),
        ("(x - t)/(7*x - 1)", 0, 1, "1/7", "pole at x = 0.142857"),
        ("(7*t - 17 + x)/x", -1, 1, None, "pole at x = 0"),
        ("t/x^2", -1, "1 + t^2", None, "all real values"),
        ("1/((x - t)*(x^2 + 1))", "-oo", "oo", None, "all real values"),
        ("1/((x - t)*(x*t - 1))", -1, 1, None, "all real values"),
        ("1/(x^2*sqrt(x^3 + a*x + b + t))", -1, 1, None, "pole at x = 0"),
        ("t/(x - 31415926535897932384626433832795028841971/10^40)", 0, pi, None, "pole at x = 3.14159"),
        ("t/(x - 10^-40)", 0, "10^40", None, "pole at x = 1e-40"),
        ("1/(x - t)", 0, pi, "pi - 10^-40", "pole at x = 3.14159"),
        ("1/(x^2 + t)", 0, 1, -1e-40, "pole at x = 1e-20"),
        ("1/(x^2 + t^2)", 0, 1, 0, "diverges at its lower bound"),
        ("t*sqrt((x + I)/(x - I))/(x - I)^2", -500, 500, 1, "crosses the negative real axis at x = 0"),
        ("t*sqrt(-1 + I*(x^2 - 10^-80))", -1, 2, None, "crosses the negative real axis at x = -1e-40"),
        ("sqrt(I*t*x - 1)", 0, 1, 0, "choose another point"),
    ],
)
def test_singularities_are_found_exactly(f, lower, upper, near, cause):
    with pytest.raises(InputError, match=cause):
        equation(f, lower, upper, near=near)


def test_a_pole_just_outside_the_path():
    assert equation("t/(x - 31415926535897932384626433832795028841972/10^40)", 0, pi).rhs.is_trivial_zero()
    assert equation("1/(x - t)", 0, pi, near="pi + 10^-40").operator.order() == 1
    # Only for t between 1 and 1 + 10^-40 are both poles outside.
    assert equation("(x + t - 1)^-2 + (x - t + 1 + 10^-40)^-2", 0, "oo").operator == 1


def test_a_limit_on_the_cut_that_depends_on_two_signs():
    """The radicand reaches the negative axis from below only if t and b are both negative."""
    rhs = equation("(t - x)^(-2/3)", 0, "sqrt(b)").rhs
    for t0, b in [(-3, -2), (-3, 2), (3, -2), (3, 2)]:
        expected = mpmath.quad(lambda x, t=t0: (t - x) ** (mpmath.mpf(-2) / 3), [0, mpmath.sqrt(b)])
        assert abs(complex(value(rhs, t=t0, b=b)) - expected) < 1e-12


def test_a_harmless_branch_point_is_passed():
    rhs = equation("t*sqrt(x - 1)", 0, pi).rhs
    assert abs(complex(value(rhs, t=3)) - (2 * (float(pi) - 1) ** 1.5 + 2j)) < 1e-12


def test_radicals_of_the_bounds_keep_their_names():
    rhs = equation("sqrt(x*(x + 1))/(x + t)", 2, 5).rhs
    assert {str(root) for root in rhs.find(SR.wild().sqrt())} == {"sqrt(6)", "sqrt(30)"}
    assert equation("x*sqrt(x^2 + t + 8)", "-sqrt(2)", "sqrt(8)/2").rhs.is_trivial_zero()


def test_an_algebraic_number_as_a_bound():
    root = (QQ["z"].gen() ** 3 - QQ["z"].gen() - 1).roots(AA, multiplicities=False)[0]
    rhs = equation("t/sqrt(x - 2)", root, 2).rhs
    assert abs(complex(value(rhs, t=1)) + 2j * (2 - float(root)) ** 0.5) < 1e-12


def test_every_kind_of_real_number_as_near():
    exact = [pi, e, SR(2).log(), AA(2).sqrt(), sympy.sqrt(2), sympy.E, Fraction(1, 3), QQ(10) ** -400]
    floats = [1e-10, 1e300, RealField(200)(2), mpmath.mpf("1e-400"), sympy.Float(2), Decimal("0.1")]
    for near in [*exact, *floats, "sqrt(2) - 1"]:
        assert str(equation("1/(x^2 + t)", 0, 1, near=near).rhs) == "-1/(t + 1)"
        with pytest.raises(InputError, match="pole"):
            equation("1/(x^2 - t)", 0, "oo", near=near)
    for near in [float("nan"), float("inf"), 1j, "t", [1]]:
        with pytest.raises(InputError, match="real number"):
            equation("1/(x^2 + t)", 0, 1, near=near)


@pytest.mark.parametrize("kind", [int, Fraction, QQ, SR, sympy.Integer], ids=["int", "Fraction", "QQ", "SR", "SymPy"])
def test_a_bound_of_5001_digits(kind):
    bound = QQ(10) ** 5000
    rhs = equation("1/(x + t)^2", 0, kind(bound if kind is SR else 10**5000), near=1).rhs
    assert QQ(rhs.subs(t=1)) == 1 - 1 / (bound + 1)


def test_listed_parameters_settle_a_bound():
    assert equation("1/(x + t)^2", "ab", "oo", parameters=["a", "b"]).rhs.subs(a=2, b=3, t=1).pyobject() == QQ("1/7")


@pytest.mark.parametrize(
    "f", ["sqrt(x/t)", "sqrt(1/(x + t))", "(2/(t*x))^(1/3)", "(x*t^-3)^(-1/2)", "sqrt((-1)^(1/3)*x*t)", "(-8)^(2/3)*x"]
)
def test_symbolic_results_keep_their_branch(f):
    g = antiderivative(f, "x")
    L, h = creative_telescoping(f, "x", "t")
    assert L == 1
    for x0, t0 in [(1, -3), (-2, 5), (-2, -5), (1, 3)]:
        expected = complex(function(f, "x", "t")(mpmath.mpf(x0), mpmath.mpf(t0)))
        for slope in (SR(g).derivative(X), SR(h).derivative(X)):
            for found in (value(slope.subs(x=x0), t=t0), value(slope.subs(t=t0), x=x0), value(slope, x=x0, t=t0)):
                assert abs(complex(found) - expected) < 1e-12


def test_finite_parts_are_linear_and_commute_with_the_derivative():
    reader = Reader(parse("sqrt(t + sqrt(x))/(x + 2)/x^2"), ["x", "t"], 2)
    values = Values(Range(["x", "t"], {"t": parse("1")}), DEFAULT)
    germ, g = Germ(reader, Chart(values, values.tower.number(0), 1)), reader.function
    found = [germ.finite_part(h) for h in (g, g.derivative(1), g * reader.value(parse("t")))]
    plain, slope, multiple = (values.current(c) for ((c, _),) in found)
    assert slope
    assert slope == derivative(plain, 1)
    assert multiple == plain * plain.tower.variable(1)


@pytest.mark.parametrize("size", [1e-20, 1e-6, 1e6, 1e20, -1e6])
def test_a_radicand_that_is_written_as_a_sum_loses_no_digits(size):
    rhs = integral_equation("sqrt(x/t^3)", ("x", 0, 1), "t").rhs
    assert complex(rhs.subs(t=size)) == pytest.approx(2 / 3 * complex(1 / size**3) ** 0.5, rel=1e-12, abs=0)
    g = antiderivative("sqrt(x^3/t^3)", "x")
    assert complex(g.subs(x=size, t=1.0)) == pytest.approx(0.4 * size * complex(size**3) ** 0.5, rel=1e-12, abs=0)

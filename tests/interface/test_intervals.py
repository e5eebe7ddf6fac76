"""A definite integral says where its equation holds, and decides that exactly at every scale."""

import json
import pickle
from math import factorial

import pytest
from oracle import QQ, SR, python, value
from sage.misc.latex import latex
from sage.rings.infinity import Infinity as oo
from sage.rings.qqbar import AA
from sage.symbolic.constants import pi

from sage_ct_alg import InputError, integral_equation, integral_value
from sage_ct_alg.saved import from_json

T = SR.symbol("t")


def equation(f, lower, upper, t="t", **options):
    return integral_equation(f, ("x", lower, upper), t, **options)


@pytest.mark.parametrize(
    ("f", "lower", "upper", "near", "expected"),
    [
        ("1/(x^2 + t)", 0, 1, None, [(-oo, -1), (0, oo)]),
        ("1/(x^2 + t)", 0, 1, -3, [(-oo, -1)]),
        ("sqrt((x - t)^2)", 0, 1, None, [(-oo, 0), (1, oo)]),
        ("sqrt((x - t)^2)", 0, 1, "1/2", [(0, 1)]),
        ("sin(3*x)*sin(t*x)/x^2", 0, "oo", None, [(-oo, -3), (-3, 3), (3, oo)]),
        ("bessel_J(1, 2*x)*cos(t*x)/x", 0, "oo", 0, [(-2, 2)]),
        ("cos(t*x)/(1 + x^2)", 0, "oo", None, [(-oo, 0), (0, oo)]),
        ("exp(x)/(x^2 + (t - 1)^2)", -2, 3, None, [(-oo, 1), (1, oo)]),
        ("1/((x + 2)*(x + t))", 0, 1, 2, [(0, oo)]),
        ("1/((x + 2)^2 + t)", 0, 1, None, [(-oo, -9), (-4, oo)]),
        ("1/(x + sqrt(t))", 0, 1, 1, [(0, oo)]),
        ("1/(x + t + sqrt(2))", 0, 1, 0, [(-SR(2).sqrt(), oo)]),
        ("1/sqrt(1 - t*sin(x)^2)", 0, "pi/2", None, [(-oo, 1)]),
        ("1/sqrt(cos(x) - t)", 0, "arccos(t)", None, [(-1, 1)]),
        ("1/(3 + t*cos(x))", "pi", "pi*t^2", -1, [(-3, 3)]),
        ("tan(x)^2", 0, "t", 1, [(-pi / 2, pi / 2)]),
        ("abs(sin(t*x))", 0, 2, -2, [(-pi, -pi / 2)]),
        ("1/(x - t)", 0, "pi", None, [(-oo, 0), (pi, oo)]),
        ("1/(x + t^2 - pi)", 0, 1, 0, [(-(pi - 1).sqrt(), (pi - 1).sqrt())]),
        ("(exp(x) + sin(t*x))/(x^5 + x - t)", 0, 1, None, [(-oo, 0), (2, oo)]),
        ("1/(x + t)", 0, "exp(2)", None, [(-oo, -SR(2).exp()), (0, oo)]),
        ("exp(-x)*bessel_J(0, t*x)", 0, "oo", 0, [(-oo, oo)]),
        ("exp(-x)*bessel_I(0, t*x)", 0, "oo", None, [(-1, 1)]),
        ("exp(t*x)*erfc(x)", 0, "oo", 0, [(-oo, oo)]),
        ("x", 1, "RootOf(x^3 - 3*x - t, 0)", 0, [(-2, 2)]),
        ("bessel_K(1, t*x)", 2, "oo", None, [(0, oo)]),
        ("exp(-x)/(t + cos(x))", 0, "oo", None, [(-oo, -1), (1, oo)]),
        ("sqrt(I*x + t)", -1, 1, None, [(0, oo)]),
        ("a*x/(x + t)", 0, 1, 1, [(0, oo)]),
        ("1/(x + t - a)", 0, 1, {"t": 3, "a": "sqrt(2)"}, [(SR(2).sqrt(), oo)]),
        ("1/(x + t - a)", 0, 1, {"a": 5}, [(-oo, 4), (5, oo)]),
        ("1/sqrt(t - x^2 - x^3)", "RootOf(t - x^2 - x^3, -0.4)", "RootOf(t - x^2 - x^3, 0.3)", 0.1, [(0, QQ(4) / 27)]),
    ],
)
def test_intervals(f, lower, upper, near, expected):
    assert equation(f, lower, upper, near=near).intervals == expected


@pytest.mark.parametrize(("condition", "point"), [("-|t| < -2", "32/5"), ("e^t > 100", "32/5"), ("e^t < 1/9", "-32/5")])
def test_the_search_crosses_a_transcendental_wall(condition, point):
    found = integral_equation(rf"\int_0^1 \frac{{dx}}{{x^2 + t}}, {condition}", t="t")
    assert found == equation("1/(x^2 + t)", 0, 1)
    assert f"around t = {point}," in repr(found)


def test_a_search_beside_a_transcendental_wall_does_not_claim_all_values():
    with pytest.raises(InputError, match="a search of other real values"):
        integral_equation(r"\int_0^1 \frac{dx}{x^2 + t}, \sin t > 2", t="t")


@pytest.mark.parametrize(
    ("f", "lower", "upper", "expected"),
    [
        ("t/(x^2 + t^2)", 0, "t", [(-oo, 0), (0, oo)]),
        ("t/x^2", "t", "2*t", [(-oo, 0), (0, oo)]),
        ("1/(x - 1)", "t^2", "2*t^2 - 1", [(-oo, -1), (-1, 1), (1, oo)]),
        ("1 + 10^-200/(x + t - 2)", 1, "t", [(-oo, 1), (1, oo)]),
        ("sin(x)/x", 0, "t", [(-oo, oo)]),
        ("sin(x - a)/(x - a)", "a", "t", [(-oo, oo)]),
        ("exp(-x^2)", 1, "sqrt(t^2 + 1/2)", [(-oo, oo)]),
    ],
)
def test_a_path_that_shrinks_onto_a_pole_ends_the_range(f, lower, upper, expected):
    assert equation(f, lower, upper).intervals == expected


def test_a_recurrence_does_not_pass_the_empty_path():
    found = equation("n/(x^2 + n^2)", 0, "n", "n", shift=True)
    assert found.intervals == [(-oo, -1), (0, oo)]
    assert found.terms([0, pi / 4], 3) == [0, pi / 4, pi / 4]
    with pytest.raises(InputError, match="needs the equation at n = 0"):
        found.terms([0], 3)


@pytest.mark.parametrize(
    ("f", "lower", "upper", "expected"),
    [("(1 - x/n)^n", 0, "n", "3/4"), ("sqrt(1 - x/n)", 0, "n", "2"), ("(x - n)^n", "n", "n + 1", "1/4")],
)
def test_the_index_may_cancel_once_the_bounds_are_fixed(f, lower, upper, expected):
    assert equation(f, lower, upper, "n", shift=True).terms([], 1, start=3) == [QQ(expected)]


def test_a_refusal_names_the_pole_that_does_not_move():
    with pytest.raises(InputError, match=r"pole at x = 1\.5,"):
        equation("1/((x - 3/2)*(x + t))", 0, 2)


@pytest.mark.parametrize(
    ("f", "upper", "y", "expected"),
    [
        ("(1 + x^2)/(1 + x^4)", "t", "arctan(sqrt(2)*t/(1 - t^2))/sqrt(2)", False),
        ("(1 + x^2)/(1 + x^4)", "t", "(arctan(sqrt(2)*t + 1) + arctan(sqrt(2)*t - 1))/sqrt(2)", True),
        ("1/(1 + x^2)", "t", "arctan((3*t - t^3)/(1 - 3*t^2))/3", False),
        ("1/(1 + x^2)", "t", "arctan((a + t)/(1 - a*t))", False),
        ("1/(1 + x^2)", "t", "arctan(t) + abs(t - 1)/(t - 1)", False),
        ("1/(1 + t*x)", 1, "log(1 + t)/t", True),
        ("exp(-x^2)*cos(t*x)", "oo", "exp(-t^2/4)*abs(t)/t", False),
        ("cos(n*x)*cos(3*x)", "pi", "0", False),
        ("cos(n*x)", "pi", "0", False),
        ("cos(n*x)", "pi", "sin(pi*n)/n", True),
        ("cos(n*x)/(5 - 4*cos(x))", "pi", "pi/3/2^n", False),
        ("sin(n*x)", "2*pi", "0", True),
        ("x^3*legendre_P(n, x)", 1, "3*sqrt(pi)/(8*gamma(5/2 - n/2)*gamma(3 + n/2))", True),
        ("legendre_P(n, x)", 1, "sqrt(pi)/(2*gamma(1 - n/2)*gamma(n/2 + 3/2))", True),
    ],
)
def test_a_closed_form_must_hold_at_single_points_too(f, upper, y, expected):
    shift = "n*x" in f or "(n," in f
    assert equation(f, 0, upper, "n" if shift else "t", shift=shift).solved_by(y) is expected


def test_a_closed_form_with_a_pole_in_the_range_is_refused():
    with pytest.raises(InputError, match="except perhaps at n = 0, where"):
        equation("x*cos(n*x)", 0, "pi", "n", shift=True).solved_by("((-1)^n - 1)/n^2")
    with pytest.raises(InputError, match="except perhaps at n = 1, where"):
        equation("sin(n*x)", "-pi", "pi", "n", shift=True).solved_by("sin(pi*n)*gamma(1 - n)")


def test_an_end_of_a_high_degree():
    ((low, high),) = equation("1/(x^2 + t^5 - t - 1)", 0, "oo").intervals
    assert (AA(low).minpoly().list(), high) == ([-1, -1, 0, 0, 0, 1], oo)


def test_a_root_in_the_right_side_is_the_bound_throughout_the_interval():
    found = equation("2*x", 0, "RootOf(x^3 + x - t, 0.7)", near=2)
    assert found.intervals == [(-oo, oo)]
    assert found.rhs.subs(t=-130) == 25
    found = equation("2*x", 0, "RootOf((x - t)^3 - (x - t) + 1/10, 1)", near=0)
    ((low, high),) = found.intervals
    assert high < 1  # from there on, the middle root is nearer
    for t0 in (low.n() + 0.01 if low > -oo else -5.0, high.n() - 0.01):
        assert found.rhs.subs(t=t0).n() == pytest.approx((0.9456492739 + t0) ** 2)


def test_with_parameters_it_names_a_point_and_its_walls():
    found = equation("x*bessel_J(0, t*x)*bessel_K(0, a*x)", 0, "oo")
    assert found.intervals is None
    assert repr(found) == "IntegralEquation(operator=1, rhs=1/(a^2 + t^2)) around a = 3/10, while a > 0"
    assert repr(equation("x^(b - a - 1)*(1 - x)^(a - 1)*t", 0, 1)).endswith("while b > a and a > 0")


def test_conditions_narrow_the_range():
    assert integral_equation(r"\int_0^1 \frac{dx}{x + t}, \qquad t > 2", t="t").intervals == [(2, oo)]
    found = integral_equation("Integrate[Abs[x - t], {x, 0, 1}, Assumptions -> 0 < t < 1]", t="t")
    assert (found.rhs, found.intervals) == (T**2 - T + QQ(1) / 2, [(0, 1)])
    with pytest.raises(InputError, match="conditions do not hold"):
        integral_equation("int(1/(x + t), x = 0..1) assuming t > 2", t="t", near=1)


@pytest.mark.parametrize(
    ("f", "near"), [("1/(x^2 + t)", None), ("1/(x + a*t)", None), ("1/(x + a*t)", {"t": 1, "a": AA(2) ** (QQ(1) / 3)})]
)
def test_the_range_is_saved_and_the_result_stays_a_pair(f, near):
    found = equation(f, 0, 1, near=near)
    L, rhs = loaded = pickle.loads(pickle.dumps(found))
    assert (repr(loaded), loaded.intervals) == (repr(found), found.intervals)
    assert found == (L, rhs)


def test_the_range_in_latex_and_on_the_command_line():
    assert latex(equation("1/(x + t)", 0, 1)).endswith(r"\quad \text{for }t < -1\text{ or }t > 0")

    def command(*words):
        return python("-m", "sage_ct_alg", "integral", *words).stdout.decode().strip()

    assert command("1/(x + t)^2", "0", "oo") == "1\n1/t  # for t > 0"
    assert command("t*x^a", "0", "oo", "--continuation").endswith("by analytic continuation")
    assert command("x^n*exp(-x)", "0", "oo", "--shift", "--format", "oeis") == "a(n) - n*a(n-1) = 0 for integer n > 0"
    text = command("1/(x - t)", "0", "pi", "--near", "4*erf(1)", "--format", "json")
    assert json.loads(text)["intervals"] == [["pi", "oo"]]
    assert from_json(text).intervals == [(pi, oo)]


def test_no_number_is_too_large_or_too_small():
    usual = equation("1/(t + cosh(h*x + 1))", 0, "oo", near={"t": 2, "h": 1})
    assert equation("1/(t + cosh(h*x + 1))", 0, "oo", near={"t": 2, "h": 6.626e-34}) == usual
    for start in (100, 10**20, 10**31):
        e = SR(start).exp()
        assert equation("1/(t + cosh(x))", start, "oo", near=2).rhs == 2 * (T * e + 1) / (2 * T * e + e**2 + 1)
    for start in ("-10", "-10^80"):  # the integral of (x + 1) exp(x) is x exp(x)
        found = equation("sqrt((x + 1)^2)*exp(t*x)", start, 0, near=1)
        expected = 2 * SR(-1).exp() + SR(start) * SR(start).exp()
        assert (found.operator, (found.rhs.subs(t=1) - expected).is_trivial_zero()) == (1, True)


@pytest.mark.parametrize(
    ("f", "lower", "upper", "near", "cause"),
    [
        ("1/(exp(x/10^34) - t)", 0, "oo", 2, r"pole at x = 6.93147e\+33"),
        ("cos(t*x)/(x - 1 + 1/10^80)", 0, 1, None, "pole at x = 1"),
        ("(erf(x + 14) - 1)*exp(t*x)/x", 0, 2, 1, "diverges at its lower bound"),
        ("(erf(x + 1400) - 1)*exp(t*x)/x", 0, 2, 1, "cannot be told from zero"),
        ("x^(-pi)*exp(-t*x)", 0, "oo", None, "diverges at its lower bound"),
        ("exp(t*x)*(log(1 + 1/x) - 1/x + 1/(2*x^2) - 1/(3*x^3))", 1, "oo", 1, "diverges at its upper bound"),
        ("exp(x)/(x^2 + (t - 1)^2)", -2, 3, 1, "pole at x = 0, where the integral diverges"),
        ("sin(3*x)*sin(t*x)/x^2", 0, "oo", 3, "breaks at the point given as near"),
        ("bessel_J(1, 2*x)*cos(t*x)/x", 0, "oo", 2, "breaks at the point given as near"),
        ("t*x^a", 0, "oo", None, "continuation=True"),
        ("x^a*exp(-t*x)", 0, "oo", {"t": 1, "a": -2}, "continuation=True"),
        ("(2*arctanh(x/2) - log(2 + x) + log(2 - x))*exp(t*x)", 5, 6, None, "branch cut"),
        ("1/(2 + cos(x))", 0, "1/t", 0, "division by zero"),
        ("1/(x + a*t)", 0, 1, {"A": 2}, "a value for A, which does not occur"),
        ("1/(x - t)", 0, "pi", "pi", "breaks at the point given as near"),
        ("exp(t*x)", 0, "log(t)", -1, "must be real"),
    ],
)
def test_refusals(f, lower, upper, near, cause):
    with pytest.raises(InputError, match=cause):
        equation(f, lower, upper, near=near)


def test_continuation():
    found = equation("t*x^a", 0, "oo", continuation=True)
    assert (found.operator, found.rhs) == (1, 0)


def test_right_sides_evaluate():
    rhs = equation("legendre_P(n, x)*cos(t*x)", -1, 1).rhs
    assert (rhs.subs(n=2), value(rhs, n="1/2", t=0)) == (0, pytest.approx(-2 / float(pi)))
    rhs = equation("airy_ai(x)", 0, "RootOf(x^3 + x - t, 0.7)", near=2).rhs
    assert rhs.subs(t=2).n() == pytest.approx(0.1352924163 / 4)
    assert "(c/l)^a" in str(equation("x^a*exp(t*x)", 0, "c/l", near={"t": 1, "c": 2, "l": 3}).rhs)


def test_large_inputs():
    found = equation("x*bessel_I(0, t*x)*bessel_K(0, x)^8", 0, "oo")
    assert (found.operator.order(), found.rhs, found.intervals) == (7, -40320 * T**5, [(-8, 8)])
    assert equation("x^600*exp(-t*x)", 0, "oo") == (1, factorial(600) / T**601)
    assert equation("x^1000*exp(-t*x)", 0, 1).operator == 1


def test_a_full_period_needs_no_certificate(monkeypatch):
    monkeypatch.delattr("sage_ct_alg._kernel.single.integral.SpecialIntegral.certificate_in_parts")
    found = equation("exp(a*cos(x) + b*sin(x) + t*cos(x)^2)", 0, "2*pi")
    assert (found.operator.order(), found.rhs) == (4, 0)


def test_a_refusal_beside_the_one_point_of_convergence_does_not_name_that_point():
    with pytest.raises(InputError, match=r"diverges.* for t next to -1e\+7"):
        integral_equation("exp_integral_e(2, t*x/10^7)*exp_integral_e(2, x)", ("x", "-oo", "oo"), "t")


@pytest.mark.parametrize("upper", ["t", "t - 8"])
def test_a_power_in_the_formula_on_a_cut_keeps_its_branch(upper):
    f, t0 = "gamma_inc(2/3, x)", -8 if upper == "t" else 0
    equation = integral_equation(f, ("x", -9, upper), "t", near=t0)
    assert equation.operator == 1
    assert abs(equation.rhs.subs(t=t0).n() / integral_value(f, ("x", -9, -8)).mid() - 1) < 1e-9

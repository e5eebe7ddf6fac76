"""The terms, series and closed forms of the equation of an integral, and the terms of a sequence by their index."""

from itertools import islice
from math import comb, factorial

import mpmath as mp
import pytest
from oracle import QQ, SR

from sage_ct_alg import InputError, diagonal_sequence, integral_equation, integral_value

pi, log2 = SR.pi(), SR(2).log()


def recurrence(f, a, b):
    return integral_equation(f, ("x", a, b), "n", shift=True)


def equation(f, a, b, near=None):
    return integral_equation(f, ("x", a, b), "t", near=near)


@pytest.mark.parametrize(
    "text, f, first",
    [
        ("x^n/(1 + x)", lambda n, x: x**n / (1 + x), ["log(2)"]),
        ("x^n/(1 + x^2)", lambda n, x: x**n / (1 + x * x), [pi / 4, log2 / 2]),
        ("x^n*exp(-x)", lambda n, x: x**n * mp.exp(-x), ["1 - exp(-1)"]),
        ("x*cos(n*x)", lambda n, x: x * mp.cos(n * x), []),  # the right side is 0/0 at n = 0
    ],
)
def test_terms_are_the_integrals(text, f, first):
    for n, term in enumerate(recurrence(text, 0, 1).terms(first, 6)):
        assert abs(float(SR(term).n(100)) - mp.quad(lambda x, n=n: f(n, x), [0, 1])) < 1e-12


def test_terms_stay_within_the_range():
    late, short = recurrence("x^(n - 1)*exp(-x)", 0, "oo"), recurrence("x^n/(1 + x)^6", 0, "oo")
    assert late.terms([1], 5, start=1) == [1, 1, 2, 6, 24]
    assert short.terms(["1/5"], 5) == [QQ(1) / (5 * comb(4, k)) for k in range(5)]
    for e, count, n in ((late, 2, 0), (short, 6, 4), (recurrence("x^(n + a - 2)*exp(-x)", 0, "oo"), 2, 0)):
        with pytest.raises(InputError, match=f"needs the equation at n = {n}"):
            e.terms([1], count)
    with pytest.raises(InputError, match="contradict"):
        recurrence("x^n/(1 + x)", 0, 1).terms([log2, -log2], 3)


@pytest.mark.parametrize(
    "f, first, term",
    [
        ("exp(-t*x^2)", [], lambda k: QQ((-1) ** k) / (factorial(k) * (2 * k + 1))),
        ("1/(1 + t*x)", [1], lambda k: QQ((-1) ** k) / (k + 1)),
        ("cos(t*x)", [], lambda k: 0 if k % 2 else QQ((-1) ** (k // 2)) / factorial(k + 1)),
        ("1/sqrt(1 - 4*t*x^3)", [], lambda k: QQ(comb(2 * k, k)) / (3 * k + 1)),
    ],
)
def test_series_are_those_of_the_integrals(f, first, term):
    assert equation(f, 0, 1).series(first, 9).padded_list(9) == [*map(term, range(9))]


def test_series_at_an_end_of_the_range():
    series = equation("exp(-t*x)*sin(x)/x", 0, "oo").series([pi / 2], 4)
    assert str(series) == "1/2*pi - t + 1/3*t^3 + O(t^4)"
    with pytest.raises(InputError, match="need not have a power series"):
        equation("1/(x^2 + t)", 0, 1).series([], 3)  # it starts with pi/(2 sqrt(t))
    with pytest.raises(InputError, match="next to t = 0"):
        equation("1/(x^2 + t)", 0, 1, near=-2).series([], 3)
    with pytest.raises(InputError, match="right side has no power series"):
        equation("x/sqrt(t - x)", 0, "t", near=1).series([], 3)


@pytest.mark.parametrize(
    "e, right, wrong",
    [
        (("1/(x^2 + t)", 0, 1, 1), "arctan(sqrt(1/t))/sqrt(t)", "arctan(sqrt(t))/sqrt(t)"),
        (("exp(-t*x^2)", 0, 1), "sqrt(pi)*erf(sqrt(t))/(2*sqrt(t))", "sqrt(pi/t)*erf(sqrt(t))/2"),
        (("x/sqrt(t - x)", 0, "t", 1), "4/3*sqrt(t^3)", "4/3*sqrt(t^3) + 1/10^200"),
        (("x", 0, "t"), "t^2/2", "t*sqrt(t^2)/2"),
        (("1/(x + a + t)", 0, 1), "log((1 + a + t)/(a + t))", "log(1 + a + t)"),
        (("1/sqrt((1 - x^2)*(1 - t*x^2))", 0, 1), "elliptic_kc(t)", "elliptic_ec(t)"),
    ],
)
def test_closed_forms(e, right, wrong):
    assert (equation(*e).solved_by(right), equation(*e).solved_by(wrong)) == (True, False)


def test_closed_forms_of_recurrences():
    e = recurrence("(1 - x^2)^n", 0, 1)
    assert (e.solved_by("4^n/((2*n + 1)*binomial(2*n, n))"), e.solved_by("4^n/binomial(2*n, n)")) == (True, False)
    e = recurrence("x^(n + a)*exp(-x)", 0, "oo")
    assert (e.solved_by("gamma(n + a + 1)"), e.solved_by("gamma(n + a)")) == (True, False)


@pytest.mark.parametrize("extra", ["arctan(1/2) + arctan(1/3) - pi/4", "sqrt((t - 1000)^2) + t - 1000"])
def test_what_no_sample_refutes_and_nothing_proves_is_refused(extra):
    with pytest.raises(InputError, match="cannot decide"):
        equation("x", 0, "t").solved_by(f"t^2/2 + {extra}")


def test_terms_by_index():
    a, known = diagonal_sequence("1/(1 - x - y)", ["x", "y"], limits={"terms": 40}), [comb(2 * n, n) for n in range(40)]
    assert (a[7], a[0], a[2:9:3], a[5::-2], a[:0], a[39]) == (known[7], 1, known[2:9:3], known[5::-2], [], known[39])
    assert [*islice(a, 40)] == known
    for index in (-1, 40, 1.5, slice(3, None), slice(0, 4, 0)):
        with pytest.raises(InputError):
            a[index]


def recurrence_of(f, lower, upper):
    return integral_equation(f, ("x", lower, upper), "n", shift=True)


@pytest.mark.parametrize(
    ("f", "lower", "upper", "right", "wrong"),
    [
        ("sin(n*x)", 0, "pi", "(1 - (-1)^n)/n", "(1 + (-1)^n)/n"),
        ("x^2*cos(n*x)", "-pi", "pi", "4*pi*(-1)^n/n^2", "4*pi/n^2"),
        ("cos(n*x)/(5 - 4*cos(x))", 0, "pi", "pi/3/2^n", "pi/3^n"),
    ],
)
def test_fourier_coefficients_are_solutions(f, lower, upper, right, wrong):
    """The formulas of the tables are those for n > 0."""
    equation = integral_equation(f"integrate({f}, x, {lower}, {upper}), n > 0", t="n", shift=True)
    assert (equation.solved_by(right), equation.solved_by(wrong)) == (True, False)


def test_a_solution_with_abs():
    assert integral_equation("cos(t*x)/(1 + x^2)", ("x", 0, "oo"), "t").solved_by("pi/2*exp(-abs(t))")


def test_a_bare_e_has_two_readings():
    equation = integral_equation("t*exp(x)", ("x", 0, 1), "t")
    assert equation.solved_by("t*(exp(1) - 1)")
    assert integral_equation("t*e", ("x", 0, 1), "t").solved_by("t*e")
    with pytest.raises(InputError, match="Euler's number or a new parameter"):
        equation.solved_by("t*(e - 1)")
    with pytest.raises(InputError, match="Euler's number or a new parameter"):
        recurrence_of("x^n*exp(x)", 0, 1).terms(["e - 1"], 3)


@pytest.mark.parametrize(
    ("f", "first"),
    [("gen_laguerre(n, 1, x)", "[1, 3/2]"), ("jacobi_P(n, 1, 1, x)", "[1, 1]"), ("gegenbauer(n, 2, x)", "[1, 2]")],
)
def test_a_polynomial_has_no_negative_degree(f, first):
    equation = recurrence_of(f, 0, 1)
    assert str(equation.intervals) == "[(-1, +Infinity)]"
    assert str(equation.terms([], 2)) == first
    assert abs(equation.rhs.subs(n=1).n() / equation.operator.list()[0](1) - equation.terms([], 2)[1]) < 1e-12
    with pytest.raises(InputError, match="holds for integer n > -1"):
        equation.terms([], 2, start=-3)


def test_terms_that_sage_cannot_substitute():
    (found,) = recurrence_of("hermite(n + 1/2, x)", 0, 1).terms([], 1)
    assert abs(found.n() - integral_value("hermite(1/2, x)", ("x", 0, 1)).mid()) < 1e-12
    with pytest.raises(InputError, match="is a ball"):
        recurrence_of("x^n*exp(x)", 0, 1).terms([integral_value("exp(x)", ("x", 0, 1))], 3)


def test_a_right_side_with_a_jacobi_function_at_pi_evaluates():
    equation = recurrence_of("jacobi_P(n, 1, 1/2, x)", 1, "pi/2")
    found = equation.rhs.subs(n=2).n() / equation.operator.list()[0](2)
    assert abs(found - integral_value("jacobi_P(2, 1, 1/2, x)", ("x", 1, "pi/2")).mid()) < 1e-12

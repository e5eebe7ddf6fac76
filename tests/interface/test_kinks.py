"""Paths that are split at kinks, or end at turning points, against quadrature with a node at each kink."""

import pickle

import mpmath
import pytest
from oracle import QQ, SR, python, value
from quadrature import defect, function, split_integral
from special_values import close
from special_values import value as tree_value

from sage_ct_alg import InputError, antiderivative, integral_equation, telescoper
from sage_ct_alg._kernel.definite.equation import definite_integral
from sage_ct_alg._kernel.definite.question import prepared
from sage_ct_alg._kernel.evaluation.integrand import Integrand
from sage_ct_alg._kernel.operator.text import coefficient_trees
from sage_ct_alg._kernel.printing.text import to_text
from sage_ct_alg._kernel.single.options import Options
from sage_ct_alg._kernel.syntax.parser import parse

CUBIC = "t - x^2 - x^3"


def equation(f, lower, upper, **options):
    return integral_equation(f, ("x", lower, upper), "t", **options)


@pytest.mark.parametrize(
    ("f", "path", "values", "order"),
    [
        ("t*sqrt((x - 1)^2)", "0; 1; pi", ["-2"], 0),
        ("t*sqrt(x - 1)*sqrt(1 - x)", "0; 1; pi", ["-2"], 0),
        ("sqrt(x^2 + t*x^4)", "-2; 0; 2", ["3", "-1/5"], 0),
        ("sqrt(x^2)/(x + t)", "-1; 0; 1", ["-2"], 1),
        ("abs(x^2 - 2)/(x + t)", "2; sqrt(2); 0", ["-3"], 1),
        ("abs(x^3 - x - 1)*exp(t*x)", "0; RootOf(x^3 - x - 1, 1); 2", ["-3"], 0),
        ("abs(abs(x) - 1)*t", "-2; -1; 0; 1; 3", ["-3"], 0),
        ("abs(x - t)/(1 + x^2)^2", "-oo; t; oo", ["-2"], 1),
        ("1/(t + x + abs(x)/2)", "-1; 0; 1", ["-2"], 1),
        ("1/(t + I*x + I*abs(x)/2 + x^2)", "-1; 0; 1", ["-2"], 2),
        ("abs(x)*sqrt(I*x - 1)/(x + t)", "-1; 0; 2", ["3"], 1),
        ("exp(-abs(t)*x)", "0; 1", ["-2", "2"], 0),
        ("log(x^2)*exp(t*x)", "-1; 0; 1", ["-2"], 1),
        ("abs(log(x))*t*x", "0; 1; 2", ["-2"], 0),
        ("abs(x*exp(t*x))", "-1; 0; 2", ["-2"], 0),
        ("abs(sinh(x^2 - 1))*x*t", "0; 1; 2", ["-2"], 0),
        ("abs(sinh(x))*t", "-1; 0; 2", ["-2"], 0),
        ("abs(sin(x) - 1/2)*exp(t*x)", "0; pi/6; 5*pi/6; 4", ["-1/2"], 0),
        ("abs(sin(x) - 1/3)*t", "0; RootOf(sin(x) - 1/3, 1/3); 2", ["-2"], 0),
        ("abs(t*x)*exp(x)", "0; 1", ["-2", "2"], 0),
        ("abs(sin(x))/(t + cos(x))", "-1; 0; pi; 4", ["-2"], 1),
        ("sqrt(1 - cos(x))/(t + cos(x))", "-1; 0; 1", ["2"], 1),
        ("sqrt(1 + cos(x))/(t + cos(x))", "0; pi; 2*pi", ["-2"], 1),
    ],
)
def test_kinks_without_near(f, path, values, order):
    lower, *kinks, upper = path.split("; ")
    found = equation(f, lower, upper)
    assert found.operator.order() == order
    for t0 in values:
        assert defect(found, f, lower, upper, t0, 1, kinks) < 1e-7


@pytest.mark.parametrize(
    ("f", "path", "values"),
    [
        ("abs(x - t)", "0; t; 1", ["-1", "1/3", "2"]),
        ("abs(x)", "-t; 0; 2*t", ["-1", "1"]),
        ("log(abs(x - t))", "-1; t; 1", ["-1/3", "1/3"]),
        ("abs(x^2 - t)/(x + 3)", "-1; -sqrt(t); sqrt(t); 2", ["1/2"]),
        ("abs(x^3 + x - t)*exp(x)", "-2; RootOf(x^3 + x - t, t); 2", ["-1", "1"]),
        ("abs(sin(t*x))", "0; -pi/t; 2", ["-2"]),
        ("abs(t*x^4 - 3*x^2 + 1)", "-2; RootOf(t*x^4 - 3*x^2 + 1, -8/5); RootOf(t*x^4 - 3*x^2 + 1, -3/5); 0", ["1"]),
        ("abs(t*x^4 + 3*x^2 - 1)", "0; RootOf(t*x^4 + 3*x^2 - 1, 3/5); RootOf(t*x^4 + 3*x^2 - 1, 8/5); 2", ["-1"]),
        ("abs(x^6 + x^3 + t)", "-2; RootOf(x^6 + x^3 + t, -6/5); RootOf(x^6 + x^3 + t, 9/10); 2", ["-1"]),
        ("sqrt(x^2 + t*x^4)", "-2; -1/sqrt(-t); 0; 1/sqrt(-t); 2", ["-1"]),
        ("1/sqrt((1 - x^2)*(1 - t*x^2))", "0; 1/sqrt(t); 1", ["4"]),
        (f"1/sqrt({CUBIC})", f"RootOf({CUBIC}, -2/5); RootOf({CUBIC}, 3/10)", ["1/10"]),
        (f"1/sqrt({CUBIC})", f"-2; RootOf({CUBIC}, -1)", ["-1/10"]),
        ("sqrt(x + 2)/(x + 3)", f"0; -RootOf({CUBIC}, 3/10)", ["1/10"]),
        ("1/(2 + sin(x))", f"0; RootOf({CUBIC}, 3/10)", ["1/10"]),
        ("abs(cos(x) - t)", "0; RootOf(cos(x) - t, 1); 2", ["1/2"]),
        ("x/sqrt(t - x^2 - x^4)", "0; RootOf(t - x^2 - x^4, 1)", ["3"]),
        ("1/(x^2*sqrt(1/t^2 - (1 - 1/x)/x^2))", "RootOf(1/t^2 - (1 - 1/x)/x^2, 9); oo", ["-10"]),
    ],
)
def test_kinks_and_turning_points_that_move(f, path, values):
    lower, *kinks, upper = path.split("; ")
    for t0 in values:
        assert defect(equation(f, lower, upper, near=t0), f, lower, upper, t0, 1, kinks) < 1e-7


def test_known_values():
    assert abs(value(equation("t*sqrt((x-1)^2)", 0, "pi").rhs, t=1) - 2.793) < 1e-3
    assert str(equation("exp(-abs(x))*cos(t*x)", "-oo", "oo").rhs) == "2/(t^2 + 1)"
    period = equation(f"1/sqrt({CUBIC})", f"RootOf({CUBIC}, -0.4)", f"RootOf({CUBIC}, 0.3)", near=0.1)
    assert period.operator == telescoper(f"1/sqrt({CUBIC})", "x", "t")
    assert period.rhs.is_trivial_zero()
    assert equation("1/(x + t)", "RootOf(x^3 - x - 1, 1)", "RootOf(x^3 - x - 1, 2)").rhs.is_trivial_zero()


@pytest.mark.parametrize("f", ["abs(x)^a*exp(t*x)", "(x^2)^a*exp(t*x)"])
def test_a_symbolic_exponent(f):
    L, rhs = equation(f, -1, 2)
    assert L.order() == 1
    g = function(f.replace("^a", "^(5/8)"), "x", "t")
    moments = [mpmath.quad(lambda x, k=k: x**k * g(x, -2), [-1, 0, 2]) for k in (0, 1)]
    left = sum(tree_value(str(c), t=-2, a=0.625) * m for c, m in zip(L.list(), moments, strict=True))
    assert close(left, complex(value(rhs, t=-2, a="5/8")), 9)


@pytest.mark.parametrize(
    ("f", "path", "order"),
    [
        ("abs(x)^n*exp(-x)", "-1; 0; 2", 2),
        ("x^n*exp(-abs(x))", "-oo; 0; oo", 2),
        ("x^n*abs(x^2 - 2)", "0; sqrt(2); 2", 0),
        ("abs(sin(x))^n", "0; pi; 3*pi/2", 2),
        ("x^n*sqrt((x - 1)^2)", "0; 1; 3", 0),
        ("x^n*exp(x)", "0; RootOf(x^3 - x - 1, 1)", 1),
    ],
)
def test_recurrences(f, path, order):
    texts = path.split("; ")
    bounds = [{"oo": 1, "-oo": -1}.get(text) or parse(text, ["x"]) for text in (texts[0], texts[-1])]
    operator, rhs, _ = definite_integral(prepared(Integrand(parse(f), "x", "n"), *bounds, {}, shift=True), Options())
    assert operator.order == order
    g, (lower, *kinks, upper) = function(f, "x", "n"), (function(text, "n") for text in texts)
    root = {"RootOf": lambda *_: upper(0)}
    for n in (2, 3):
        terms = (
            tree_value(c, n=n) * split_integral(g, lower, upper, kinks, n + k, 1)
            for k, c in enumerate(coefficient_trees(operator))
        )
        assert close(sum(terms), tree_value(rhs, root, n=n, x=0), 8)


@pytest.mark.parametrize("f", ["abs(x - n)", "abs(sin(n*x))"])
def test_a_kink_cannot_move_with_the_index(f):
    """Neither has a kink on the path at the index at which the path is checked."""
    with pytest.raises(InputError, match="cannot move with n"):
        integral_equation(f, ("x", 0, 1), "n", shift=True)


def test_a_root_in_a_right_side_is_evaluated_saved_and_read_back():
    found = equation("2*x", 0, f"RootOf({CUBIC}, 0.3)", near=0.1)
    expected = float(function(f"RootOf({CUBIC}, 3/10)^2", "t")(mpmath.mpf(1) / 8))
    for t0 in (QQ("1/8"), 0.125, SR(2).log() / SR(4).log() / 4):
        assert float(found.rhs.subs(t=t0).n()) == pytest.approx(expected, rel=1e-12)
    code = "import pickle, sys; r = pickle.load(sys.stdin.buffer).rhs"
    run = python("-c", code + "; print(r.subs(t=0.125).n())", input=pickle.dumps(found))
    assert float(run.stdout) == pytest.approx(expected, rel=1e-12)
    bound = parse("RootOf(x^3 - x - 1, 1)")
    tree = definite_integral(prepared(Integrand(parse("t"), "x", "t"), parse("0"), bound, {}), Options()).rhs
    assert to_text(parse(to_text(tree))) == "t*RootOf(x^3 - x - 1, 13/10)"


@pytest.mark.parametrize(
    ("f", "lower", "upper", "near", "cause"),
    [
        ("abs(x - t)", 0, 1, None, "give near="),
        ("abs(x)", -1, "t", None, "give near="),
        ("abs(x - t)", 0, 1, 1, "meets a bound"),
        ("abs(x - t)*abs(x - 1/2)", 0, 1, "1/2", "another kink"),
        ("abs(x - a)*abs(x - b)*t", 0, 3, {"t": 1, "a": 1, "b": 1}, "another kink"),
        ("abs(sin(t*pi*x))", 0, 1, 1, "meets a bound"),
        ("t/abs(x)", -1, 1, None, "diverges at x = 0"),
        ("t/sqrt(x^2)", -1, 1, None, "diverges at x = 0"),
        ("abs(x)*exp(t*x)", "-oo", "oo", None, "diverges"),
        ("t*abs(x)/(x - 10^-100)", -1, 1, None, "pole at x = 1e-100"),
        ("t*abs(x + I)", 0, 1, None, "must be real"),
        ("t*abs(exp(I*x) + 2)", 0, 1, None, "must be real"),
        ("t*abs(log(x))", -2, -1, None, "must be real"),
        ("t*abs(x)", 0, "I", None, "must be real"),
        ("t*abs(bessel_J(0, x))", 0, 3, None, "cannot be told"),
        ("abs(sin(x))*exp(-t*x)", 0, "oo", None, "too many"),
        ("x", 0, f"RootOf({CUBIC}, 1)", None, "give near="),
        ("x", 0, "RootOf(x^2 - t, 0)", 4, "either of -2 and 2"),
        ("x", 0, "RootOf(x^2 - t, 1)", -4, "not real"),
        ("x", 0, f"RootOf({CUBIC}, -0.6)", "4/27", "multiple root"),
        ("x", 0, "RootOf(t*x^2 + x - 1, 1)", 0, "infinite"),
        ("x", 0, "RootOf(t, 1)", 1, "names no root"),
        ("x", 0, "RootOf(sin(x) - t, 1)", 0, "rational function"),
        ("x", 0, "RootOf(x - RootOf(x^3 + x - t, 1), 1)", 2, "another RootOf"),
        ("x", 0, "RootOf(x^2 - t, x)", 1, "number near the root"),
        (f"({CUBIC})^(-3/2)", 0, f"RootOf({CUBIC}, 0.3)", 0.1, "diverges at its upper bound"),
        (f"1/sqrt(({CUBIC})^2)", 0, f"RootOf({CUBIC}, 0.3)", 0.1, "diverges at its upper bound"),
        ("(x^3 + x^2 + t)^(-3/2)", "RootOf(x^3 + x^2 + t, 10^-10)", 1, "-10^-20", "diverges at its lower bound"),
        ("RootOf(x^2 - t, 1)", 0, 1, 1, "only in a bound"),
    ],
)
def test_refusals(f, lower, upper, near, cause):
    with pytest.raises(InputError, match=cause):
        equation(f, lower, upper, near=near)


def test_abs_needs_a_path():
    for call in (lambda: telescoper("abs(x - t)", "x", "t"), lambda: antiderivative(SR("abs(x)"), "x")):
        with pytest.raises(InputError, match=r"write sqrt\(z\^2\)"):
            call()


def test_shift_splits_the_path():
    recurrence, rhs = integral_equation("abs(x)^n", ("x", -1, 2), "n", shift=True)
    assert recurrence.order() == 0
    assert QQ(rhs.subs(n=3)) == recurrence.list()[0](3) * QQ("17/4")

"""A power or a logarithm of another power takes its principal value, or is refused."""

from random import Random

import mpmath
import pytest
from oracle import QQ, SOAK, SR
from quadrature import defect, function

from sage_ct_alg import InputError, antiderivative, integral_equation, integral_value


def by_quadrature(f, lower, upper):
    with mpmath.workdps(20):
        return complex(mpmath.quad(function(f, "x"), mpmath.linspace(lower, upper, 2 * (upper - lower) + 1)))


@pytest.mark.parametrize(
    ("f", "lower", "upper"),
    [
        ("sqrt(exp(I*x))", 0, 5),
        ("log(exp(I*x^2))", 0, 3),
        ("sqrt(x^(3*I))", 1, 30),
        ("sqrt(exp(sqrt(x)))", -20, 2),
        ("sqrt(erf(-1)*(1 + I*x))", -1, 2),
        ("log(exp(3*I)*(1 + I*x))", -1, 2),
    ],
)
def test_no_value_across_a_jump(f, lower, upper):
    with pytest.raises(InputError, match="may turn across the negative axis"):
        integral_value(f, ("x", lower, upper))


@pytest.mark.parametrize(
    ("f", "lower"),
    [
        ("exp(I*x)^a*exp(-t*x^2)", "-oo"),
        ("((x + I)^a)^b*exp(-t*x^2)", "-oo"),
        ("sqrt(exp(I*a)*(1 + I*x))*exp(-t*x^2)", "-oo"),
        ("sqrt(x*exp((I - t)*x))", 0),
        ("(x^I)^a*exp(-t*x)", 0),
        ("sqrt(x*exp(I*t))*x^a*exp(-x)", 0),
    ],
)
def test_no_equation_across_a_jump(f, lower):
    with pytest.raises(InputError, match="may turn across the negative axis"):
        integral_equation(f, ("x", lower, "oo"), "t")


@pytest.mark.parametrize(
    "f", ["sqrt(x^pi)", "sqrt(2^x)", "sqrt(exp(sqrt(x)))", "sqrt(log(3)*(1 + I*x))", "log(exp(4*I)*(x + 1))"]
)
def test_a_base_that_does_not_turn(f):
    assert abs(complex(integral_value(f, ("x", 0, 2))) - by_quadrature(f, 0, 2)) < 1e-12


@pytest.mark.parametrize(
    "f", ["sqrt(t*exp(x))", "sqrt(x*exp(t*x))", "log(x*exp(t*x))", "t*x*sqrt(exp(4*I))", "t*(3*exp(1 + 5*I))^(1/3)"]
)
def test_an_exponential_in_a_base(f):
    found = integral_equation(f, ("x", 0, 1), "t")
    assert max(defect(found, f, "0", "1", t0) for t0 in ("-3/2", "2")) < 1e-7


@pytest.mark.parametrize("c", ["sqrt(exp(I*a))", "sqrt((-2)^a)", "(a*exp(I*a + 1))^(1/4)", "exp(I*a)^(a/8)"])
def test_sage_keeps_the_branch_of_a_power_of_an_exponential(c):
    found = antiderivative(c, "x").subs({SR.symbol("x"): 1, SR.symbol("a"): QQ((15, 4))})
    assert abs(complex(found.n(100)) - complex(function(c, "a")(mpmath.mpf(3.75)))) < 1e-12


@pytest.mark.parametrize("f", ["sqrt(exp(I*pi)*x)", "sqrt(exp(log(-x - pi)))"])
def test_a_radicand_that_hides_on_the_cut_is_named(f):
    with pytest.raises(InputError, match="may lie on a branch cut"):
        integral_value(f, ("x", 1, 2))


@pytest.mark.parametrize(
    "c",
    [
        "sqrt(1/cos(2))",
        "(cos(2)^(-3))^(1/3)",
        "(exp(2)/log(1/2))^(1/4)",
        "(log(1/2)^5*cos(2)^3)^(1/3)",
        "sqrt(1/(a + pi))",
        "sqrt(a/(cos(1) - a - 9))",
        "((a + pi)^3)^(1/3)",
        "sqrt(1/(cos(2)*(a^2 - 2)))",
        "sqrt(1/cos(a))",
    ],
)
def test_sage_keeps_the_branch_at_a_negative_transcendental_number(c):
    found = antiderivative(c, "x").subs({SR.symbol("x"): 1, SR.symbol("a"): -4})
    assert abs(complex(found.n(100)) - complex(function(c, "a")(mpmath.mpf(-4)))) < 1e-12


def test_sage_keeps_the_branch_at_an_irrational_value():
    found = antiderivative("sqrt(1/(a + 1))", "x").subs({SR.symbol("x"): 1, SR.symbol("a"): -SR(2).sqrt()})
    assert abs(complex(found.n(100)) - 1j / (2**0.5 - 1) ** 0.5) < 1e-12


def test_a_positive_divisor_stays_as_it_is():
    assert str(antiderivative("sqrt(1/cos(1))", "x")) == "x/sqrt(cos(1))"


@pytest.mark.parametrize(
    ("f", "upper", "t0"), [("sqrt(1/(t + x))", "pi", "-4"), ("sin(x)*sqrt(1/(t + cos(x)))", "1", "-2")]
)
def test_a_right_side_with_a_negative_transcendental_divisor(f, upper, t0):
    for near in (None, t0):
        assert defect(integral_equation(f, ("x", 0, upper), "t", near=near), f, "0", upper, t0, kinks=[]) < 1e-7


def test_terms_with_a_negative_transcendental_divisor():
    found = integral_equation("(1/(x - 4))^(n/2)", ("x", 2, "pi"), "n", shift=True).terms([], 2)[1]
    assert abs(complex(found) - 2j * (2**0.5 - (4 - mpmath.pi) ** 0.5)) < 1e-12


def nested(random, depth):
    """Return a random composition of powers, logarithms and exponentials, with complex constants."""
    c = random.choice(["2", "(-3)", "I", "(1 + I)", "(I - 2)", "pi", "exp(3*I)", "log(1/2)"])
    if not depth:
        return random.choice(["x", f"(x + {c})", f"({c}*x)", f"(1 + {c}*x)"])
    z, e = nested(random, depth - 1), random.choice(["1/2", "-1/3", "I", "sqrt(2)"])
    others = [f"({z})^({e})", f"({z})^({e})", f"log({z})", f"({c}*{z})"]
    return random.choice(others if "exp" in z else [*others, f"exp({z})"])  # a float cannot hold exp(exp(z))


@pytest.mark.parametrize("batch", range(2 * SOAK))
def test_random_compositions(batch):
    random, checked = Random(batch), 0
    while checked < 15:
        f = nested(random, random.choice([2, 3]))
        lower, upper = random.choice([(4, 8), (-8, -4)])  # which hold no zero of a linear part
        try:
            found = complex(integral_value(f, ("x", lower, upper)))
        except InputError:
            continue
        assert abs(found - by_quadrature(f, lower, upper)) < 1e-6 * abs(found) + 1e-20, (f, lower, upper)
        checked += 1

"""Definite integrals of functions that are not algebraic, against quadrature and against known values."""

import mpmath as mp
import pytest
from oracle import QQ, SR, ComplexField
from special_values import close, value

from sage_ct_alg import InputError, integral_equation
from sage_ct_alg._kernel.arithmetic.flint import fmpq
from sage_ct_alg._kernel.catalogue.table import TABLE
from sage_ct_alg._kernel.syntax.formulas import parsed
from sage_ct_alg._kernel.syntax.parser import parse

A = QQ(5) / 8


def defect(equation, integral, t0):
    """Return |L I - rhs| at a point, in proportion to its terms, by central differences of the function I."""
    (L, rhs), t0 = equation, QQ(t0)
    order, step, centre = L.order(), mp.mpf(10) ** -4, mp.mpf(int(t0.numerator())) / int(t0.denominator())
    values = {j: integral(centre + j * step) for j in range(-order, order + 1)}
    terms = []
    for k, c in enumerate(L.list()):
        slope = sum((-1) ** i * mp.binomial(k, i) * values[k - 2 * i] for i in range(k + 1)) / (2 * step) ** k
        terms.append(complex(value(str(c), t=centre, a=float(A), sqrt2=mp.sqrt(2)) * slope))
    right = complex(ComplexField(100)(rhs.subs({SR.symbol("t"): t0, SR.symbol("a"): A})))
    return abs(sum(terms) - right) / (sum(map(abs, terms)) + 1e-6)


def quadrature(f, lower, upper):
    """Return the integral as a function of t."""
    tree = parse(f, ["x", "t"])

    def integral(t):
        def safely(x):
            try:
                y = value(tree, x=x, t=t, a=float(A))
            except (ZeroDivisionError, ValueError):  # a node that rounds to the bound
                return 0
            return y if mp.isfinite(y) else 0

        a, b = (
            mp.mpf(end.replace("oo", "inf")) if "oo" in end else value(end, t=t, a=float(A)) for end in (lower, upper)
        )
        if "exp(-t*cosh" in f and mp.isinf(b):
            b = 8  # the rest is far below the precision, and mpmath would need the exponential of a huge number
        start, end = (a, b) if mp.isfinite(a) else (b, a) if mp.isfinite(b) else (0, b)
        middle = (a + b) / 2 if mp.isfinite(a + b) else start + mp.sign(end)
        return mp.quad(safely, [a, middle, b], maxdegree=4)

    return integral


CASES = [
    ("x^a*(1 - t*x)^(1/3 - a)", "0", "1/2", "3/7"),
    ("x^a*(t - x)^(2*a)", "0", "t", "3/7"),
    ("(x/t)^a*exp(x)", "0", "1", "-3/7"),
    ("(x - t)^a*exp(x)", "-1", "-2", "3/7"),
    ("(-1 - I*x)^a*exp(t*x)", "0", "1", "3/7"),
    ("log(-1 - I*x)*exp(t*x)", "0", "1", "3/7"),
    ("(log(x^2) - 2*log(x))/(x - t)", "-2", "-1", "3/7"),
    ("log(x)*exp(-t*x)", "0", "oo", "3/2"),
    ("log(x)*log(1 - x)/(x - t)", "0", "1", "-3/2"),
    ("(exp(-x) - exp(-t*x))/x", "0", "oo", "5/2"),
    ("exp(-x^2)", "t", "oo", "-1/2"),
    ("exp(-x^2)*cos(t*x)", "oo", "1", "1/2"),
    ("exp(-t/x)/x", "0", "1", "1/2"),
    ("exp(t*x)/(x + 2)", "0", "I", "1/2"),
    ("sin(t*x)/x", "-1", "2", "1/2"),
    ("sin(x - t)/(x - t)", "-1", "2", "1/2"),
    ("sin(x)*exp(t*x)/(pi - x)", "0", "pi", "1/2"),
    ("arctan(t*x)/(1 + x^2)", "0", "oo", "-1/2"),
    ("(arctan(t*x) - arctan(x))/x", "0", "oo", "5/2"),
    ("arccos(x)/(t + x)/sqrt(1 - x)", "0", "1", "1/2"),
    ("arctanh(x)/(t + x)", "0", "1", "1/2"),
    ("arcsinh(t*x)/x^2", "1", "oo", "-1/2"),
    ("arccosh(x)/(x + t)^2", "1", "oo", "1/2"),
    ("erf(t*x)/(1 + x^2)", "1", "oo", "-1/2"),
    ("dilog(x)/(x + t)", "0", "1", "1/2"),
    ("bessel_J(0, t*x)", "-1", "2", "1/2"),
    ("bessel_I(a, x)*exp(t*x)", "0", "1", "1/2"),
    ("elliptic_kc(x)/(x + t)", "0", "1", "1/2"),
    ("elliptic_ec(x)/(x + t)", "0", "1", "1/2"),
    ("hypergeometric([a], [1/3], t*x)*exp(x)", "0", "1", "1/2"),
    ("legendre_P(a, x)*exp(t*x)", "-1", "1", "1/2"),
    ("hypergeometric([a, 1/3], [3/2], x)/(x + t)", "1/2", "1", "1/2"),
    ("chebyshev_T(a, x)*exp(t*x)", "-1", "1", "1/2"),
    ("1/(t + cos(x))", "0", "pi/3", "5/2"),
    ("1/(t + cos(x))", "pi/4", "-3*pi/2", "5/2"),
    ("x/(t + cos(x))", "0", "2*pi", "5/2"),
    ("1/sqrt(1 - t*sin(x)^2)", "0", "a", "1/2"),
    ("1/sqrt(1 - t*sin(x)^2)", "1", "t^2", "1/2"),
    ("1/(t + cos(2*pi*x))", "0", "1/4", "5/2"),
    ("cos(a*x - t*sin(x))", "0", "pi", "1/2"),
    ("log(sin(x))/(t + cos(x))", "0", "pi/2", "1/2"),
    ("(1 - exp(t*sin(x)))/sin(x)", "-1", "4", "1/2"),
    ("exp(-t*cosh(x))*sinh(a*x)", "0", "oo", "3/2"),
    ("x/(exp(x) + t)", "0", "oo", "1/2"),
    ("1/(t + cosh(x))", "-1", "t", "1/2"),
    ("arctan(1/x)*exp(t*x)", "-1", "1", "1/2"),
    ("exp(-t/x^2)", "-1", "1", "1/2"),
    ("arcsin(x)*exp(t*x)", "0", "2", "1/2"),
    ("1/(t + cos(x))", "0", "pi/5", "5/2"),
    ("exp(t*x)", "0", "log(2)", "1/2"),
    ("1/(x + t)", "0", "exp(2)", "1/2"),
    ("exp(t*x^2)", "arccos(a)", "log(t)", "1/2"),
    ("1/(t + cos(x))", "sin(t)", "arctan(2)", "5/2"),
    ("1/(3 + t*cos(x))", "pi", "pi*t^2", "-1"),
    ("1/(2 + cos(x))", "0", "1/t", "1/2"),
    ("log(t*x + 1)/(x + sqrt(2))", "0", "3", "1"),
    ("cos(t*x)/(x + 1)", "0", "sqrt(7)", "1"),
    ("cos(t*x)*sin(x^2 - 2)/(x^2 - 2)", "0", "2", "1"),
    ("bessel_K(1, t*x)", "2", "oo", "3"),
    ("exp(t*x)*arccos(x/2)", "3", "5", "1/2"),
    ("exp(x)*arccos(x + t)", "0", "1", "3"),
    ("exp(x)*arccosh(x + t)", "0", "1", "-1/2"),
    ("exp(x)*bessel_Y(0, x + t)", "0", "1", "-3"),
    ("exp(x)*dilog(x + t)", "0", "1", "11"),
    ("exp(x)*dilog(x + t)", "0", "1", "-11"),
    ("x*(x + t)^(2/3)", "0", "1", "-9"),
]


@pytest.mark.parametrize(("f", "lower", "upper", "t0"), CASES)
def test_against_quadrature(f, lower, upper, t0):
    equation = integral_equation(f, ("x", lower, upper), "t")
    with mp.workdps(30):
        assert defect(equation, quadrature(f, lower, upper), t0) < 1e-5


@pytest.mark.parametrize(
    ("f", "lower", "upper", "integral"),
    [
        ("sin(t*x)/x", 0, "oo", "pi/2"),
        ("cos(t*x)/(1 + x^2)", "-oo", "oo", "pi*exp(-t)"),
        ("x^a*exp(-t*x)", 0, "oo", "gamma(a + 1)/t^(a + 1)"),
        ("exp(-t*x)*bessel_J(0, x)", 0, "oo", "1/sqrt(1 + t^2)"),
        ("exp(-t*x)*bessel_J(-1, x)", 0, "oo", "t/sqrt(1 + t^2) - 1"),
        ("exp(-t*x)*bessel_K(0, x)", 0, "oo", "arccos(t)/sqrt(1 - t^2)"),
        ("exp(-t*x)*x*bessel_K(1, x)", 0, "oo", "(arccos(t)/sqrt(1 - t^2) - t)/(1 - t^2)"),
        ("exp(-t*x)*bessel_Y(0, x)", 0, "oo", "-2/pi*arcsinh(t)/sqrt(1 + t^2)"),
        ("exp(-t*x)*bessel_K(a, x)", 0, "oo", "pi*sin(a*arccos(t))/(sin(a*pi)*sqrt(1 - t^2))"),
        ("x*bessel_K(0, x)*bessel_J(0, t*x)", 0, "oo", "1/(1 + t^2)"),
        ("t*bessel_J(a, x)^2/x", 0, "oo", "t/(2*a)"),
        ("t*bessel_J(0, x)*bessel_J(3, x)/x", 0, "oo", "-2*t/(9*pi)"),
        ("airy_ai(x + t)^2", 0, "oo", "airy_ai_prime(t)^2 - t*airy_ai(t)^2"),
        ("elliptic_kc(t*x)/sqrt(1 - x)", 0, 1, "pi*arcsin(sqrt(t))/sqrt(t)"),
        ("t*((1 + 2*x^2)*erfc(x)*exp(x^2) - 2*x/sqrt(pi))", 0, "oo", "t/sqrt(pi)"),
        ("t*dilog(-x)/x^2", 1, "oo", "-t*(pi^2/12 + 2*log(2))"),
    ],
)
def test_against_known_values(f, lower, upper, integral):
    equation = integral_equation(f, ("x", lower, upper), "t")
    with mp.workdps(30):
        assert defect(equation, lambda t: value(integral, t=t, a=float(A)), "3/7") < 1e-5


def test_a_function_of_the_user():
    L, rhs = integral_equation("F(x)*exp(t*x)", ("x", 0, 1), "t", functions={"F": "Dz - z"})
    assert (str(L), str(rhs)) == ("Dt + t", "F(1)*e^t - F(0)")
    elliptic = {"F": "4*z*(z - 1)*Dz^2 + (8*z - 4)*Dz + 1"}
    assert integral_equation("F(t*x)/sqrt(x*(1 - x))", ("x", 0, 1), "t", functions=elliptic).rhs.is_trivial_zero()
    with pytest.raises(InputError, match="limit of F at its lower bound cannot be established"):
        integral_equation("F(x)*exp(t*x)", ("x", 0, "1/2"), "t", functions=elliptic)


@pytest.mark.parametrize(
    ("f", "lower", "upper", "near", "cause"),
    [
        ("exp(t*x)/x", 0, 1, None, "diverges at its lower bound"),
        ("exp(x^2 + t*x)", 0, "oo", None, "diverges at its upper bound"),
        ("exp(t*x)", "-oo", "oo", None, "diverges"),
        ("exp(t*x)", 0, "oo", 1, "diverges at its upper bound"),
        ("sin(t*x)", 0, "oo", None, "diverges"),
        ("sin(t*x)^2/x", 0, "oo", None, "diverges"),
        ("x^(-sqrt(2))*exp(t*x)", 0, 1, None, "diverges"),
        ("log(x)/(x + t)", 1, "oo", None, "diverges"),
        ("bessel_K(1, x)*exp(t*x)", 0, 1, None, "diverges"),
        ("t/sin(x)", 0, "pi/2", None, "diverges"),
        ("exp(t*x)/x", -1, 1, None, "has a pole at x = 0"),
        ("exp(-t*x)/(x - t)", 0, "oo", None, "all real values found none"),
        ("t/(1 + cos(x))", 0, "2*pi", None, "has a pole at x = 3.14159"),
        ("t*x/sin(x)", -1, 4, None, "has a pole at x = 3.14159"),
        ("1/(t + cos(x))", 0, "pi", 0, "has a pole at x = 1.5708"),
        ("log(I*x - 1)*exp(t*x)", -1, 1, None, "crosses the negative axis at x = 0"),
        ("exp(-t/x^2)", -1, 1, -1, "diverges at x = 0"),
        ("arctanh(x)*exp(t*x)", 2, 3, None, "on its branch cut"),
        ("1/(t + cos(x))", 0, "oo", 2, "periodic function at an infinite bound"),
        ("legendre_Q(a, x)*exp(t*x)", 0, 1, None, "limit of legendre_Q at its upper bound cannot be established"),
        ("t/log(x)", 2, 3, None, r"^1/log\(x\) has no linear"),
    ],
)
def test_refusals(f, lower, upper, near, cause):
    with pytest.raises(InputError, match=cause):
        integral_equation(f, ("x", lower, upper), "t", near=near)


def series(top, bottom, w, companion=False):
    """Return twenty terms of F or G."""
    total, c, slope = 0, mp.mpf(1), 0
    for k in range(20):
        total += c * w**k * (slope if companion else 1)
        c *= mp.fprod(a + k for a in top) / mp.fprod(b + k for b in [*bottom, 1])
        slope += sum(1 / mp.mpf(a + k) for a in top if a + k) - sum(1 / mp.mpf(b + k) for b in [*bottom, 1])
    return total


@pytest.mark.parametrize(
    ("name", "place", "index"),
    [
        *((name, "oo", None) for name in ("arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh")),
        *((name, "oo", None) for name in ("erf", "erfc", "erfi")),
        *(("polylog", "oo", n) for n in ("2", "3")),
        *((name, place, None) for name in ("elliptic_kc", "elliptic_ec") for place in "01"),
        *(("bessel_" + letter, "0", n) for letter in "JYIK" for n in ("0", "1", "3", "-3", "5/16")),
        *(("bessel_" + letter, "+oo", "5/16") for letter in "JYIK"),
        *(("legendre_P", place, "5/16") for place in ("1", "-1")),
        *(("chebyshev_" + letter, place, "5/16") for letter in "TU" for place in ("1", "-1")),
    ],
)
def test_the_formulas_at_singular_points(name, place, index):
    tree = parsed(TABLE[name].local_form(place, [fmpq(index)] if index else []))
    own = {"F": series, "G": lambda *args: series(*args, companion=True), "O": lambda _: 0}
    points = {"oo": [25, -25], "+oo": [25]}.get(place) or [int(place) + 0.0625, int(place) - 0.0625]
    with mp.workdps(25):
        for z in points:
            at = {"z": z, "n": value(index or "0")}
            expected = value(f"{name}(n, z)" if index else f"{name}(z)", **at)
            assert close(value(tree, own, **at) / expected, 1)


@pytest.mark.parametrize(
    ("f", "lower", "upper"),
    [
        ("gamma(a)*t/x^2", -1, 1),
        ("gamma(a)*exp(x)*t", 0, "oo"),
        ("log(t)/x^2", -1, 1),
        ("log(t)*x", 0, "oo"),
        ("sin(pi*t)*exp(x)", 0, "oo"),
        ("psi(a)*exp(t*x)/x", 0, 1),
        ("exp(t*x)/x/sin(pi*a)", 0, 1),
        ("bessel_I(a, t*x)*bessel_K(a, t*x)/x", 0, 1),
        ("x^(a - 1)*bessel_K(a, t*x)", 0, 1),
        ("bessel_J(a, t*x)*bessel_J(-a, t*x)/x", 0, 1),
    ],
)
def test_a_coefficient_that_is_zero_or_infinite_at_one_point_hides_no_divergence(f, lower, upper):
    with pytest.raises(InputError, match=r"diverges|pole"):
        integral_equation(f, ("x", lower, upper), "t")


@pytest.mark.parametrize("c", ["gamma(0)", "psi(-2)", "arctanh(1)", "bessel_K(0, 0)", "elliptic_kc(1)"])
def test_an_infinite_constant_is_refused(c):
    with pytest.raises(InputError, match="is infinite"):
        integral_equation(f"t*{c}", ("x", 0, 1), "t")


def test_a_logarithm_with_its_base_in_square_brackets_is_refused():
    with pytest.raises(InputError, match="two readings"):
        integral_equation("log[2](t*x)", ("x", 0, 1), "t")
    assert integral_equation("Log[2](t*x)", ("x", 0, 1), "t") == integral_equation("log(2)*t*x", ("x", 0, 1), "t")


def test_the_moments_of_the_fourth_power_of_k0():
    L, rhs = integral_equation("x^n*bessel_K(0, x)^4", ("x", 0, "oo"), "n", shift=True)
    z = mp.zeta(3)  # n = 1, 3, 5, from Bailey, Borwein, Broadhurst and Glasser, arXiv:0801.0891
    moments = [7 * z / 8, 7 * z / 32 - 3 / 16, 49 * z / 128 - 27 / 64]
    assert (L.order(), rhs) == (4, 0)
    assert abs(sum(int(c(1)) * m for c, m in zip(L.list()[::2], moments, strict=True))) < 1e-8


def test_a_right_angle_may_be_written_as_sage_prints_it():
    first, second = (integral_equation(f"elliptic_pi(a, {w}, t*x)", ("x", 0, "1/2"), "t") for w in ("1/2*pi", "pi/2"))
    assert first == second

from itertools import product
from math import comb

import pytest
from oracle import QQ, F, proportional, rational, t, x, y
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_ct_alg import InputError, constant_term_equation, creative_telescoping, diagonal_equation, telescoper


def annihilates(L, terms):
    """Apply L by hand, where the truncation cannot matter."""
    series = QQ["t"](terms)
    image = sum(c * series.derivative(k) for k, c in enumerate(L.list()))
    return len(terms) > L.order() + 3 and any(terms) and image.truncate(len(terms) - L.order()) == 0


def diagonal(text, variables, direction, count):
    """Expand N / D from D * series = N, one coefficient at a time."""
    f = PolynomialRing(QQ, list(variables)).fraction_field()(text)
    top, bottom = ({tuple(m): c for m, c in p.dict().items()} for p in (f.numerator(), f.denominator()))
    constant, series = bottom.pop((0,) * len(variables)), {}
    for m in product(*(range(k * count) for k in direction)):
        earlier = sum(c * series.get(tuple(i - j for i, j in zip(m, n, strict=True)), 0) for n, c in bottom.items())
        series[m] = (top.get(m, 0) - earlier) / constant
    return [series[tuple(k * n for k in direction)] for n in range(count)]


@pytest.mark.parametrize(
    ("f", "order"),
    [
        ("1/(x^3 + y^3 + 1 - 3*t*x*y)", 2),
        ("1/((x + y + 1)*(x*y + x + y) - t*x*y)", 2),
        ("x/(y^2 - x^3 - x - t)^2", 2),
        ("1/((y - x)*(y^2 + x - t))", 1),
        ("(x + 2*y)/((x^2 + t)*(y - 1)^2*(x*y - t))", 2),
        ("y/((x - t)*(x^2 + y^4 + t))", 1),
        ("1/(x*y)", 1),
        ("y^2/(x^2 + t)", 0),
        ("0", 0),
    ],
)
def test_both_certificates(f, order):
    L, (g, h) = creative_telescoping(F(f), [x, y], t)
    assert L.order() == order
    assert sum(rational(c) * F(f).derivative(t, k) for k, c in enumerate(L.list())) == g.derivative(x) + h.derivative(y)
    assert L == telescoper(f, ["y", "x"], "t") == telescoper(f, "x, y", "t", method="hermite")


def test_parameters_and_constants_in_a_double_integral():
    f = "1/((a*x + y + 1)*(x*y + x + y) - t*x*y)"
    L, (g, h) = creative_telescoping(f, ["x", "y"], "t")
    field = QQ["x, y, t, a"].fraction_field()
    u, v, s, _ = field.gens()
    image = sum(field(str(c)) * field(f).derivative(s, k) for k, c in enumerate(L.list()))
    assert image == field(str(g)).derivative(u) + field(str(h)).derivative(v)
    L, (g, h) = creative_telescoping("1/(y^2 - x^3 - sqrt(2)*t - 1)", ["x", "y"], "t")
    assert str(L) == "(t + 1/2*sqrt2)*Dt + 1/6"
    assert (L("1/(y^2 - x^3 - sqrt(2)*t - 1)") - g.diff(g.parent()("x")) - h.diff(g.parent()("y"))).subs(
        x=2, y=1, t=0
    ).n().abs() < 1e-12


def ring_of_steps(k):
    outer, inner = (
        "*".join("(" + " + ".join(f"{v}^({j})" for j in range(-m, m + 1, 2)) + ")" for v in "xy") for m in (k, k - 2)
    )
    return f"({outer} - {inner})"


@pytest.mark.parametrize(
    "f",
    [
        f"1/(x*y*(1 - t*{ring_of_steps(3)}))",
        "1/(x*y*(1 - t*(x^2 + 1/x^2 + x + 1/x + y^2 + 1/y)))",
        "(x - 1/x)/(x*y*(1 - t*(x^2 + 1/x^2 + (x + 1/x)*y^2 + 1/y^2)))",
        "(y + 1/y)/(x*y*(t + x^2 + 1/x^2 + y^2 + 1/y^2)^2)",
        "1/(x*y*(x^2 + 1/x^2 + t)*(y^2 + 1/y^2 + sqrt(2)))",
        "x/(1 + x^4 + y^4 - t*x*y)",
        "1/(x^4 + y^4 + t)",
    ],
)
def test_symmetries_keep_the_least_telescoper(f):
    """With a method named, the residues are taken as they are."""
    assert telescoper(f, ["x", "y"], "t") == telescoper(f, ["x", "y"], "t", method="polynomial")


def test_aperys_operator():
    # OEIS A005258
    L = diagonal_equation("1/(1 - x - y - z + x*y + x*y*z)", ["x", "y", "z"])
    assert proportional(L, ["t + 3", "3*t^2 + 22*t - 1", "t*(t^2 + 11*t - 1)"])


@pytest.mark.parametrize(
    ("f", "direction"),
    [
        ("1/(1 - x - y)", (1, 1)),
        ("1/(1 - x - 2*y)", (2, 3)),
        ("(1 + y)/(1 - x - y - x*y^2)", (3, 1)),
        ("1/(1 - x - y)^2", (2, 2)),
        ("1/((1 - x - y)*(1 - 3*x))", (4, 2)),
        ("1/(1 - x - y - z)", (1, 1, 1)),
        ("1/(1 - x - 2*y - z)", (1, 2, 1)),
        ("1/(1 - x - y - z)", (2, 2, 2)),
        ("(1 + z)/((1 - x - y*z)*(1 - y - z))", (1, 1, 1)),
    ],
)
def test_diagonals_against_their_series(f, direction):
    variables = "xyz"[: len(direction)]
    L = diagonal_equation(f, list(variables), direction=direction)
    assert annihilates(L, diagonal(f, variables, direction, L.order() + 8))


def test_a_section_is_not_padded_with_its_conjugates():
    assert diagonal_equation("1/(1 - x*y)^2", ["x", "y"], direction=(2, 2)).order() == 1


@pytest.mark.parametrize("direction", [(1, 1), (1, 2), (2, 2)])
def test_algebraic_diagonals(direction):
    p, q = direction
    terms = [comb(2 * (p + q) * n, (p + q) * n) * comb((p + q) * n, p * n) for n in range(16)]
    L = diagonal_equation("1/sqrt(1 - 4*x - 4*y)", ["x", "y"], direction=direction)
    assert annihilates(L, terms)
    assert diagonal_equation("1/w", ["x", "y"], direction=direction, curve="w^2 = 1 - 4*x - 4*y") == L


@pytest.mark.parametrize(
    ("f", "variables"),
    [
        ("x + 2/x + 1", "x"),
        ("x^2 + 1/x", "x"),
        ("x + y + 1/(x*y)", "xy"),
        ("(1 + x)*(1 + y) + (1 + 1/x)*(1 + 1/y)", "xy"),
    ],
)
def test_constant_terms_against_their_series(f, variables):
    fraction, ring = rational(f), LaurentPolynomialRing(QQ, "x, y, t")
    laurent = ring(fraction.numerator()) * ring(fraction.denominator()) ** -1
    L = constant_term_equation(f, list(variables))
    assert annihilates(L, [(laurent**n).constant_coefficient() for n in range(16)])
    assert constant_term_equation(laurent, ["x", "y"]) == L


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: telescoper("1/x", ["x", "x"], "t"), "same variable"),
        (lambda: diagonal_equation("1/(1 - x)", ["x"]), "at least two variables"),
        (lambda: diagonal_equation("1/(1 - t*x - y)", ["x", "y"]), "choose another t"),
        (lambda: diagonal_equation("1/(1 - x - y)", ["x", "y"], direction=(1, 0)), "positive integers"),
        (lambda: diagonal_equation("1/(1 - x - y)", ["x", "y"], direction=(1, 2, 3)), "each of the 2"),
        (lambda: diagonal_equation("1/(1 - x - y)", ["x", "y"], speed=1), "unknown option"),
        (lambda: constant_term_equation("1", []), "at least one variable"),
        (lambda: constant_term_equation("1/(1 + x)", ["x"]), "Laurent polynomial"),
        (lambda: constant_term_equation("sqrt(x)", ["x"]), "Laurent polynomial"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()

import pytest
import sympy
from oracle import QQ, SR, proportional, value
from sage.rings.function_field.constructor import FunctionField
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.qqbar import QQbar

from sage_ct_alg import InputError, antiderivative, creative_telescoping, is_integrable, telescoper
from sage_ct_alg._kernel.curve.frames import frames
from sage_ct_alg._kernel.evaluation.integrand import Integrand
from sage_ct_alg._kernel.syntax.parser import parse

LEGENDRE = telescoper("1/y", "x", "t", curve="y^2 - x*(x - 1)*(x - t)")
X, T = SR.symbol("x"), SR.symbol("t")


@pytest.mark.parametrize(
    ("f", "order"),
    [
        ("1/(sqrt(x)*sqrt(x - 1)*sqrt(x - t))", 2),
        ("x^(1/2)*(1 - x)^(1/3)/(1 - t*x)^(1/4)", 2),
        ("sqrt((1 - t*x^2)/(1 - x^2))", 2),
        ("1/sqrt(x^3 + t) + 1/sqrt(x^3 + x + t)", 3),
        ("sqrt(t + sqrt(1 + x^2))/x", 2),
        ("1/(sqrt(x) + sqrt(x + t) + 1)", 2),
        ("1/(x^(1/4) + t*sqrt(x))", 1),
        ("sqrt(t)/x", 1),
        ("(sqrt(x*t) + sqrt(x)*sqrt(t))/(x + 1)", 1),
        ("sqrt(x^2)/(x^2 + t)", 1),
        ("1/sqrt(x*(x - 1)*(x - sqrt(2)*t))", 2),
        ("1/((x - I)*sqrt(x + t))", 1),
        ("2^(2/3)/(x^2 + 2^(1/3)*t + 1)", 1),
        ("1/((x - sqrt(2))*sqrt(x + sqrt(3)*t))", 1),
        ("1/sqrt(pi*x^3 + a*x + t)", 2),
    ],
)
def test_certificates_are_in_the_users_radicals(f, order):
    L, g = creative_telescoping(f, "x", "t")
    assert L.order() == order
    assert telescoper(SR(f), X, T) == L == telescoper(f, "x", "t", basis="lazy", method="hermite")
    for point in ({"x": "7/2", "t": "1/5"}, {"x": "-2/3", "t": "-3"}):
        assert abs(value(L(SR(f)) - g.derivative(X), a=2, **point)) < 1e-40


@pytest.mark.parametrize("f", ["sqrt(x)/(x + t)", "(sqrt(x^2) + x)/(x^2 + t)", "1/(x - sqrt(2)*t)/sqrt(x)"])
def test_sages_orders_serve_radicals_too(f):
    assert telescoper(f, "x", "t", basis="sage") == telescoper(f, "x", "t")


def test_a_product_of_roots_has_rank_one():
    f = "*".join(f"sqrt(x - {k})" for k in range(12))
    assert [len(frame.monomials) for frame in frames([Integrand(parse(f), "x", "t").element()])] == [1]


def test_powers_of_one_radicand_share_one_root():
    assert telescoper("(x^(1/4))^2/x^(3/2) - 1/x + 1/sqrt(x*(x - 1)*(x - t))", "x", "t") == LEGENDRE
    assert is_integrable("(sqrt(x + 1) - (1 + x)^(1/6)*(x + 1)^(1/3))/x", "x")


def test_radicals_on_a_curve():
    assert telescoper("1/(y*sqrt(x - t))", "x", "t", curve="y^2 - x^2 + x") == LEGENDRE
    assert telescoper("1/y", "x", "t", curve="y = sqrt(x*(x - 1)*(x - t))") == LEGENDRE
    assert telescoper("1/y^2", "x", "t", curve="sqrt(x)*y^2 - x*sqrt((x - 1)*(x - t))") == LEGENDRE


def test_sympy_in_and_out():
    u, s = sympy.symbols("x t", positive=True)
    f = 1 / sympy.sqrt(u * (u - 1) * (u - s))
    L, g = creative_telescoping(f, u, s)
    assert L == LEGENDRE
    assert abs((L(f) - g.diff(u)).subs({u: 5, s: 2}).evalf(40)) < 1e-30
    assert (
        antiderivative(sympy.I * sympy.pi * u ** sympy.Float(0.5), u)
        == 2 * sympy.I * sympy.pi * u ** sympy.S("3/2") / 3
    )


def test_towers_of_function_fields():
    K = FunctionField(QQ["t"].fraction_field(), "x")
    u, s = K.gen(), K.constant_field().gen()
    first = K.extension(K["v"].gen() ** 2 - u, "v")
    second = first.extension(first["w"].gen() ** 2 - (u - 1) * (u - s), "w")
    f = 1 / (second(first.gen()) * second.gen())
    L, g = creative_telescoping(f, u, s)
    assert L == LEGENDRE
    assert g.parent() is second
    assert antiderivative(L(f), "x") == g
    assert antiderivative(second(first.gen()), "x") == 2 * u * first.gen() / 3


@pytest.mark.parametrize(
    "f", ["(1 + x^(1/4))^(1/3)/sqrt(x)", "1/((x - 1)^3*(x + 2)^5)^(1/4)", "sqrt(x^2)", "sqrt(2)*x/sqrt(x^2 + sqrt(3))"]
)
def test_antiderivatives_differentiate_back(f):
    assert is_integrable(f, "x")
    for point in ("5/2", "-1/3"):
        assert abs(value(antiderivative(f, "x").derivative(X) - SR(f), x=point)) < 1e-40


def test_a_question_that_depends_on_the_branch_is_refused():
    for question in (is_integrable, antiderivative):
        with pytest.raises(InputError, match="differs between branches"):
            question("(sqrt(x^2) - x)/x^2", "x")
    with pytest.raises(InputError, match="differs between branches"):
        telescoper("1/(sqrt(x^2) + x)", "x", "t")
    assert not is_integrable("(sqrt(x^2) + 2*x)/x^2", "x")
    assert not is_integrable("(sqrt(x) + sqrt(x + 1) + sqrt(x + 2) + sqrt(x + 3) + sqrt(x + 4))/x", "x")


def test_the_operator_holds_on_every_branch():
    L = telescoper("(sqrt(x^2) + t*x)/x^2", "x", "t")
    assert (L(T + 1), L(T - 1), L.order()) == (0, 0, 2)


def test_constants_take_their_principal_value():
    for zero in (
        "sqrt(4) - 2",
        "sqrt(2)*sqrt(3) - sqrt(6)",
        "sqrt(-4) - 2*I",
        "(2^(1/20))^20 - 2",
        "(-8)^(1/3) - 1 - sqrt(-3)",
    ):
        assert is_integrable(f"({zero})/x", "x")
    assert is_integrable("(sqrt(3 - 2*sqrt(2)) - sqrt(2) + 1 + sqrt(1 - sqrt(2)) - I*sqrt(sqrt(2) - 1))/x", "x")
    assert not is_integrable("(sqrt(2)*sqrt(3) + sqrt(6))/x", "x")


def test_operators_over_number_fields():
    L = telescoper("1/sqrt(x*(x - 1)*(x - sqrt(2)*t))", "x", "t")
    assert str(L) == "(t^2 - 1/2*sqrt2*t)*Dt^2 + (2*t - 1/2*sqrt2)*Dt + 1/4"
    assert telescoper("sqrt(2)/sqrt(x*(x - 1)*(x - t))", "x", "t").parent() is LEGENDRE.parent()
    assert str(telescoper("(a*t + I)*(t - I)/x", "x", "t")) == "(a*t^2 + (-I*a + I)*t + 1)*Dt - 2*a*t + I*a - I"
    cubic = NumberField(QQ["b"].gen() ** 3 - QQ["b"].gen() - 1, "b")
    for field in (QuadraticField(5), CyclotomicField(3), cubic):
        c, (u, s) = field.gen(), field["x, t"].gens()
        L, g = creative_telescoping((s - c) / u + c / u**2, u, s)
        assert L.list() == [-1, field["t"].gen() - c]
        assert g == c / u
    u, s = QQbar["x, t"].gens()
    assert telescoper((s - QQbar(2).sqrt()) / u, u, s).singularities() == [
        QQbar(2).sqrt(),
        *LEGENDRE.singularities()[2:],
    ]


def test_parameters():
    # Legendre's operator at b t / a
    L = telescoper("1/sqrt(x*(x - a)*(x - b*t))", "x", "t")
    assert proportional(L, ["b", "8*b*t - 4*a", "4*t*(b*t - a)"])
    assert [c.degree() for c in L.list()] == [0, 1, 2]
    assert str(telescoper("1/(u^2 + pi + λ*s)", "u", "s")) == "(2*λ*s + 2*pi)*Ds + λ"
    assert telescoper("1/(x^2 + a + t)", "x", "t").left_lcm(telescoper("1/(x^2 + b + t)", "x", "t")).order() == 2

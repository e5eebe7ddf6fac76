"""Every legal name works in every role, and an export renames those that the other system reserves."""

import pytest
import sympy
from oracle import QQ, SR
from sage.misc.persist import dumps, loads

from sage_ct_alg import (
    AlgebraicFunctionField,
    InputError,
    antiderivative,
    constant_term_equation,
    creative_telescoping,
    diagonal_equation,
    integral_equation,
    telescoper,
)
from sage_ct_alg._cli.arguments import parse_arguments
from sage_ct_alg._cli.commands import run
from sage_ct_alg.saved import from_json

NAMES = ["lambda", "t_1", "s_", "n", "Sn", "Dt", "e", "alpha", "w", "u", "z0", "p0", "α", "ϕ", "E", "D", "gamma"]
NAMES += ["sqrt2", "i", "None"]
USUAL = {"x": "x", "y": "y", "t": "t", "a": "a"}
CURVE = "{y}^2 - {x}*({x} - {a})*({x} - {t})"


def command(*words):
    return run(parse_arguments(words))


def roles(name):
    """Give the name each role in turn. Then give the usual names to one another."""
    return [{**USUAL, role: name} for role in USUAL] if name else [{"x": "y", "y": "t", "t": "a", "a": "x"}]


def at_a_point(operator):
    values = [QQ(c(5)(7)) for c in operator.list()]
    return [c / values[-1] for c in values]


def results(v):
    x, y, t, m = v["x"], v["y"], v["t"], CURVE.format(**v)
    doubtful = v["a"] in ("Dt", "i")  # as parameters, these could be D*t and the imaginary unit
    listed, flag = ({"parameters": [v["a"]]}, ["--parameters", v["a"]]) if doubtful else ({}, [])
    L, g = creative_telescoping(f"1/{y}", x, t, curve=(m, y), **listed)
    A = g.parent()
    assert L(1 / A.gen()) == g.derivative()
    assert A(str(g)) == g == loads(dumps(g)) == A(g.function_field_element())
    assert loads(dumps(L)) == L
    radical = "1/sqrt({x}*({x} - {a})*({x} - {t}))".format(**v)
    record = command("telescoper", radical, "--x", x, "--t", t, "--certificate", "--format", "json", *flag)
    pair = creative_telescoping(radical, x, t, **listed)
    assert from_json(record).telescoper == pair.telescoper == L
    assert {*map(str, pair.certificate.variables())} == {x, t, v["a"]}
    assert str(antiderivative(f"2*{x}", x)) == f"{x}^2"
    return [
        at_a_point(operator)
        for operator in (
            L,
            telescoper("1/({y}^2 + {x}^3 + {a} + {t})".format(**v), [x, y], t, **listed),
            diagonal_equation("1/(1 - {x} - {a}*{y})".format(**v), [x, y], t, **listed),
            constant_term_equation("{x} + {a}/{x}".format(**v), [x], t, **listed),
        )
    ]


@pytest.mark.parametrize("name", [*NAMES, ""])
def test_a_name_in_every_role(name):
    expected = results(USUAL)
    for v in roles(name):
        assert results(v) == expected


@pytest.mark.parametrize("name", ["alpha", "sqrt2", "lambda", "α"])
@pytest.mark.parametrize("constant", ["sqrt(2)", "2^(1/3)"])
def test_a_name_beside_an_algebraic_constant(name, constant):
    for v in roles(name):
        m = f"{CURVE.format(**v)}*{constant} + 1"
        A = AlgebraicFunctionField(m, v["x"], v["y"], v["t"])
        assert A.genus() == 1
        assert A(A.gen().function_field_element()) == A.gen()
        L = telescoper(f"({v['t']} + {v['a']}*{constant})/{v['x']}", v["x"], v["t"])
        assert L.base_ring().base_ring().variable_name() not in L.base_ring().variable_names()


@pytest.mark.parametrize("name", ["Pi", "π", "sign", "inf"])
def test_a_variable_may_be_spelled_like_a_constant_or_a_function(name):
    assert str(telescoper(f"1/(x^2 + {name})", "x", name)) == f"2*{name}*D{name} + 1"


@pytest.mark.parametrize("name", ["lambda", "α", "t_1"])
def test_the_methods_of_a_field(name):
    for v in roles(name):
        A = AlgebraicFunctionField(CURVE.format(**v), v["x"], v["y"], v["t"])
        assert A.gauss_manin_connection().matrix.nrows() == 2
        assert A.differentiation_matrix().e.degree() == 3


@pytest.mark.parametrize(
    ("f", "t", "style", "expected"),
    [
        ("(t + E + E0)/x", "t", "mathematica", "(t + E00 + E0)*D[y[t], {t, 1}] - y[t]"),
        ("(D + gamma)/x", "D", "mathematica", "(D0 + gamma)*D[y[D0], {D0, 1}] - y[D0]"),
        ("(t_1 + pi)/x", "t_1", "mathematica", "(t$1 + Pi)*D[y[t$1], {t$1, 1}] - y[t$1]"),
        ("pi/x", "pi", "mathematica", "pi0*D[y[pi0], {pi0, 1}] - y[pi0]"),
        ("(gamma + D)/x", "gamma", "maple", "(gamma0 + D0)*diff(y(gamma0), gamma0$1) - y(gamma0)"),
        ("(t + \N{GREEK SMALL LETTER GAMMA} + end)/x", "t", "maple", "(t + end0 + gamma0)*diff(y(t), t$1) - y(t)"),
    ],
)
def test_an_export_renames_with_a_warning(f, t, style, expected):
    with pytest.warns(UserWarning, match="is written as"):
        assert getattr(telescoper(f, "x", t), "to_" + style)() == expected
    with pytest.warns(UserWarning, match="is written as"):
        assert command("telescoper", f, "--t", t, "--format", style) == expected


@pytest.fixture
def forgotten_symbol_i():
    """Sage remembers every symbol, and would read this one for I in the texts of later tests."""
    yield
    SR.symbols.pop("I")


@pytest.mark.usefixtures("forgotten_symbol_i")
def test_a_symbol_called_i_is_not_the_imaginary_unit():
    with pytest.warns(UserWarning, match="I is written as I0"):
        assert "I0" in telescoper((SR.symbol("t") + SR.symbol("I")) / SR.symbol("x"), "x", "t").to_maple()


def test_certificates_are_renamed_with_their_operator():
    with pytest.warns(UserWarning, match="is written as") as caught:
        lines = command("telescoper", "E0/(N^2 + t + E)", "--x", "N", "--certificate", "--format", "mathematica")
    assert lines == "(2*t + 2*E00)*D[y[t], {t, 1}] + y[t]\n-E0*N0/(N0^2 + t + E00)"
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="D is written as D0"):
        assert command("antiderivative", "2*D", "--x", "D", "--format", "maple") == "D0^2"


def test_the_derivation_avoids_a_parameter():
    assert command("telescoper", "(t + Dt)/x", "--parameters", "Dt") == "(t + Dt)*Dt_ - 1"
    assert str(telescoper("(t + Dt)/x", "x", "t", parameters=["Dt"])) == "(t + Dt)*Dt_ - 1"


def test_latex_has_the_greek_letters():
    assert command("antiderivative", "α*beta_1*Omega", "--format", "latex") == r"\alpha \beta_{1} \Omega x"


@pytest.mark.parametrize("f", ["1/(x^2 + a*lambda + 1)", "(lambda + a*sqrt(2) + b)/x", "(lambda*None + 10^5000)/x"])
def test_the_ring_takes_back_the_coefficients(f):
    L = telescoper(f, "x", "lambda")
    assert [*map(L.base_ring(), L.list())] == [L[0], L[1]]
    assert L.parent()(L.list()) == L


def test_sympy_gets_a_variable_called_pi():
    assert str(telescoper("1/(x^2 + pi)", "x", "pi").to_sympy()) == "(1) + (2*pi)*Dpi"


def test_a_variable_called_pi_stays_a_symbol():
    p, x = SR.symbol("pi"), SR.symbol("x")
    L, g = creative_telescoping("1/(x^2 + pi)", "x", "pi")
    record = command("telescoper", "1/(x^2 + pi)", "--t", "pi", "--certificate", "--format", "json")
    for h in (g, from_json(record).certificate):
        assert (h + x / (x**2 + p)).is_trivial_zero()
    assert (L("pi") - 3 * p).is_trivial_zero()
    assert [*map(str, antiderivative("2*pi", "pi").variables())] == ["pi"]
    assert [*map(str, antiderivative("pi", "x").variables())] == ["x"]
    SR.symbols.pop("pi")  # Sage would read it for pi in later tests


def test_a_parameter_called_inf_is_a_finite_bound():
    found = [integral_equation("t", ("x", 0, b), "t") for b in (SR.symbol("inf"), sympy.Symbol("inf"), QQ["inf"].gen())]
    found.append(integral_equation("t", ("x", "-inf", 0), "t", parameters=["inf"]))
    found.append(integral_equation("int(t, x = 0..inf)", t="t", parameters=["inf"]))
    assert [(e.operator, str(e.rhs)) for e in found] == [(1, "inf*t")] * 5
    assert str(integral_equation("exp(-t*x)", ("x", 0, "inf"), "t").rhs) == "1/t"


def test_a_dummy_is_not_the_symbol_of_its_name():
    x, t = sympy.symbols("x t")
    with pytest.raises(InputError, match="both named x"):
        telescoper(sympy.exp(-t * x - sympy.Dummy("x") * x**2), x, t)
    assert str(telescoper(sympy.exp(-t * x - sympy.Dummy("a") * x**2), x, t)) == "2*a*Dt - t"

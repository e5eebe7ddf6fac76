"""Names that run together: the warning, and the argument that settles the reading."""

import warnings

import pytest
from oracle import SR, python
from sage.rings.number_field.number_field import QuadraticField

from sage_ct_alg import (
    AlgebraicFunctionField,
    InputError,
    antiderivative,
    constant_term_equation,
    creative_telescoping,
    diagonal_equation,
    is_integrable,
    telescoper,
)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WEIERSTRASS = "y^2 = x^3 + ax + b"


def test_the_reading_stays_and_the_warning_points_at_the_call():
    with pytest.warns(UserWarning, match=r"ax is read as one parameter.*a\*x.*parameters=") as caught:
        assert telescoper("1/y", "x", "b", curve=WEIERSTRASS).order() == 1
    assert [w.filename for w in caught] == [__file__]
    assert telescoper("1/y", "x", "b", curve=WEIERSTRASS, parameters=["a"]).order() == 2
    assert telescoper("1/y", "x", "b", curve=WEIERSTRASS, parameters=["ax"]).order() == 1


@pytest.mark.parametrize(
    ("f", "curve", "doubtful"),
    [
        ("xa + kt", None, ["kt", "xa"]),
        ("ab*x", "y^2 - x - a", ["ab"]),
        ("ay + wxy", "y^2 - x", ["ay", "wxy"]),
        ("ag2 + g2", None, ["ag2"]),
        ("ab + x1 + t_1 + g2 + pi + p", None, []),
        ("a + eta + theta + alpha + tau", None, []),
        ("2e-3 + e*x + 1E+2", None, ["2e-3"]),
        (SR("ax + x"), None, []),
    ],
)
def test_which_names_draw_the_warning(f, curve, doubtful):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        telescoper(f, "x", "t", curve=curve)
    assert [str(w.message).split()[0] for w in caught] == doubtful


CALLS = [
    lambda f, **k: telescoper(f"1/sqrt({f} + t)", "x", "t", **k),
    lambda f, **k: telescoper(f"1/({f} + y^2 + t)", ["x", "y"], "t", **k),
    lambda f, **k: creative_telescoping("1/y", "x", "t", curve=f"y^2 = {f} + t", **k),
    lambda f, **k: creative_telescoping(f"1/({f} + y^2 + t)", ["x", "y"], "t", **k),
    lambda f, **k: is_integrable(f"(2*x + a)/sqrt({f})", "x", **k),
    lambda f, **k: antiderivative(f, "x", **k),
    lambda f, **k: diagonal_equation(f"1/(1 - y - ({f}))", ["x", "y"], **k),
    lambda f, **k: constant_term_equation(f"{f} + 1/x", ["x"], **k),
    lambda f, **k: AlgebraicFunctionField(f"y^2 = {f} + t", "x", "y", **k),
]


@pytest.mark.parametrize("call", CALLS)
def test_every_function_warns_and_takes_the_list(call):
    assert str(call("x^2 + ax", parameters=["a"])) == str(call("x^2 + a*x"))
    with pytest.warns(UserWarning, match="ax is read"):
        call("x^2 + ax")
    with pytest.raises(InputError, match="b is not defined"):
        call("x^2 + b", parameters=["a"])


@pytest.mark.parametrize(
    ("text", "parameters", "clean"),
    [
        ("ax^2", "a", "a*x^2"),
        ("wxy", "w, y", "w*x*y"),
        ("xx + 2pix + Ix", [], "x^2 + 2*pi*x + I*x"),
        ("a(x + 1) + axsqrt(x)", {"a"}, "a*(x + 1) + a*x*sqrt(x)"),
        ("g2x + ab", ("g2", "a", "b", "ab"), "g2*x + ab"),
        ("αx²", [SR.symbol("α")], "α*x^2"),
    ],
)
def test_products(text, parameters, clean):
    assert str(antiderivative(text, "x", parameters=parameters)) == str(antiderivative(clean, "x"))


@pytest.mark.parametrize("curve", ["w^3 + axw = t", ("w^3 + axw = t", "w"), SR("w^3 + a*x*w - t")])
def test_the_variable_of_a_curve_need_not_be_listed(curve):
    expected = telescoper("w/x", "x", "t", curve=("w^3 + a*x*w = t", "w"))
    assert telescoper("xw/x^2", "x", "t", curve=curve, parameters=["a"]) == expected


@pytest.mark.parametrize(
    ("f", "parameters", "cause"),
    [
        ("1/ax", ["a"], "ambiguous"),
        ("2^ax", ["a"], "ambiguous"),
        ("abx", ["a", "b", "ab"], r"a\*b\*x or ab\*x"),
        ("x2", [], "x2 is not defined"),
        ("y", [], "y is not defined"),
        ("sin x", ["s", "i", "n"], "needs brackets"),
        (SR("b*x"), ["a"], "b is not defined"),
        ("x", ["t"], "t is a variable"),
        ("x", [1], "not the name"),
    ],
)
def test_refusals(f, parameters, cause):
    with pytest.raises(InputError, match=cause):
        telescoper(f, "x", "t", parameters=parameters)


def test_a_name_in_text_is_not_the_generator_of_a_number_field():
    numbers = QuadraticField(2, "a")
    x, y, t = numbers["x, y, t"].gens()
    with pytest.warns(UserWarning, match="a in the text is read as a parameter"):
        telescoper("a/y", x, t, curve=y**2 - x**3 - numbers.gen() * t)


def test_a_field_knows_its_names():
    A = AlgebraicFunctionField("y^2 = x^3 + ax + t", "x", "y", parameters=["a", "c"])
    assert A("cxy^2") == A("c*x*(x^3 + a*x + t)")


def test_command_line():
    words = ["-m", "sage_ct_alg", "telescoper", "1/y", "--t", "b", "--curve", WEIERSTRASS]
    run = python(*words)
    assert (run.returncode, run.stdout) == (0, b"(6*b + 6*ax)*Db + 1\n")
    assert run.stderr.startswith(b"sage-ct-alg: warning: ax is read")
    assert run.stderr.count(b"\n") == 1
    run = python(*words, "--parameters", "a")
    assert (run.stdout, run.stderr) == (b"(108*b^2 + 16*a^3)*Db^2 + 216*b*Db + 15\n", b"")
    run = python("-m", "sage_ct_alg", "diagonal", "1/(1 - zxy)", "--parameters", "z")
    assert (run.stdout, run.stderr) == (b"(z*t - 1)*Dt + z\n", b"")

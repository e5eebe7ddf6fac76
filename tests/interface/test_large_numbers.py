"""Numbers past a C int, a float, and Python's limit on printing."""

import pytest
import sympy
from oracle import QQ, SR, python
from sage.misc.persist import dumps, loads
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.number_field.number_field import CyclotomicField, NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.real_mpfr import RealField, create_RealNumber

from sage_ct_alg import AlgebraicFunctionField, InputError, antiderivative, creative_telescoping, telescoper
from sage_ct_alg._sage.conversion.reading import infinite_sign
from sage_ct_alg.saved import from_json

BALLS = ComplexIntervalField(2000)
z = QQ["z"].gen()


@pytest.mark.parametrize(
    ("f", "order"),
    [("1/sqrt(x^7 + x + t)", 6), ("1/sqrt(x^3 + 0.123457*x + t)", 2), ("1/sqrt((x-1)*(x-3000000000)*(x-t))", 2)],
)
def test_factors_with_large_coefficients(f, order):
    assert telescoper(f, "x", "t").order() == order


def test_branch_points_close_together():
    m = "y^2 = x*(x-e)*(x+e)*(x-1)*(x-1-e)*(x-1+e)".replace("e", "10^-36")
    assert AlgebraicFunctionField(m, "x", "y").genus() == 2


@pytest.mark.parametrize("k", [10, 19, 40, 400, 5000])
def test_a_lone_large_coefficient(k):
    c = QQ(10) ** k + 1
    assert telescoper(f"(10^{k} + 1)/(x - t) + t^2/x", "x", "t").order() == 2
    assert telescoper(f"((10^{k} + 1)*t + 1)/x", "x", "t").list()[0] == -c
    A = AlgebraicFunctionField(f"y^2 = x^3 + (10^{k} + 1)*x + t", "x", "y")
    assert A.differentiation_matrix().e[1] == c
    assert A(A("1/y").function_field_element()) == A("1/y") == loads(dumps(A("1/y")))
    L = telescoper(f"((10^{k} + 1)*t + 1)/x", "x", "t")
    assert loads(dumps(L)) == L


def test_a_long_integer_is_not_printed():
    assert [infinite_sign(value) for value in (10**5000, sympy.Integer(10**5000) * sympy.Symbol("t"))] == [0, 0]
    with pytest.raises(InputError, match="not a known function"):
        telescoper(sympy.zeta(10**5000 * sympy.Symbol("x")), "x", "t")


def pole(operator):
    """Return c for an operator of order one that is singular at t = -c."""
    top = operator.list()[1]
    return top[0] / top[1]


def agree(a, b):
    return abs(BALLS(a) - BALLS(b)) < QQ(2) ** -1500 * abs(BALLS(b))


@pytest.mark.parametrize("k", [2, 34, 80])
@pytest.mark.parametrize(("small", "square"), [("sqrt(2)", 2), ("-sqrt(2)", 2), ("I", -1), ("-I", -1)])
def test_conjugates_that_a_float_cannot_tell_apart(k, small, square):
    f = f"1/(x^2 + t + {small} + sqrt(10^{k} + 1))"
    expected = BALLS(square).sqrt() * (-1 if "-" in small else 1) + BALLS(10**k + 1).sqrt()
    L = telescoper(f, "x", "t")
    assert agree(pole(L), expected)
    assert loads(dumps(L)).parent() is L.parent()
    x, t = pole(L).parent()["x, t"].gens()
    assert telescoper(1 / (x**2 + t + pole(L)), x, t) == L


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("small", [QQbar(2).sqrt(), QQbar(-1).sqrt(), QQbar(2).sqrt() + QQbar(3).sqrt()])
def test_close_conjugates_from_sage(small, sign):
    c = 1 + sign * small / 10**30
    x, y, t = QQbar["x, y, t"].gens()
    L = telescoper(1 / (x**2 + t + c), x, t)
    assert agree(pole(L), c)
    A, conjugate = (AlgebraicFunctionField(y**2 - x - value, "x", "y") for value in (c, 2 - c))
    assert A is not conjugate
    assert loads(dumps(A)) is A
    assert agree(SR(A("y^2 - x")), c)
    field = NumberField(c.minpoly(), "c", embedding=c)
    u, s = field["u, s"].gens()
    assert agree(pole(loads(dumps(telescoper(1 / (u**2 + s + field.gen()), u, s)))), c)


@pytest.mark.parametrize("sign", ["+", "-"])
def test_exports_name_the_root(sign):
    f = f"(t + (10^17 {sign} sqrt(2) + sqrt(3)))/x"
    L = telescoper(f"(t {sign} sqrt(2) + sqrt(10^34 + 1))/x", "x", "t")
    near = "100000000000000001.41421356237309505" if sign == "+" else "99999999999999998.58578643762690496"
    assert "100000000000000001.41421356237309505" in L.to_maple()  # the generator is the same for both signs
    assert "100000000000000001.41421356237309505" in L.to_mathematica()
    value = L.to_sympy().listofpoly[1]
    constant = L.to_sympy().parent.base.to_sympy(value).subs(sympy.Symbol("t"), 0)
    assert abs(constant.evalf(50) - sympy.Float(near, 50)) < 1e-15
    run = python("-m", "sage_ct_alg", "telescoper", f, "--format", "json")
    assert agree(pole(from_json(run.stdout.decode())), BALLS(pole(telescoper(f, "x", "t"))))


def test_a_field_with_roots_far_apart_is_embedded_as_usual():
    usual = NumberField(QQ["x"].gen() ** 2 - 2, "sqrt2", embedding=RealField()(1.4))
    assert telescoper("(t + sqrt(2))/x", "x", "t").base_ring().base_ring() is usual


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        (NumberField(z**4 + 4 * z**2 + 2, "c"), (-2 - QQbar(2).sqrt()).sqrt()),
        (NumberField(10**60 * (z - 1) ** 2 - 2, "c"), 1 + AA(2).sqrt() / 10**30),
        (NumberField(z**3 + 2, "c"), QQbar(-2) ** QQ((1, 3))),
        (CyclotomicField(5), QQbar.zeta(5)),
        (NumberField(z**2 + z - 1, "c", embedding=2 * QQbar.zeta(5).real()), (AA(5).sqrt() - 1) / 2),
    ],
)
def test_where_a_generator_lies(field, expected):
    x, t = field["x, t"].gens()
    g = creative_telescoping(field.gen() * x, x, t).certificate
    assert agree(SR(AlgebraicFunctionField(x - t, "t", "x")(g)).subs({SR.symbol("t"): 1}), expected / 2)


@pytest.mark.parametrize("root", [QQbar(2).sqrt(), -QQbar(2).sqrt(), QQbar(-3).sqrt(), -QQbar(-3).sqrt()])
def test_a_relative_field_keeps_the_embedding_of_its_base(root):
    base = NumberField(root.minpoly(), "a", embedding=root)
    x, t = base.extension(z**3 - 5, "b")["x, t"].gens()
    assert agree(pole(telescoper((t + base.gen()) / x, x, t)), root)


def test_huge_options_are_refused_like_any_others():
    with pytest.raises(InputError, match="limit"):
        telescoper("(x + 1)^(10^400)", "x", "t", limits={"degree": 10**500})
    with pytest.raises(InputError, match="positive integer"):
        telescoper("x", "x", "t", limits={"degree": -(10**5000)})
    with pytest.raises(InputError, match="not the name"):
        telescoper("x", "x", 10**5000)


def test_two_numbers_of_qqbar_have_two_names():
    x, y, alpha = QQbar["x, y, alpha"].gens()
    A = AlgebraicFunctionField(y**2 - QQbar(2).sqrt() * x - QQbar(3).sqrt() * alpha, "x", "y")
    assert A(str(A.gen() ** 2)) == A.gen() ** 2
    assert loads(dumps(A)) is A


@pytest.mark.parametrize(
    "value",
    [
        create_RealNumber("1.000000000000001"),
        -create_RealNumber("1.000000000000001"),
        create_RealNumber("1.0000000000000000000001"),
        create_RealNumber("1.000000000000001") * 2,
        RealField()(1) + RealField()("1e-15"),
        create_RealNumber("1.000000000000001") * SR("x"),
        1.000000000000001,
        sympy.Float(1.000000000000001),
    ],
)
def test_a_float_next_to_a_short_decimal_is_not_read_as_it(value):
    with pytest.raises(InputError, match="exact fraction"):
        antiderivative(value, "x")


@pytest.mark.parametrize(
    ("value", "exact"),
    [
        (create_RealNumber("0.1") * 3, "3/10"),
        (create_RealNumber("-1E-40"), "-1/10^40"),
        (create_RealNumber("0.25000000000000000000000"), "1/4"),
        (RealField(200)("0.1"), "1/10"),
        (RealField()("1e40"), "10^40"),
        (sympy.Float("0.1"), "1/10"),
    ],
)
def test_short_decimals_stay_exact(value, exact):
    assert (SR(antiderivative(value, "x")) - SR(f"({exact})*x")).is_trivial_zero()

"""Values, limits, expansions and graphs of generating functions, against closed forms."""

import sys
from functools import cache

import pytest
from oracle import QQ
from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_arb import RealBall

from sage_ct_alg import InputError, constant_term_sequence, diagonal_sequence
from sage_ct_alg._kernel.arithmetic.flint import acb, precision
from sage_ct_alg._kernel.holonomic.function import Function
from sage_ct_alg._kernel.holonomic.graph import graph
from sage_ct_alg._kernel.operator.parsing import parse_operator
from sage_ct_alg._kernel.syntax.parser import parse

C = ComplexBallField(1000)
PI, i = C.pi(), C.gen(0)
SQUARE, CUBIC = "(x + 1/x + y + 1/y)/4", "(x + 1/x + y + 1/y + z + 1/z)/6"


@cache
def walks(steps):
    return constant_term_sequence(steps, [v for v in "xyz" if v in steps]).generating_function()


@cache
def diagonal(f):
    return diagonal_sequence(f, ["x", "y"]).generating_function()


def holds(ball, value, digits=15):
    return C(ball).overlaps(C(value)) and C(ball).rad() * 10**digits <= abs(C(value)).upper()


def test_watsons_integral():
    gammas = [C(QQ(k) / 24).gamma() for k in (1, 5, 7, 11)]
    value = C(6).sqrt() / (32 * PI**3) * gammas[0] * gammas[1] * gammas[2] * gammas[3]
    for point, digits in ((1, 200), (-1, 15), (1.0, 1)):
        assert isinstance(ball := walks(CUBIC)(point, digits=digits), RealBall) and holds(ball, value, digits)


@pytest.mark.parametrize(
    "point, t",
    [
        (0, C(0)),
        ("1/pi", 1 / PI),
        ("3 + I", 3 + i),
        ("sqrt(1/2)", C(2).rsqrt()),
        ("1 - 1/10^30", 1 - C(10) ** -30),
    ],
)
def test_values_on_the_square_lattice(point, t):
    assert holds(walks(SQUARE)(point, digits=40), 2 / PI * (t * t).elliptic_k(), 40)


def test_the_path_chooses_the_branch():
    F = diagonal("1/(1 - x - y)")
    assert holds(F("1/2", path=["I"]), i) and holds(F("1/2", path=["-I"]), -i)
    assert holds(F(-2, path=["I", 1, "-I"]), C(-1) / 3)
    assert F("-oo") == 0
    assert holds(F("-10^40"), (1 + 4 * C(10) ** 40).rsqrt())


def test_apparent_singular_points_do_no_harm():
    F = diagonal("1 + (1 - 200*x^2*y^2)/(1 - x - y)")
    assert sum(0 < point < QQ("1/5") for point in F.equation().singularities()) == 1
    assert isinstance(ball := F("1/5"), RealBall) and holds(ball, 1 - 7 * C(5).sqrt())
    G = diagonal("(1 - 8*x*y)/(1 - x - y)")
    assert G("1/8") == 0 and holds(G("1/5", path=["1/8"]), -3 * C(5).rsqrt())
    with pytest.raises(InputError, match=r"through the singular point 0\.25"):
        G(1)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((1,), "limit at 1 is infinite"),
        ((2,), "through the singular point 1"),
        (("1/2", 15, [1]), "through the singular point 1"),
        (("t",), "needs a value"),
        (("1/0",), "no finite value"),
        ((0, 0), "digits"),
        ((0, 10**9), "past the limit"),
        ((0, 15, "1"), "list of points"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        walks(SQUARE)(*arguments)


def test_a_pole_of_another_branch_is_not_taken_for_apparent():
    F = diagonal("1/(1 + 2*sqrt(1 - 4*x*y))")
    for point, cause in (("3/16", "cannot be proved to exist"), ("1/5", "through the singular point")):
        with pytest.raises(InputError, match=cause):
            F(point)
    assert holds(F("1/5", path=["1/10 + I/10"]), 1 / (1 + 2 * C(5).rsqrt()))


def test_what_is_known_to_be_analytic_passes_a_pole_of_other_solutions():
    def coordinates(bits):
        return [acb(1).sin(), acb(1).cos() - acb(1).sin()]

    operator = parse_operator("t*Dt^2 + 2*Dt + t", "t").normal_form()
    sinc = Function(operator, parse("1"), coordinates, is_real=True, is_analytic=lambda ball: True)
    at_zero, behind = (sinc.value(sinc.route([parse(point)]), 20) for point in ("0", "-2"))
    with precision(200):
        assert at_zero.contains(1) and behind.contains(acb(2).sin() / 2) and behind.rad() < 1e-20


def test_a_limit_that_is_zero_is_not_taken_through_a_branch_point():
    F = diagonal("(1 - x*y)/(1 - x - y)")
    assert F(1, path=["I"]) == 0
    with pytest.raises(InputError, match="through the singular point"):
        F(1)


def test_expansions():
    def check(found, expected):
        assert [(term.exponent, term.log) for term in found.terms] == [(QQ(k), j) for _, k, j in expected]
        assert all(holds(term.coefficient, c) for term, (c, _, _) in zip(found.terms, expected, strict=True))

    check(walks(SQUARE).series(5, 0), [(1, 0, 0), (QQ("1/4"), 2, 0), (QQ("9/64"), 4, 0)])
    check(walks(SQUARE).series(1, -1), [(-1 / PI, 0, 1), (C(8).log() / PI, 0, 0)])
    catalan = diagonal("(1 - sqrt(1 - 4*x*y))/(2*x*y)")  # 2 (1 + 2 i sqrt(s))/(1 + 4 s), for s = t - 1/4 < 0
    check(catalan.series(2, "1/4"), [(2, 0, 0), (4 * i, "1/2", 0), (-8, 1, 0), (-16 * i, "3/2", 0)])
    check(diagonal("1/(1 - x*y)").series(3, "-oo"), [(-1, 1, 0), (-1, 2, 0)])


def test_parameters():
    sequence = constant_term_sequence("x + 1/a + 1/x", ["x"])
    for text, a in (("2", C(2)), ("I", i), ("log(2)", C(2).log())):
        value = ((1 - 1 / (10 * a)) ** 2 - C(1) / 25).rsqrt()
        assert holds(sequence.generating_function(at={"a": text})("1/10"), value)
    for at, cause in ((None, "needs a value"), ({"a": 0}, "degenerates"), ({"a": 1, "b": 1}, "no parameter b")):
        with pytest.raises(InputError, match=cause):
            sequence.generating_function(at=at)


def test_the_zero_function():
    F = diagonal("x/(1 - x*y)")
    assert (F(3), F.series(3, 1).terms, F.equation()) == (0, [], 1)


@pytest.mark.parametrize("a, b, path", [("-1", "1/4", []), ("1/4", "1", ["-I"])])
def test_graphs(a, b, path):
    points, is_real = graph(diagonal("(1 - 8*x*y)/(1 - x - y)")._function, parse(a), parse(b), [*map(parse, path)])
    places = [float(x.real) for x, _ in points]
    assert is_real == (not path) and places == sorted(places) and len(places) > 100
    assert 0.25 not in places and {-1.0, 1.0} & {*places}
    for t, (_, y) in zip(places, points, strict=True):
        assert abs(complex(y) * (1 - 4 * t + 0j) ** 0.5 - (1 - 8 * t)) < 1e-4


def test_a_plot_names_the_missing_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "sage.plot.line", None)
    with pytest.raises(ImportError, match=r"passagemath-plot.*\.\[plot\]"):
        walks(SQUARE).plot(0, 1)

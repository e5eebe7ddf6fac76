"""Inputs whose size is far from that of their answer. Each would stall if it took a step for every order."""

from math import prod

import pytest
from oracle import proportional, telescopes

from sage_ct_alg import (
    AlgebraicFunctionField,
    InputError,
    antiderivative,
    creative_telescoping,
    is_integrable,
    telescoper,
)
from sage_ct_alg._kernel.curve.frames import whole_frame
from sage_ct_alg._kernel.evaluation.integrand import Integrand
from sage_ct_alg._kernel.sources import curves
from sage_ct_alg._kernel.sources.curves import Basis
from sage_ct_alg._kernel.syntax.parser import parse


@pytest.mark.parametrize("k", [4, 7, 13])
@pytest.mark.parametrize(
    "f",
    [
        "1/((x - 2)^{k}*sqrt(x^3 + t*x + 1))",
        "(x + t)/((x^2 + t*x + 3)^{k}*x^5*sqrt(x + 1))",
        "1/((x - 2)^{k}*sqrt(x^2 + t*x + 1))",  # an exceptional degree at infinity
        "(x + 1)/((x - t)^{k}*(x^2 + 1)^{k}*(x^2 + t))",
        "1/((x - 2)^{k}*(sqrt(x^2 + t) + 1))",
        "1/(x^{k}*sqrt(x*(x - 1)*(x - t)))",  # at a branch point
        "(x - 2)^({k} + 1/3)/sqrt(x^2 + t)",
        "(x - t)^{k}*sqrt(x - t)/(x^2 + 1)",
        "x^{k}/sqrt(x^3 + t*x + 1)",
        "(sqrt(x) + t)/((x - 1)^{k}*(x + t)^(1/3))",
    ],
)
def test_high_poles_and_zeros_agree_with_the_first_approach(f, k):
    assert telescoper(f.format(k=k), "x", "t") == telescoper(f.format(k=k), "x", "t", method="hermite")


@pytest.mark.parametrize("k", [40, 3000])
def test_a_very_high_pole_gives_gauss_equation(k):
    # DLMF 15.6.1 and 15.10.1, at a = k, b = 1/2, c = 5/6
    L = telescoper(f"1/(sqrt(x)*(1 - x)^(2/3)*(1 - t*x)^{k})", "x", "t", limits={"size": 10**9})
    assert proportional(L, [f"-{k}/2", f"5/6 - ({k} + 3/2)*t", "t*(1 - t)"])


def test_a_constant_and_parameters():
    f = "1/sqrt((a*x^2 + b*x + t)*(x^2 + {}*x + t))"
    L, general = telescoper(f.format("sqrt(3)"), "x", "t"), telescoper(f.format("c"), "x", "t")
    root = L.base_ring().base_ring().gen()
    ours = [c(11).subs(a=5, b=7) for c in L.list()]
    theirs = [
        sum(k * prod(v**e for v, e in zip((5, 7, root), m, strict=True)) for m, k in c(11).dict().items())
        for c in general.list()
    ]
    assert [c / ours[-1] for c in ours] == [c / theirs[-1] for c in theirs]
    assert [c.degree() for c in L.list()] == [c.degree() for c in general.list()]


@pytest.mark.parametrize(
    "f",
    [
        "(x^2)^(1/3)/(x + 1) + (x^2 + t)^(1/4) + x^(1/3)",
        "sqrt(1 - x^2) + sqrt(1 - x)*sqrt(1 + x)/(x + a) + (x^2 + t)^(1/3)",
        "sqrt(1 - x^2) + sqrt(1 - x)*sqrt(1 + x)/(x + a)",
        "(sqrt(2*x) + sqrt(x))/(x + 1)",
        "1/(sqrt(x^2) + 2*x + sqrt(x + 1))",
        " + ".join(f"sqrt(x + {k})/x" for k in range(30)),
    ],
)
def test_no_branch_is_integrable(f):
    assert not is_integrable(f, "x")


@pytest.mark.parametrize(
    "f",
    [
        "(sqrt(1 - x^2) - sqrt(1 - x)*sqrt(1 + x))/(x + a) + x*(x^2 + t)^(1/3)",
        "((x^2)^(1/3) - x^(2/3))/(x + 1) + x^(1/3)",
        "(sqrt(2*x) - sqrt(2)*sqrt(x))/(x + 1)",
        "sqrt(x^2)/x^2 - 1/x",
        "sqrt(x + sqrt(x^2) + 1/x)/x - sqrt(2*x + 1/x)/x",
    ],
)
def test_some_branches_are_integrable(f):
    with pytest.raises(InputError, match="differs between branches"):
        is_integrable(f, "x")


@pytest.mark.parametrize(
    ("f", "curve"),
    [
        ("1/(y + x + t)", "y^4 + y - x"),
        ("x/((y - x^2)*(x - 1))", "y^3 + x*y + t"),
        ("1/(y - x^2) + y/(y + 1)^2", "y^3 + y - x - t"),
        ("1/(y^2 + x^2 + t)", "y^4 + y^2 - x"),  # on two sheets of four
        ("1/(y + sqrt(2)*x + t)", "y^3 + y - x"),
    ],
)
def test_poles_on_some_sheets_agree_with_the_first_approach(f, curve):
    L = telescoper(f, "x", "t", curve=curve, method="hermite")
    assert L == telescoper(f, "x", "t", curve=curve) == telescoper(f, "x", "t", curve=curve, basis="lazy")


def test_a_pole_on_one_sheet_has_one_residue_for_each_root():
    f = Integrand(parse("1/(y + x + t)"), "x", "t", [("y", parse("y^8 + y^2 - x"))]).element()
    assert Basis.integral(whole_frame(f.tower)).integrals([f]).rank == 8


@pytest.mark.parametrize("curve", ["y^2 - x^3 - t*x - 1", "y^2 - x^2 - t", "y^3 + y + x + t"])
@pytest.mark.parametrize("f", ["1/((x - 2)^13*y)", "(x + y)/(x - t)^5", "y^21/x"])
def test_certificates_and_antiderivatives_with_high_poles(f, curve):
    assert telescopes(curve, f, *creative_telescoping(f, "x", "t", curve=curve))
    g = AlgebraicFunctionField(curve, "x", "y", "t")(f)
    assert not (antiderivative(g.derivative(), "x") - g).derivative()


@pytest.mark.parametrize(
    ("f", "count"),
    [
        ("1/(x^(1/6) + x + t)", 1),
        ("x/((x^2 + t)^(1/5) + x + 1)^2", 1),
        ("1/(sqrt(x) + (x + t)^(1/3) + x)", 1),
        ("(1 + x^(1/5) + x^(2/5) + x^(3/5)*t + x^(4/5)*x)/(x^5 + t*x + 1)", 5),  # the pole is on every sheet
        ("1/(x^5 + t*x + 1) + x^(1/5) + x^(2/5) + x^(3/5) + x^(4/5)", 5),  # and here in one part
    ],
)
def test_frames_are_joined_for_a_pole_on_one_sheet(f, count, monkeypatch):
    assert len(curves.cheapest_frames([Integrand(parse(f), "x", "t", []).element()])) == count
    operator = telescoper(f, "x", "t")
    monkeypatch.setattr(curves, "_MANY_FRAMES", 100)
    assert telescoper(f, "x", "t") == operator

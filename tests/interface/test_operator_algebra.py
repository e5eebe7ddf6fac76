"""Operators from text, with values for parameters, and in a new variable."""

import sys

import pytest
from oracle import QQ, SR

from sage_ct_alg import AlgebraicFunctionField, InputError, differential_operator, telescoper
from sage_ct_alg._kernel.operator.closure import common_multiple
from sage_ct_alg._kernel.operator.ore import Ore, evaluator_for
from sage_ct_alg._kernel.syntax.parser import parse

GAUSS = "t*(1 - t)*Dt^2 + (c - (a + b + 1)*t)*Dt - a*b"


def operator(text):
    return differential_operator(text, "t")


def test_text_is_multiplied_as_sage_multiplies():
    A, B = "t^2*Dt^2 + a/(1 - t)*Dt + sqrt(2)", "(t - a)*Dt - 1/t"
    assert operator(f"({A})*({B})^2 - 3") == operator(A) * operator(B) ** 2 - 3
    L = telescoper("1/sqrt(x*(x - a)*(x - t))", "x", "t")
    assert operator(str(L)) == L


@pytest.mark.parametrize(
    "text, cause",
    [
        ("Dx - 1", "the derivation is Dt"),
        ("at*Dt - 1", "could be"),
        ("1/Dt", "natural powers"),
        ("Dt/t", "ambiguous"),
        ("sqrt(t)*Dt", "rational in t"),
        ("exp(t)*Dt", "algebraic"),
        ("Dt^1000000", "past the limit"),
        (3, "given as text"),
    ],
)
def test_text_that_is_no_operator(text, cause):
    with pytest.raises(InputError, match=cause):
        operator(text)


def test_subs_keeps_the_scale_and_drops_the_parameters():
    L = operator(GAUSS).subs(a=QQ("1/2"), b="1/2", c=1)
    assert telescoper("1/sqrt(x*(x - 1)*(x - t))", "x", "t") == -4 * L
    assert L.base_ring().variable_names() == ("t",)
    assert operator("a*Dt^2 + a^2*Dt + b").subs({SR.symbol("a"): "sqrt(2)"}) == operator("sqrt(2)*Dt^2 + 2*Dt + b")
    assert operator("a*Dt + b").subs(a="b", b="a") == operator("b*Dt + a")
    assert operator("a*Dt + b").subs(a=0).order() == 0
    for values, cause in (({"a": 1}, "division by zero"), ({"t": 1}, "change_variable"), ({"a": "t"}, "constant")):
        with pytest.raises(InputError, match=cause):
            operator("1/(a - 1)*Dt + 1").subs(values)


@pytest.mark.parametrize(
    "u, order", [("t^2", 2), ("1/t", 2), ("I*t/(a + t)", 2), ("sqrt(t)", 2), ("1 + sqrt(t)", 2), ("t^(1/3)", 6)]
)
def test_a_change_of_variable_annihilates_the_composed_solutions(u, order):
    M = operator("Dt^2 + 1").change_variable(u)
    assert M.order() == order
    for y in (f"sin({u})", f"cos({u})"):
        assert abs(M(y).subs(t=QQ("3/7"), a=2).n(200)) < 1e-40


def test_a_change_of_variable_on_a_curve_and_to_a_constant():
    y = AlgebraicFunctionField("y^2 - t", "t", "y").gen()
    assert operator("Dt - 1").change_variable(y) == operator("4*t*Dt^2 + 2*Dt - 1")
    with pytest.raises(InputError, match="must depend on t"):
        operator("Dt - 1").change_variable("k^2")


@pytest.mark.parametrize("shift", [False, True])
def test_division_and_common_multiples_in_the_kernel(shift):
    rows = [[*map(parse, row)] for row in (["1", "t", "t + a"], ["t^2", "sqrt(2)"], ["1/t"])]
    values = evaluator_for(trees := [c for row in rows for c in row], "t").values(trees)
    A, B, R = Ore(values[:3], shift), Ore(values[3:5], shift), Ore(values[5:], shift)
    assert (A * B + R).remainder(B).coefficients == R.coefficients
    assert not (A * B).remainder(B) and not A.remainder(R) and (A * B).remainder(A) and B.remainder(A) == B
    assert (common_multiple([A, B]).order, common_multiple([A * B, B]).order) == (3, 3)


@pytest.mark.parametrize("source, cause", [(None, "is not installed"), ("import a_missing_part", "a_missing_part")])
def test_ore_algebra_that_is_missing_or_broken(source, cause, tmp_path, monkeypatch):
    L = operator("Dt - 1")
    R = L.recurrence()
    if source:
        (tmp_path / "ore_algebra.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.delitem(sys.modules, "ore_algebra", raising=False)
    else:
        monkeypatch.setitem(sys.modules, "ore_algebra", None)
    for converted in (L, R):
        with pytest.raises(ImportError, match="to_ore_algebra needs.*" + cause):
            converted.to_ore_algebra()


@pytest.mark.parametrize("text", ["D^2 - t", "theta^2 - t*(theta + 1/2)^2"])
def test_another_name_for_the_derivation_is_refused(text):
    with pytest.raises(InputError, match="has no Dt"):
        differential_operator(text, "t")

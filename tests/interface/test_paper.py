"""The worked example of Chen, Kauers and Koutschan 2016, Sections 4 and 6."""

import pytest
from oracle import equal_on, rational

from sage_ct_alg import AlgebraicFunctionField, telescoper

M = "y^3 + y + x + t"
E = "(27*x^2 + 54*x*t + 27*t^2 + 4)"
H = [
    f"(-6*y^2 + 9*(x + t)*y - 4)/(x*{E})",
    f"6*((9*x + 27*t)*y^2 - (27*x*t + 27*t^2 - 2)*y + 6*x + 18*t)/(x*(27*t^2 + 4)*{E})",
    "6*((-729*x*t - 1539*t^2 + 96)*y^2 + (1215*x*t^2 - 144*x + 1215*t^3 - 306*t)*y - 486*x*t - 1026*t^2 + 64)"
    f"/(x*(27*t^2 + 4)^2*{E})",
]
V = [
    "(-6*y^2 + 9*y*t - 4)/(27*t^2 + 4)",
    "6*(27*y^2*t - (27*t^2 - 2)*y + 18*t)/(27*t^2 + 4)^2",
    "6*((96 - 1539*t^2)*y^2 + (1215*t^3 - 306*t)*y - 1026*t^2 + 64)/(27*t^2 + 4)^3",
]
A = AlgebraicFunctionField(M, "x", "y", "t")


@pytest.mark.parametrize("basis", ["auto", "sage"])
def test_basis_and_differentiation_matrix(basis):
    assert [str(w) for w in A.integral_basis(basis)] == ["1", "y", "y^2"]
    e, matrix = A.differentiation_matrix(basis)
    assert rational(e) == rational(E)
    printed = ["0", "0", "0", "-4", "9*(t + x)", "-6", "12*(t + x)", "4", "18*(t + x)"]
    assert [*map(rational, matrix.list())] == [*map(rational, printed)]


@pytest.mark.parametrize("basis", ["auto", "sage", "lazy"])
def test_hermite_reductions(basis):
    f = A("y/x^2")
    g0, h0 = A.hermite_reduce(f, basis)
    g1, h1 = A.hermite_reduce(f.derivative("t"), basis)
    _, h2 = A.hermite_reduce(h1.derivative("t"), basis)
    assert equal_on(M, g0, "-y/x")
    assert equal_on(M, g1, "(6*y^2 - 9*t*y + 4)/(x*(27*t^2 + 4))")
    assert all(equal_on(M, ours, printed) for ours, printed in zip([h0, h1, h2], H, strict=True))


@pytest.mark.parametrize(("h", "v"), [*zip(H, V, strict=True)])
def test_polynomial_reductions(h, v):
    parts = A.additive_decomposition(h)
    assert str(parts.d) == "x"
    assert parts.Q == 0
    assert equal_on(M, "({}) + ({})*y + ({})*y^2".format(*parts.P), v)


def test_operator():
    assert str(telescoper("y/x^2", "x", "t", curve=M)) == "(27*t^2 + 4)*Dt^2 + 81*t*Dt + 24"

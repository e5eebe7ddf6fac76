"""Local bases of operators, and their transition and monodromy matrices."""

import pytest
from cysignals.alarm import AlarmInterrupt, alarm
from oracle import QQ, SR
from sage.matrix.constructor import matrix
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import Infinity
from sage.rings.real_arb import RealBall

from sage_ct_alg import InputError, differential_operator
from sage_ct_alg._kernel.arithmetic.flint import ctx

C = ComplexBallField(200)
t = SR.var("t")
LEGENDRE = "(4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1"


def operator(text):
    return differential_operator(text, "t")


@pytest.mark.parametrize(
    ("text", "point", "basis"),
    [
        ("Dt^2 + 1", 0, "[-1/2*t^2 + 1, -1/6*t^3 + t]"),
        ("(t*Dt)^3", 0, "[log(t)^2, log(t), 1]"),
        ("(t*Dt)^2 + t^2 - 1", 0, "[-1/2*t*log(t) + 1/t, -1/8*t^3 + t]"),
        ("(t - a)*Dt - b", "a", "[(-a + t)^b]"),
        ("(t - pi)*Dt - 2", "pi", "[(pi - t)^2]"),
        ("t*Dt - 2*t - a", 0, "[2*t^(a + 2) + 2*t^(a + 1) + t^a]"),
        ("(t*Dt)^2 - a", 0, "[1/(t^sqrt(a)), t^sqrt(a)]"),
        ("sqrt(2)*Dt", "sqrt2", "[1]"),  # a new name, which the number field has too
    ],
)
def test_bases(text, point, basis):
    assert str(operator(text).local_basis(point, 3)) == basis


@pytest.mark.parametrize(
    ("text", "point", "near"),
    [
        (LEGENDRE, 0, "1/100"),
        (LEGENDRE, 1, "99/100"),
        (LEGENDRE, Infinity, "100"),
        (LEGENDRE, -Infinity, "-100"),
        ("(t*Dt)^2*(t*Dt - 2) + t*(t*Dt + 1/3)", 0, "-1/100"),
        ("(t*Dt)^2 + t + 1", 0, "1/100"),
        ("(t^2 - 2)*Dt^2 + Dt + 1", "sqrt(2)", "7/5"),
        ("(t^2 + 1)*Dt^2 + 2*t*Dt + I", "-I", "1/100 - I"),
        ("(t^2 - 2)*Dt^4 + 4*t*Dt^3 + Dt + t", "sqrt(2)", "7/5"),  # the exponents are 0, 1, 1, 2
        ("(t^2 - 2)*Dt^4 + 8*t*Dt^3 + Dt^2 + t", "sqrt(2)", "7/5"),  # and here -1, 0, 1, 2
    ],
)
def test_a_transition_matrix_holds_the_derivatives_of_the_basis(text, point, near):
    L = operator(text)
    M, place = L.transition_matrix([point, near], digits=25), SR(near)
    for j, y in enumerate(L.local_basis(point, 12)):
        for k in range(2):
            assert abs(C(y.diff(t, k).subs({t: place}).n(200)) - C(M[k, j])).upper() < 1e-15


@pytest.mark.parametrize("sign", ["+", "-"])
def test_the_columns_follow_the_basis_if_two_exponents_agree_to_700_digits(sign):
    M = operator(f"(t*Dt - 1/3)*(t*Dt - 1/3 {sign} 1/10^700)").transition_matrix([0, 2], digits=750)
    assert M[0, 0] < M[0, 1]


@pytest.mark.parametrize("sign", ["+", "-"])
def test_transcendental_exponents_are_ordered_or_refused(sign):
    M = operator(f"(t*Dt - pi)*(t*Dt - pi {sign} 1/10^700)").transition_matrix([0, 2], digits=750)
    assert M[0, 0] < M[0, 1]
    with pytest.raises(InputError, match="exponents at a singular point"):
        operator(f"(t*Dt - pi)*(t*Dt - pi {sign} 1/10^6000)").transition_matrix([0, 2])


def test_real_matrices_have_real_balls():
    entry = operator("Dt - pi").transition_matrix([0, 0.5], digits=40)[0, 0]
    assert isinstance(entry, RealBall) and entry.accuracy() > 133 and C(entry).overlaps((C.pi() / 2).exp())


def test_monodromy_in_the_local_basis():
    M = operator(LEGENDRE).transition_matrix([0, "1/2", "I/2", "-1/2", "-I/2", "1/2", 0], digits=30)
    turn = matrix(C, [[1, 0], [2 * C.pi() * C(0, 1), 1]])
    assert all(C(a).overlaps(b) for a, b in zip(M.list(), turn.list(), strict=True))


def test_the_monodromies_of_legendres_equation_generate_gamma_2():
    L = operator(LEGENDRE)
    product = L.monodromy_matrix(0, "1/2", digits=30) * L.monodromy_matrix(1, QQ("1/2"), digits=30)
    assert product.trace().contains_exact(QQ(-2)) and product.trace().rad() < 1e-25


@pytest.mark.parametrize(
    ("leading", "point"),
    [("t^7 - 1", "exp(4*pi*I/7)"), ("8*t^3 - 6*t - 1", "cos(pi/9)"), ("8*t^3 - 6*t + 1", "sin(pi/18)")],
)
def test_a_singular_point_may_be_written_with_an_angle(leading, point):
    L = operator(f"3*({leading})*Dt - ({SR(leading).diff(t)})")
    assert C(L.monodromy_matrix(point, "I/5")[0, 0]).overlaps((2 * C(1) / 3).exppii())


def test_a_long_run_shows_its_steps_and_can_be_interrupted(caplog):
    L, before = operator(LEGENDRE), ctx.prec
    with pytest.raises(AlarmInterrupt):
        alarm(0.5)
        L.transition_matrix([0, -1000], digits=10**5)
    assert ctx.prec == before
    with caplog.at_level("INFO"):
        L.transition_matrix([0, -1])
    assert "step 2 of" in caplog.text


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: operator("Dt - a").transition_matrix([0, 1]), "the parameter a needs a value"),
        (lambda: operator("Dt - 1").transition_matrix([0, "b"]), "must be a number"),
        (lambda: operator("Dt - 1").transition_matrix([0, "log(0)"]), "no finite value"),
        (lambda: operator("Dt - 1").transition_matrix([0, 10**30]), "more than 100000 steps"),
        (lambda: operator("Dt - 1").transition_matrix([0, Infinity]), "infinity is an irregular"),
        (lambda: operator("Dt - 1").transition_matrix([0, 1], digits=10**6), "past the limit"),
        (lambda: operator("Dt - 1").transition_matrix(1), "a path is a list"),
        (lambda: operator("Dt - 1").local_basis(Infinity, 2), "irregular"),
        (lambda: operator("Dt - 1").local_basis("exp(1)", 2), "must be an algebraic number"),
        (lambda: operator(LEGENDRE).transition_matrix([0, 2]), "through the singular point 1"),
        (lambda: operator(LEGENDRE).transition_matrix([0, Infinity, 0]), "first or the last"),
        (lambda: operator(LEGENDRE).monodromy_matrix(1, -1), "through the singular point 0"),
        (lambda: operator(LEGENDRE).monodromy_matrix(1, 1), "must differ"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()

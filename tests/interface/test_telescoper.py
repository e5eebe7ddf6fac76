import logging

import pytest
from curves import corner_cases
from oracle import BENCHMARKS, QQ, SR, F, R, has_fingerprint, proportional, rational, t, telescopes, x, y
from sage.arith.misc import gcd
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.structure.proof.proof import WithProof

from sage_ct_alg import (
    AlgebraicFunctionField,
    InputError,
    NotIntegrableError,
    antiderivative,
    creative_telescoping,
    is_integrable,
    telescoper,
)

LEGENDRE = "(4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1"
SLOW = ("g8", "g10", "g15", "d5", "d6")


@corner_cases
def test_every_method_and_basis_gives_the_same_true_operator(m, f, order):
    pairs = [
        creative_telescoping(f, "x", "t", curve=m, method=method, basis=basis)
        for method in ("auto", "hermite", "polynomial")
        for basis in ("auto", "sage", "lazy")
    ]
    L = pairs[0].telescoper
    assert L.order() == order
    assert all(pair.telescoper == L for pair in pairs)
    assert all(telescopes(m, f, L, g) for g in {pair.certificate for pair in pairs})
    assert all(a in QQ.ring_of_integers() for c in L.list() for a in c)
    assert gcd(L.list()) == 1
    assert gcd([a.numerator() for c in L.list() for a in c]) == 1
    assert L.list()[-1].leading_coefficient() > 0


@pytest.mark.parametrize("name", [name for name in BENCHMARKS if not name.endswith(SLOW)])
def test_independent_fingerprints(name):
    case = BENCHMARKS[name]
    assert has_fingerprint(telescoper(case["f"], "x", "t", curve=case["m"]), case)


def test_published_operators():
    # DLMF 19.4.8, and DLMF 15.10.1 at a, b, c = 1/5, 2/5, 4/5
    assert proportional(telescoper("1/y", "x", "t", curve="y^2 - (1 - x^2)*(1 - t^2*x^2)"), ["-t", "1-3*t^2", "t-t^3"])
    L = telescoper("1/y", "x", "t", curve="y^5 - x^3*(1 - x)^3*(1 - t*x)")
    assert proportional(L, ["-2/25", "4/5 - 8/5*t", "t*(1 - t)"])


def test_telescoper_builds_no_certificate(monkeypatch):
    from sage_ct_alg._kernel.reduction import hermite, polynomial

    monkeypatch.delattr(hermite.HermiteReduction, "decompose")
    monkeypatch.delattr(polynomial.PolynomialReduction, "decompose")
    assert telescoper("y/x^3", "x", "t", curve="y^3 + y + x + t").order() == 2


def legendre_function_field():
    K = FunctionField(QQ["t"].fraction_field(), "x")
    u, Y = K.gen(), K["y"].gen()
    return K.extension(Y**2 - u * (u - 1) * (u - K.constant_field().gen()), "y")


def test_certificates_come_in_the_kind_of_the_integrand():
    m = y**2 - x * (x - 1) * (x - t)
    A = AlgebraicFunctionField(m, x, y, t)
    field = legendre_function_field()
    for f, curve, parent in [
        ("1/y", str(m), A),
        (1 / y, m, F),
        (1 / SR(y), SR(m) == 0, SR),
        (1 / A.gen(), None, A),
        (1 / field.gen(), None, field),
        ("1/y", A, A),
        ("1/y", field, A),
    ]:
        L, g = creative_telescoping(f, x, t, curve=curve)
        assert str(L) == LEGENDRE
        assert g.parent() is parent
        assert telescopes(m, "1/y", L, g)
        assert A(str(g)) == A(g)


def test_certificate_of_a_polynomial_gains_the_variables_it_needs():
    u = QQ["x"].gen()
    assert antiderivative(u**2, u) == u**3 / 3
    assert rational(antiderivative(QQ["t"].gen(), "x")) == x * t
    assert rational(antiderivative(QQ["t"]["x"]([0, 2 * QQ["t"].gen()]), "x")) == x**2 * t


def test_the_curve_names_its_variable():
    assert str(telescoper("1/w", "x", "t", curve="w^2 = x*(x - 1)*(x - t)")) == LEGENDRE
    L = telescoper("1/w", "y", "x", curve=("w^2 - a*y*(y - 1)*(y - x)", "w"))
    assert str(L) == LEGENDRE.replace("t", "x")
    with pytest.raises(InputError, match="any of a, w"):
        telescoper("1/w", "x", "t", curve="w^2 - a*x")


@corner_cases
def test_antiderivatives(m, f, order):
    assert is_integrable(f, "x", curve=m) is (order == 0)
    if order == 0:
        assert telescopes(m, f, telescoper(1, "x", "t"), antiderivative(f, "x", curve=m))
    else:
        with pytest.raises(NotIntegrableError):
            antiderivative(f, "x", curve=m)


@pytest.mark.parametrize(
    ("f", "curve", "cause"),
    [
        ("y", "y^2 - x^2*t^2", r"reducible.*\(x\*t|reducible.*\(t\*x|reducible.*\(y"),
        ("y", "(y^2 - x)^2", r"reducible.*\(y\^2 - x\)\^2|reducible.*\(x - y\^2\)\^2"),
        ("y", "y^2 - 2*sqrt(2)*x*y + 2*x^2", "reducible"),
        ("y", "y^2 + sqrt(2)*x*y - 4*x^2", r"reducible.*sqrt\(2\)"),
        ("y", "y^2 - 2*sqrt(x)*y + x", "reducible"),
        ("x", "x^2 + t", "constant"),
        ("x", "7", "constant"),
        ("x", "y - y", "constant"),
        ("x", "sqrt(y) - x", "under a root"),
        ("1/(y^2 - x)", "y^2 - x", "zero on the curve"),
        ("1/(y - x)", "y - x", "zero on the curve"),
        (GF(5)["x"].gen(), None, "positive characteristic 5"),
        ("y", GF(7)["x, y"].gen(1) ** 2 + 1, "positive characteristic 7"),
        (FunctionField(GF(3), "x").gen(), None, "positive characteristic 3"),
        ([1, 2], None, "cannot read a list"),
        (None, None, "cannot read"),
        (R.ideal(x), None, "cannot read"),
        ("y", ("y^2 - x", "x"), "same variable"),
    ],
)
def test_refused_curves_and_objects(f, curve, cause):
    with pytest.raises(InputError, match=cause):
        telescoper(f, "x", "t", curve=curve)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "fast"},
        {"basis": "best"},
        {"basis": None},
        {"proof": "maybe"},
        {"progress": 7},
        {"workers": 0},
        {"workers": 1.5},
        {"executor": "dask"},
        {"limits": {"speed": 1}},
        {"limits": {"degree": -1}},
        {"limits": 5},
    ],
)
def test_refused_options(options):
    with pytest.raises(InputError, match=next(iter(options)).rstrip("s")):
        telescoper("1/x", "x", "t", **options)


@pytest.mark.parametrize(("u", "v"), [("x", "x"), ("x + 1", "t"), ("x", None), ("I", "t"), ("", "t"), (2, "t")])
def test_refused_variables(u, v):
    with pytest.raises(InputError, match="variable"):
        telescoper("1/x", u, v)


def test_proof_follows_the_global_flag(caplog):
    case = BENCHMARKS["fermat-d4"]

    def last_stage(**options):
        with caplog.at_level(logging.INFO, "sage_ct_alg"):
            assert has_fingerprint(telescoper(case["f"], "x", "t", curve=case["m"], **options), case)
        return caplog.messages[-1]

    assert last_stage() == "stage: proof"
    assert last_stage(proof=False) == "stage: random check"
    with WithProof("other", False):
        assert last_stage() == "stage: random check"
        assert last_stage(proof=True) == "stage: proof"


def test_progress_is_shown_only_on_request_outside_a_terminal(capsys):
    case = BENCHMARKS["hyperelliptic-g6"]
    telescoper(case["f"], "x", "t", curve=case["m"])
    assert capsys.readouterr() == ("", "")
    telescoper(case["f"], "x", "t", curve=case["m"], progress=True)
    out, err = capsys.readouterr()
    assert not out
    assert all(word in err for word in ("Gauss-Manin connection", "primes", "proof"))

"""For products of powers the default operator annihilates every period, and its certificates have no new poles."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from oracle import QQ, proportional, value
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.symbolic.ring import SR

from sage_ct_alg import InputError, creative_telescoping, telescoper
from sage_ct_alg._kernel.multiple.iterated import MultipleIntegral
from sage_ct_alg._kernel.multiple.regular import integrals, replay, system

POINT = {"w": "5/3", "x": "7/5", "y": "11/4", "z": "9/7", "t": "13/6", "a": "2/7", "b": "3/11"}
CONE = "((x + y)*(z + 1) + z)/(((x + y)*(z + 1) + z)*(x + 36*y + 9*z + 100) - t*(z*(35*x + 29*y) + 4*x*y*(z + 1)))^2"


def telescopes(f, variables, L, certificates):
    f, t = SR(f), SR.var("t")
    terms = [SR(str(c)) * f.derivative(t, k) for k, c in enumerate(L.list())]
    terms += [-SR(g).derivative(SR.var(x)) for x, g in zip(variables, certificates, strict=True)]
    values = [value(term, **POINT) for term in terms]
    return abs(sum(values)) <= 1e-40 * max(map(abs, values))


@pytest.mark.parametrize(
    ("f", "variables", "expected"),
    [
        ("1/(y*z - x^2 + t)", "xyz", ["-1", "2*t"]),  # the period is sqrt(t)
        ("1/(y*z - x^2 + t)^7", "xyz", ["11", "2*t"]),  # by scaling, a power -s has the period t^(3/2 - s)
        ("(y*z - x^2 + t)^a", "xyz", ["-2*a - 3", "2*t"]),
        ("(y*z - x^2 + t)^(7/3)", "xyz", ["-23", "6*t"]),
        ("sqrt(y^2*(y*z - x^2 + t))/y", "xyz", ["-2", "t"]),  # with a pole at y = 0 the period would be lost
        ("((x + 1)^a + 1)/(y*z - x^2 + t)*y", "xyz", ["1"]),  # y is odd under a symmetry
        ("t^b*exp(t)*(y*z - x^2 + t)^(1/a)", "xyz", ["-2*a*(t + b) - 3*a - 2", "2*a*t"]),
        ("(sqrt(2) + x^2)/(y*z - x^2 + 1)*sqrt(t)", "xyz", ["-1", "2*t"]),
        ("(x + y + y*z)/(y*z - x^2 + t)", "xyz", ["-3", "2*t"]),  # x and y are odd under a symmetry
        ("y/(y*z - x^2 + t)", "xyz", ["1"]),
        ("1/(w*z + y^2 - x^3 - t)", "wxyz", ["-5", "6*t"]),
        ("(w + x + y + z + t*x*z + w*y)^(a - 2)", "wxyz", ["t + a + 1", "t^2 + t"]),  # the massless box
        ("(x + y + z + 1)^a*(t*y + x*z)^b", "xyz", ["-(a + 2*b + 3)*t - b - 1", "t^2 + t"]),
        ("(x*y)^a*(x*y + t)^b", "xy", ["-a - b - 1", "t"]),
        ("(x^2 + y^2 + t)^(1/3) + 1/(x^2 + y^2 + t)", "xy", ["0", "-1", "3*t"]),  # the periods are 1 and t^(4/3)
        ("sqrt(x + y + t)", "xy", ["1"]),
        ("0", "xyz", ["1"]),
    ],
)
def test_known_periods(f, variables, expected):
    L, certificates = creative_telescoping(f, list(variables), "t")
    assert proportional(L, expected) and telescoper(f, list(variables), "t") == L
    assert telescopes(f, variables, L, certificates)


@pytest.mark.parametrize(
    ("f", "variables", "order"),
    [
        ("1/(x*y*z + x^2 + y^2 + z^2 + x - t)", "zxy", 3),
        ("1/(x*(y*z - x^2 + t*x + 1))", "xyz", 2),
        ("1/((y*z - x^2 + 1)*(y + z - t))", "yzx", 2),
        ("1/(z^2 - (x^2 + y^2 - 1)*(x + y - t))", "xyz", 2),
        ("1/((x + y + 1)*(x*y + x + y) - t*x*y)", "yx", 2),
        ("x/((x^2 - t)*y*(z - y - 1))", "xyz", 1),
        ("1/(1 + x^4 + y^4 + z^4 - t*x*y*z)", "xyz", 3),
        ("1/(x^3 + y^3 + z^3 - a*t*x*y*z)", "xyz", 2),
    ],
)
def test_certificates_have_only_the_poles_of_the_integrand(f, variables, order):
    L, certificates = creative_telescoping(f, list(variables), "t")
    assert L.order() == order and telescoper(f, list(variables), "t") == L
    assert telescopes(f, variables, L, certificates)
    ring = PolynomialRing(QQ, list("xyzta"))
    field = ring.fraction_field()
    for g in certificates:
        for v, _ in field(str(g)).denominator().factor():
            assert v.divides(field(f).denominator()) or not any(v.degrees()[:3])


@pytest.mark.parametrize(
    ("f", "plain"),
    [
        ("1/sqrt(x^2*(x^2 + y^2 - t))", "1/(x*sqrt(x^2 + y^2 - t))"),
        ("1/sqrt(1 - t*(x + y + 1/(x^2*y)))/(x*y)", "1/sqrt(y*(x^2*y - t*(x^3*y + x^2*y^2 + 1)))"),
        ("(1 + t*(x + y + 1/(x^3*y)))^(1/3)/(x*y)", "(x^3*y + t*(x^4*y + x^3*y^2 + 1))^(1/3)/(x^2*y^(4/3))"),
        ("sqrt(x*y)*sqrt(x)/(x^3 + y - t)", "x*sqrt(y)/(x^3 + y - t)"),
        ("sqrt((x - t)^2*(x^2 + y^2 - t))", "(x - t)*sqrt(x^2 + y^2 - t)"),
        ("(x^2*(x*y - t))^a*x^(-2*a)", "(x*y - t)^a"),
        ("sqrt(x^2*(x*y - t))/x", "sqrt(x*y - t)"),
        ("1/sqrt(x^2*(y^2 + x - t)) + 1/(x*(y - t))", "1/(x*sqrt(y^2 + x - t)) + 1/(x*(y - t))"),
    ],
)
def test_integer_powers_under_a_root(f, plain):
    L, certificates = creative_telescoping(f, ["x", "y"], "t")
    assert L.order() > 0 and L == telescoper(f, ["x", "y"], "t") == telescoper(plain, ["x", "y"], "t")
    assert telescopes(f, "xy", L, certificates)


@pytest.mark.parametrize("f", [CONE, "1/(x*y*z*(x + y + z - 1) + x^2 + y*z - t)"])
def test_the_names_of_the_variables_do_not_matter(f):
    first, *others = (telescoper(f.translate(str.maketrans("xyz", p)), list("xyz"), "t") for p in ("xyz", "zyx", "yzx"))
    assert first.order() > 1 and others == [first] * 2


@pytest.mark.parametrize(
    "f",
    [
        "x^a*y^b*(1 + x + y + t*x*y)^(1/3)",
        "x^a*(x + y)^b/(x*y + x^2*y + t)",
        "x^a*y^b/(x*y + a*x + b*y + t)",  # the poles move with the exponents
        "(x - t)^a*(y + t*x)^b/(x*y + 1)^2",
    ],
)
def test_the_steps_lose_nothing_with_free_exponents(f, monkeypatch):
    by_steps = telescoper(f, ["x", "y"], "t", limits={"reduction": 1})
    monkeypatch.delattr(MultipleIntegral, "_solved")
    assert by_steps.order() > 0 and telescoper(f, ["x", "y"], "t") == by_steps


@pytest.mark.parametrize("cycles", ["all", "generic"])
def test_free_exponents_do_not_take_steps_that_swell(cycles, monkeypatch):
    monkeypatch.delattr(MultipleIntegral, "_solved")
    L = telescoper("x^a*y^b*z^c*(1 - x - y - z)^d*(1 - t*x*y)^p", list("xyz"), "t", cycles=cycles)
    assert telescoper("x^a*y^b*(1 - x - y)^(c + d + 1)*(1 - t*x*y)^p", list("xy"), "t") == L  # by Euler's integral
    assert L.order() == 3


@pytest.mark.parametrize("f", ["1/(x*y*z + x^2 + y^2 + z^2 + x - t)", "(y*z + x^3 + t*x + b)^a"])
def test_modulo_primes(f, monkeypatch):
    L = telescoper(f, list("xyz"), "t")
    monkeypatch.setattr(integrals, "_EXACT", 0)
    monkeypatch.delattr(system, "cleared")
    assert telescoper(f, list("xyz"), "t", proof=False) == L
    with ThreadPoolExecutor(2) as executor:
        assert telescoper(f, list("xyz"), "t", executor=executor) == L
    assert telescopes(f, "xyz", L, creative_telescoping(f, list("xyz"), "t", proof=False)[1])


def test_the_proof_refuses_wrong_values(monkeypatch):
    f, values = "1/(x*y*z + x^2 + y^2 + z^2 + x - t)", replay._Replay.values
    L = telescoper(f, list("xyz"), "t")
    monkeypatch.setattr(integrals, "_EXACT", 0)
    monkeypatch.setattr(replay._Replay, "values", lambda self, at: values(self, at) + 1)
    assert telescoper(f, list("xyz"), "t") == L


@pytest.mark.parametrize("function", [telescoper, creative_telescoping])
@pytest.mark.parametrize("f", [CONE, "1/(y*z - x^2 + x*y + z + t)^20", "x^900/(x*y*z + x + y^2 + z^2 + t)"])
def test_the_limit_names_generic_cycles(function, f):
    with pytest.raises(InputError, match=r"limit 'reduction', or pass cycles=\"generic\""):
        function(f, list("xyz"), "t", limits={"reduction": 10**5})

"""Sage and SymPy simplify a call as they build it. At the points where they do, it must keep its value."""

import mpmath as mp
import pytest
import sympy
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR
from special_values import IN_SYMPY, close, value

from sage_ct_alg import InputError, antiderivative, integral_equation, integral_value, telescoper
from sage_ct_alg._kernel.catalogue.table import TABLE
from sage_ct_alg._kernel.syntax.parser import parse
from sage_ct_alg._sage.conversion.symbolic import to_symbolic
from sage_ct_alg._sage.conversion.writing import to_sympy

INDEXED = [f for f in TABLE.values() if f.recurrence]
POINTS = ["0", "1", "-1", "1/2", "-2/5", "3", "-3", "x", "-x", "1 - x"]


def calls(function):
    """Yield calls with their values at a = 2/7 and x = 1/4, off the singular points and the cuts."""
    others = ["1/5", "3/5"][: len(function.arguments.split()) - 2]
    for n in ("a", "-a", "a + 1", "1/3", "-4/3", "1/2", "-1/2")[:: 3 if others else 1]:
        for z in POINTS:
            place = value(z, x=0.25)
            if "0" in function.singular:
                is_regular = place > 0
            else:
                is_regular = abs(place) < 1 or (place > 0 and "1" not in function.singular)
            if is_regular or (function.name, z) == ("chebyshev_T", "-1"):
                text = f"{function.name}({', '.join([n, *others, z])})"
                yield text, value(text, a=mp.mpf(2) / 7, x=0.25)


@pytest.mark.parametrize("function", INDEXED, ids=lambda f: f.name)
def test_in_sage(function):
    for text, known in calls(function):
        call = to_symbolic(parse(text))
        assert "." not in str(call), text
        if function.name + "(" in str(call) and function.sage_needs_series == "always":
            a = -3 if "(-a" in text else 3  # Sage's own function takes natural indices only
            call, known = call.subs(a=a), value(text, a=a, x=0.25)
        assert close(complex(call.subs(a=QQ(2) / 7, x=QQ(1).n() / 4).n()), known), text


@pytest.mark.parametrize("function", [f for f in INDEXED if f.spelling("sympy")], ids=lambda f: f.name)
def test_in_sympy(function):
    for text, known in calls(function):
        numeric = sympy.lambdify(sympy.symbols("a x"), to_sympy(parse(text), {}), [IN_SYMPY, "mpmath"])
        with mp.workdps(25):
            assert close(numeric(mp.mpf(2) / 7, mp.mpf(0.25)), known), text


@pytest.mark.parametrize("f", ["gen_legendre_P(2, -3, x)", "gen_legendre_P(0, -1, x)", "gen_legendre_P(-1, -3, x)"])
def test_a_legendre_function_of_a_negative_order_is_not_zero(f):
    found = integral_equation(f, ("x", 0, "t"), "t")
    parts = [complex(integral_value(f, ("x", 0, "1/2"))), complex(value(f, x=0.5))]
    left = sum(complex(c(QQ(1) / 2)) * part for c, part in zip(found.operator.list(), parts, strict=False))
    assert abs(complex(found.rhs.subs(t=QQ(1) / 2).n()) - left) < 1e-12


@pytest.mark.parametrize(
    "f", ["gen_legendre_P(2, n, x)", "struve_L(n + 1/2, x)", "hermite(n, x)", "hermite(n + 1/2, x)"]
)
def test_a_right_side_has_its_value_at_each_index_of_its_range(f):
    path = "x", "1/4", "1/2"
    found = integral_equation(f, path, "n", shift=True)
    tried = -4, -3, -1, 0, 1  # at -2, the first right side is 0/0
    indices = [k for k in tried if any(a < k < b for a, b in found.intervals)]
    assert 0 in indices
    for k in indices:
        steps = enumerate(found.operator.list())
        left = sum(complex(c(k)) * complex(integral_value(f, path, at={"n": k + j})) for j, c in steps)
        assert abs(complex(found.rhs.subs(n=k).n()) - left) < 1e-10


def test_a_right_side_with_a_chebyshev_function_at_zero():
    operator, rhs = integral_equation("t*chebyshev_T(a, x)", ("x", 0, 1), "t")
    assert operator == 1
    assert close(complex(rhs.subs(a=QQ(2) / 7, t=1).n()), mp.quad(lambda x: mp.chebyt(mp.mpf(2) / 7, x), [0, 1]))


@pytest.mark.parametrize("c", ["arctan(I)", "arctan(-I)", "arccot(I)"])
def test_a_pole_off_the_real_axis_is_refused(c):
    with pytest.raises(InputError, match="is infinite"):
        antiderivative(f"{c}*x", SR.var("x"))


@pytest.mark.parametrize(
    ("f", "is_zero"),
    [
        ("bessel_J(0, -x) - bessel_J(0, x)", True),
        ("bessel_I(3, x) + bessel_I(3, -x)", True),
        ("bessel_J(1, -x) - bessel_J(1, x)", False),
        ("bessel_K(0, -x) - bessel_K(0, x)", False),
        ("bessel_J(a, -x) - bessel_J(a, x)", False),
    ],
)
def test_the_parity_of_bessel_functions(f, is_zero):
    assert (telescoper(f"({f})/(x - t)", "x", "t") == 1) is is_zero

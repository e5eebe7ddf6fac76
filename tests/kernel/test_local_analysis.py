"""An operator near a point in exact arithmetic, and the exact order of algebraic numbers."""

import pytest

from sage_ct_alg._kernel.arithmetic.flint import fmpq, fmpz_poly
from sage_ct_alg._kernel.holonomic.apparent import is_apparent
from sage_ct_alg._kernel.numbers.roots import Root
from sage_ct_alg._kernel.operator.local import Local
from sage_ct_alg._kernel.operator.parsing import parse_operator
from sage_ct_alg._kernel.syntax.parser import parse


def trees(text):
    return parse_operator(text, "t").trees()


@pytest.mark.parametrize(
    ("text", "point", "is_ordinary", "is_regular"),
    [
        ("t*Dt^2 + 2*Dt", None, True, True),
        ("t^4*Dt^2 + 2*t^3*Dt + 1", None, True, True),
        ("t^3*Dt^2 + 2*t^2*Dt + 1", None, False, True),  # the exponents are 0 and 1 all the same
        ("Dt - 1", None, False, False),
        ("(t^2 - a)*Dt - 1", "t^2 - a", False, True),
        ("(t^2 - a)*Dt - 1", "t^2 + a", True, True),
        ("(t^2 - 2)^2*Dt - t + sqrt(2)", "sqrt(2)", False, True),
        ("(t^2 - 2)^2*Dt - t + sqrt(2)", "-sqrt(2)", False, False),
    ],
)
def test_the_kind_of_a_point(text, point, is_ordinary, is_regular):
    local = Local(trees(text), "t", point and parse(point))
    assert (local.is_ordinary, local.is_regular) == (is_ordinary, is_regular)


@pytest.mark.parametrize(
    ("text", "point", "verdict"),
    [
        ("t*Dt*(t*Dt - 1)*(t*Dt - 5) + t^3", "0", True),
        ("t*Dt*(t*Dt - 1)*(t*Dt - 5) + t^4", "0", False),  # the second solution meets the third exponent
        ("t*Dt*(t*Dt - 1)*(t*Dt - 5) + t^5", "0", False),  # and here the first
        ("(t^2 - 2)*Dt - 2*t", "sqrt(2)", True),
        ("(t - pi)*Dt - 1", "pi", True),
        ("t*Dt + 1", "0", False),
    ],
)
def test_apparent_points(text, point, verdict):
    assert is_apparent(trees(text), "t", parse(point)) is verdict


def test_roots_are_ordered_by_real_and_then_imaginary_part():
    z, big = fmpz_poly([0, 1]), 10**100
    level, beside = (z - 1) ** 4 + 5 * (z - 1) ** 2 + 5, (big * z - big - 1) ** 2 + big**2
    roots = sorted(root for p in (beside, level, (z - 1) ** 2 + 1, z - 1) for root in Root.all(p))
    assert [round(float(root.ball.imag), 1) for root in roots] == [-1.9, -1.2, -1, 0, 1, 1.2, 1.9, -1, 1]
    assert roots[-1].minimal == beside and roots[3].rational == fmpq(1)

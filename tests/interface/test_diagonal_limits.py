from math import factorial

import pytest

from sage_ct_alg import (
    InputError,
    constant_term_equation,
    constant_term_sequence,
    diagonal_equation,
    diagonal_sequence,
    telescoper,
)


@pytest.mark.parametrize("function", [diagonal_equation, diagonal_sequence])
def test_a_long_direction_is_refused(function):
    for direction in [(1, 99999), (10**5000, 1), (257, 257)]:
        with pytest.raises(InputError, match="direction is past the limit of 256"):
            function("1/(1 - x - y)", ["x", "y"], direction=direction)


def test_the_limit_on_a_direction_can_be_raised():
    assert diagonal_equation("1/(1 - x*y^300)", ["x", "y"], direction=(1, 300), limits={"rank": 300}).order() == 1


@pytest.mark.parametrize(
    "function", [diagonal_equation, diagonal_sequence, constant_term_equation, constant_term_sequence, telescoper]
)
@pytest.mark.parametrize("f", ["x + y + S", "1/(1 - x - y*(S))", "exp(x + y*(S))"])
def test_a_thousand_parameters_are_refused(function, f):
    with pytest.raises(InputError, match="number of parameters is past the limit"):
        function(f.replace("S", " + ".join(f"a{k}" for k in range(1000))), ["x", "y"], "t")


def test_a_pole_of_high_order():
    terms = [factorial(3 * n + 39) // factorial(39) // factorial(n) ** 3 for n in range(8)]
    operator = diagonal_equation("1/(1 - x - y - z)^40", ["x", "y", "z"])
    assert operator.order() == 2
    assert operator.series(terms[:1], 8).list() == terms

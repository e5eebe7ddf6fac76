import random
from math import prod

import pytest
from modules import ONE, T, module_of, same_relation

from sage_ct_alg import telescoper
from sage_ct_alg._kernel.arithmetic.polynomials import context
from sage_ct_alg._kernel.arithmetic.vectors import Vector
from sage_ct_alg._kernel.dependence.blocks import block_dependence
from sage_ct_alg._kernel.dependence.cyclic import cyclic_dependence


def triangular_module(seed):
    """Return nine poles that feed a block of size two. Two are equal, one feeds another, and one is out of reach."""
    generator = random.Random(seed)
    poles = [T - k for k in (1, 2, 3, 4, 5, 6, 7, 8, 8)]
    den = prod(poles[:-1]) * (T**2 + 1)

    def number():
        return generator.choice([-3, -1, 1, 5])

    rows = [{k: den / pole * number(), 9: den / pole * number()} for k, pole in enumerate(poles)]
    rows[8][8] = rows[7][7]
    rows[2][3] = den / poles[2] if seed % 2 else den * 0
    rows += [{j: 2 * prod(poles[:-1]) * (T * number() + 1) for j in (9, 10)} for _ in range(2)]
    return module_of(rows, 2 * den, [Vector({k: ONE * number() for k in range(11) if k != 5}, ONE)])


def sizes_of_the_parts(module):
    sizes = []

    def solve(part):
        sizes.append(part.rank)
        return cyclic_dependence(part)

    assert same_relation(block_dependence(module, solve), cyclic_dependence(module))
    return sizes


@pytest.mark.parametrize("seed", range(4))
def test_the_product_of_the_blocks_is_the_first_dependence(seed):
    assert sizes_of_the_parts(triangular_module(seed)) == [1] * 7 + [2]


def test_blocks_with_a_parameter():
    t, a = context(2).gens()
    poles = [t - k for k in range(7)] + [t - a]
    rows = [{k: prod(poles) / pole} for k, pole in enumerate(poles)]
    assert (
        sizes_of_the_parts(module_of(rows, 2 * prod(poles), [Vector(dict.fromkeys(range(8), t**0), t**0)])) == [1] * 8
    )


def test_a_swelling_factor_is_given_up():
    den = prod(T - k for k in range(8))
    rows = [{k: den / (T - k)} for k in range(8)]
    section = Vector({k: T**9 + k * T + ONE for k in range(8)}, ONE)
    assert sizes_of_the_parts(module_of(rows, 2 * den, [section]))[-1] == 8


@pytest.mark.parametrize(
    "rest", ["t", "1/(x^2 + t)", "1/sqrt(x^3 + t*x + 1)", "x^9/(x^2 + 2)/(x^2 + t)^(1/3)", "1/(x - t)^2/sqrt(x + 1)"]
)
def test_many_poles_agree_with_the_first_approach(rest):
    f = rest + "".join(f"/(x - {k})" for k in range(1, 9))
    assert telescoper(f, "x", "t") == telescoper(f, "x", "t", method="hermite")

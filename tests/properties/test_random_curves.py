"""Identities on seeded random curves, singular and non-monic ones among them."""

import random

import pytest
from oracle import SOAK, F, derivative, t, telescopes, x, y
from sage.matrix.constructor import matrix

from sage_ct_alg import AlgebraicFunctionField, creative_telescoping, is_integrable, telescoper

seeds = pytest.mark.parametrize("seed", range(16 * SOAK))


def small(generator, pieces, count):
    return sum(generator.choice([-2, -1, 1, 2, 3]) * piece for piece in generator.sample(pieces, count))


def example(seed):
    """Return a curve, two functions on it, and the generator for further choices."""
    generator = random.Random(seed)
    while True:
        n, u = generator.choice([2, 2, 3]), x - generator.choice([0, 1, t])  # powers of u make singular points
        lead = generator.choice([1, 1, u, t, x + 2])
        m = lead * y**n + small(
            generator, [u * y, u**2 * y, t * u**2, u**2, u**3, t * u * y, y ** (n - 1), t * u**3], 3
        )
        if len(list(m.factor())) == 1 and m.is_squarefree():
            break
    f = F(small(generator, [1 + 0 * x, x, y, t * y], 2)) / generator.choice([y, u, x + 3, u**2, m.derivative(y)])
    g = F(small(generator, [x**3 * y, y, t * x, y**2, x * t * y], 3)) / generator.choice(
        [u**2, y, (x + t + 1) ** 2, y + 1]
    )
    return m, f, g, generator


@seeds
def test_derivatives_do_not_count(seed):
    m, f, g, _ = example(seed)
    A, exact = AlgebraicFunctionField(m, x, y, t), derivative(g, m, x)
    parts = A.additive_decomposition(exact)
    assert (parts.P, parts.Q, (parts.g - A(g)).derivative()) == (0, 0, 0)
    assert is_integrable(exact, x, curve=m)
    L = telescoper(f, x, t, curve=m)
    assert L.order() <= A.order_bound(f)
    for options in ({}, {"basis": "lazy"}, {"method": "hermite"}):
        assert telescoper(f + exact, x, t, curve=m, **options) == L


@seeds
def test_the_certificate_holds(seed):
    m, f, _, _ = example(seed)
    assert telescopes(m, f, *creative_telescoping(f, x, t, curve=m))


@seeds
def test_the_telescoper_does_not_depend_on_the_coordinates(seed):
    m, f, _, generator = example(seed)
    L = telescoper(f, x, t, curve=m)
    moebius = (x + generator.choice([t, 2, -1])) / (generator.choice([1, 3, t]) * x + 5)
    assert telescoper(f(moebius, y, t) * moebius.derivative(x), x, t, curve=m(moebius, y, t)) == L
    old_y = generator.choice([(y - x**2) / (x + t), t / y + x, (x - 1) * y + t])
    assert telescoper(f(x, old_y, t), x, t, curve=m(x, old_y, t)) == L


@seeds
def test_the_bases_span_the_same_modules_as_sages(seed):
    A = AlgebraicFunctionField(example(seed)[0], x, y, t)
    assert A.genus() == A.genus("sage")
    assert sorted(A.normal_basis().tau) == sorted(A.normal_basis("sage").tau)
    for method, is_local in [
        (A.integral_basis, lambda c: c.denominator().degree() == 0),
        (A.integral_basis_at_infinity, lambda c: c.numerator().degree() <= c.denominator().degree()),
    ]:
        ours, theirs = ([w.function_field_element() for w in method(basis)] for basis in ("auto", "sage"))
        change = coordinates(ours) / coordinates(theirs)
        assert all(is_local(c) for c in change.list() + change.inverse().list())


def coordinates(elements):
    return matrix([w.list() for w in elements])

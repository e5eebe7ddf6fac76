"""A normal basis never decays at infinity, so these connections are not those of a curve's basis."""

import pytest

from sage_ct_alg._kernel.arithmetic.matrix import Matrix
from sage_ct_alg._kernel.arithmetic.polynomials import context
from sage_ct_alg._kernel.basis.connection import Connection
from sage_ct_alg._kernel.reduction.forms import Forms
from sage_ct_alg._kernel.reduction.polynomial import PolynomialReduction

x, t = context(2).gens()
ONE = x**0


def reduction(ell):
    """The reduction for W = (x^2 + t)^(-ell/2), in which phi(x^ell) loses its leading term."""
    connection = Connection(Matrix([[-ell * x]], x**2 + t), Matrix([[-ell * ONE]], 2 * (x**2 + t)), (0,))
    return PolynomialReduction(connection, Forms.over(connection, x**2 + t), track=True)


def test_a_preimage_may_have_a_higher_degree_than_its_image():
    reducer = reduction(3)
    p, rest = reducer.decompose(reducer.monomials.row(Matrix([[ONE]], ONE)))
    assert not rest
    assert (p.rows, p.den) == ([[2 * x**3 + 3 * t * x]], 3 * t**2)


@pytest.mark.parametrize("ell", [1, 3, 7])
def test_the_complement_holds_the_degree_that_phi_skips(ell):
    reducer = reduction(ell)
    assert [reducer.monomials.monomial(column) for column in reducer.complement] == [(0, ell + 1)]

"""Every method of an operator, a field and its elements, on generated input."""

from functools import partial

import pytest
from cases import awkward_names, batches, refusable, run_cases
from draws import IRRATIONALS
from numerical import agree, by_name, cancel, real, value
from problems import constant_term, curve, diagonal, drawn, radical, rational
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.infinity import Infinity
from sage.symbolic.ring import SR

from sage_ct_alg import AlgebraicFunctionField, InputError, is_integrable

pytestmark = [awkward_names, batches]


def check_ring(L, M, at):
    assert loads(dumps(L)) == L == L.parent()([L.base_ring()(c) for c in L.list()])
    assert (M * L + 1).right_quo_rem(L) == ((M, 1) if L.order() else (M + 1 / L[0], 0))
    assert len({L.to_maple(), L.to_mathematica(), latex(L), str(L)}) >= 3
    assert L.to_sympy().order == L.theta_form().degree() == L.order()
    t = L.base_ring().variable_names()[0]
    terms = [value(c, at) * (-1) ** k * real(SR(k).factorial()) / at[t] ** (k + 1) for k, c in enumerate(L.list())]
    for h in (f"1/{t}", 1 / SR.symbol(t), 1 / L.base_ring().gen()):
        assert cancel([*terms, -value(L(h), at)])


def check_exponents(L, draw):
    """All singularities are regular, so each has as many exponents as the order."""
    points = L.singularities()
    for point in [*draw.sample(points, min(2, len(points))), Infinity]:
        exponents = L.local_exponents(point)
        assert sum(s.degree() if str(s.parent().gen()) == "s_" else 1 for s in exponents) <= L.order()
        assert bool(exponents) == bool(L.order())
    assert L.local_exponents(f"{draw.scale()} + 1/1009") == list(range(L.order()))


def check_series(L, draw, at):
    """A shift of t makes 0 an ordinary point, where any first terms fix a solution."""
    t, *parameters = L.base_ring().gens()
    shifted = L.parent()([L.base_ring()(c)(t + L.base_ring()(1) / 1009, *parameters) for c in L.list()])
    first = [draw.choice([draw.number(), draw.choice(IRRATIONALS), SR(2).log()]) for _ in range(L.order())]
    count = L.order() + 3
    series = shifted.series(first, count)
    assert shifted(series) == 0
    steps = shifted.recurrence().list()
    n, terms = steps[0].parent().variable_name(), series.padded_list(count)
    start = count - len(steps)
    products = [value(q, {**at, n: start}) * value(terms[start + i], at) for i, q in enumerate(steps) if start + i >= 0]
    assert cancel(products)
    if L.order():
        with pytest.raises(InputError, match="initial term"):
            shifted.series(first[:-1], count)


def check_operator(kind, draw):
    problem, other = drawn(kind, draw), rational(draw)
    with refusable():
        L, M = problem.solve(), type(problem)(other.f, names=problem.names).solve()
    at = by_name(draw.point(), problem.names)
    check_ring(L, M, at)
    check_exponents(L, draw)
    check_series(L, draw, at)


def combination(A, vector, elements):
    return sum((A(c) * w for c, w in zip(vector, elements, strict=True)), A.zero())


def check_bases(A):
    W, tau = A.normal_basis()
    assert A.integral_basis() == W
    assert len(A.integral_basis_at_infinity()) == len(W) == A.degree()
    assert A.genus() == sum(tau) // tau.count(0) - A.degree() // tau.count(0) + 1
    for basis, den, rows in [(W, *A.differentiation_matrix()), A.polynomial_basis()]:
        assert [A(den) * w.derivative() for w in basis] == [combination(A, row, basis) for row in rows]


def check_reductions(A, f, p):
    for basis in ("auto", "lazy"):
        g, h = A.hermite_reduce(f, basis)
        assert g.derivative() + h == f
    (V, a, B), (g, P, d, Q) = A.polynomial_basis(), A.additive_decomposition(f)
    assert g.derivative() + combination(A, P, A.integral_basis()) / A(d) + combination(A, Q, V) / A(a) == f
    p1, p2 = A.polynomial_reduce([p] * A.degree())
    assert [*map(A, a * p1.derivative(a.parent().gen()) + p1 * B + p2)] == [A(p)] * A.degree()
    assert A.order_bound(f) == A.degree() * d.degree() + len(A.standard_complement())


def check_field(draw):
    problem = drawn(curve, draw)
    x, y, t = (problem.names[role] for role in "xyt")
    with refusable():
        A = AlgebraicFunctionField(problem.text(problem.curve), x, y, t)
    f = A(problem.text(problem.f))
    assert A(problem.text(problem.curve)) == 0
    assert A.gens() == (A.gen(),) == (A(y),)
    assert A(str(f)) == loads(dumps(f)) == A(SR(f)) == A(f.function_field_element()) == 1 / (1 / f) == f
    assert f.function_field_element().parent() is A.function_field()
    assert f.derivative(t).derivative(x) == f.derivative().derivative(t)
    check_bases(A)
    check_reductions(A, f, problem.text(draw.polynomial("x", 4)))
    forms, rows = A.gauss_manin_connection(draw.choice([None, [f]]))
    for b, row in zip(forms[-1:], rows.rows()[-1:], strict=True):
        assert is_integrable(b.derivative(t) - combination(A, row, forms), x)
    at, L = by_name(draw.point(), problem.names), problem.solve(f=None)
    assert L.order() <= A.order_bound(f)
    assert agree([value(SR(L(A(t))), at)], [value(SR(L(t)), at)])


@pytest.mark.parametrize("kind", [rational, radical, diagonal, constant_term])
def test_operators(kind, batch):
    run_cases(partial(check_operator, kind), f"methods {kind.__name__} {batch}", 3)


def test_fields(batch):
    run_cases(check_field, f"field {batch}", 10, refusals=2)

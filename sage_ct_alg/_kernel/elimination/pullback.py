"""From the integrals of F(x, u) to those of g(y, t) F(x, u(y, t)); see :mod:`.separation`.

If dZ/du = A(u) Z, then Z(u(y, t)) has the matrices u A(u) d(log u). At a pole q of u these show how Z behaves at
infinity, although f most often has no singularity there. So each Z_i, which grows like some u^tau_i, is multiplied by
the power of q that makes up for that. Any other powers would give the same integrals, at a higher cost.
"""

from collections.abc import Sequence
from math import prod

from ..arithmetic.flint import fmpq
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, coefficients, degree, lcm, leading, reversed_in_x
from ..connection import Connection
from .separation import Factor

_U = 1  # the index of u, which stands in the place of t

_Powers = Sequence[tuple[Poly, int]]


def pulled_back(integrals: Connection, factors: Sequence[Factor]) -> Connection:
    """Return the connection in y and t, given one in the same ring that is free of y, and has u for t."""
    ring = integrals.vectors.ring
    logarithmic, one = integrals.matrices[_U].scaled(ring.gen(_U)), ring.constant(1)
    u = _fraction([(q, k) for q, k, _ in factors], one)
    poles = [(q, -k) for q, k, _ in factors if k < 0 and len(q) > 1]
    gauges = [_gauge(poles, tau) for tau in _growth(logarithmic)]
    to_new, to_old = (_diagonal([_fraction([(q, sign * k) for q, k in g], one) for g in gauges]) for sign in (1, -1))
    matrix, matrices = to_new @ _composed(logarithmic, u) @ to_old, []
    for v in range(2):
        slope = _logarithmic_derivative([(q, k) for q, k, _ in factors], v, one)
        matrices.append(matrix.scaled(*slope) + _diagonal([_logarithmic_derivative(g, v, one) for g in gauges]))
    vectors = (_composed(integrals.vectors, u) @ to_old).scaled(*_fraction([(q, k) for q, _, k in factors], one))
    return Connection(tuple(matrices), vectors, integrals.monodromy)


def _growth(logarithmic: Matrix) -> list[fmpq]:
    """Return the tau_i: the limits of the diagonal of u A, raised until the other entries are bounded too."""
    rows, top = logarithmic.rows, degree(logarithmic.den, _U)
    edges = [(i, j, degree(c, _U) - top) for i, row in enumerate(rows) for j, c in enumerate(row) if c and i != j]
    below = leading(logarithmic.den, _U).leading_coefficient()
    tau = [fmpq(leading(row[i], _U).leading_coefficient(), below) if degree(row[i], _U) == top else fmpq(0) for i, row in enumerate(rows)]
    for _ in rows:
        for i, j, excess in edges:
            tau[i] = max(tau[i], tau[j] + excess)
    return tau


def _gauge(poles: _Powers, tau: fmpq) -> _Powers:
    """Return the factor for a function that grows like u^tau. It keeps a symmetry under y -> 1/y."""
    powers = [(q, int((k * tau).floor())) for q, k in poles]
    middle = sum(k * (degree(q) // 2) for q, k in powers if reversed_in_x(q, degree(q)) == q)
    return [*powers, (poles[0][0].context().gen(0), -middle)] if middle else powers


def _composed(matrix: Matrix, u: tuple[Poly, Poly]) -> Matrix:
    """Return a matrix at a fraction in the place of u."""
    top = max(degree(c, _U) for row in (*matrix.rows, [matrix.den]) for c in row)
    powers = [u[0] ** j * u[1] ** (top - j) for j in range(top + 1)]

    def image(p: Poly) -> Poly:
        return sum((c * powers[j] for j, c in coefficients(p, _U).items()), p * 0)

    return Matrix([[*map(image, row)] for row in matrix.rows], image(matrix.den))


def _fraction(powers: _Powers, one: Poly) -> tuple[Poly, Poly]:
    """Return the numerator and the denominator of a product of powers."""
    return prod((q**k for q, k in powers if k > 0), start=one), prod((q**-k for q, k in powers if k < 0), start=one)


def _logarithmic_derivative(powers: _Powers, variable: int, one: Poly) -> tuple[Poly, Poly]:
    """Return the numerator and the denominator of the logarithmic derivative of a product of powers."""
    num, den = one * 0, one
    for q, k in powers:
        if slope := q.derivative(variable) * k:
            num, den = num * q + slope * den, den * q
    return num, den


def _diagonal(fractions: Sequence[tuple[Poly, Poly]]) -> Matrix:
    den = lcm(b for _, b in fractions)
    return Matrix.diagonal([a * (den / b) for a, b in fractions], den)

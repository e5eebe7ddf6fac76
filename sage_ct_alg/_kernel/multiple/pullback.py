"""From the integrals of F(x, u) to those of g(y, t) F(x, u(y, t)); see :mod:`.separation`.

If dZ/du = A(u) Z, then Z(u(y, t)) has the matrices u A(u) d(log u). At a pole q of u these show how Z behaves at
infinity, although f most often has no singularity there. So each Z_i, which grows like some u^tau_i, is multiplied by
the power of q that makes up for that. The same is done at the zeros of u, if A has a multiple pole at 0. The product of
these powers is the *gauge* of Z_i. Any other would give the same integrals, at a higher cost.

A product of powers of the factors is written as the list of its exponents.
"""

from collections.abc import Iterable, Sequence
from math import prod
from operator import mul, sub

from ..arithmetic.connection import Connection
from ..arithmetic.flint import fmpq
from ..arithmetic.matrix import Matrix, times
from ..arithmetic.polynomials import Poly, X, degree, divides, reversed_in_x
from ..basis.growth import growth_at_infinity
from ..basis.infinity import in_reciprocal
from .changes import composed, of_entries
from .separation import Separation


def pulled_back(integrals: Connection, found: Separation) -> Connection:
    """Return the connection in y and t, given the one in u. That lies in the same ring, with u in the place of y."""
    (matrix,), factors = integrals.matrices, found.factors
    gauges = _gauges(found, matrix)
    logarithmic = _at_u(matrix.scaled(matrix.ring.gen(X)), found, gauges, gauges)
    matrices = []
    for v in range(2):
        # Over the product of the factors that hold the variable, these are their logarithmic derivatives.
        den = prod((q for q in factors if q.derivative(v)), start=factors[0] ** 0)
        slopes = [den * q.derivative(v) / q for q in factors]
        rows = [times(row, sum(map(mul, slopes, found.u), den * 0)) for row in logarithmic.rows]
        for i, gauge in enumerate(gauges):
            rows[i][i] += sum(map(mul, slopes, gauge)) * logarithmic.den
        matrices.append(Matrix(rows, logarithmic.den * den))
    vectors = _at_u(integrals.vectors, found, [found.g], gauges)
    return Connection(tuple(matrices), vectors, integrals.monodromy)


def _gauges(found: Separation, matrix: Matrix) -> list[list[int]]:
    """Return the gauge of each function. If u is symmetric under y -> 1/y, the power of y makes the gauge so too."""
    is_simple = not divides(matrix.ring.gen(X) ** 2, matrix.den)
    at_zero = [fmpq(0)] * len(matrix) if is_simple else growth_at_infinity(in_reciprocal(matrix))
    growths = zip(growth_at_infinity(matrix), at_zero, strict=True)
    gauges = [[int((k * sigma if k > 0 else -k * tau).ceil()) for k in found.u] for tau, sigma in growths]
    degrees = [degree(q) for q in found.factors[1:]]
    are_palindromes = (reversed_in_x(q, n) in (q, -q) for q, n in zip(found.factors[1:], degrees, strict=True))
    if sum(map(mul, degrees, found.u[1:])) == -2 * found.u[0] and all(are_palindromes):
        for gauge in gauges:
            gauge[0] = -sum(map(mul, degrees, gauge[1:])) // 2
    return gauges


def _at_u(matrix: Matrix, found: Separation, above: Sequence[Sequence[int]], below: Sequence[Sequence[int]]) -> Matrix:
    """Return a matrix at u(y, t), with its rows multiplied by some products, and its columns divided by others."""
    num, den = _cleared(found.factors, [found.u, [0] * len(found.u)])
    scales = _cleared(found.factors, [[0] * len(found.u), *([*map(sub, a, b)] for a in above for b in below)])
    return of_entries([*map(mul, composed(matrix, [Matrix([[num]], den, den**0)]), scales)], len(matrix))


def _cleared(factors: Sequence[Poly], products: Sequence[Iterable[int]]) -> list[Poly]:
    """Return the coprime polynomials that are proportional to some products."""
    lowest = [*map(min, zip(*products, strict=True))]
    one = factors[0] ** 0
    return [
        prod((q ** (k - low) for q, k, low in zip(factors, p, lowest, strict=True) if k > low), start=one)
        for p in products
    ]

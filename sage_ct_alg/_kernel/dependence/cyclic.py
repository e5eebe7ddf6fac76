"""The first dependence among the derivatives of some vectors, by exact changes of basis (Danilevski's method).

Let v_0, ..., v_(w-1) be the vectors of a connection in t, and v_(k+w) = Dt v_k. Start from its basis e_i.
At step k, v_k takes the place of a basis vector e_c on which it has a nonzero coordinate, the *pivot*.
When some v_r has no coordinate on the e_i that are left, it is a combination of the earlier v_k.

In the original basis, the derivatives would grow by the denominator of the connection at every step. In
the moving basis they stay near the size of the answer, since Dt v_k is simply v_(k+w) there.

Most of what cancels in a step is known beforehand, as in Bareiss' method. Away from the poles of the
connection, all coordinates have the determinant of the moving basis as a common denominator (Cramer's
rule). A step multiplies that determinant by pivot / s, where s is the denominator of v_k. So if s is the
whole determinant, the pivot is the next one, and the old one divides out.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias, cast

from ..arithmetic.connection import Connection
from ..arithmetic.echelon import shortest_entry
from ..arithmetic.flint import fmpz_poly
from ..arithmetic.polynomials import Scalar, content, context, derivation, lcm
from ..arithmetic.vectors import add_multiple, sparse, without_common_factor
from .module.costs import exchange_seconds
from .module.grading import from_terms, terms_of

_SPARSE = 10  # zeros in the denominator, for each term and each dimension, from which the entries stay sparse

_Row: TypeAlias = dict[int, Scalar]
"""A combination of the e_i and the v_k. The coefficient of e_i has the key i, and that of v_k the key ~k < 0."""


def cyclic_dependence(connection: Connection[Scalar]) -> list[Scalar]:
    """Return coprime c_0, ..., c_r with sum c_k v_k = 0, for the least r."""
    return next(step for step in elimination(connection) if isinstance(step, list))


def elimination(connection: Connection[Scalar]) -> Iterator[float | list[Scalar]]:
    """Yield before each step the seconds that it may take, so that the caller can give up, and last the dependence."""
    if _is_sparse(connection):
        # As with t^1000 in the integrand: most coefficients are zero, and FLINT's other polynomials skip those.
        for step in elimination(connection.mapped(lambda f: cast(Scalar, context(1).from_dict(terms_of(f))))):
            yield [from_terms(terms_of(c), 1) for c in step] if isinstance(step, list) else step
        return
    (a,), vectors = connection.matrices, connection.vectors
    matrix, den = dict(enumerate(map(sparse, a.rows))), a.den  # Dt e_i = matrix[i] / den
    below = vectors.den / content(vectors.den)  # a constant factor of all vectors changes no dependence
    ((v,), s), *waiting = (_in_lowest_terms([sparse(row)], below) for row in vectors.rows)
    poles, width = lcm([den, below]), len(vectors)
    determinant = one = den**0
    k = 0
    while old := {i: c for i, c in v.items() if i >= 0}:
        # Here v_k = v / s.
        pivot = old[column := shortest_entry(old)]
        yield exchange_seconds(pivot, [c for u in (v, *matrix.values()) for c in u.values()])
        relation = v | {~k: -s}

        # What is known to cancel. With several vectors, a waiting one may refer to a v_j outside the basis.
        missing = determinant / _gcd(determinant, s)
        in_matrix = _gcd(determinant, den) if missing.is_one() else one
        in_vector = determinant if missing.is_one() and width == 1 else one

        slope = _exchanged(_derivative(relation, width, matrix, den), relation, column, in_matrix * in_vector)
        den = den // in_matrix * pivot
        waiting = [_in_lowest_terms([_exchanged(u, relation, column, one)], below * pivot) for (u,), below in waiting]
        ((v,), s), *waiting = *waiting, _in_lowest_terms([slope], s // in_vector * den)
        if max(v, default=-1) >= 0:  # or the matrix is not needed any more
            del matrix[column]
            rows, den = _in_lowest_terms([_exchanged(u, relation, column, in_matrix) for u in matrix.values()], den)
            matrix, determinant = dict(zip(matrix, rows, strict=True)), missing * _prime_to(poles, pivot)
        k += 1
    yield [-v.get(~j, one * 0) for j in range(k)] + [s]


def _is_sparse(connection: Connection[Scalar]) -> bool:
    den, zeros = connection.matrices[0].den, _SPARSE * connection.rank
    return isinstance(den, fmpz_poly) and 0 < zeros < len(den) and zeros * len(terms_of(den)) < len(den)


def _derivative(relation: _Row, width: int, matrix: Mapping[int, _Row], den: Scalar) -> _Row:
    """Return den s v_(k+w), from the derivative of the relation v - s v_k = 0."""
    differentiate, last = derivation(den, 0), min(relation)
    own = {j: differentiate(c) for j, c in relation.items()}
    for j, c in relation.items():
        if last < j < 0:
            own[j - width] = own[j - width] + c if j - width in own else c
    result = {j: c * den for j, c in own.items() if c}
    for i, c in relation.items():
        if i >= 0:
            add_multiple(result, c, matrix[i])
    return result


def _exchanged(u: _Row, relation: _Row, column: int, divisor: Scalar) -> _Row:
    """Return pivot * u / divisor, with e_column replaced by the relation. The division is exact, and is not checked."""
    pivot = relation[column]
    result = {j: pivot * c for j, c in u.items() if j != column}
    if column in u:
        add_multiple(result, -u[column], relation, skip=column)
    return result if divisor.is_one() else {j: c // divisor for j, c in result.items()}


def _gcd(determinant: Scalar, f: Scalar) -> Scalar:
    """The determinant usually divides f, and a division shows that sooner."""
    return determinant.gcd(f) if f % determinant else determinant


def _prime_to(poles: Scalar, f: Scalar) -> Scalar:
    """Return f without its factors that divide the poles, and without its content, which s seldom keeps."""
    f = f / (content(f) if f.leading_coefficient() > 0 else -content(f))
    while not (poles := poles.gcd(f)).is_one():
        f = f / poles
    return f


def _in_lowest_terms(rows: Sequence[_Row], den: Scalar) -> tuple[list[_Row], Scalar]:
    below, *rows = without_common_factor({0: den}, *rows)
    return rows, below[0]

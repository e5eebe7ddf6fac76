"""The first dependence among the derivatives of sections, by exact changes of basis (Danilevski's method).

Each vector v_k of the sequence takes the place of one basis vector e_c, until some v_r has no
coordinate on those that are left. In the original basis, the derivatives would grow by the
denominator of the module at every step. In the moving one they stay near the size of the answer.

Away from the poles of the module, the coordinates of every vector have the determinant of the moving basis
as a common denominator (Cramer's rule). A step multiplies that by pivot / s, where s is the denominator of v_k.
If s is all of the determinant, the pivot is the next one, and the old denominators cancel, as in Bareiss' method.

The column ``tag(k)`` stands for v_k. With w sections, Dt v_k = v_(k+w).
"""

from collections.abc import Mapping
from itertools import count

from ..arithmetic.echelon import SCALE, Row, active, add_multiple, primitive_row, shortest_entry, tag, tagged
from ..arithmetic.polynomials import Scalar, lcm, primitive, scalar_derivative
from ..reduction.module import Module


def cyclic_dependence(module: Module) -> list[Scalar]:
    """Return coprime c_0, ..., c_r with sum c_k v_k = 0, for the least r. The v_k are the sections, then Dt of each."""
    matrix, den, width = dict(enumerate(module.matrix)), module.den, len(module.sections)
    v, *waiting = map(primitive_row, module.sections)
    poles = lcm([den, *(row[SCALE] for row in module.sections)])
    determinant = one = den**0
    for k in count():
        if not active(v):
            break
        column = shortest_entry(active(v))
        pivot, solved = v[column], {j: -c for j, c in v.items() if j not in (column, SCALE)} | {tag(k): v[SCALE]}
        waiting.append(_derivative(v, k, width, matrix, den))
        missing = determinant / determinant.gcd(v[SCALE])
        in_matrix = determinant.gcd(den) if missing.is_one() else one
        # With more sections, a row may still refer to vectors outside the basis.
        in_vector = in_matrix * determinant if missing.is_one() and width == 1 else one
        v, *waiting = (primitive_row(_substituted(row, column, pivot, solved, in_vector)) for row in waiting)
        if active(v):  # or the matrix is not needed any more
            rows = {i: _substituted(row, column, pivot, solved, in_matrix) for i, row in matrix.items() if i != column}
            matrix, den = _in_lowest_terms(rows, den / in_matrix * pivot)
            determinant = missing * _prime_to(poles, pivot)
    found = tagged(v)
    return [-found.get(j, v[SCALE] * 0) for j in range(k)] + [v[SCALE]]


def _derivative(v: Row, k: int, width: int, matrix: Mapping[int, Row], den: Scalar) -> Row:
    """Return Dt v_k for v_k = u / s, from s Dt v_k = Dt u - s' v_k and Dt e_i = matrix[i] / den."""
    top = {j: scalar_derivative(c) for j, c in v.items() if j != SCALE} | {tag(k): -scalar_derivative(v[SCALE])}
    for j, c in tagged(v).items():
        top[tag(j + width)] = top.get(tag(j + width), 0) + c
    result = {j: c * den for j, c in top.items()} | {SCALE: v[SCALE] * den}
    for i, c in active(v).items():
        add_multiple(result, c, matrix[i])
    return result


def _substituted(row: Row, column: int, pivot: Scalar, solved: Row, divisor: Scalar) -> Row:
    """Return pivot * row / divisor, with pivot * e_column = solved. The division is exact, and is not checked."""
    result = {j: c * pivot for j, c in row.items() if j != column}
    if column in row:
        add_multiple(result, row[column], solved)
    return result if divisor.is_one() else {j: c // divisor for j, c in result.items()}


def _prime_to(poles: Scalar, f: Scalar) -> Scalar:
    """Return f without its factors that divide the poles, and without its content, which s seldom keeps."""
    f = f / (f.content() if f.leading_coefficient() > 0 else -f.content())
    while not (poles := poles.gcd(f)).is_one():
        f = f / poles
    return f


def _in_lowest_terms(rows: Mapping[int, Row], den: Scalar) -> tuple[dict[int, Row], Scalar]:
    entries = iter(primitive([den, *(c for row in rows.values() for c in row.values())]))
    den = next(entries)
    return {i: {j: c for j, c in zip(row, entries, strict=False) if c} for i, row in rows.items()}, den

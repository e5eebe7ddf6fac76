"""Arithmetic in K[x]/(v). Representatives have degree below deg v and a denominator free of x."""

from .matrix import Matrix
from .polynomials import Poly, X, degree, leading, primitive


def divide(matrix: Matrix, v: Poly) -> tuple[Matrix, Matrix]:
    """Return (Q, R) with matrix = Q v + R and deg R < deg v. The denominator is free of x."""
    scale = _pseudo_scale(matrix, v)
    pairs = [[divmod(c * scale, v) for c in row] for row in matrix.rows]
    den = matrix.den * scale
    return Matrix([[q for q, _ in row] for row in pairs], den), Matrix([[r for _, r in row] for row in pairs], den)


def modulo(matrix: Matrix, v: Poly) -> Matrix:
    """Return the representative modulo v of a matrix whose denominator is prime to v."""
    if degree(matrix.den) > 0:
        num, den = inverse_modulo(matrix.den, v)
        matrix = modulo(Matrix(matrix.rows, v.context().constant(1)), v).scaled(num, den)
    scale = _pseudo_scale(matrix, v)
    return Matrix([[c * scale % v for c in row] for row in matrix.rows], matrix.den * scale)


def polynomial_part(matrix: Matrix) -> Matrix:
    """Return the polynomial matrix that differs from the given one by proper fractions."""
    if degree(matrix.den) == 0:
        return matrix
    return divide(Matrix(matrix.rows, matrix.ring.constant(1)), matrix.den)[0]


def inverse_modulo(a: Poly, v: Poly) -> tuple[Poly, Poly]:
    """Return (s, c) with s a = c modulo v and c free of x, by subresultants."""
    ring = v.context()
    one = ring.constant(1)
    start = modulo(Matrix([[a]], one), v)
    r0, s0, r1, s1 = v, one * 0, start.rows[0][0], start.den
    g = h = one
    while degree(r1) > 0:
        gap, lead = degree(r0) - degree(r1), leading(r1, X)
        scale, divisor = lead ** (gap + 1), g * h**gap
        quotient, rest = divmod(r0 * scale, r1)
        r0, s0, r1, s1 = r1, s1, rest / divisor, (s0 * scale - quotient * s1) / divisor
        g, h = lead, lead**gap / h ** (gap - 1)
    assert r1, "not invertible"
    s, c = primitive([s1, r1])
    return s, c


def _pseudo_scale(matrix: Matrix, v: Poly) -> Poly:
    """Return a power of lc(v) after which FLINT's division over Z is the division over K."""
    top = max(degree(c) for row in matrix.rows for c in row)
    return leading(v) ** max(top - degree(v) + 1, 0)

"""Arithmetic in K[x]/(v). Representatives have degree below deg v and a denominator free of x."""

from .matrix import Matrix, Rows, times
from .polynomials import Poly, X, degree, leading, primitive, x_part


def modulo(matrix: Matrix, v: Poly) -> Matrix:
    """Return the representative modulo v of a matrix whose denominator is prime to v."""
    if degree(matrix.den) > 0:
        reduced = modulo(Matrix(matrix.rows, v**0), v)
        return product_modulo(reduced, *inverse_modulo(matrix.den, v), v)
    rows, den = remainders(matrix.rows, matrix.den, v)
    return matrix if rows is matrix.rows else Matrix(rows, den)


def product_modulo(matrix: Matrix, num: Poly, den: Poly, v: Poly) -> Matrix:
    """Return the representative of matrix * num / den. Both denominators are free of x."""
    return Matrix(*remainders([times(row, num) for row in matrix.rows], matrix.den * den, v))


def remainders(rows: Rows, den: Poly, v: Poly) -> tuple[Rows, Poly]:
    """Return the representative of rows / den, for a den that is free of x, without cancelling."""
    if not (steps := _steps(rows, v)):
        return rows, den
    scale = leading(v) ** steps
    return [[c % v if c else c for c in times(row, scale)] for row in rows], den if scale.is_one() else den * scale


def polynomial_part(matrix: Matrix) -> Matrix:
    """Return the polynomial matrix that differs from the given one by proper fractions."""
    if degree(matrix.den) == 0:
        return matrix
    v = x_part(matrix.den)
    scale = leading(v) ** _steps(matrix.rows, v)
    return Matrix([[c * scale // v for c in row] for row in matrix.rows], matrix.den / v * scale)


def inverse_modulo(a: Poly, v: Poly) -> tuple[Poly, Poly]:
    """Return (s, c) with s a = c modulo v and c free of x, by subresultants; or raise ZeroDivisionError."""
    x, one = v.context().gen(X), v**0
    start = modulo(Matrix([[a]], one), v)
    r0, s0, r1, s1 = v, one * 0, start.rows[0][0], start.den
    g, h, before = one, one, degree(v)
    while (now := degree(r1)) > 0:
        gap, lead = before - now, r1 // x**now
        scale, divisor = lead ** (gap + 1), g * h**gap
        quotient, rest = divmod(r0 * scale, r1)
        r0, s0, r1, s1 = r1, s1, rest / divisor, (s0 * scale - quotient * s1) / divisor
        g, h, before = lead, lead if gap == 1 else lead**gap / h ** (gap - 1), now
    if not r1:
        raise ZeroDivisionError("not invertible")
    s, c = primitive([s1, r1])
    return s, c


def _steps(rows: Rows, v: Poly) -> int:
    """Return a power of lc(v) after which FLINT's division over Z is the division over K."""
    top = max((degree(c) for row in rows for c in row if c), default=-1)
    return max(top - degree(v) + 1, 0)

"""Changes of the variables of integration, on a connection.

A change has new variables y = phi(x) and new functions Z', with Z'(phi(x)) = s(x) Z(x) for a rational s. It
turns the form c Z dx into c' Z' dy, where dx is the product of all the differentials. It keeps t and the parameters.

The map phi may have a degree above one, if the form is symmetric. A certificate can then be averaged over the
symmetries, so the telescoper stays the same, and the connection gets smaller by that degree.

The formulas are simplest for the derivations x_i d/dx_i and the measure dx / x, the *logarithmic form*.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod
from operator import mul, sub

from ..arithmetic.connection import Connection
from ..arithmetic.flint import fmpq_mat, fmpz, fmpz_mpoly_ctx
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, coefficients, context, degree

Exponents = tuple[int, ...]


@dataclass(frozen=True)
class Change:
    """phi and s, each rational function as a matrix of size one."""

    images: Sequence[Matrix]
    gauge: Matrix

    def pulled_back(self, certificates: Sequence[Matrix]) -> list[Matrix]:
        """Return g with sum_i d(g_i Z)/dx_i dx = sum_j d(g'_j Z')/dy_j dy, given the rows g'_j."""
        n = len(self.images)
        jacobian = Matrix.stack([_joined([y.derivative(i) for y in self.images]) for i in range(n)])
        inverse, factor = jacobian.inverse(), self.gauge @ jacobian.determinant()
        transposed = Matrix(list(zip(*inverse.rows, strict=True)), inverse.den)
        result = transposed @ of_entries(composed(Matrix.stack(certificates), self.images), len(certificates))
        return [factor @ result[i] for i in range(n)]

    def renamed(self, names: Sequence[str]) -> list[str]:
        """Return for each new variable the name of a different old one, if possible of one that it holds."""
        left, result = dict(enumerate(names)), []
        for y in self.images:
            held = [i for i in left if degree(y.rows[0][0], i) or degree(y.den, i)]
            result.append(left.pop(min(held or left)))
        return result


def composed(matrix: Matrix, images: Sequence[Matrix]) -> list[Poly]:
    """Return the denominator and the entries, up to one factor, with fractions in the place of the first variables."""
    entries = [matrix.den, *(c for row in matrix.rows for c in row)]
    tops = [max(degree(c, i) for c in entries) for i in range(len(images))]
    powers = [
        [y.rows[0][0] ** j * y.den ** (top - j) for j in range(top + 1)] for y, top in zip(images, tops, strict=True)
    ]

    def image(p: Poly, i: int = 0) -> Poly:
        if i == len(images) or not p:
            return p
        return sum((image(c, i + 1) * powers[i][j] for j, c in coefficients(p, i).items()), p * 0)

    return [*map(image, entries)]


def of_entries(entries: Sequence[Poly], height: int) -> Matrix:
    """Return the matrix with that many rows, given its denominator and then its entries."""
    width = (len(entries) - 1) // height
    return Matrix([entries[k : k + width] for k in range(1, len(entries), width)], entries[0])


def dimension(connection: Connection) -> int:
    """Return the number of variables of integration. The last variable of a connection is t."""
    return len(connection.matrices) - 1


def support(p: Poly, size: int) -> set[Exponents]:
    """Return the exponents of the first variables in the terms of p."""
    return {tuple(map(int, m[:size])) for m in p.monoms()}


def by_monomials(p: Poly, n: int) -> dict[Exponents, Poly]:
    """Return the coefficients of the monomials in the first n variables, in the ring of the others."""
    parts: dict[Exponents, dict[Exponents, fmpz]] = {}
    for m, c in p.terms():
        exponents = tuple(map(int, m))
        parts.setdefault(exponents[:n], {})[exponents[n:]] = c
    ring = context(p.context().nvars() - n)
    return {m: ring.from_dict(part) for m, part in parts.items()}


def logarithmic(connection: Connection) -> Connection:
    """Return the matrices of the x_i d/dx_i and of d/dt, and the vectors against dx / x."""
    *matrices, dt = connection.matrices
    xs = dt.ring.gens()[: len(matrices)]
    scaled = (a.scaled(x) for a, x in zip(matrices, xs, strict=True))
    return Connection((*scaled, dt), connection.vectors.scaled(prod(xs)), connection.monodromy)


def _ordinary(connection: Connection) -> Connection:
    """The inverse of :func:`logarithmic`."""
    *matrices, dt = connection.matrices
    xs = dt.ring.gens()[: len(matrices)]
    scaled = (a.scaled(1, x) for a, x in zip(matrices, xs, strict=True))
    return Connection((*scaled, dt), connection.vectors.scaled(1, prod(xs)), connection.monodromy)


def monomial_change(connection: Connection, basis: Sequence[Exponents]) -> tuple[Connection, Change]:
    """Return the connection in the monomials y_j = x^basis[j].

    Its logarithmic form must be rational in them, apart from a monomial factor of the vectors, which goes into Z'.
    """
    n, log, ring = len(basis), logarithmic(connection), connection.vectors.ring
    inverse = fmpq_mat(basis).inv()
    volume = 1 / inverse.det()
    offset = (0,) * n if abs(volume) == 1 else _offset(log.vectors, n)
    gauge, identity = _monomial(ring, offset), Matrix.identity(ring, connection.rank)
    old = [a + identity.scaled(k) if k else a for a, k in zip(log.matrices, offset, strict=False)]
    mixed = []
    for j in range(n):
        first, *rest = (a.scaled(inverse[i, j]) for i, a in enumerate(old) if inverse[i, j])
        mixed.append(sum(rest, first))
    vectors = log.vectors.scaled(gauge.den * volume.q, gauge.rows[0][0] * volume.p)
    *matrices, vectors = (_in_monomials(a, inverse) for a in (*mixed, log.matrices[n], vectors))
    new = _ordinary(Connection(tuple(matrices), vectors, connection.monodromy))
    return new, Change([_monomial(ring, row) for row in basis], gauge)


def permuted(connection: Connection, order: Sequence[int]) -> tuple[Connection, Change]:
    """Return the connection in y_j = x_order[j]. This is a fast path of :func:`monomial_change`."""
    n, ring = len(order), connection.vectors.ring
    gens, sign = ring.gens(), fmpq_mat([[int(i == j) for j in range(n)] for i in order]).det()
    images = [*(gens[order.index(i)] for i in range(n)), *gens[n:]]
    reordered = replace(connection, matrices=tuple(connection.matrices[i] for i in (*order, n)))
    one = ring.constant(1)
    change = Change([Matrix([[gens[i]]], one) for i in order], Matrix([[one]], one).scaled(sign))
    return reordered.mapped(lambda c: c and c.compose(*images)), change


def sublattice_generators(connection: Connection) -> set[Exponents]:
    """Return exponents that span the least lattice to which :func:`monomial_change` can pass."""
    n, log, found = dimension(connection), logarithmic(connection), set[Exponents]()
    for a in (*log.matrices, log.vectors):
        above = set().union(*(support(c, n) for row in a.rows for c in row))
        below = support(a.den, n)
        for part in (above, below) if a is log.vectors else (above | below,):
            found |= differences(part)
    return found


def differences(exponents: set[Exponents]) -> set[Exponents]:
    """Return the exponents less one of them."""
    corner = min(exponents, default=())
    return {tuple(map(sub, m, corner)) for m in exponents}


def folded(connection: Connection, i: int) -> tuple[Connection, Change] | None:
    """Return the connection in u = x + 1/x, for x = x_i, if the form is even or odd under x -> 1/x.

    With r = x - 1/x, which is sqrt(u^2 - 4), one has x d/dx = r d/du. An even form takes Z' = Z / r.
    """
    for den in (connection.matrices[-1].den, connection.vectors.den):  # most fail here, at no cost
        powers = coefficients(den, i)
        if powers[max(powers)] not in (powers[min(powers)], -powers[min(powers)]):
            return None
    n, log, ring = dimension(connection), logarithmic(connection), connection.vectors.ring
    x, one = ring.gen(i), ring.constant(1)
    over_root = Matrix([[x]], x**2 - 1)
    matrices = []
    for j, a in enumerate(log.matrices):
        if (even := _in_sum(a.scaled(x, x**2 - 1) if j == i else a, i)) is None:
            return None
        matrices.append(even.scaled(x) if j == i else even)
    if (vectors := _in_sum(log.vectors, i)) is not None:
        gauge = over_root
        matrices[i] -= Matrix.diagonal([x**2] * connection.rank, x**2 - 4)
    elif (vectors := _in_sum(log.vectors.scaled(x, x**2 - 1), i)) is not None:
        gauge = Matrix([[one]], one)
    else:
        return None
    images = [Matrix([[x**2 + 1]], x) if j == i else Matrix([[ring.gen(j)]], one) for j in range(n)]
    return _ordinary(Connection(tuple(matrices), vectors.scaled(x), connection.monodromy)), Change(images, gauge)


def _in_sum(matrix: Matrix, i: int) -> Matrix | None:
    """Return the matrix as a function of x_i + 1/x_i, if it is one."""
    powers = coefficients(matrix.den, i)
    twice_middle = min(powers) + max(powers)
    if twice_middle % 2 or (den := _palindrome(matrix.den, i, twice_middle // 2)) is None:
        return None
    rows = [[_palindrome(c, i, twice_middle // 2) for c in row] for row in matrix.rows]
    complete = [[c for c in row if c is not None] for row in rows]
    return Matrix(complete, den) if sum(map(len, complete)) == sum(map(len, rows)) else None


def _palindrome(p: Poly, i: int, middle: int) -> Poly | None:
    """Return q with p(x) = x^middle q(x + 1/x), if there is one."""
    parts, u, zero = coefficients(p, i), p.context().gen(i), p * 0
    if any(parts.get(2 * middle - j, zero) != c for j, c in parts.items()):
        return None
    result, before, now = parts.get(middle, zero), 2 * u**0, u  # x^k + x^-k, for k - 1 and k
    for j in range(middle + 1, max(parts, default=0) + 1):
        result, before, now = result + parts.get(j, zero) * now, now, u * now - before
    return result


def _offset(vectors: Matrix, size: int) -> Exponents:
    top = next((c for row in vectors.rows for c in row if c), vectors.den)
    return tuple(int(a - b) for a, b in zip(top.monomial(0), vectors.den.monomial(0), strict=True))[:size]


def _monomial(ring: fmpz_mpoly_ctx, exponents: Exponents) -> Matrix:
    padding = (0,) * (ring.nvars() - len(exponents))
    num, den = (ring.term(1, (*(max(sign * k, 0) for k in exponents), *padding)) for sign in (1, -1))
    return Matrix([[num]], den)


def _in_monomials(matrix: Matrix, inverse: fmpq_mat) -> Matrix:
    """Return the matrix after x^m -> y^(m @ inverse), for its terms divided by the first one of the denominator."""
    n, (whole, scale) = inverse.nrows(), inverse.numer_denom()
    columns, divisor = [[*map(int, column)] for column in whole.transpose().tolist()], int(scale)
    entries = [matrix.den, *(c for row in matrix.rows for c in row)]
    parts = [[(tuple(map(int, m)), a) for m, a in c.terms()] for c in entries]
    images = {m: [sum(map(mul, m, column)) for column in columns] for m in {m[:n] for part in parts for m, _ in part}}
    lowest = [*map(min, zip(*images.values(), strict=True))]
    assert not any((k - low) % divisor for image in images.values() for k, low in zip(image, lowest, strict=True))
    new = {m: tuple((k - low) // divisor for k, low in zip(image, lowest, strict=True)) for m, image in images.items()}
    return of_entries([matrix.ring.from_dict({new[m[:n]] + m[n:]: a for m, a in part}) for part in parts], len(matrix))


def _joined(entries: Sequence[Matrix]) -> Matrix:
    column = Matrix.stack(entries)
    return Matrix([[c for (c,) in column.rows]], column.den)

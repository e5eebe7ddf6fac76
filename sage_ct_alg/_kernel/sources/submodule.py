"""The part of a connection that its vectors generate.

That is the least subspace, over the rational functions, that holds the vectors and all their derivatives. Most often it
is the whole space, and that is cheap to prove: restrict everything to a line modulo a prime, and find that the
derivatives along the line have full rank at one point. Otherwise an echelon form takes in all new derivatives.

    >>> from sage_ct_alg._kernel.arithmetic.polynomials import context
    >>> x, t = context(2).gens()
    >>> zero = Matrix.diagonal([0 * x] * 2, x**0)  # of two constants, c and d
    >>> generated(Connection((zero, zero), Matrix([[x, 2 * x]], x**0))).rows  # by x (c + 2 d)
    [[1, 2]]
"""

from dataclasses import replace

from ..arithmetic.echelon import Echelon, shortest_entry
from ..arithmetic.flint import nmod_mat, nmod_poly
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly
from ..arithmetic.specialization import points
from ..arithmetic.vectors import Vector, sparse
from ..connection import Connection

_SMALL_RANK, _FEW_TERMS = 4, 20  # of a connection and its denominators, for which the echelon form is the faster test


def generated(connection: Connection) -> Matrix | None:
    """Return a basis of the generated part in reduced echelon form, or None if it is everything."""
    n = connection.rank
    if n == 1 or (not _is_small(connection) and _certainly_everything(connection)):
        return None
    echelon = Echelon[Poly](shortest_entry)
    pending = [sparse(row) for row in connection.vectors.rows]
    one = connection.vectors.den**0
    for entries in pending:  # which grows
        if (rest := echelon.reduce(Vector(entries, one))).entries:
            echelon.insert(rest.entries)
            if len(echelon.rows) == n:
                return None
            row = Matrix([Vector(echelon.normalised(next(reversed(echelon.rows))), one).dense(n, one)], one)
            pending += [sparse(connection.derivative(row, v).rows[0]) for v in range(len(connection.matrices))]
    return Matrix.of_vectors([Vector(row.entries, row.entries[k]) for k, row in sorted(echelon.rows.items())], n)


def restricted(connection: Connection, basis: Matrix) -> Connection:
    """Return the connection on a basis that :func:`generated` gave."""
    matrices = (coordinates(connection.derivative(basis, v), basis) for v in range(len(connection.matrices)))
    return replace(connection, matrices=tuple(matrices), vectors=coordinates(connection.vectors, basis))


def coordinates(rows: Matrix, basis: Matrix) -> Matrix:
    """Return C with C @ basis = rows. These are their entries in the columns in which the basis is the identity."""
    columns = list(zip(*basis.rows, strict=True))
    alone = [k for k, column in enumerate(columns) if sum(map(bool, column)) == 1]
    pivots = [next(k for k in alone if row[k] == basis.den) for row in basis.rows]
    return Matrix([[row[k] for k in pivots] for row in rows.rows], rows.den)


def _is_small(connection: Connection) -> bool:
    return connection.rank <= _SMALL_RANK and all(len(a.den) <= _FEW_TERMS for a in connection.matrices)


def _certainly_everything(connection: Connection) -> bool:
    """Return True only if the vectors generate the whole space, and nearly always then."""
    n, size = connection.rank, connection.vectors.ring.nvars()
    p, values = next(points(2 * size))
    steps = values[size : size + len(connection.matrices)]
    line = [nmod_poly([a, b], p) for a, b in zip(values, [*steps, *[0] * size][:size], strict=False)]
    powers: dict[tuple[int, int], nmod_poly] = {}

    def series(f: Poly) -> nmod_poly:
        total = nmod_poly([], p)
        for exponents, c in f.subs({v: values[v] for v in range(len(steps), size)}).terms():
            term = nmod_poly([int(c % p)], p)
            for v, k in enumerate(map(int, exponents)):
                if k:
                    if (v, k) not in powers:
                        powers[v, k] = line[v].pow_trunc(k, n)
                    term = term.mul_low(powers[v, k], n)
            total += term
        return total

    along: dict[tuple[int, int], nmod_poly] = {}  # the matrix of the derivation along the line
    for step, matrix in zip(steps, connection.matrices, strict=True):
        if not (den := series(matrix.den))[0]:
            return False
        scale = den.inverse_series_trunc(n) * step
        for i, row in enumerate(matrix.rows):
            for j, entry in sparse(row).items():
                along[i, j] = along.get((i, j), 0) + series(entry).mul_low(scale, n)
    found = []
    for numerators in connection.vectors.rows:
        vector = [*map(series, numerators)]
        for left in reversed(range(n)):
            found.append([int(c[0]) for c in vector])
            slopes = [c.derivative() for c in vector]
            for (i, j), c in along.items() if left else ():
                slopes[j] += vector[i].mul_low(c, left)
            vector = slopes
    return bool(nmod_mat(found, p).rank() == n)

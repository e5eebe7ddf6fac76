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

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ..arithmetic.connection import Connection
from ..arithmetic.echelon import Echelon, shortest_entry
from ..arithmetic.flint import nmod_mat, nmod_poly
from ..arithmetic.matrix import Matrix, product
from ..arithmetic.polynomials import Poly
from ..arithmetic.sampling import points
from ..arithmetic.vectors import Vector, sparse

_SMALL_RANK, _FEW_TERMS = 4, 200  # of a connection and its denominators, for which the echelon form is the faster test


def generated(connection: Connection) -> Matrix | None:
    """Return a basis of the generated part in reduced echelon form, or None if it is everything."""
    n = connection.rank
    if n == 1 or (not _is_small(connection) and _certainly_everything(connection)):
        return None
    echelon, one = Echelon[Poly](shortest_entry), connection.vectors.den**0
    pending: list[Iterable[Sequence[Poly]]] = [connection.vectors.rows]
    for row in chain.from_iterable(pending):  # which grows
        if echelon.insert(sparse(row)) is None:
            if len(echelon.rows) == n:
                return None
            new = Vector(echelon.normalised(next(reversed(echelon.rows))), one)
            pending.append(_derivatives(connection, new.dense(n, one)))
    return Matrix.of_vectors([Vector(row.entries, row.entries[k]) for k, row in sorted(echelon.rows.items())], range(n))


def restricted(connection: Connection, basis: Matrix) -> Connection:
    """Return the connection on a basis that :func:`generated` gave."""
    pivots = _pivots(basis)  # in which the basis is constant, so that only the matrices add to its derivatives
    parts = ([[row[k] for k in pivots] for row in a.rows] for a in connection.matrices)
    matrices = (
        Matrix(product(basis.rows, rows), basis.den * a.den) for rows, a in zip(parts, connection.matrices, strict=True)
    )
    return replace(connection, matrices=tuple(matrices), vectors=coordinates(connection.vectors, basis))


def coordinates(rows: Matrix, basis: Matrix) -> Matrix:
    """Return C with C @ basis = rows."""
    pivots = _pivots(basis)
    return Matrix([[row[k] for k in pivots] for row in rows.rows], rows.den)


def _pivots(basis: Matrix) -> list[int]:
    """Return the columns in which a basis is the identity."""
    alone = [k for k, column in enumerate(zip(*basis.rows, strict=True)) if sum(map(bool, column)) == 1]
    return [next(k for k in alone if row[k] == basis.den) for row in basis.rows]


def _derivatives(connection: Connection, row: Sequence[Poly]) -> Iterator[list[Poly]]:
    """Yield a multiple of each derivative of a polynomial row. The last ones are seldom needed."""
    for v, matrix in enumerate(connection.matrices):
        (moved,) = product([row], matrix.rows)
        yield [c.derivative(v) * matrix.den + d for c, d in zip(row, moved, strict=True)]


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
        found.append([int(c[0]) for c in vector])
        for left in reversed(range(1, n)):
            slopes = [c.derivative() for c in vector]
            for (i, j), c in along.items():
                slopes[j] += vector[i].mul_low(c, left)
            vector = slopes
            found.append([int(c[0]) for c in vector])
    return bool(nmod_mat(found, p).rank() == n)

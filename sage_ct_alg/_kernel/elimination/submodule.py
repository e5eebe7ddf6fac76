"""The part of a connection that its vectors generate.

A step yields all the integrals that have certain poles. The derivatives of the integrand span only some of them,
and the next step costs a high power of the rank. The span has a reduced echelon basis, which is unique, and
so does not inherit the size of the derivatives from which it was found.
"""

from ..arithmetic.echelon import Echelon, shortest_entry
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly
from ..arithmetic.vectors import Vector
from ..connection import Connection


def generated(connection: Connection) -> tuple[Connection, Matrix]:
    """Return the connection on the span of the vectors and all their derivatives, and a basis of that span.

    At least one vector must be nonzero.
    """
    echelon = _span(connection)
    if len(echelon.rows) == connection.rank:
        return connection, Matrix.identity(connection.vectors.ring, connection.rank)
    pivots = sorted(echelon.rows)
    rows = [Vector(echelon.rows[k].entries, echelon.rows[k].entries[k]) for k in pivots]
    basis = Matrix.of_vectors(rows, connection.rank)

    def coordinates(matrix: Matrix) -> Matrix:
        return Matrix([[row[k] for k in pivots] for row in matrix.rows], matrix.den)

    matrices = (coordinates(connection.derivative(basis, v)) for v in range(len(connection.matrices)))
    return Connection(tuple(matrices), coordinates(connection.vectors), connection.monodromy), basis


def _span(connection: Connection) -> Echelon[Poly]:
    """Return an echelon form of the derivatives of the vectors.

    The derivations commute. So in the order by degree and then by variables, a derivative of one that depends on the
    earlier ones does so too, and need not be tried.
    """
    echelon, most = Echelon[Poly](shortest_entry), connection.reachable().rank
    vectors = (connection.vectors[i] for i in range(len(connection.vectors)))
    found = [(row, 0) for row in vectors if echelon.insert(row.vector(0).entries) is None]
    for row, first in found:  # which grows
        for variable in range(first, len(connection.matrices)):
            if len(echelon.rows) == most:
                return echelon
            slope = connection.derivative(row, variable)
            if echelon.insert(slope.vector(0).entries) is None:
                found.append((slope, variable))
    return echelon

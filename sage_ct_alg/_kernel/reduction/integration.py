"""Antiderivatives: both reductions in turn leave zero exactly when the function is integrable."""

from ..arithmetic.echelon import active
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import degree, x_part
from ..basis.connection import Connection
from .forms import Forms
from .hermite import HermiteReduction
from .polynomial import PolynomialReduction


def is_exact(connection: Connection, f: Matrix) -> bool:
    """Return whether f = g' for some g, without building g."""
    h = HermiteReduction(connection).remainder(f)
    if _has_new_poles(connection, h):
        return False
    reduction = PolynomialReduction(connection, Forms.over(connection, connection.e))
    return not active(reduction.reduce(reduction.row(h)))


def primitive_of(connection: Connection, f: Matrix) -> Matrix | None:
    """Return g with g' = f, or None if there is none."""
    g, h = HermiteReduction(connection).decompose(f)
    if _has_new_poles(connection, h):
        return None
    reduction = PolynomialReduction(connection, Forms.over(connection, connection.e), track=True)
    p, rest = reduction.decompose(reduction.row(h))
    return None if rest else g + p


def _has_new_poles(connection: Connection, h: Matrix) -> bool:
    """A simple pole away from e is a residue, which no derivative has."""
    return degree(h.den) > 0 and bool(connection.e % x_part(h.den))

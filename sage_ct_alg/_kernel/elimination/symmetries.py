"""Dividing a connection by its symmetries.

Walks on a lattice have two kinds. If a step may be reversed in one coordinate, the form is symmetric under
x -> 1/x, and x + 1/x is a better variable. If the exponents span only a sublattice, the form is
symmetric under multiplying the variables by roots of unity, and the monomials of a basis are better ones.
"""

from math import prod

from ..arithmetic.flint import fmpz_mat
from ..connection import Connection
from .changes import Change, dimension, folded, monomial_change, sublattice_generators


def with_folds(connection: Connection) -> tuple[Connection, list[Change]]:
    """Return the connection in x + 1/x for every variable x that allows it, and the changes."""
    changes = []
    for i in range(dimension(connection)):
        if found := folded(connection, i):
            connection, change = found
            changes.append(change)
    return connection, changes


def on_sublattice(connection: Connection) -> tuple[Connection, list[Change]]:
    """Return the connection in the fewest monomials, and the changes. The first variable keeps its direction."""
    n, generators = dimension(connection), sorted(sublattice_generators(connection))
    basis = [tuple(map(int, row)) for row in fmpz_mat(generators).hnf().tolist()[:n]] if generators else []
    # The basis is triangular. If it is singular, a variable is missing, and integrating that one is free.
    if len(basis) < n or prod(row[i] for i, row in enumerate(basis)) <= 1:
        return connection, []
    connection, change = monomial_change(connection, basis)
    return connection, [change]

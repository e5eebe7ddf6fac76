"""Trager's normalisation at infinity.

W is normal at infinity if V = x^-tau W is a local integral basis there. If x (c @ V) is integral for
a constant row c, then in the largest tau_i that c touches, w_i can be replaced by
sum c_j x^(tau_i - tau_j) w_j. That spans the same K[x]-module and lowers tau_i by one.
"""

from collections.abc import Sequence

from ..arithmetic.echelon import Echelon
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import X, coefficient, degree
from .exponents import annihilate, excess_at_infinity, growth, leading_at_infinity
from .lattice import Lattice


def normal_lattice(lattice: Lattice) -> Lattice:
    """Return the same module with a basis that is normal at infinity.

    The rows c come from the derivation: V is integral when x V' V^-1 has a limit with
    eigenvalues in (-1, 0].
    """
    lattice = lattice.with_tau(_balanced_tau(lattice.dx))
    while excess := excess_at_infinity(lattice.dx, lattice.tau):
        lattice = _lowered(lattice, leading_at_infinity(lattice.dx, lattice.tau, excess))
    orders = growth(lattice.dx, lattice.tau)
    shift = int(orders[-1].ceil())
    lattice = lattice.with_tau([s + shift for s in lattice.tau])
    remaining = {k - shift for k in orders}
    while small := {k for k in remaining if k <= -1}:
        identity = Matrix.identity(lattice.dx.ring, len(lattice.dx))
        limit = leading_at_infinity(lattice.dx, lattice.tau)
        lattice = _lowered(lattice, annihilate(identity, limit, remaining - small))
        remaining = (remaining - small) | {k + 1 for k in small}
    return lattice


def normalised_against(lattice: Lattice, local: Matrix) -> Lattice:
    """Return the same module with a basis normal at infinity, given a local integral basis there."""
    to_local = local.inverse()
    while True:
        coordinates = lattice.basis @ to_local
        degrees = [max(map(degree, row)) for row in coordinates.rows]
        lattice = lattice.with_tau([k - degree(coordinates.den) for k in degrees])
        echelon, one = Echelon(), coordinates.ring.constant(1)
        for i, (row, k) in enumerate(zip(coordinates.rows, degrees, strict=True)):
            top = {j: c for j, p in enumerate(row) if (c := coefficient(p, k))}
            if relation := echelon.insert({**top, -1 - i: one}):
                lattice = _lowered(lattice, Matrix([[relation.get(-1 - j, one * 0) for j in range(len(row))]], one))
                break
        else:
            return lattice


def _lowered(lattice: Lattice, rows: Matrix) -> Lattice:
    """Return the lattice in which x (c @ V) is integral for each of the rows c."""
    ring, old, tau = rows.ring, lattice.tau, list(lattice.tau)
    echelon = Echelon(lambda row: max(row, key=lambda j: (old[j], j)))
    for row in rows.rows:
        echelon.insert({j: c for j, c in enumerate(row) if c})
    change = [list(row) for row in Matrix.identity(ring, len(tau)).rows]
    for i, relation in echelon.rows.items():
        tau[i] -= 1
        if len(relation) > 1:
            for j, c in echelon.normalised(i).items():
                change[i][j] = c * ring.gen(X) ** (old[i] - old[j])
    if all(len(relation) == 1 for relation in echelon.rows.values()):
        return lattice.with_tau(tau)
    return lattice.transformed(Matrix(change, ring.constant(1)), tau)


def _balanced_tau(dx: Matrix) -> Sequence[int]:
    """Return a tau that makes the pole at infinity as small as a diagonal change can (Bellman-Ford)."""
    n, offset = len(dx), 1 - degree(dx.den)
    edges = [(i, j, degree(c) + offset) for i, row in enumerate(dx.rows) for j, c in enumerate(row) if c]
    excess = 0
    while True:
        tau = [0] * n
        for _ in range(n + 1):
            before = list(tau)
            for i, j, weight in edges:
                tau[i] = max(tau[i], tau[j] + weight - excess)
            if tau == before:
                return tau
        excess += 1

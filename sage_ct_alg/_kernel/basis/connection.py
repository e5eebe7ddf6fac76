"""A connection: all that the reductions know of a curve.

It is a basis W, given only by e W' = M W, by its derivative in t, and by the exponents tau for which
x^-tau W is a basis at infinity. Functions are coordinate rows.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, T, X, x_part
from .lattice import Lattice


@dataclass(frozen=True)
class Connection:
    """W' = dx W and dW/dt = dt W, where dx = M / e has simple poles."""

    dx: Matrix
    dt: Matrix
    tau: tuple[int, ...]

    @staticmethod
    def of_lattice(lattice: Lattice, frame_dt: Matrix) -> Connection:
        """Return the connection of a lattice in a frame Z with dZ/dt = frame_dt Z."""
        dt = lattice.basis.derivative(T, frame_dt) @ lattice.inverse
        return Connection(lattice.dx, dt, lattice.tau)

    @cached_property
    def e(self) -> Poly:
        """The denominator of dx in K[x], as a primitive polynomial."""
        return x_part(self.dx.den)

    def derivative(self, rows: Matrix, variable: int = X) -> Matrix:
        """Return the coordinates of the derivatives of rows @ W by x or t."""
        return rows.derivative(variable, self.dx if variable == X else self.dt)

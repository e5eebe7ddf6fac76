"""A K[x]-lattice in a differential module, with exponents tau that give one at infinity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import module_basis
from ..arithmetic.polynomials import Poly, X, degree


@dataclass(frozen=True)
class Lattice:
    """W = basis Z for a frame Z, with Z = inverse W and W' = dx W. At infinity, V = x^-tau W."""

    basis: Matrix
    inverse: Matrix
    dx: Matrix
    tau: tuple[int, ...]

    @staticmethod
    def of_frame(dx: Matrix) -> Lattice:
        """Return the lattice of the frame itself."""
        identity = Matrix.identity(dx.ring, len(dx))
        return Lattice(identity, identity, dx, (0,) * len(dx))

    def with_tau(self, tau: Sequence[int]) -> Lattice:
        """Return the same basis with other exponents at infinity."""
        return replace(self, tau=tuple(tau))

    def transformed(self, change: Matrix, tau: Sequence[int]) -> Lattice:
        """Return the lattice with the basis change @ W."""
        inverse = change.inverse()
        dx = change.derivative(X, self.dx) @ inverse
        return Lattice(change @ self.basis, self.inverse @ inverse, dx, tuple(tau))

    def scaled(self, v: Poly, k: int) -> Lattice:
        """Return the lattice v^k W, which is the same at infinity."""
        num, den = (v**k, v**0) if k > 0 else (v**0, v**-k)
        dx = self.dx + Matrix.diagonal([k * v.derivative(X)] * len(self.dx), v)
        tau = tuple(s + k * degree(v) for s in self.tau)
        return Lattice(self.basis.scaled(num, den), self.inverse.scaled(den, num), dx, tau)

    def enlarged(self, rows: Matrix, v: Poly) -> Lattice:
        """Return the lattice spanned by W and the numerators of rows @ W / v, the same at infinity."""
        basis, degrees = module_basis(rows, v, self.tau)
        return self.transformed(basis.scaled(1, v), [k - degree(v) for k in degrees])

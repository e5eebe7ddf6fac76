"""A basis W of a connection, seen as the lattice of its combinations with coefficients in K[x].

These combinations count as the functions without finite poles. The exponents tau say which count as
bounded at infinity: the combinations of V = x^-tau W with bounded coefficients. So x^j w_i has the
*degree* j + tau_i. The paper writes the derivative of W as e W' = M W; here M / e is called ``dx``.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..arithmetic.connection import Connection, Monodromy
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import module_basis
from ..arithmetic.polynomials import Poly, X, degree, factors, x_part


@dataclass(frozen=True)
class Lattice:
    """W = basis Z and Z = inverse W, for the functions Z of the connection ``frame``.

    ``exceptional`` lists the degrees in which a derivative can lose its leading term, if they are known.
    """

    frame: Connection
    basis: Matrix
    inverse: Matrix
    dx: Matrix
    tau: tuple[int, ...]
    exceptional: tuple[int, ...] | None = None

    @staticmethod
    def of_frame(frame: Connection) -> Lattice:
        """Return the lattice of Z itself."""
        dx = frame.matrices[X]
        identity = Matrix.identity(dx.ring, len(dx))
        return Lattice(frame, identity, identity, dx, (0,) * len(dx))

    @cached_property
    def e(self) -> Poly:
        """The denominator of dx in K[x], as a primitive polynomial."""
        return x_part(self.dx.den)

    @cached_property
    def poles(self) -> list[tuple[Poly, int]]:
        """The irreducible factors of e, with their multiplicities."""
        return factors(self.e)

    @cached_property
    def irregular(self) -> list[Poly]:
        """The multiple poles, which in a good lattice are the irregular singularities."""
        return [v for v, order in self.poles if order > 1] if self.frame.monodromy is Monodromy.ANY else []

    @cached_property
    def matrices(self) -> tuple[Matrix, ...]:
        """The matrices of the connection in the basis W, one for each variable."""
        if self.basis is self.inverse:  # W = Z
            return self.frame.matrices
        others = range(1, len(self.frame.matrices))
        return (self.dx, *(self.frame.derivative(self.basis, t) @ self.inverse for t in others))

    def derivative(self, rows: Matrix, variable: int = X) -> Matrix:
        """Return the coordinates of the derivatives of the functions rows @ W."""
        return rows.derivative(variable, self.dx if variable == X else self.matrices[variable])

    def with_tau(self, tau: Sequence[int], exceptional: tuple[int, ...] | None = None) -> Lattice:
        """Return the same basis with other exponents at infinity."""
        return Lattice(self.frame, self.basis, self.inverse, self.dx, tuple(tau), exceptional)

    def transformed(self, change: Matrix, tau: Sequence[int], exceptional: tuple[int, ...] | None = None) -> Lattice:
        """Return the lattice with the basis change @ W."""
        inverse = change.inverse()
        dx = self.derivative(change) @ inverse
        return Lattice(self.frame, change @ self.basis, self.inverse @ inverse, dx, tuple(tau), exceptional)

    def scaled(self, v: Poly, k: int) -> Lattice:
        """Return the lattice v^k W, which is the same at infinity."""
        num, den = (v**k, v**0) if k > 0 else (v**0, v**-k)
        return replace(
            self,
            basis=self.basis.scaled(num, den),
            inverse=self.inverse.scaled(den, num),
            dx=self.dx + Matrix.diagonal([k * v.derivative(X)] * len(self.dx), v),
            tau=tuple(s + k * degree(v) for s in self.tau),
        )

    def enlarged(self, rows: Matrix, v: Poly) -> Lattice:
        """Return the lattice spanned by W and the numerators of rows @ W / v, which is the same at infinity."""
        basis, degrees = module_basis(rows, v, self.tau)
        return self.transformed(basis.scaled(1, v), [k - degree(v) for k in degrees], self.exceptional)

"""Trager's Hermite reduction (Section 3): f = g' + h, where h has a squarefree denominator.

At an irreducible v with the residue R, the derivative of G / v^k begins with G (R - k) v' / v^(k+1).
So one step solves G (R - k) v' = f v^(k+1) modulo v. The paper inverts a matrix there. Since R is
diagonalisable with known eigenvalues, the inverse is a polynomial in R with rational coefficients.
"""

from collections.abc import Hashable, Iterator
from functools import cached_property

from ..arithmetic.flint import fmpq_poly
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, X, factors, frozen
from ..arithmetic.quotient import inverse_modulo, modulo, product_modulo
from ..basis.connection import Connection
from ..basis.exponents import exponents, residue


class Resonance(ArithmeticError):
    """A step is singular at v. This cannot happen with an integral basis."""

    def __init__(self, v: Poly) -> None:
        super().__init__("the basis is not integral")
        self.v = v


class HermiteReduction:
    """The reduction for one connection."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._local: dict[Hashable, tuple[fmpq_poly, Matrix]] = {}
        self._inverses: dict[Hashable, tuple[Poly, Poly]] = {}

    def steps(self, f: Matrix) -> Iterator[tuple[Matrix, Matrix]]:
        """Yield proper fractions g_i and f - (g_1 + ... + g_i)', until that has simple poles."""
        poles = factors(f.den)
        for v, multiplicity in poles:
            for k in range(multiplicity - 1, 0, -1):
                if not f.den % v ** (k + 1):
                    top = self._leading(f, v, k + 1, [w for w, _ in poles if w != v])
                    g = self._solve(top, v, k).scaled(1, v**k)
                    f = f - self.connection.derivative(g)
                    yield g, f

    def remainder(self, f: Matrix) -> Matrix:
        """Return h, without adding up g."""
        h = f
        for _, rest in self.steps(f):
            h = rest
        return h

    def decompose(self, f: Matrix) -> tuple[Matrix, Matrix]:
        """Return (g, h) with f = g' + h and g proper."""
        g, h = f.scaled(0), f
        for step, rest in self.steps(f):
            g, h = g + step, rest
        return g, h

    def _leading(self, f: Matrix, v: Poly, order: int, others: list[Poly]) -> Matrix:
        """Return f v^order / v' modulo v. Inverting the factors one by one keeps the resultants small."""
        den, parts = f.den / v**order, [v.derivative(X)]
        for w in others + self._branch_points:
            while not den % w:
                den /= w
                parts.append(w)
        top = modulo(Matrix(f.rows, den), v)
        for w in parts:
            if (key := (frozen(w), frozen(v))) not in self._inverses:
                self._inverses[key] = inverse_modulo(w, v)
            top = product_modulo(top, *self._inverses[key], v)
        return top

    @cached_property
    def _branch_points(self) -> list[Poly]:
        return [w for w, _ in factors(self.connection.e)]

    def _solve(self, top: Matrix, v: Poly, k: int) -> Matrix:
        """Return top (R - k)^-1 modulo v."""
        if self.connection.e % v:
            return top.scaled(-1, k)
        minimal, matrix = self._at(v)
        if minimal(k) == 0:
            raise Resonance(v)
        *lower, first = (minimal // fmpq_poly([-k, 1]) / -minimal(k)).coeffs()
        result = top.scaled(first)
        for c in reversed(lower):
            result = modulo(result @ matrix, v) + top.scaled(c)
        return result

    def _at(self, v: Poly) -> tuple[fmpq_poly, Matrix]:
        """Return the minimal polynomial of R, and R unless it is a scalar."""
        if (key := frozen(v)) not in self._local:
            dx, minimal = self.connection.dx, fmpq_poly([1])
            for exponent in exponents(dx, v):
                minimal *= fmpq_poly([-exponent, 1])
            self._local[key] = minimal, residue(dx, v) if minimal.degree() > 1 else dx
        return self._local[key]

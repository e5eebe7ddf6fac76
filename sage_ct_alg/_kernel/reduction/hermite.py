"""Trager's Hermite reduction (Section 3): f = g' + h, where h has a squarefree denominator.

At an irreducible v with the residue R, the derivative of G W / v^k begins with G (R - k) v' W / v^(k+1).
So if f = F W / v^k and F has a simple pole at v, one step solves G (R - k) v' = F v modulo v. Then

    f - (G W / v^k)' = (F - G' - G dx + k G v' / v) W / v^k

has no pole left in the bracket, and k goes down by one. The power v^k is never multiplied out on the way.

For the paper's f = y / x^2, in the basis (1, y, y^2), g is -y / x:

    >>> from sage_ct_alg._kernel.reduction.step import good_lattice
    >>> g, h = HermiteReduction(good_lattice(paper_connection)).decompose(paper_connection.vectors)
    >>> g.rows, g.den == g.ring.gen(X)
    ([[0, -1, 0]], True)
"""

from collections.abc import Hashable, Iterator, Sequence

from ..arithmetic.flint import fmpq
from ..arithmetic.high_powers import factors_with_high_powers
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, X, divides, frozen, x_part
from ..arithmetic.quotient import inverse_modulo, modulo, product_modulo
from ..basis.exponents import Residue, residue
from ..basis.lattice import Lattice


class Resonance(ArithmeticError):
    """A step is singular at v. This cannot happen with an integral basis."""

    def __init__(self, v: Poly) -> None:
        super().__init__("an exponent is a positive integer")
        self.v = v


class HermiteReduction:
    """The reduction in one lattice, whose e is squarefree apart from irregular places. Poles there are left alone."""

    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice
        self._residues: dict[Hashable, Residue] = {}
        self._inverses: dict[Hashable, tuple[Poly, Poly]] = {}

    def remainder(self, f: Matrix) -> Matrix:
        """Return h, without adding up g."""
        h = f
        for _, _, rest in self._poles_lowered(f):
            h = rest
        return h

    def decompose(self, f: Matrix) -> tuple[Matrix, Matrix]:
        """Return (g, h) with f = g' + h and g proper."""
        g, h = f.scaled(0), f
        for v, digits, rest in self._poles_lowered(f):
            g, h = g + _in_powers(digits, v).scaled(1, v ** len(digits)), rest
        return g, h

    def _poles_lowered(self, f: Matrix) -> Iterator[tuple[Poly, list[Matrix], Matrix]]:
        """Yield for each multiple pole v the G of its steps, in order, and what is then left of f."""
        if not self.lattice.irregular and divides(x_part(f.den), self.lattice.e):
            return
        poles = factors_with_high_powers(f.den)
        for v, multiplicity in poles:
            if multiplicity == 1 or v in self.lattice.irregular:
                continue
            others, slope, digits = [w for w, _ in poles if w != v], v.derivative(X), []
            f = f.scaled(v ** (multiplicity - 1))
            for k in range(multiplicity - 1, 0, -1):
                g = self._solve(self._leading(f, v, others), v, k) if divides(v, f.den) else f.scaled(0)
                twisted = self.lattice.dx - Matrix.diagonal([k * slope] * len(self.lattice.dx), v)
                f = (f - g.derivative(X, twisted)).scaled(1, v)
                digits.append(g)
            yield v, digits, f

    def _leading(self, f: Matrix, v: Poly, others: list[Poly]) -> Matrix:
        """Return f v / v' modulo v."""
        rest = x_part(f.den) / v
        if (key := (frozen(rest), frozen(v))) not in self._inverses:  # it is the same in most steps at v
            self._inverses[key] = _inverse(rest, [*others, *(w for w, _ in self.lattice.poles)], v)
        return product_modulo(modulo(Matrix(f.rows, f.den / (v * rest)), v), *self._inverses[key], v)

    def _solve(self, top: Matrix, v: Poly, k: int) -> Matrix:
        """Return top (R - k)^-1 modulo v."""
        if not divides(v, self.lattice.e):  # R = 0
            return top.scaled(-1, k)
        if (key := frozen(v)) not in self._residues:
            self._residues[key] = residue(self.lattice, v)
        if fmpq(k) in self._residues[key].exponents:
            raise Resonance(v)
        return self._residues[key].solve(top, k)


def _inverse(p: Poly, factors: Sequence[Poly], v: Poly) -> tuple[Poly, Poly]:
    """Return (s, c) with s p v' = c modulo v. Inverting the factors of p one by one keeps the resultants small."""
    s, c = inverse_modulo(v.derivative(X), v)
    result = Matrix([[s]], c, c**0)
    for w in factors:
        if divides(w, p):
            inverse = inverse_modulo(w, v)
            while divides(w, p):
                p, result = p / w, product_modulo(result, *inverse, v)
    assert p.is_one()
    return result.rows[0][0], result.den


def _in_powers(digits: Sequence[Matrix], v: Poly) -> Matrix:
    """Return sum digits[j] v^j, by halves."""
    if len(digits) == 1:
        return digits[0]
    half = len(digits) // 2
    return _in_powers(digits[:half], v) + _in_powers(digits[half:], v).scaled(v**half)

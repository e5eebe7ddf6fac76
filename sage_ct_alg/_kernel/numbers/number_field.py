"""Number fields Q(theta) inside the complex numbers.

An element is a rational polynomial in theta. The embedding is one certified root of the minimal
polynomial, so that a radical of a constant can mean its principal value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import Any

from ..arithmetic.flint import acb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly, precision

Enclosure = Callable[[], acb]
"""A number, as a function that encloses it at FLINT's current precision."""


def complex_roots(polynomial: fmpz_poly) -> list[acb]:
    """Return disjoint balls around the distinct roots, at the current precision; real roots are exactly real."""
    return list(_isolated(tuple(polynomial.coeffs()), ctx.prec))


@lru_cache(maxsize=256)
def _isolated(coefficients: tuple[fmpz, ...], bits: int) -> list[acb]:
    """The same few roots are asked for again and again."""
    pairs: Any = fmpz_poly([*coefficients]).complex_roots()  # python-flint's stub leaves out the multiplicities
    return [root for root, _ in pairs]


def identify(polynomial: fmpz_poly, number: Enclosure) -> tuple[fmpz_poly, acb]:
    """Return the irreducible factor that vanishes at a root of the polynomial, and that root.

    The root comes at the current precision or more, and is exactly real if the number is.
    """
    irreducible = [factor for factor, _ in polynomial.factor()[1]]
    bits = ctx.prec
    while True:
        with precision(bits):
            ball = number()
            found = [(f, root) for f in irreducible for root in complex_roots(f) if root.overlaps(ball)]
        if len(found) == 1:
            return found[0]
        assert found, "the number is not a root"
        bits *= 2


@dataclass(frozen=True)
class Extension:
    """A field with theta' = root + shift * theta, and the old theta and the root in it."""

    field: NumberField
    shift: int
    theta: fmpq_poly
    root: fmpq_poly

    def embed(self, element: fmpq_poly) -> fmpq_poly:
        """Return an element of the old field in the new one."""
        return element(self.theta) % fmpq_poly(self.field.minimal)


@dataclass(frozen=True)
class NumberField:
    """Q(theta), for the root theta of an irreducible polynomial that the ball isolates."""

    minimal: fmpz_poly
    ball: acb

    @staticmethod
    def rationals() -> NumberField:
        """Return Q, with theta = 0."""
        return NumberField(fmpz_poly([0, 1]), acb(0))

    @property
    def degree(self) -> int:
        """The degree over Q."""
        return self.minimal.degree()

    def enclose(self, element: fmpq_poly) -> acb:
        """Return a ball around an element, at the current precision."""
        theta = identify(self.minimal, lambda: self.ball)[1]
        return element.numer()(theta) / element.denom()

    def principal_root(self, element: fmpq_poly, index: int) -> Extension:
        """Adjoin the principal root of a nonzero element."""
        polynomial = self._multiplication(element).charpoly().numer()

        def root() -> acb:
            # On the branch cut, only an exactly real ball has a small root.
            return identify(polynomial, lambda: self.enclose(element))[1].root(index)

        return self.adjoin([-element] + [fmpq_poly()] * (index - 1), root)

    def adjoin(self, lower: Sequence[fmpq_poly], root: Enclosure) -> Extension:
        """Adjoin a root of the squarefree polynomial z^k + sum lower[i] z^i."""
        theta, z = self._generators(lower)
        size = z.nrows()
        for shift in count():
            primitive = z + theta * shift
            polynomial = primitive.charpoly().numer()
            if polynomial.gcd(polynomial.derivative()).degree() == 0:
                break
        minimal, ball = identify(polynomial, lambda: root() + shift * self.enclose(fmpq_poly([0, 1])))
        powers = [fmpq_mat(1, size, [1] + [0] * (size - 1))]
        while len(powers) < size:
            powers.append(powers[-1] * primitive)
        krylov = fmpq_mat([power.entries() for power in powers]).transpose()
        old, new = (
            fmpq_poly(krylov.solve((powers[0] * m).transpose()).entries()) % fmpq_poly(minimal) for m in (theta, z)
        )
        if minimal.degree() > self.degree:
            return Extension(NumberField(minimal, ball), shift, old, new)
        return Extension(self, 0, fmpq_poly([0, 1]), _express(new, old, minimal))

    def _multiplication(self, element: fmpq_poly) -> fmpq_mat:
        n, modulus = self.degree, fmpq_poly(self.minimal)
        return fmpq_mat([_padded(element.left_shift(i) % modulus, n) for i in range(n)])

    def _generators(self, lower: Sequence[fmpq_poly]) -> tuple[fmpq_mat, fmpq_mat]:
        """Return the matrices of theta and z on the basis theta^i z^j."""
        n, k = self.degree, len(lower)
        theta, z = fmpq_mat(n * k, n * k), fmpq_mat(n * k, n * k)
        step = self._multiplication(fmpq_poly([0, 1]))
        for j, c in enumerate(lower):
            last = self._multiplication(-c)
            for a in range(n):
                if j < k - 1:
                    z[j * n + a, (j + 1) * n + a] = 1
                for b in range(n):
                    theta[j * n + a, j * n + b] = step[a, b]
                    z[(k - 1) * n + a, j * n + b] = last[a, b]
        return theta, z


def _padded(element: fmpq_poly, n: int) -> list[fmpq]:
    return [element[i] for i in range(n)]


def _express(element: fmpq_poly, generator: fmpq_poly, minimal: fmpz_poly) -> fmpq_poly:
    """Return P with P(generator) = element modulo the minimal polynomial."""
    n, powers = minimal.degree(), [fmpq_poly([1])]
    while len(powers) < n:
        powers.append(powers[-1] * generator % fmpq_poly(minimal))
    matrix = fmpq_mat([_padded(power, n) for power in powers]).transpose()
    return fmpq_poly(matrix.solve(fmpq_mat(n, 1, _padded(element, n))).entries())

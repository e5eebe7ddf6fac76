"""Integral bases at the finite places, from the derivation alone.

If w is integral at an irreducible v, so is v w'. Adding these elements ends with a lattice whose
e is squarefree. That lattice is the integral closure exactly when its exponents lie in [0, 1),
and the eigenvectors of an exponent >= 1 may be divided by v.
"""

from collections.abc import Callable
from functools import partial

from ..arithmetic.flint import fmpq
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, factors
from ..arithmetic.quotient import modulo
from .exponents import annihilate, exponents, residue
from .lattice import Lattice


def stable_lattice(lattice: Lattice) -> tuple[Lattice, list[tuple[Poly, list[fmpq]]]]:
    """Return an integral lattice with squarefree e, and its poles with their exponents."""
    poles = []
    for v, multiplicity in factors(lattice.dx.den):
        if multiplicity > 1:
            while _divides(v * v, lattice.dx.den):
                lattice = lattice.enlarged(lattice.dx, v)
        if multiplicity == 1 or _divides(v, lattice.dx.den):
            local = exponents(lattice.dx, v)
            if shift := int(local[0].floor()):
                lattice = lattice.scaled(v, -shift)
            poles.append((v, [k - shift for k in local]))
    return lattice, poles


def sheared(lattice: Lattice, v: Poly, too_large: Callable[[fmpq], bool], local: list[fmpq] | None = None) -> Lattice:
    """Return the least stable lattice above the given one without such exponents at v."""
    remaining = set(local or exponents(lattice.dx, v))
    while large := {k for k in remaining if too_large(k)}:
        identity = Matrix.identity(v.context(), len(lattice.dx))
        rows = annihilate(identity, residue(lattice.dx, v), remaining - large, partial(modulo, v=v))
        lattice = lattice.enlarged(rows, v)
        remaining = (remaining - large) | {k - 1 for k in large}
    return lattice


def integral_lattice(lattice: Lattice) -> Lattice:
    """Return the lattice of all integral elements."""
    return _without(lattice, lambda k: k >= 1)


def nonresonant_lattice(lattice: Lattice) -> Lattice:
    """Return a stable lattice that holds the antiderivative of whatever has simple poles in it.

    A pole of order k in g drops out of g' only if k is an exponent, so only those have to go.
    """
    return _without(lattice, is_resonant)


def is_resonant(exponent: fmpq) -> bool:
    """Return whether an exponent is a positive integer."""
    return exponent > 0 and exponent.q == 1


def _without(lattice: Lattice, too_large: Callable[[fmpq], bool]) -> Lattice:
    lattice, poles = stable_lattice(lattice)
    for v, local in poles:
        lattice = sheared(lattice, v, too_large, local)
    return lattice


def _divides(v: Poly, p: Poly) -> bool:
    return not p % v

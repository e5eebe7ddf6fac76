"""Antiderivatives (Section 5): both reductions in turn leave zero exactly when the function is integrable.

Hermite reduction writes f = g' + h, and polynomial reduction writes h as (p W)' plus a remainder.
"""

from collections.abc import Hashable
from typing import NamedTuple

from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import frozen
from ..arithmetic.vectors import Vector
from ..basis.fitting import fitted, ratio
from ..basis.lattice import Lattice
from .forms import Forms
from .hermite import HermiteReduction
from .polynomial import PolynomialReduction


class Remainder(NamedTuple):
    """The function (sum coordinates[i] basis[i]) @ W, where the basis is a standard complement."""

    coordinates: Vector
    basis: Matrix


class Decomposition:
    """Both reductions in one lattice, keeping what they take away. The trace form is that of :class:`Forms`."""

    def __init__(self, lattice: Lattice, trace_form: Matrix | None = None) -> None:
        self._lattice = lattice
        self._hermite = HermiteReduction(lattice)
        self._smallest = Forms.smallest(lattice, trace_form)
        self._reductions: dict[Hashable, tuple[PolynomialReduction, Matrix]] = {}

    def __call__(self, f: Matrix) -> tuple[Matrix, Remainder]:
        """Return (g, r) with f = g' + r, where r is zero if f is integrable."""
        g, h = self._hermite.decompose(f)
        forms = self._smallest.holding(self._lattice, h)
        if (key := (frozen(forms.poles), frozen(forms.depth))) not in self._reductions:
            reduction = PolynomialReduction(self._lattice, forms, track=True)
            self._reductions[key] = reduction, reduction.complement_functions()
        reduction, basis = self._reductions[key]
        p, rest = reduction.decompose(reduction.form(h))
        return g + p, Remainder(reduction.in_complement(rest), basis)


def remainders(lattice: Lattice, functions: Matrix) -> list[Vector]:
    """Return a vector for each function, so that a combination over K is integrable just when that of these is zero."""
    lattice, functions = fitted(lattice, functions)
    hermite = HermiteReduction(lattice)
    reduced = [hermite.remainder(functions[i]) for i in range(len(functions))]
    reduction = PolynomialReduction(lattice, Forms.smallest(lattice).holding(lattice, Matrix.stack(reduced)))
    return [reduction.reduce(reduction.form(h)) for h in reduced]


def is_exact(lattice: Lattice, f: Matrix) -> bool:
    """Return whether f = g' for some g, without building g."""
    return not any(remainders(lattice, f))


def primitive_of(lattice: Lattice, f: Matrix) -> Matrix | None:
    """Return g with g' = f, or None if there is none."""
    fitting, moved = fitted(lattice, f)
    g, rest = Decomposition(fitting)(moved)
    if rest.coordinates:
        return None
    return g if fitting is lattice else ratio(f, moved) @ g

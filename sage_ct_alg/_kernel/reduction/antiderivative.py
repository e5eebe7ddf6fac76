"""Antiderivatives (Section 5): both reductions in turn leave zero exactly when the function is integrable.

Hermite reduction writes f = g' + h, and polynomial reduction writes h as (p W)' plus a remainder. A simple pole of h
that W' does not have is a residue, which no derivative has.
"""

from collections.abc import Hashable
from typing import NamedTuple

from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import degree, frozen
from ..arithmetic.vectors import Vector
from ..basis.fitting import fitted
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


def is_exact(lattice: Lattice, f: Matrix) -> bool:
    """Return whether f = g' for some g, without building g."""
    lattice, f = fitted(lattice, f)
    h = HermiteReduction(lattice).remainder(f)
    forms = Forms.smallest(lattice).holding(lattice, h)
    if degree(forms.poles) > 0:
        return False
    reduction = PolynomialReduction(lattice, forms)
    return not reduction.reduce(reduction.form(h))


def primitive_of(lattice: Lattice, f: Matrix) -> Matrix | None:
    """Return g with g' = f, or None if there is none."""
    g, rest = Decomposition(lattice)(f)
    return None if rest.coordinates else g

"""Antiderivatives (Section 5): both reductions in turn leave zero exactly when the function is integrable.

Hermite reduction writes f = g' + h. A pole of h away from e is a residue, which no derivative has. Without
one, h lies in W / e, and polynomial reduction writes it as (p W)' plus a remainder.
"""

from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import degree, divides, x_part
from ..basis.lattice import Lattice
from .forms import Forms
from .hermite import HermiteReduction
from .polynomial import PolynomialReduction


def is_exact(lattice: Lattice, f: Matrix) -> bool:
    """Return whether f = g' for some g, without building g."""
    h = HermiteReduction(lattice).remainder(f)
    if _has_new_poles(lattice, h):
        return False
    reduction = PolynomialReduction(lattice, Forms.over(lattice, lattice.e))
    return not reduction.reduce(reduction.form(h))


def primitive_of(lattice: Lattice, f: Matrix) -> Matrix | None:
    """Return g with g' = f, or None if there is none."""
    g, h = HermiteReduction(lattice).decompose(f)
    if _has_new_poles(lattice, h):
        return None
    reduction = PolynomialReduction(lattice, Forms.over(lattice, lattice.e), track=True)
    p, rest = reduction.decompose(reduction.form(h))
    return None if rest else g + p


def _has_new_poles(lattice: Lattice, h: Matrix) -> bool:
    return degree(h.den) > 0 and not divides(x_part(h.den), lattice.e)

"""The matrix of the shift n -> n + 1 on the remainders.

Let n be the variable after x, and let the shift send the functions Z of a connection in x to S Z. It commutes with
d/dx, so it acts on the functions modulo derivatives, as Dt does in :mod:`.gauss_manin`. If the shifts of the standard
complement have the remainders A, then the shift of the function with the remainder v(n) has the remainder v(n + 1) A.

The shifted functions may have poles that the forms do not hold. A new residue makes the complement larger, and then its
new functions are shifted too. A deeper pole at an irregular place only changes its basis.
"""

from collections.abc import Callable
from operator import methodcaller
from typing import NamedTuple, cast

from ..arithmetic.flint import fmpz_poly
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import P, Poly, Scalar, degree, factors, scalar
from ..arithmetic.vectors import Vector
from ..basis.lattice import Lattice
from .forms import Forms
from .hermite import HermiteReduction
from .polynomial import PolynomialReduction

N = 1
"""The index of n among x, n and the parameters."""


class ShiftModule(NamedTuple):
    """The matrix A, and the remainders of some functions as rows."""

    matrix: Matrix[Scalar]
    vectors: Matrix[Scalar]


def shifted(rows: Matrix[P], variable: int) -> Matrix[P]:
    """Return a matrix with a variable raised by one."""
    move = translation(rows.den, variable, 1)
    return Matrix([[move(c) if c else c for c in row] for row in rows.rows], move(rows.den), suspect=rows.den**0)


def translation(like: P, variable: int, step: int) -> Callable[[P], P]:
    """Return the map that raises a variable by the step, for polynomials of the ring of the given one."""
    if isinstance(like, fmpz_poly):
        return methodcaller("__call__", fmpz_poly([step, 1]))
    images = [*cast(Poly, like).context().gens()]
    images[variable] += step
    return lambda f: f if f.is_one() else cast(P, cast(Poly, f).compose(*images))


def translated(f: P, variable: int, step: int) -> P:
    """Return a polynomial with a variable raised by the step."""
    return translation(f, variable, step)(f)


def shift_module(lattice: Lattice, shift: Matrix, functions: Matrix) -> ShiftModule | None:
    """Return the action on the remainders, given S and some functions in the frame of a good lattice.

    Return None if a function has a residue at a pole that moves with n. No combination of its shifts is a derivative
    then, since nothing cancels the residue at the last of the shifted poles.
    """
    hermite, smallest = HermiteReduction(lattice), Forms.smallest(lattice)
    step = shifted(lattice.basis, N) @ shift @ lattice.inverse
    own = hermite.remainder(functions @ lattice.inverse)
    forms, held = smallest.holding(lattice, own), [own]
    if any(degree(v, N) > 0 for v, _ in factors(forms.poles)):
        return None
    while True:
        reduction = PolynomialReduction(lattice, forms)
        if not reduction.complement:
            return ShiftModule(*[_coordinates(reduction, own)] * 2)
        basis = reduction.complement_functions()
        images = hermite.remainder(shifted(basis, N) @ step)
        held.append(images)
        before, forms = forms, smallest.holding(lattice, Matrix.stack(held))
        if forms.poles == before.poles:
            break
    if forms.depth == before.depth:
        return ShiftModule(_coordinates(reduction, images), _coordinates(reduction, own))
    deeper = PolynomialReduction(lattice, forms)
    change = _coordinates(deeper, basis)
    return ShiftModule(change.left_quotient(_coordinates(deeper, images)), _coordinates(reduction, own))


def _coordinates(reduction: PolynomialReduction, remainders: Matrix) -> Matrix[Scalar]:
    forms = remainders @ reduction.forms.embedding
    den, flatten = scalar(forms.den), reduction.monomials.flatten
    vectors = [reduction.in_complement(reduction.reduce(Vector(flatten(row), den))) for row in forms.rows]
    return Matrix.of_vectors(vectors, range(len(reduction.complement)))

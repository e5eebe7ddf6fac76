"""Integrability, antiderivatives and certificates."""

from ...errors import InputError, NotIntegrableError
from ..arithmetic.matrix import Matrix
from ..curve.branches import branches, certainly_conjugate
from ..curve.frames import frames
from ..curve.tower import Element
from ..operator.normal_form import Operator, T
from ..reduction.antiderivative import is_exact, primitive_of
from ..sources.curves import Basis


def is_integrable(f: Element) -> bool:
    """Return whether f = g' for an algebraic g; refuse if that depends on the branch."""
    if _exact_everywhere(f):
        return True
    _refuse_mixed_branches(f)
    return False


def antiderivative(f: Element) -> Element:
    """Return g with g' = f."""
    g = f.tower.number(0)
    for basis in map(Basis.integral, frames([f])):
        part = primitive_of(basis.lattice, basis.coordinates([f]))
        if part is None:
            _refuse_mixed_branches(f)
            raise NotIntegrableError(
                f"the integrand has no algebraic antiderivative with respect to {f.tower.names[0]}"
            )
        g += basis.element(part)
    return g


def certificate(operator: Operator, f: Element) -> Element:
    """Return g with g' = L f, for a telescoper L of f."""
    tower = f.tower
    multiples = tower.constant_multiples(f)
    g = tower.number(0)
    for basis in map(Basis.integral, frames(multiples)):
        # The derivatives are smaller in the basis than in the monomials.
        rows = basis.coordinates(multiples[: len(operator.coefficients[0])])
        image = rows[0].scaled(0)
        for k in range(operator.order + 1):
            rows = basis.lattice.derivative(rows, T) if k else rows
            image += Matrix([operator.polynomials(k, tower.base)], tower.base.constant(operator.denominator)) @ rows
        part = primitive_of(basis.lattice, image)
        assert part is not None, "the operator does not telescope"
        g += basis.element(part)
    return g


def _exact_everywhere(f: Element) -> bool:
    return all(is_exact(basis.lattice, basis.coordinates([f])) for basis in map(Basis.integral, frames([f])))


def _refuse_mixed_branches(f: Element) -> None:
    """Refuse an f that is not integrable on all branches, if it is on some."""
    if not certainly_conjugate(f) and any(_exact_everywhere(image) for (image,) in branches([f])):
        raise InputError(
            "the answer differs between branches: the radicals depend on each other, and the integrand is "
            "integrable on some of their branches only; write it with independent radicals"
        )

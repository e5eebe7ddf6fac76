"""Relations sum l_k Dt^k v = 0, as the lists of their coefficients. Those of several sections are interleaved."""

from collections.abc import Sequence
from typing import cast

from ...arithmetic.connection import Connection
from ...arithmetic.flint import fmpz_poly
from ...arithmetic.matrix import Matrix
from ...arithmetic.polynomials import P, Scalar, derivation, primitive


def to_the_right(relation: Sequence[P], width: int = 1, euler: bool = False) -> list[P]:
    """Return the m_k with sum l_k Dt^k = sum Dt^k m_k, for each of that many sections, by l Dt = Dt l - l'.

    Euler's operator t Dt may take the place of Dt, if there are no parameters.
    """
    moved, differentiate = [*relation, *[relation[0] * 0] * (-len(relation) % width)], derivation(relation[0], 0)
    for lowest in range(0, len(moved), width):
        for place in reversed(range(lowest, len(moved) - width)):
            slope = differentiate(moved[place + width])
            moved[place] = moved[place] - (cast(P, cast(fmpz_poly, slope).left_shift(1)) if euler else slope)
    return moved


def applied(relation: Sequence[Scalar], module: Connection[Scalar]) -> Matrix[Scalar]:
    """Return L v for the one section, as m_0 v + Dt (m_1 v + ...). Where L v is zero, these sums seldom have poles."""
    *lower, top = to_the_right(relation)
    total = module.vectors.scaled(top)
    for m in reversed(lower):
        total = module.derivative(total, 0) + module.vectors.scaled(m)
    return total


def product(left: Sequence[Scalar], right: Sequence[Scalar]) -> list[Scalar]:
    """Return the coprime coefficients of the product of two operators."""
    differentiate, zero = derivation(left[0], 0), left[0] * 0
    total = [left[0] * c for c in right]
    for factor in left[1:]:
        right = [differentiate(c) + below for c, below in zip([*right, zero], [zero, *right], strict=True)]
        total = [s + factor * c for s, c in zip([*total, zero], right, strict=True)]
    return [*primitive(total)]

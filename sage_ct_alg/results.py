"""Results with named parts. They are tuples, so they unpack."""

from typing import Any, NamedTuple


class CreativeTelescoping(NamedTuple):
    """`L` and `g` with `L f = g'`. For a double integral the certificate is the pair `(g, h)`."""

    telescoper: Any
    certificate: Any


class IntegralEquation(NamedTuple):
    """`L` and the right side of `L I = \\text{rhs}`."""

    operator: Any
    rhs: Any


class NormalBasis(NamedTuple):
    """An integral basis `W` for which the `x^{-\\tau_i} w_i` are a local one at infinity."""

    basis: Any
    tau: Any


class DifferentiationMatrix(NamedTuple):
    """`e` and `M` with `e W' = M W`."""

    e: Any
    M: Any


class HermiteReduction(NamedTuple):
    """`g` and `h` with `f = g' + h`."""

    g: Any
    h: Any


class PolynomialBasis(NamedTuple):
    """`V`, `a` and `B` with `a V' = B V` and `\\deg B < \\deg a`."""

    V: Any
    a: Any
    B: Any


class PolynomialReduction(NamedTuple):
    """`p_1` and `p_2` with `p V / a = (p_1 V)' + p_2 V / a`."""

    p1: Any
    p2: Any


class AdditiveDecomposition(NamedTuple):
    """The parts of `f = g' + P W / d + Q V / a`."""

    g: Any
    P: Any
    d: Any
    Q: Any


class GaussManinConnection(NamedTuple):
    """Integrands `b` and a matrix `A` with `\\partial_t b = A b`, up to derivatives in `x`."""

    basis: Any
    matrix: Any

"""The results of the methods of a field."""

from typing import Any, NamedTuple

from ..conversion.display import Equation, Parts, public


@public
class NormalBasis(Equation, NamedTuple("NormalBasis", [("basis", Any), ("tau", Any)])):
    """An integral basis `W` for which the `x^{-\\tau_i} w_i` are a local one at infinity."""

    def _lines(self, parts: Parts) -> list[str]:
        return [f"{parts.letter('W')} = {parts.column('basis')}", *parts.definitions(tau="tau")]


@public
class DifferentiationMatrix(Equation, NamedTuple("DifferentiationMatrix", [("e", Any), ("M", Any)])):
    """`e` and `M` with `e W' = M W`."""

    def _lines(self, parts: Parts) -> list[str]:
        W = parts.letter("W")
        return [rf"\left({parts.text('e')}\right) {W}' = {parts.text('M')} {W}"]


@public
class HermiteReduction(Equation, NamedTuple("HermiteReduction", [("g", Any), ("h", Any)])):
    """`g` and `h` with `f = g' + h`."""

    def _lines(self, parts: Parts) -> list[str]:
        f, g, h = map(parts.letter, "fgh")
        return [f"{f} = {parts.derivative(g, parts.x_of(self.g))} + {h}", *parts.definitions(g="g", h="h")]


@public
class PolynomialBasis(Equation, NamedTuple("PolynomialBasis", [("V", Any), ("a", Any), ("B", Any)])):
    """`V`, `a` and `B` with `a V' = B V` and `\\deg B < \\deg a`."""

    def _lines(self, parts: Parts) -> list[str]:
        V = parts.letter("V")
        return [rf"\left({parts.text('a')}\right) {V}' = {parts.text('B')} {V}", f"{V} = {parts.column('V')}"]


@public
class PolynomialReduction(Equation, NamedTuple("PolynomialReduction", [("p1", Any), ("p2", Any)])):
    """`p_1` and `p_2` with `p V / a = (p_1 V)' + p_2 V / a`."""

    def _lines(self, parts: Parts) -> list[str]:
        p, a, B, p1, p2 = map(parts.letter, ["p", "a", "B", "p1", "p2"])
        return [f"{p} = {a} {p1}' + {p1} {B} + {p2}", *parts.definitions(p1="p1", p2="p2")]


@public
class AdditiveDecomposition(
    Equation, NamedTuple("AdditiveDecomposition", [("g", Any), ("P", Any), ("d", Any), ("Q", Any)])
):
    """The parts of `f = g' + P W / d + Q V / a`."""

    def _lines(self, parts: Parts) -> list[str]:
        f, g, P, W, d, Q, V, a = map(parts.letter, "fgPWdQVa")
        right = rf"{parts.derivative(g, parts.x_of(self.g))} + \frac{{{P} {W}}}{{{d}}} + \frac{{{Q} {V}}}{{{a}}}"
        return [f"{f} = {right}", *parts.definitions(g="g", P="P", d="d", Q="Q")]


@public
class GaussManinConnection(Equation, NamedTuple("GaussManinConnection", [("basis", Any), ("matrix", Any)])):
    """Integrands `b` and a matrix `A` with `\\partial_t b = A b`, up to derivatives in `x`."""

    def _lines(self, parts: Parts) -> list[str]:
        b = parts.letter("b")
        column = f"{b} = {parts.column('basis')}"
        if not (self.basis and (x := parts.x_of(self.basis[0]))):
            return [column, *parts.definitions(matrix="A")]
        left = parts.derivative(b, self.basis[0].parent()._definition.t)
        return [rf"{left} = {parts.text('matrix')} {b} + {parts.derivative('(', x)}\ldots)", column]

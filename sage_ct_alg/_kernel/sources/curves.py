"""A frame together with one of its bases: the bridge from elements to a connection and back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from ..arithmetic.matrix import Matrix
from ..basis.connection import Connection
from ..basis.finite import integral_lattice, is_resonant, nonresonant_lattice, sheared, stable_lattice
from ..basis.infinity import normal_lattice, normalised_against
from ..basis.lattice import Lattice
from ..curve.frames import Frame
from ..curve.tower import Element, Tower
from ..reduction.hermite import HermiteReduction, Resonance

MaximalOrders = Callable[[Tower], tuple[Sequence[Element], Sequence[Element]]]
"""A source of integral bases of a plane curve: the finite one, and the one at infinity."""


class Basis:
    """A basis W of a frame."""

    def __init__(self, frame: Frame, lattice: Lattice) -> None:
        self.frame = frame
        self.lattice = lattice

    @staticmethod
    def integral(frame: Frame) -> Basis:
        """Return an integral basis that is normal at infinity."""
        lattice = Lattice.of_frame(frame.dx)
        if noether := frame.noether_basis():
            lattice = lattice.transformed(noether, lattice.tau)
        return Basis(frame, integral_lattice(normal_lattice(lattice)))

    @staticmethod
    def lazy(frame: Frame) -> Basis:
        """Return the power basis, enlarged only as far as a test for integrability demands."""
        return Basis(frame, nonresonant_lattice(normal_lattice(Lattice.of_frame(frame.dx))))

    @staticmethod
    def from_orders(frame: Frame, orders: MaximalOrders) -> Basis:
        """Return an integral basis that is normal at infinity, from the two maximal orders."""
        finite, infinite = map(frame.coordinates, orders(frame.tower))
        lattice = Lattice.of_frame(frame.dx)
        return Basis(frame, normalised_against(lattice.transformed(finite, lattice.tau), infinite))

    @cached_property
    def connection(self) -> Connection:
        """The derivatives of W."""
        return Connection.of_lattice(self.lattice, self.frame.dt)

    def trace_form(self) -> Matrix | None:
        """Return Tr(w_i w_j), if the frame has a use for it."""
        if (form := self.frame.trace_form) is None:
            return None
        change = self.lattice.basis
        return change @ form @ Matrix(list(zip(*change.rows, strict=True)), change.den)

    def coordinates(self, elements: Sequence[Element]) -> Matrix:
        """Return the rows of the parts of the elements that lie in the frame."""
        return self.frame.coordinates(elements) @ self.lattice.inverse

    def element(self, row: Matrix) -> Element:
        """Return row @ W."""
        return self.frame.element(row @ self.lattice.basis)

    def hermite_reduce(self, f: Element) -> tuple[Element, Element]:
        """Return (g, h) with f = g' + h, where h has a squarefree denominator in this basis."""
        g, h = HermiteReduction(self.connection).decompose(self.coordinates([f]))
        return self.element(g), self.element(h)


def lazy_hermite_reduce(frame: Frame, f: Element) -> tuple[Element, Element]:
    """Return (g, h) with f = g' + h, from the power basis, enlarged whenever a step is singular."""
    lattice, _ = stable_lattice(Lattice.of_frame(frame.dx))
    while True:
        try:
            return Basis(frame, lattice).hermite_reduce(f)
        except Resonance as singular:
            lattice = sheared(lattice, singular.v, is_resonant)

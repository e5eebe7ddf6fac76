"""A single integral of any kind: the one entry for the Sage functions and the command line.

An algebraic integrand takes the route of the paper, and so does one that turns out to be algebraic, perhaps after a
change of variable. Any other is a vector in the module that it generates (see :mod:`..sources.functions`), and its
certificate or antiderivative is sought in that module.

    >>> from sage_ct_alg._kernel.operator.text import coefficient_trees, operator_text
    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> integral = single_integral(Integrand(parse("exp(t*x - x^2)"), "x", "t"))
    >>> operator = integral.telescoper(Options())
    >>> operator_text(coefficient_trees(operator), "t", "sage"), to_text(as_tree(integral.certificate(operator)))
    ('2*Dt - t', '-exp(-x^2 + t*x)')
"""

from functools import cached_property

from ...errors import NotIntegrableError
from ..arithmetic.matrix import Matrix
from ..basis.lattice import Lattice
from ..connection import direct_sum
from ..curve.tower import Element
from ..dependence.solve import dependence
from ..dependence.systems import solved_by_the_faster
from ..evaluation.integrand import Integrand
from ..functions.reader import Reader
from ..functions.ring import Combination
from ..functions.writer import written
from ..operator.normal_form import Operator
from ..printing.elements import tree_of
from ..progress import Progress
from ..reduction.antiderivative import is_exact, primitive_of
from ..reduction.certificate import certificate_parts, summed
from ..reduction.step import good_lattice, integrate
from ..sources.functions import Piece, pieces
from ..syntax.expression import Node, symbol
from ..syntax.parts import is_algebraic
from . import antiderivatives, telescoping
from .options import Options

Answer = Element | Node
"""A certificate or an antiderivative: an element of the tower of an algebraic integrand, and else a tree."""


def as_tree(g: Answer) -> Node:
    """Return an answer as a tree, in the user's names."""
    return g if isinstance(g, Node) else tree_of(g)


class AlgebraicIntegral:
    """The integral of an element of a tower."""

    def __init__(self, f: Element) -> None:
        self.f = f

    def telescoper(self, options: Options) -> Operator:
        """Return the minimal L with L f = g'."""
        return telescoping.telescoper(self.f, options)

    def certificate(self, operator: Operator) -> Element:
        """Return g with g' = L f, for a telescoper L."""
        return antiderivatives.certificate(operator, self.f)

    def is_integrable(self) -> bool:
        """Return whether f = g' for some g."""
        return antiderivatives.is_integrable(self.f)

    def antiderivative(self) -> Element:
        """Return g with g' = f."""
        return antiderivatives.antiderivative(self.f)


class SpecialIntegral:
    """The integral of an element f of a differential ring, over the first variable of its tower.

    The module is the one that f and some other functions generate.
    """

    def __init__(self, f: Combination, *others: Combination) -> None:
        self.f, self._others, self._ring = f, others, f.ring
        self._algebraic = AlgebraicIntegral(f.coefficient()) if f.is_algebraic() and not (f and others) else None

    @cached_property
    def _pieces(self) -> list[tuple[Piece, Lattice]]:
        return [(piece, good_lattice(piece.connection)) for piece in pieces(self.f, *self._others)]

    def telescoper(self, options: Options) -> Operator:
        """Return the least L with L f = g' for a g in the module that f generates."""
        if self._algebraic:
            return self._algebraic.telescoper(options)
        options.refuse_routes_of_the_paper("algebraic integrands")
        with Progress(options.progress) as progress:
            progress.stage("lattice")
            found = self._pieces
            progress.stage("Gauss-Manin connection")
            module = direct_sum(
                [integrate(piece.connection, lattice, solve=solved_by_the_faster) for piece, lattice in found]
            )
            return Operator.from_relation(dependence(module, options.resources, progress), found[0][0].tower)

    def certificate(self, operator: Operator) -> Node:
        """Return g with g' = L f, for a telescoper L."""
        return written(self.certificate_in_ring(operator))

    def certificate_in_ring(self, operator: Operator) -> Combination:
        """Return the certificate as an element of the ring."""
        if self._algebraic:
            return self._ring.algebraic(self._algebraic.certificate(operator))
        parts = []
        for piece, lattice in self._pieces:
            rows, multiples = antiderivatives.coefficient_rows(operator, piece.tower), piece.connection.vectors
            functions = Matrix(multiples.rows[: len(operator.coefficients[0])], multiples.den) @ lattice.inverse
            parts.append(piece.function(summed(lattice, certificate_parts(lattice, functions, rows)) @ lattice.basis))
        return self._ring.total(parts)

    def is_integrable(self) -> bool:
        """Return whether f = g' for a g in the module that f generates."""
        if self._algebraic:
            return self._algebraic.is_integrable()
        return all(is_exact(lattice, piece.connection.vectors[0] @ lattice.inverse) for piece, lattice in self._pieces)

    def antiderivative(self) -> Node:
        """Return g with g' = f."""
        if self._algebraic:
            return written(self._ring.algebraic(self._algebraic.antiderivative()))
        parts = []
        for piece, lattice in self._pieces:
            if (g := primitive_of(lattice, piece.connection.vectors[0] @ lattice.inverse)) is None:
                x = piece.tower.names[0].removeprefix("_")
                raise NotIntegrableError(
                    f"the integrand has no antiderivative with respect to {x} in its own functions"
                )
            parts.append(piece.function(g @ lattice.basis))
        return written(self._ring.total(parts))


def single_integral(integrand: Integrand) -> AlgebraicIntegral | SpecialIntegral:
    """Return the integral over x. Without a t, only its integrability and its antiderivative can be asked for."""
    if is_algebraic(integrand.f):
        return AlgebraicIntegral(integrand.element())
    variables = 1 if integrand.t is None else 2
    reader = Reader(integrand.f, integrand.variables(), variables, integrand.curves, integrand.limits, integrated=1)
    f = reader.function * reader.jacobian
    if not reader.angles:
        return AlgebraicIntegral(f.coefficient()) if f.is_algebraic() else SpecialIntegral(f)
    if integrand.t is not None:
        return SpecialIntegral(f)
    # The change of variable must not cost an antiderivative its powers of x, as in tan(x) - x.
    x = reader.value(symbol(integrand.x))
    angle = {i for term in x.terms for i, _ in term.powers}
    return SpecialIntegral(f, x ** (1 + max((k for term in f.terms for i, k in term.powers if i in angle), default=0)))

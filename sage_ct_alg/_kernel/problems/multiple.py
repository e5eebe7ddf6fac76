"""Integrals over two or more variables: an operator L with L f = sum dg_i/dx_i.

The names of the tower are the variables of integration, then t, then the parameters. The variables are sorted by
name, so the order in which they were given has no effect.

For a rational function of two variables, L is the least such operator, and :mod:`.double` finds it. Otherwise
:mod:`..elimination` integrates one variable after the other, and L is the least one for which g_i is a combination
of derivatives of f whose coefficients are free of the variables that went before x_i.

    >>> from sage_ct_alg._kernel.operator.text import coefficient_trees, operator_text
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> integral = multiple_integral(parse("1/(1 + x^4 + y^4 + z^4 - t*x*y*z)"), ["x", "y", "z"], "t")
    >>> operator_text(coefficient_trees(integral.telescoper(Options())), "t", "sage")
    '(t^4 - 256)*Dt^3 + 6*t^3*Dt^2 + 7*t^2*Dt + t'
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

from ...errors import InputError, warn
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Scalar, context, degree, scalar
from ..connection import Connection, Monodromy, direct_sum
from ..curve.frames import Frame, frames
from ..curve.tower import Element, Tower
from ..dependence.resources import Resources, workers_of
from ..dependence.solve import dependence
from ..elimination.certificates import certificates
from ..elimination.changes import dimension
from ..elimination.homogeneity import rescaled
from ..elimination.planar import symmetric_route
from ..elimination.route import Route, cheapest_route
from ..elimination.systems import SystemSolver
from ..evaluation.evaluator import Evaluator
from ..evaluation.integrand import Curves, Integrand, check_distinct
from ..functions.reader import Reader
from ..functions.writer import written
from ..operator.normal_form import Operator
from ..progress import Progress
from ..sources.curves import connection_of
from ..sources.functions import Piece, pieces
from ..syntax.expression import Node, names, symbol
from ..syntax.limits import DEFAULT, Limits
from ..syntax.parts import is_algebraic
from . import double
from .options import Options, choice
from .single import Answer


def tower_names(f: Node, variables: Sequence[str], t: str, curves: Curves, limits: Limits) -> tuple[str, ...]:
    """Return the variables of integration in sorted order, t and the parameters."""
    if not variables:
        raise InputError("an integral needs at least one variable of integration")
    limits.check("variables", len(variables))
    bound = [*variables, t, *(name for name, _ in curves)]
    check_distinct(bound)
    return (*sorted(variables), t, *sorted(names(f, *(m for _, m in curves)) - set(bound)))


class MultipleIntegral(ABC):
    """The integral of a function over the first names of a tower. The ``variables`` stand in the user's order."""

    def __init__(self, variables: Sequence[str], tower: Tower) -> None:
        self.variables, self.tower = variables, tower

    @property
    @abstractmethod
    def connection(self) -> Connection:
        """A connection with the integrand, times each power of the algebraic constant, as its vectors."""

    @abstractmethod
    def _certificate(self, row: Matrix, variable: int) -> Answer:
        """Return the certificate for a variable that has those coordinates in the connection."""

    @property
    def keeps_all_periods(self) -> bool:
        """Whether the telescoper is known to annihilate the periods over all cycles."""
        return False

    def warn_of_lost_cycles(self, cycles: Any) -> None:
        """Warn if the telescoper may miss a period, unless the option ``cycles`` asks for the generic ones only."""
        if cycles is not None:
            choice("cycles", cycles, ["generic"])
        elif not self.keeps_all_periods:
            warn(
                "the operator annihilates the periods over generic cycles, but perhaps not all periods; see "
                '"Which periods" in the manual\'s page on multiple integrals, and pass cycles="generic" to accept that'
            )

    def telescoper(self, options: Options) -> Operator:
        """Return L."""
        connection, scaling = rescaled(self.connection)
        return self._operator(scaling.restored(self._solved(connection, options)[1], len(connection.vectors)))

    def with_certificates(self, options: Options) -> tuple[Operator, list[Answer]]:
        """Return L and the g_i, in the order of the variables."""
        route, relation = self._solved(self.connection, options)
        operator = self._operator(relation)
        rows = certificates(route, operator) or [self.connection.vectors[0]] * len(self.variables)  # which is zero
        return operator, [self._certificate(rows[i], i) for i in map(sorted(self.variables).index, self.variables)]

    def _solved(self, connection: Connection, options: Options) -> tuple[Route, Sequence[Scalar]]:
        names, proof = sorted(self.variables), options.resources.proof
        with Progress(options.progress) as progress, workers_of(options.resources) as (executor, workers):
            solver = SystemSolver(proof, executor, workers, progress)
            route = cheapest_route(connection, solver, lambda step: progress.stage(f"over {step.variable(names)}"))
            return route, _relation(route, Resources(proof, executor, workers), progress)

    def _operator(self, relation: Sequence[Scalar]) -> Operator:
        tower = Tower(self.tower.names[len(self.variables) - 1 :], 1, self.tower.limits)  # one variable, and then t
        if self.tower.theta:
            tower.adjoin_constants(self.tower.constants, self.tower.theta.meaning)
        return Operator.from_relation(relation, tower)


class _Algebraic(MultipleIntegral):
    """The integrand is an element of the tower."""

    def __init__(self, f: Element, variables: Sequence[str]) -> None:
        super().__init__(variables, f.tower)
        self.f = f

    @cached_property
    def connection(self) -> Connection:
        multiples = self.tower.constant_multiples(self.f)
        return direct_sum([connection_of(frame, multiples) for frame in self._frames])

    @cached_property
    def _frames(self) -> list[Frame]:
        return frames(self.tower.constant_multiples(self.f or self.tower.number(1)), len(self.variables) + 1)

    def _certificate(self, row: Matrix, variable: int) -> Answer:
        parts = _split(row, [len(frame.monomials) for frame in self._frames])
        return sum(map(Frame.element, self._frames, parts), self.tower.number(0))


class _RationalDouble(_Algebraic):
    """The integrand is rational in its two variables."""

    @property
    def keeps_all_periods(self) -> bool:
        return True

    def telescoper(self, options: Options) -> Operator:
        den = self.f.den / self.f.den.term_content()
        large = min(degree(den, self.tower.slots + i) for i in range(2)) > 3  # or the residues are cheap anyway
        if large and options.method == options.basis == "auto":
            with Progress(options.progress) as progress:
                progress.stage("Gauss-Manin connection")
                if route := symmetric_route(self.connection, SystemSolver(options.resources.proof)):
                    return self._operator(_relation(route, options.resources, progress))
        return double.double_telescoper(self._with_y_last, options)

    def with_certificates(self, options: Options) -> tuple[Operator, list[Answer]]:
        operator = self.telescoper(options)
        parts = double.double_certificates(operator, self._with_y_last)
        return operator, [parts[self.tower.names.index(name)] for name in self.variables]

    @cached_property
    def _with_y_last(self) -> Element:
        x, y, *rest = self.tower.names
        return self.tower.renamed([x, *rest, y]).carried(self.f)


class _Special(MultipleIntegral):
    """The integrand is a nonzero element of a differential ring, perhaps in new variables u_i for the x_i."""

    def __init__(self, reader: Reader, variables: Sequence[str]) -> None:
        self._reader, self._f = reader, reader.function * reader.jacobian
        self._pieces = pieces(self._f)
        super().__init__(variables, self._pieces[0].tower)

    @cached_property
    def connection(self) -> Connection:
        whole = direct_sum([piece.connection for piece in self._pieces])
        return replace(whole, monodromy=Monodromy.FINITE) if self._f.is_algebraic() else whole

    def _certificate(self, row: Matrix, variable: int) -> Answer:
        reader, ring = self._reader, self._reader.ring
        parts = _split(row, [piece.connection.rank for piece in self._pieces])
        # The certificate for u_i is that for x_i, times the dx_j/du_j of the other variables.
        own = reader.value(symbol(sorted(self.variables)[variable])).derivative(variable)
        scale = own * ring.algebraic(reader.jacobian.coefficient().inverse())
        return written(ring.total([*map(Piece.function, self._pieces, parts)]) * scale)


def multiple_integral(
    f: Node, variables: Sequence[str], t: str, curves: Curves = (), limits: Limits = DEFAULT
) -> MultipleIntegral:
    """Return the integral of a tree over two or more variables."""
    known = tower_names(f, variables, t, curves, limits)
    if is_algebraic(f):
        value = Integrand(f, variables[0], t, curves, limits).evaluate_in(Evaluator(known, limits))
        return algebraic_integral(value, variables)
    reader = Reader(f, known, len(variables) + 1, curves, limits)
    if not reader.function:
        return algebraic_integral(Evaluator(known, limits).tower.number(0), variables)
    if reader.function.is_algebraic() and not reader.angles:
        return algebraic_integral(reader.function.coefficient(), variables)
    return _Special(reader, variables)


def algebraic_integral(f: Element, variables: Sequence[str]) -> MultipleIntegral:
    """Return the integral of an element whose tower has the :func:`tower_names`."""
    tower = f.tower
    if len(variables) > 2 or any(degree(z.relation, tower.slots + i) > 0 for z in tower.generators for i in range(2)):
        return _Algebraic(f, variables)
    return _RationalDouble(f, variables)


def _relation(route: Route, resources: Resources, progress: Progress) -> Sequence[Scalar]:
    """Return the first dependence among the derivatives of the integrals at the end of a complete route."""
    if route.end.vectors:
        return dependence(route.integrals, resources, progress)
    start = route.steps[0].connection if route.steps else route.end
    return [scalar(context(start.vectors.ring.nvars() - dimension(start) + 1).constant(1))]


def _split(row: Matrix, sizes: Sequence[int]) -> list[Matrix]:
    """Return the parts of a row in the summands of a direct sum."""
    entries = iter(row.rows[0])
    return [Matrix([list(islice(entries, size))], row.den) for size in sizes]

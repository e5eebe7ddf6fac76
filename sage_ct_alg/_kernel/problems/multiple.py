"""Integrals over two or more variables: an operator L with L f = sum dg_i/dx_i.

The names of the tower are the variables of integration, then t, then the parameters. The variables are sorted by
name, so the order in which they were given has no effect.

For a rational function of two variables, L is the least such operator, and :mod:`.double` finds it. Otherwise
:mod:`..elimination` integrates one variable after the other, and L is the least one for which g_i is a combination
of derivatives of f whose coefficients are free of the variables that went before x_i.

    >>> from sage_ct_alg._kernel.operator.text import coefficient_trees, operator_text
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> integral = MultipleIntegral.of(parse("1/(1 + x^4 + y^4 + z^4 - t*x*y*z)"), ["x", "y", "z"], "t")
    >>> operator_text(coefficient_trees(integral.telescoper(Options())), "t", "sage")
    '(t^4 - 256)*Dt^3 + 6*t^3*Dt^2 + 7*t^2*Dt + t'
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...errors import InputError, warn
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import degree, scalar
from ..connection import Connection, direct_sum
from ..curve.frames import Frame, frames
from ..curve.tower import Element, Tower
from ..dependence.solve import dependence
from ..elimination.certificates import certificates
from ..elimination.planar import symmetric_route
from ..elimination.route import Route, cheapest_route
from ..evaluation.evaluator import Evaluator
from ..evaluation.integrand import Curves, Integrand, check_distinct
from ..operator.normal_form import Operator
from ..progress import Progress
from ..sources.curves import connection_of
from ..syntax.expression import Node, names
from ..syntax.limits import DEFAULT, Limits
from . import double
from .options import Options, choice


def tower_names(f: Node, variables: Sequence[str], t: str, curves: Curves, limits: Limits) -> tuple[str, ...]:
    """Return the variables of integration in sorted order, t and the parameters."""
    if not variables:
        raise InputError("an integral needs at least one variable of integration")
    limits.check("variables", len(variables))
    bound = [*variables, t, *(name for name, _ in curves)]
    check_distinct(bound)
    return (*sorted(variables), t, *sorted(names(f, *(m for _, m in curves)) - set(bound)))


def checked_cycles(cycles: Any) -> str | None:
    """Return the value of the option ``cycles``."""
    return cycles if cycles is None else choice("cycles", cycles, ["generic"])


@dataclass(frozen=True)
class MultipleIntegral:
    """The integral of f over the ``variables``, which stand in the user's order."""

    f: Element
    variables: Sequence[str]

    @staticmethod
    def of(
        f: Node, variables: Sequence[str], t: str, curves: Curves = (), limits: Limits = DEFAULT
    ) -> MultipleIntegral:
        """Return the integral of a tree."""
        evaluator = Evaluator(tower_names(f, variables, t, curves, limits), limits)
        return MultipleIntegral(Integrand(f, variables[0], t, curves, limits).evaluate_in(evaluator), variables)

    def warn_of_lost_cycles(self, cycles: str | None) -> None:
        """Warn if the telescoper may miss a period, unless the user has asked for the generic cycles only."""
        if cycles is None and not self._is_rational_double:
            warn(
                "the operator annihilates the periods over generic cycles, but perhaps not all periods; see "
                '"Which periods" in the manual\'s page on multiple integrals, and pass cycles="generic" to accept that'
            )

    def telescoper(self, options: Options) -> Operator:
        """Return L."""
        if not self._is_rational_double:
            return self._solved(options)[1]
        if options.method == options.basis == "auto" and self._is_large:
            with Progress(options.progress) as progress:
                progress.stage("Gauss-Manin connection")
                if route := symmetric_route(self._connection):
                    return self._annihilator(route, options, progress)
        return double.double_telescoper(self._with_y_last, options)

    def with_certificates(self, options: Options) -> tuple[Operator, list[Element]]:
        """Return L and the g_i, in the order of the variables."""
        if self._is_rational_double:
            operator = self.telescoper(options)
            parts: Sequence[Element] = double.double_certificates(operator, self._with_y_last)
        elif not self.f:
            operator, parts = self.telescoper(options), [self.f] * len(self.variables)
        else:
            route, operator = self._solved(options)
            parts = [self._element(row) for row in certificates(route, operator)]
        return operator, [parts[self.f.tower.names.index(name)] for name in self.variables]

    def _solved(self, options: Options) -> tuple[Route, Operator]:
        n = len(self.variables)
        with Progress(options.progress) as progress:
            route = cheapest_route(self._connection, lambda done: progress.stage(f"variable {done + 1} of {n}"))
            return route, self._annihilator(route, options, progress)

    def _annihilator(self, route: Route, options: Options, progress: Progress) -> Operator:
        tower = self._tower_of_t()
        if not route.end.vectors:
            return Operator.from_relation([scalar(tower.base.constant(1))], tower)
        return Operator.from_relation(dependence(route.integrals, options.resources, progress), tower)

    @cached_property
    def _is_rational_double(self) -> bool:
        tower = self.f.tower
        return len(self.variables) == 2 and not any(
            degree(z.relation, tower.slots + i) > 0 for z in tower.generators for i in range(2)
        )

    @property
    def _is_large(self) -> bool:
        """Whether a search for symmetries can pay. Residues that are roots of a cubic are cheap anyway."""
        tower = self.f.tower
        den = self.f.den / self.f.den.term_content()
        return min(degree(den, tower.slots + i) for i in range(2)) > 3

    @cached_property
    def _with_y_last(self) -> Element:
        x, y, *rest = self.f.tower.names
        return self.f.tower.renamed([x, *rest, y]).carried(self.f)

    @cached_property
    def _frames(self) -> list[Frame]:
        return frames(self.f.tower.constant_multiples(self.f or self.f.tower.number(1)), len(self.variables) + 1)

    @cached_property
    def _connection(self) -> Connection:
        multiples = self.f.tower.constant_multiples(self.f)
        return direct_sum([connection_of(frame, multiples) for frame in self._frames])

    def _element(self, row: Matrix) -> Element:
        total, entries = self.f.tower.number(0), iter(row.rows[0])
        for frame in self._frames:
            total += frame.element(Matrix([[next(entries) for _ in frame.monomials]], row.den))
        return total

    def _tower_of_t(self) -> Tower:
        """Return a tower with the same constants, and one variable before t, as an operator expects."""
        source = self.f.tower
        tower = Tower(source.names[len(self.variables) - 1 :], 1, source.limits)
        if source.theta:
            tower.adjoin_constants(source.constants, source.theta.meaning)
        return tower

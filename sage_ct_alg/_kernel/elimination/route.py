"""The route from a connection in several variables to one in t: a change of variables and a step, again and again.

Every route gives a telescoper, but their costs differ by orders of magnitude. The first steps are cheap, and the
late ones decide. So the search follows the narrowest directions, and before it takes an expensive step, it spends
a small part of that expense on other choices for the earlier ones. The costs are estimated from sizes, never timed,
so the same input always takes the same route.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import cast

from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Scalar
from ..connection import Connection
from ..reduction.gauss_manin import Cohomology
from ..reduction.step import good_lattice
from .changes import Change, Exponents, dimension
from .directions import along, narrow_directions, singular_supports
from .submodule import generated
from .symmetries import on_sublattice, with_folds

logger = logging.getLogger(__name__)

_FIXED_COST = 3000  # of any step, in the unit of Choice.cost
_THRIFT = 8  # the ratio between the cost of a step and what is spent on ways round it


@dataclass(frozen=True)
class Step:
    """Some changes of the variables, the connection after them, and its integrals over the first variable.

    The rows of ``kept`` span those integrals that go on to the next step; None stands for all.
    """

    changes: Sequence[Change]
    connection: Connection
    cohomology: Cohomology
    kept: Matrix | None


@dataclass(frozen=True)
class Route:
    """Some steps, and the connection of the integrals after them."""

    steps: Sequence[Step]
    end: Connection

    @property
    def is_complete(self) -> bool:
        """Whether only t is left, or the integrals are zero already."""
        return not (dimension(self.end) and self.end.vectors)

    def extended(self, changes: Sequence[Change], changed: Connection) -> Route:
        """Return the route with one more step."""
        lattice = good_lattice(changed)
        cohomology = Cohomology(lattice, changed.vectors @ lattice.inverse, None)
        end, kept = cast(Connection, cohomology.connection()), None
        if dimension(end) and end.vectors:
            end, kept = generated(end)
        return Route([*self.steps, Step(changes, changed, cohomology, kept)], end)

    @property
    def integrals(self) -> Connection[Scalar]:
        """The end of a complete route, for the solvers."""
        return cast(Connection[Scalar], self.end)


@dataclass(frozen=True)
class Choice:
    """A step that could extend a route. ``connection`` is the end of that, after the changes."""

    route: Route
    changes: Sequence[Change]
    connection: Connection
    direction: Exponents
    cost: int

    def taken(self) -> Route:
        """Return the extended route."""
        changed, changes = along(self.connection, self.direction)
        return self.route.extended([*self.changes, *changes], changed)


def cheapest_route(connection: Connection, announce: Callable[[int], None]) -> Route:
    """Return a complete route. ``announce`` is told the number of steps before each one that is taken."""
    route, depth = Route([], connection), dimension(connection)
    choices: list[Choice] = []
    spent = [0] * depth

    def urgency(choice: Choice) -> int:
        done = len(choice.route.steps)
        return (spent[done] + choice.cost + _FIXED_COST) * _THRIFT ** (depth - done)

    while not route.is_complete:
        choices += _choices(route)
        choice = choices.pop(min(range(len(choices)), key=lambda i: urgency(choices[i])))
        done = len(choice.route.steps)
        logger.debug("step %d along %s, at the cost %d", done + 1, choice.direction, choice.cost)
        announce(done)
        spent[done] += choice.cost + _FIXED_COST
        route = choice.taken()
    return route


def _choices(route: Route) -> list[Choice]:
    connection, changes = route.end, list[Change]()
    if not route.steps:  # later bases are not symmetric
        for quotient in (with_folds, on_sublattice):
            connection, more = quotient(connection)
            changes += more
    n = dimension(connection)
    directions = narrow_directions(singular_supports(connection), n)
    terms = max(len(a.den) for a in (*connection.matrices, connection.vectors))
    least = directions[0][0]
    return [
        Choice(route, changes, connection, w, terms * connection.rank**2 * points**3)
        for points, w in directions
        if points <= 2 * least
    ]

"""A way around a step that may have lost every cycle.

Suppose that a step finds its integrand to be the derivative of a function g, so that the route ends with the operator
1. If g has a pole along a new hypersurface in the remaining variables, then a cycle that crosses this hypersurface can
still have a nonzero period. The operator 1 says nothing about it. With another variable first, that hypersurface need
not arise, and so the result of such a route is preferred, though it is a larger telescoper. The two-loop ice cream cone
is an example.
"""

from collections.abc import Sequence

from ..arithmetic.polynomials import factorization, lcm
from ..reduction.antiderivative import primitive_of
from .changes import dimension
from .directions import axes, singular_supports
from .route import Choice, Route, Step, cheapest_route, cost_along
from .solver import Solver

_MOST_PARAMETERS = 2  # each one multiplies the work on a detour by ten or more


def with_detour(route: Route, names: Sequence[str], solver: Solver) -> Route:
    """Return a complete route whose integrals are not zero, if one is near at hand; or else the given one."""
    if route.end.vectors or not route.steps:
        return route
    last = route.steps[-1]
    connection = last.connection
    if connection.vectors.ring.nvars() - len(connection.matrices) > _MOST_PARAMETERS or not _has_new_poles(last):
        return route
    before, supports = Route(route.steps[:-1], connection), singular_supports(connection)
    for axis in axes(dimension(connection))[1:]:
        choice = Choice(before, last.changes, connection, axis, cost_along(axis, connection, supports))
        if choice.is_cheap and (other := cheapest_route(choice.taken(names, solver), names, solver)).end.vectors:
            return other
    return route


def _has_new_poles(step: Step) -> bool:
    """Return whether the antiderivative of a step has a pole, in the later variables, that its connection has not."""
    connection, n = step.connection, dimension(step.connection)
    if n == 1 or step.cohomology is None:
        return False
    lattice, old = step.cohomology.lattice, lcm(a.den for a in (*connection.matrices, connection.vectors))
    g = primitive_of(lattice, connection.vectors[0] @ lattice.inverse)
    poles = [] if g is None else factorization((g @ lattice.basis).den)[1]
    return any(any(v.degrees()[:n]) and old % v for v, _ in poles)

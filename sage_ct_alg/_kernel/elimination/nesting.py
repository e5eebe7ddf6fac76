"""The route for a rational function from which one variable after the other can be separated.

With f = g(y, t) F(x, u) as in :mod:`.separation`, the steps over x are those of F, which has one variable fewer. If F
separates in turn, and so on, every step is taken in two variables, however many f has. The scalings of x are a
change of variables, so the result is that of a route on which y comes last. But no certificates are kept.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..arithmetic.polynomials import as_multivariate
from ..connection import Connection, Monodromy
from ..sources.submodule import generated, restricted
from .changes import dimension, permuted
from .pullback import pulled_back
from .route import Route, cheapest_route
from .separation import Separation, separation
from .solver import Solver


def nested_route(connection: Connection, names: Sequence[str], solver: Solver) -> Route:
    """Return the last steps of a complete route. Without a separation, that is the :func:`.cheapest_route`."""
    n = dimension(connection)
    is_rational = connection.rank == len(connection.vectors) == 1 and not any(connection.matrices)
    for y in reversed(range(n)) if n > 1 and is_rational and connection.vectors else ():
        order = [*range(y), *range(y + 1, n), y]
        f = connection.vectors if y == n - 1 else permuted(connection, order)[0].vectors
        if found := separation(f, n):
            return _separated_route(found, [names[i] for i in order], solver)
    return cheapest_route(Route([], connection), names, solver)


def _separated_route(found: Separation, names: Sequence[str], solver: Solver) -> Route:
    zero = found.inner.scaled(0)
    inner = nested_route(Connection((zero,) * len(names), found.inner, Monodromy.FINITE), names[:-1], solver)
    if not inner.end.vectors:
        return inner
    # Integrals that were found at points do not say that they are periods.
    integrals = replace(inner.integrals.mapped(as_multivariate), monodromy=Monodromy.QUASI_UNIPOTENT)
    if (basis := generated(integrals)) is not None:
        integrals = restricted(integrals, basis)
    return cheapest_route(Route([], pulled_back(integrals, found)), names[-1:], solver)

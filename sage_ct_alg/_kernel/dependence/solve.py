"""The first dependence among the derivatives of the sections of a module, by the faster solver.

Elimination is fast as long as its entries stay short, and no look at the module tells whether they will. The solvers
that work modulo primes take a time that their pilot can foretell. So elimination starts, and goes on while it promises
to finish first: at first against a generic estimate, and then against the forecasts of the pilot. It never gets more
than twice the time of the other solver. Both give the same answer, so the choice affects nothing but the time.
"""

from __future__ import annotations

import logging
import sys
from functools import partial
from importlib import import_module
from math import inf, log
from time import thread_time
from typing import Any

from ..arithmetic.connection import Connection
from ..arithmetic.polynomials import Scalar
from ..modular.resources import Resources, workers_of
from ..progress import Progress
from .cyclic import cyclic_dependence, elimination
from .module.costs import Sizes, height
from .scaling import scaled_dependence

logger = logging.getLogger(__name__)

_NUMPY_SECONDS = 0.1  # to load it
_UNWATCHED_SECONDS = 0.12  # so much of promising elimination is not worth a pilot
_WORTH_A_PILOT = 8  # times its cost: elimination that promises to take longer may as well wait for it
_FORESIGHT = 4  # the multiple of the order so far that the whole order is expected to stay below
_TRIAL = 1 / 40  # of the time of its rival, which elimination gets to show how it grows
_TINY_RANK, _TINY_TERMS = 10, 400
_SHARED_SECONDS = 1.0  # less than this is not shortened by workers


def dependence(module: Connection[Scalar], resources: Resources, progress: Progress) -> list[Scalar]:
    """Return what :func:`cyclic_dependence` gives, up to the sign."""
    progress.stage("elimination")
    if not any(module.vectors.rows[0]):
        return cyclic_dependence(module)
    module, solve = module.reachable(), partial(_by_the_faster, resources=resources, progress=progress)
    return solve(module) if _is_tiny(module) else scaled_dependence(module, solve)


def _is_tiny(module: Connection[Scalar]) -> bool:
    """Return whether the search for symmetries would take longer than they could save."""
    entries = (c for a in (*module.matrices, module.vectors) for row in (*a.rows, [a.den]) for c in row)
    words = 1 + height(module.matrices[0].den) // 64
    return module.rank <= _TINY_RANK and words * sum(map(len, entries)) <= _TINY_TERMS


def prepare() -> None:
    """Load what the first run modulo primes would otherwise load."""
    from ..modular.jobs import one_thread

    with one_thread():
        for name in ("numpy.random", ".modular.solver", ".parametric.solver"):
            import_module(name, __package__)


def _by_the_faster(module: Connection[Scalar], resources: Resources, progress: Progress) -> list[Scalar]:
    sizes = Sizes.of(module)
    logger.debug("a module with %s", sizes)
    exact, loading = _Elimination(module, sizes), 0 if "numpy" in sys.modules else _NUMPY_SECONDS
    if relation := exact.run(limit=sizes.start_seconds() + loading):
        return relation
    generic = sizes.modular_seconds(sizes.size, sizes.generic_length, resources.proof)
    # The order may be far below the size. So the budget is that of a pilot for a few times the order reached so far.
    rank = 0
    while (higher := min(sizes.size, _FORESIGHT * (exact.order + 1))) > rank:
        rank = higher
        budget = max(_UNWATCHED_SECONDS, sizes.pilot_seconds(rank)) + loading
        rival = inf if sizes.parameters else min(generic + loading, _WORTH_A_PILOT * budget)
        if relation := exact.run(budget, rival):
            return relation
    return _with_a_pilot(module, exact, resources, progress)


def _with_a_pilot(
    module: Connection[Scalar], exact: _Elimination, resources: Resources, progress: Progress
) -> list[Scalar]:
    # NumPy takes longer to load than a small case to solve.
    from ..modular.jobs import one_thread
    from ..modular.lifting import LiftingSolver, Workers
    from .modular.solver import ModularSolver
    from .parametric.solver import ParametricSolver

    kind = ParametricSolver if exact.sizes.parameters else ModularSolver
    solver: LiftingSolver[Any] = kind(module, resources.proof, progress)
    with one_thread():
        for forecast in solver.forecasts():
            seconds = max(forecast.seconds / (resources.workers or 1), min(forecast.seconds, _SHARED_SECONDS))
            if relation := exact.run(2 * seconds, seconds, forecast.rank):
                return relation
            if forecast.shape:
                logger.debug("elimination is given up after %.3f s, for a forecast of %.3f s", exact.spent, seconds)
                with workers_of(resources) as (executor, size):
                    if relation := solver.attempt(forecast.shape, Workers(executor, size)):
                        return relation
    raise AssertionError("the forecasts never end")


class _Elimination:
    """Exact elimination that can be stopped between its steps, and taken up again."""

    def __init__(self, module: Connection[Scalar], sizes: Sizes) -> None:
        self.sizes, self.spent = sizes, 0.0
        self._steps = elimination(module)
        self._estimates: list[float] = []  # for each step that was made, and for the next

    @property
    def order(self) -> int:
        """The number of derivatives that are known to be independent."""
        return len(self._estimates)

    def run(self, limit: float, rival: float = inf, rank: int | None = None) -> list[Scalar] | None:
        """Return the dependence; or None, once the next step would pass the limit or the rest outlast the rival."""
        while not self._estimates or self._promises(limit, rival, rank or self.sizes.size):
            start = thread_time()
            step = next(self._steps)
            self.spent += thread_time() - start
            if isinstance(step, list):
                return step
            self._estimates.append(step)
        return None

    def _promises(self, limit: float, rival: float, rank: int) -> bool:
        after = self.spent + self._estimates[-1]
        return after <= limit and (after <= _TRIAL * rival or self._remaining(rank) <= rival)

    def _remaining(self, rank: int) -> float:
        """Return the time of the steps up to that rank, if they go on growing with the same power of their number."""
        size, k = self.sizes.size + 1, len(self._estimates) - 1
        per_row, power = self._estimates[k] / (size - k), float(k)
        if k >= 2:
            power = log(per_row * (size - k + 1) / self._estimates[k - 1]) / log(k / (k - 1))
            power = min(max(power, 0), 2 + 2 * self.sizes.parameters)  # no faster than dense polynomials
        return sum(per_row * (size - j) * (j / max(k, 1)) ** power for j in range(k, rank))

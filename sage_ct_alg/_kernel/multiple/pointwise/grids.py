"""Rational functions over the integers, from a way to evaluate them modulo primes.

A pilot finds their degrees on one line for each variable. Every further prime evaluates them on the grid of that size,
and the loop of :mod:`...modular.lifting` goes on until their lift passes the check of the caller. Without a
proof, the lift is compared with their values at random points modulo further primes.
"""

import logging
import random
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice, product
from typing import Protocol, cast

import numpy as np

from ...arithmetic.polynomials import Poly, Scalar, context
from ...arithmetic.sampling import Unlucky
from ...modular.arrays import Array, Moduli
from ...modular.integers import primes
from ...modular.interpolation import points
from ...modular.lifting import Failure, Forecast, Images, LiftingSolver, Workers
from ...modular.lower_sets import runs_of_nodes
from ...modular.tables import Points
from ...progress import Progress
from .fractions import Axis, explored, polynomials

logger = logging.getLogger(__name__)

_PILOTS = 3  # after so many have failed, it is not bad luck
_RANDOM_CHECKS = 3
_MOST_NODES = 3000  # on a line
_MOST_POINTS = 300_000  # beyond that, most primes meet a pole
_MOST_VALUES = 10**8  # on the grid

Layout = Sequence[tuple[int, tuple[int, ...]]]
"""For each function, the polynomial that has its numerator as a coefficient, and its exponents in further variables."""


class OutOfReach(ArithmeticError):
    """The work cannot be done at points, and is left to exact arithmetic."""


class Functions(Protocol):
    """Rational functions modulo one prime, which a worker can receive."""

    @property
    def primes(self) -> list[int]:
        """That prime."""

    def values(self, at: Points) -> Array:
        """Return the values by point and function, or raise Unlucky."""


class GridSolver(LiftingSolver[Sequence[Axis]]):
    """A solver for functions of that many variables. A job is one prime. The seed is that of the data."""

    def __init__(self, variables: int, layout: Layout, proof: bool, progress: Progress, seed: int) -> None:
        super().__init__(proof, progress, primes(seed))
        self._variables, self._layout = variables, [*layout, (layout[-1][0] + 1, ())]

    def found(self, workers: Workers) -> list[Poly]:
        """Return the polynomials of the layout and then their denominator, or raise OutOfReach."""
        for forecast in islice(self.forecasts(), _PILOTS):
            if forecast.shape and (result := self.attempt(forecast.shape, workers)):
                return cast(list[Poly], result)
        raise OutOfReach("no candidate passes the check")

    @abstractmethod
    def _functions(self, p: int) -> Functions:
        """Return the functions modulo a prime."""

    @abstractmethod
    def _is_proved(self, polynomials: Sequence[Poly]) -> bool:
        """Return whether the numerators and their denominator pass the exact check."""

    def _sample(self, p: int) -> Array:
        """Return the values of the functions at the :func:`random_point`, or raise Unlucky."""
        return cast(Array, self._functions(p).values(random_point(self._variables, p))[0])

    def _holds(self, relation: Sequence[Scalar], shape: Sequence[Axis], workers: Workers) -> bool:
        self._progress.stage("proof" if self._proof else "random check")
        return (self._is_proved if self._proof else self._holds_at_random)(cast(Sequence[Poly], relation))

    def _holds_at_random(self, polynomials: Sequence[Poly]) -> bool:
        """Return whether the fractions have the right values at several points, each modulo a new prime."""
        passed = 0
        for p in islice(self._supply, 2 * _RANDOM_CHECKS):
            try:
                expected = self._sample(p)
            except Unlucky:
                continue
            point = [int(node[0]) for node in random_point(self._variables, p).nodes]
            *values, den = (int(c(*point) % p) for c in polynomials)
            if any((int(a) * den - b) % p for a, b in zip(expected, values, strict=True)):
                return False
            if (passed := passed + 1) == _RANDOM_CHECKS:
                return True
        return False

    def _prepare(self, p: int) -> None:
        """Learn at a point what :meth:`_functions` needs, or raise Unlucky."""

    def _pilot(self, p: int) -> Iterator[Forecast[Sequence[Axis]]]:
        axes: list[Axis] = []
        room = min(_MOST_POINTS, _MOST_VALUES // len(self._layout))
        try:
            self._prepare(p)
            functions = self._functions(p)
            for i in range(self._variables):
                axis = _axis(functions, random_point(self._variables, p), i, min(room, _MOST_NODES))
                if axis is None or not (room := room // axis.nodes):
                    raise OutOfReach("the grid is too large")
                axes.append(axis)
        except Unlucky:
            axes = []
        logger.debug("pilot modulo %d: %d functions, %s", p, len(self._layout) - 1, axes)
        yield Forecast(0, 0, axes)

    def _expected_primes(self, shape: Sequence[Axis]) -> int:
        return 1  # an attempt to lift costs little beside a prime

    def _images(self, shape: Sequence[Axis], workers: Workers) -> Images:
        with closing(workers.map(image, ((self._functions(p), shape) for p in self._supply))) as answers:
            yield from ((moduli, [found]) for moduli, found in answers)

    def _relation(self, entries: dict[int, int], shape: Sequence[Axis]) -> list[Scalar]:
        monomials, sizes = [*product(*(range(axis.top + 1) for axis in shape))], dict(self._layout)
        terms: list[dict[tuple[int, ...], int]] = [{} for _ in sizes]
        for place, c in entries.items():
            monomial, function = divmod(place, len(self._layout))
            owner, exponents = self._layout[function]
            terms[owner][exponents + monomials[monomial]] = c
        return [cast(Scalar, context(len(sizes[i]) + len(shape)).from_dict(part)) for i, part in enumerate(terms)]


def image(functions: Functions, axes: Sequence[Axis]) -> np.ndarray | Failure:
    """Return the coefficients of the numerators and the denominator."""
    moduli, sizes = Moduli(functions.primes), [axis.nodes for axis in axes]
    runs = runs_of_nodes(functions.primes[0], sizes)
    grid = Points([points(run, moduli)[0] for run in runs], np.array([*product(*map(range, sizes))]))
    try:
        return polynomials(functions.values(grid), axes, runs, moduli).astype(np.int32)
    except Unlucky:
        return Failure.UNLUCKY_PRIME


def random_point(variables: int, p: int) -> Points:
    """Return a point that depends on the prime alone."""
    generator = random.Random(f"grid {p}")
    return Points.listed(Moduli([p]).reduce(np.array([[float(generator.randrange(p)) for _ in range(variables)]])))


def _axis(functions: Functions, point: Points, i: int, longest: int) -> Axis | None:
    """Return what the line through a point shows in the direction of a variable."""
    moduli = Moduli(functions.primes)

    def values_at(run: range) -> Array:
        line = [points(run, moduli)[0] if j == i else node for j, node in enumerate(point.nodes)]
        return functions.values(Points(line, np.outer(np.arange(len(run)), np.arange(len(line)) == i)))

    return explored(values_at, int(point.nodes[i][0]), longest, moduli)

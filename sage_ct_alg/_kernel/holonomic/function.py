"""One solution of a differential equation, given by its coordinates in the local basis at a base point.

Its value at the end of a path is read off its coordinates there. An element s^e log(s)^k + ... of the local basis tends
to 0 if Re(e) > 0, and to 1 if e = k = 0. The others have no limit, and no combination of them has one. So the limit
exists exactly if their coordinates are zero, and is then the coordinate of 1.

A path may go through a singular point of the operator only if the function is proved to be analytic there.

    >>> from sage_ct_alg._kernel.operator.parsing import parse_operator
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> operator = parse_operator("(1 - t^2)*Dt^2 - t*Dt", "t").normal_form()
    >>> arcsine = Function(operator, parse("0"), lambda bits: [acb(0), acb(1)], is_real=True)
    >>> arcsine.value(arcsine.route([parse("1")]), 10).real.str(10, radius=False)
    '1.570796327'
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ...errors import InputError
from ..analytic.continuation import Place, carried, vertex
from ..analytic.digits import with_digits
from ..analytic.equation import Element, Equation, Point, Singularity
from ..analytic.paths import Vertex, regular_point
from ..arithmetic.flint import acb, precision
from ..expressions.limits import DEFAULT, Limits
from ..expressions.tree import Node, substitute
from ..operator.normal_form import Operator
from ..operator.text import coefficient_trees
from ..progress import Progress
from ..real.balls import PRECISIONS, rounded
from .apparent import is_apparent


class NoLimit(InputError):
    """The function has no limit at a point, or is not known to."""


@dataclass(frozen=True)
class Route:
    """A path from the base.

    If it ``is_real``, so is the function along it. If it ``ends_well``, the function is analytic at its end.
    """

    vertices: Sequence[Vertex]
    is_real: bool
    ends_well: bool


@dataclass(frozen=True)
class Function:
    """``coordinates`` maps a number of bits to balls with about that accuracy; ``values`` are those of the parameters.

    If the function ``is_real``, it is so on the real axis on both sides of the base, up to the first points at which it
    is not analytic. ``is_analytic`` may know more than the operator: it gets a ball, and returns True only if the
    function is analytic there when it is continued straight from the base.
    """

    operator: Operator
    base: Node
    coordinates: Callable[[int], Sequence[acb]]
    values: Mapping[str, Node] = field(default_factory=dict)
    is_real: bool = False
    is_analytic: Callable[[acb], bool] | None = None
    limits: Limits = DEFAULT
    _apparent: dict[Singularity, bool] = field(default_factory=dict, init=False)

    @cached_property
    def equation(self) -> Equation:
        """The operator at the values."""
        return Equation(self.operator, self.values)

    def trees(self) -> list[Node]:
        """Return the coefficients of the operator at the values."""
        return [substitute(c, self.values) for c in coefficient_trees(self.operator)]

    def route(self, path: Sequence[Place]) -> Route:
        """Return the route from the base through some points."""
        vertices = [vertex(point, self.values) for point in [self.base, *path]]
        with precision(PRECISIONS[1]):
            end = vertices[-1]
            ends_well = len(vertices) == 2 and not isinstance(end, int) and self._is_known_analytic(end.ball())
        is_real = self.is_real and all(isinstance(v, int) or v.is_known_real() for v in vertices)
        return Route(vertices, is_real, ends_well)

    def at_end(self, route: Route, bits: int, progress: Progress | None = None) -> list[acb]:
        """Return the coordinates in the local basis at the end of a route."""
        found = carried(self.equation, self.coordinates(bits), route.vertices, bits, self.passes, progress)
        if not route.ends_well:
            return found
        basis = self.end(route).basis
        return [acb(0) if e.natural_power is None else c for c, e in zip(found, basis, strict=True)]

    def end(self, route: Route) -> Point:
        """Return the equation at the end of a route."""
        return regular_point(self.equation, route.vertices[-1])

    def value(self, route: Route, digits: int, progress: Progress | None = None) -> acb:
        """Return the value at the end of a route, or the limit there."""
        basis = self.end(route).basis
        unbounded = [j for j, element in enumerate(basis) if not _has_a_limit(element)]
        ones = [j for j, element in enumerate(basis) if element.exponent.rational == 0 and not element.log]

        def doubtful(bits: int) -> acb:
            """Return a ball that is exactly zero if all of those coordinates are, and holds zero if all do."""
            found = self.at_end(route, bits, progress)
            sizes = [found[j] for j in unbounded if not found[j].is_zero()]
            return next((c for c in sizes if not c.contains(0)), sum(sizes, acb(0)))

        if unbounded and not (size := with_digits(doubtful, 1, depth=digits)).is_zero():
            with precision(PRECISIONS[0]):
                name = "infinity" if isinstance(end := route.vertices[-1], int) else rounded(end.ball())
            if size.contains(0):
                cause = "cannot be proved to exist: the coefficient of an unbounded term cannot be told from zero"
            else:
                cause = "is infinite, or the function oscillates there"
            raise NoLimit(f"the limit at {name} {cause}; series gives the expansion")

        def limit(bits: int) -> acb:
            found = self.at_end(route, bits, progress)  # which refuses a path through a singular point
            return found[ones[0]] if ones else acb(0)

        return with_digits(limit, digits, limits=self.limits)

    def passes(self, root: Singularity, segment: int) -> bool:
        """Return True only if the function is analytic at a singular point, on that segment of a path from the base."""
        if segment == 0 and self._is_known_analytic(root.ball):
            return True
        if root not in self._apparent:
            place = root.exact()
            self._apparent[root] = place is not None and is_apparent(self.trees(), self.operator.names[0], place.tree)
        return self._apparent[root]

    def _is_known_analytic(self, ball: acb) -> bool:
        return self.is_analytic is not None and self.is_analytic(ball)


def _has_a_limit(element: Element) -> bool:
    if (exponent := element.exponent.rational) is not None:
        return exponent > 0 or (exponent == 0 and not element.log)
    with precision(PRECISIONS[2]):
        return element.exponent.ball().real > 0

"""The solutions of an operator near a point, and the matrices that continue them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.matrix.constructor import matrix

from ..._kernel.analytic.continuation import Place, along, monodromy, vertex
from ..._kernel.analytic.digits import checked_digits, with_digits
from ..._kernel.analytic.equation import Equation
from ..._kernel.analytic.paths import Vertex
from ..._kernel.arithmetic.flint import acb, acb_mat
from ..._kernel.expressions.limits import Limits
from ..._kernel.expressions.tree import Node, names
from ..._kernel.progress import Progress
from ...errors import InputError, excerpt
from ..conversion.balls import sage_balls
from ..conversion.reading import read
from .local import infinite_point, local_basis


class Analytic:
    """The methods of a differential operator that speak of its solutions as functions."""

    __slots__ = ()

    _polynomials: Callable[[], list[Any]]
    _cleared_kernel: Callable[[], Any]

    def local_basis(self, point: Any, n: int, *, limits: Any = None) -> list[Any]:
        r"""
        Return `n` terms of each element of a basis of the solutions near an ordinary or regular singular point.

        With `s = t - point`, or `s = 1/t` at infinity, there is an element that starts with `s^\nu \log(s)^k` for each
        exponent `\nu` and each `k` below its multiplicity. No element holds the first term of another. The largest at
        `s = 0` comes first. Each is a symbolic expression, and ends before the power `s^{\nu + n}`.

        EXAMPLES::

            sage: from sage_ct_alg import differential_operator
            sage: L = differential_operator("t*Dt^2 + Dt + t", "t")
            sage: L.local_basis(0, 3)
            [-1/4*t^2*log(t) + 1/4*t^2 + log(t), -1/4*t^2 + 1]
            sage: differential_operator("(t^2 + 1)*Dt + t", "t").local_basis(oo, 3)
            [1/t - 1/2/t^3]
        """
        limits = Limits.from_option(limits)
        return local_basis(self._polynomials(), _place(point, limits), limits.number_of_terms(n))

    def transition_matrix(self, path: Any, digits: int = 15, *, limits: Any = None) -> Any:
        """
        Return the matrix of balls that continues the solutions along a polygon.

        Its column `j` holds the coordinates, in the :meth:`local_basis` at the last point, of the element `j` of that
        at the first. At an ordinary point the coordinates are the first Taylor coefficients.

        INPUT:

        - ``path`` -- a list of numbers. The two ends may be regular singular points, or ``oo`` or ``-oo``.
        - ``digits`` -- the number of correct digits of each entry

        EXAMPLES::

            sage: from sage_ct_alg import differential_operator
            sage: L = differential_operator("(t^2 + 1)*Dt^2 + 2*t*Dt", "t")
            sage: M = L.transition_matrix([0, 1], digits=30)
            sage: 4*M[0, 1].n(digits=30)
            3.14159265358979323846264338328
            sage: L.transition_matrix([0, "2*I"])
            Traceback (most recent call last):
            ...
            sage_ct_alg.errors.InputError: the path goes through the singular point 1*I...
        """
        limits = Limits.from_option(limits)
        if not isinstance(path, list | tuple) or not path:
            raise InputError(f"a path is a list of points, such as [0, 1], not {excerpt(path)}")
        vertices, equation = [_vertex(point, limits) for point in path], self._equation()
        return _matrix(equation, lambda bits, shown: along(equation, vertices, bits, progress=shown), digits, limits)

    def monodromy_matrix(self, point: Any, base: Any, digits: int = 15, *, limits: Any = None) -> Any:
        """
        Return the :meth:`transition_matrix` straight from a base, once counterclockwise around a point, and back.

        The point may be an irregular singular point, and the base a regular one.

        EXAMPLES::

            sage: from sage_ct_alg import differential_operator
            sage: M = differential_operator("t*Dt^2 + Dt", "t").monodromy_matrix(0, 1)
            sage: M[0, 1].imag().n(digits=15)
            6.28318530717959
        """
        limits = Limits.from_option(limits)
        centre, start, equation = _vertex(point, limits), _vertex(base, limits), self._equation()
        if isinstance(centre, int) or isinstance(start, int):
            raise InputError("the point and the base must be finite; for infinity, use change_variable with 1/t first")
        return _matrix(equation, partial(monodromy, equation, centre, start), digits, limits)

    def _equation(self) -> Equation:
        operator = self._cleared_kernel()
        if free := sorted(names(*operator.trees()) - {operator.t, "pi"}):
            raise InputError(f"the parameter {free[0]} needs a value; give one with subs({free[0]}=...)")
        return Equation(operator.normal_form(), {})


def _place(point: Any, limits: Limits) -> Place:
    return infinite_point(point) or read(point, limits=limits)


def _vertex(point: Any, limits: Limits) -> Vertex:
    place = _place(point, limits)
    if isinstance(place, Node) and names(place) - {"pi"}:
        raise InputError(f"a point must be a number, not {excerpt(point)}")
    return vertex(place)


def _matrix(equation: Equation, compute: Callable[[int, Progress], acb_mat], digits: Any, limits: Limits) -> Any:
    digits = checked_digits(digits, limits)
    with Progress(None) as progress:
        entries = with_digits(lambda bits: compute(bits, progress).entries(), digits, limits=limits)
    zero, *balls = sage_balls([acb(0), *entries], digits)
    return matrix(zero.parent(), equation.order, equation.order, balls)

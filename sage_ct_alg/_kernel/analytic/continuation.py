"""Continuing the solutions of an operator along a polygon. Every ball holds the true value.

A *vertex* of a path is an exact number, or 1 or -1 for infinity along the real axis.

A solution is given by its coordinates in the local basis of :mod:`..operator.frobenius`, whose elements start with
s^exponent log(s)^k. Here s = t - point, and s = 1/t at both infinities. At an ordinary point the coordinates are the
first Taylor coefficients. Powers and logarithms are principal where the path touches the point: so on the left of a
real point, and at minus infinity, log(s) = log|s| + pi i.

``bits`` is the working accuracy. The balls are wider where the problem is ill conditioned; see :mod:`.digits`.

The arctangent solves (1 + t^2) y'' + 2 t y' = 0, and is pi/2 - s + ... at infinity:

    >>> from sage_ct_alg._kernel.arithmetic.flint import fmpz, fmpz_poly
    >>> from sage_ct_alg._kernel.operator.normal_form import Operator
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> operator = Operator(["t"], [[fmpz_poly(p)] for p in ([], [0, 2], [1, 0, 1])], fmpz(1))
    >>> matrix = along(Equation(operator, {}), [vertex(parse("0")), 1], 64)
    >>> [matrix[i, 1].real.str(15, radius=False) for i in range(2)]
    ['1.57079632679490', '-1.00000000000000']
"""

from collections.abc import Collection, Mapping, Sequence
from operator import mul

from ...errors import InputError
from ..arithmetic.flint import acb, acb_mat, precision
from ..expressions.tree import Node, balanced
from ..progress import Progress
from ..real.balls import PRECISIONS
from .constants import Constant, constant
from .equation import Equation, Singularity
from .paths import Around, Vertex, loop, regular_point, steps

Place = Node | int


def vertex(point: Place, values: Mapping[str, Node] | None = None) -> Vertex:
    """Return a point as a vertex of a path, given the values of its names."""
    if isinstance(point, int):
        return point
    value = constant(point, values)
    for bits in PRECISIONS:
        with precision(bits):
            if value.ball().is_finite():
                return value
    raise InputError("a point of the path has no finite value")


def always(root: Singularity, segment: int) -> bool:
    """Let a path go around every singular point, for a solution that is known to be analytic along it."""
    return True


def monodromy(
    equation: Equation, point: Constant, base: Constant, bits: int, progress: Progress | None = None
) -> acb_mat:
    """Return the matrix of the path that goes straight from base, once counterclockwise around point, and back."""
    start, *circle, _ = loop(equation, point, base)
    there, turn = (along(equation, path, bits, None, progress) for path in ([start, circle[0]], circle))
    with precision(bits + 16):
        return there.solve(turn * there, nonstop=True)


def carried(
    equation: Equation,
    coordinates: Sequence[acb],
    path: Sequence[Vertex],
    bits: int,
    around: Around | None = None,
    progress: Progress | None = None,
) -> list[acb]:
    """Return the coordinates at the last point of the solution that has the given ones at the first."""
    columns = [j for j, c in enumerate(coordinates) if not acb(c).is_zero()]
    matrix = along(equation, path, bits, around, progress, columns)
    with precision(bits + 16):
        return (matrix * acb_mat(equation.order, 1, list(coordinates))).entries()


def along(
    equation: Equation,
    path: Sequence[Vertex],
    bits: int,
    around: Around | None = None,
    progress: Progress | None = None,
    columns: Collection[int] | None = None,
) -> acb_mat:
    """Return the matrix that takes the coordinates of a solution at the first point to those at the last.

    Only ``columns`` need be right. A singular point inside the path is refused. If ``around`` allows it, it is passed
    on a small detour, on either side: so the matrix is right only for the solutions that have no branch there.
    """
    if not equation.order:
        return acb_mat(0, 0)
    regular_point(equation, path[0])
    found = steps(equation, path, bits, around)
    bits += 4 * len(found).bit_length()
    matrices = []
    for i, step in enumerate(found):
        if progress:
            progress.stage(f"continuation at {bits} bits, step {i + 1} of {len(found)}")
        matrices.append(step.matrix(bits, None if i or step.backwards else columns))
    with precision(bits + 32):
        return balanced(mul, matrices[::-1] or [acb_mat(equation.order, equation.order, 1)])

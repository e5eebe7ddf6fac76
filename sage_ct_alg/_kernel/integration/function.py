"""A definite integral as a function of t.

If L I = rhs and A rhs = 0, then I is a solution of A L. It is analytic in the range of the equation, so its coordinates
in the local basis at ``near`` are zero, but for the elements that start with a natural power. If there are k of those,
the values of the integral at k points on the right of ``near`` determine them.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> integral = Integrand(parse("1/(1 + t*x)"), "x", "t"), number(0), number(1)
    >>> f = integral_function(*integral, number(0), {}, (), Options())
    >>> f.value(f.route([number(1)]), 10).real.str(10, radius=False)
    '0.6931471806'
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count, islice

from ...errors import InputError, excerpt
from ..analytic.constants import Constant, constant, from_rational
from ..analytic.continuation import along, always
from ..analytic.digits import magnitude
from ..analytic.equation import Equation
from ..analytic.paths import regular_point
from ..arithmetic.flint import acb, acb_mat, fmpq, precision
from ..catalogue.table import TABLE, calls_in, parameters_in
from ..definite.equation import Result, definite_integral
from ..definite.question import prepared
from ..definite.turning import has_root, resolved
from ..evaluation.integrand import Integrand
from ..expressions.limits import Limits
from ..expressions.tree import Node, number, rewrite, substitute, symbol
from ..functions.reader import Reader
from ..holonomic.function import Function
from ..holonomic.region import holds_on
from ..numbers.real_roots import interval
from ..operator.normal_form import Operator
from ..operator.ore import Ore, evaluator_for
from ..operator.text import coefficient_trees
from ..printing.text import to_text
from ..printing.tidy import tidied
from ..progress import Progress
from ..real.balls import PRECISIONS
from ..real.polynomial_root import PolynomialRoot
from ..real.ranges import Range
from ..real.validity import Validity
from ..single.options import Options
from ..syntax.integrals import Bound
from .annihilator import annihilator
from .parameters import put_in
from .value import Value


def integral_function(
    integrand: Integrand,
    lower: Bound,
    upper: Bound,
    near: Node,
    at: Mapping[str, Node],
    conditions: Sequence[Node],
    options: Options,
) -> Function:
    """Return the function that is the integral around t = near, given a number for each other name."""
    t, limits = integrand.t, integrand.limits
    assert t is not None
    if t in at:
        raise InputError(f"{t} is the variable of the function, so at must not give it a value")
    integrand, lower, upper, conditions, values = put_in(integrand, lower, upper, conditions, at)
    point = {**values, t: near}
    question = prepared(integrand, lower, upper, point, conditions)
    found, known = definite_integral(question, options), question.known
    operator, base = _homogeneous(found, integrand.x, limits), constant(near)
    lower, upper = (resolved(b, known, point, limits) if has_root(b) else b for b in (lower, upper))

    def value_at(t0: fmpq) -> Value:
        there = {**values, t: number(t0)}
        a, b = (_followed(bound, known, there) for bound in (lower, upper))
        return Value(integrand, a, b, there, spare={*there})

    equation = Equation(operator, values)
    natural = [j for j, element in enumerate(regular_point(equation, base).basis) if element.natural_power is not None]
    points = _points(equation, base, found.validity, len(natural))
    coordinates = _Coordinates(equation, base, natural, points, [*map(value_at, points)])
    is_real = coordinates.are_real() and (operator.theta is None or constant(operator.theta).is_known_real())
    return Function(operator, near, coordinates, values, is_real, partial(_is_analytic, found.validity, base), limits)


class _Coordinates:
    """The coordinates at the base of the solution that has the given integrals as its values at some points."""

    def __init__(
        self,
        equation: Equation,
        base: Constant,
        natural: Sequence[int],
        points: Sequence[fmpq],
        integrals: Sequence[Value],
    ) -> None:
        self._equation, self._base, self._natural = equation, base, natural
        self._points, self._integrals = points, integrals
        self._bits, self._best = 0, list[acb]()

    def are_real(self) -> bool:
        """Return True only if all the integrals are."""
        return all(integral.ball(PRECISIONS[0]).imag.is_zero() for integral in self._integrals)

    def __call__(self, bits: int) -> list[acb]:
        if bits > self._bits:
            with Progress(None) as progress:
                self._bits, self._best = bits, self._solved(bits, progress)
        return self._best

    def _solved(self, bits: int, progress: Progress) -> list[acb]:
        if not (k := len(self._natural)):
            return [acb(0)] * self._equation.order
        bits += 8 * k  # which interpolation at near points loses
        paths = ([self._base, from_rational(point)] for point in self._points)
        matrices = [along(self._equation, path, bits, always, progress, self._natural) for path in paths]
        values = [integral.ball(bits, progress) for integral in self._integrals]
        with precision(bits + 32):
            rows = acb_mat([[matrix[0, j] for j in self._natural] for matrix in matrices])
            found = dict(zip(self._natural, rows.solve(acb_mat(k, 1, values), nonstop=True).entries(), strict=True))
        return [found.get(j, acb(0)) for j in range(self._equation.order)]


def _homogeneous(found: Result, x: str, limits: Limits) -> Operator:
    """Return A L, for the least A that annihilates the right side, whichever roots its calls of RootOf name."""
    t = found.operator.names[0]
    roots = {to_text(node): node for node in calls_in(found.rhs) if node.value is TABLE["RootOf"]}
    ys = {text: symbol(f"_root{i}") for i, text in enumerate(roots)}
    rhs = rewrite(found.rhs, lambda node: ys[to_text(node)] if node.value is TABLE["RootOf"] else None)
    curves = [(y.value, substitute(roots[text].args[0], {x: y})) for text, y in ys.items()]
    parameters = sorted(parameters_in(found.rhs) - {t, x})
    try:
        reader = Reader(rhs, [t, "", *parameters], 1, curves, limits, integrated=1)
    except InputError as error:
        raise _not_holonomic(found.rhs) from error
    if reader.angles:
        raise _not_holonomic(found.rhs)
    if not reader.function:
        return found.operator
    left, right = (coefficient_trees(operator) for operator in (annihilator(reader.function)[0], found.operator))
    values = evaluator_for([*left, *right], t).values([*left, *right])
    return (Ore(values[: len(left)]) * Ore(values[len(left) :])).normal_form()


def _not_holonomic(rhs: Node) -> InputError:
    return InputError(
        f"the right side {excerpt(to_text(tidied(rhs)))} has no known equation with polynomial coefficients, "
        "so the integral cannot be continued; integral_value gives single values"
    )


def _points(equation: Equation, base: Constant, where: Validity, k: int) -> list[fmpq]:
    """Return k short ordinary points on the right of the base, within the first half of the range there."""
    with precision(PRECISIONS[2]):
        start = base.ball().real
        first = min(magnitude(start) - 1, 0) if not start.contains(0) else 0
        for length in islice((fmpq(2) ** j for j in count(first, -1)), PRECISIONS[2] // 2):
            if holds_on(where, start, start + 2 * length):
                step = length / 2 ** (k + equation.degree_of(equation.order)).bit_length()
                origin = (interval(start)[1] / step).ceil()
                grid = (step * (origin + j) for j in count(1))
                return [*islice((t for t in grid if equation.at(from_rational(t)).is_ordinary), k)]
    raise InputError("near is too close to the end of the range in which the equation holds")


def _is_analytic(where: Validity, base: Constant, z: acb) -> bool:
    """Return True only if the range holds the segment from the base to a point."""
    with precision(PRECISIONS[2]):
        return z.imag.is_zero() and holds_on(where, base.ball().real, z.real)


def _followed(bound: Bound, known: Sequence[str], point: Mapping[str, Node]) -> Bound:
    """Return a bound in which each root that moves is a call of RootOf, which names it at a point of its range."""

    def named(node: Node) -> Node | None:
        if not isinstance(root := node.value, PolynomialRoot):
            return None
        within = Range(known, point)
        within.lean(root.walls())
        return PolynomialRoot(root.polynomial, known, root.at(within.point), within.point).call

    return rewrite(bound, named) if isinstance(bound, Node) else bound

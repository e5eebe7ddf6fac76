"""What differs between the differential equation of an integral and its recurrence.

Taking the finite part at a fixed end commutes with Dt and with the shift, so both have the same right side. For the
shift, no end may move with n, and the integrals I(n), ..., I(n + order) must all converge.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

from ...errors import InputError, advice
from ..arithmetic.polynomials import factors, lcm, scalar
from ..catalogue.table import calls_in
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, difference, names, number
from ..functions.reader import Reader
from ..functions.ring import Combination
from ..functions.shift import Shift, shift_reader
from ..local.germ import Germ
from ..local.indexed import IndexedGerm, index_slope, is_integer
from ..operator.normal_form import Operator
from ..printing.elements import tree_of
from ..real.points import held
from ..real.ranges import Range, Refusal
from ..reduction.shift import N
from ..single.integral import SpecialIntegral
from ..single.recurrences import ShiftIntegral
from ..syntax.formulas import filled
from .split import Finder

Problem = SpecialIntegral | ShiftIntegral


class Differentiation:
    """The operator Dt."""

    germ, is_shift = Germ, False

    def reader(self, tree: Node, known: Sequence[str], limits: Limits) -> Reader:
        """Return the reader of an integrand."""
        return Reader(tree, known, 2, limits=limits, integrated=1)

    def problem(self, finder: Finder) -> Problem:
        """Return the telescopers of a function."""
        return SpecialIntegral(finder.f)

    def amended(self, operator: Operator, problems: Sequence[Problem], tree: Node) -> Operator:
        """Return the multiple of the least operator that is to be used."""
        return operator

    def check_cut(self, moving: set[str], t: str) -> None:
        """Refuse a cut or an end, given the names with which it moves."""

    def conditions(self, f: Combination, tree: Node) -> list[Node]:
        """Return what must be positive for f, which is that tree, to have a value."""
        return []

    def check_reach(self, order: int, within: Range) -> None:
        """Refuse unless the cell holds all the values of I that an equation of that order relates."""


class Shifting(Differentiation):
    """The shift of n, which stands in the place of t."""

    germ, is_shift = IndexedGerm, True

    def reader(self, tree: Node, known: Sequence[str], limits: Limits) -> Reader:
        reader = shift_reader(tree, known, limits=limits)
        Shift(reader).check(reader.function)
        return reader

    def problem(self, finder: Finder) -> Problem:
        reader = copy(finder.reader)  # with the same ring
        reader.function = finder.function
        Shift(reader).check(reader.function)
        return ShiftIntegral(reader)

    def amended(self, operator: Operator, problems: Sequence[Problem], tree: Node) -> Operator:
        """The local form of a polynomial would hide a right side 0/0, so such poles are cleared."""
        polynomials = (node for node in calls_in(tree) if node.value.natural_local or node.value.order_zero)
        if any(operator.names[0] in names(node.args[0]) for node in polynomials):
            for problem in problems:
                operator = _without_poles(operator, problem.certificate_in_ring(operator))
        return operator

    def check_cut(self, moving: set[str], t: str) -> None:
        if t in moving:
            raise InputError(
                f"a kink, a turning point or a bound of a path with one cannot move with {t}, nor can the argument of "
                f"abs; write abs(z)^{t} for abs(z^{t})"
            )

    def conditions(self, f: Combination, tree: Node) -> list[Node]:
        """With integers k and c, gamma(k n + c) must be past its last pole, and a degree k n + c above -1."""
        ring = f.ring
        trees = {i: ring.symbols[i].tree for term in f.terms for i, k in term.powers if k > 0}.values()
        calls = [node for node in trees if node.kind == "call" and node.value.last_pole is not None]
        found = [difference(node.args[0], number(node.value.last_pole)) for node in calls]
        degrees = (filled(node.value.natural_degree, node) for node in calls_in(tree) if node.value.natural_degree)
        found += [difference(degree, number(-1)) for degree in degrees]
        values = [ring.algebraic(ring.evaluator.value(z)) for z in found if is_algebraic(z)]
        return [tree_of(z.coefficient()) for z in values if index_slope(z.coefficient()) and is_integer(z)]

    def check_reach(self, order: int, within: Range) -> None:
        walls = [wall for wall in within.walls if N in held(wall.polynomial)]
        within.walls = [replace(wall, harmless=None) if wall in walls else wall for wall in within.walls]
        n, gens = within.names[N], list(within.ring.gens())
        for wall in walls:
            for k in range(1, order + 1):
                p = wall.polynomial.compose(gens[0], gens[N] + k, *gens[N + 1 :])
                within.lean([p], at=wall.at)
                if within.sign(p, wall.at) != wall.sign:
                    raise Refusal(
                        f"the recurrence has the order {order}, and at {n} + {k} "
                        "the integral diverges or meets a singularity",
                        f"; {advice('continuation=True', '--continuation')} gives the recurrence "
                        "of its analytic continuation in the exponent",
                    )


def _without_poles(operator: Operator, g: Combination) -> Operator:
    """Return s L, for the least polynomial s in n with which s g has no pole at a natural number."""
    tower = g.ring.evaluator.tower
    s = tower.base.constant(1)
    for v, k in factors(lcm([s, *(tower.lower(g.coefficient(term).den) for term in g.terms)]), N):
        if (root := tower.base.gen(N) - v).is_constant() and root.leading_coefficient() >= 0:
            s *= v**k
    return replace(operator, coefficients=[[c * scalar(s) for c in row] for row in operator.coefficients])

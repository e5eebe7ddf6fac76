"""The series of a sequence as a function.

A power series has no logarithms and no fractional powers. Since the local basis at 0 is in echelon form, its coordinate
for an element that starts with t^k is its term a_k, and all others are zero.
"""

from collections.abc import Mapping

from ...errors import InputError
from ..analytic.constants import constant, from_rational
from ..analytic.equation import Equation
from ..analytic.paths import regular_point
from ..arithmetic.flint import acb, precision
from ..expressions.limits import Limits
from ..expressions.tree import Node, number
from ..holonomic.function import Function
from ..operator.normal_form import Operator
from ..operator.ore import Ore
from ..operator.taylor import at, taylor_recurrence
from ..operator.text import coefficient_trees
from ..printing.elements import tree_of
from ..real.balls import PRECISIONS
from .sequence import Solution


def generating_function(series: Solution, values: Mapping[str, Node], limits: Limits) -> Function:
    """Return the function sum a_n t^n, with those values for the parameters."""
    parameters = {*series.tower.names[2:]} - {"pi"}
    if missing := parameters - values.keys():
        raise InputError(f"the parameter {min(missing)} needs a value, as in at={{'{min(missing)}': 1}}")
    if unknown := values.keys() - parameters:
        raise InputError(f"the sequence has no parameter {min(unknown)}")
    operator = series.equation()
    if values:
        _check_generic(operator, values)
    equation = Equation(operator, values)
    indices = [element.natural_power for element in regular_point(equation, from_rational(0)).basis]
    count = max([len(series.first), *(k + 1 for k in indices if k is not None)])
    terms = [constant(a, values) for a in series.terms(count)]
    with precision(PRECISIONS[2]):
        if not all(a.ball().is_finite() for a in terms):
            raise InputError("a term of the sequence has no finite value at these parameters")

    def coordinates(bits: int) -> list[acb]:
        with precision(bits + 32):
            return [acb(0) if k is None else terms[k].ball() for k in indices]

    is_real = all(c.is_known_real() for c in [*terms, *equation.operands])
    return Function(operator, number(0), coordinates, values, is_real, limits=limits)


def _check_generic(operator: Operator, values: Mapping[str, Node]) -> None:
    """Refuse values at which the recurrence would divide by zero in each step, so that any term may have a pole."""
    top = taylor_recurrence(Ore.of(coefficient_trees(operator), operator.names[0])).coefficients[-1]
    if all(constant(tree_of(at(top, n)), values).is_zero() for n in range(operator.order + 1)):
        raise InputError("the equation of the sequence degenerates at these parameters; put them into the function")

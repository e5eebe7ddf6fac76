"""The user's own functions as formal functions of Sage, which a result shares with the user's own expressions.

Sage tells ``function("F")`` from ``function("F", nargs=1)``, though both print as F. It saves a call by its name alone,
and opens it as a call of the second. So a result that is opened gets back the first.
"""

import operator
from typing import Any

from sage.symbolic.function import SymbolicFunction
from sage.symbolic.function_factory import function as formal_function
from sage.symbolic.operators import FDerivativeOperator, add_vararg, mul_vararg

from ..._kernel.catalogue.table import Function

_given: set[Any] = set()  # the formal functions that users have given, which are never replaced


def formal_call(function: Function, z: Any) -> Any:
    """Return a function of the user's, or a derivative of it, at a symbolic expression."""
    formal = function.origin
    if isinstance(formal, SymbolicFunction):
        _given.add(formal)
    else:
        formal_function(function.name, nargs=1)  # without it, Sage 9.5 crashes when it prints a call that it has opened
        formal = formal_function(function.name)
    return _derivative(formal, function.order, z)


def reopened(expression: Any) -> Any:
    """Return a rational expression in calls, with the user's formal functions in place of those that Sage has made up.

    It is rebuilt, since Sage 9.5 crashes on a substitution for such a function.
    """
    operation, operands, order = expression.operator(), expression.operands(), 0
    if operation in (add_vararg, mul_vararg) or (operation is operator.pow and operands[1].is_integer()):
        images = [*map(reopened, operands)]
        return expression if all(map(operator.is_, images, operands)) else operation(*images)
    if isinstance(operation, FDerivativeOperator):
        operation, order = operation.function(), len(operation.parameter_set())
    if not isinstance(operation, SymbolicFunction) or operation.number_of_arguments() != 1 or operation in _given:
        return expression
    name = operation.name()
    return _derivative(formal_function(name.decode() if isinstance(name, bytes) else name), order, operands[0])


def _derivative(formal: Any, order: int, z: Any) -> Any:
    return (FDerivativeOperator(formal, [0] * order) if order else formal)(z)

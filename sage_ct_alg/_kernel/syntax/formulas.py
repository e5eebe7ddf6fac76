"""The formulas of the catalogue as trees. See :mod:`..catalogue.record` for F, G, O, U and P.

>>> from sage_ct_alg._kernel.printing.text import to_text
>>> to_text(unfolded(parse("tan(t*x)")))
'sin(t*x)/cos(t*x)'
"""

from functools import cache

from ..catalogue.table import Function, at_arguments
from ..expressions.parts import rational_value
from ..expressions.tree import Node
from .parser import parse

F, G, UNKNOWN = Function("F", arguments="[a] [b] z"), Function("G", arguments="[a] [b] z"), Function("O")
SERIES = (F, G, UNKNOWN)
CONFLUENT = (Function("U", arguments="a b z"), Function("P", arguments="[a] [b] z"))


@cache
def parsed(formula: str) -> Node:
    """Return the tree of a formula, a local form or a bound."""
    return parse(formula, functions={function.name: function for function in (*SERIES, *CONFLUENT)})


def filled(formula: str, part: Node, **values: Node) -> Node:
    """Return a formula at the arguments of a call, or at other values."""
    return at_arguments(parsed(formula), part, **values)


def unfolded(part: Node) -> Node:
    """Return a call by the definition of its function."""
    function = part.value
    return filled(function.at.get(str(rational_value(part.args[-1])), function.definition), part)

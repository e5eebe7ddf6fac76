"""Calls of functions, between trees and the objects of Sage and SymPy.

Sage evaluates a call as it builds it. A special function compares its arguments with numbers, for which it may need
Maxima, and an elementary one uses the domains of the symbols. So Sage evaluates only what is safe: a special function
of rational numbers, and an elementary function of symbols without a domain. Every other call is held.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.constants import pi
from sage.symbolic.function import GinacFunction, SymbolicFunction
from sage.symbolic.operators import FDerivativeOperator, add_vararg

from ..._kernel.catalogue.table import SPELLINGS, TABLE, Function, has_a_pole
from ..._kernel.expressions.parts import rational_value
from ..._kernel.expressions.tree import Node
from ..._kernel.printing.calls import in_other_words
from ..._kernel.syntax.calls import Functions, checked_call, derivative, unknown_function
from ..._kernel.syntax.formulas import filled, unfolded
from ..._kernel.syntax.shorthands import SHORTHANDS
from ...errors import excerpt
from .formal import formal_call

_FUNCTIONS = {**SPELLINGS, **SHORTHANDS, "polygamma": TABLE["psi"]}  # SymPy turns digamma(z) into polygamma(0, z)


def from_sage(value: Any, read: Callable[[Any], Node], own: Functions) -> Node:
    """Return the tree of a symbolic expression that is a call."""
    operation, order = value.operator(), 0
    if isinstance(operation, FDerivativeOperator):
        operation, order = operation.function(), len(operation.parameter_set())
    name = operation.name() if hasattr(operation, "name") else str(operation)
    function = _function(name, own if isinstance(operation, SymbolicFunction) else None, operation, order, value)
    return checked_call(function, [*map(read, value.operands())], None)


def from_sympy(value: Any, read: Callable[[Any], Node], own: Functions) -> Node:
    """Return the tree of a SymPy expression that is a call."""
    import sympy
    from sympy.core.function import AppliedUndef

    inner, order = value.expr if isinstance(value, sympy.Subs) else value, 0
    if isinstance(inner, sympy.Derivative) and set(inner.variables) == set(inner.expr.args):
        inner, order = inner.expr, len(inner.variables)
    name, arguments = inner.func.__name__, inner.args
    if isinstance(value, sympy.Subs):
        arguments = [argument.subs(dict(zip(value.variables, value.point, strict=True))) for argument in arguments]
    function = _function(name, own if isinstance(inner, AppliedUndef) else None, inner.func, order, value)
    return checked_call(function, [*map(read, arguments)], None)


def _function(name: str, own: Functions | None, origin: Any, order: int, value: Any) -> Function:
    """Return a derivative of one of the user's ``own`` functions, or without those a function of the table."""
    function = _FUNCTIONS.get(name) if own is None else own.get(name)
    if function is None or (own is None and order):
        raise unknown_function(name, None, f", in {excerpt(value)}")
    return derivative(replace(function, origin=origin) if function.equation else function, order)


def for_sage(node: Node, arguments: Sequence[Any]) -> Node | None:
    """Return a call by other functions, if Sage lacks it or would misjudge it at those symbolic expressions."""
    function, n, z = node.value, arguments[0], arguments[-1]
    if function.definition and not hasattr(import_module("sage.functions.all"), function.name):
        return unfolded(node)
    if function is TABLE["factorial"] and z.is_constant():  # Sage has no value for factorial(pi)
        return unfolded(node)
    if function.sage_values and z.is_numeric():
        for point, formula in function.sage_values.items():
            if (z - QQ(point)).is_zero():
                return filled(formula, node)
    if function.sage_fails_at_numbers and (z.has(pi) or not any(c.variables() for c in arguments[1:])):
        return _as_a_series(node)
    if function.sage_misjudges_negative_orders and (m := arguments[1]).is_numeric() and m.is_negative():
        return _as_a_series(node)
    needs_series = function.sage_needs_series == "always" or (
        function.sage_needs_series == "at numbers" and z.is_numeric()
    )
    parts = n.operands() if needs_series and n.operator() is add_vararg else [n]
    if needs_series and any(part.is_numeric() and not part.is_integer() for part in parts):
        is_stable = function.positive_series and not z.variables() and z.is_positive()
        return filled(function.positive_series, node) if is_stable else _as_a_series(node)
    return in_other_words(node, "sage")


def _as_a_series(node: Node) -> Node | None:
    """Return a call by pFq, unless a gamma function in that formula is infinite."""
    tree = filled(node.value.series, node)
    return None if has_a_pole(tree, rational_value) else tree


def sage_call(function: Function, arguments: Sequence[Any]) -> Any:
    """Return a function at some symbolic expressions, or lists of them, held unless it is safe to evaluate."""
    if function.equation:
        return formal_call(function, arguments[0])
    builtin = getattr(import_module("sage.functions.all"), function.name)
    entries = [entry for argument in arguments for entry in (argument if isinstance(argument, list) else [argument])]
    if all(map(_is_rational, entries)):
        return builtin(*arguments)
    is_elementary = isinstance(builtin, GinacFunction) or function.name in ("gamma", "psi", "log")
    has_domain = any(v.is_real() for entry in entries for v in entry.variables())
    return builtin(*arguments, hold=has_domain or not is_elementary)


def _is_rational(value: Any) -> bool:
    return bool(value.is_numeric() and QQ.has_coerce_map_from(parent(value.pyobject())))


def for_sympy(node: Node, arguments: Sequence[Any]) -> Node | None:
    """Return a call by other functions, if SymPy lacks it or would take an index among its arguments for an integer."""
    function, (n, *others) = node.value, arguments
    if function.series:
        is_misjudged = not n.is_integer and (n.is_Number or any(c.could_extract_minus_sign() for c in others))
        if is_misjudged or not function.spelling("sympy"):
            return _as_a_series(node)
    return unfolded(node) if function.definition and not function.spelling("sympy") else None


def sympy_call(function: Function, arguments: Sequence[Any]) -> Any:
    """Return a function at some SymPy expressions, or lists of them."""
    import sympy

    if name := function.spelling("sympy"):
        return getattr(sympy, name)(*arguments)
    origin, z = function.origin, sympy.Dummy("z")
    formal = origin if isinstance(origin, sympy.FunctionClass) else sympy.Function(function.name)
    return formal(z).diff(z, function.order).subs(z, arguments[0]) if function.order else formal(*arguments)

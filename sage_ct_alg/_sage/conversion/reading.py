"""Everything that a user may give as an expression, as a tree."""

import operator
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from numbers import Integral, Rational
from typing import Any, Literal

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.function_field.element import FunctionFieldElement
from sage.rings.function_field.function_field import FunctionField
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.qqbar import AlgebraicNumber_base
from sage.rings.rational_field import QQ
from sage.structure.element import Element, parent
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._kernel.arithmetic.flint import fmpq
from ..._kernel.expressions.limits import DEFAULT, Limits
from ..._kernel.expressions.tree import (
    Node,
    difference,
    names,
    number,
    power,
    product,
    quotient,
    substitute,
    symbol,
    total,
)
from ..._kernel.printing.text import signed_product
from ..._kernel.problems.reading import Given, Reading
from ..._kernel.syntax import constants
from ..._kernel.syntax.calls import Functions, raised
from ..._kernel.syntax.constants import NUMBERS, constant
from ..._kernel.syntax.naming import Parameters, variable_name
from ..._kernel.syntax.naming import parameter_names as parameter_names
from ...errors import InputError, excerpt, warn
from .calls import from_sage, from_sympy
from .constants import absolute_form, algebraic_leaf, generator_leaf, to_flint, with_radicals
from .floats import float_value, sympy_float_value
from .kinds import is_polynomial_ring
from .threads import require_main_thread
from .writing import generators

_I = constant("I")
_SAGE_OPERATIONS = {
    None: "leaf",
    add_vararg: "sum",
    mul_vararg: "product",
    operator.pow: "power",
    tuple: "list",
    operator.eq: "equation",
    **dict.fromkeys((operator.ne, operator.lt, operator.le, operator.gt, operator.ge), "inequality"),
}
_SYMPY_OPERATIONS = {
    "Add": "sum",
    "Mul": "product",
    "Pow": "power",
    "Tuple": "list",
    "TupleArg": "list",  # the indices of hyper
    "Equality": "equation",
}


def is_sympy(value: Any) -> bool:
    """Return whether a value is SymPy's, without loading SymPy."""
    return any(str(cls.__module__).startswith("sympy.") for cls in type(value).__mro__)


def infinite_sign(value: Any) -> Literal[-1, 0, 1]:
    """Return the sign of an infinite value, in any system's spelling, and 0 for any other."""
    if isinstance(value, Rational) or taken_apart(value)[1]:
        return 0  # Python refuses to print a long integer
    is_symbol = value.is_symbol() if isinstance(value, Expression) else getattr(value, "is_Symbol", False)
    if is_symbol or generators(parent(value)):
        return 0  # even if its name is inf
    return constants.infinite_sign(str(value))


def defining_curves(field: Any) -> list[tuple[str, Node]]:
    """Return the generators of a tower of function fields with their polynomials, lowest first."""
    if hasattr(field, "_curves"):
        # Its names were settled when it was made, so they are symbols now, and no longer text.
        return [(y, substitute(m, {name: symbol(name) for name in names(m)})) for y, m in field._curves()]
    if not isinstance(field, FunctionField) or field.base_field() is field:
        return []
    return [*defining_curves(field.base_field()), (field.variable_name(), _in_generator(field.polynomial(), field))]


def read(
    value: Any,
    variables: Collection[str] = (),
    limits: Limits = DEFAULT,
    equation: bool = False,
    parameters: Parameters = None,
    functions: Functions | None = None,
) -> Node:
    """Return the tree of a value. With ``equation``, a = b is read as a - b."""
    return Reading(limits, parameters, functions or {}).tree(as_given(value, equation, functions), variables, equation)


def as_given(value: Any, equation: bool = False, functions: Functions | None = None) -> Given:
    """Return the tree of an object. Text stays as it is, since its meaning depends on the names of the problem."""
    if isinstance(value, str):
        return value
    operation, sides = taken_apart(value) if equation else ("", ())
    if operation == "equation":
        return difference(*map(read, sides))
    try:
        return _tree(value, functions)
    except RecursionError:
        raise InputError("the expression is nested too deeply to be converted; give it as text") from None


def taken_apart(value: Any) -> tuple[str, Sequence[Any]]:
    """Return the outermost operation of an expression of Sage or SymPy, and its operands. All else is a leaf."""
    if isinstance(value, Expression):
        return _SAGE_OPERATIONS.get(value.operator(), "call"), value.operands()
    if getattr(value, "is_Atom", True):
        return "leaf", ()
    return _SYMPY_OPERATIONS.get(type(value).__name__) or ("inequality" if value.is_Relational else "call"), value.args


def _tree(value: Any, functions: Functions | None = None) -> Node:
    if isinstance(value, Expression):
        return _expression(functions or {}, {}, value)
    if isinstance(value, Element):
        return _element(value)
    if is_sympy(value):
        if getattr(value, "is_Poly", False):
            _check_characteristic(value.domain)
            value = value.as_expr()
        return _expression(functions or {}, {}, value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return number(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, float | complex):
        return _complex(value.real, value.imag)
    raise InputError(f"cannot read a {type(value).__name__} as an expression: {excerpt(value)}")


def _element(value: Any) -> Node:
    ring = parent(value)
    if hasattr(value, "_tree"):
        return value._tree()
    if isinstance(value, Integral | Rational):
        return number(to_flint(QQ(value)))
    _check_characteristic(ring)
    if isinstance(value, NumberFieldElement):
        return _number_field_element(value)
    if isinstance(value, AlgebraicNumber_base):
        require_main_thread("read an algebraic number")
        return number(to_flint(QQ(value))) if value.degree() == 1 else algebraic_leaf(value)
    if isinstance(value, FunctionFieldElement):
        return _tree(value.element()) if ring.base_field() is ring else _in_generator(value, ring)
    if isinstance(value, FractionFieldElement):
        top = _tree(value.numerator())
        return top if value.denominator() == 1 else quotient(top, _tree(value.denominator()))
    if is_polynomial_ring(ring):
        return _polynomial(value, [symbol(name) for name in ring.variable_names()])
    if hasattr(value, "imag") and not ring.is_exact() and not generators(ring):
        return _complex(value.real(), value.imag())
    raise InputError(f"cannot read an element of {ring} as an algebraic function")


def _polynomial(value: Any, variables: Sequence[Node]) -> Node:
    """Return the terms from the highest down, written as people write them."""
    # In one variable, Sage's exponents are no tuples.
    coefficients = {tuple(m) if hasattr(m, "__len__") else (m,): c for m, c in value.dict().items()}
    terms = []
    for m in sorted(coefficients, reverse=True):
        powers = [power(v, int(k)) for v, k in zip(variables, m, strict=True) if k]
        c = _tree(coefficients[m])
        terms.append(signed_product(c.value, powers) if c.kind == "number" and c.value else product(c, *powers))
    return total(terms)


def _check_characteristic(ring: Any) -> None:
    with suppress(NotImplementedError):
        if hasattr(ring, "characteristic") and (p := ring.characteristic()):
            raise InputError(f"the base has the positive characteristic {p}; it must be zero")


def _in_generator(value: Any, field: Any) -> Node:
    y = symbol(field.variable_name())
    return total([product(_tree(c), power(y, k)) for k, c in enumerate(value.list()) if c or not k])


def _number_field_element(value: Any) -> Node:
    field = value.parent().number_field() if hasattr(value.parent(), "ring_generators") else value.parent()
    if not field.is_absolute():
        absolute, to_absolute = absolute_form(field)
        return _tree(absolute(to_absolute(field(value)).list()))
    if field(value).is_rational():
        return number(to_flint(QQ(value)))
    gen = generator_leaf(field)
    return _polynomial(field(value).polynomial(), [gen])


def _complex(real: Any, imaginary: Any) -> Node:
    a, b = number(float_value(real)), number(float_value(imaginary))
    return total([a, product(b, _I)]) if b.value else a


def _expression(functions: Functions, symbols: dict[Any, Node], value: Any) -> Node:
    """Return the tree of an expression of Sage or SymPy. Those of SymPy's symbols that were met are in ``symbols``."""
    operation, operands = taken_apart(value)
    if operation == "leaf":
        return _sage_leaf(value) if isinstance(value, Expression) else _sympy_leaf(value, symbols)
    convert = partial(_expression, functions, symbols)
    match operation:
        case "sum" | "product" | "list":
            return Node(operation, [*map(convert, operands)])
        case "power":
            return raised(convert(operands[0]), convert(operands[1]))
        case "call":
            return (from_sage if isinstance(value, Expression) else from_sympy)(value, convert, functions)
    raise InputError(f"only a curve may be an equation, and nothing may be an inequality: {excerpt(value)}")


def _sage_leaf(value: Any) -> Node:
    if value.is_symbol():
        return symbol(str(value))
    return with_radicals(_tree(value.pyobject())) if value.is_numeric() else _constant(str(value))


def _sympy_leaf(value: Any, symbols: dict[Any, Node]) -> Node:
    if not hasattr(value, "is_Symbol"):
        raise InputError(f"cannot read a {type(value).__name__} as an expression")
    if value.is_Symbol:
        return symbols.get(value) or _sympy_symbol(value, symbols)
    if value.is_Rational:
        return number(fmpq(int(value.p), int(value.q)))
    return number(sympy_float_value(value)) if value.is_Float else _constant(str(value))


def _sympy_symbol(value: Any, symbols: dict[Any, Node]) -> Node:
    """Return the leaf of a symbol that is met for the first time."""
    if (name := variable_name(value.name)) != value.name:
        warn(f"the symbol {value.name} is written as {name}")
    if any(other.name == value.name and (value.is_Dummy or other.is_Dummy) for other in symbols):
        raise InputError(f"a Dummy and another symbol are both named {name}; rename one of them")
    return symbols.setdefault(value, symbol(name))


def _constant(name: str) -> Node:
    if name in ("e", "E"):
        return constant("E")
    if name not in ("pi", *NUMBERS):
        raise InputError(f"{name} is not an algebraic number; put a parameter in its place")
    return constant(name)

"""Applying sum c_k Dt^k to the kinds of function that users hold."""

from collections.abc import Callable
from typing import Any

from sage.rings.function_field.element import FunctionFieldElement
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from ..._kernel.curve.derivation import derivative
from ..._kernel.evaluation.evaluator import Evaluator
from ..._kernel.evaluation.integrand import Integrand
from ..._kernel.syntax.expression import Node, names, product, symbol, total
from ..._kernel.syntax.limits import UNLIMITED
from ...errors import InputError
from ..answers import like
from ..conversion.kinds import is_series_ring
from ..conversion.reading import defining_curves, is_sympy, read
from ..conversion.symbolic import to_symbolic
from ..conversion.writing import generators, to_sympy
from ..fields.element import AlgebraicFunction


def apply(coefficients: list[Any], t: str, h: Any) -> Any:
    """Return sum c_k d^k h / dt^k."""
    if isinstance(h, AlgebraicFunction | FunctionFieldElement):
        return _on_a_curve([*map(read, coefficients)], t, h)
    if is_sympy(h):
        symbols = {s.name: s for s in h.free_symbols}
        values, variable = [to_sympy(read(c), symbols) for c in coefficients], to_sympy(symbol(t), symbols)
        return _combine(values, h, lambda f: f.diff(variable))
    if isinstance(h, Element) and generators(h.parent()):
        return _in_a_ring(coefficients, t, h)
    h = h if isinstance(h, Expression) else to_symbolic(read(h, [t]))
    return _combine([to_symbolic(read(c)) for c in coefficients], h, lambda f: f.derivative(to_symbolic(symbol(t))))


def _combine(coefficients: list[Any], h: Any, step: Callable[[Any], Any]) -> Any:
    derivatives = [h]
    while len(derivatives) < len(coefficients):
        derivatives.append(step(derivatives[-1]))
    terms = [c * f for c, f in zip(coefficients, derivatives, strict=False)]
    return sum(terms[1:], terms[0]) if terms else h - h


def _in_a_ring(coefficients: list[Any], t: str, h: Any) -> Any:
    variable = generators(h.parent()).get(t)
    if variable is not None:
        return _combine(coefficients, h, lambda f: f.derivative(variable))
    if is_series_ring(h.parent()):
        raise InputError(f"the series is not in the variable {t} of the operator")
    return like(h, Integrand(product(read(h), *map(read, coefficients[:1] or [0])), "", t, (), UNLIMITED).element())


def _on_a_curve(coefficients: list[Node], t: str, h: Any) -> Any:
    field, tree = h.parent(), read(h)
    x = field._tower.names[0] if isinstance(h, AlgebraicFunction) else field.rational_function_field().variable_name()
    everything = total([tree, *map(symbol, names(*coefficients) | {t})])
    integrand = Integrand(everything, x, None if x == t else t, defining_curves(field), UNLIMITED)
    evaluator = Evaluator(integrand.variables(), UNLIMITED)
    integrand.evaluate_in(evaluator)
    f, *values = evaluator.values([tree, *coefficients])
    return like(h, _combine(values, f, lambda g: derivative(g, g.tower.names.index(t))), integrand)

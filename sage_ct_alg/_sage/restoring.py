"""Objects from the plain data of pickles."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .._kernel.asymptotics.formula import Formula
from .._kernel.curve.tower import Element
from .._kernel.evaluation.evaluator import Evaluator
from .._kernel.expressions.limits import DEFAULT, SAVED, UNLIMITED, Limits
from .._kernel.expressions.tree import names
from .._kernel.sequences.sequence import Solution
from .asymptotics import Asymptotics
from .conversion.plain import load_numbers, load_polynomial, load_tree
from .fields.definition import Definition
from .fields.field import AlgebraicFunctionField
from .operators.recurrence import recurrence_ring
from .operators.ring import operator_ring
from .sequences import HolonomicSequence
from .values import restored_function

_PICKLED = replace(SAVED, size=10**10, constants=UNLIMITED.constants)
"""Sage's ``load`` takes no limits, so these must admit what arithmetic or raised limits have made."""

_SPARSE = replace(_PICKLED, degree=UNLIMITED.degree)
"""A field keeps only the terms that occur, so a high degree costs nothing."""


def _field(data: Any) -> Any:
    return _field_of(Definition.load(data, _SPARSE), data)


def _field_of(definition: Definition, data: Any) -> Any:
    """Return the field, which from now on has the limits that it was made with, if they were saved."""
    definition.evaluator.tower.limits = Limits(**data["limits"]) if "limits" in data else SAVED
    return AlgebraicFunctionField(definition)


def _element(data: Any) -> Any:
    """The field may exist already, with limits that are too low for the element. So that is read in a copy."""
    definition = Definition.load(data["field"], _SPARSE)
    value = definition.evaluator.value(load_tree(data["value"]))
    field = _field_of(definition, data["field"])
    return field._wrap(Element(field._tower, value.num, value.den))


def _ring(data: Any) -> Any:
    return operator_ring(load_numbers(data["numbers"]), tuple(data["variables"]))


def _operator(data: Any) -> Any:
    ring = _ring(data["ring"])
    return ring(_coefficients(data, ring.base_ring()))


def _recurrence(data: Any) -> Any:
    ring = _recurrence_ring(data["ring"])
    return ring([*map(ring._from_flat, _coefficients(data, ring._fractions))])._failing_at(data.get("exceptions", ()))


def _coefficients(data: Any, field: Any) -> list[Any]:
    return [field(*(load_polynomial(p, field.ring()) for p in pair)) for pair in data["coefficients"]]


def _recurrence_ring(data: Any) -> Any:
    return recurrence_ring(load_numbers(data["numbers"]), tuple(data["variables"]))


def _sequence(data: Any) -> Any:
    """A generating function is saved as its sequence, with the values of the parameters."""
    operator, first = ([*map(load_tree, data[part])] for part in ("operator", "first"))
    variables = ("", data["t"], *sorted(names(*operator, *first) - {data["t"]}))
    Evaluator(variables, _PICKLED).values([*operator, *first])  # refuses what is past the limits
    sequence = HolonomicSequence(Solution(data["t"], operator, first))
    if "function at" not in data:
        return sequence
    return sequence._function_at({name: load_tree(value) for name, value in data["function at"].items()}, DEFAULT)


RESTORERS: dict[str, Callable[[Any], Any]] = {
    "field": _field,
    "element": _element,
    "operator ring": _ring,
    "operator": _operator,
    "recurrence ring": _recurrence_ring,
    "recurrence": _recurrence,
    "sequence": _sequence,
    "asymptotics": lambda data: Asymptotics(Formula.from_record(data, _PICKLED)),
    "integral function": restored_function,
}

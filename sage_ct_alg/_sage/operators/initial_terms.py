"""The ring in which a series lies: it holds the operator's constants and the initial terms.

Text and symbolic expressions stay among the operator's constants if they all lie there, and otherwise make
the series symbolic. Elements of Sage's exact rings keep it exact.
"""

from collections.abc import Callable, Mapping, Set
from importlib.util import find_spec
from itertools import islice
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, InfinityElement
from sage.structure.parent import Parent
from sage.structure.sequence import Sequence
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from ..._kernel.expressions import parts
from ..._kernel.expressions.limits import Limits
from ..._kernel.expressions.tree import names
from ...errors import InputError
from ..conversion.reading import is_sympy, read
from ..conversion.symbolic import to_symbolic
from ..conversion.writing import generators
from .algebraic_numbers import common_field
from .scalars import carry, fractions, irrationals, number_field, value_in
from .transcendental import is_algebraic, without_decimals


def as_list(given: Any, limits: Limits) -> list[Any]:
    """Return the initial terms, which must come in an order and have an end."""
    if isinstance(given, str | bytes | Parent | Mapping | Set) or not hasattr(given, "__iter__"):
        raise InputError("the initial terms must be a list")
    terms = [*islice(given, limits.terms + 1)]
    limits.check("terms", len(terms))
    return terms


def in_one_ring(given: list[Any], constants: Any, t: str) -> tuple[Any, list[Any], Callable[[Any], Any]]:
    """Return the ring, the terms in it, and the map of the constants into it."""
    terms = [_exact(term, constants) for term in given]
    for term in terms:
        if t in (map(str, term.variables()) if term.parent() is SR else generators(term.parent())):
            raise InputError(f"an initial term must be a constant, but {term} is given in the variable {t}")
    if any(term.parent() is SR for term in terms):
        return SR, [term if term.parent() is SR else to_symbolic(read(term)) for term in terms], lambda c: carry(c, SR)
    numbers, rings = number_field(constants), {term.parent() for term in terms} - {ZZ, QQ}
    if {*map(number_field, rings)} <= {QQ, numbers} or (constants is QQ and len(rings) == 1):
        ring = Sequence([constants.one(), *terms]).universe()  # Sage's coercion, which has no embedding to find here
        if isinstance(ring, Parent):
            return ring, [*map(ring, terms)], ring
    trees = [*map(read, terms)]
    variables = sorted(names(*trees) | generators(constants).keys())
    others = [z for tree in trees for z in (irrationals(tree) or {}).values()]
    ring = fractions(common_field([numbers], others, [t, *variables]), variables)
    return ring, [value_in(tree, ring) for tree in trees], lambda c: ring(carry(c, ring))


def _exact(term: Any, constants: Any) -> Any:
    """Return a term as an element of an exact ring or of the symbolic ring."""
    if is_sympy(term) and hasattr(term, "atoms"):
        from sympy import Function, NumberSymbol

        term = term._sage_() if term.atoms(Function, NumberSymbol) else term
    if isinstance(term, str) and not parts.is_algebraic(tree := read(term)):
        term = to_symbolic(tree)
    if isinstance(term, Expression):
        if not is_algebraic(term):
            return without_decimals(SR(term))
    elif isinstance(term, Element) and term.parent().is_exact() and not isinstance(term, InfinityElement):
        return term
    tree = read(term)
    value = value_in(tree, constants)
    return to_symbolic(tree) if value is None or "pi" in names(tree) else value


def power_series(ring: Any, t: str, terms: list[Any], count: int) -> Any:
    """Return a series. Sage asks whether each coefficient is zero, and asks Maxima if that has no numerical value."""
    if ring is SR and find_spec("sage.interfaces.maxima_lib") is None:
        for c in terms:
            if not (c.is_trivial_zero() or is_algebraic(c) or _is_comparable(c)):
                raise InputError(
                    f"without Maxima, Sage has no series with the coefficient {c}; put a symbol in its place"
                )
    return PowerSeriesRing(ring, t)(terms, prec=count)


def _is_comparable(term: Any) -> bool:
    try:
        return (term == 0).test_relation() is not NotImplemented
    except RuntimeError:  # a polynomial of Sage's at a symbolic degree
        return False

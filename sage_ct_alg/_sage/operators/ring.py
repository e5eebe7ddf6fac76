"""The ring C(t)[Dt], and the kernel's operators as its elements."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from operator import add, mul, sub
from typing import Any

from sage.categories.action import Action
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.coerce_maps import CallableConvertMap
from sage.structure.parent import Parent

from ..._kernel.operator.ore import Ore
from ..._kernel.operator.text import free_name
from ...errors import InputError
from ..conversion.function_fields import numbers_of
from ..conversion.kinds import is_polynomial_ring
from ..conversion.plain import reduction
from ..conversion.writing import generators, tower_of_rings
from .algebraic_numbers import common_field, generator_in
from .operator import DifferentialOperator
from .ore_ring import OreRing
from .scalars import carry, names_in, number_field, to_fraction
from .symbolic_scalars import symbolic_action


class OperatorRing(OreRing):
    """Operators over the fractions of a polynomial ring in t and the parameters."""

    Element = DifferentialOperator

    @cached_property
    def _derivation(self) -> Any:
        return self.base_ring().derivation(self.base_ring().gen(0))

    @cached_property
    def _t(self) -> str:
        return self.base_ring().variable_names()[0]

    @cached_property
    def _parameters(self) -> tuple[str, ...]:
        return self.base_ring().variable_names()[1:]

    @cached_property
    def _numbers(self) -> Any:
        return self.base_ring().base_ring()

    @cached_property
    def _over_constants(self) -> Any:
        """The polynomials in t over the field of constants."""
        return PolynomialRing(self._constants.fraction_field(), self._t)

    @cached_property
    def _constants(self) -> Any:
        return PolynomialRing(self._numbers, self._parameters) if self._parameters else self._numbers

    @cached_property
    def _over_parameters(self) -> Any:
        """The polynomials in t over those in the parameters, which are the entries of ``list()``."""
        ring, flat = PolynomialRing(self._constants, self._t), self.base_ring().ring()
        # Sage's own way to take them back is to run their text, in which lambda is no name.
        with suppress(AssertionError):  # it takes a conversion only once
            flat.register_conversion(CallableConvertMap(ring, flat, partial(carry, target=flat), False))
        return ring

    def _by_t(self, p: Any) -> Any:
        """Return a polynomial in t and the parameters as one in t alone."""
        if not self._parameters:
            return p
        rows: dict[int, dict[Any, Any]] = {}
        for exponents, c in p.dict().items():
            k, *rest = exponents
            rows.setdefault(k, {})[tuple(rest) if len(rest) > 1 else rest[0]] = c
        return self._over_parameters({k: self._constants(row) for k, row in rows.items()})

    def _coerce_map_from_(self, other: Any) -> Any:
        """Take in the operators in the same t, and the functions, whose variables and numbers are all here."""
        scalars = self._scalars_of(other)
        if scalars is None or other is self.base_ring():
            return False if isinstance(other, OperatorRing) else super()._coerce_map_from_(other)
        has_numbers = generator_in(number_field(scalars), self._numbers) is not None
        if not has_numbers or not generators(scalars).keys() <= {self._t, *self._parameters}:
            return False
        return CallableConvertMap(other, self, self._carried, parent_as_first_arg=False)

    def _carried(self, value: Any) -> DifferentialOperator:
        coefficients = value._fractions() if isinstance(value, DifferentialOperator) else [value]
        return self([self.base_ring()(carry(c, self.base_ring().ring())) for c in coefficients])

    def _pushout_(self, other: Any) -> Any:
        """Let different parameters and number fields meet in the ring that has them all."""
        scalars = self._scalars_of(other)
        if scalars is None:
            return None
        variables = (self._t, *sorted({*self._parameters, *generators(scalars)} - {self._t}))
        return operator_ring(common_field([self._numbers, number_field(scalars)], [], variables), variables)

    def _get_action_(self, other: Any, op: Any, self_on_left: bool) -> Any:
        """Sage would take a foreign scalar through C(t), which claims to hold every number field."""
        if op not in (add, sub, mul) or self._scalars_of(other) is not other:
            return symbolic_action(self, other, op, self_on_left)
        if number_field(other) in (QQ, self._numbers) and self.base_ring().has_coerce_map_from(other):
            return None
        return _ScalarOperation(other, self, not self_on_left, op)

    def _scalars_of(self, other: Any) -> Any:
        """Return the coefficients of a ring of operators in t, a ring of rational functions itself, or else None."""
        if isinstance(other, OperatorRing):
            return other.base_ring() if other._t == self._t else None
        if not isinstance(other, Parent) or number_field(other) is None or self.variable_name() in generators(other):
            return None
        rings = tower_of_rings(other)[:-1]
        return other if all(is_polynomial_ring(r) or isinstance(r, FractionField_generic) for r in rings) else None

    def _variables(self) -> list[str]:
        return [self._t, *self._parameters]

    @staticmethod
    def _constant(numbers: Any, variables: tuple[str, ...], c: Any) -> DifferentialOperator:
        """Return a fraction in those numbers and variables as an operator of order 0."""
        return operator_ring(numbers, variables)([c])

    @staticmethod
    def _from_kernel(operator: Ore) -> DifferentialOperator:
        """Return an operator of the kernel as it stands, over the numbers and parameters that occur in it."""
        operator = Ore.of(operator.trees(), operator.t)
        tower = operator.tower
        if any(z is not tower.theta for z in tower.generators):
            raise InputError(f"the coefficients of an operator must be rational in {operator.t} and the parameters")
        ring = operator_ring(numbers_of(tower), tower.names[1:])
        return ring([to_fraction(c, ring.base_ring()) for c in operator.coefficients])

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("operator ring", self._dump())


class _ScalarOperation(Action):
    """The sum, difference or product of a scalar and an operator, in the ring that holds both."""

    def codomain(self) -> Any:
        return self.domain()._pushout_(self.actor())

    def _act_(self, scalar: Any, operator: Any) -> Any:
        scalar, operator = map(self.codomain(), (scalar, operator))
        return self.operation()(scalar, operator) if self.is_left() else self.operation()(operator, scalar)


@lru_cache(maxsize=32)
def operator_ring(numbers: Any, variables: Sequence[str]) -> OperatorRing:
    """Return the ring of operators in the first variable."""
    field = PolynomialRing(numbers, variables).fraction_field()
    return OperatorRing(field, free_name("D" + variables[0], names_in(field)))

"""The ring C(t)[Dt], and the kernel's operators as its elements."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..conversion.plain import dump_numbers, reduction
from .operator import DifferentialOperator


class OperatorRing(OrePolynomialRing):
    """Operators over the fractions of a polynomial ring in t and the parameters."""

    Element = DifferentialOperator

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

    def _by_t(self, p: Any) -> Any:
        """Return a polynomial in t and the parameters as one in t alone."""
        if not self._parameters:
            return p
        rows: dict[int, dict[Any, Any]] = {}
        for exponents, c in p.dict().items():
            k, *rest = exponents
            rows.setdefault(k, {})[tuple(rest) if len(rest) > 1 else rest[0]] = c
        return PolynomialRing(self._constants, self._t)({k: self._constants(row) for k, row in rows.items()})

    def _pushout_(self, other: Any) -> Any:
        """Let operators with different parameters meet in the ring that has them all."""
        if isinstance(other, OperatorRing) and other._t == self._t and {QQ, self._numbers} >= {other._numbers}:
            return operator_ring(self._numbers, (self._t, *sorted({*self._parameters, *other._parameters})))
        return None

    def _dump(self) -> dict[str, Any]:
        return {"numbers": dump_numbers(self._numbers), "variables": [self._t, *self._parameters]}

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("operator ring", self._dump())


@lru_cache(maxsize=32)
def operator_ring(numbers: Any, variables: Sequence[str]) -> OperatorRing:
    """Return the ring of operators in the first variable."""
    field = PolynomialRing(numbers, variables).fraction_field()
    name = "D" + variables[0]
    while name in variables:
        name += "_"
    return OperatorRing(field, None, field.derivation(field.gen(0)), name, False)

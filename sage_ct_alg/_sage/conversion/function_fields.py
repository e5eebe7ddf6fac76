"""Sage's rings and function fields for the tower of a plane curve."""

from typing import Any

from sage.rings.function_field.constructor import FunctionField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.proof.proof import WithProof

from ..._kernel.arithmetic.polynomials import Poly, coefficients
from ..._kernel.curve.tower import Element, Tower
from .constants import sage_field, to_integer

try:
    from sage.rings.function_field.function_field_polymod import FunctionField_char_zero
except ImportError:  # before Sage 10
    from sage.rings.function_field.function_field import FunctionField_char_zero


def numbers_of(tower: Tower) -> Any:
    """Return the number field of a tower."""
    curves = [z.meaning.value for z in tower.generators if z.meaning.kind == "symbol"]
    return sage_field(tower.constants, tower.theta.meaning if tower.theta else None, [*tower.names, *curves])


class Rings:
    """The constants K = C(t), the polynomials K[x] and the rational functions K(x) under a tower."""

    def __init__(self, tower: Tower) -> None:
        self.tower = tower
        self.numbers = numbers_of(tower)
        x, *others = tower.names
        self._scalars = PolynomialRing(self.numbers, others) if others != [""] else self.numbers
        self.constants = self._scalars.fraction_field()
        self.polynomials = PolynomialRing(self.constants, x)
        self.rational_functions = FunctionField(self.constants, x)

    def polynomial(self, f: Element) -> Any:
        """Return an element that is a polynomial in x."""
        return self._polynomial(f.num) / self._polynomial(f.den)[0]

    def extension(self, name: str, m: Poly, variable: int) -> Any:
        """Return the function field of a polynomial in one variable of the tower's ring."""
        polynomial = PolynomialRing(self.rational_functions, name)(self._by_y(m, variable))
        try:
            with WithProof("polynomial", False):
                return self.rational_functions.extension(polynomial, name)
        except TypeError:  # Sage tests m for irreducibility, which it cannot do over every number field
            return FunctionField_char_zero(polynomial, (name,))

    def in_extension(self, f: Element, field: Any) -> Any:
        """Return an element in the function field of the curve."""
        curves = [z.variable for z in self.tower.generators if z is not self.tower.theta]
        top = self._by_y(f.num, curves[0] if curves else self.tower.unknown)
        terms = (field(c) * field.gen() ** j if j else field(c) for j, c in top.items())
        return field.sum(terms) / field(self.rational_functions(self._polynomial(f.den)))

    def _by_y(self, p: Poly, variable: int) -> dict[int, Any]:
        return {j: self.rational_functions(self._polynomial(c)) for j, c in coefficients(p, variable).items()}

    def _polynomial(self, p: Poly) -> Any:
        tower, terms = self.tower, dict[int, dict[Any, Any]]()
        theta = tower.theta.variable if tower.theta else None
        for exponents, c in p.terms():
            j, *rest = map(int, exponents[tower.slots : -1])
            row, key = terms.setdefault(j, {}), tuple(rest) if len(rest) > 1 else rest[0]
            power_of_theta = 1 if theta is None else self.numbers.gen() ** int(exponents[theta])
            row[key] = row.get(key, 0) + to_integer(c) * power_of_theta
        scalar = self._scalars if self._scalars is not self.numbers else lambda row: row[0]
        return self.polynomials({j: self.constants(scalar(row)) for j, row in terms.items()})

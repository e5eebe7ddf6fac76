"""The kernel's operators as elements of C(t)[Dt], or of C[n][Sn]."""

from typing import Any

from sage.rings.rational_field import QQ

from ..._kernel.arithmetic.flint import fmpz_poly
from ..._kernel.operator.normal_form import Operator, terms
from ..conversion.constants import sage_field, to_integer
from .operator import DifferentialOperator
from .recurrence import Recurrence, recurrence_ring
from .ring import operator_ring


def to_sage(operator: Operator) -> DifferentialOperator:
    """Return an operator of the kernel, over the parameters that occur in it."""
    numbers, rows = sage_field(operator.constants, operator.theta, operator.names), operator.coefficients
    if numbers is QQ and operator.denominator == 1 and isinstance(rows[0][0], fmpz_poly):
        ring = operator_ring(QQ, tuple(operator.names))
        return ring([ring.base_ring().ring()([*map(to_integer, c.coeffs())]) for (c,) in rows])
    found = [[(m, j, a) for j, c in enumerate(row) for m, a in terms(c)] for row in rows]
    used = [i for i in range(len(operator.names)) if not i or any(m[i] for row in found for m, _, _ in row)]
    ring = operator_ring(numbers, tuple(operator.names[i] for i in used))
    polynomials = []
    for row in found:
        values: dict[Any, Any] = {}
        for m, j, a in row:
            key = tuple(m[i] for i in used) if len(used) > 1 else m[0]
            values[key] = values.get(key, 0) + to_integer(a) * numbers.gen() ** j / to_integer(operator.denominator)
        polynomials.append(ring.base_ring().ring()(values))
    return ring(polynomials)


def to_recurrence(operator: Operator) -> Recurrence:
    """Return an operator of the kernel as a recurrence, whose index is its variable."""
    differential = to_sage(operator)
    ring = differential.parent()
    return recurrence_ring(ring._numbers, (ring._t, *ring._parameters))(differential._polynomials())

"""The names that the package exports."""

# ruff: noqa: F401

from sage.rings.rational_field import QQ

from .._kernel.dependence.solve import prepare
from .definite import integral_equation
from .diagonals import constant_term_equation, diagonal_equation
from .fields.field import AlgebraicFunctionField
from .integrals import antiderivative, is_integrable
from .operators.constructor import differential_operator
from .operators.recurrence import recurrence_ring
from .operators.ring import operator_ring
from .pfaffian import pfaffian_system
from .sequences import constant_term_sequence, diagonal_sequence
from .telescoping import creative_telescoping, telescoper
from .values import integral_function, integral_value

prepare()  # beside loading Sage this is nothing, but in the first call it would be most of the time
recurrence_ring(QQ, ("n",)).one()  # and so would be the first ring of each kind
recurrence_ring(QQ, ("n", "a")).one()
operator_ring(QQ, ("t", "a")).one()

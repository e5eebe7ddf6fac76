"""Linear recurrences: Sage's Ore polynomials over C[n], with Sn n = (n + 1) Sn."""

from __future__ import annotations

import builtins
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NoReturn

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.skew_polynomial_element import SkewPolynomial_generic_dense
from sage.rings.polynomial.skew_polynomial_ring import SkewPolynomialRing
from sage.structure.coerce_maps import CallableConvertMap

from ..._kernel.expressions.limits import Limits
from ..._kernel.expressions.tree import Node
from ..._kernel.operator.equations import applied_latex
from ..._kernel.operator.recurrence_text import recurrence_text
from ..._kernel.operator.text import free_name
from ...errors import InputError
from ..conversion.constants import with_radicals
from ..conversion.kinds import is_polynomial_ring
from ..conversion.plain import dump_polynomial, reduction
from ..conversion.reading import read, variable_name
from ..conversion.writing import generators, to_sympy
from .algebraic_numbers import generator_in
from .element import LinearOperator, ore_algebra
from .initial_terms import as_list
from .ore_ring import OreRing
from .scalars import bottom, carry, fractions, names_in, number_field
from .symbolic_scalars import symbolic_action
from .terms import as_rationals, solution


class Recurrence(LinearOperator, SkewPolynomial_generic_dense):
    r"""
    A linear recurrence `\sum_k c_k(n) \, a(n + k) = 0`, as a polynomial in the shift. Sums and products are Sage's.

    EXAMPLES::

        sage: from sage_ct_alg import diagonal_sequence
        sage: R = diagonal_sequence("1/(1 - x - y)", ["x", "y"]).recurrence(); R
        (n + 1)*Sn - 4*n - 2
        sage: R.list()
        [-4*n - 2, n + 1]
        sage: R.parent().gen() * R
        (n + 2)*Sn^2 + (-4*n - 6)*Sn
    """

    _find_exceptions: Callable[[], Iterable[int]] = tuple

    def exceptional_indices(self) -> builtins.list[Any]:
        r"""
        Return the `n \geq 0` at which the recurrence may fail for the integrals that it came from.

        Only a telescoper has any: the poles of its certificate and of its integrand. See :ref:`exceptions`.
        Sums and products keep them, and ``==`` does not compare them.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: R = telescoper("(1 + 2*x^4)/((1 - 3*x)*x^(n + 1))", "x", "n", shift=True)
            sage: R, R.exceptional_indices()
            (Sn - 3, [3])
            sage: (R.parent().gen() * R).exceptional_indices()
            [2]
        """
        return [*map(ZZ, self._exceptions)]

    @cached_property
    def _exceptions(self) -> builtins.list[int]:
        return sorted(self._find_exceptions())

    def _failing_at(self, indices: Iterable[int]) -> Recurrence:
        """Return a copy with those exceptions."""
        result = type(self)(self.parent(), self.list())
        result._exceptions = sorted({int(n) for n in indices if n >= 0})
        return result

    def terms(self, initial_terms: Any, n: int, *, limits: Any = None) -> builtins.list[Any]:
        """
        Return the list of `a(0), ..., a(n - 1)` for the solution that starts with the given terms.

        The recurrence is used for all indices from 0 on, but for the :meth:`exceptional_indices`. So it needs as many
        initial terms as its order, and more if it has an exception or its leading coefficient has a root.
        They may be any exact or symbolic constants.
        The dictionary ``limits`` raises the :ref:`limit <limits>` on the number of terms.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: R = diagonal_sequence("1/(1 - x - y - x*y)", ["x", "y"]).recurrence()
            sage: R.terms([1, 3], 6)
            [1, 3, 13, 63, 321, 1683]
            sage: R.terms([0, 1], 5)
            [0, 1, 9/2, 131/6, 445/4]
            sage: R.terms([1], 6)
            Traceback (most recent call last):
            ...
            sage_ct_alg.errors.InputError: the equation needs 2 initial terms to fix a solution, but got 1
        """
        if not self:
            raise InputError("the recurrence is zero")
        limits, order = Limits.from_option(limits), self.degree()
        count, given = limits.number_of_terms(n), as_list(initial_terms, limits)
        return self._terms(given, count, {*range(order), *(k + order for k in self._exceptions)})

    def _terms(self, initial_terms: Any, count: int, unbound: Collection[int] = ()) -> builtins.list[Any]:
        """Return :meth:`terms` for a recurrence that holds unless the index of its last term is ``unbound``."""
        return as_rationals(*solution(self.list(), initial_terms, count, self.parent()._n, unbound))

    def subs(self, *values: Any, **named: Any) -> NoReturn:
        """
        Refuse a substitution: a special value of a parameter may bring new exceptional indices.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: telescoper("x^n*exp(-a*x)", "x", "n", shift=True).subs(a=1)
            Traceback (most recent call last):
            ...
            sage_ct_alg.errors.InputError: a recurrence takes no substitution; put the values into the integrand
        """
        raise InputError("a recurrence takes no substitution; put the values into the integrand")

    substitute = subs

    def to_oeis(self) -> str:
        """
        Return the equation in ``a(n)``, ``a(n-1)``, and so on. Its `n` is larger by the order.

        If there are :meth:`exceptional_indices`, it ends in the first `n` after them, as in ``for n >= 5``.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: diagonal_sequence("1/(1 - x - y - x*y)", ["x", "y"]).recurrence().to_oeis()
            'n*a(n) - 3*(2*n - 1)*a(n-1) + (n - 1)*a(n-2) = 0'
        """
        return recurrence_text(self._trees(), self.parent()._n, "oeis", exceptions=self._exceptions)

    def to_sympy(self) -> Any:
        """
        Return the operator in ``sympy.holonomic.recurrence``.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: diagonal_sequence("1/(1 - x - y)", ["x", "y"]).recurrence().to_sympy()
            (-4*n - 2) + (n + 1)Sn
        """
        from sympy.holonomic.recurrence import RecurrenceOperator, RecurrenceOperators

        ring = self.parent()
        algebra, _ = RecurrenceOperators(ring._sympy_polynomials(), ring.variable_name())
        return RecurrenceOperator([to_sympy(read(ring._flat(c)), {}) for c in self.list()] or [0], algebra)

    def to_ore_algebra(self) -> Any:
        """
        Return the operator in the package ore_algebra, which has to be installed.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: diagonal_sequence("1/(1 - x - y)", ["x", "y"]).recurrence().to_ore_algebra()  # optional - ore_algebra
            (n + 1)*Sn - 4*n - 2
        """
        n = self.base_ring().gen()
        shift: Any = (self.parent().variable_name(), {n: n + 1}, {})  # not by its name
        return ore_algebra().OreAlgebra(self.base_ring(), shift)(self.list())

    def _add_(self, other: Recurrence) -> Recurrence:
        return super()._add_(other)._failing_at(self._exceptions + other._exceptions)

    def _sub_(self, other: Recurrence) -> Recurrence:
        return self + -other

    def _neg_(self) -> Recurrence:
        return super()._neg_()._failing_at(self._exceptions)

    def _mul_(self, other: Recurrence) -> Recurrence:
        """The term Sn^j of the left factor uses the right one at n + j."""
        moved = [n - j for n in other._exceptions for j in self.exponents()]
        return super()._mul_(other)._failing_at(self._exceptions + moved)

    def _lmul_(self, scalar: Any) -> Recurrence:
        return self * self.parent()([scalar])

    def _rmul_(self, scalar: Any) -> Recurrence:
        return self.parent()([scalar]) * self

    def _applied_latex(self, function: str, partial: bool) -> str:
        return applied_latex(self._trees(), self.parent()._n, function, shift=True, partial=partial)

    def _text(self, style: str) -> str:
        return recurrence_text(self._trees(), self.parent()._n, style)

    def _trees(self) -> builtins.list[Node]:
        return [with_radicals(read(self.parent()._flat(c))) for c in self.list()]

    def __reduce__(self) -> tuple[Any, ...]:
        flat = map(self.parent()._flat, self.list())
        ring = self.parent()._fractions.ring()
        pairs = [(dump_polynomial(ring(c.numerator())), dump_polynomial(ring(c.denominator()))) for c in flat]
        return reduction(
            "recurrence", {"ring": self.parent()._dump(), "coefficients": pairs, "exceptions": self._exceptions}
        )


class RecurrenceRing(OreRing, SkewPolynomialRing):
    """Recurrences over the polynomials in n, whose coefficients are fractions in the parameters."""

    Element = Recurrence

    @cached_property
    def _morphism(self) -> Any:
        return self.base_ring().hom([self.base_ring().gen() + 1])

    @cached_property
    def _n(self) -> str:
        return self.base_ring().variable_name()

    @cached_property
    def _parameters(self) -> tuple[str, ...]:
        constants = self.base_ring().base_ring()
        return () if constants is self._numbers else constants.variable_names()

    @cached_property
    def _numbers(self) -> Any:
        return bottom(self.base_ring())

    @cached_property
    def _fractions(self) -> Any:
        return fractions(self._numbers, (self._n, *self._parameters))

    def _flat(self, c: Any) -> Any:
        """Return a coefficient as one fraction in n and the parameters."""
        if not self._parameters:
            return self._fractions(c)
        den, ring = lcm([c.base_ring().ring().one(), *(a.denominator() for a in c)]), self._fractions.ring()
        top = ring.sum(ring(a.numerator() * (den // a.denominator())) * ring.gen(0) ** k for k, a in enumerate(c))
        return self._fractions(top) / self._fractions(ring(den))

    def _from_flat(self, c: Any) -> Any:
        """Invert :meth:`_flat`."""
        ring = self.base_ring()
        top, den = (ring(carry(self._fractions.ring()(p), ring)) for p in (c.numerator(), c.denominator()))
        return top / den[0]

    def _coerce_map_from_(self, other: Any) -> Any:
        """Take in the recurrences in the same n, Sage's own too, whose parameters and numbers are all here."""
        if not isinstance(other, SkewPolynomialRing):
            return super()._coerce_map_from_(other)
        base, own = other.base_ring(), self.base_ring()
        if other.variable_name() != self.variable_name() or not is_polynomial_ring(base) or base.ngens() != 1:
            return False
        if base.variable_name() != self._n or other.twisting_morphism()(base.gen()) != base.gen() + 1:
            return False
        numbers = number_field(base)
        if numbers is None or generator_in(numbers, self._numbers) is None or generators(base).keys() - generators(own):
            return False
        return CallableConvertMap(other, self, self._carried, parent_as_first_arg=False)

    def _carried(self, recurrence: Any) -> Recurrence:
        ring = self.base_ring()
        result = self([ring([ring.base_ring()(carry(a, ring.base_ring())) for a in c]) for c in recurrence.list()])
        return result._failing_at(recurrence._exceptions) if isinstance(recurrence, Recurrence) else result

    def _get_action_(self, other: Any, op: Any, self_on_left: bool) -> Any:
        return symbolic_action(self, other, op, self_on_left)

    def _variables(self) -> list[str]:
        return [self._n, *self._parameters]

    @staticmethod
    def _constant(numbers: Any, variables: tuple[str, ...], c: Any) -> Recurrence:
        """Return a fraction in those numbers and variables as a recurrence of order 0."""
        if variables[0] in map(str, c.denominator().variables()):
            raise InputError(f"a coefficient of a recurrence must be a polynomial in {variables[0]}")
        ring = recurrence_ring(numbers, variables)
        return ring([ring._from_flat(c)])

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("recurrence ring", self._dump())


@lru_cache(maxsize=32)
def recurrence_ring(numbers: Any, variables: Sequence[str]) -> RecurrenceRing:
    """Return the ring of recurrences in the first variable."""
    constants = fractions(numbers, variables[1:])
    return RecurrenceRing(PolynomialRing(constants, variables[0]), free_name("S" + variables[0], names_in(constants)))


def index_name(n: Any, constants: Any) -> str:
    """Return the name that was given for the index, or else one that the constants do not use."""
    taken = names_in(constants)
    if n is None:
        return next((name for name in "nkm" if name not in taken), free_name("n", taken))
    if (name := variable_name(n)) in generators(constants):
        raise InputError(f"{name} is a parameter of the operator; choose another name, as in recurrence('k')")
    return name

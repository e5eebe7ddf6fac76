"""Linear differential operators in t: Sage's Ore polynomials over C(t), with Dt t = t Dt + 1."""

from __future__ import annotations

import builtins
from collections.abc import Mapping
from typing import Any

from sage.arith.functions import lcm
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial_generic_dense
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from ..._kernel.expressions.limits import DEFAULT, Limits
from ..._kernel.expressions.tree import Node, names
from ..._kernel.operator.closure import change_variable
from ..._kernel.operator.equations import applied_latex
from ..._kernel.operator.indicial import indicial
from ..._kernel.operator.ore import Ore
from ..._kernel.operator.taylor import taylor_recurrence
from ..._kernel.operator.text import coefficient_trees, free_name, operator_text, unused_name
from ...errors import InputError
from ..conversion.constants import with_radicals
from ..conversion.plain import dump_polynomial, reduction
from ..conversion.reading import defining_curves, read, variable_name
from ..conversion.writing import to_sympy
from . import local
from .analytic import Analytic
from .applying import apply
from .element import LinearOperator, ore_algebra
from .initial_terms import as_list, power_series
from .recurrence import index_name, recurrence_ring
from .scalars import names_in, to_fraction
from .terms import solution


class DifferentialOperator(Analytic, LinearOperator, OrePolynomial_generic_dense):
    """
    A linear differential operator. Sums, products, ``right_quo_rem`` and ``left_lcm`` are Sage's.

    EXAMPLES::

        sage: from sage_ct_alg import telescoper
        sage: L = telescoper("1/sqrt(x*(x - 1)*(x - t))", "x", "t"); L
        (4*t^2 - 4*t)*Dt^2 + (8*t - 4)*Dt + 1
        sage: Dt = L.parent().gen()
        sage: (Dt * L).right_quo_rem(L)
        (Dt, 0)
        sage: L.left_lcm(Dt).order()
        3
        sage: sqrt(2)*Dt*var("t")
        sqrt2*t*Dt + sqrt2
    """

    def list(self, copy: bool = True) -> builtins.list[Any]:
        """
        Return the coefficients, lowest order first: polynomials in `t`, unless one has a denominator.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: telescoper("1/(x^2 + t)", "x", "t").list()
            [1, 2*t]
        """
        fractions = self._fractions()
        if not all(c.denominator().is_constant() for c in fractions):
            return fractions
        return [*map(self._polynomial, fractions)]

    def __call__(self, h: Any) -> Any:
        """
        Apply the operator to a symbolic expression, a polynomial, a power series or an element of a field.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: L = telescoper("1/(x^2 + t)", "x", "t")
            sage: L(1/sqrt(var("t")))
            0
            sage: L(QQ[["t"]]([1, 1, 1], prec=3))
            1 + 3*t + 5*t^2 + O(t^3)
        """
        return apply(self.list(), self.parent()._t, h)

    def subs(self, values: Any = None, /, **named: Any) -> DifferentialOperator:
        """
        Return the operator with values for some parameters, given by name or in a dictionary. It is not rescaled.

        A value is a number, or a rational function of parameters. At a special value, the integrand may have a
        smaller telescoper, and a certificate may have a pole.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: L = telescoper("x^a*exp(-t*x)", "x", "t"); L
            t*Dt + a + 1
            sage: L.subs(a=1/2), L.subs({"a": "b^2"})
            (t*Dt + 3/2, t*Dt + b^2 + 1)
        """
        if not isinstance(values, Mapping | None):
            raise InputError("give the values by name, as in subs(a=1/2), or in a dictionary")
        ring, given = self.parent(), {**(values or {}), **named}
        trees = {variable_name(name): read(value, ring._variables()) for name, value in given.items()}
        if ring._t in {*trees, *names(*trees.values())}:
            raise InputError(f"subs gives constant values to parameters; change_variable replaces {ring._t}")
        if ring.variable_name() in {*trees, *names(*trees.values())}:
            raise InputError(f"{ring.variable_name()} is the derivation, and cannot stand in a substitution")
        return ring._from_kernel(self._kernel().subs(trees, DEFAULT))

    substitute = subs

    def change_variable(self, u: Any, *, limits: Any = None) -> DifferentialOperator:
        """
        Return the least operator that annihilates `y(u(t))` for all solutions `y`, and for all branches of `u`.

        INPUT:

        - ``u`` -- an algebraic function of the operator's variable, and perhaps of parameters

        EXAMPLES::

            sage: from sage_ct_alg import differential_operator
            sage: L = differential_operator("Dt - 1", "t")
            sage: L.change_variable("-t^2"), L.change_variable("sqrt(t)")
            (Dt + 2*t, 4*t*Dt^2 + 2*Dt - 1)
        """
        ring, limits = self.parent(), Limits.from_option(limits)
        if ring.variable_name() in names(tree := read(u, ring._variables(), limits)):
            raise InputError(f"{ring.variable_name()} is the derivation, and cannot stand in a substitution")
        changed = change_variable(self._cleared_kernel(), tree, defining_curves(parent(u)), limits)
        return ring._from_kernel(Ore.of(coefficient_trees(changed), ring._t))

    def singularities(self) -> builtins.list[Any]:
        """
        Return the roots of the leading coefficient, apparent singularities too, and infinity if it is singular.

        They are sorted by real and then imaginary part. Irrational points lie in ``QQbar``.
        With parameters, an irreducible polynomial in `t` stands
        for its roots if they are not rational in them.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: telescoper("1/sqrt(x*(x - 1)*(x - t))", "x", "t").singularities()
            [0, 1, +Infinity]
        """
        return local.singularities(self._polynomials())

    def local_exponents(self, point: Any) -> builtins.list[Any]:
        """
        Return the exponents `s` of the local solutions `(t - point)^s`, or `(1/t)^s`, with repetition.

        INPUT:

        - ``point`` -- a number, an expression in the parameters, infinity, or an entry of :meth:`singularities`

        If a polynomial stands for several points and an exponent differs between them, it is given as a
        polynomial in `t`, which stands for the point. A polynomial in ``s_`` stands for the exponents that solve it.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: L = telescoper("1/sqrt(x*(x - 1)*(x - t))", "x", "t")
            sage: L.local_exponents(0), L.local_exponents(2), L.local_exponents(oo)
            ([0, 0], [0, 1], [1/2, 1/2])
        """
        return local.local_exponents(self._polynomials(), point)

    def recurrence(self, n: Any = None) -> Any:
        """
        Return the operator in the shift ``Sn`` that annihilates the Taylor coefficients at 0 of every solution.

        It holds for all integers `n`, if the coefficients of negative index are zero.

        INPUT:

        - ``n`` -- the name of the index; by default ``n``, or ``k`` or ``m`` if a parameter has that name

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_equation
            sage: diagonal_equation("1/(1 - x - y)", ["x", "y"]).recurrence()
            (-n - 1)*Sn + 4*n + 2
        """
        ring = self.parent()
        name = index_name(n, ring._constants)
        target = recurrence_ring(ring._numbers, (name, *ring._parameters))
        steps = (to_fraction(q, self.base_ring()) for q in taylor_recurrence(self._cleared_kernel()).coefficients)
        return target([target.base_ring()(self._polynomial(q).list()) for q in steps])

    def series(self, initial_terms: Any, n: int, *, limits: Any = None) -> Any:
        """
        Return the power series solution with the given first coefficients, up to `O(t^n)`.

        The terms may be any exact or symbolic constants, such as ``pi/2``, ``I`` or ``gamma(1/4)``.
        The dictionary ``limits`` raises the :ref:`limit <limits>` on their number.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_equation
            sage: L = diagonal_equation("1/(1 - x - y)", ["x", "y"])
            sage: L.series([1], 5)
            1 + 2*t + 6*t^2 + 20*t^3 + 70*t^4 + O(t^5)
            sage: L.series([1, 3], 5)
            Traceback (most recent call last):
            ...
            sage_ct_alg.errors.InputError: the initial terms contradict the equation at index 1: it must be 2
        """
        limits = Limits.from_option(limits)
        count = limits.number_of_terms(n)
        ring, terms = solution(self.recurrence().list(), as_list(initial_terms, limits), count, self.parent()._t)
        return power_series(ring, self.parent()._t, terms, count)

    def theta_form(self) -> Any:
        r"""
        Return the operator in `\theta = t \partial_t`, times what makes its coefficients polynomials prime to `t`.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: telescoper("1/sqrt(x*(x - 1)*(x - t))", "x", "t").theta_form()
            (4*t - 4)*theta^2 + 4*t*theta + t
        """
        field, polynomials = self.base_ring(), self._polynomials()
        name = free_name("theta", names_in(field))
        t, s = field.gen(0), PolynomialRing(field, name).gen()
        shift = max(k - p.valuation() for k, p in enumerate(polynomials) if p)
        weights = {k: field(c) * t ** (shift - k) for k, c in enumerate(self._cleared())}
        return OrePolynomialRing(field, t * field.derivation(t), name)(indicial(weights, s).list())

    def to_ore_algebra(self) -> Any:
        """
        Return the operator in the package ore_algebra, which has to be installed.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: telescoper("1/(x^2 + t)", "x", "t").to_ore_algebra()  # optional - ore_algebra
            2*t*Dt + 1
        """
        ring = self.parent()._over_constants
        values = [
            ring(self.parent()._by_t(c.numerator())) / ring(self.parent()._by_t(c.denominator()))
            for c in self._fractions()
        ]
        base = ring if all(c in ring for c in values) else ring.fraction_field()
        derivation: Any = (self.parent().variable_name(), {}, {base.gen(): base.one()})  # not by its name
        return ore_algebra().OreAlgebra(base, derivation)([*map(base, values)])

    def to_sympy(self) -> Any:
        """
        Return the operator in ``sympy.holonomic``, without its denominators.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: telescoper("1/(x^2 + t)", "x", "t").to_sympy()
            (1) + (2*t)*Dt
        """
        import sympy
        from sympy.holonomic import DifferentialOperator, DifferentialOperators

        ring = self.parent()
        algebra, _ = DifferentialOperators(ring._sympy_polynomials(), ring.variable_name())
        symbols = {ring._t: sympy.Symbol(ring._t)}  # it may be called pi
        return DifferentialOperator([to_sympy(read(c), symbols) for c in self._cleared()] or [0], algebra)

    def _applied_latex(self, function: str, partial: bool) -> str:
        return applied_latex(self._trees(), self.parent()._t, function, shift=False, partial=partial)

    def _text(self, style: str) -> str:
        return operator_text(self._trees(), self.parent()._t, style, unused_name(self.base_ring().variable_names()))

    def _trees(self) -> builtins.list[Node]:
        return [with_radicals(read(c)) for c in self._fractions()]

    def _fractions(self) -> builtins.list[Any]:
        return [*map(self.base_ring(), OrePolynomial_generic_dense.list(self))]

    def _polynomial(self, c: Any) -> Any:
        """Return a fraction with a constant denominator as a polynomial in t."""
        return self.parent()._by_t(c.numerator() / c.denominator().constant_coefficient())

    def _kernel(self) -> Ore:
        """Return the operator as it stands."""
        return Ore.of([*map(read, self._fractions())], self.parent()._t)

    def _cleared_kernel(self) -> Ore:
        """Return the operator times the common denominator."""
        if not self:
            raise InputError("the operator is zero")
        return Ore.of([*map(read, self._cleared())], self.parent()._t)

    def _cleared(self) -> builtins.list[Any]:
        """Return the coefficients times their common denominator, in t and the parameters."""
        ring, fractions = self.base_ring().ring(), self._fractions()
        den = lcm([ring.one(), *(c.denominator() for c in fractions)])
        return [c.numerator() * (den // c.denominator()) for c in fractions]

    def _polynomials(self) -> builtins.list[Any]:
        """Return the same as polynomials in t over the field of constants."""
        if not self:
            raise InputError("the operator is zero")
        return [self.parent()._over_constants(self.parent()._by_t(c)) for c in self._cleared()]

    def __reduce__(self) -> tuple[Any, ...]:
        pairs = [(dump_polynomial(c.numerator()), dump_polynomial(c.denominator())) for c in self._fractions()]
        return reduction("operator", {"ring": self.parent()._dump(), "coefficients": pairs})

"""An integrand with its bounds, and the questions about that."""

from dataclasses import replace
from typing import NamedTuple

from ..arithmetic.flint import acb
from ..definite.equation import Result, definite_integral
from ..definite.question import Near, prepared
from ..evaluation.integrand import Integrand
from ..expressions.tree import Node
from ..holonomic.function import Function
from ..integration.function import integral_function
from ..integration.value import Value
from ..single.options import Options
from ..syntax.integrals import Bound, check_integral


class DefiniteIntegral(NamedTuple):
    """An integrand, its bounds, and the trees that the user asserts to be positive."""

    integrand: Integrand
    lower: Bound
    upper: Bound
    conditions: tuple[Node, ...] = ()

    def equation(self, near: Near, options: Options, *, shift: bool, continued: bool) -> Result:
        """Return L I = rhs, and where it holds."""
        integrand, lower, upper, conditions = self
        assert integrand.t is not None
        check_integral(integrand.f, [lower, upper], integrand.x, integrand.t)
        if shift:
            options.refuse_routes_of_the_paper("differential equations")
        question = prepared(integrand, lower, upper, near, conditions, shift)
        return definite_integral(replace(question, continued=continued), options)

    def value(self, at: Near, digits: int, progress: bool | None) -> acb:
        """Return a ball around the integral with that many digits, given a number for each name."""
        return Value(self.integrand, self.lower, self.upper, at, self.conditions).with_digits(digits, progress)

    def function(self, near: Node, at: Near, options: Options) -> Function:
        """Return the function of t that is the integral around near, given a number for each other name."""
        integrand, lower, upper, conditions = self
        assert integrand.t is not None
        check_integral(integrand.f, [lower, upper], integrand.x, integrand.t)
        return integral_function(integrand, lower, upper, near, at, conditions, options)

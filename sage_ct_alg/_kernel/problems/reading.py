"""From what the user gave to a problem: text is parsed, and the names are checked.

>>> from sage_ct_alg._kernel.printing.text import to_text
>>> reading = Reading(parameters=["a"])
>>> curve = reading.curve("w^2 = x^3 + ax + t", ["x", "t"], "x/w")
>>> curve[0], to_text(reading.problem("ax/w", ["x"], "t", [curve]).f)
('w', 'a*x/w')
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ..evaluation.integrand import Curves, Integrand, curve_variable, parse_curve
from ..expressions.limits import DEFAULT, Limits
from ..expressions.tree import Node, names
from ..syntax.calls import Functions
from ..syntax.constants import infinite_sign
from ..syntax.cutting import MAPLE_ROOT
from ..syntax.integrals import Bound, parse_integral
from ..syntax.naming import Parameters, check_names, known_names
from ..syntax.parser import parse
from ..syntax.pasted import bare
from ..syntax.systems import MODULE
from .definite import DefiniteIntegral
from .problem import Problem

Given = str | Node
"""The user's text, or the tree of one of the user's objects."""


@dataclass(frozen=True)
class Reading:
    """What holds for all the expressions of one problem: the limits, the listed parameters and the user's functions."""

    limits: Limits = DEFAULT
    parameters: Parameters = None
    functions: Functions = field(default_factory=dict)

    def tree(self, value: Given, variables: Collection[str], equation: bool = False) -> Node:
        """Return the tree of a value. With ``equation``, a = b is read as a - b."""
        if isinstance(value, Node):
            return value
        known = known_names(variables, self.parameters)
        return parse(value, known, self.limits, equation, self.parameters, self.functions)

    def curve(self, m: Given, variables: Sequence[str], f: Given, name: str | None = None) -> tuple[str, Node]:
        """Return the name that a curve defines for the function f, unless it is given, and its polynomial."""
        if name:
            return name, replace(self, functions={}).tree(m, [*variables, name], equation=True)
        if isinstance(m, Node):
            return curve_variable(m, [*variables, *(self.parameters or ())]), m
        held = names(f) if isinstance(f, Node) else re.findall(r"\w+", f)
        return parse_curve(m, variables, self.limits, self.parameters, held)

    def function(self, f: Given, variables: Sequence[str], curves: Curves = ()) -> Node:
        """Return the tree of f, after a check of its names and those of its curves."""
        variables = [*variables, *(name for name, _ in curves)]
        if both := self.functions.keys() & {*variables, *(self.parameters or ())}:
            raise InputError(f"{min(both)} is a function, so it cannot be a variable or a parameter as well")
        tree = self.tree(f, variables)
        check_names([tree, *(m for _, m in curves)], variables, self.parameters)
        return tree

    def problem(self, f: Given, variables: Sequence[str], t: str, curves: Curves = ()) -> Problem:
        """Return the problem of a function in any number of variables."""
        return Problem(self.function(f, [*variables, t], curves), variables, t, curves, self.limits)

    def integrand(self, f: Given, x: str, t: str | None, curves: Curves = ()) -> Integrand:
        """Return the integrand of a single integral."""
        return Integrand(self.function(f, [x, t] if t else [x], curves), x, t, curves, self.limits)

    def between(self, integrand: Integrand, lower: Given | Bound, upper: Given | Bound) -> DefiniteIntegral:
        """Return a definite integral. The names in its bounds are read as those of the integrand were."""
        return DefiniteIntegral(integrand, self._bound(lower, integrand), self._bound(upper, integrand))

    def whole_integral(self, text: str, t: str) -> DefiniteIntegral:
        """Return the definite integral that one text states."""
        whole = parse_integral(text, t, self.limits, self.parameters, self.functions)
        integrand = Integrand(whole.f, whole.x, t, (), self.limits)
        return DefiniteIntegral(integrand, whole.lower, whole.upper, whole.conditions)

    def _bound(self, bound: Given | Bound, integrand: Integrand) -> Bound:
        if not isinstance(bound, Given):
            return bound
        variables = [name for name in (integrand.x, integrand.t) if name]
        if isinstance(bound, str):
            if sign := infinite_sign(re.sub(MODULE, "", bound), [*variables, *(self.parameters or ())]):
                return sign
            bound = MAPLE_ROOT.sub(integrand.x, bare(bound))
        tree = replace(self, functions={}).tree(bound, variables)
        # Without a list of the parameters, a name of f can make one of the bound doubtful.
        check_names([tree, integrand.f] if self.parameters is None else [tree], variables, self.parameters)
        return tree

"""Expansions at a bound, for an integrand with an index n that is meant to be a natural number.

If the index m of a function is a natural number whenever n is, the function may be a polynomial, with local forms of
its own: Legendre's P_m is (-1)^m P_m(-z) at -1. Otherwise a form is taken that is finite at a natural m.

In the formulas for Bessel's K and Y at 0, the part with gamma(-m) is smaller than that with gamma(m) by z^(2 m). So it
adds nothing to the right side of a convergent integral.
"""

from ..arithmetic.flint import fmpq
from ..catalogue.record import form_at
from ..catalogue.table import call
from ..curve.derivation import derivative
from ..curve.tower import Element
from ..expressions.tree import Node
from ..functions.exponentials import rational_part
from ..functions.ring import Combination
from ..printing.elements import tree_of
from ..real.ranges import Refusal
from ..reduction.shift import N
from ..syntax.formulas import filled
from .germ import Germ


def index_slope(c: Element) -> fmpq:
    """Return k for c = k n + b with a rational k, and else zero."""
    slope = derivative(c, N).as_constant()
    return slope[0] if slope is not None and slope.degree() == 0 else fmpq(0)


def is_integer(index: Combination) -> bool:
    """Return whether an index k n + c has integers k and c."""
    c = index.coefficient()
    start = index.ring.algebraic(c - c.tower.number(index_slope(c)) * c.tower.variable(N)).rational()
    return index_slope(c).q == 1 and start is not None and start.q == 1


class IndexedGerm(Germ):
    """Expands in one chart, where n is the second name of the tower."""

    _naturals: tuple[tuple[str, Node], ...] = ()  # the functions that were taken for polynomials, with their indices

    def check(self, f: Combination, continued: bool) -> None:
        """The form of a polynomial needs an index that is not negative."""
        super().check(f, continued)
        for name, index in self._naturals:
            if self._values.sign(self._values.value(index) + self._values.tower.number(1)) <= 0:
                raise Refusal(f"the index of {name} must not be negative at {self._chart.where}")

    def _replacement(self, i: int) -> Node | None:
        tree, value = self._ring.symbols[i].tree, self._reader.value
        function, index, z = tree.value, tree.args[0], value(tree.args[-1])
        if function.recurrence and z.is_algebraic() and (k := index_slope(value(index).coefficient())):
            place = self._place(z, self.limit(z))
            if "gamma" in (form_at(function.local, place) or "") + (form_at(function.natural_local, place) or ""):
                self._prefer_finite_gamma(index if k > 0 else Node("negate", [index]))
            if k > 0 and is_integer(value(index)) and (form := form_at(function.natural_local, place)):
                self._naturals += ((function.name, tree_of(value(index).coefficient())),)
                return filled(form, tree)
            if form := form_at(function.growing_local, place):
                return filled(form, tree, n=index if k > 0 else filled(function.mirror, tree))
        return super()._replacement(i)

    def _prefer_finite_gamma(self, index: Node) -> None:
        """Make gamma(k n + c) with 0 < c <= 1 the symbol for the gammas beside an index: it is finite for n >= 0."""
        c = self._reader.value(index).coefficient()
        self._reader.value(call("gamma", tree_of(c + c.tower.number(1 - rational_part(c).ceil()))))

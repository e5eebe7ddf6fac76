"""The recurrence L I = rhs of a definite integral I(n).

Taking the constant term at an end commutes with the shift of n, as it does with Dt. So rhs is again the difference of
the constant terms of the certificate. A power s^(n + k) of the local variable has none. Both sides are analytic in n,
so the recurrence holds wherever I(n), ..., I(n + order) converge for all real numbers around n, and rhs is finite.

Two things differ from :mod:`.equation`, since n is meant to be a large integer.

- A real base z of a power z^(k n + c) with k > 0 may vanish inside the path. The certificate then vanishes there from
  both sides, if the integral converges.
- The Legendre function P_m is a polynomial at -1, where it is (-1)^m P_m(-z), if m is a natural number. That
  holds for integers only, and would hide a right side 0/0 at a pole of the certificate. So those poles are cleared.
"""

from collections.abc import Iterator
from dataclasses import replace

from ....errors import InputError
from ...arithmetic.flint import fmpq, precision
from ...arithmetic.polynomials import factors, lcm, scalar
from ...curve.derivation import derivative
from ...curve.tower import Element
from ...evaluation.integrand import Integrand
from ...functions.reader import Reader
from ...functions.ring import Combination, Term
from ...functions.shift import Shift, with_angles
from ...operator.normal_form import Operator
from ...reduction.shift import N
from ...syntax.expression import Node, names, substitute
from ...syntax.functions import TABLE, calls_in
from ...syntax.parser import parse
from ..definite.branch import is_plainly_real
from ..definite.equation import Bound, check_bounds
from ..definite.ranges import Near
from ..options import Options
from ..recurrences import ShiftIntegral
from .asymptotics import SERIES
from .balls import BITS
from .equation import BoundedIntegral
from .obstacles import Guard, Obstacles
from .series import Local, Series

_ANY_INDEX = fmpq(17, 7)  # the path is checked at this n, unless the user names one
_LEGENDRE = "(-1)^n*F([-n, n + 1], [1], (1 + z)/2)"


def integral_recurrence(
    integrand: Integrand, lower: Bound, upper: Bound, near: Near | None, options: Options
) -> tuple[Operator, Node]:
    """Return (L, rhs) with L I = rhs, where n stands in the place of t."""
    check_bounds(integrand, lower, upper)
    known, limits = integrand.variables(), integrand.limits
    f, n = with_angles(integrand.f, known, limits), known[N]
    reader = Reader(f, known, 1, limits=limits, integrated=1)  # as the user wrote it, for the text of a refusal
    Shift(reader).closure(reader.function)
    affine = not reader.angles
    if n in names(*(b for b in (lower, upper) if isinstance(b, Node))) and not affine:
        raise InputError(f"a bound cannot hold {n} if a sine or an exponential is more than a factor")
    near = None if near is None else {n: (_ANY_INDEX, _ANY_INDEX), **near}
    with precision(BITS):
        integral = _IndexedIntegral(replace(integrand, f=f), lower, upper, near, affine)
    problem = integral.problem()
    operator = problem.telescoper(options)
    g = problem.certificate_in_ring(operator)
    if any(node.value is TABLE["legendre_P"] and n in names(node.args[0]) for node in calls_in(f)):
        operator, g = _without_poles(operator, g)
    return operator, integral.right_side(operator, g)


def _without_poles(operator: Operator, g: Combination) -> tuple[Operator, Combination]:
    """Return s L and s g, for the least polynomial s in n with which s g has no pole at a natural number."""
    tower = g.ring.evaluator.tower
    s = tower.base.constant(1)
    for v, k in factors(lcm([s, *(tower.lower(g.coefficient(term).den) for term in g.terms)]), N):
        if (root := tower.base.gen(N) - v).is_constant() and root.leading_coefficient() >= 0:
            s *= v**k
    scaled = [[c * scalar(s) for c in row] for row in operator.coefficients]
    return replace(operator, coefficients=scaled), g * g.ring.algebraic(tower.lift(s))


def _slope(c: Element) -> fmpq:
    """Return k for c = k n + b with a rational k, and else zero."""
    slope = derivative(c, N).as_constant()
    return slope[0] if slope is not None and slope.degree() == 0 else fmpq(0)


class _Obstacles(Obstacles):
    def _guards_of(self, f: Combination) -> Iterator[Guard]:
        rest = dict(f.terms)
        if any(f is factor.exponent for factor in f.ring.factors):
            for term, c in f.terms.items():
                if _slope(c) > 0 and (z := self._real_base(term)) is not None:
                    del rest[term]
                    yield Guard(z, "finite", "the base of a power is infinite")
        yield from super()._guards_of(Combination(f.ring, rest))

    def _real_base(self, term: Term) -> Element | None:
        """Return z if a term is log(z), for a real algebraic z."""
        if term.factor or [k for _, k in term.powers] != [1]:
            return None
        symbol = self._reader.ring.symbols[term.powers[0][0]]
        if symbol.tree.value is not TABLE["log"] or not symbol.exponential:
            return None
        z = symbol.exponential()[0]
        return z.coefficient() if z.is_algebraic() and is_plainly_real(z.coefficient()) else None


class _Local(Local):
    def constant_term(self, f: Combination) -> Series:
        """A power s^n that no symbol can cancel leaves nothing, so its term is dropped before the long expansion."""
        n = self._ring.evaluator.tower.names[N]

        def vanishes(term: Term) -> bool:
            if any(n in names(self._ring.symbols[i].tree) for i, _ in term.powers):
                return False
            power = self.singular_part(term).exponent.get(fmpq(0))
            return power is not None and bool(_slope(power))

        kept = [term for term in list(f.terms) if not vanishes(term)]
        return super().constant_term(Combination(self._ring, {term: f.terms[term] for term in kept}))

    def _replacement(self, i: int) -> Node | None:
        tree, value = self._ring.symbols[i].tree, self._reader.value
        if tree.value is TABLE["legendre_P"] and value(tree.args[1]).is_algebraic():
            index, z = value(tree.args[0]).coefficient(), value(tree.args[1])
            k, tower = _slope(index), index.tower
            start = self._ring.algebraic(index - tower.number(k) * tower.variable(N)).rational()
            if k > 0 and k.q == 1 and start is not None and start.q == 1 and self._place(z, self.limit(z)) == "-1":
                values = {"n": tree.args[0], "z": tree.args[1]}
                return substitute(parse(_LEGENDRE, values, functions=SERIES), values)
        return super()._replacement(i)


class _IndexedIntegral(BoundedIntegral):
    derivations, local, obstacles = 1, _Local, _Obstacles

    def problem(self) -> ShiftIntegral:
        return ShiftIntegral(self._reader)

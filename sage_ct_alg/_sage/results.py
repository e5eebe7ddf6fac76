"""The results of telescoping and of a definite integral."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._kernel.expressions.limits import Limits
from .._kernel.real.validity import Validity
from .._kernel.syntax.parser import parse
from ..errors import InputError
from .conversion.display import Equation, Parts, public, typeset
from .conversion.symbolic import to_bound
from .operators import inhomogeneous


@public
class CreativeTelescoping(Equation, NamedTuple("CreativeTelescoping", [("telescoper", Any), ("certificate", Any)])):
    """`L` and `g` with `L f = g'`. For a multiple integral the certificate is a tuple: one part for each variable."""

    _variables: Sequence[str] = ()

    def _over(self, variables: Sequence[str]) -> "CreativeTelescoping":
        """Note the variables of integration. They serve the display only, and are neither compared nor saved."""
        self._variables = tuple(variables)
        return self

    def _lines(self, parts: Parts) -> list[str]:
        left, g = parts.applied("telescoper", parts.letter("f"), partial=True), self.certificate
        if not isinstance(g, tuple):
            x = self._variables[0] if self._variables else parts.x_of(g)
            return [f"{left} = " + parts.derivative(rf"\left({parts.text('certificate')}\right)", x)]
        letters = [f"{parts.letter('g')}_{{{i + 1}}}" for i in range(len(g))]
        variables = self._variables or [str(i + 1) for i in range(len(g))]  # after loading, they are numbered
        equation = f"{left} = " + " + ".join(map(parts.derivative, letters, variables))
        if "certificate" in parts.hidden:
            return [equation, *parts.definitions(certificate="g")]
        return [equation, *(f"{letter} = {typeset(part)}" for letter, part in zip(letters, g, strict=True))]

    def __getstate__(self) -> None:
        return None


@public
class IntegralEquation(Equation, NamedTuple("IntegralEquation", [("operator", Any), ("rhs", Any)])):
    r"""
    `L` and the right side of `L I = \text{rhs}`. It unpacks and compares as a pair, and prints where it holds.

    EXAMPLES::

        sage: from sage_ct_alg import integral_equation
        sage: e = integral_equation("1/(x^2 + t)", ("x", 0, 1), "t"); e
        IntegralEquation(operator=2*t*Dt + 1, rhs=-1/(t + 1)) for t < -1 or t > 0
        sage: L, rhs = e
    """

    _validity: Validity | None = None  # files of the formats 1 and 2 have none

    def _within(self, validity: Validity | None) -> "IntegralEquation":
        """Note where the equation holds."""
        self._validity = validity
        return self

    @property
    def intervals(self) -> list[tuple[Any, Any]] | None:
        """
        The open intervals of real `t`, or of `n`, in which the equation holds: pairs of exact ends, in order.

        This is ``None`` if they depend on a parameter without a value, or if an end has no closed form. The result
        then prints a point at which it holds, and the walls around that point.

        EXAMPLES::

            sage: from sage_ct_alg import integral_equation
            sage: integral_equation("1/(x^2 + t)", ("x", 0, 1), "t").intervals
            [(-Infinity, -1), (0, +Infinity)]
            sage: e = integral_equation("1/(x + a + t)", ("x", 0, 1), "t"); e
            IntegralEquation(operator=Dt, rhs=-1/((a + t + 1)*(a + t))) around t = 2/5, a = 3/10, while t + a > 0
            sage: e.intervals is None
            True
        """
        pairs = self._validity.intervals if self._validity else None
        return None if pairs is None else [(to_bound(a), to_bound(b)) for a, b in pairs]

    def terms(self, initial: Any, n: int, *, start: int = 0, limits: Any = None) -> list[Any]:
        """
        Return `n` values of a sequence of integrals from the first ones, by the recurrence with its right side.

        The first value has the index ``start``. The recurrence is used only at the indices at which it holds.

        EXAMPLES::

            sage: from sage_ct_alg import integral_equation
            sage: integral_equation("x^n/(1 + x)", ("x", 0, 1), "n", shift=True).terms([log(2)], 4)
            [log(2), -log(2) + 1, log(2) - 1/2, -log(2) + 5/6]
            sage: integral_equation("x^(n - 1)*exp(-x)", ("x", 0, "oo"), "n", shift=True).terms([1], 5, start=1)
            [1, 1, 2, 6, 24]
        """
        limits = Limits.from_option(limits)
        return inhomogeneous.terms(self.operator, self.rhs, self._range(), initial, n, start, limits)

    def series(self, initial: Any, n: int, *, limits: Any = None) -> Any:
        """
        Return the power series solution with the given first coefficients, up to `O(t^n)`, with the right side.

        The equation must hold at `t = 0`, or on one side of it if the operator is not singular there.

        EXAMPLES::

            sage: from sage_ct_alg import integral_equation
            sage: integral_equation("sin(t*x)*exp(-x^2)", ("x", 0, "oo"), "t").series([0], 6)
            1/2*t - 1/12*t^3 + 1/120*t^5 + O(t^6)
        """
        return inhomogeneous.series(self.operator, self.rhs, self._range(), initial, n, Limits.from_option(limits))

    def solved_by(self, expression: Any, *, parameters: Any = None, limits: Any = None) -> bool:
        """
        Return whether an expression satisfies the equation throughout its range. Both answers are proved.

        If neither can be proved, an :class:`~sage_ct_alg.InputError` shows what would have to be zero. A solution is
        the integral only if it has the same initial values too.

        EXAMPLES::

            sage: from sage_ct_alg import integral_equation
            sage: e = integral_equation("cos(t*x)*exp(-x^2)", ("x", 0, "oo"), "t")
            sage: e.solved_by("sqrt(pi)/2*exp(-t^2/4)"), e.solved_by("sqrt(pi)/2*exp(-t^2/2)")
            (True, False)
        """
        limits = Limits.from_option(limits)
        return inhomogeneous.solved_by(self.operator, self.rhs, self._range(), expression, parameters, limits)

    def _range(self) -> Validity:
        if self._validity is None:
            raise InputError("this equation does not say where it holds; compute it again with integral_equation")
        return self._validity

    def __repr__(self) -> str:
        return super().__repr__() + (f" {self._validity.text()}" if self._validity else "")

    def _lines(self, parts: Parts) -> list[str]:
        where = rf" \quad {self._validity.text('latex')}" if self._validity else ""
        return [f"{parts.applied('operator', 'I', partial=False)} = {parts.text('rhs')}{where}"]

    def __getstate__(self) -> dict[str, Any] | None:
        return {"variable": self._validity.t, **self._validity.record()} if self._validity else None

    def __setstate__(self, state: dict[str, Any]) -> None:
        t = state["variable"]
        self._validity = Validity.from_record(t, state, lambda text: parse(text, [t, *state["point"]]))

"""The record of a function f(z), f(n, z) or f(n, a, ..., z): all that the package knows of it.

A *formula* is text in the arguments, and holds for the principal branches. A function has either a *definition* by
other functions, or a *derivative* by z. Each further relation can only lower the order of a telescoper.

A *local form* is a formula for z near a *place*: "0", "1", "-1", "+oo", "-oo", or "oo" for any way to infinity. It may
call these three, whose argument w tends to zero:

- ``F([a], [b], w)`` is the series of pFq, which may be an asymptotic one;
- ``G([a], [b], w)`` is its companion in a logarithmic solution: its k-th coefficient is that of F, times
  sum_(j < k) (sum 1/(a + j) - sum 1/(b + j) - 1/(1 + j));
- ``O(1)`` is an unknown function that grows no faster than a power of log w, and does not oscillate.

A *bound* holds for large z in a *region*: "+oo" or "-oo" for the halves of the real axis, "right" or "left" for the
half-planes, or "oo" for the whole plane. It is ``O(B)``, or ``g + O(B)`` for a formula g, and says that |f - g| <= B.
The functions that g calls must have no g of their own.
In B every part counts with its absolute value, and these stand for more:

- a power, such as ``(-1)^n``, for the largest value with an argument between -pi and pi;
- ``cos(w)`` for |exp(I w)| + |exp(-I w)|;
- ``U(a, b, w)`` for a power of |w| above Tricomi's function, on both sides of its cut;
- ``P([a], [b], w)`` for a power of |w| above pFq, divided by the exponential with which that grows.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

from ..arithmetic.flint import acb, fmpq
from ..expressions.tree import Node

Step = tuple[str, str, str]
"""D, A and B with D g(n) = A f(n) + B f(n + 1), where g is f with another index changed by one."""


class Arguments(Protocol):
    """Answers questions about formulas in the arguments of one call. What holds a name is no number."""

    def is_number(self, formula: str) -> bool:
        """Return whether the value holds no name."""

    def integer(self, formula: str) -> int | None:
        """Return the value, if it is an integer."""

    def is_integer_below(self, formula: str, bound: int) -> bool:
        """Return whether the value is an integer below a bound."""

    def is_not_positive(self, formula: str) -> bool:
        """Return whether the value is a number whose real part cannot be shown to be positive."""


@dataclass(frozen=True)
class Dispute:
    """Some words mean this function in one system, and something else in another."""

    words: Sequence[str]
    readings: str
    """The refusal, for a text whose system cannot be told."""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """By system, the formula for what it means. Sage means this function by its own name."""


@dataclass(frozen=True, eq=False)
class Function:
    """A function. Its name is Sage's."""

    name: str
    spellings: str = "- - -"
    """The names in SymPy, Mathematica and Maple, with - for none."""
    arguments: str = "z"

    # Reading and printing
    other_names: str = ""
    """Those of Maxima, mpmath and SciPy, which are read and never printed."""
    also: str = ""
    """A call of a function of the table with more arguments than that takes, by which this function is meant."""
    dispute: Dispute | None = None
    forms: Mapping[str, str] = field(default_factory=dict)
    """By system, a formula in its own names, where its name with our arguments would not do."""
    latex: str = ""
    """What stands before the bracket in LaTeX, unless that is the name."""
    letter: str = ""
    """What takes n as a subscript, and any further indices as a superscript in brackets."""
    is_shy: bool = False
    """Whether the letter is mostly a constant, so that it is this function only if the bracket follows at once."""
    rival: str = ""
    """Another function with that letter. It could be meant unless the index looks like the degree of a polynomial."""
    modulus_letter: str = ""
    """The letter of an elliptic integral, which takes k in some tables and k^2 in others."""

    # Relations
    definition: str = ""
    derivative: str = ""
    by_index: str = ""
    """The derivative by n, if n may hold the variables."""
    needs_pi: bool = False
    """Whether pi stands in an angle of the derivative, so that it must be a parameter."""
    odd: bool = False
    parity: bool = False
    """Whether f is entire for an integer n, with f(n, -z) = (-1)^n f(n, z)."""
    twin: tuple[str, str] | None = None
    """Another function, and f in terms of it. This is used only where the integrand calls both."""
    exponential: str = ""
    """exp(f), if that is algebraic."""
    turn: tuple[str, str] | None = None
    """cos(f) and sin(f), if they are algebraic."""
    natural_index: bool = False
    """Whether f has a differential equation only for a natural number n. Its order is then n."""

    # Shifts
    recurrence: Sequence[str] = ()
    """The c_j with c_0 f(n) + c_1 f(n + 1) + ... = ``source``."""
    source: str = "0"
    mirror: str = ""
    """Another n with the same value."""
    steps: Mapping[str, tuple[Step, Step]] = field(default_factory=dict)
    """For each index after n, the step up and the step down."""

    # Values
    values: Mapping[str, str] = field(default_factory=dict)
    """f for some rational n. A recurrence starts from as many of them in a row as its order."""
    order_zero: str = ""
    """f with 0 for its second index. The steps lead from there to any integer."""
    at: Mapping[str, str] = field(default_factory=dict)
    """f for some rational z, where that can cancel a pole, or the definition fails."""
    at_zero: Callable[[Arguments], str] | None = None
    """The formula for f at z = 0, if its indices are numbers and it is defined."""
    ball: Callable[..., acb] | None = None
    """From balls around the arguments to one around f. Without it, the definition serves."""
    increasing: bool = False
    """Whether f has the sign of a real z."""

    # What Sage and SymPy misjudge
    series: str = ""
    """f by pFq, for a system that lacks it or would take n for an integer."""
    positive_series: str = ""
    """What Sage gets in its place at a positive number, where the terms of the series would cancel."""
    sage_needs_series: Literal["never", "at numbers", "always"] = "never"
    """For which z Sage misjudges f, if n is a fraction, or a fraction plus a name."""
    sage_fails_at_numbers: bool = False
    """Whether Sage raises an error once n becomes an integer, if the other arguments are numbers, or z holds pi."""
    sage_misjudges_negative_orders: bool = False
    """Whether Sage takes f for 0 if its second index is a large negative integer."""
    sage_values: Mapping[str, str] = field(default_factory=dict)
    """f for the rational z at which Sage misjudges it."""

    # Poles and cuts
    undefined: Callable[[Arguments], bool] | None = None
    """Whether a call is infinite, or has no value on which the systems agree."""
    last_pole: int | None = None
    """f is infinite if its first argument is an integer up to this."""
    natural_degree: str = ""
    """A recurrence keeps this from becoming a negative integer, where f has no value, or none that Sage has right."""
    singular: Sequence[str] = ()
    """The finite z at which f can be singular. Its branch cuts lie on the lines through them and 0, or on the axis."""
    off_the_cut: str = ""
    """What must be positive along a path, since systems disagree on the cut."""
    on_the_cuts: Sequence[tuple[int | None, int | None, str]] = ()
    """For a real z between two ends, of which None is infinite: f by calls that lie off their cuts."""
    for_all: str = ""
    """f by calls on whose cuts all systems agree."""
    for_real: str = ""
    """Likewise, for a real z on either side of the end of the cut."""
    named: Mapping[str, str] = field(default_factory=dict)
    """For some rational n, the function of z alone that f is, and whose record has the cuts."""

    # Local forms
    local: Mapping[str, str] = field(default_factory=dict)
    """By place. One is needed wherever the derivative is singular, unless f is ``an_integral``."""
    special_local: Callable[..., str | None] | None = None
    """From a place and the indices, each rational or None, to a form that goes before those."""
    natural_local: Mapping[str, str] = field(default_factory=dict)
    """The forms that go before those if n is a natural number, so that f is a polynomial."""
    growing_local: Mapping[str, str] = field(default_factory=dict)
    """Forms for any n that stay finite at the natural numbers, where those of ``local`` are 0/0."""
    rough: str = ""
    """A bound at infinity in every direction. Unlike a local form, it survives z = t x at t = 0."""
    an_integral: bool = False
    """Whether the series at any finite point follows from the value there and the derivative."""

    # Bounds
    bounds: Mapping[str, str] = field(default_factory=dict)
    """By region. They are needed if the equation of f has an irregular point at infinity."""
    special_bound: Callable[..., str | None] | None = None
    """From a region and the indices, each rational or None, to a bound that goes before those."""

    # What is not of the table
    equation: Sequence[Node] = ()
    """For a function of the user's: the coefficients in z of its differential equation, lowest first."""
    order: int = 0
    """For a function of the user's: which derivative of it is meant."""
    origin: object = None
    """For a function of the user's: the object of Sage or SymPy by which it was given, and by which results call it."""
    only: str = ""
    """For a function without a differential equation: the refusal, wherever a definite integral has not replaced it."""

    def spelling(self, style: str) -> str | None:
        """Return the name in "sympy", "mathematica" or "maple", if that system has the function; else Sage's."""
        name = dict(zip(("sympy", "mathematica", "maple"), self.spellings.split(), strict=False)).get(style, self.name)
        return None if name == "-" else name

    @property
    def is_alias(self) -> bool:
        """Whether this has a definition and some system lacks it, so that no result may call it."""
        return bool(self.definition) and "-" in self.spellings

    def local_form(self, place: str, indices: Sequence[fmpq | None]) -> str | None:
        """Return the formula at a place, given those of the indices that are rational."""
        special = self.special_local(place, *indices) if self.special_local else None
        return special or form_at(self.local, place)

    def bound(self, region: str, indices: Sequence[fmpq | None]) -> str | None:
        """Return the bound in a region, given those of the indices that are rational."""
        special = self.special_bound(region, *indices) if self.special_bound else None
        return special or self.bounds.get(region)


def form_at(forms: Mapping[str, str], place: str) -> str | None:
    """Return the local form for a place. That for "oo" serves "+oo" and "-oo" as well."""
    return forms.get(place) or (forms.get("oo") if place.endswith("oo") else None)


def as_integer(n: fmpq | None) -> int | None:
    """Return an index if it is an integer."""
    return int(n.p) if n is not None and n.q == 1 else None


def has_no_degree(at: Arguments, top: str) -> bool:
    """Return whether a function with the factor gamma(top) / gamma(n + 1) is infinite, or a matter of convention."""
    return at.is_integer_below("n", 0) or (at.is_integer_below(top, 1) and at.integer("n") is None)


def kummer_bound(a: str, b: str, z: str) -> str:
    """Return a bound on 1F1(a; b; z) / gamma(b), which is a combination of two functions U (DLMF 13.2.41)."""
    c = f"({b} - ({a}))"
    return f"((-1)^({a})*U({a}, {b}, {z})/gamma({c}) + (-1)^{c}*exp({z})*U({c}, {b}, {z})/gamma({a}))"


# For the formulas in a real z.
SIGN = "(sqrt(z^2)/z)"

"""Ore polynomials sum c_k D^k, where D is the derivation Dt or the shift Sn.

The c_k are elements of a tower whose second name is t, or n. They commute with D by Dt c = c Dt + c' and
Sn c(n) = c(n + 1) Sn.

    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> L = Ore.of([parse("-1"), parse("t")], "t")
    >>> [to_text(c) for c in (L * L).trees()], bool((L * L).remainder(L))
    (['1', '-t', 't^2'], False)
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..arithmetic.polynomials import lcm, primitive
from ..curve.derivation import derivative
from ..curve.substitutions import shifted
from ..curve.tower import Element, Tower
from ..evaluation.evaluator import Evaluator
from ..expressions.limits import UNLIMITED, Limits
from ..expressions.tree import Node, names, number, substitute
from ..printing.elements import tree_of
from .normal_form import Operator, T


@dataclass(frozen=True)
class Ore:
    """An operator, lowest order first. Its last coefficient is not zero, unless it is the only one."""

    coefficients: Sequence[Element]
    shift: bool = False

    @staticmethod
    def of(trees: Sequence[Node], t: str, shift: bool = False, limits: Limits = UNLIMITED) -> Ore:
        """Return the operator with those coefficients, in a tower of its own."""
        return Ore(evaluator_for(trees, t, limits).values(trees or [number(0)]), shift).trimmed()

    @property
    def tower(self) -> Tower:
        """The tower of the coefficients."""
        return self.coefficients[0].tower

    @property
    def t(self) -> str:
        """The name of the variable."""
        return self.tower.names[T]

    @property
    def order(self) -> int:
        """The degree in D."""
        return len(self.coefficients) - 1

    def trees(self) -> list[Node]:
        """Return the coefficients as trees."""
        return [*map(tree_of, self.coefficients)]

    def normal_form(self) -> Operator:
        """Return the multiple by a rational function that is scaled in the fixed way."""
        return Operator.from_elements(self.without_content().coefficients)

    def trimmed(self) -> Ore:
        """Return the operator without leading zeros."""
        order = max((k for k, c in enumerate(self.coefficients) if c), default=0)
        return Ore(self.coefficients[: order + 1], self.shift)

    def without_content(self) -> Ore:
        """Return the multiple with polynomial coefficients whose numerators have no common factor."""
        return Ore(_primitive(self.coefficients), self.shift)

    def subs(self, values: Mapping[str, Node], limits: Limits = UNLIMITED) -> Ore:
        """Return the operator with those values for some parameters."""
        return Ore.of([substitute(c, values) for c in self.trees()], self.t, self.shift, limits)

    def __bool__(self) -> bool:
        return bool(self.coefficients[-1])

    def __neg__(self) -> Ore:
        return Ore([-c for c in self.coefficients], self.shift)

    def __add__(self, other: Ore) -> Ore:
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=self.tower.number(0))
        return Ore([a + b for a, b in pairs], self.shift).trimmed()

    def __mul__(self, other: Ore) -> Ore:
        result = other.scaled(self.coefficients[0])
        for c in self.coefficients[1:]:
            other = other.raised()
            result += other.scaled(c)
        return result

    def scaled(self, c: Element) -> Ore:
        """Return c L."""
        return Ore([c * a for a in self.coefficients], self.shift).trimmed()

    def raised(self) -> Ore:
        """Return D L."""
        zero = self.tower.number(0)
        if self.shift:
            return Ore([zero, *(shifted(c, T, 1) for c in self.coefficients)], True).trimmed()
        return Ore([derivative(c, T) for c in self.coefficients]) + Ore([zero, *self.coefficients])

    def remainder(self, divisor: Ore) -> Ore:
        """Return the R of lower order than the divisor G with L = Q G + R.

        The division is free of fractions until the end. What is left of L is the coefficients that no D^j G has
        reached yet, followed by ``reached`` over ``scale``. A multiple of a recurrence starts with zeros, so a long
        recurrence has few coefficients to scale in each step.
        """
        multiples = [divisor] if divisor.order <= self.order else []
        for _ in range(self.order - divisor.order):
            multiples.append(multiples[-1].raised())
        waiting, scale, reached = list(self.coefficients), self.tower.number(1), list[Element]()
        for multiple in reversed(multiples):
            *lower, top = multiple.coefficients[-divisor.order - 1 :] if self.shift else multiple.coefficients
            while len(reached) <= len(lower):
                reached.insert(0, waiting.pop() * scale)
            factor = reached.pop()
            row = [scale * top, *(c * top - factor * b for c, b in zip(reached, lower, strict=True))]
            scale, *reached = _primitive(row)
        rest = waiting + [c / scale if c else c for c in reached]
        return Ore(rest or [self.tower.number(0)], self.shift).trimmed()


def evaluator_for(trees: Sequence[Node], t: str, limits: Limits = UNLIMITED) -> Evaluator:
    """Return an evaluator for trees in t and parameters. The first name of its tower, that of x, is not used."""
    parameters = sorted(names(*trees) - {t})
    limits.check("parameters", len(parameters))
    return Evaluator(("", t, *parameters), limits)


def _primitive(entries: Sequence[Element]) -> list[Element]:
    tower, den = entries[0].tower, lcm(c.den for c in entries)
    return [Element(tower, p, tower.unit) for p in primitive([c.num * (den / c.den) for c in entries])]

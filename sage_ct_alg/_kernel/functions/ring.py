"""The differential ring of an integrand.

A *symbol* is a function such as log(1 - t x) or bessel_K(0, x), with a rule for its derivatives. A *factor* is
exp(E) cos(P) or exp(E) sin(P), where the exponent E and the phase P have algebraic derivatives. So x^a is the factor
with E = a log(x) and P = 0. A *term* is a factor times a product of symbols, and an element of the ring is a
combination of terms with coefficients in a tower. The sine is kept beside the cosine, so that no i is needed.

The tower grows while an integrand is read. A combination follows it, whenever its coefficients are asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..arithmetic.flint import fmpq
from ..curve.derivation import derivative
from ..curve.tower import Element
from ..evaluation import sized
from ..evaluation.evaluator import Evaluator
from ..expressions.tree import Node, Place


class Term(NamedTuple):
    """A factor by its number, which of its two waves, and the numbers of some symbols with their exponents."""

    factor: int = 0
    sine: bool = False
    powers: tuple[tuple[int, int], ...] = ()


ONE = Term()


@dataclass(eq=False)
class Symbol:
    """The function ``tree``. Only a constant symbol may have a negative exponent.

    Where they are known, ``exponential`` gives exp of the symbol with its tree, and ``turn`` its cosine and sine.
    """

    tree: Node
    slope: Callable[[int], Combination]
    constant: bool = False
    exponential: Callable[[], tuple[Combination, Node]] | None = None
    turn: Callable[[], tuple[Combination, Combination]] | None = None
    slopes: dict[int, Combination] = field(default_factory=dict)


@dataclass(frozen=True)
class Factor:
    """E and P."""

    exponent: Combination
    phase: Combination


Waves = Callable[["Combination", "Combination"], tuple["Combination", "Combination"]]
"""From E and P to exp(E) cos(P) and exp(E) sin(P), in normal form."""


class Ring:
    """The symbols and factors met so far. The first ``variables`` names of the tower have derivations."""

    def __init__(self, evaluator: Evaluator, variables: int, waves: Waves) -> None:
        self.evaluator, self.variables, self.normal_waves = evaluator, variables, waves
        self.limits = evaluator.tower.limits
        self.terms_per_rank = 1  # how many terms a combination may have, for each one that the limit on the rank allows
        self.zero, self.one = Combination(self, {}), self.number(1)
        self.symbols: list[Symbol] = []
        self.factors = [Factor(self.zero, self.zero)]
        self.angles: dict[str, Node] = {}  # by the name of a new variable u, the A with u = tan(A/2)
        self.meanings: dict[str, Node] = {}  # of all new variables
        self._products: dict[tuple[Term, Term], Combination] = {}
        self._derivatives: dict[tuple[Term, int], Combination] = {}

    def number(self, value: fmpq | int) -> Combination:
        """Return a rational number."""
        return self.term(ONE, value) if value else self.zero

    def algebraic(self, f: Element) -> Combination:
        """Return an element of the tower, or of an earlier one."""
        return Combination(self, {ONE: self.evaluator.current(f)})

    def term(self, term: Term, coefficient: fmpq | int = 1) -> Combination:
        """Return a rational multiple of a term."""
        return Combination(self, {term: self.evaluator.tower.number(coefficient)})

    def adjoin(self, symbol: Symbol) -> Combination:
        """Return a new symbol."""
        self.symbols.append(symbol)
        return self.term(Term(powers=((len(self.symbols) - 1, 1),)))

    def waves(self, exponent: Combination, phase: Combination) -> tuple[Combination, Combination]:
        """Return exp(E) cos(P) and exp(E) sin(P), for an E and a P that are in normal form up to the sign of P."""
        for i, known in enumerate(self.factors):
            if known.exponent == exponent and (known.phase == phase or known.phase == -phase):
                sine = self.term(Term(i, True)) if phase else self.zero
                return self.term(Term(i)), sine if known.phase == phase else -sine
        self.factors.append(Factor(exponent, phase))
        return self.waves(exponent, phase)

    def total(self, parts: Iterable[Combination]) -> Combination:
        """Return a sum."""
        nonzero = [*filter(None, parts)]  # all of them first, since making one may enlarge the tower
        if len(nonzero) < 2:
            return nonzero[0] if nonzero else self.zero
        terms: dict[Term, Element] = {}
        for part in nonzero:
            for term, c in part.terms.items():
                terms[term] = sized.add(terms[term], c, None) if term in terms else c
        return Combination(self, terms)

    def product(self, a: Term, b: Term) -> Combination:
        """Return the product of two terms."""
        if (a, b) not in self._products:
            exponents = dict(a.powers)
            for i, k in b.powers:
                exponents[i] = exponents.get(i, 0) + k
            powers = tuple(sorted((i, k) for i, k in exponents.items() if k))
            if a.factor and b.factor:
                self._products[a, b] = self._product_of_factors(a, b) * self.term(Term(powers=powers))
            else:
                self._products[a, b] = self.term(Term(a.factor or b.factor, a.sine or b.sine, powers))
        return self._products[a, b]

    def _product_of_factors(self, a: Term, b: Term) -> Combination:
        """Use the formulas for products of sines and cosines."""
        first, second = self.factors[a.factor], self.factors[b.factor]
        exponent = first.exponent + second.exponent
        cos_sum, sin_sum = self.normal_waves(exponent, first.phase + second.phase)
        if not (first.phase and second.phase):
            return sin_sum if a.sine or b.sine else cos_sum
        cos_gap, sin_gap = self.normal_waves(exponent, first.phase - second.phase)
        if a.sine == b.sine:
            twice = cos_gap - cos_sum if a.sine else cos_gap + cos_sum
        else:
            twice = sin_sum + sin_gap if a.sine else sin_sum - sin_gap
        return twice * self.number(fmpq(1, 2))

    def derivative(self, term: Term, variable: int) -> Combination:
        """Return the derivative of a term."""
        if (term, variable) not in self._derivatives:
            factor, parts = self.factors[term.factor], []
            if factor.exponent:
                parts.append(factor.exponent.derivative(variable) * self.term(term))
            if factor.phase:
                other = self.term(term._replace(sine=not term.sine))
                parts.append(factor.phase.derivative(variable) * (other if term.sine else -other))
            for i, k in term.powers:
                if not (symbol := self.symbols[i]).constant:
                    if variable not in symbol.slopes:
                        symbol.slopes[variable] = symbol.slope(variable)
                    if slope := symbol.slopes[variable]:
                        rest = tuple((j, m - (j == i)) for j, m in term.powers if (j, m) != (i, 1))
                        parts.append(slope * self.term(Term(term.factor, term.sine, rest), k))
            self._derivatives[term, variable] = self.total(parts)
        return self._derivatives[term, variable]


class Combination:
    """An immutable element of a ring."""

    __slots__ = ("_slopes", "_terms", "_tower", "ring")

    def __init__(self, ring: Ring, terms: Mapping[Term, Element]) -> None:
        self.ring, self._tower = ring, ring.evaluator.tower
        self._terms = {term: c for term, c in terms.items() if c.num}
        self._slopes: dict[int, Combination] = {}
        if len(self._terms) > 1:
            ring.limits.check("rank", len(self._terms) // ring.terms_per_rank)

    @property
    def terms(self) -> Mapping[Term, Element]:
        """The nonzero coefficients, in the present tower."""
        evaluator = self.ring.evaluator
        if self._tower is not evaluator.tower:
            self._terms = {term: evaluator.current(c) for term, c in self._terms.items()}
            self._tower = evaluator.tower
        return self._terms

    def coefficient(self, term: Term = ONE) -> Element:
        """Return the coefficient of a term; by default, the algebraic part."""
        return self.terms.get(term) or self.ring.evaluator.tower.number(0)

    def is_algebraic(self) -> bool:
        """Return whether this is an element of the tower."""
        return self._terms.keys() <= {ONE}

    def is_constant(self) -> bool:
        """Return whether all derivatives are zero."""
        return not any(self.derivative(v) for v in range(self.ring.variables))

    def rational(self) -> fmpq | None:
        """Return the value, if it is a rational number."""
        if not self.is_algebraic() or not ((c := self.coefficient()).num.is_constant() and c.den.is_constant()):
            return None
        return fmpq(c.num.leading_coefficient(), c.den.leading_coefficient())

    def inverse(self, place: Place | None = None) -> Combination:
        """Return 1 / f for an algebraic f, or refuse."""
        return self.ring.algebraic(self.ring.evaluator.invert(self.coefficient(), place))

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Combination) and self.terms == other.terms

    def __neg__(self) -> Combination:
        return Combination(self.ring, {term: -c for term, c in self.terms.items()}) if self._terms else self

    def __add__(self, other: Combination) -> Combination:
        return self.ring.total([self, other])

    def __sub__(self, other: Combination) -> Combination:
        return self + -other

    def __mul__(self, other: Combination) -> Combination:
        for scalar, f in ((self, other), (other, self)):
            if not scalar._terms:
                return scalar
            if len(scalar._terms) == 1 and ONE in scalar._terms:  # most products are such, and need no table
                c = scalar.terms[ONE]
                return f if _is_one(c) else Combination(self.ring, {term: _times(c, a) for term, a in f.terms.items()})
        products = [(a, b, self.ring.product(a, b)) for a in self._terms for b in other._terms]
        left, right, terms = self.terms, other.terms, dict[Term, Element]()  # the tower is settled by now
        for a, b, product in products:
            scale = _times(left[a], right[b])
            for term, c in product.terms.items():
                terms[term] = sized.add(terms[term], _times(scale, c), None) if term in terms else _times(scale, c)
        return Combination(self.ring, terms)

    def __pow__(self, k: int) -> Combination:
        """Return the power, for k >= 0."""
        if k < 2:
            return self if k else self.ring.one
        half = self ** (k // 2)
        return half * half * self if k % 2 else half * half

    def derivative(self, variable: int) -> Combination:
        """Return the derivative by a variable of the tower."""
        if variable not in self._slopes:
            ring = self.ring
            own = Combination(ring, {term: derivative(c, variable) for term, c in self.terms.items()})
            parts = [
                ring.algebraic(c) * ring.derivative(term, variable) for term, c in self.terms.items() if term != ONE
            ]
            self._slopes[variable] = ring.total([own, *parts])
        return self._slopes[variable]


def _is_one(c: Element) -> bool:
    return c.num.is_one() and c.den.is_one()


def _times(a: Element, b: Element) -> Element:
    return b if _is_one(a) else a if _is_one(b) else sized.multiply(a, b, None)

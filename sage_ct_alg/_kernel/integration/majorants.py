"""Proved bounds on a function of the ring, for all real x from some X on.

Algebraic functions have their :mod:`.scales`. Any other is bounded by a sum of terms C x^K exp(Re E), where E is
algebraic and exact. So the growth of one factor cancels the decay of another exactly, as in exp(-x) I_0(x).

- A function of a large argument may have a bound in the catalogue, in terms of the two of :mod:`.confluent`.
- A function that does not occur in its own derivative is bounded by the integral of the bound on that.
- The others of a family Z satisfy Z' = A Z. If powers of x can be taken out so that A = O(1/x), Gronwall's
  inequality gives a polynomial bound.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, reduce
from itertools import product
from math import prod
from typing import Any, NamedTuple

from ..arithmetic.flint import acb, arb, fmpq
from ..arithmetic.polynomials import X
from ..catalogue.hypergeometric import hypergeometric_bound
from ..catalogue.table import TABLE
from ..curve.derivation import derivative
from ..expressions.tree import Node, names, total
from ..expressions.tree import product as tree_product
from ..functions.reader import Reader
from ..functions.ring import ONE, Combination, Symbol, Term
from ..functions.writer import written
from ..real.balls import Balls, enclosure
from ..real.branch import element_ball
from ..syntax.constants import constant
from ..syntax.formulas import CONFLUENT, filled
from .confluent import series_bound, tricomi_bound
from .scales import NoBound, Scaled, Scales


@dataclass(frozen=True)
class Majorant:
    """size * x^degree * exp(Re exponent)."""

    size: arb
    degree: arb
    exponent: Combination

    def __mul__(self, other: "Majorant") -> "Majorant":
        return Majorant(self.size * other.size, self.degree + other.degree, self.exponent + other.exponent)


class Decay(NamedTuple):
    """size * x^degree * exp(-rate * x^m), where the rate is positive or exactly zero."""

    size: arb
    degree: arb
    rate: arb
    m: fmpq


class Majorants(Scales):
    """Bounds on the functions of a reader."""

    def __init__(self, reader: Reader, start: fmpq, values: Balls) -> None:
        super().__init__(reader, start, values)
        self._known: dict[int, list[Majorant]] = {}
        self._splits = cache(self._split)

    def decays(self, f: Combination) -> list[Decay]:
        """Return terms whose sum is at least |f|."""
        found = []
        for term in self.terms(f):
            k, ball = self._real_part(term.exponent.coefficient())
            if k <= 0:
                found.append(Decay(term.size * (ball.real * self._below(k)).exp(), term.degree, arb(0), fmpq(1)))
            elif ball.real < 0:
                found.append(Decay(term.size, term.degree, -ball.real.upper(), k))
            else:
                raise NoBound
        if not all(term.size.is_finite() and term.degree.is_finite() for term in found):
            raise NoBound
        return [Decay(size.upper(), degree.upper(), rate, m) for size, degree, rate, m in found]

    def _plain(self, size: arb | acb, degree: arb | fmpq | int = 0) -> Majorant:
        return Majorant(abs(size), arb(degree), self._ring.zero)

    def terms(self, f: Combination) -> list[Majorant]:
        """Return terms whose sum is at least |f|.

        Each symbol is first replaced by its g plus itself, and then stands for its difference from g. So g can cancel.
        """
        ring, parts = self._ring, []
        for term in list(f.terms):
            constants = tuple((i, k) for i, k in term.powers if ring.symbols[i].constant)
            sums = (
                (self._splits(i)[0] + ring.term(Term(powers=((i, 1),)))) ** k
                for i, k in term.powers
                if (i, k) not in constants
            )
            parts.append(prod(sums, start=ring.algebraic(f.terms[term]) * ring.term(term._replace(powers=constants))))
        f, found = ring.total(parts), []
        for term in list(f.terms):
            factors = [self._of_factor(term), *(self._of_power(i, k) for i, k in term.powers)]
            k, ball = self.scaled(f.terms[term])
            found += _multiplied([[self._plain(ball, k)], *factors])
        return found

    def _of_power(self, i: int, k: int) -> list[Majorant]:
        symbol = self._ring.symbols[i]
        if symbol.constant:
            return [self._plain(enclosure(symbol.tree, self._values) ** k)]
        if i not in self._known:
            bound = self._splits(i)[1]
            self._known[i] = self._of_formula(bound) if bound else self._of_integral(i) or self._of_family(i)
        terms = self._known[i]  # the k-th power of a sum of n terms is at most n^(k - 1) times the sum of their powers
        scale, exponent = len(terms) ** (k - 1), self._ring.number(k)
        return [Majorant(scale * m.size.upper() ** k, k * m.degree, m.exponent * exponent) for m in terms]

    def _of_factor(self, term: Term) -> list[Majorant]:
        """Return a bound on exp(E) cos(P)."""
        factor = self._ring.factors[term.factor]
        if self._is_real(factor.phase):
            return [self._of_exponential(factor.exponent)]
        turned = self._reader.value(constant("I")) * factor.phase
        return [self._of_exponential(factor.exponent + turned), self._of_exponential(factor.exponent - turned)]

    def _is_real(self, phase: Combination) -> bool:
        """Return True only if a phase is real at the start, and its derivative, which is algebraic, from there on."""
        slope = self.scaled(phase.derivative(X).coefficient())
        return slope.ball.imag.is_zero() and enclosure(written(phase), self._values).imag.is_zero()

    def _of_exponential(self, exponent: Combination) -> Majorant:
        ring = self._ring
        found = Majorant(arb(1), arb(0), ring.algebraic(exponent.coefficient()))
        for part in [part for part in exponent.terms if part != ONE]:
            c = element_ball(exponent.terms[part], self._values)
            if ring.term(part).is_constant():
                found *= self._plain((c * enclosure(written(ring.term(part)), self._values)).exp())
            elif not part.factor and [k for _, k in part.powers] == [1]:
                found *= self._of_logarithm(ring.symbols[part.powers[0][0]], c)
            else:
                raise NoBound
        return found

    def _of_logarithm(self, g: Symbol, c: acb) -> Majorant:
        """Return a bound on exp(c g), where g is the principal logarithm of exp(g), or I g that of exp(I g)."""
        if g.exponential and (base := g.exponential()[0]).is_algebraic():
            return self._of_principal_power(self.scaled(base.coefficient()), c)
        if not g.turn:
            raise NoBound
        k, ball = self._sum([Scaled(j, acb(abs(w))) for j, w in (self.scaled(f.coefficient()) for f in g.turn())])
        m = abs(c.imag).upper()  # |exp(I g)| and its inverse are at most |cos g| + |sin g|
        return self._plain(ball.real.upper() ** m * (arb.pi() * abs(c.real)).exp(), k * m)

    def _of_principal_power(self, base: Scaled, e: acb) -> Majorant:
        return self._plain(abs(base.ball) ** e.real * (arb.pi() * abs(e.imag)).exp(), base.k * e.real)

    def _split(self, i: int) -> tuple[Combination, Node | None]:
        """Return g and the tree of B, if the catalogue has a bound g + O(B) for a symbol whose argument is large."""
        call, value = self._ring.symbols[i].tree, self._reader.value
        if call.kind != "call" or self._ring.symbols[i].constant or not value(call.args[-1]).is_algebraic():
            return self._ring.zero, None
        k, ball = self._size(call.args[-1])
        for region in _regions(ball) if k > 0 else ():
            if call.value is TABLE["hypergeometric"]:
                text = hypergeometric_bound(len(call.args[0].args), len(call.args[1].args), region)
            else:
                text = call.value.bound(region, [value(index).rational() for index in call.args[:-1]])
            if text:
                tree = filled(text, call)
                *known, rest = tree.args if tree.kind == "sum" else [tree]
                return value(total(known)), rest.args[0]
        return self._ring.zero, None

    def _of_formula(self, tree: Node) -> list[Majorant]:
        """Return the terms of the B in a bound of the catalogue."""
        function, args = tree.value, tree.args
        match tree.kind:
            case "sum" | "negate":
                return [term for arg in args for term in self._of_formula(arg)]
            case "product":
                return _multiplied(map(self._of_formula, args))
            case "invert" if args[0].kind == "call" and args[0].value is TABLE["gamma"]:
                return [self._plain(enclosure(args[0].args[0], self._values).rgamma())]
            case "power" | "invert":
                e = enclosure(args[1], self._values) if tree.kind == "power" else acb(-1)
                return [self._of_principal_power(self._size(args[0]), e)]
            case "call" if function is TABLE["exp"]:
                return [Majorant(arb(1), arb(0), self._reader.value(args[0]))]
            case "call" if function is TABLE["cos"] and self._size(args[0]).ball.imag.is_zero():
                return [self._plain(arb(2))]
            case "call" if function is TABLE["cos"]:
                exponent = self._reader.value(tree_product(constant("I"), args[0]))
                return [Majorant(arb(1), arb(0), exponent), Majorant(arb(1), arb(0), -exponent)]
            case "call" if function in CONFLUENT:
                return [self._of_confluent(tree)]
        k, ball = self._size(tree)
        return [self._plain(ball, k)]

    def _size(self, tree: Node) -> Scaled:
        """Return a constant or an algebraic function."""
        if self._ring.evaluator.tower.names[X] not in names(tree):
            return Scaled(fmpq(0), enclosure(tree, self._values))
        return self.scaled(self._reader.value(tree).coefficient())

    def _of_confluent(self, call: Node) -> Majorant:
        """Return what U or P stands for in a bound of the catalogue."""
        k, ball = self._size(call.args[-1])
        least = (abs(ball) * self._start ** arb(k)).lower()
        if not least > 1:
            raise NoBound
        indices: Any = enclosure(Node("list", call.args[:-1]), self._values)
        a, b = indices
        if call.value.name == "U":
            size, degree = tricomi_bound(a, b, least)
        else:
            size, degree = series_bound(a, b, least, {"+oo": 1, "-oo": -1}.get(_regions(ball)[0], 0))
        return self._plain(size * abs(ball) ** degree, k * degree)

    def _family(self, i: int) -> list[Term]:
        """Return the terms that the derivatives of a symbol reach, and first the symbol itself."""
        terms = [Term(powers=((i, 1),))]
        for term in terms:  # which grows
            terms += [new for new in self._ring.derivative(term, X).terms if new not in terms]
        return terms

    def _at_start(self, term: Term) -> arb:
        return abs(enclosure(written(self._ring.term(term)), self._values))

    def _of_integral(self, i: int) -> list[Majorant] | None:
        """Return |g(X)| + x times the bound on g', where that increases; or None if g' leads back to g."""
        own, *others = self._family(i)
        if any(own in self._ring.derivative(term, X).terms for term in (own, *others)):
            return None
        found = [self._plain(self._at_start(own))]
        for m in self.terms(self._ring.derivative(own, X)):
            exponent, size = m.exponent, m.size
            k, ball = self._real_part(exponent.coefficient())
            if k <= 0 or ball.real < 0:
                exponent, size = self._ring.zero, size * ((ball.real * self._below(k)).exp() if k <= 0 else 1)
            elif not self._real_part(derivative(exponent.coefficient(), X)).ball.real > 0:
                raise NoBound
            degree = m.degree.upper().max(0)
            found.append(Majorant(size * self._start ** (m.degree.upper() - degree), degree + 1, exponent))
        return found

    def _of_family(self, i: int) -> list[Majorant]:
        """With Z_j = x^(w_j) Y_j and |x Y'| <= K |Y| in the maximum norm, |Y(x)| <= |Y(X)| (x/X)^K."""
        terms = self._family(i)
        rows = [
            {terms.index(to): self.scaled(c) for to, c in self._ring.derivative(term, X).terms.items()}
            for term in terms
        ]
        entries = [(j, to, k) for j, row in enumerate(rows) for to, (k, _) in row.items()]
        weights = [fmpq(0)] * len(terms)
        for _ in terms:
            for j, to, k in entries:
                weights[j] = max(weights[j], weights[to] + k + 1)
        if any(weights[j] < weights[to] + k + 1 for j, to, k in entries):
            raise NoBound
        norm, size = arb(0), arb(0)
        for term, row, w in zip(terms, rows, weights, strict=True):
            parts = (abs(ball) * self._below(weights[to] + k + 1 - w) for to, (k, ball) in row.items())
            norm, size = norm.max(sum(parts, arb(w))), size.max(self._at_start(term) / self._start ** arb(w))
        return [self._plain(size / self._start ** norm.upper(), norm.upper() + weights[0])]


def _regions(direction: acb) -> list[str]:
    """Return the regions of the catalogue that hold the positive multiples of a ball, the smallest first."""
    if direction.real.contains(0):
        return ["oo"]
    axis, half_plane = ("+oo", "right") if direction.real > 0 else ("-oo", "left")
    return [axis, half_plane, "oo"] if direction.imag.is_zero() else [half_plane, "oo"]


def _multiplied(sums: Iterable[list[Majorant]]) -> list[Majorant]:
    """Return the terms of a product of sums, without those that are zero."""
    terms = (reduce(Majorant.__mul__, choice) for choice in product(*sums))
    return [term for term in terms if not term.size.is_zero()]

"""Expansions of the elements of a differential ring in a chart, as its local variable s tends to 0 from above.

A *series* is a sum of terms c s^k log(s)^j, where k is rational and c is algebraic in t and the parameters, times a
product of *constants*: trees such as exp(-t) or erf(t) that are free of s.

A tame symbol (see :mod:`.taming`) is its constant term plus the integral of the series of its derivative, which needs
fewer terms of the symbols in it. A factor exp(E) cos(P) is expanded from the series of E and P. Their terms in 1/s,
and their irrational multiples of log s, cannot be expanded: they are the *singular part*. A factor that has one adds
nothing to the constant term.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import count

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import X
from ..catalogue.table import TABLE, call
from ..curve.tower import Element
from ..expressions.tree import Node, power, product, symbol, total
from ..functions.exponentials import rational_part
from ..functions.reader import Reader
from ..functions.ring import Combination, Term
from ..printing.elements import tree_of
from ..printing.text import to_text
from ..real.ranges import Refusal
from ..syntax.formulas import F, G, parsed
from .chart import Chart
from .taming import Taming

Key = tuple[fmpq, int, tuple[int, ...]]
"""k, j, and the numbers of the constants."""

Series = dict[Key, Element]
S = "_s"
_ZERO = fmpq(0)
_FIRST: Key = (_ZERO, 0, ())


@dataclass(frozen=True)
class SingularPart:
    """The singular terms of E and of P, by k, where k = 0 stands for log s. The factor also has the power s^shift."""

    exponent: Mapping[fmpq, Element]
    phase: Mapping[fmpq, Element]
    shift: fmpq

    def __bool__(self) -> bool:
        return bool(self.exponent or self.phase)


class Local(Taming):
    """Expands in one chart."""

    def __init__(self, reader: Reader, chart: Chart, rough: bool = False) -> None:
        super().__init__(reader, chart, rough)
        self._constants: list[Node] = []
        self._numbers: dict[str, int] = {}  # of the constants, by their text
        self._symbols: dict[int, tuple[fmpq, Series]] = {}
        self._orders: dict[int, fmpq] = {}
        self._singular: dict[int, SingularPart] = {}

    def tree(self, series: Series) -> Node:
        """Return a series as a tree, in which the local variable has the name S."""
        terms = []
        for (k, j, constants), c in series.items():
            powers = [power(base, e) for base, e in ((symbol(S), k), (call("log", symbol(S)), j)) if e]
            terms.append(product(tree_of(c), *powers, *(self._constants[i] for i in constants)))
        return total(terms)

    def start(self, f: Combination, term: Term) -> fmpq:
        """Return a lower bound for k in one term of a tame function."""
        return self._shift(term) + self.expansion.order(f.terms[term])

    def _shift(self, term: Term) -> fmpq:
        """Return a lower bound for k in a term without its coefficient."""
        return self.singular_part(term).shift + sum(k * self._order(i) for i, k in term.powers if i in self._formulas)

    def _order(self, i: int) -> fmpq:
        """Return a lower bound for k in the formula of a symbol."""
        if i not in self._orders:
            self._orders[i] = min(self.start(self._formulas[i], term) for term in list(self._formulas[i].terms))
        return self._orders[i]

    def series(self, f: Combination, term: Term, last: fmpq) -> Series:
        """Return the series of one term of a tame function, up to s^last."""
        if (depth := last - self.start(f, term)) < 0:
            return {}
        if tree := self.unknown_in(term):
            raise self.refusal(tree, "too little is known of it there")
        parts = [self._factor(term, depth)] if term.factor else []
        for i, k in term.powers:
            parts += [self._symbol(i, depth)] * k if k > 0 else [self._constant(power(self._ring.symbols[i].tree, k))]
        shift = self._shift(term)
        own = self.expansion.terms(f.terms[term], last - shift)
        unit = reduce(lambda a, b: self._product(a, b, depth), parts, self._number(1))
        return self._product({(k + shift, 0, ()): c for k, c in own.items()}, unit, last)

    def _whole(self, f: Combination, last: fmpq) -> Series:
        f = self.tame(f)
        return self.total([self.series(f, term, last) for term in list(f.terms)])

    def _symbol(self, i: int, last: fmpq) -> Series:
        """Return the series of a tame symbol, at least up to s^last. That of a formula is shifted to start at 0."""
        if i not in self._symbols or self._symbols[i][0] < last:
            tree = self._ring.symbols[i].tree
            if i in self._formulas:
                order = self._order(i)
                found = self._whole(self._formulas[i], last + order)
                found = {(k - order, j, constants): c for (k, j, constants), c in found.items()}
            elif tree.kind == "call" and tree.value in (F, G):
                found = self._formal(tree, last)
            elif not self._moves(tree):
                found = self._constant(tree)
            else:
                slope = self._ring.derivative(Term(powers=((i, 1),)), X)
                found = self.total([self._value(i), self._integral(self._whole(slope, last - 1 - self._chart.stretch))])
            self._symbols[i] = last, found
        return self._symbols[i][1]

    def _value(self, i: int) -> Series:
        """Return the constant term of a tame symbol."""
        own, tree = self._ring.symbols[i], self._ring.symbols[i].tree
        if tree.kind != "call" and own.turn and self._chart.angle:
            return self._constant(self._chart.angle)
        if tree.kind != "call" or tree.value is TABLE["log"]:
            if not own.exponential or not (z := own.exponential()[0]).is_algebraic():
                raise self.refusal(tree, "a power or an exponential is nested in a power or a logarithm")
            _, c = self.expansion.first_term(z.coefficient())
            turn = self._product(self._number(-2), self._constant(parsed("log(-1)")), _ZERO)  # -2 pi i
            below = self._chart.comes_from_below(z.coefficient(), c)
            log = {} if c == c.tower.number(1) else self._constant(call("log", tree_of(c)))
            return self.total([log, turn if below else {}])
        arguments = []
        for arg in tree.args:
            if arg.kind != "list" and (limit := self.limit(self._reader.value(arg))) is None:
                raise self.refusal(tree, "it is singular there")
            arguments.append(arg if arg.kind == "list" or limit is None else tree_of(limit))
        if not limit and tree.value.odd:
            return {}
        for z0, text in tree.value.at.items():
            if limit is not None and limit == limit.tower.number(fmpq(z0)):
                return self._constant(parsed(text))
        return self._constant(Node("call", arguments, tree.value))

    def _integral(self, slope: Series) -> Series:
        """Return the integral over v, without a constant term."""
        parts = []
        for (k, j, constants), c in slope.items():
            n, scale = k + self._chart.stretch + 1, fmpq(self._chart.inwards)
            if not n:
                parts.append({(n, j + 1, constants): c * c.tower.number(scale / (j + 1))})
            for left in reversed(range(j + 1) if n else ()):  # by parts
                parts.append({(n, left, constants): c * c.tower.number(scale / n)})
                scale *= -left / n
        return self.total(parts)

    def _formal(self, tree: Node, last: fmpq) -> Series:
        """Return the series F or G of the catalogue."""
        ring, w = self._ring, self._whole(self._reader.value(tree.args[2]), last)
        top, bottom = ([*map(self._reader.value, side.args)] for side in tree.args[:2])
        c, slope, monomial, parts = ring.one, ring.zero, self._number(1), []
        for k in count():
            if not (monomial and c):
                break
            parts.append(self._product(self._whole(c * slope if tree.value is G else c, _ZERO), monomial, last))
            monomial = self._product(monomial, w, last)
            for index, sign in [*((a, 1) for a in top), *((b, -1) for b in [*bottom, ring.one])]:
                if not (shifted := index + ring.number(k)):
                    c = ring.zero  # the series ends
                    break
                inverse = shifted.inverse()
                c, slope = c * (shifted if sign > 0 else inverse), slope + inverse * ring.number(sign)
        return self.total(parts)

    def singular_part(self, term: Term) -> SingularPart:
        """Return the singular part of the factor of a term."""
        if term.factor not in self._singular:
            factor, values = self._ring.factors[term.factor], self._values
            found = [self._singular_terms(f) for f in (factor.exponent, factor.phase)]
            exponent, phase = ({k: values.current(c) for k, c in part.items()} for part in found)
            shift = rational_part(exponent[_ZERO]) if _ZERO in exponent else _ZERO
            if shift:
                exponent[_ZERO] -= values.tower.number(shift)
            exponent, phase = ({k: c for k, c in part.items() if not values.is_zero(c)} for part in (exponent, phase))
            k = min([*exponent, *phase], default=_ZERO)
            if k in exponent and k in phase and values.is_zero(exponent[k] ** 2 + phase[k] ** 2):
                cause = "a sine of an imaginary angle cancels an exponential; write it with exp"
                raise Refusal(f"at {self._chart.where}, {cause}")
            self._singular[term.factor] = SingularPart(exponent, phase, shift)
        return self._singular[term.factor]

    def _singular_terms(self, f: Combination) -> dict[fmpq, Element]:
        """Return the terms in 1/s and log s of an exponent or an angle, from its algebraic derivative."""
        if not (slope := f.derivative(X).coefficient()):
            return {}
        terms = self.expansion.terms(slope, -1 - self._chart.stretch)
        return {k: c for (k, _, _), c in self._integral({(k, 0, ()): c for k, c in terms.items()}).items()}

    def _factor(self, term: Term, last: fmpq) -> Series:
        """Return the series of a factor over s^shift. What cannot be expanded goes into constants, even with s."""
        factor, singular = self._ring.factors[term.factor], self.singular_part(term)
        exponent, phase = (self._whole(f, last) for f in (factor.exponent, factor.phase))
        heads = [
            {key: c for key, c in part.items() if key[0] <= 0 and (singular or key[:2] == _FIRST[:2])}
            for part in (exponent, phase)
        ]
        if singular and singular.shift:
            heads[0] = self.total([heads[0], {(_ZERO, 1, ()): self._values.tower.number(-singular.shift)}])
        result = self.total(self._powers(exponent, last))
        for key, c in heads[0].items():
            trees = [self._constants[i] for i in key[2]]
            if key[:2] == _FIRST[:2] and len(trees) == 1 and trees[0].value is TABLE["log"]:
                tree = Node("power", [trees[0].args[0], tree_of(c)])
            else:
                tree = call("exp", self.tree({key: c}))
            result = self._product(result, self._constant(tree), last)
        if not factor.phase:
            return result
        # The n-th derivative of the cosine is cos, -sin, -cos, sin in turn, and the sine is the last of them.
        angle, waves = self.tree(heads[1]), []
        cos, sin = (self._constant(call(name, angle)) for name in ("cos", "sin")) if heads[1] else (self._number(1), {})
        for n, part in enumerate(self._powers(phase, last), start=3 if term.sine else 0):
            wave = self._product(self._number(1 if n % 4 in (0, 3) else -1), sin if n % 2 else cos, _ZERO)
            waves.append(self._product(wave, part, last))
        return self._product(result, self.total(waves), last)

    def _powers(self, series: Series, last: fmpq) -> list[Series]:
        """Return the w^n / n!, for the terms w of a series that tend to zero."""
        w, found = {key: c for key, c in series.items() if key[0] > 0}, [self._number(1)]
        while found[-1]:
            found.append(self._product(self._product(found[-1], w, last), self._number(fmpq(1, len(found))), last))
        return found

    def _number(self, value: fmpq | int) -> Series:
        return {_FIRST: self._values.tower.number(value)}

    def _constant(self, tree: Node) -> Series:
        if tree.kind == "number":
            return self._number(tree.value) if tree.value else {}
        if (text := to_text(tree)) not in self._numbers:
            self._numbers[text] = len(self._constants)
            self._constants.append(tree)
        return {(_ZERO, 0, (self._numbers[text],)): self._values.tower.number(1)}

    def total(self, parts: Iterable[Series]) -> Series:
        """Return a sum of series."""
        current, result = self._values.current, Series()
        for part in list(parts):
            for key, c in part.items():
                result[key] = result[key] + current(c) if key in result else current(c)
        return {key: c for key, c in result.items() if c}

    def _product(self, a: Series, b: Series, last: fmpq) -> Series:
        current, parts = self._values.current, []
        for (k, i, left), c in a.items():
            terms = (((k + n, i + j, tuple(sorted(left + right))), d) for (n, j, right), d in b.items())
            parts.append({key: current(c) * current(d) for key, d in terms if key[0] <= last})
        return self.total(parts)

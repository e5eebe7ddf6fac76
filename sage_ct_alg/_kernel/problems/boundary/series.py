"""Expansions of the elements of a differential ring in a chart, as its local variable s tends to 0 from above.

A *series* is a sum of terms c s^k log(s)^j, where k is rational and c is algebraic in t and the parameters, times a
product of *constants*: trees such as exp(-t) or erf(t) that are free of s.

A symbol that is singular in the chart is first replaced by its formula (see :mod:`.asymptotics`). Every other symbol is
its value at s = 0 plus the integral of the series of its derivative, which needs fewer terms of the symbols in it. A
factor exp(E) cos(P) is expanded from the series of E and P. Their terms in 1/s, and their irrational multiples of log s,
cannot be expanded: they are the *singular part*. A factor that has one adds nothing to the constant term.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import count

from ....errors import InputError
from ...arithmetic.flint import fmpq
from ...arithmetic.polynomials import X
from ...curve.tower import Element, Tower
from ...functions.equations import least_exponent
from ...functions.exponentials import rational_part
from ...functions.reader import Reader
from ...functions.ring import Combination, Symbol, Term
from ...printing.elements import tree_of
from ...printing.text import to_text
from ...syntax.expression import Node, difference, names, number, power, product, substitute, symbol, total
from ...syntax.functions import TABLE, call, calls_in
from ...syntax.parser import parse
from ..definite.branch import Side, side, turning_points
from ..definite.puiseux import Expansion
from ..definite.values import Values
from .asymptotics import SERIES, UNKNOWN, F, G, formula, hypergeometric_formula
from .course import Chart

Key = tuple[fmpq, int, tuple[int, ...]]
"""k, j, and the numbers of the constants."""

Series = dict[Key, Element]
S = "_s"
_ZERO = fmpq(0)
_FIRST: Key = (_ZERO, 0, ())
_INTEGRALS = ("log", "erf", "erfc", "erfi", "polylog", *(name for name in TABLE if name.startswith("arc")))


@dataclass(frozen=True)
class SingularPart:
    """The singular terms of E and of P, by k, where k = 0 stands for log s. The factor also has the power s^shift."""

    exponent: Mapping[fmpq, Element]
    phase: Mapping[fmpq, Element]
    shift: fmpq

    def __bool__(self) -> bool:
        return bool(self.exponent or self.phase)


class Local:
    """Expands in one chart. ``where`` names its place for a refusal, and ``angle`` is the value there of an angle."""

    def __init__(self, reader: Reader, values: Values, chart: Chart, where: str, angle: Node | None = None) -> None:
        self._reader, self._ring, self._values = reader, reader.ring, values
        self._chart, self._where, self._angle = chart, where, angle
        self.stretch = fmpq(-2 if chart.place is None else 0)  # dv/ds is inwards * s^stretch
        self._expansions: dict[Tower, Expansion] = {}
        self._constants: list[Node] = []
        self._numbers: dict[str, int] = {}  # of the constants, by their text
        self._tame: dict[int, Combination] = {}
        self._unknown: dict[int, Node] = {}  # the call that each unknown symbol stands in
        self._symbols: dict[int, tuple[fmpq, Series]] = {}
        self._singular: dict[int, SingularPart] = {}

    @property
    def expansion(self) -> Expansion:
        """The expansions of the elements of the present tower."""
        if (tower := self._ring.evaluator.tower) not in self._expansions:
            self._expansions[tower] = self._chart.expansion(tower, self._values)
        return self._expansions[tower]

    def constant_term(self, f: Combination) -> Series:
        """Return the terms of f with k = j = 0. This map is linear over Q(t, parameters), and commutes with Dt."""
        f = self.tame(f)
        parts = [self.series(f, term, _ZERO) for term in f.terms if not self.singular_part(term)]
        return {key: c for key, c in self.total(parts).items() if key[:2] == _FIRST[:2]}

    def tree(self, series: Series) -> Node:
        """Return a series as a tree, in which the local variable has the name S."""
        terms = []
        for (k, j, constants), c in series.items():
            powers = [power(base, e) for base, e in ((symbol(S), k), (call("log", symbol(S)), j)) if e]
            terms.append(product(tree_of(c), *powers, *(self._constants[i] for i in constants)))
        return total(terms)

    # Symbols at singular points

    def tame(self, f: Combination) -> Combination:
        """Return f with each singular symbol replaced by its formula."""
        ring, parts = self._ring, []
        for term in list(f.terms):
            kept = tuple((i, k) for i, k in term.powers if k < 0)
            part = ring.algebraic(f.terms[term]) * ring.term(term._replace(powers=kept))
            parts.append(reduce(Combination.__mul__, (self._tamed(i) ** k for i, k in term.powers if k > 0), part))
        return ring.total(parts)

    def _tamed(self, i: int) -> Combination:
        if i not in self._tame:
            self._tame[i] = self._ring.term(Term(powers=((i, 1),)))
            tree = self._ring.symbols[i].tree
            special = tree.kind == "call" and tree.value not in (TABLE["log"], *SERIES.values())
            if special and self._moves(tree) and (replacement := self._replacement(i)) is not None:
                for node in (node for node in calls_in(replacement) if node.value in SERIES.values()):
                    if node.value is UNKNOWN:
                        self._unknown[len(self._ring.symbols)] = tree
                    self._reader.define(node, self._ring.adjoin(Symbol(node, self._no_slope)))
                self._tame[i] = self.tame(self._reader.value(replacement))
        return self._tame[i]

    def _no_slope(self, _: int) -> Combination:
        raise AssertionError("a formal series is expanded, and never differentiated")

    def _moves(self, tree: Node) -> bool:
        """Return whether a tree holds the variable of integration."""
        name = self._ring.evaluator.tower.names[X]
        return bool(names(tree) & {name, name.removeprefix("_")})

    def _replacement(self, i: int) -> Node | None:
        """Return the formula for a symbol, or None if it needs none."""
        tree = self._ring.symbols[i].tree
        function, z = tree.value, self._reader.value(tree.args[-1])
        if not z.is_algebraic():
            raise self.refusal(tree, "its argument is not algebraic")
        limit, values = self.limit(z), {"z": tree.args[-1]}
        place = self._place(z, limit)
        if function.equation:
            text = None if limit is not None and self._is_regular(i) else self._bound_on_solution(tree, place)
        elif function is TABLE["hypergeometric"]:
            for letter, indices in zip("ab", tree.args, strict=False):
                values |= {f"{letter}{j}": index for j, index in enumerate(indices.args)}
            text = hypergeometric_formula(len(tree.args[0].args), len(tree.args[1].args), place)
        else:
            values["n"] = tree.args[0]
            text = formula(function.name, place, self._reader.value(tree.args[0]).rational())
        if text is not None:
            return substitute(parse(text, values, functions=SERIES), values)
        if limit is None or not (function.name in _INTEGRALS or self._is_regular(i)):
            raise self.refusal(tree, "it is singular there")
        return None

    def _place(self, z: Combination, limit: Element | None) -> str:
        """Return "0", "1", "-1", "+oo" or "oo" if z tends to that, and else an empty text."""
        values = self._values
        if limit is not None:
            return next((str(k) for k in (0, 1, -1) if values.is_zero(limit - limit.tower.number(k))), "")
        _, c = self.expansion.first_term(z.coefficient())
        positive = all(side(c, point) is Side.POSITIVE for point in values.range.points(turning_points(c)))
        return "+oo" if positive else "oo"

    def _bound_on_solution(self, tree: Node, place: str) -> str | None:
        """Return a bound on a derivative of any solution of an equation, if the place is a regular singular point."""
        at = None if place.endswith("oo") else int(place or 2)
        if not place or (e := least_exponent(tree.value, at)) is None:
            return None
        return f"O(1)*z^({-e - tree.value.order})" if at is None else f"O(1)*(z - ({at}))^({e - tree.value.order})"

    def _is_regular(self, start: int) -> bool:
        """Return whether the derivatives by s of a symbol, and of the others of its function, are less than 1/s."""
        ring, pending = self._ring, [start]
        for i in pending:  # which grows
            slope = ring.derivative(Term(powers=((i, 1),)), X)
            for term in slope.terms:
                if self._reaches(slope.terms[term], -1 - self.stretch):
                    return False
                calls = ((j, ring.symbols[j].tree) for j, _ in term.powers if j not in pending)
                pending += [j for j, tree in calls if tree.kind == "call" and tree.value.name == ring.symbols[i].tree.value.name]
        return True

    def refusal(self, tree: Node, reason: str) -> InputError:
        """Return the refusal of a function whose limit is needed. Its tree is not shown, since x may have been scaled."""
        name = tree.value.name if tree.kind == "call" else "a function"
        return InputError(f"the limit of {name} at {self._where} cannot be established: {reason}")

    # Series

    def _reaches(self, c: Element, k: fmpq) -> bool:
        """Return whether an algebraic function has a term with an exponent up to k."""
        return not all(self._values.is_zero(a) for a in self.expansion.terms(c, k).values())

    def start(self, f: Combination, term: Term) -> fmpq:
        """Return a lower bound for k in one term of a tame function. It looks a few terms past any cancellation."""
        shift, c = self.singular_part(term).shift, f.terms[term]
        least = self.expansion.lower_bound(c)
        found = (self.expansion.terms(c, least + depth) for depth in (0, 1, 3, 7))
        return shift + min(next(filter(None, found), [least + 7]))

    def unknown_in(self, term: Term) -> Node | None:
        """Return the call of a function of which a term knows nothing but a bound."""
        return next((self._unknown[i] for i, _ in term.powers if i in self._unknown), None)

    def series(self, f: Combination, term: Term, last: fmpq) -> Series:
        """Return the series of one term of a tame function, up to s^last."""
        if (depth := last - self.start(f, term)) < 0:
            return {}
        if tree := self.unknown_in(term):
            raise self.refusal(tree, "too little is known of it there; if its argument may be negative, give near=")
        parts = [self._factor(term, depth)] if term.factor else []
        for i, k in term.powers:
            parts += [self._symbol(i, depth)] * k if k > 0 else [self._constant(power(self._ring.symbols[i].tree, k))]
        shift = self.singular_part(term).shift
        own = self.expansion.terms(f.terms[term], last - shift)
        unit = reduce(lambda a, b: self._product(a, b, depth), parts, self._number(1))
        return self._product({(k + shift, 0, ()): c for k, c in own.items()}, unit, last)

    def _whole(self, f: Combination, last: fmpq) -> Series:
        f = self.tame(f)
        return self.total([self.series(f, term, last) for term in list(f.terms)])

    def limit(self, z: Combination) -> Element | None:
        """Return the limit of an algebraic function, or None if that is infinite."""
        terms = self.expansion.terms(z.coefficient(), _ZERO)
        if not all(self._values.is_zero(c) for k, c in terms.items() if k):
            return None
        return terms.get(_ZERO, self._values.tower.number(0))

    def _symbol(self, i: int, last: fmpq) -> Series:
        """Return the series of a tame symbol, at least up to s^last."""
        if i not in self._symbols or self._symbols[i][0] < last:
            tree = self._ring.symbols[i].tree
            if tree.kind == "call" and tree.value in (F, G):
                found = self._formal(tree, last)
            elif not self._moves(tree):
                found = self._constant(tree)
            else:
                slope = self._ring.derivative(Term(powers=((i, 1),)), X)
                found = self.total([self._value(i), self._integral(self._whole(slope, last - 1 - self.stretch))])
            self._symbols[i] = last, found
        return self._symbols[i][1]

    def _value(self, i: int) -> Series:
        """Return the constant term of a tame symbol."""
        own, values = self._ring.symbols[i], self._values
        tree = own.tree
        if tree.kind != "call" and own.turn:
            assert self._angle is not None
            return self._constant(self._angle)
        if tree.kind != "call" or tree.value is TABLE["log"]:
            if not own.exponential or not (z := own.exponential()[0]).is_algebraic():
                raise self.refusal(tree, "a power or an exponential is nested in a power or a logarithm")
            _, c = self.expansion.first_term(z.coefficient())
            p = self.expansion.approach(z.coefficient(), c)  # log(p^2) - 2 log(p) is 0, or -2 pi i for a negative p
            below = self.total([self._logarithm(p * p), self._product(self._number(-2), self._logarithm(p), _ZERO)])
            return self.total([self._logarithm(values.current(c)), below])
        arguments = []
        for arg in tree.args:
            if arg.kind != "list" and (limit := self.limit(self._reader.value(arg))) is None:
                raise self.refusal(tree, "it is singular there")
            arguments.append(arg if arg.kind == "list" or limit is None else tree_of(limit))
        if not limit and (tree.value.odd or tree.value is TABLE["polylog"]):
            return {}
        return self._constant(Node("call", arguments, tree.value))

    def _logarithm(self, c: Element) -> Series:
        return {} if c == c.tower.number(1) else self._constant(call("log", tree_of(c)))

    def _integral(self, slope: Series) -> Series:
        """Return the integral over v, without a constant term."""
        parts = []
        for (k, j, constants), c in slope.items():
            n, scale = k + self.stretch + 1, fmpq(self._chart.inwards)
            if not n:
                parts.append({(n, j + 1, constants): c * c.tower.number(scale / (j + 1))})
            for left in reversed(range(j + 1) if n else ()):  # by parts
                parts.append({(n, left, constants): c * c.tower.number(scale / n)})
                scale *= -left / n
        return self.total(parts)

    def _formal(self, tree: Node, last: fmpq) -> Series:
        """Return the series F or G of :mod:`.asymptotics`."""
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
                inverse = ring.algebraic(ring.evaluator.invert(shifted.coefficient()))
                c, slope = c * (shifted if sign > 0 else inverse), slope + inverse * ring.number(sign)
        return self.total(parts)

    def singular_part(self, term: Term) -> SingularPart:
        """Return the singular part of the factor of a term."""
        if term.factor not in self._singular:
            factor, values = self._ring.factors[term.factor], self._values
            found = [self._whole(f, _ZERO) for f in (factor.exponent, factor.phase)]
            if any(constants for part in found for k, j, constants in part if k < 0 or j):
                raise InputError(f"the limit of an exponential at {self._where} cannot be established")
            exponent, phase = ({k: values.current(c) for (k, j, _), c in part.items() if k < 0 or j} for part in found)
            shift = rational_part(exponent[_ZERO]) if _ZERO in exponent else _ZERO
            if shift:
                exponent[_ZERO] -= values.tower.number(shift)
            exponent, phase = ({k: c for k, c in part.items() if not values.is_zero(c)} for part in (exponent, phase))
            k = min([*exponent, *phase], default=_ZERO)
            if k in exponent and k in phase and values.is_zero(exponent[k] ** 2 + phase[k] ** 2):
                raise InputError(f"at {self._where}, a sine of an imaginary angle cancels an exponential; write it with exp")
            self._singular[term.factor] = SingularPart(exponent, phase, shift)
        return self._singular[term.factor]

    def _factor(self, term: Term, last: fmpq) -> Series:
        """Return the series of a factor over s^shift. What cannot be expanded goes into constants, even with s."""
        factor, singular = self._ring.factors[term.factor], self.singular_part(term)
        exponent, phase = (self._whole(f, last) for f in (factor.exponent, factor.phase))
        heads = [{key: c for key, c in part.items() if key[0] <= 0 and (singular or key[:2] == _FIRST[:2])} for part in (exponent, phase)]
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
        current = self._values.current
        return self.total(
            {
                (k + n, i + j, tuple(sorted(left + right))): current(c) * current(d)
                for (n, j, right), d in b.items()
                if k + n <= last
            }
            for (k, i, left), c in a.items()
        )

"""Replacing the symbols that are singular in a chart.

A symbol is *tame* if it has a series in s and log s that follows from its constant term and its derivative. A logarithm
is tame, and so is a function at a regular point of its differential equation. Any other is replaced by its local form
from the catalogue, or for a function of the user's by the bound that its local exponents give. The formal series and
the unknown functions in such a formula become symbols of the ring. A formula with a logarithm has many terms and no
exponential, so it is not multiplied out: the symbol stays, and has the series of its formula.
"""

from functools import reduce

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import X
from ..catalogue.hypergeometric import hypergeometric_form
from ..catalogue.table import TABLE, calls_in
from ..curve.tower import Element, Tower
from ..expressions.tree import Node, difference, names, total
from ..functions.equations import least_exponent
from ..functions.reader import Reader
from ..functions.ring import Combination, Symbol, Term
from ..real.branch import Side
from ..real.ranges import Refusal
from ..syntax.formulas import SERIES, UNKNOWN, G, filled
from .chart import Chart
from .puiseux import Expansion

_ZERO = fmpq(0)
_INFINITIES = {Side.POSITIVE: "+oo", Side.NEGATIVE: "-oo"}


class Taming:
    """Makes functions tame in one chart. If it is ``rough``, bounds serve where they can."""

    def __init__(self, reader: Reader, chart: Chart, rough: bool = False) -> None:
        self._reader, self._ring, self._values = reader, reader.ring, chart.values
        self._chart, self._rough = chart, rough
        self._formulas: dict[int, Combination] = {}  # of the symbols that stay
        self._expansions: dict[Tower, Expansion] = {}
        self._functions: list[tuple[Combination, Combination]] = []
        self._tame: dict[int, Combination] = {}
        self._unknown: dict[int, Node] = {}  # the call that each unknown symbol stands in

    @property
    def expansion(self) -> Expansion:
        """The expansions of the elements of the present tower."""
        if (tower := self._ring.evaluator.tower) not in self._expansions:
            self._expansions[tower] = Expansion(tower, self._chart)
        return self._expansions[tower]

    def tame(self, f: Combination) -> Combination:
        """Return f with each singular symbol replaced by its formula."""
        if (known := next((tame for given, tame in self._functions if given is f), None)) is not None:
            return known
        ring, parts = self._ring, []
        for term in list(f.terms):
            kept = tuple((i, k) for i, k in term.powers if k < 0)
            part = ring.algebraic(f.terms[term]) * ring.term(term._replace(powers=kept))
            parts.append(reduce(Combination.__mul__, (self._tamed(i) ** k for i, k in term.powers if k > 0), part))
        terms = ring.total(parts).terms
        tame = Combination(ring, {term: c for term, c in terms.items() if not self.expansion.vanishes(c)})
        self._functions += [(f, tame), (tame, tame)]
        return tame

    def _tamed(self, i: int) -> Combination:
        if i not in self._tame:
            self._tame[i] = self._ring.term(Term(powers=((i, 1),)))
            tree = self._ring.symbols[i].tree
            special = tree.kind == "call" and tree.value not in (TABLE["log"], *SERIES)
            if special and self._moves(tree) and (replacement := self._replacement(i)) is not None:
                for node in (node for node in calls_in(replacement) if node.value in SERIES):
                    if node.value is UNKNOWN:
                        self._unknown[len(self._ring.symbols)] = tree
                    self._reader.define(node, self._ring.adjoin(Symbol(node, self._no_slope)))
                stays = any(node.value is G for node in calls_in(replacement))
                (self._formulas if stays else self._tame)[i] = self.tame(self._reader.value(replacement))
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
        limit = self.limit(z)
        if self._rough and limit is None and function.rough:
            return filled(function.rough, tree)
        place = self._place(z, limit)
        if function.equation:
            text = None if limit is not None and self._is_regular(i) else self._bound_on_solution(tree, place)
        elif function is TABLE["hypergeometric"]:
            top, bottom = (side.args for side in tree.args[:2])
            excess = self._reader.value(difference(total(bottom), total(top))).rational()
            text = hypergeometric_form(len(top), len(bottom), place, excess is not None and excess.q == 1)
        else:
            text = function.local_form(place, [self._reader.value(index).rational() for index in tree.args[:-1]])
        if text is not None:
            return filled(text, tree)
        if limit is None or not (function.an_integral or self._is_regular(i)):
            raise self.refusal(tree, "it is singular there")
        return None

    def _place(self, z: Combination, limit: Element | None) -> str:
        """Return "0", "1", "-1", "+oo", "-oo" or "oo" if z tends to that, and else an empty text."""
        values = self._values
        if limit is not None:
            return next((str(k) for k in (0, 1, -1) if values.is_zero(limit - limit.tower.number(k))), "")
        _, c = self.expansion.first_term(z.coefficient())
        return _INFINITIES.get(values.side(c), "oo")

    def _bound_on_solution(self, tree: Node, place: str) -> str | None:
        """Return a bound on a derivative of any solution of an equation, if the place is a regular singular point."""
        at = int(place) if place in ("0", "1", "-1") else None
        if not place or (e := least_exponent(tree.value, at)) is None:
            return None
        return f"O(1)*z^({-e - tree.value.order})" if at is None else f"O(1)*(z - ({at}))^({e - tree.value.order})"

    def _is_regular(self, start: int) -> bool:
        """Return whether the derivatives by s of a symbol, and of the others of its function, are less than 1/s."""
        ring, pending, name = self._ring, [start], self._ring.symbols[start].tree.value.name
        for i in pending:  # which grows
            slope = ring.derivative(Term(powers=((i, 1),)), X)
            for term in slope.terms:
                if self.expansion.reaches(slope.terms[term], -1 - self._chart.stretch):
                    return False
                calls = ((j, ring.symbols[j].tree) for j, _ in term.powers if j not in pending)
                pending += [j for j, tree in calls if tree.kind == "call" and tree.value.name == name]
        return True

    def refusal(self, tree: Node, reason: str) -> Refusal:
        """Return the refusal of a function whose limit is needed. Its argument is not shown: x may have been scaled."""
        name = tree.value.name if tree.kind == "call" else "a function"
        return Refusal(f"the limit of {name} at {self._chart.where} cannot be established: {reason}")

    def unknown_in(self, term: Term) -> Node | None:
        """Return the call of a function of which a term knows nothing but a bound."""
        return next((self._unknown[i] for i, _ in term.powers if i in self._unknown), None)

    def limit(self, z: Combination) -> Element | None:
        """Return the limit of an algebraic function, or None if that is infinite."""
        terms = self.expansion.terms(z.coefficient(), _ZERO)
        if not all(self._values.is_zero(c) for k, c in terms.items() if k):
            return None
        return terms.get(_ZERO, self._values.tower.number(0))

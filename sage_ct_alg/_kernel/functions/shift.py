"""The shift n -> n + 1 on the differential ring of an integrand, where n is the second name of the tower.

The shift keeps sums and products, so it is known from the coefficients, the factors and the symbols. It sends F^n to
F F^n, since the normal form of a factor takes log(F) out of the exponent. It sends a function with an index
along its recurrence, and gamma(n + a) to (n + a) gamma(n + a). So finitely many terms span all the shifts of
an integrand. Wherever else n may stand, each shift would bring a new term, and that is refused.

    >>> from sage_ct_alg._kernel.functions.writer import written
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> reader = shift_reader(parse("x^n/gamma(n + 1)"), ["x", "n"])
    >>> to_text(written(Shift(reader)(reader.function) * reader.value(parse("(n + 1)*gamma(n + 1)"))))
    'x*x^n'
"""

from collections.abc import Sequence
from math import prod

from ...errors import InputError
from ..catalogue.table import TABLE, call, calls_in, parameters_in
from ..curve.substitutions import shifted
from ..curve.tower import Element
from ..evaluation.integrand import Curves
from ..expressions.limits import DEFAULT, Limits
from ..expressions.parts import is_algebraic
from ..expressions.tree import Node, difference, names, number, product, substitute, symbol, total
from ..printing.text import to_text
from .angles import angles
from .reader import Reader, check_pi
from .ring import ONE, Combination, Term

_N = 1
_PERIOD = 60  # shifts within which a factor must come back, as exp(n pi i / 30) does
_TANGENTS = {"sin": "tan", "cos": "tan", "exp": "tanh", "sinh": "tanh", "cosh": "tanh"}


def with_angles(tree: Node, known: Sequence[str], limits: Limits) -> Node:
    """Return a tree with the same value, for which the reader makes the shift of cos(n x) or exp(n x) algebraic."""
    x, n = known[:2]
    waves = [node for node in calls_in(tree) if node.value.name in _TANGENTS and not node.value.equation]
    moving = [node for node in waves if is_algebraic(node.args[-1]) and {x, n} <= names(node.args[-1])]
    if moving and any(n in names(angle.tree) for angle in angles(tree, known, 1, 1, limits)):
        return tree  # which the shift refuses
    for node in moving:
        z = node.args[-1]
        tangent = call(_TANGENTS[node.value.name], difference(_next(z, n), z))
        for angle in angles(tangent, known, 1, 1, limits):
            tree = total([tree, product(number(0), call("tan" if angle.circular else "tanh", angle.tree))])
    return tree


def shift_reader(tree: Node, known: Sequence[str], curves: Curves = (), limits: Limits = DEFAULT) -> Reader:
    """Return the reader of an integrand in x, n and the parameters. It takes n for a constant."""
    return Reader(with_angles(tree, known, limits), known, 1, curves, limits, integrated=1)


class Shift:
    """The shift on the ring of a reader."""

    def __init__(self, reader: Reader) -> None:
        self._reader, self._ring = reader, reader.ring
        self._n = reader.ring.evaluator.tower.names[_N]
        check_pi([self._n])
        self._images = {ONE: reader.ring.one}
        for angle in reader.angles:
            if self._n in names(angle.tree):
                raise self._refusal(angle.tree)

    def __call__(self, f: Combination) -> Combination:
        """Return f at n + 1."""
        images = {term: self._term(term) for term in list(f.terms)}  # first, since they may enlarge the tower
        return self._ring.total(self._ring.algebraic(self._element(f.terms[term])) * g for term, g in images.items())

    def check(self, f: Combination) -> None:
        """Refuse f unless few terms span all its shifts and derivatives. After that, they enlarge the tower no more."""
        ring, depths = self._ring, dict.fromkeys(f.terms, 0)
        terms = list(depths)
        for term in terms:  # which grows
            ring.limits.check("rank", len(terms))
            for step, image in enumerate([ring.derivative(term, 0), self._term(term)]):
                for new in (new for new in image.terms if new not in depths):
                    depths[new] = depths[term] + (step and new.factor != term.factor)
                    terms.append(new)
            if depths[term] > _PERIOD or len({term.factor for term in terms}) > _PERIOD + 4 * len(f.terms):
                raise InputError(
                    f"the integrand has no recurrence in {self._n} that can be used: when {self._n} grows by one, "
                    "a power or an exponential must change by an algebraic factor"
                )
        self._check_radicals()

    def _check_radicals(self) -> None:
        if moving := self._ring.evaluator.tower.generators_holding([_N]):
            raise self._refusal(moving[0].meaning)

    def _element(self, c: Element) -> Element:
        self._check_radicals()
        return shifted(c, _N, 1)

    def _term(self, term: Term) -> Combination:
        if term not in self._images:
            ring, factor, image = self._ring, self._ring.factors[term.factor], self._ring.one
            if term.factor and term.powers:
                image = self._term(Term(term.factor, term.sine))
            elif term.factor:
                image = self._reader.exponentials.waves(self(factor.exponent), self(factor.phase))[term.sine]
            self._images[term] = prod((self._power(i, k) for i, k in term.powers), start=image)
            ring.limits.check("rank", len(self._images[term].terms))
        return self._images[term]

    def _power(self, i: int, k: int) -> Combination:
        """Return the shift of a power of a symbol."""
        ring, value, tree = self._ring, self._reader.value, self._ring.symbols[i].tree
        own = ring.term(Term(powers=((i, k),)))
        if self._n not in parameters_in(tree):
            return own
        if tree.kind == "call" and tree.value.recurrence and k > 0 and self._n not in names(tree.args[-1]):
            if all((value(_next(index, self._n)) - value(index)).rational() is not None for index in tree.args[:-1]):
                return value(_next(tree, self._n)) ** k
        elif tree.kind == "call" and tree.value is TABLE["gamma"]:
            return own * self._ring.algebraic(self._gamma_ratio(tree) ** k)
        raise self._refusal(tree)

    def _gamma_ratio(self, tree: Node) -> Element:
        ring, value = self._ring, self._reader.value
        z = value(tree.args[0])
        step = (value(_next(tree.args[0], self._n)) - z).rational()
        if step is None or step.q > 1 or not z.is_algebraic():
            raise self._refusal(tree)
        ring.limits.check("index", abs(step), tree.place)
        factors = (z + ring.number(j) for j in range(min(int(step.p), 0), max(int(step.p), 0)))
        return prod(factors, start=ring.one).coefficient() ** (1 if step > 0 else -1)

    def _refusal(self, tree: Node) -> InputError:
        return InputError(
            f"{to_text(tree)} has no recurrence in {self._n} that can be used: {self._n} may stand in exponents, in "
            "rational factors, in gamma with an integer coefficient, and in an index of a function that has a "
            "recurrence, as those of Bessel and Legendre do"
        )


def _next(tree: Node, n: str) -> Node:
    return substitute(tree, {n: total([symbol(n), number(1)])})

"""A differential operator near a point, in exact arithmetic: the Q_i and the series of :mod:`.frobenius`.

The point is an element of the tower, or infinity. A polynomial in t that is irreducible stands for all of its roots at
once, since one of them becomes a generator of the tower. So do the exponents that share a factor of Q_0.

    >>> from sage_ct_alg._kernel.operator.parsing import parse_operator
    >>> from sage_ct_alg._kernel.printing.elements import tree_of
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> local = Local(parse_operator("(t^2 - 2)*Dt - t", "t").trees(), "t", parse("t^2 - 2"))
    >>> to_text(tree_of(local.indicial))
    '(2*t - 1)/2'
    >>> [to_text(tree_of(c)) for (c,) in local.series(local.root(parse("2*t - 1")), 0, 2)]
    ['1', '_root0/8']
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial

from ...errors import InputError
from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import degree
from ..curve.derivation import derivative
from ..curve.tower import Element, Tower
from ..expressions.tree import Node, names, substitute, symbol
from ..printing.text import to_text
from .frobenius import solution
from .normal_form import T
from .ore import Ore, evaluator_for
from .taylor import at, by_powers, position, theta_rows


class Local:
    """The operator with those coefficients in s = t - point, or without a point in s = 1/t.

    The tower starts with the algebraic ``numbers``. The trees must hold no radical of t or of a parameter.
    """

    def __init__(self, coefficients: Sequence[Node], t: str, point: Node | None, numbers: Sequence[Node] = ()) -> None:
        trees = [*numbers, *coefficients, *([point] if point else [])]
        self.t, self._evaluator = t, evaluator_for(trees, t)
        values = self._evaluator.values(trees)[len(numbers) :]
        if any(z is not self.tower.theta for z in self.tower.generators):  # the tower need not be a field
            raise InputError("a local expansion needs rational functions with algebraic numbers")
        self._coefficients = Ore(values[: len(coefficients)]).trimmed().without_content().coefficients
        self.order = len(self._coefficients) - 1
        self.place = values[-1] if point else None
        if point and t in names(point):
            self.place = self.root(point)

    @property
    def tower(self) -> Tower:
        """The tower so far. It grows with each :meth:`root`."""
        return self._evaluator.tower

    def root(self, polynomial: Node) -> Element:
        """Return a root of a polynomial in t, which is refused unless it is irreducible over the constants."""
        value, name = self._evaluator.value(polynomial), f"_root{len(self.tower.generators)}"
        with suppress(InputError):
            if degree(value.den, position(value)) <= 0:
                self._evaluator.add_curve(name, substitute(polynomial, {self.t: symbol(name)}), over_constants=True)
                return self._evaluator.symbols[name]
        raise InputError(f"{to_text(polynomial)} is neither a point nor an irreducible polynomial")

    def rows(self, count: int) -> list[Element]:
        """Return up to that many Q_i, with t in the place of theta."""
        tower, coefficients = self.tower, [*map(self._evaluator.current, self._coefficients)]
        s = tower.variable(T)
        if self.place is None:  # theta changes its sign
            return [_composed(row, -s, self.order + 1) for row in theta_rows(Ore(coefficients))[::-1][:count]]
        t, valuation = s + self._evaluator.current(self.place), 0
        while not _composed(coefficients[-1], t, valuation + 1):
            valuation += 1
        return theta_rows(Ore([_composed(p, t, valuation + count) for p in coefficients]))[:count]

    @cached_property
    def indicial(self) -> Element:
        """The monic Q_0."""
        (row,) = self.rows(1)
        return row / by_powers(row)[-1]

    @property
    def is_regular(self) -> bool:
        """Whether the point is ordinary or regular singular."""
        return degree(self.indicial.num, position(self.indicial)) == self.order

    @property
    def is_ordinary(self) -> bool:
        """Whether the monic operator has no pole. Then it is s^-r sum s^i Q_i, and sends 1, ..., s^(r-1) to no pole."""
        return not any(at(row, j) for i, row in enumerate(self.rows(self.order + 1)) for j in range(self.order - i))

    def series(self, exponent: Element, log: int, count: int) -> list[list[Element]]:
        """Return what :func:`.frobenius.solution` does, at a regular point."""
        tower, rows, jets = self.tower, self.rows(max(count, 1)), []
        theta = tower.variable(T) + self._evaluator.current(exponent)
        scale = by_powers(rows[0])[-1].inverse()  # so that rational exponents bring rational divisors
        for row in rows:
            jet = [_composed(row * scale, theta, self.order + 1)]
            for k in range(1, self.order + 1):
                jet.append(derivative(jet[-1], T) * tower.number(fmpq(1, k)))
            jets.append([partial(at, q) for q in jet])
        multiplicities = {n: next(k for k, q in enumerate(jets[0]) if q(n)) for n in range(count)}
        return solution(jets, log, multiplicities, count, tower.number)


def _composed(p: Element, inner: Element, size: int) -> Element:
    """Return p(inner) modulo t^size, for polynomials in t."""
    tower = p.tower
    result, modulus = tower.number(0), tower.variable(T).num ** size
    for c in reversed(by_powers(p)):
        result = tower.fraction(result.num * inner.num % modulus, result.den * inner.den) + c
    return result

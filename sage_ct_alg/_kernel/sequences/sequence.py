"""The sequence of a diagonal or of constant terms, with its least differential equation and its least recurrence.

>>> from sage_ct_alg._kernel.operator.text import coefficient_trees
>>> from sage_ct_alg._kernel.printing.text import to_text
>>> from sage_ct_alg._kernel.syntax.parser import parse
>>> walks = constant_term_sequence(parse("x + 1/x"), ["x"], "t", Limits(), Options())
>>> [to_text(a) for a in walks.terms(7)]
['1', '0', '2', '0', '6', '0', '20']
>>> [to_text(c) for c in coefficient_trees(walks.recurrence("n"))]
['-4*n - 4', '0', 'n + 2']
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from math import prod
from typing import Any

from ..arithmetic.polynomials import degree, scalar
from ..arithmetic.sampling import Unlucky, seed_of
from ..curve.tower import Element
from ..evaluation.integrand import Curves
from ..expressions.limits import Limits
from ..expressions.tree import Node
from ..multiple.diagonals import check_series_names, checked_direction, constant_term_operator, diagonal_operator
from ..operator.normal_form import Operator, T
from ..operator.ore import Ore, evaluator_for
from ..operator.taylor import Relations, free_terms, integer_roots, position, taylor_recurrence
from ..operator.text import coefficient_trees
from ..printing.elements import tree_of
from ..single.options import Options
from .bounds import exponents_of, factor_degree, least_recurrence_order
from .expansion import constant_terms, diagonal_terms
from .guessing import Guess, Shape, guess, lowest_relation
from .images import Point, points
from .lifting import lifted
from .proof import proves_equation, proves_recurrence

_ATTEMPTS = 5  # after so many have failed, it is not bad luck


class Solution:
    """The power series solution in t of an operator with regular singularities, given with all its free terms."""

    def __init__(self, t: str, operator: Sequence[Node], first: Sequence[Node]) -> None:
        self.t, self.trees = t, (operator, first)
        values = evaluator_for([*operator, *first], t).values([*operator, *first])
        self.tower, self._known, self.first = values[0].tower, Ore(values[: len(operator)]), values[len(operator) :]
        self._steps = taylor_recurrence(self._known)
        assert Relations.of(self._steps).hold(self.first), "the terms contradict the operator"

    def terms(self, count: int) -> list[Node]:
        """Return that many terms."""
        return [*map(tree_of, self._terms(count))]

    def known_equation(self) -> Operator:
        """Return the operator that was given."""
        return Operator.from_elements(self._known.coefficients)

    def equation(self) -> Operator:
        """Return the differential operator of least order that annihilates the series."""
        return Operator.from_elements(self._equation.coefficients)

    def recurrence(self, n: str) -> Operator:
        """Return the recurrence of least order, and then of least degree, that holds for all n >= 0."""
        operator = self._recurrence.normal_form()
        # The normal form has no common factor, but one is needed at each n where the rest fails.
        coprime, index = Ore(operator.elements(self.tower), shift=True), self.tower.base.gen(T)
        suspects = [k for k in integer_roots(self._recurrence.coefficients[-1]) if k >= 0]
        terms = self._terms(max(suspects, default=-1) + coprime.order + 1)
        failures = [k for k in suspects if Relations.of(coprime).error(terms, k + coprime.order)]
        factor = scalar(prod((index - k for k in failures), start=index**0))
        multiples = [[c * factor for c in row] for row in operator.coefficients]
        return replace(operator, names=(n, *operator.names[1:]), coefficients=multiples)

    @cached_property
    def _equation(self) -> Ore:
        return self._with_luck(self._least_equation) if any(self.first) else Ore([self.tower.number(1)])

    @cached_property
    def _recurrence(self) -> Ore:
        return self._with_luck(self._least_recurrence)

    def _with_luck(self, search: Callable[[Iterator[Point]], Ore]) -> Ore:
        """Return what a search finds. If it meets an unlucky point, it starts again with the next ones."""
        given = (*self._known.coefficients, *self.first)
        supply = points(self.tower, seed_of(p for c in given for p in (c.num, c.den)))
        for _ in range(_ATTEMPTS):
            with suppress(Unlucky):
                return search(supply)
        raise ArithmeticError("no equation that was guessed for the sequence could be proved")

    def _least_equation(self, supply: Iterator[Point]) -> Ore:
        exponents = exponents_of(point.operator(self._known) for point in supply)
        point, found = next(supply), None
        shape = Shape(False, self._known.order - 1, factor_degree(point.operator(self._known), exponents))
        while shape.order > 0 and (smaller := self._guess(point, shape)):
            found, shape = smaller, replace(shape, order=smaller.shape.order - 1)
        if found is None:
            return self._known
        return self._proved(found, partial(proves_equation, known=self._known, first=self.first), supply)

    def _least_recurrence(self, supply: Iterator[Point]) -> Ore:
        exponents = exponents_of(point.operator(self._equation) for point in supply)
        point, known = next(supply), taylor_recurrence(self._equation)
        order = least_recurrence_order(point.operator(self._equation), exponents)
        if order == known.order:
            return known
        shape = Shape(True, order, max(degree(c.num, position(c)) for c in known.coefficients))
        while (found := self._guess(point, shape)) is None:
            shape = replace(shape, degree=2 * shape.degree + 1)
        first = self._terms(free_terms(known))
        return self._proved(found, partial(proves_recurrence, known=known, first=first), supply)

    def _terms(self, count: int) -> list[Element]:
        return Relations.of(self._steps).continued(self.first, count)

    def _guess(self, point: Point, shape: Shape) -> Guess | None:
        return guess(partial(point.terms, self._steps, self.first), point.p, shape, len(self.first))

    def _proved(self, found: Guess, proves: Callable[[Ore], bool], supply: Iterator[Point]) -> Ore:
        """Return the operator over K of which an image was found, or raise Unlucky."""

        def image(point: Point) -> list[int]:
            relation = lowest_relation(point.terms(self._steps, self.first, found.count), point.p, found.shape)
            if relation is None:
                raise Unlucky
            return [*map(int, relation[0].coeffs())]

        entries, width = lifted(image, self.tower, supply), found.shape.order + 1
        t, zero = self.tower.variable(T), self.tower.number(0)
        polynomials = [sum((c * t**j for j, c in enumerate(entries[i::width])), zero) for i in range(width)]
        operator = Ore(polynomials, found.shape.shift).trimmed()
        if not proves(operator):
            raise Unlucky
        return operator


def diagonal_sequence(
    f: Node, variables: Sequence[str], t: str, direction: Any, curves: Curves, limits: Limits, options: Options
) -> Solution:
    """Return the series sum_n [x^(n direction)] F t^n."""
    check_series_names([f, *(m for _, m in curves)], [*variables, *(name for name, _ in curves)], t)
    steps = checked_direction(direction, len(variables), limits)
    expand = partial(diagonal_terms, f, variables, steps, curves, limits)
    expand(1)  # refuses a function without an expansion before the long work
    return _solution(diagonal_operator(f, variables, t, direction, curves, limits, options), expand)


def constant_term_sequence(f: Node, variables: Sequence[str], t: str, limits: Limits, options: Options) -> Solution:
    """Return the series sum_n ct(F^n) t^n."""
    operator = constant_term_operator(f, variables, t, limits, options)
    return _solution(operator, partial(constant_terms, f, variables, limits))


def _solution(operator: Operator, expand: Callable[[int], Sequence[Element]]) -> Solution:
    t, trees = operator.names[0], coefficient_trees(operator)
    count = max(free_terms(taylor_recurrence(Ore.of(trees, t))), 1)
    return Solution(t, trees, [*map(tree_of, expand(count))])

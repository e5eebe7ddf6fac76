"""The expansion of a function at the end of a route: its coordinates there, times the series of the local basis."""

from typing import NamedTuple

from ..analytic.digits import with_digits
from ..analytic.equation import Element
from ..arithmetic.flint import acb, acb_poly, precision
from ..expressions.tree import Node, number, total
from ..numbers.real_roots import interval
from ..operator.frobenius import jets_of, solution
from ..progress import Progress
from ..real.balls import PRECISIONS
from .function import Function, Route


class Term(NamedTuple):
    """coefficient s^exponent log(s)^log."""

    coefficient: acb
    exponent: Node
    log: int


def expansion(f: Function, route: Route, order: int, digits: int, progress: Progress | None = None) -> list[Term]:
    """Return the terms below s^order, the largest first. Those that are known to be zero are left out."""
    point, places = f.end(route), list[tuple[Element, int, int]]()
    leaders = {id(e.family): e for e in reversed(point.basis)}  # the element with the least exponent of each family

    def coefficients(bits: int) -> list[acb]:
        sums: dict[tuple[int, int, int], acb] = {}
        rows = point.rows()
        for c, e in zip(f.at_end(route, bits, progress), point.basis, strict=True):
            count = 0 if c.is_zero() else max(order - _floor(e), 0)
            jets = jets_of(rows[: max(count, 1)], e.exponent.ball(), acb_poly)
            for n, by_log in enumerate(solution(jets, e.log, e.multiplicities, count, acb)):
                for j, a in enumerate(by_log):
                    key = id(e.family), e.offset + n, j
                    sums[key] = sums.get(key, acb(0)) + c * a
        sums = {key: c for key, c in sums.items() if not c.is_zero()}
        places[:] = [(leaders[family], n, j) for family, n, j in sums]
        return [*sums.values()]

    balls = with_digits(coefficients, digits, limits=f.limits)
    with precision(PRECISIONS[1]):
        sizes = [((e.exponent.ball().real + n).mid(), -j) for e, n, j in places]
    terms = [Term(c, _exponent(e, n), j) for c, (e, n, j) in zip(balls, places, strict=True)]
    return [term for _, term in sorted(zip(sizes, terms, strict=True), key=lambda pair: pair[0])]


def _floor(element: Element) -> int:
    """Return the integer part of the real part of the exponent; or one less, if a ball cannot tell."""
    if (exponent := element.exponent.rational) is not None:
        return int(exponent.floor())
    with precision(PRECISIONS[1]):
        return int(interval(element.exponent.ball().real)[0].floor())


def _exponent(element: Element, n: int) -> Node:
    exponent = element.exponent
    return total([exponent.tree, number(n)]) if exponent.rational is None else number(exponent.rational + n)

"""Double integrals of rational functions, through residues.

L F = dg/dx + dh/dy has a rational solution exactly when L telescopes every residue of F in y
(Chen, Kauers and Singer 2012, Theorem 6). There is one algebraic function for each irreducible
factor of the denominator. A monomial change of x and y keeps L, and may make those curves simpler.
"""

from collections.abc import Sequence
from math import factorial

from ...errors import InputError
from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import Poly, coefficients, degree, factors
from ..curve.evaluation import evaluate
from ..curve.integrand import check_distinct
from ..curve.tower import Element, Tower
from ..operator.normal_form import Operator
from ..syntax.expression import Node, names, symbol
from ..syntax.limits import Limits
from .antiderivatives import antiderivative, certificate
from .options import Options
from .telescoping import common_telescoper

_Weights = tuple[int, int]
_Chart = tuple[_Weights, _Weights]
"""The exponents of the new x and y, as linear forms in the old ones."""

_SAME: _Chart = ((1, 0), (0, 1))
_SWAPPED: _Chart = ((0, 1), (1, 0))
_CHARTS = [_SAME, _SWAPPED] + [chart for a in ((1, 0), (0, 1)) for b in ((1, 1), (1, -1)) for chart in ((a, b), (b, a))]


def check_dimension(variables: Sequence[str], curves: object = ()) -> None:
    """Refuse an integral that is neither single, nor double and without a curve."""
    if len(variables) not in (1, 2):
        raise InputError(f"the method covers one or two variables of integration, not {len(variables)}")
    if len(variables) == 2 and curves:
        raise InputError("a double integral needs a rational function, without a curve")


def double_variables(f: Node, x: str, y: str, t: str) -> tuple[str, ...]:
    """Return the names of a tower for a double integral: x, t, the parameters, and y."""
    check_distinct([x, y, t])
    return (x, t, *sorted(names(f) - {x, y, t}), y)


def double_integrand(f: Node, x: str, y: str, t: str, limits: Limits) -> Element:
    """Return F in a tower whose last name is y."""
    return evaluate(double_variables(f, x, y, t), limits, lambda evaluator: evaluator.value(f))


def double_telescoper(f: Element, options: Options) -> Operator:
    """Return the minimal L with L F = dg/dx + dh/dy. The last name of the tower is y."""
    f = _in_chart(f, _cheapest_chart(f, _CHARTS))
    tower = f.tower
    residues = [residue for residue, _ in _residues(f)]
    return common_telescoper(residues, tower.renamed(tower.names[:-1], tower.names[-1]), options)


def double_certificates(operator: Operator, f: Element) -> tuple[Element, Element]:
    """Return (g, h) with L F = dg/dx + dh/dy, each in a tower of its own."""
    x, *rest, y = f.tower.names
    if swapped := _cheapest_chart(f, [_SAME, _SWAPPED]) == _SWAPPED:
        x, y = y, x
    tower = f.tower.renamed([x, *rest, y])
    f = tower.carried(f)
    g = tower.number(0)
    for residue, factor in _residues(f):
        g += _with_residue(certificate(operator, residue), factor, tower)
    rest_in_y = tower.renamed([y, *rest, x]).carried(operator.apply(f) - g.derivative(0))
    h = antiderivative(rest_in_y)
    return (h, g) if swapped else (g, h)


def _residues(f: Element) -> list[tuple[Element, Poly]]:
    """Return the residue at the roots of each irreducible factor of the denominator, with that factor."""
    source, found = f.tower, []
    *others, y = source.names
    for factor, multiplicity in factors(f.den, source.unknown - 1):
        tower = source.renamed(others, y)
        image = tower.carried(f, y)
        root = tower.adjoin(tower.carried(Element(source, factor, source.unit), y).num, symbol(y))
        top = _taylor(image.num, root, range(multiplicity))
        bottom = _taylor(image.den, root, range(multiplicity, 2 * multiplicity))
        quotient: list[Element] = []
        for k, c in enumerate(top):
            quotient.append(sum((-q * bottom[k - j] for j, q in enumerate(quotient)), c) / bottom[0])
        found.append((quotient[-1], factor))
    return found


def _taylor(p: Poly, root: Element, orders: range) -> list[Element]:
    """Return some Taylor coefficients of a polynomial in the unknown, at the root."""
    tower, result = root.tower, []
    for k in range(orders.stop):
        if k in orders:
            parts, value = coefficients(p, tower.unknown), tower.number(0)
            for j in range(max(parts, default=0), -1, -1):
                value = value * root + Element(tower, parts.get(j, p * 0), tower.unit)
            result.append(value * tower.number(fmpq(1, factorial(k))))
        p = p.derivative(tower.unknown)
    return result


def _with_residue(g: Element, factor: Poly, tower: Tower) -> Element:
    """Return the sum of g(b) / (y - b) over the roots b of Q, which is (g Q_y mod Q) / Q."""
    gens, y = tower.ring.gens(), tower.unknown - 1
    images = [*gens[: tower.slots], *gens[tower.slots : y], gens[y]]
    images.insert(0, gens[y] * 0)
    slope = g.tower.carried(Element(tower, factor.derivative(y), tower.unit), tower.names[-1]).num
    if degree(factor, y) > 1:
        root = g.tower.generators[-1].variable
        images[root] = gens[y]
        g *= _taylor(slope, g.tower.gen(root), range(1))[0]
    else:
        g *= Element(g.tower, slope, g.tower.unit)
    num, den = (p.compose(*images, ctx=tower.ring) for p in (g.num, g.den))
    return tower.fraction(num, den * factor)


def _cheapest_chart(f: Element, charts: Sequence[_Chart]) -> _Chart:
    tower = f.tower
    x, y = tower.slots, tower.unknown - 1
    if any(degree(z.relation, v) > 0 for z in tower.generators for v in (x, y)):
        raise InputError(
            f"a double integral needs a function that is rational in {tower.names[0]} and {tower.names[-1]}"
        )
    supports = [{(int(m[x]), int(m[y])) for m in factor.monoms()} for factor, _ in f.den.factor()[1]]

    def cost(chart: _Chart) -> int:
        """The rank of each curve, squared, times its number of branch points and poles."""
        sizes = [[_width(support, weights) for weights in chart] for support in supports]
        all_x, all_y = (sum(size[i] for size in sizes) for i in range(2))
        return sum(n * n * (n * all_x + all_y * m - 2 * m + 1) for m, n in sizes)

    return min(charts, key=cost)


def _width(support: set[tuple[int, int]], weights: _Weights) -> int:
    values = [weights[0] * i + weights[1] * j for i, j in support]
    return max(values) - min(values)


def _in_chart(f: Element, chart: _Chart) -> Element:
    """Return the integrand after a monomial change, which keeps dx dy / (x y) up to its sign."""
    if chart == _SAME or not f:
        return f
    tower = f.tower
    x, y = tower.slots, tower.unknown - 1
    volume = tower.ring.gen(x) * tower.ring.gen(y)
    parts = [
        [([*m], [a * m[x] + b * m[y] for a, b in chart], c) for m, c in p.terms()] for p in (f.num * volume, f.den)
    ]
    lowest = [min(new[i] for part in parts for _, new, _ in part) for i in range(2)]
    for part in parts:
        for m, new, _ in part:
            m[x], m[y] = new[0] - lowest[0], new[1] - lowest[1]
    num, den = (tower.ring.from_dict({tuple(m): c for m, _, c in part}) for part in parts)
    return tower.fraction(num, den * volume)

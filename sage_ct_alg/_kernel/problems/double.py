"""Double integrals of rational functions, through residues.

L F = dg/dx + dh/dy has a rational solution exactly when L telescopes every residue of F in y
(Chen, Kauers and Singer 2012, Theorem 6). There is one algebraic function for each irreducible
factor of the denominator.
"""

from math import factorial

from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import Poly, coefficients, degree, factors
from ..curve.derivation import derivative
from ..curve.tower import Element, Tower
from ..operator.normal_form import Operator
from ..sources.charts import CHARTS, SAME, SWAPPED, cheapest_chart, in_chart
from ..syntax.expression import symbol
from .antiderivatives import antiderivative, certificate
from .options import Options
from .telescoping import common_telescoper


def double_telescoper(f: Element, options: Options) -> Operator:
    """Return the minimal L with L F = dg/dx + dh/dy. The last name of the tower is y."""
    f = in_chart(f, cheapest_chart(f, CHARTS))
    tower = f.tower
    residues = [residue for residue, _ in _residues(f)]
    return common_telescoper(residues, tower.renamed(tower.names[:-1], tower.names[-1]), options)


def double_certificates(operator: Operator, f: Element) -> tuple[Element, Element]:
    """Return (g, h) with L F = dg/dx + dh/dy, each in a tower of its own."""
    x, *rest, y = f.tower.names
    if swapped := cheapest_chart(f, [SAME, SWAPPED]) == SWAPPED:
        x, y = y, x
    tower = f.tower.renamed([x, *rest, y])
    f = tower.carried(f)
    g = tower.number(0)
    for residue, factor in _residues(f):
        g += _with_residue(certificate(operator, residue), factor, tower)
    rest_in_y = tower.renamed([y, *rest, x]).carried(operator.apply(f) - derivative(g, 0))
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
    gens, y = tower.gens, tower.unknown - 1
    images = [gens[y] * 0, *gens[: y + 1]]  # the tower of g has one more slot, and y is its unknown
    slope = g.tower.carried(Element(tower, factor.derivative(y), tower.unit), tower.names[-1]).num
    if degree(factor, y) > 1:
        root = g.tower.generators[-1].variable
        images[root] = gens[y]
        g *= _taylor(slope, g.tower.gen(root), range(1))[0]
    else:
        g *= Element(g.tower, slope, g.tower.unit)
    num, den = (p.compose(*images, ctx=tower.ring) for p in (g.num, g.den))
    return tower.fraction(num, den * factor)

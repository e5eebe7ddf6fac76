"""Double integrals of rational functions, through residues.

L F = dg/dx + dh/dy has a rational solution exactly when L telescopes every residue of F in y
(Chen, Kauers and Singer 2012, Theorem 6). There is one algebraic function for each irreducible
factor of the denominator. A large F with a symmetry takes the route of :mod:`.planar` instead.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod

from ..arithmetic.polynomials import Poly, coefficients, degree, factors
from ..curve.derivation import derivative
from ..curve.substitutions import carried, renamed
from ..curve.tower import Element, Tower
from ..expressions.tree import symbol
from ..modular.resources import Resources
from ..operator.normal_form import Operator
from ..progress import Progress
from ..single.antiderivatives import antiderivative, certificate
from ..single.integral import Answer
from ..single.options import Options
from ..single.telescoping import common_telescoper
from .charts import CHARTS, SAME, SWAPPED, cheapest_chart, in_chart
from .iterated import AlgebraicMultiple, first_relation
from .planar import symmetric_route
from .solver import Solver


class RationalDouble(AlgebraicMultiple):
    """The integrand is rational in its two variables."""

    def keeps_all_periods(self) -> bool:
        """Only the class of a curve can vanish on an open set, and in the plane every such class is zero."""
        return True

    def _telescoper_by_steps(self, options: Options) -> Operator:
        den = self.f.den / self.f.den.term_content()
        large = min(degree(den, self.tower.slots + i) for i in range(2)) > 3  # or the residues are cheap anyway
        if large and options.method == options.basis == "auto":
            with Progress(options.progress) as progress:
                progress.stage("Gauss-Manin connection")
                if route := symmetric_route(self.connection, Solver(Resources(options.resources.proof))):
                    return self._operator(first_relation(route, options.resources, progress))
        return _telescoper(self._with_y_last, options)

    def _certificates_by_steps(self, options: Options) -> tuple[Operator, list[Answer]]:
        operator = self._telescoper_by_steps(options)
        parts = _certificates(operator, self._with_y_last)
        return operator, [parts[self.tower.names.index(name)] for name in self.variables]

    @cached_property
    def _with_y_last(self) -> Element:
        x, y, *rest = self.tower.names
        return carried(self.f, renamed(self.tower, [x, *rest, y]))


def _telescoper(f: Element, options: Options) -> Operator:
    """Return the minimal L with L F = dg/dx + dh/dy. The last name of the tower is y."""
    f = in_chart(f, cheapest_chart(f, CHARTS))
    tower = f.tower
    residues = [residue for residue, _ in _residues(f)]
    return common_telescoper(residues, renamed(tower, tower.names[:-1], tower.names[-1]), options)


def _certificates(operator: Operator, f: Element) -> tuple[Element, Element]:
    """Return (g, h) with L F = dg/dx + dh/dy, each in a tower of its own."""
    x, *rest, y = f.tower.names
    if swapped := cheapest_chart(f, [SAME, SWAPPED]) == SWAPPED:
        x, y = y, x
    tower = renamed(f.tower, [x, *rest, y])
    f = carried(f, tower)
    g = tower.number(0)
    for residue, factor in _residues(f):
        g += _with_residue(certificate(operator, residue), factor, tower)
    rest_in_y = carried(operator.apply(f) - derivative(g, 0), renamed(tower, [y, *rest, x]))
    h = antiderivative(rest_in_y)
    return (h, g) if swapped else (g, h)


def _residues(f: Element) -> list[tuple[Element, Poly]]:
    """Return the residue at the roots of each irreducible factor of the denominator, with that factor."""
    poles = factors(f.den, f.tower.unknown - 1)
    return [(_residue(f, poles, i), factor) for i, (factor, _) in enumerate(poles)]


def _residue(f: Element, poles: Sequence[tuple[Poly, int]], i: int) -> Element:
    """Return the residue at the i-th factor Q. That of h / Q^(k + 1) is that of (h / Q_y)_y / (k Q^k)."""
    source, y, (factor, multiplicity) = f.tower, f.tower.unknown - 1, poles[i]
    # The function h / Q_y is top / (scale * prod v^e). Each step raises every e by one, and that of Q_y by two.
    top, scale = f.num, f.den / prod(v**e for v, e in poles)
    below = [(factor.derivative(y), 1), *poles[:i], *poles[i + 1 :]]
    radical = prod(v for v, _ in below)
    for k in range(1, multiplicity):
        top = top.derivative(y) * radical - top * sum(radical / v * v.derivative(y) * e for v, e in below)
        below, scale = [(v, e + 1 + (j == 0)) for j, (v, e) in enumerate(below)], scale * k
    *others, name = source.names
    tower = renamed(source, others, name)

    def moved(p: Poly) -> Poly:
        return carried(Element(source, p, source.unit), tower, name).num

    root = tower.adjoin(moved(factor), symbol(name))
    inverses = (_at(moved(v), root).inverse() ** e for v, e in [(scale, 1), *below])
    return prod(inverses, start=_at(moved(top), root))


def _at(p: Poly, root: Element) -> Element:
    """Return the value of a polynomial in the unknown."""
    tower, parts = root.tower, coefficients(p, root.tower.unknown)
    value = tower.number(0)
    for j in range(max(parts, default=0), -1, -1):
        value = value * root + Element(tower, parts.get(j, p * 0), tower.unit)
    return value


def _with_residue(g: Element, factor: Poly, tower: Tower) -> Element:
    """Return the sum of g(b) / (y - b) over the roots b of Q, which is (g Q_y mod Q) / Q."""
    gens, y = tower.gens, tower.unknown - 1
    images = [gens[y] * 0, *gens[: y + 1]]  # the tower of g has one more slot, and y is its unknown
    slope = carried(Element(tower, factor.derivative(y), tower.unit), g.tower, tower.names[-1]).num
    if degree(factor, y) > 1:
        root = g.tower.generators[-1].variable
        images[root] = gens[y]
        g *= _at(slope, g.tower.gen(root))
    else:
        g *= Element(g.tower, slope, g.tower.unit)
    num, den = (p.compose(*images, ctx=tower.ring) for p in (g.num, g.den))
    return tower.fraction(num, den * factor)

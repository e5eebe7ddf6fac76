"""What :mod:`..._kernel.operator.local` knows of an operator near a point, in Sage's rings.

The operator is given by its coefficients, which are polynomials in t over the field of constants. Sage factors the
indicial polynomial, and so decides in which form its roots are returned.
"""

from functools import reduce
from itertools import product
from operator import add
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AlgebraicNumber_base, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ..._kernel.curve import tower
from ..._kernel.expressions.parts import is_algebraic
from ..._kernel.expressions.tree import Node, balanced, names, rewrite, substitute, symbol
from ..._kernel.operator.local import Local
from ..._kernel.operator.taylor import by_powers
from ..._kernel.operator.text import free_name
from ...errors import InputError
from ..conversion.function_fields import numbers_of
from ..conversion.reading import infinite_sign, read
from ..conversion.symbolic import to_symbolic
from ..conversion.threads import require_main_thread
from ..conversion.writing import generators
from .algebraic_numbers import common_field, complex_value
from .roots import Solution, minimal_polynomial, roots
from .scalars import bottom, constant_value, fractions, irrationals, names_in, to_fraction


def infinite_point(point: Any) -> int:
    """Return the sign of an infinite point, and 0 for any other."""
    has_variables = isinstance(point, Element) and generators(point.parent())  # a parameter may be called oo
    return 0 if has_variables else infinite_sign(point)


def singularities(coefficients: list[Any]) -> list[Any]:
    """Return the roots of the leading coefficient that are not roots of all the others, and infinity if it is one."""
    common = coefficients[-1]
    for p in coefficients:
        common = common.gcd(p)
    finite = [root.value for root in roots(coefficients[-1] // common)]
    return finite if _Near(coefficients, None).is_ordinary else [*finite, Infinity]


def local_exponents(coefficients: list[Any], point: Any) -> list[Any]:
    """Return the roots of the indicial polynomial, each as often as it occurs."""
    if infinite_point(point):
        return _Near(coefficients, None).exponents()
    if isinstance(point, AlgebraicNumber_base):
        return _at_a_number(coefficients, QQbar(point))
    tree = read(point)
    if unknown := names(tree) - generators(coefficients[-1].parent()).keys():
        raise InputError(f"the operator does not depend on {', '.join(sorted(unknown))}")
    if irrationals(tree) is None:
        raise InputError("give a point that is algebraic over the parameters by its polynomial")
    if not names(tree):
        return _at_a_number(coefficients, constant_value(tree))
    return _Near(coefficients, tree).exponents()


def _at_a_number(coefficients: list[Any], z: Any) -> list[Any]:
    """Adjoin the number only if its conjugates have other exponents."""
    require_main_thread("find the roots of a polynomial")
    ring = coefficients[-1].parent()
    near = _Near(coefficients, read(ring(minimal_polynomial(z, bottom(ring)).list())))
    if len(near.by_root(near.indicial)) == 1:
        return near.exponents()
    near = _Near(coefficients, read(z))
    return [complex_value(s) if s.parent() is near.numbers else s for s in near.exponents()]


def local_basis(coefficients: list[Any], point: Node | int, count: int) -> list[Any]:
    """Return that many terms of each element, as a symbolic expression. The point 1 or -1 is an infinity."""
    t = SR.symbol(name := coefficients[-1].variable_name())
    if isinstance(point, Node) and name in names(point):
        raise InputError(f"the point must not depend on {name}")
    if isinstance(point, Node) and (not is_algebraic(point) or irrationals(point) is None):
        raise InputError("the point must be an algebraic number, or a rational function of such numbers, pi and names")
    near = _Near(coefficients, point if isinstance(point, Node) else None)
    if not near.is_regular:
        raise InputError("the point is an irregular singular point, where there is no basis of convergent series")
    if isinstance(point, Node):
        s = t - to_symbolic(point)
        logarithm = s.log()
    else:
        logarithm = -t.log() if point > 0 else SR(-1).sqrt() * pi - (-t).log()

    def power(exponent: Any) -> Any:
        if isinstance(point, Node):
            return s**exponent
        return t**-exponent if point > 0 or exponent.is_integer() else SR(-1) ** exponent * (-t) ** -exponent

    basis = []
    for root in roots(near.in_s(near.indicial)):
        values = _values(root)
        exponent = near.root(substitute(read(root.factor), {root.factor.variable_name(): symbol(name)}))
        elements = [near.series(exponent, log, count) for log in reversed(range(root.multiplicity))]
        for value, series in product(values, elements):
            terms = [
                near.symbolic(c, value) * power(value + n) * logarithm**j
                for n, term in enumerate(series)
                for j, c in enumerate(term)
                if c
            ]
            basis.append(balanced(add, [SR(0), *terms]))
    return basis


def _values(root: Solution) -> list[Any]:
    """Return the exponents that a root stands for, as symbolic expressions."""
    if root.value is not root.factor:
        return [_symbolic(root.value)]
    f = root.factor.monic()
    if f.degree() > 2:
        raise InputError(f"the exponents are the roots of {f}, and cannot be written down")
    middle, square = _symbolic(-f[1] / 2), _symbolic(f[1] ** 2 / 4 - f[0])
    return [middle - square.sqrt(), middle + square.sqrt()]


def _symbolic(c: Any) -> Any:
    """Return a constant as a symbolic expression. Sage leaves any algebraic factor in both parts of a fraction."""
    if not generators(c.parent()) or bottom(c.parent()) is QQ:
        return to_symbolic(read(c))
    unit = c.denominator().lc()
    return to_symbolic(read(c.numerator() / unit)) / to_symbolic(read(c.denominator() / unit))


class _Near(Local):
    """An operator near a point, with Sage's field of the constants of both."""

    def __init__(self, coefficients: list[Any], point: Node | None) -> None:
        ring = coefficients[-1].parent()
        t, parameters = ring.variable_name(), generators(ring.base_ring())
        if point:  # a number of another field would bring that field along, which may have no embedding
            point = rewrite(point, lambda node: read(constant_value(node)) if node.kind == "algebraic" else None)
        super().__init__([*map(read, coefficients)], t, point, [read(bottom(ring).gen())])
        variables = [*dict.fromkeys([*parameters, *self.tower.names[2:]])]
        self.numbers = common_field([numbers_of(self.tower)], [], variables)  # under a name that is free
        self._field = fractions(self.numbers, variables)
        self._in_s = PolynomialRing(self._field, free_name("s_", {t, *names_in(self._field)}))

    def in_s(self, p: tower.Element) -> Any:
        """Return a polynomial in t over the constants as one in the exponent."""
        return self._in_s([to_fraction(c, self._field) for c in by_powers(p)])

    def by_root(self, c: tower.Element) -> list[tower.Element]:
        """Return the coefficients of an element as a polynomial in the latest root."""
        roots = [z for z in c.tower.generators if z is not c.tower.theta]
        return by_powers(c, roots[-1].variable) if roots else [c]

    def symbolic(self, c: tower.Element, root: Any) -> Any:
        """Return an element as a symbolic expression, given the value of the latest root."""
        first, *others = (_symbolic(to_fraction(a, self._field)) for a in self.by_root(c))
        return sum((a * root**k for k, a in enumerate(others, 1)), first).expand() if others else first

    def exponents(self) -> list[Any]:
        """Return the exponents that all the conjugate points share, and then those that depend on the point t."""
        parts = [*map(self.in_s, self.by_root(self.indicial))]
        shared = reduce(lambda a, b: a.gcd(b), parts).monic()
        found = [root.value for root in roots(shared) for _ in range(root.multiplicity)]
        if len(parts) == 1:
            return found
        in_t, parts = PolynomialRing(self._field, self.t), [part // shared for part in parts]
        rest = [in_t([part[k] for part in parts]) for k in range(parts[0].degree() + 1)]
        return [*found, -rest[0] if len(rest) == 2 else PolynomialRing(in_t, self._in_s.variable_name())(rest)]

"""The Gauss-Manin connection: the matrix of each other derivation on the remainders, computed once.

The paper (Section 6) reduces f, Dt f, Dt^2 f, ... one after the other. But Dt maps the finite-dimensional
space of remainders to itself, so one matrix A says all there is to know. Here t is any variable but x.

The forms are spanned by W, W' and W / d, and p W' is -p' W up to a derivative. So the remainders are
spanned by two families of *generators*, whose derivatives in t need no Hermite reduction:

- h = x^j w_i / v, for v = d or for each factor v of d. With xi = v_t / v_x modulo v,
  the double poles of h_t and (xi h)' cancel. For a single function, :mod:`.rank_one` does that on integers.
  Where the pole is on some sheets only, the rows of P W take the place of the w_i; see :mod:`.sheets`.
- x^j w_i. Their derivatives in t lie in the span of W and W'. Often that holds for j = -1 too, and starting there
  keeps the degrees lower.

Taking the second family in place of W / e spares an inverse modulo e, whose denominator would hold
every flex and bitangent of a plane curve. If the rows of B are the remainders of enough generators,
and those of C the remainders of their derivatives, then B_t + B A = C determines A.

A single function may have many *lone* poles, which are no singular points of its equation. Their partial fractions are
then the first generators, and the matrix is wanted in that basis, where it is triangular.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from math import prod
from typing import NamedTuple

from ..arithmetic.connection import Connection, Monodromy
from ..arithmetic.echelon import Equation, solved
from ..arithmetic.matrix import Matrix, times
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Poly, Scalar, X, degree, divides, factors, lcm, scalar, scalars
from ..arithmetic.quotient import inverse_modulo, product_modulo
from ..arithmetic.sampling import points
from ..arithmetic.specialization import SpanAtAPoint
from ..arithmetic.vectors import Vector
from ..basis.lattice import Lattice
from .forms import Forms
from .hermite import HermiteReduction
from .polynomial import PolynomialReduction, family_member
from .rank_one import lowered_slopes, packing_pays
from .sheets import poles_on_some_sheets

_PATIENCE = 4  # dependent generators, beyond one for each remainder, after which the point is under suspicion
_MANY = 8  # poles, from which partial fractions pay

Solve = Callable[[Sequence[Equation]], dict[int, Vector]]
"""A solver for the equations of the generators."""


class Generators(NamedTuple):
    """The remainders of some generators, those of their derivatives, and the monomials in all these."""

    basis: Sequence[Vector]
    slopes: Sequence[Sequence[Vector]]
    columns: Sequence[int]


@dataclass(frozen=True)
class _Family:
    """The forms (x^j values[i] + j x^(j-1) slopes[i]) / den, for all i and j."""

    monomials: Monomials
    values: Sequence[dict[int, Scalar]]
    slopes: Sequence[dict[int, Scalar]]
    den: Scalar

    def member(self, i: int, j: int) -> Vector:
        return Vector(family_member(self.monomials, self.values[i], self.slopes[i], j), self.den)


class Cohomology:
    """The remainders of some functions and of all their derivatives.

    The lattice is one that :func:`.step.good_lattice` could give. The basis of the remainders is the
    standard complement of ``reduction``.
    """

    def __init__(self, lattice: Lattice, functions: Matrix, trace_form: Matrix | None) -> None:
        hermite = HermiteReduction(lattice)
        remainders = [hermite.remainder(functions[i]) for i in range(len(functions))]
        self.lattice = lattice
        self.monodromy = max(lattice.frame.monodromy, Monodromy.QUASI_UNIPOTENT)  # the monodromy theorem
        forms, stacked = Forms.smallest(lattice, trace_form), Matrix.stack(remainders)
        self._sheets = poles_on_some_sheets(lattice, stacked)
        for v, rows in self._sheets:
            forms = forms.with_poles(v, rows)
        self.reduction = PolynomialReduction(lattice, forms.holding(lattice, stacked, lattice.matrices[1:]))
        self.vectors = [self._coordinates(self.reduction.form(h)) for h in remainders]
        self.lone_poles = _lone_poles(lattice, self.reduction.forms.poles)

    def connection(self, generators: Generators | None = None, solve: Solve = solved) -> Connection[Scalar]:
        """Return the connection on the monomials that the :meth:`generators` meet, with the functions as vectors."""
        basis, slopes, columns = generators or self.generators()
        others, zero = len(self.lattice.matrices) - 1, self.vectors[0].den * 0
        solution = solve([*map(_equation, basis, slopes)])
        den = lcm([zero + 1, *(row.den for row in solution.values())])
        rows = [solution[i].over(den) for i in columns]
        matrices = [
            Matrix([[row.get(k * others + t, zero) for k in columns] for row in rows], den) for t in range(others)
        ]
        return Connection(tuple(matrices), Matrix.of_vectors(self.vectors, columns), self.monodromy)

    def in_partial_fractions(self) -> Connection[Scalar]:
        """Return the connection in the basis of the generators. It is triangular, with a block for each lone pole."""
        basis, slopes, columns = self.generators()
        left, one = Matrix.of_vectors(basis, columns), basis[0].den ** 0

        def coordinates(rows: Sequence[Vector]) -> Matrix[Scalar]:  # a common denominator would hold every pole
            found = left.left_quotient(Matrix.of_vectors([Vector(row.entries, one) for row in rows], columns))
            return Matrix.stack([found[i].scaled(1, row.den) for i, row in enumerate(rows)])

        return Connection((coordinates([c for (c,) in slopes]),), coordinates(self.vectors), self.monodromy)

    def generators(self) -> Generators:
        """Return generators that are a basis of the monomials that are *met*: in a function, in them, or in a slope.

        So their span is closed under the derivations. They are independent at a point modulo a prime, and so they are
        independent. An unlucky point would pass over good ones without end. So once many are passed over, they get
        another chance at the next point. One that holds no monomial that is met waits until it does: a symmetry
        such as x -> -x keeps whole parts of the remainders out of reach.
        """
        met, supply = {k for vector in self.vectors for k in vector.entries}, self._generators()
        basis, slopes = list[Vector](), list[list[Vector]]()
        waiting, passed_over = list[tuple[Vector, list[Vector]]](), list[tuple[Vector, list[Vector]]]()
        samples, patience = points(self.lattice.dx.ring.nvars() - 1), len(self.reduction.complement) + _PATIENCE
        while len(basis) < len(met):
            span = SpanAtAPoint(*next(samples))
            if not all(span.grows_by(b.entries) for b in basis):
                continue
            waiting, passed_over = [*passed_over, *waiting], []
            limit = len(waiting) + patience
            while len(basis) < len(met) and len(passed_over) + len(waiting) < limit:
                ready = next((k for k, (b, _) in enumerate(waiting) if not met.isdisjoint(b.entries)), None)
                if ready is None:
                    form, derivatives = next(supply)
                    waiting.append((self._coordinates(form), derivatives))
                    continue
                b, derivatives = waiting.pop(ready)
                if span.grows_by(b.entries):
                    basis.append(b)
                    slopes.append([*map(self._coordinates, derivatives)])
                    met.update(b.entries, *(c.entries for c in slopes[-1]))
                else:
                    passed_over.append((b, derivatives))
            patience *= 2
        return Generators(basis, slopes, sorted(met))

    def _coordinates(self, form: Vector) -> Vector:
        """Return the remainder of a form in the basis of the standard complement."""
        return self.reduction.in_complement(self.reduction.reduce(form))

    def _generators(self) -> Iterator[tuple[Vector, list[Vector]]]:
        """Yield forms that span the remainders, each with forms that are equivalent to its derivatives."""
        tau, forms = self.lattice.tau, self.reduction.forms
        order = Monomials(forms.embedding.ring, tau)
        derivatives = [dt @ forms.embedding for dt in self.lattice.matrices[1:]]
        for v in self.lone_poles:  # the partial fractions x^j W / (v e), whose remainders are short
            family = self._with_poles(v * self.lattice.e, forms.embedding, [self.reduction.dx, *derivatives], tau)
            yield from islice(family, degree(v))
        for v in self._places():
            if len(tau) == len(derivatives) == 1 and packing_pays(v):
                yield from self._in_rank_one(v, forms.embedding, self.reduction.dx, *derivatives)
            else:
                yield from self._with_poles(v, forms.embedding, [self.reduction.dx, *derivatives], tau)
        for v, rows in self._sheets:
            moved = (self.lattice.derivative(rows, t) @ forms.embedding for t in range(len(self.lattice.matrices)))
            yield from self._with_poles(v, rows @ forms.embedding, list(moved), [0] * len(rows))
        second, *images = (self._family(m.rows, m.den) for m in _over_x([forms.embedding, *derivatives]))
        for i, j in (m for k in count(min(tau)) for m in order.of_degree(k)):
            yield second.member(i, j), [image.member(i, j) for image in images]

    def _places(self) -> list[Poly]:
        """Return the v of the first family. In rank one, W' spans W / v at every simple pole, so these serve too."""
        lattice, d = self.lattice, self.reduction.forms.poles
        d = d**0 if self.lone_poles else d
        if len(lattice.tau) == 1:
            d *= prod(v for v, order in lattice.poles if order == 1) if lattice.irregular else lattice.e
        # An inverse modulo all of d swells with the resultants of its factors, but spares some work when it is small.
        if 0 < degree(d) <= 6 and d.context().nvars() == 2:
            return [d]
        return [v for v, _ in factors(d)]

    def _in_rank_one(self, v: Poly, *forms: Matrix) -> Iterator[tuple[Vector, list[Vector]]]:
        """Yield the first family, given the forms W, W' and W_t."""
        den = lcm(form.den for form in forms)
        w, w_x, w_t = (form.over(den)[0][0] for form in forms)
        below, first = scalar(den), scalars(h := w / v)
        for j, slope in enumerate(lowered_slopes(v, h, w_x, w_t)):
            yield Vector({i + j: c for i, c in first.items()}, below), [Vector(slope.entries, slope.den * below)]

    def _with_poles(
        self, v: Poly, numerators: Matrix, derivatives: Sequence[Matrix], degrees: Sequence[int]
    ) -> Iterator[tuple[Vector, list[Vector]]]:
        """Yield the first family, h = x^j w_i / v, given the forms w_i with their derivatives and degrees."""
        h, order = numerators.scaled(1, v), Monomials(v.context(), degrees)
        first, images = self._family(h.rows, h.den), self._images(v, h, *derivatives)
        for i, j in (m for k in range(min(degrees), max(degrees) + degree(v)) for m in order.of_degree(k)):
            if j < degree(v):
                yield first.member(i, j), [image.member(i, j) for image in images]

    def _images(self, v: Poly, h: Matrix, dx: Matrix, *derivatives: Matrix) -> list[_Family]:
        """Return for each t the family (x^j h)_t - (x^j xi h)', given the forms h = W / v, W' and W_t.

        With v_t = xi v' + eta v, the member for j = 0 is (W_t - xi W') / v - (xi' + eta) h. The entries are large,
        and in this shape they need no gcd.
        """
        v_x, families = v.derivative(X), []
        moves = any(v.derivative(t) for t in range(1, len(derivatives) + 1))
        inverse = inverse_modulo(v_x, v) if moves else (v * 0, v**0)
        for t, dt in enumerate(derivatives, start=1):
            xi = product_modulo(Matrix([[v.derivative(t)]], v**0), *inverse, v)
            ((s,),), c = xi.rows, xi.den  # xi = s / c
            den, factor = lcm([dt.den, dx.den, h.den]), s.derivative(X) + (c * v.derivative(t) - s * v_x) / v
            values = [
                [(c * w_t - s * w_x) / v - factor * w for w_t, w_x, w in zip(*rows, strict=True)]
                for rows in zip(dt.over(den), dx.over(den), h.over(den), strict=True)
            ]
            families.append(self._family(values, c * den, [times(row, -s) for row in h.over(den)]))
        return families

    def _family(self, values: Sequence[Sequence[Poly]], den: Poly, slopes: Sequence[Sequence[Poly]] = ()) -> _Family:
        monomials = self.reduction.monomials
        flat_values, flat_slopes = ([*map(monomials.flatten, rows)] for rows in (values, slopes or [[]] * len(values)))
        return _Family(monomials, flat_values, flat_slopes, scalar(den))


def _lone_poles(lattice: Lattice, d: Poly) -> list[Poly]:
    """Return the factors of d if they are many, and prime to e, in a regular connection of rank one in x and t."""
    if degree(d) < _MANY or len(lattice.tau) > 1 or len(lattice.matrices) != 2 or lattice.irregular:
        return []
    found = [v for v, _ in factors(d)]
    return found if len(found) >= _MANY and degree(d.gcd(lattice.e)) == 0 else []


def _over_x(forms: Sequence[Matrix]) -> Sequence[Matrix]:
    """Return W / x and its derivatives in t, if they are forms; or else W and its own, which are given."""
    x = forms[0].ring.gen(X)
    if all(divides(x, c) for matrix in forms for row in matrix.rows for c in row if c):
        return [Matrix([[c / x for c in row] for row in matrix.rows], matrix.den) for matrix in forms]
    return forms


def _equation(b: Vector, slopes: Sequence[Vector]) -> Equation:
    """Return b A = c - b_t for a generator, with the right sides for all t interleaved."""
    sides = [c - b.derivative(t) for t, c in enumerate(slopes)]
    den = lcm([b.den, *(side.den for side in sides)])
    record = {k * len(sides) + t: c for t, side in enumerate(sides) for k, c in side.over(den).items()}
    return Equation(b.over(den), record)

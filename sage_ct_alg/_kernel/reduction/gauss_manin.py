"""The Gauss-Manin connection: the matrix of each other derivation on the remainders, computed once.

The paper (Section 6) reduces f, Dt f, Dt^2 f, ... one after the other. But Dt maps the finite-dimensional
space of remainders to itself, so one matrix A says all there is to know. Here t is any variable but x.

The forms are spanned by W, W' and W / d, and p W' is -p' W up to a derivative. So the remainders are
spanned by two families of *generators*, whose derivatives in t need no Hermite reduction:

- h = x^j w_i / d. With xi = d_t / d_x modulo d, the double poles of h_t and (xi h)' cancel.
- x^j w_i. Their derivatives in t lie in the span of W and W'.

Taking the second family in place of W / e spares an inverse modulo e, whose denominator would hold
every flex and bitangent of a plane curve. If the rows of B are the remainders of enough generators,
and those of C the remainders of their derivatives, then B_t + B A = C determines A.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from ..arithmetic.echelon import Echelon, shortest_entry
from ..arithmetic.matrix import Matrix, times
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Poly, Scalar, X, degree, lcm, scalar
from ..arithmetic.quotient import inverse_modulo, product_modulo
from ..arithmetic.vectors import Vector
from ..basis.lattice import Lattice
from ..connection import Connection, Monodromy
from .forms import Forms
from .hermite import HermiteReduction
from .polynomial import PolynomialReduction, family_member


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
        forms = Forms.smallest(lattice, trace_form).holding(lattice, Matrix.stack(remainders), lattice.matrices[1:])
        self.reduction = PolynomialReduction(lattice, forms)
        self._vectors = [self._coordinates(self.reduction.form(h)) for h in remainders]

    def connection(self) -> Connection[Scalar]:
        """Return the connection on the remainders, with those of the functions as its vectors."""
        size, others = len(self.reduction.complement), len(self.lattice.matrices) - 1
        # The equations are b A = c - b_t, for every t at once: the right sides stand side by side in the record.
        echelon: Echelon = Echelon(shortest_entry)
        generators = self._generators()
        while len(echelon.rows) < size:
            form, derivatives = next(generators)
            if b := self._coordinates(form):
                sides = [self._coordinates(c) - b.derivative(t) for t, c in enumerate(derivatives)]
                den = lcm([b.den, *(side.den for side in sides)])
                record = {t * size + k: c for t, side in enumerate(sides) for k, c in side.over(den).items()}
                relation = echelon.insert(b.over(den), record)
                assert not relation, "the derivations are not well defined on the remainders"
        solved, one = [echelon.rows[i] for i in range(size)], self._vectors[0].den ** 0
        den = lcm([one, *(row.entries[i] for i, row in enumerate(solved))])
        rows = [Vector(row.record, row.entries[i]).dense(others * size, den) for i, row in enumerate(solved)]
        matrices = (Matrix([row[t * size : (t + 1) * size] for row in rows], den) for t in range(others))
        monodromy = max(self.lattice.frame.monodromy, Monodromy.QUASI_UNIPOTENT)  # the monodromy theorem
        return Connection(tuple(matrices), Matrix.of_vectors(self._vectors, size), monodromy)

    def _coordinates(self, form: Vector) -> Vector:
        """Return the remainder of a form in the basis of the standard complement."""
        return self.reduction.in_complement(self.reduction.reduce(form))

    def _generators(self) -> Iterator[tuple[Vector, list[Vector]]]:
        """Yield forms that span the remainders, each with forms that are equivalent to its derivatives."""
        tau, forms = self.lattice.tau, self.reduction.forms
        order = Monomials(forms.embedding.ring, tau)
        derivatives = [dt @ forms.embedding for dt in self.lattice.matrices[1:]]
        if (poles := degree(forms.poles)) > 0:
            h = forms.embedding.scaled(1, forms.poles)
            first, images = self._family(h.rows, h.den), self._with_poles(h, derivatives)
            for i, j in (m for k in range(min(tau), max(tau) + poles) for m in order.of_degree(k)):
                if j < poles:
                    yield first.member(i, j), [image.member(i, j) for image in images]
        second, *images = (self._family(m.rows, m.den) for m in (forms.embedding, *derivatives))
        for i, j in (m for k in count(min(tau)) for m in order.of_degree(k)):
            yield second.member(i, j), [image.member(i, j) for image in images]

    def _with_poles(self, h: Matrix, derivatives: Sequence[Matrix]) -> list[_Family]:
        """Return for each t the family (x^j h)_t - (x^j xi h)', given the forms h = W / d and W_t.

        With d_t = xi d' + eta d, the member for j = 0 is (W_t - xi W') / d - (xi' + eta) h. The entries are large,
        and in this shape they need no gcd.
        """
        d, dx = self.reduction.forms.poles, self.reduction.dx
        d_x, families = d.derivative(X), []
        moving = any(d.derivative(t) for t in range(1, len(derivatives) + 1))
        inverse = inverse_modulo(d_x, d) if moving else (d * 0, d**0)
        for t, dt in enumerate(derivatives, start=1):
            xi = product_modulo(Matrix([[d.derivative(t)]], d**0), *inverse, d)
            ((s,),), c = xi.rows, xi.den  # xi = s / c
            den, factor = lcm([dt.den, dx.den, h.den]), s.derivative(X) + (c * d.derivative(t) - s * d_x) / d
            values = [
                [(c * w_t - s * w_x) / d - factor * w for w_t, w_x, w in zip(*rows, strict=True)]
                for rows in zip(dt.over(den), dx.over(den), h.over(den), strict=True)
            ]
            families.append(self._family(values, c * den, [times(row, -s) for row in h.over(den)]))
        return families

    def _family(self, values: Sequence[Sequence[Poly]], den: Poly, slopes: Sequence[Sequence[Poly]] = ()) -> _Family:
        monomials = self.reduction.monomials
        flat_values, flat_slopes = ([*map(monomials.flatten, rows)] for rows in (values, slopes or [[]] * len(values)))
        return _Family(monomials, flat_values, flat_slopes, scalar(den))

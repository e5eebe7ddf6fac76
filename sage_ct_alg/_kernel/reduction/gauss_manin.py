"""The Gauss-Manin connection: the matrix of Dt on the remainders, computed once.

The remainders are spanned by two families whose derivatives need no Hermite reduction:

- x^j w_i / d. With xi = d_t / d_x modulo d, the double poles of h_t and (xi h)' cancel.
- x^j w_i. Their derivatives in t have no finite poles as forms.

The second family spares an inverse modulo e, whose denominator would hold every flex and
bitangent of a plane curve. If B holds the remainders of such generators and C those of their
derivatives, then the matrix A of Dt solves B_t + B A = C.
"""

from collections.abc import Iterator, Sequence
from itertools import count

from ..arithmetic.echelon import SCALE, Echelon, Row, active, multiple, shortest_entry, tag, tagged
from ..arithmetic.matrix import Matrix, Rows, times
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Poly, T, X, degree, lcm, primitive, scalar, scalar_derivative
from ..arithmetic.quotient import inverse_modulo, product_modulo
from ..basis.connection import Connection
from .forms import Forms
from .hermite import HermiteReduction
from .module import Module, derivative, row_sum
from .polynomial import PolynomialReduction, family_row


class Cohomology:
    """The remainders of some functions and of their derivatives in t, as a differential module.

    The connection is normal at infinity. The basis of the module is the standard complement of ``reduction``.
    """

    def __init__(self, connection: Connection, functions: Matrix, trace_form: Matrix | None) -> None:
        self._hermite = HermiteReduction(connection)
        remainders = [self._hermite.remainder(functions[i]) for i in range(len(functions))]
        self.connection = connection
        forms = Forms.holding(connection, Matrix.stack(remainders), trace_form)
        self.reduction = PolynomialReduction(connection, forms, normal=True)
        self._index = {column: i for i, column in enumerate(self.reduction.complement)} | {SCALE: SCALE}
        self.sections = [self._coordinates(self.reduction.row(h)) for h in remainders]

    def module(self) -> Module:
        """Return the module, with the classes of the functions as its sections. The basis must be integral."""
        size, echelon = len(self.reduction.complement), Echelon(shortest_entry)
        generators = self._generators()
        while len(echelon.rows) < size:
            form, image = next(generators)
            b = self._coordinates(form)
            if active(b):
                c = self._coordinates(image)
                if any(map(scalar_derivative, b.values())):
                    c = row_sum(c, derivative(b), -1)
                left, right = primitive([c[SCALE], b[SCALE]])
                tags = {tag(k): entry for k, entry in active(c).items()}
                relation = echelon.insert(multiple(left, active(b)) | multiple(right, tags))
                assert not relation, "Dt is not well defined on the remainders"
        return self._with_matrix([{**tagged(echelon.rows[i]), SCALE: echelon.rows[i][i]} for i in range(size)])

    def module_by_reduction(self) -> Module:
        """Return the same from a Hermite reduction for each basis vector.

        This is slower, but asks only that no exponent of the connection be a positive integer.
        """
        reduction, rows = self.reduction, []
        to_basis, x = reduction.forms.embedding.inverse(), self.connection.dx.ring.gen(X)
        for i, j in map(reduction.monomials.monomial, reduction.complement):
            h = self._hermite.remainder(self.connection.derivative(to_basis[i].scaled(x**j), T))
            rows.append(self._coordinates(reduction.row(h)))
        return self._with_matrix(rows)

    def _with_matrix(self, rows: Sequence[Row]) -> Module:
        den = lcm([scalar(self.connection.e**0), *(row[SCALE] for row in rows)])
        return Module([multiple(den / row[SCALE], active(row)) for row in rows], den, self.sections)

    def _coordinates(self, row: Row) -> Row:
        return {self._index[k]: c for k, c in self.reduction.reduce(row).items()}

    def _generators(self) -> Iterator[tuple[Row, Row]]:
        """Yield forms that span the remainders, each with one equivalent to its derivative in t."""
        tau, forms = self.connection.tau, self.reduction.forms
        order, dt = Monomials(forms.poles.context(), tau), self.connection.dt @ forms.embedding
        if (poles := degree(forms.poles)) > 0:
            levels = range(min(tau), max(tau) + poles)
            exponents = ((i, j) for k in levels for i, j in order.of_degree(k) if j < poles)
            yield from self._family(*self._with_poles(dt), exponents)
        exponents = (monomial for k in count(min(tau)) for monomial in order.of_degree(k))
        yield from self._family(forms.embedding, dt.rows, [[]] * len(tau), dt.den, exponents)

    def _with_poles(self, dt: Matrix) -> tuple[Matrix, Rows, Rows, Poly]:
        """Return h = W / d; and h_t - (xi h)' and -xi h over their denominator, all in the lattice of forms.

        With d_t = xi d' + eta d, the second is (W_t - xi W') / d - (xi' + eta) h. The entries are large, and
        in this shape they need no gcd.
        """
        d, dx = self.reduction.forms.poles, self.reduction.dx
        h, d_x, d_t = self.reduction.forms.embedding.scaled(1, d), d.derivative(X), d.derivative(T)
        xi = Matrix([[d_t]], d**0)
        if d_t:
            xi = product_modulo(xi, *inverse_modulo(d_x, d), d)
        ((s,),), c = xi.rows, xi.den
        den, factor = lcm([dt.den, dx.den, h.den]), s.derivative(X) + (c * d_t - s * d_x) / d
        forms = h.over(den)
        values = [
            [(c * a - s * b) / d - factor * e for a, b, e in zip(*rows, strict=True)]
            for rows in zip(dt.over(den), dx.over(den), forms, strict=True)
        ]
        return h, values, [times(row, -s) for row in forms], c * den

    def _family(
        self, h: Matrix, values: Rows, slopes: Rows, den: Poly, exponents: Iterator[tuple[int, int]]
    ) -> Iterator[tuple[Row, Row]]:
        """Yield x^j h_i, and (x^j values_i + j x^(j-1) slopes_i) / den."""
        monomials, scales = self.reduction.monomials, (scalar(h.den), scalar(den))
        rows = [[*map(monomials.flatten, parts)] for parts in zip(h.rows, values, slopes, strict=True)]
        for i, j in exponents:
            form, value, slope = rows[i]
            yield (
                {**monomials.times_x(form, j), SCALE: scales[0]},
                {**family_row(monomials, value, slope, j), SCALE: scales[1]},
            )

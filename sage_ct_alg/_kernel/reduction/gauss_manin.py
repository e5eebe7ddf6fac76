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

from ..arithmetic.echelon import SCALE, Echelon, Row, active, add_multiple, shortest_entry, tag, tagged
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Poly, T, X, degree, lcm, scalar
from ..arithmetic.quotient import modulo
from ..basis.connection import Connection
from .forms import Forms
from .hermite import HermiteReduction
from .module import Module, derivative, row_sum
from .polynomial import PolynomialReduction, family_row, flatten_pair


class Cohomology:
    """The remainders of some functions and of their derivatives in t, as a differential module.

    The connection is normal at infinity. The basis of the module is the standard complement of ``reduction``.
    """

    def __init__(self, connection: Connection, functions: Matrix, trace_form: Matrix | None) -> None:
        self._hermite = HermiteReduction(connection)
        remainders = [self._hermite.remainder(functions[i]) for i in range(len(functions))]
        self.connection = connection
        self.reduction = PolynomialReduction(
            connection, Forms.holding(connection, Matrix.stack(remainders), trace_form)
        )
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
                c = row_sum(self._coordinates(image), derivative(b), -1)
                den, equation = lcm([b[SCALE], c[SCALE]]), Row()
                add_multiple(equation, den / b[SCALE], active(b))
                add_multiple(equation, den / c[SCALE], {tag(k): entry for k, entry in active(c).items()})
                relation = echelon.insert(equation)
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
        matrix = [Row() for _ in rows]
        for target, row in zip(matrix, rows, strict=True):
            add_multiple(target, den / row[SCALE], row, skip=SCALE)
        return Module(matrix, den, self.sections)

    def _coordinates(self, row: Row) -> Row:
        return {self._index[k]: c for k, c in self.reduction.reduce(row).items()}

    def _generators(self) -> Iterator[tuple[Row, Row]]:
        """Yield forms that span the remainders, each with one equivalent to its derivative in t."""
        d, tau = self.reduction.forms.poles, self.connection.tau
        order = Monomials(d.context(), tau)
        if degree(d) > 0:
            levels = range(min(tau), max(tau) + degree(d))
            yield from self._family(d, ((i, j) for k in levels for i, j in order.of_degree(k) if j < degree(d)))
        yield from self._family(d**0, (monomial for k in count(min(tau)) for monomial in order.of_degree(k)))

    def _family(self, d: Poly, exponents: Iterator[tuple[int, int]]) -> Iterator[tuple[Row, Row]]:
        """Yield h = x^j w_i / d and h_t - (xi h)'."""
        connection, embedding, monomials = self.connection, self.reduction.forms.embedding, self.reduction.monomials
        forms = Matrix.diagonal([d**0] * len(connection.tau), d)
        image, moved = connection.derivative(forms, T), forms.scaled(0)
        if degree(d) > 0 and d.derivative(T):
            xi = modulo(Matrix([[d.derivative(T)]], d.derivative(X)), d)
            moved = forms.scaled(-xi.rows[0][0], xi.den)
            image += connection.derivative(moved)
        values, slopes, den = flatten_pair(monomials, image @ embedding, moved @ embedding)
        forms = forms @ embedding
        rows, form_den = [*map(monomials.flatten, forms.rows)], scalar(forms.den)
        for i, j in exponents:
            yield (
                {**monomials.times_x(rows[i], j), SCALE: form_den},
                {**family_row(monomials, values[i], slopes[i], j), SCALE: den},
            )

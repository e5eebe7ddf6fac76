"""An echelon form of polynomial rows that is reduced within each degree, and not from one degree to the next.

At an irregular infinity, the images of one degree begin with a full matrix, as for a product of Bessel functions.
A reduced echelon form would hold the product of the inverses for all lower degrees in each row. Here a row holds one
inverse, and only the few forms that are reduced go down all the steps. Pivots and remainders are the same.
"""

from ..arithmetic.echelon import Echelon, Equation, cleared
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Scalar
from ..arithmetic.vectors import Vector


class Stairs(Echelon[Scalar]):
    """A growing subspace, whose rows keep no record."""

    def __init__(self, monomials: Monomials) -> None:
        super().__init__()
        self._degree = monomials.degree
        self._steps: dict[int, Echelon[Scalar]] = {}
        self._new: list[int] = []  # the pivots whose rows are in no step yet

    def insert(self, entries: dict[int, Scalar], record: dict[int, Scalar] | None = None) -> dict[int, Scalar] | None:
        """Add a row, and return None if the subspace has grown."""
        assert not record
        row = Equation(entries, {})
        while row.entries and (top := max(row.entries)) in self.rows:
            row = cleared(row, top, self.rows[top])
        if not row.entries:
            return {}
        self.rows[top] = row
        self._new.append(top)
        return None

    def reduce(self, vector: Vector[Scalar]) -> Vector[Scalar]:
        """Return the vector without a pivot column that differs from the given one by the subspace."""
        for top in sorted(self._new):  # in this order, no pivot has to be cleared from an earlier row
            self._steps.setdefault(self._degree(top), Echelon()).insert(self.rows[top].entries)
        self._new = []
        for degree in sorted(self._steps, reverse=True):
            vector = self._steps[degree].reduce(vector)
        return vector

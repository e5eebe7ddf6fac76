"""Reduced row echelon forms over a field of fractions, without fractions.

The rows are equations. The left side of each is a vector in coordinates, and the right side records
which combination of some named vectors u_0, u_1, ... it is. Row operations act on both sides, so a row
whose left side vanishes is a linear relation among the u_i.

    >>> from sage_ct_alg._kernel.arithmetic.flint import fmpz_poly
    >>> one, t = fmpz_poly([1]), fmpz_poly([0, 1])
    >>> echelon = Echelon()
    >>> echelon.insert({0: one, 1: t}, {0: one})  # u_0 = (1, t)
    >>> echelon.insert({0: t, 1: t**2}, {1: one}) == {0: -t, 1: one}  # u_1 = (t, t^2), so u_1 - t u_0 = 0
    True
"""

from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass
from typing import Generic

from .polynomials import S, lcm, primitive
from .vectors import Vector, add_multiple, multiple, without_common_factor


@dataclass(slots=True)
class Equation(Generic[S]):
    """sum entries[k] e_k = sum record[i] u_i. It may be multiplied by any scalar."""

    entries: dict[int, S]
    record: dict[int, S]


def last_column(entries: Mapping[int, Sized]) -> int:
    """Choose the last column as the pivot, so that pivots are leading monomials."""
    return max(entries)


def shortest_entry(entries: Mapping[int, Sized]) -> int:
    """Choose the pivot with the fewest terms."""
    return min(entries, key=lambda k: len(entries[k]))


class Echelon(Generic[S]):
    """A growing subspace. ``rows[k]`` is the only row that is nonzero in the pivot column k."""

    def __init__(self, choose: Callable[[Mapping[int, Sized]], int] = last_column) -> None:
        self.rows: dict[int, Equation[S]] = {}
        self._choose = choose
        self._free: set[int] = set()  # the other columns in which a row is, or was, nonzero

    def normalised(self, column: int) -> dict[int, S]:
        """Return the entries of the row of a pivot, without a common factor and with a positive pivot."""
        (entries,) = without_common_factor(self.rows[column].entries)
        return entries if entries[column].leading_coefficient() > 0 else {k: -c for k, c in entries.items()}

    def insert(self, entries: dict[int, S], record: dict[int, S] | None = None) -> dict[int, S] | None:
        """Add an equation with nonzero entries, and return None if the subspace has grown.

        Otherwise return the c_i with sum c_i u_i = 0 that are left of the equation.
        """
        row = Equation(entries, record or {})
        if not self.rows.keys().isdisjoint(entries):
            row = Equation(*without_common_factor(*self._eliminate(entries, row.record)[1:]))
        if not row.entries:
            return row.record
        column = self._choose(row.entries)
        if column in self._free:
            for k, other in self.rows.items():
                if column in other.entries:
                    self.rows[k] = cleared(other, column, row)
        self.rows[column] = row
        self._free.update(row.entries)
        return None

    def insert_named(self, vector: Vector[S], index: int) -> dict[int, S] | None:
        """Do :meth:`insert` for the equation vector = u_index."""
        return self.insert(vector.entries, {index: vector.den})

    def reduce(self, vector: Vector[S]) -> Vector[S]:
        """Return the vector without a pivot column that differs from the given one by the subspace."""
        if self.rows.keys().isdisjoint(vector.entries):
            return vector
        scale, rest, _ = self._eliminate(vector.entries, {})
        return Vector.in_lowest_terms(rest, scale * vector.den)

    def decompose(self, vector: Vector[S]) -> tuple[Vector[S], Vector[S]]:
        """Return (c, r) with vector = sum c_i u_i + r, where r is what :meth:`reduce` gives."""
        if self.rows.keys().isdisjoint(vector.entries):
            return Vector({}, vector.den), vector
        scale, rest, record = self._eliminate(vector.entries, {})
        return Vector.in_lowest_terms(record, -scale * vector.den), Vector.in_lowest_terms(rest, scale * vector.den)

    def _eliminate(self, entries: dict[int, S], record: dict[int, S]) -> tuple[S, dict[int, S], dict[int, S]]:
        """Return s, and both sides of s times an equation, less the rows that clear its pivot columns."""
        hits = [k for k in entries if k in self.rows]
        scale = lcm([self.rows[k].entries[k] for k in hits])
        left = multiple(scale, {k: c for k, c in entries.items() if k not in self.rows})
        right = multiple(scale, dict(record))
        for k in hits:
            row = self.rows[k]
            factor = -entries[k] if row.entries[k] == scale else -entries[k] * (scale / row.entries[k])
            add_multiple(left, factor, row.entries, skip=k)
            add_multiple(right, factor, row.record)
        return scale, left, right


def solved(equations: Iterable[Equation[S]]) -> dict[int, Vector[S]]:
    """Return the e_k as combinations of the u_i, given as many independent equations as there are e_k.

    This is elimination and back substitution. An :class:`Echelon` would clear each pivot from the earlier rows at once,
    and so make a sparse system dense.
    """
    rows: dict[int, Equation[S]] = {}
    for row in equations:
        for column, earlier in rows.items():
            if column in row.entries:
                row = cleared(row, column, earlier)
        rows[shortest_entry(row.entries)] = row
    echelon: Echelon[S] = Echelon()
    for row in reversed(rows.values()):  # each leaves one column
        echelon.insert(row.entries, row.record)
    return {k: Vector(row.record, row.entries[k]) for k, row in echelon.rows.items()}


def cleared(row: Equation[S], column: int, by: Equation[S]) -> Equation[S]:
    """Return the combination of two equations without that column, and without a common factor."""
    pivot, factor = primitive([by.entries[column], -row.entries[column]])
    left = {j: pivot * c for j, c in row.entries.items() if j != column}
    right = {i: pivot * c for i, c in row.record.items()}
    add_multiple(left, factor, by.entries, skip=column)
    add_multiple(right, factor, by.record)
    return Equation(*without_common_factor(left, right))

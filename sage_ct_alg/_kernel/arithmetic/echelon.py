"""Reduced row echelon forms over a field of fractions, without fractions.

A row maps column numbers to nonzero polynomials and stands for its line: it may be rescaled at
any time. Columns below zero are never pivots. They record what was done to a row: ``SCALE``
holds its denominator, and ``tag(i)`` the multiple of the i-th inserted vector that it contains.
"""

from collections.abc import Callable
from typing import TypeAlias

from .polynomials import Scalar, lcm, primitive

Row: TypeAlias = dict[int, Scalar]

SCALE = -1


def tag(index: int) -> int:
    """Return the column that tracks an index. The map is its own inverse."""
    return -2 - index


def tagged(row: Row) -> Row:
    """Return the tracking columns of a row, by their indices."""
    return {tag(k): c for k, c in row.items() if k < SCALE}


def active(row: Row) -> Row:
    """Return the columns of a row that can be pivots."""
    return {k: c for k, c in row.items() if k >= 0}


def primitive_row(row: Row) -> Row:
    """Return the row without zeros and without a common factor."""
    return {k: c for k, c in zip(row, primitive(list(row.values())), strict=True) if c}


def multiple(factor: Scalar, row: Row) -> Row:
    """Return factor * row, which may be the row itself."""
    return row if factor.is_one() else {k: factor * c for k, c in row.items()}


def add_multiple(target: Row, factor: Scalar, row: Row, skip: int | None = None) -> None:
    """Add factor * row to the target, apart from one column. Zeros may remain."""
    for k, c in row.items():
        if k != skip:
            target[k] = target[k] + factor * c if k in target else factor * c


def last_column(row: Row) -> int:
    """Choose the last column as the pivot, so that pivots are leading monomials."""
    return max(row)


def shortest_entry(row: Row) -> int:
    """Choose the pivot with the fewest terms."""
    return min(row, key=lambda k: len(row[k]))


class Echelon:
    """A growing subspace. ``rows[k]`` is the only row that is nonzero in the pivot column k."""

    def __init__(self, choose: Callable[[Row], int] = last_column) -> None:
        self.rows: dict[int, Row] = {}
        self._choose = choose

    def normalised(self, column: int) -> Row:
        """Return the row of a pivot without a common factor, and with a positive pivot."""
        row = primitive_row(self.rows[column])
        return row if row[column].leading_coefficient() > 0 else {k: -c for k, c in row.items()}

    def reduce(self, row: Row) -> Row:
        """Return a multiple of row, minus a vector of the subspace, that has no pivot column."""
        hits = [k for k in row if k in self.rows]
        if not hits:
            return row
        scale = lcm([self.rows[k][k] for k in hits])
        result = multiple(scale, {k: c for k, c in row.items() if k not in self.rows})
        for k in hits:
            pivot = self.rows[k][k]
            factor = -row[k] if pivot == scale else -row[k] * (scale / pivot)
            add_multiple(result, factor, self.rows[k], skip=k)
        return primitive_row(result)

    def insert(self, row: Row) -> Row | None:
        """Enlarge the subspace by a row; if it lies there already, return the relation left."""
        row = self.reduce(row)
        candidates = active(row)
        if not candidates:
            return row
        column = self._choose(candidates)
        for k, other in self.rows.items():
            if column in other:
                result = {j: row[column] * c for j, c in other.items() if j != column}
                add_multiple(result, -other[column], row, skip=column)
                self.rows[k] = primitive_row(result)
        self.rows[column] = row
        return None

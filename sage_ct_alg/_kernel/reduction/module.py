"""Differential modules over K = Q(t, parameters): what is left of an integral after the reductions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..arithmetic.echelon import SCALE, Row, active, add_multiple, multiple, primitive_row
from ..arithmetic.polynomials import Scalar, lcm, primitive, scalar_derivative


def derivative(row: Row) -> Row:
    """Return the derivative in t of the coordinates of a row with its denominator."""
    radical, slope = primitive([row[SCALE], scalar_derivative(row[SCALE])])
    result = {k: scalar_derivative(c) * radical - c * slope for k, c in active(row).items()}
    return {**result, SCALE: row[SCALE] * radical}


def row_sum(a: Row, b: Row, sign: int = 1) -> Row:
    """Return a + sign b, for rows with their denominators."""
    den = lcm([a[SCALE], b[SCALE]])
    result = {SCALE: den} | multiple(den / a[SCALE], active(a))
    add_multiple(result, sign * (den / b[SCALE]), b, skip=SCALE)
    return primitive_row(result)


def concatenate(rows: Sequence[Row], sizes: Sequence[int]) -> Row:
    """Return the direct sum of rows with their denominators."""
    den, offset = lcm(row[SCALE] for row in rows), 0
    result = {SCALE: den}
    for row, size in zip(rows, sizes, strict=True):
        add_multiple(result, den / row[SCALE], {k + offset: c for k, c in active(row).items()})
        offset += size
    return result


@dataclass(frozen=True)
class Module:
    """K^N with Dt v = dv/dt + v @ matrix / den, and some vectors of it, the sections."""

    matrix: Sequence[Row]
    den: Scalar
    sections: Sequence[Row]

    @staticmethod
    def direct_sum(parts: Sequence[Module]) -> Module:
        """Return the direct sum of at least one module, with the sums of their sections."""
        if len(parts) == 1:
            return parts[0]
        den, matrix = lcm(part.den for part in parts), list[Row]()
        for part in parts:
            offset, factor = len(matrix), den / part.den
            matrix += [multiple(factor, {k + offset: c for k, c in row.items()}) for row in part.matrix]
        sizes = [len(part.matrix) for part in parts]
        sections = [concatenate(rows, sizes) for rows in zip(*(part.sections for part in parts), strict=True)]
        return Module(matrix, den, sections)

    def reachable(self) -> Module:
        """Return the submodule on the coordinates that the derivatives of the sections can have."""
        columns = sorted({k for row in self.sections for k in active(row)})
        seen = set(columns)
        for k in columns:  # which grows
            columns += sorted(self.matrix[k].keys() - seen)
            seen.update(self.matrix[k])
        if len(seen) == len(self.matrix):
            return self
        index = {k: i for i, k in enumerate(sorted(seen))} | {SCALE: SCALE}
        rows = [
            {index[j]: c for j, c in row.items()}
            for row in (*map(self.matrix.__getitem__, sorted(seen)), *self.sections)
        ]
        return Module(rows[: len(seen)], self.den, rows[len(seen) :])

    def derivative(self, row: Row) -> Row:
        """Return Dt of a row with its denominator."""
        image = {SCALE: row[SCALE] * self.den}
        for k, c in active(row).items():
            add_multiple(image, c, self.matrix[k])
        return row_sum(derivative(row), image)

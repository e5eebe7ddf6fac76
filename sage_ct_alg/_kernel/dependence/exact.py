"""The first dependence among given vectors, by exact elimination over K."""

from collections.abc import Iterable, Sequence

from ..arithmetic.echelon import SCALE, Echelon, Row, active, primitive_row, shortest_entry, tag, tagged
from ..arithmetic.polynomials import Scalar


def first_dependence(levels: Iterable[Sequence[Row]]) -> list[Scalar]:
    """Return coprime c_0, ..., c_r with sum c_i v_i = 0, for the least r.

    The v_i are the rows of the levels, in order and with their denominators. A level holds the
    multiples of one vector by a basis of the algebraic constants, so v_r is the first of its level.
    """
    echelon = Echelon(shortest_entry)
    for level in levels:
        for row in level:
            index = len(echelon.rows)
            if relation := echelon.insert({**active(row), tag(index): row[SCALE]}):
                found = tagged(primitive_row(relation))
                return [found.get(i, row[SCALE] * 0) for i in range(index + 1)]
    raise AssertionError("the vectors are independent")

"""The first dependence among given vectors, by exact elimination over K."""

from collections.abc import Iterable

from ..arithmetic.echelon import Echelon, shortest_entry
from ..arithmetic.polynomials import Scalar, primitive
from ..arithmetic.vectors import Vector


def first_dependence(vectors: Iterable[Vector]) -> list[Scalar]:
    """Return coprime c_0, ..., c_r with sum c_i v_i = 0, for the least r."""
    echelon: Echelon = Echelon(shortest_entry)
    for r, vector in enumerate(vectors):
        if relation := echelon.insert_named(vector, r):
            return list(primitive([relation.get(i, vector.den * 0) for i in range(r + 1)]))
    raise AssertionError("the vectors are independent")

"""Functions with a recurrence in their first index n.

Those whose n differ by integers, and whose other arguments agree, are a *family*. If the recurrence has the order r,
the first member that is met and its r - 1 successors become symbols, and the recurrence writes all the others in those.
Where the catalogue has closed forms for r members in a row, these take the place of the symbols. A function whose
other indices differ by integers from those of a family is reached from it by steps.

A relation that would divide by zero is not used. The function then starts a family of its own.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..arithmetic.flint import fmpq
from ..catalogue.record import Function, as_integer
from ..catalogue.table import call, has_a_pole
from ..expressions.tree import Node
from ..syntax.formulas import filled
from .ring import Combination, Ring
from .writer import written

_Indices = Sequence[Combination]


@dataclass
class _Family:
    """A function at some indices and z. ``members`` holds it by how far n is shifted from the first of those."""

    function: Function
    indices: _Indices
    z: Combination
    members: dict[int, Combination]


def _gap(a: Combination, b: Combination) -> int | None:
    """Return a - b, if that is an integer."""
    return as_integer((a - b).rational())


class Neighbours:
    """Finds the values of calls. ``value`` is that of any tree, and ``symbol`` makes a new one for a call at z."""

    def __init__(
        self, ring: Ring, value: Callable[[Node], Combination], symbol: Callable[[Node, Combination], Combination]
    ) -> None:
        self._ring, self._value, self._symbol = ring, value, symbol
        self._families: list[_Family] = []

    def call(self, part: Node, indices: _Indices, z: Combination) -> Combination:
        """Return the value of a call, given those of its arguments."""
        function, zero = part.value, self._ring.zero
        if function.parity and z and _gap(indices[0], zero) is not None:
            mirrored = (_gap(family.indices[0], zero) for family in self._at(function, -z))
            if any(k is not None for k in mirrored):
                return self._value(filled(f"(-1)^n*{function.name}(n, -z)", part))
        for way in (self._from_a_family, self._from_closed_forms, self._from_order_zero, self._from_other_indices):
            if (found := way(part, indices, z)) is not None:
                return found
        shifted = (self._shifted(indices, j) for j in range(len(function.recurrence) - 1))
        trees = (call(function.name, *map(written, own), part.args[-1], place=part.place) for own in shifted)
        members = {j: self._symbol(tree, z) for j, tree in enumerate(trees)}
        self._families.append(_Family(function, indices, z, members))
        return members[0]

    def _at(self, function: Function, z: Combination) -> list[_Family]:
        return [family for family in self._families if family.function is function and family.z == z]

    def _shifted(self, indices: _Indices, j: int) -> list[Combination]:
        return [indices[0] + self._ring.number(j), *indices[1:]]

    def _trees(self, formulas: Iterable[str], part: Node, indices: _Indices) -> list[Node]:
        """Return some formulas at the z of a call, and at other indices."""
        values = dict(zip(part.value.arguments.split(), map(written, indices), strict=False))
        return [filled(formula, part, **values) for formula in formulas]

    def _from_a_family(self, part: Node, indices: _Indices, z: Combination) -> Combination | None:
        n, *others = indices
        images = [n, self._value(filled(part.value.mirror, part))] if part.value.mirror else [n]
        families = [family for family in self._at(part.value, z) if [*family.indices[1:]] == others]
        shifts = [(k, family) for family in families for m in images if (k := _gap(m, family.indices[0])) is not None]
        for k, family in sorted(shifts, key=lambda pair: (pair[0] < 0, abs(pair[0]))):
            if (found := self._member(part, family, k)) is not None:
                return found
        return None

    def _from_closed_forms(self, part: Node, indices: _Indices, z: Combination) -> Combination | None:
        function, n = part.value, indices[0].rational()
        if n is None:
            return None
        rows = {m: [str(m + j) for j in range(len(function.recurrence) - 1)] for m in map(fmpq, function.values)}
        starts = [m for m, row in rows.items() if (n - m).q == 1 and all(key in function.values for key in row)]
        if not starts:
            return None
        start = min(starts, key=lambda m: abs(n - m))
        members = [self._value(filled(function.values[key], part)) for key in rows[start]]
        self._families.append(_Family(function, [self._ring.number(start), *indices[1:]], z, dict(enumerate(members))))
        return self._from_a_family(part, indices, z)

    def _member(self, part: Node, family: _Family, k: int) -> Combination | None:
        """Solve the recurrence for its last term, or its first, until it has reached a member."""
        members, order = family.members, len(family.function.recurrence) - 1
        while k not in members:
            first, unknown = (max(members) + 1 - order, order) if k > 0 else (min(members) - 1, 0)
            formulas = (*family.function.recurrence, part.value.source)
            *trees, source = self._trees(formulas, part, self._shifted(family.indices, first))
            c = [*map(self._value, trees)]
            if not c[unknown]:
                return None
            known = self._ring.total(c[j] * members[first + j] for j in range(order + 1) if j != unknown)
            members[first + unknown] = (self._source(source) - known) * c[unknown].inverse(part.place)
        return members[k]

    def _source(self, tree: Node) -> Combination:
        """Return the right side of the recurrence. A gamma in it is a divisor, so at a pole it is zero."""
        return self._ring.zero if has_a_pole(tree, lambda z: self._value(z).rational()) else self._value(tree)

    def _from_order_zero(self, part: Node, indices: _Indices, z: Combination) -> Combination | None:
        if not part.value.order_zero or (k := _gap(indices[1], self._ring.zero)) is None:
            return None
        self._ring.limits.check("rank", abs(k), part.place)
        start = [indices[0], self._ring.zero]
        trees = (self._trees([part.value.order_zero], part, self._shifted(start, j))[0] for j in range(abs(k) + 1))
        return self._stepped(part, start, [k], [*map(self._value, trees)])

    def _from_other_indices(self, part: Node, indices: _Indices, z: Combination) -> Combination | None:
        for family in self._at(part.value, z):
            first, *gaps = (_gap(a, b) for a, b in zip(indices, family.indices, strict=True))
            if first is None or None in gaps or not any(gaps):
                continue
            distances = [k or 0 for k in gaps]
            self._ring.limits.check("rank", count := sum(map(abs, distances)), part.place)
            row = [f for j in range(count + 1) if (f := self._member(part, family, first + j)) is not None]
            start = self._shifted(family.indices, first)
            if len(row) > count and (found := self._stepped(part, start, distances, row)) is not None:
                return found
        return None

    def _stepped(
        self, part: Node, start: _Indices, distances: Sequence[int], row: list[Combination]
    ) -> Combination | None:
        """Move the indices after n by some distances. The row holds f at n, n + 1, ..., and each step uses up one."""
        indices = list(start)
        for i, (k, (up, down)) in enumerate(zip(distances, part.value.steps.values(), strict=True), start=1):
            for _ in range(abs(k)):
                for j in range(len(row) - 1):
                    trees = self._trees(up if k > 0 else down, part, self._shifted(indices, j))
                    divisor, a, b = map(self._value, trees)
                    if not divisor:
                        return None
                    row[j] = (a * row[j] + b * row[j + 1]) * divisor.inverse(part.place)
                row.pop()
                indices[i] += self._ring.number(1 if k > 0 else -1)
        return row[0]

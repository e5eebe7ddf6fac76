"""Lowering the degree of a form by a long way, by binary splitting.

The images phi(x^j w_i) are a linear recurrence for the remainders of the monomials. The remainder of x^k has about k^2
digits, so going through all of them costs k^3. But a stretch of the recurrence only takes the few monomials at its top
to a few at its bottom. These small matrices are multiplied in a balanced way, which costs little more than the last
product.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..arithmetic.echelon import Echelon
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Scalar, lcm
from ..arithmetic.vectors import Vector, add_multiple


@dataclass(frozen=True)
class Descent:
    """``images(low, high)`` is an echelon form of those images that lead the degrees above low, up to high."""

    monomials: Monomials
    images: Callable[[int, int], Echelon]
    stretch: int  # so many degrees are taken by one echelon form

    def lowered(self, forms: Sequence[Vector], low: int, high: int) -> list[Vector]:
        """Return forms that differ from these by images. Their monomials of degrees in (low, high] are mostly gone."""
        if not any(forms):
            return list(forms)
        if high - low <= self.stretch:
            return [*map(self.images(low, high).reduce, forms)]
        middle, one = (low + high) // 2, forms[0].den ** 0
        upper, lower = zip(*(self._split(form, middle) for form in forms), strict=True)
        moved = self.lowered(upper, middle, high)
        columns = sorted({k for form in moved for k in form.entries})
        found = self.lowered([*lower, *(Vector({k: one}, one) for k in columns)], low, middle)
        units = dict(zip(columns, found[len(forms) :], strict=True))
        return [_substituted(form, units, rest) for form, rest in zip(moved, found, strict=False)]

    def _split(self, form: Vector, degree: int) -> tuple[Vector, Vector]:
        """Return the part above that degree, and the rest."""
        upper = {k: c for k, c in form.entries.items() if self.monomials.degree(k) > degree}
        return Vector(upper, form.den), Vector({k: c for k, c in form.entries.items() if k not in upper}, form.den)


def _substituted(form: Vector, units: dict[int, Vector], rest: Vector) -> Vector:
    """Return the form with units[k] for its k-th monomial, plus the rest."""
    below = lcm([form.den**0, *(units[k].den for k in form.entries)])
    den, entries = lcm([form.den * below, rest.den]), dict[int, Scalar]()
    for k, c in form.entries.items():
        add_multiple(entries, c * (den / (form.den * units[k].den)), units[k].entries)
    add_multiple(entries, 1, rest.over(den))
    return Vector.in_lowest_terms(entries, den)

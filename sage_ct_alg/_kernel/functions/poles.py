"""The functions of the table at their singular points, where a constant is infinite, undefined, or a simple number.

An index that holds a parameter is generic, and no verdict rests on it. An argument may be an integer in disguise, as
4 arctan(1) / pi is; a :class:`.balls.Sample` sees through that.
"""

from collections.abc import Callable, Sequence

from ..arithmetic.flint import acb, precision
from ..catalogue.record import as_integer
from ..catalogue.table import TABLE
from ..expressions.tree import Node, names, refusal
from ..printing.text import to_text
from ..syntax.formulas import filled
from .balls import Sample, enclose_tree, sample_values
from .ring import Combination
from .writer import written

_BITS = 256


def singular_value(
    part: Node, indices: Sequence[Combination], z: Combination, value: Callable[[Node], Combination]
) -> Combination | None:
    """Refuse a call that has no finite value. Return that at z = 0, if the recurrence of the function fails there."""
    function, arguments = part.value, _Arguments(part, value)
    if function is TABLE["hypergeometric"]:
        upper = len(part.args[0].args)
        has_no_value = _series_fails(indices[:upper], indices[upper:], z)
    else:
        has_no_value = function.undefined and function.undefined(arguments)
    if has_no_value:
        raise refusal(f"{to_text(part)} is infinite or undefined", part.place)
    if function.at_zero and _integer(z) == 0 and all(_number(n) is not None for n in indices):
        return value(filled(function.at_zero(arguments), part))
    return None


class _Arguments:
    """The answers to :class:`..catalogue.record.Arguments`, for one call."""

    def __init__(self, part: Node, value: Callable[[Node], Combination]) -> None:
        self._value = lambda formula: value(filled(formula, part))

    def is_number(self, formula: str) -> bool:
        return _number(self._value(formula)) is not None

    def integer(self, formula: str) -> int | None:
        return _integer(self._value(formula))

    def is_integer_below(self, formula: str, bound: int) -> bool:
        return (k := self.integer(formula)) is not None and k < bound

    def is_not_positive(self, formula: str) -> bool:
        return _is_not_positive(self._value(formula))


def _series_fails(top: Sequence[Combination], bottom: Sequence[Combination], z: Combination) -> bool:
    """Return whether pFq meets a zero among its lower indices before it ends, or diverges and has no continuation."""
    last, poles = ([-k for k in map(_integer, side) if k is not None and k <= 0] for side in (top, bottom))
    if last or poles:
        return bool(poles) and not (last and min(last) <= min(poles))
    if len(top) > len(bottom) + 1:
        return _number(z) is not None and _integer(z) != 0
    excess = z.ring.total(bottom) - z.ring.total(top)
    return len(top) == len(bottom) + 1 and _integer(z) == 1 and _is_not_positive(excess)


def _number(f: Combination) -> acb | None:
    """Return a ball around f, if it holds no name."""
    if not f.is_constant() or names(tree := written(f)) - {"pi"}:
        return None
    with precision(_BITS):
        return enclose_tree(tree, sample_values(tree, 0))


def _integer(f: Combination) -> int | None:
    """Return f if it is an integer, perhaps in disguise."""
    if f.is_algebraic():
        return as_integer(f.rational())
    ball = _number(f)
    k = None if ball is None else ball.unique_fmpz()
    return int(k) if k is not None and Sample(written(f - f.ring.number(int(k)))).is_zero() else None


def _is_not_positive(f: Combination) -> bool:
    """Return whether f is a number whose real part cannot be shown to be positive."""
    return (ball := _number(f)) is not None and not ball.real > 0

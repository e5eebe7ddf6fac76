"""What differential operators and recurrences share: their order, and their forms for other systems."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from .typeset import Typeset


class LinearOperator(Typeset):
    """A polynomial in Dt or Sn. The subclass writes its text."""

    __slots__ = ()

    degree: Callable[[], Any]
    _text: Callable[[str], str]

    def order(self) -> Any:
        """
        Return the order.

        EXAMPLES::

            sage: from sage_ct_alg import telescoper
            sage: L = telescoper("1/(x^2 + t)", "x", "t")
            sage: L.order(), L.recurrence().order()
            (1, 0)
        """
        return self.degree()

    def to_maple(self) -> str:
        """
        Return the left side of the equation for ``y(t)``, or for ``a(n)``, as Maple text.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: a = diagonal_sequence("1/(1 - x - y)", ["x", "y"])
            sage: a.equation().to_maple(), a.recurrence().to_maple()
            ('(4*t - 1)*diff(y(t), t$1) + 2*y(t)', '(n + 1)*a(n+1) + (-4*n - 2)*a(n)')
        """
        return self._text("maple")

    def to_mathematica(self) -> str:
        """
        Return the left side of the equation for ``y[t]``, or for ``a[n]``, as Mathematica text.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: a = diagonal_sequence("1/(1 - x - y)", ["x", "y"])
            sage: a.equation().to_mathematica(), a.recurrence().to_mathematica()
            ('(4*t - 1)*D[y[t], {t, 1}] + 2*y[t]', '(n + 1)*a[n+1] + (-4*n - 2)*a[n]')
        """
        return self._text("mathematica")

    def _latex_(self) -> str:
        return self._text("latex")


def ore_algebra() -> Any:
    """Return the optional package, or say whether it is missing or fails to load."""
    try:
        return import_module("ore_algebra")
    except ImportError as error:
        is_missing = isinstance(error, ModuleNotFoundError) and error.name == "ore_algebra"
        cause = "is not installed" if is_missing else f"is installed, but fails to load: {error}"
        raise ImportError(f"to_ore_algebra needs the package ore_algebra, which {cause}") from error

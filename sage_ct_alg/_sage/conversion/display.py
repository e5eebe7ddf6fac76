r"""Results with named parts as the equations that they are, in LaTeX.

A letter that an equation brings along, such as the f of L f = g', gets a tilde if the user has a name like it.
"""

import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from sage.misc.latex import latex
from sage.structure.element import Matrix, Vector, parent
from sage.symbolic.expression import Expression

from ..._kernel.evaluation.evaluator import Evaluator
from ..._kernel.expressions.limits import UNLIMITED
from ..._kernel.expressions.tree import leaves, symbol
from ..._kernel.printing.elements import tree_of
from ..._kernel.printing.text import to_text
from ..._kernel.printing.tidy import tidied
from ...errors import InputError
from .constants import with_radicals
from .formal import reopened
from .reading import is_sympy, read
from .writing import generators

LONGEST_TYPESET = 20_000  # characters; a browser stalls on more

Result = TypeVar("Result", bound=type)


def public(cls: Result) -> Result:
    """Give a class of results the module under which users import it, and under which it is saved."""
    cls.__module__ = "sage_ct_alg.results"
    return cls


class Equation:
    """A named tuple that is shown as an equation."""

    def __new__(cls, *parts: Any, **named: Any) -> Any:
        """Give a result that is opened the user's own formal functions, which Sage saves by name alone."""
        if parts and isinstance(parts[-1], Expression):
            parts = (*parts[:-1], reopened(parts[-1]))
        return super().__new__(cls, *parts, **named)

    def _lines(self, parts: "Parts") -> list[str]:
        """Return the lines of the equation, in LaTeX."""
        raise NotImplementedError

    def _latex_(self) -> str:
        return _aligned(self._lines(Parts(self, brief=False)))

    def _repr_latex_(self) -> str | None:
        """Return what a notebook typesets, unless Sage's ``%display`` has asked for text."""
        manager = sys.modules.get("sage.repl.rich_output.display_manager")
        if manager and manager.get_display_manager().preferences.text not in (None, "latex"):
            return None
        return rf"$\displaystyle {_aligned(self._lines(Parts(self, brief=True)))}$"


class Parts:
    """The LaTeX of the parts of one result. If it is ``brief``, a part that is too long is only named."""

    def __init__(self, result: Any, brief: bool) -> None:
        self.result = result
        texts = {name: str(part) for name, part in result._asdict().items()}
        self._words = set(re.findall(r"\w+", " ".join(texts.values())))
        self.hidden = {name for name, text in texts.items() if brief and len(text) > LONGEST_TYPESET // 2}

    def letter(self, word: str) -> str:
        """Return a symbol that is none of the user's."""
        text = _name(word)
        return rf"\tilde{{{text}}}" if word in self._words else text

    def text(self, name: str, write: Callable[[Any], str] | None = None) -> str:
        """Return a part."""
        if name in self.hidden:
            return rf"\langle\text{{too long to show: }}\texttt{{.{name}}}\rangle"
        return (write or typeset)(getattr(self.result, name))

    def definitions(self, **letters: str) -> list[str]:
        """Return a line for each part, given its letter."""
        return [f"{self.letter(word)} = {self.text(name)}" for name, word in letters.items()]

    def applied(self, name: str, function: str, partial: bool) -> str:
        """Return an operator applied to a function."""
        L = getattr(self.result, name)
        if name in self.hidden or not hasattr(L, "_applied_latex"):
            return rf"\left({self.text(name)}\right) {function}"
        return L._applied_latex(function, partial)

    def column(self, name: str) -> str:
        """Return a part as a column."""
        return self.text(name, lambda entries: _table([[entry] for entry in entries]))

    @staticmethod
    def x_of(value: Any) -> str | None:
        """Return the variable of integration, if the value is an element of a field, and so knows it."""
        return parent(value)._tower.names[0] if hasattr(parent(value), "_definition") else None

    @staticmethod
    def derivative(text: str, variable: str | None) -> str:
        """Return a derivative; with a prime, if its variable is not known."""
        return rf"\partial_{{{_name(variable)}}} {text}" if variable else f"{text}'"


def _aligned(lines: Sequence[str]) -> str:
    return lines[0] if len(lines) == 1 else r"\begin{aligned}& " + r" \\[1ex] & ".join(lines) + r"\end{aligned}"


def typeset(value: Any) -> str:
    """Return the LaTeX of a part of a result, or of a piece of one."""
    if isinstance(value, Matrix):
        return _table(value.rows())
    if isinstance(value, list | tuple | Vector):
        return r"\left(" + r",\ ".join(map(typeset, value)) + r"\right)"
    if isinstance(value, Expression) or is_sympy(value):
        return _expression(value)
    if hasattr(value, "_tree") or not (hasattr(value, "numerator") and generators(parent(value))):
        return str(latex(value))
    # Sage would write a rational function with fractions inside a fraction.
    tree = with_radicals(read(value))
    return to_text(tree_of(Evaluator([*reversed(generators(parent(value))), ""], UNLIMITED).value(tree)), "latex")


def _expression(value: Any) -> str:
    """Write the names as the operator beside it has them, if the package can print the expression."""
    with suppress(InputError):
        tree = read(value)
        if not leaves("algebraic", tree):
            return to_text(tidied(tree), "latex")
    return sys.modules["sympy"].latex(value) if is_sympy(value) else str(latex(value))


def _table(rows: Sequence[Sequence[Any]]) -> str:
    lines = (" & ".join(rf"\displaystyle {typeset(entry)}" for entry in row) for row in rows)
    return r"\begin{pmatrix}" + r" \\[1ex] ".join(lines) + r"\end{pmatrix}"


def _name(name: str) -> str:
    return to_text(symbol(name), "latex")

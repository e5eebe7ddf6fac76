"""The result of :func:`~sage_ct_alg.pfaffian_system`."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.symbolic.expression import Expression

from .._kernel.operator.system_text import system_text
from .conversion.constants import with_radicals
from .conversion.display import Equation, Parts, public, typeset
from .conversion.formal import reopened
from .conversion.reading import read


@public
class PfaffianSystem(Equation, NamedTuple("PfaffianSystem", [("basis", Any), ("matrices", Any)])):
    r"""
    Integrands `b`, and for each variable `v` the matrix `M_v` with `\partial_v b = M_v b`, up to derivatives in `x`.

    It unpacks and compares as a pair. The attribute ``variables`` has the names, in the order of the matrices.

    EXAMPLES::

        sage: from sage_ct_alg import pfaffian_system
        sage: system = pfaffian_system("1/(x^2 + a*x + b)", "x", ["a", "b"])
        sage: basis, (A, B) = system
        sage: system.variables, A
        (('a', 'b'), [(-a)/(a^2 - 4*b)])
        sage: loads(dumps(system)) == system
        True
    """

    variables: Sequence[str] = ()
    _integrated: Sequence[str] = ()

    def _in(self, variables: Sequence[str], integrated: Sequence[str]) -> "PfaffianSystem":
        """Note the variables of the system, and those of integration."""
        self.variables, self._integrated = tuple(variables), tuple(integrated)
        return self

    def to_maple(self) -> str:
        """
        Return the list of the left sides of the equations for the integrals ``y1``, ``y2``, ..., as Maple text.

        EXAMPLES::

            sage: from sage_ct_alg import pfaffian_system
            sage: pfaffian_system("exp(a*b - x^2)", "x", ["a", "b"]).to_maple()
            '[diff(y1(a, b), a$1) - b*y1(a, b), diff(y1(a, b), b$1) - a*y1(a, b)]'
        """
        return self._text("maple")

    def to_mathematica(self) -> str:
        """
        Return the same list as Mathematica text.

        EXAMPLES::

            sage: from sage_ct_alg import pfaffian_system
            sage: pfaffian_system("exp(a*b - x^2)", "x", ["a", "b"]).to_mathematica()
            '{D[y1[a, b], {a, 1}] - b*y1[a, b], D[y1[a, b], {b, 1}] - a*y1[a, b]}'
        """
        return self._text("mathematica")

    def _text(self, style: str) -> str:
        negatives = [[[with_radicals(read(-c)) for c in row] for row in m.rows()] for m in self.matrices]
        return system_text(negatives, self.variables, style)

    def __repr__(self) -> str:
        if not self.variables:
            return super().__repr__()
        blocks = (f"d/d{v}:\n{m}" for v, m in zip(self.variables, self.matrices, strict=False))
        return "\n".join([f"Pfaffian system of rank {len(self.basis)} with the basis {self.basis}", *blocks])

    def _lines(self, parts: Parts) -> list[str]:
        b = parts.letter("F")
        column = f"{b} = {parts.column('basis')}"
        if "matrices" in parts.hidden or not self.basis:
            return [column, *parts.definitions(matrices="M")]
        rest = " + ".join(parts.derivative(r"(\ldots)", x) for x in self._integrated)
        pairs = zip(self.variables, self.matrices, strict=False)
        return [*(f"{parts.derivative(b, v)} = {typeset(m)} {b} + {rest}" for v, m in pairs), column]

    def __getstate__(self) -> dict[str, Any] | None:
        return {"variables": self.variables, "integrated": self._integrated} if self.variables else None

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._in(state["variables"], state["integrated"])
        self.basis[:] = [reopened(g) if isinstance(g, Expression) else g for g in self.basis]

"""The asymptotic expansion of a sequence, as a formula."""

from numbers import Real
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._kernel.asymptotics.formula import Formula
from .._kernel.numbers.roots import Root
from ..errors import InputError, excerpt
from .conversion.balls import sage_ball
from .conversion.constants import root_in_qqbar, to_rational
from .conversion.plain import reduction
from .operators.typeset import Typeset


class AsymptoticTerm(NamedTuple):
    """The term ``constant * growth^n * n^exponent * log(n)^log``. The constant is a ball, and the rest is exact."""

    constant: Any
    growth: Any
    exponent: Any
    log: int


class Asymptotics(Typeset, SageObject):
    """
    The first terms of the expansion of a sequence for large `n`.

    EXAMPLES::

        sage: from sage_ct_alg import diagonal_sequence
        sage: A = diagonal_sequence("1/(1 - x - y)", ["x", "y"]).asymptotics(order=2, digits=6); A
        0.564190... 4^n n^(-1/2) (1 - 0.125000.../n)
    """

    def __init__(self, formula: Formula) -> None:
        self._formula = formula

    @property
    def terms(self) -> list[AsymptoticTerm]:
        """
        The named tuples ``(constant, growth, exponent, log)``, largest first. An irrational growth lies in ``QQbar``.

        EXAMPLES::

            sage: from sage_ct_alg import constant_term_sequence
            sage: A = constant_term_sequence("x + 1/x", ["x"]).asymptotics()
            sage: [(term.growth, term.exponent, term.log) for term in A.terms]
            [(2, -1/2, 0), (-2, -1/2, 0)]
        """
        return [
            AsymptoticTerm(sage_ball(c, self._formula.digits), _exact(growth), to_rational(exponent), log)
            for c, growth, exponent, log in self._formula.terms
        ]

    def __call__(self, n: Any) -> Any:
        """
        Return a ball around the value of the formula at a positive integer. It is no bound for the term itself.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: A = diagonal_sequence("1/(1 - x - y)", ["x", "y"]).asymptotics(order=3)
            sage: A(10).n(digits=7), binomial(20, 10)
            (184755.1, 184756)
        """
        if isinstance(n, bool) or not isinstance(n, Real) or n not in ZZ or n < 1:
            raise InputError(f"n must be a positive integer, not {excerpt(n)}")
        return sage_ball(self._formula.at(int(ZZ(n))), self._formula.digits)

    def _repr_(self) -> str:
        return self._formula.text()

    def _latex_(self) -> str:
        return self._formula.text(latex=True)

    def __eq__(self, other: object) -> bool:
        """Two formulas are equal if they have the same digits and exact parts, and their constants overlap."""
        if not isinstance(other, Asymptotics) or self._key() != other._key():
            return False
        pairs = zip(self._formula.terms, other._formula.terms, strict=True)
        return all(a.constant.overlaps(b.constant) for a, b in pairs)

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        return self._formula.digits, *(term[1:] for term in self._formula.terms)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("asymptotics", self._formula.record())


def _exact(root: Root) -> Any:
    return root_in_qqbar(root) if root.rational is None else to_rational(root.rational)

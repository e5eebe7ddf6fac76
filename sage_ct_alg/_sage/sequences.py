"""Diagonals and constant terms as sequences: their terms, and the least equations of their own series."""

import itertools
from collections.abc import Iterator, Mapping
from functools import cached_property
from numbers import Integral
from typing import Any

from sage.structure.sage_object import SageObject

from .._kernel.asymptotics.dominant import asymptotics
from .._kernel.expressions.limits import DEFAULT, Limits
from .._kernel.expressions.tree import Node
from .._kernel.progress import Progress
from .._kernel.sequences import sequence
from .._kernel.sequences.generating import generating_function
from ..errors import InputError, excerpt
from .asymptotics import Asymptotics
from .conversion.arguments import read_options, read_problem
from .conversion.function_fields import numbers_of
from .conversion.plain import dump_tree, reduction
from .conversion.reals import read_at
from .functions import HolonomicFunction
from .operators.from_kernel import to_recurrence, to_sage
from .operators.recurrence import index_name
from .operators.scalars import fractions, to_fraction

_SHOWN = 6  # terms in the text of a sequence


class HolonomicSequence(SageObject):
    r"""
    A sequence `a(0), a(1), ...` whose series `\sum_n a(n) \, t^n` satisfies a linear differential equation.

    EXAMPLES::

        sage: from sage_ct_alg import diagonal_sequence
        sage: diagonal_sequence("1/(1 - x - y - x*y)", ["x", "y"])
        Sequence 1, 3, 13, 63, 321, 1683, ...
    """

    def __init__(self, solution: sequence.Solution, limits: Limits = DEFAULT) -> None:
        self._solution, self._limits = solution, limits
        self._terms: list[Any] = []
        self._constants = fractions(numbers_of(solution.tower), solution.tower.names[2:])

    def terms(self, n: int, *, limits: Any = None) -> list[Any]:
        """
        Return the list of the first `n` terms. They are Sage's integers if all of them are whole.

        The dictionary ``limits`` raises the :ref:`limit <limits>` on `n`, as does the one that made the sequence.

        EXAMPLES::

            sage: from sage_ct_alg import constant_term_sequence
            sage: constant_term_sequence("x + a + 1/x", ["x"]).terms(5)
            [1, a, a^2 + 2, a^3 + 6*a, a^4 + 12*a^2 + 6]
        """
        return self._first(Limits.from_option(limits, self._limits).number_of_terms(n))

    def __getitem__(self, index: Any) -> Any:
        """
        Return a term, or the list of a slice, which must have an end.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: a = diagonal_sequence("1/(1 - x - y)", ["x", "y"])
            sage: a[10], a[2:8:2]
            (184756, [6, 70, 924])
        """
        if not isinstance(index, slice):
            k = _natural(index)
            return self._known(k + 1)[k]
        start, stop, step = index.start, index.stop, 1 if index.step is None else index.step
        if isinstance(step, bool) or not isinstance(step, Integral) or not step:
            raise InputError(f"the step of a slice must be a nonzero integer, not {excerpt(step)}")
        ascends = int(step) > 0
        if (stop if ascends else start) is None:
            raise InputError("a sequence has no last term, so a slice must have an end")
        ends = [_natural(end) for end in (start, stop) if end is not None]
        return self._known(max(ends) if ascends else max(ends) + 1)[index]

    def __iter__(self) -> Iterator[Any]:
        """
        Iterate over the terms, up to the :ref:`limit <limits>` on their number.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: next(a for a in diagonal_sequence("1/(1 - x - y)", ["x", "y"]) if a > 1000)
            3432
        """
        return map(self.__getitem__, itertools.count())

    def _known(self, count: int) -> list[Any]:
        """Return at least that many terms. Their number doubles, so that asking for each in turn is not quadratic."""
        if count > len(self._terms):
            self._limits.check("terms", count)
            self._terms = self._first(max(count, min(2 * len(self._terms), self._limits.terms)))
        return self._terms

    def _first(self, count: int) -> list[Any]:
        steps, first = self._start
        return steps._terms(first, count)

    def equation(self) -> Any:
        """
        Return the differential operator of least order that annihilates the series. It is proved to do so.

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_equation, diagonal_sequence
            sage: F = "1/(1 - x*y) + x/((1 - x)*(2 - x*y))"
            sage: diagonal_equation(F, ["x", "y"]).order()
            2
            sage: diagonal_sequence(F, ["x", "y"]).equation()
            (t - 1)*Dt + 1
        """
        return to_sage(self._solution.equation())

    def recurrence(self, n: Any = None) -> Any:
        r"""
        Return the recurrence of least order. It is proved to hold for every `n \geq 0`.

        Its coefficients have a common factor `n - k` only where it would fail at `n = k` without.

        INPUT:

        - ``n`` -- the name of the index; by default ``n``, or ``k`` or ``m`` if a parameter has that name

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: diagonal_sequence("1/(1 - x - y - x*y)", ["x", "y"]).recurrence()
            (n + 2)*Sn^2 + (-6*n - 9)*Sn + n + 1
            sage: diagonal_sequence("4 + 1/(1 - x*y)", ["x", "y"]).recurrence()
            n*Sn - n
        """
        return to_recurrence(self._solution.recurrence(index_name(n, self._constants)))

    def generating_function(self, *, at: Any = None, limits: Any = None) -> HolonomicFunction:
        r"""
        Return `\sum_n a(n) \, t^n` as a function, which starts at 0 and is continued from there.

        The dictionary ``at`` gives a number for each parameter, and ``limits`` raises the limit on the digits.

        EXAMPLES::

            sage: from sage_ct_alg import constant_term_sequence
            sage: F = constant_term_sequence("x + a + 1/x", ["x"]).generating_function(at={"a": 1})
            sage: F(1/4, digits=20)
            [1.7888543819998317571... +/- ...]
        """
        limits = Limits.from_option(limits, self._limits)
        return self._function_at(read_at(at, limits), limits)

    def _function_at(self, values: Mapping[str, Node], limits: Limits) -> HolonomicFunction:
        data = {**self._dump(), "function at": {name: dump_tree(value) for name, value in values.items()}}
        return HolonomicFunction(generating_function(self._solution, values, limits), "sequence", data)

    def asymptotics(self, order: int = 1, digits: int = 15) -> Asymptotics:
        """
        Return the first terms of the expansion of `a(n)` for large `n`. Their constants are balls; the rest is exact.

        INPUT:

        - ``order`` -- the number of powers of `n`, counted from the first whose constant is not zero; at most 100
        - ``digits`` -- the number of correct digits of each constant

        EXAMPLES::

            sage: from sage_ct_alg import diagonal_sequence
            sage: diagonal_sequence("1/(1 - x - y - x*y)", ["x", "y"]).asymptotics(digits=10)
            0.5726816326... (3 + 2*sqrt(2))^n n^(-1/2)
        """
        with Progress(None) as progress:
            return Asymptotics(asymptotics(self._solution, order, digits, self._limits, progress))

    @cached_property
    def _start(self) -> tuple[Any, list[Any]]:
        """The recurrence of the telescoper, which needs no guessing, and its free terms."""
        steps = to_sage(self._solution.known_equation()).recurrence(index_name(None, self._constants))
        return steps, [to_fraction(a, self._constants) for a in self._solution.first]

    def _repr_(self) -> str:
        return f"Sequence {', '.join(map(str, self._first(_SHOWN)))}, ..."

    def __eq__(self, other: object) -> bool:
        """Two solutions of one least equation are equal if they agree on the terms that it leaves free."""
        if not isinstance(other, HolonomicSequence) or self.equation() != other.equation():
            return False
        count = max(len(self._start[1]), len(other._start[1]))
        return self._first(count) == other._first(count)

    def __hash__(self) -> int:
        return hash(self._solution.t)

    def _dump(self) -> dict[str, Any]:
        operator, first = ([*map(dump_tree, trees)] for trees in self._solution.trees)
        return {"t": self._solution.t, "operator": operator, "first": first}

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("sequence", self._dump())


def _natural(index: Any) -> int:
    if isinstance(index, bool) or not isinstance(index, Integral) or index < 0:
        raise InputError(f"the index of a term must be a nonnegative integer, not {excerpt(index)}")
    return int(index)


def diagonal_sequence(
    F: Any,
    variables: Any,
    t: Any = "t",
    *,
    direction: Any = None,
    curve: Any = None,
    parameters: Any = None,
    limits: Any = None,
    **options: Any,
) -> HolonomicSequence:
    r"""
    Return the sequence of the coefficients `[x^n y^n \cdots] F` in the power series of `F` at the origin.

    The arguments are those of :func:`diagonal_equation`. A root has its principal value at the origin.

    EXAMPLES::

        sage: from sage_ct_alg import diagonal_sequence
        sage: apery = diagonal_sequence("1/((1 - x - y)*(1 - z - w) - x*y*z*w)", ["x", "y", "z", "w"])
        sage: apery.terms(6)
        [1, 5, 73, 1445, 33001, 819005]
        sage: apery.recurrence().to_oeis()
        'n^3*a(n) - (2*n - 1)*(17*n^2 - 17*n + 5)*a(n-1) + (n - 1)^3*a(n-2) = 0'
        sage: diagonal_sequence("1/(x + y)", ["x", "y"])
        Traceback (most recent call last):
        ...
        sage_ct_alg.errors.InputError: the function has no power series expansion at the origin: it has a pole there
    """
    checked, problem = read_options(limits=limits, **options), read_problem(F, variables, t, curve, limits, parameters)
    return HolonomicSequence(problem.diagonal_sequence(direction, checked), problem.limits)


def constant_term_sequence(
    F: Any, variables: Any, t: Any = "t", *, parameters: Any = None, limits: Any = None, **options: Any
) -> HolonomicSequence:
    r"""
    Return the sequence of the constant terms of the powers `F^n`.

    The arguments are those of :func:`constant_term_equation`.

    EXAMPLES::

        sage: from sage_ct_alg import constant_term_sequence
        sage: walks = constant_term_sequence("x + 1/x + y + 1/y", ["x", "y"]); walks
        Sequence 1, 0, 4, 0, 36, 0, ...
        sage: walks.recurrence()
        (n^2 + 4*n + 4)*Sn^2 - 16*n^2 - 32*n - 16
    """
    checked, problem = read_options(limits=limits, **options), read_problem(F, variables, t, None, limits, parameters)
    return HolonomicSequence(problem.constant_term_sequence(checked), problem.limits)

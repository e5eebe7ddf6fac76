"""Taylor coefficients of the solutions of sum p_k Dt^k at t = 0.

The term t^j Dt^k sends a_m t^m to m (m - 1) ... (m - k + 1) a_m t^(m - k + j). Collecting one power of t
gives a recurrence that holds for every integer n, with a_m = 0 for negative m.
"""

from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.structure.sequence import Sequence
from sage.symbolic.ring import SR

from ..._kernel.syntax.expression import names
from ...errors import InputError
from ..conversion.reading import read
from ..conversion.symbolic import to_symbolic
from ..conversion.writing import generators
from .local import falling


def recurrence(coefficients: list[Any], name: str) -> list[Any]:
    """Return the q_i with sum q_i(n) a_(n+i) = 0."""
    n = PolynomialRing(coefficients[-1].base_ring(), name).gen()
    terms = [(k - j, k, c) for k, p in enumerate(coefficients) for j, c in p.dict().items()]
    lowest = min(shift for shift, _, _ in terms)
    result = [0 * n] * (max(shift for shift, _, _ in terms) - lowest + 1)
    for shift, k, c in terms:
        result[shift - lowest] += c * falling(n + shift - lowest, k)
    return result


def series(coefficients: list[Any], initial_terms: Any, count: int) -> Any:
    """Return the solution with those first terms, to the given precision."""
    *lower, top = recurrence(coefficients, "n_")
    terms = _common_ring([top.base_ring().one(), *initial_terms])
    ring, order = terms.universe(), len(lower)
    terms, given = list(terms)[1:], len(terms) - 1
    free = [m for m in range(given, count) if not top(m - order)]
    if free:
        needed = f"{free[-1] + 1} initial terms" if free[-1] else "1 initial term"
        raise InputError(f"the equation needs {needed} to fix a solution, but got {given}")
    for m in range(max(count, given)):
        n = m - order
        rest = sum((q(n) * terms[n + i] for i, q in enumerate(lower) if n + i >= 0), ring.zero())
        if m >= given:
            terms.append(_tidy(-rest / top(n)))
        elif _is_nonzero(rest + top(n) * terms[m]):
            expected = f"it must be {-rest / top(n)}" if top(n) else "the earlier terms leave no choice that fits"
            raise InputError(f"the initial terms contradict the equation at index {m}: {expected}")
    return PowerSeriesRing(ring, coefficients[-1].variable_name())(terms[:count], prec=count)


def _common_ring(values: list[Any]) -> Any:
    """Return the values exactly and in one ring, which is the symbolic one only if it has to be."""
    field = values[0].parent()

    def exact(value: Any) -> Any:
        if (
            not isinstance(value, str | float)
            and getattr(value, "parent", lambda: SR)() is not SR
            and value.parent().is_exact()
        ):
            return value
        tree = read(value)
        symbolic = to_symbolic(tree)
        if names(tree) <= generators(field).keys() - {"pi"}:
            try:
                return field(symbolic)
            except (TypeError, ValueError):
                pass
        return symbolic

    return Sequence([*map(exact, values)])


def _tidy(value: Any) -> Any:
    return value.expand() if value.parent() is SR else value


def _is_nonzero(value: Any) -> bool:
    return not value.expand().numerator().is_trivial_zero() if value.parent() is SR else bool(value)

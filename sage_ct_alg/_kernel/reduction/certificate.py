"""Certificates: the g with L f = g', for a telescoper L of f.

L f itself has poles of a high order, and reducing them one by one would be slow. So write
L = sum Dt^k m_k, with the coefficients on the right, and apply it by Horner's rule, reducing at every step:

    Dt r_(k+1) + m_k f = h_k' + r_k.

Then L f = (sum Dt^k h_k)' + r_0, and r_0 is zero. Every h_k has poles of a low order, and coefficients
about as large as those of L. Only their sum is large, and a definite integral does not need it.

    >>> from sage_ct_alg._kernel.reduction.step import good_lattice
    >>> lattice, (x, t) = good_lattice(paper_connection), paper_connection.vectors.ring.gens()
    >>> L = [Matrix([[c]], x**0) for c in (24 * t**0, 81 * t, 27 * t**2 + 4)]
    >>> g = summed(lattice, certificate_parts(lattice, paper_connection.vectors, L))
    >>> g.den == x * lattice.e
    True
"""

from collections.abc import Sequence

from ..arithmetic.high_powers import factors_with_high_powers
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Scalar, lcm, scalar, x_part
from ..arithmetic.vectors import Vector, add_multiple
from ..basis.fitting import fitted, ratio
from ..basis.lattice import Lattice
from .antiderivative import Decomposition

_CHEAP = 4  # up to this order times (rank - 1), each step of Horner's rule is reduced as it stands


def certificate_parts(
    lattice: Lattice, functions: Matrix, operator: Sequence[Matrix], trace_form: Matrix | None = None
) -> list[Matrix]:
    """Return h_0, h_1, ... with sum_k operator[k] @ Dt^k functions = (sum_k Dt^k h_k)'.

    The functions are rows in the basis of the lattice, and t is the last variable of its connection.
    Each operator[k] is one row, with an entry free of x for each function.
    """
    fitting, moved = fitted(lattice, functions)
    if fitting is lattice:
        return _parts(lattice, functions, operator, trace_form)
    factor = ratio(functions, moved)
    return [factor @ h for h in _parts(fitting, moved, operator, None)]


def _parts(lattice: Lattice, functions: Matrix, operator: Sequence[Matrix], trace_form: Matrix | None) -> list[Matrix]:
    t, decompose = len(lattice.matrices) - 1, Decomposition(lattice, trace_form)
    # Decomposition is linear over K. So where it is dear, it is done on small functions, and then scaled by large ones.
    is_dear = (len(operator) - 1) * (len(functions.rows[0]) - 1) > _CHEAP
    heads, tails = _decomposed(decompose, functions)
    parts, zero = [], functions[0].scaled(0)
    derivatives: dict[int, list[_Span]] = {}  # Dt basis = above' + below, by the id of the basis
    h = rest = zero
    for m in reversed(_right_coefficients(operator, t)):
        g, (coordinates, basis) = decompose(rest + m @ tails)
        parts.append(h + m @ heads + g)
        h = rest = zero
        if coordinates and not is_dear:  # find Dt r = h' + rest, for the next round
            rest = lattice.derivative(_Span(basis).at(coordinates), t)
        elif coordinates:
            if id(basis) not in derivatives:
                derivatives[id(basis)] = [*map(_Span, (*_decomposed(decompose, lattice.derivative(basis, t)), basis))]
            above, below, same = derivatives[id(basis)]
            h, rest = above.at(coordinates), below.at(coordinates) + same.at(coordinates.derivative(t - 1))
    assert not coordinates, "the operator does not telescope"
    return parts[::-1]


def summed(lattice: Lattice, parts: Sequence[Matrix]) -> Matrix:
    """Return sum_k Dt^k parts[k], by Horner's rule.

    The partial sums are kept as G / s^k for the poles s of Dt, which spares a large gcd at every step.
    """
    t, dt = len(lattice.matrices) - 1, lattice.matrices[-1]
    s = x_part(lcm([dt.den, *(v for h in parts for v, _ in factors_with_high_powers(h.den))]))
    *lower, g = parts
    for k, h in enumerate(reversed(lower)):
        twisted = dt.scaled(s) - Matrix.diagonal([k * s.derivative(t)] * len(dt), s**0)
        g = g.derivative(t).scaled(s) + g @ twisted + h.scaled(s).scaled(s**k)
    return g.scaled(1, s ** len(lower))


def _decomposed(decompose: Decomposition, functions: Matrix) -> tuple[Matrix, Matrix]:
    """Return the rows g and r with functions = g' + r."""
    heads, tails = [], []
    for i in range(len(functions)):
        g, (coordinates, basis) = decompose(functions[i])
        heads.append(g)
        tails.append(_Span(basis).at(coordinates) if coordinates else g.scaled(0))
    return Matrix.stack(heads), Matrix.stack(tails)


class _Span:
    """The combinations over K of some functions. Products of scalars are far faster than those of polynomials."""

    def __init__(self, functions: Matrix) -> None:
        self._monomials = Monomials(functions.ring, [0] * len(functions.rows[0]))
        self._rows = [*map(self._monomials.flatten, functions.rows)]
        self._poles = x_part(functions.den)
        self._den = scalar(functions.den / self._poles)

    def at(self, u: Vector) -> Matrix:
        """Return sum u_i functions[i]."""
        total: dict[int, Scalar] = {}
        for i, c in u.entries.items():
            add_multiple(total, c, self._rows[i])
        return self._monomials.matrix(Vector.in_lowest_terms(total, u.den * self._den)).scaled(1, self._poles)


def _right_coefficients(operator: Sequence[Matrix], t: int) -> list[Matrix]:
    """Return the m_k with sum l_k Dt^k = sum Dt^k m_k, by using l Dt = Dt l - l_t again and again."""
    m = list(operator)
    for done in range(len(m)):
        for k in reversed(range(done, len(m) - 1)):
            m[k] = m[k] - m[k + 1].derivative(t)
    return m

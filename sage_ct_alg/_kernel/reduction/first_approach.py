"""The first approach (Section 4): Hermite reduction alone, on one derivative after the other.

If x f is bounded at infinity, so is any antiderivative, and the Hermite remainder is zero exactly when
f is integrable. The basis must be normal at infinity. At the finite places it is enough that no exponent
is a positive integer.
"""

from collections.abc import Iterator
from itertools import count

from ..arithmetic.echelon import Row
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import Poly, T, X, coefficients, degree, factors, lcm
from ..arithmetic.quotient import polynomial_part
from ..basis.connection import Connection
from .hermite import HermiteReduction


def hermite_remainders(connection: Connection, f: Matrix, poles: Matrix) -> Iterator[Row]:
    """Yield the remainders of f, Dt f, ... as rows. f must pass :func:`decays`, and ``poles`` have its poles.

    The paper goes on from Dt h in place of Dt f. But h need not decay, because a proper g can grow
    with the basis. So the terms of g that do not vanish at infinity stay with h.
    """
    hermite = HermiteReduction(connection)
    denominator = lcm([connection.e, *(v for v, _ in factors(poles.den))])
    monomials = Monomials(f.ring, connection.tau)
    powers = _powers_of_x(connection)
    inverse = powers.inverse()
    while True:
        head, h = f.scaled(0), f
        for g, rest in hermite.steps(f):
            head, h = head + polynomial_part(g @ powers), rest
        yield monomials.row(h.scaled(denominator))
        f = connection.derivative(h + connection.derivative(head @ inverse), T)


def decays(connection: Connection, f: Matrix) -> bool:
    """Return whether x times every row is bounded at infinity."""
    top = degree(f.den) - 1
    return all(degree(c) + s <= top for row in f.rows for c, s in zip(row, connection.tau, strict=True) if c)


def moved_to_infinity(connection: Connection, f: Matrix) -> tuple[Connection, Matrix]:
    """Return the connection and the integrands after x -> a + 1/x, for a regular integer a.

    The new basis x^tau W(a + 1/x) is again integral and normal, with the same tau.
    """
    a = next(a for a in count() if (connection.dx.den * f.den).subs({X: a}))
    x, powers = f.ring.gen(X), _powers_of_x(connection)
    inverse = powers.inverse()
    dx = powers.derivative(X, _substituted(connection.dx, a).scaled(-1, x**2)) @ inverse
    dt = powers @ _substituted(connection.dt, a) @ inverse
    return Connection(dx, dt, connection.tau), _substituted(f, a).scaled(-1, x**2) @ inverse


def _substituted(matrix: Matrix, a: int) -> Matrix:
    x = matrix.ring.gen(X)
    top = max(degree(matrix.den), *(degree(c) for row in matrix.rows for c in row))

    def image(p: Poly) -> Poly:
        return sum((c * (a * x + 1) ** j * x ** (top - j) for j, c in coefficients(p).items()), x * 0)

    return Matrix([[image(c) for c in row] for row in matrix.rows], image(matrix.den))


def _powers_of_x(connection: Connection) -> Matrix:
    x = connection.dx.ring.gen(X)
    return Matrix.diagonal([x**s for s in connection.tau], x**0)

"""Lattices of integrands that hold every Hermite remainder that is needed.

The paper's is W / (d e). Most of it consists of residues at the branch points that no derivative of f
has. The forms without any finite pole are the span of W and W', which is dual to W under the trace
form. With the simple poles W / d they span a lattice that is about n times smaller.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import module_basis
from ..arithmetic.polynomials import Poly, degree, lcm, x_part
from ..basis.connection import Connection


@dataclass(frozen=True)
class Forms:
    """A K[x]-lattice that holds W' and W / poles. The function h @ W has the coordinates h @ embedding.

    A function grows like x^k at most, where k is its degree with these shifts, plus the slack.
    """

    embedding: Matrix
    shifts: Sequence[int]
    slack: int
    poles: Poly

    @staticmethod
    def over(connection: Connection, denominator: Poly) -> Forms:
        """Return W / denominator, for a squarefree multiple of e."""
        embedding = Matrix.diagonal([denominator] * len(connection.tau), denominator**0)
        return Forms(embedding, [s - degree(denominator) for s in connection.tau], 0, denominator)

    @staticmethod
    def holding(connection: Connection, remainders: Matrix, trace_form: Matrix | None = None) -> Forms:
        """Return a small lattice for the remainders and their derivatives in t.

        The trace form may be given only for an integral basis that is normal at infinity.
        """
        if trace_form is None:
            return Forms.over(connection, lcm([connection.e, x_part(remainders.den)]))
        d = x_part((remainders @ trace_form).den)
        embedding, shifts = trace_form.scaled(d), [-s for s in connection.tau]
        shared = d.gcd(connection.e)
        if degree(shared) > 0:
            # Over a branch point, a simple pole of W is less than one of the dual basis.
            basis, shifts = module_basis(trace_form, shared, shifts)
            embedding = basis.left_quotient(embedding)
        return Forms(embedding, [s - degree(d) for s in shifts], 1, d)

"""Lattices of integrands, or *forms*, that hold every Hermite remainder that is needed.

The paper takes W / (d e), where d holds the poles of f. Most of that lattice consists of residues at the
roots of e, which no derivative of f has. It is enough to take the span of W, W' and W / d, where d now holds just
the places at which f has a residue. For a curve of degree n, that leaves about n times fewer remainders.

In general the span is built one factor of e at a time. For the integral basis of a curve there is a fast
path: the span of W and W' is the lattice dual to W under the trace form.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..arithmetic.flint import fmpq
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import module_basis
from ..arithmetic.polynomials import Poly, degree, factors, x_part
from ..basis.exponents import residue
from ..basis.lattice import Lattice


@dataclass(frozen=True)
class Forms:
    """A K[x]-lattice that holds W, W' and W / poles. The function h @ W has the coordinates h @ embedding in it.

    Its i-th basis vector has the degree shifts[i]. The degree that these give a form is too low by ``slack`` at most.
    """

    embedding: Matrix
    shifts: Sequence[int]
    slack: int
    poles: Poly

    @staticmethod
    def over(lattice: Lattice, denominator: Poly) -> Forms:
        """Return W / denominator, for a squarefree multiple of e."""
        embedding = Matrix.diagonal([denominator] * len(lattice.tau), denominator**0)
        return Forms(embedding, [s - degree(denominator) for s in lattice.tau], 0, denominator)

    @staticmethod
    def holding(lattice: Lattice, remainders: Matrix, trace_form: Matrix | None = None) -> Forms:
        """Return the span of W, W' and W / d, for the least d with which it holds the remainders.

        The trace form may be given only for an integral basis that is normal at infinity.
        """
        if trace_form is None:
            (embedding, shifts), slack = _with_derivatives(lattice), 0
        else:
            embedding, shifts, slack = trace_form, [-s for s in lattice.tau], 1
        d = x_part((remainders @ embedding).den)
        shared, scaled = d.gcd(lattice.e), embedding.scaled(d)
        if degree(shared) > 0:
            # At a root of e, dividing every form by d would add more than W / d.
            basis, shifts = module_basis(embedding, shared, shifts)
            scaled = basis.left_quotient(scaled)
        return Forms(scaled, [s - degree(d) for s in shifts], slack, d)


def _with_derivatives(lattice: Lattice) -> tuple[Matrix, Sequence[int]]:
    """Return the embedding and the shifts of the span of W and W'."""
    embedding, shifts = Matrix.identity(lattice.dx.ring, len(lattice.dx)), list(lattice.tau)
    if len(shifts) == 1:
        return embedding.scaled(lattice.e), [shifts[0] - degree(lattice.e)]
    for v, _ in factors(lattice.e):
        if fmpq(0) in residue(lattice, v).exponents:
            derivatives = lattice.dx @ embedding
            basis, shifts = module_basis(derivatives, v, shifts)
            embedding = basis.left_quotient(embedding)
        # Otherwise the residue is invertible, and W' spans all of W / v.
        embedding, shifts = embedding.scaled(v), [s - degree(v) for s in shifts]
    return embedding, shifts

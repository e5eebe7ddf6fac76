"""Lattices of integrands, or *forms*, that hold every Hermite remainder that is needed.

The paper takes W / (d e), where d holds the poles of f. Most of that lattice consists of residues at the
roots of e, which no derivative of f has. It is enough to take the span of W, W' and W / d, where d now holds just
the places at which f has a residue. For a curve of degree n, that leaves about n times fewer remainders.

In general the span is built one factor of e at a time. For the integral basis of a curve there is a fast
path: the span of W and W' is the lattice dual to W under the trace form.

Hermite reduction leaves irregular places alone. There the forms are divided by a power s of the place that is
high enough, and so are the functions whose derivatives polynomial reduction takes away. By the goodness of the
lattice (see :mod:`..basis.irregular`), that changes the remainders only by a change of basis.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import module_basis
from ..arithmetic.polynomials import Poly, degree, lcm, multiplicity, x_part
from ..arithmetic.specialization import rank_at_a_point
from ..basis.irregular import with_forms_at
from ..basis.lattice import Lattice


@dataclass(frozen=True)
class Forms:
    """A K[x]-lattice that holds W / poles, and the derivatives of the polynomial multiples of W / depth.

    The function h @ W has the coordinates h @ embedding in it. Its i-th basis vector has the degree
    shifts[i], and the degree that these give a form is too low by ``slack`` at most.
    """

    embedding: Matrix
    shifts: Sequence[int]
    poles: Poly
    depth: Poly
    slack: int = 0

    @staticmethod
    def smallest(lattice: Lattice, trace_form: Matrix | None = None) -> Forms:
        """Return the span of W and W'. The trace form is that of an integral basis that is normal at infinity."""
        one = lattice.e**0
        if trace_form is not None:
            return Forms(trace_form, [-s for s in lattice.tau], one, one, slack=1)
        embedding = Matrix.identity(one.context(), len(lattice.dx))
        if len(embedding) == 1:  # which spares the factors of e
            return Forms(embedding.scaled(lattice.e), [lattice.tau[0] - degree(lattice.e)], one, one)
        shifts: Sequence[int] = lattice.tau
        for v, order in lattice.poles:
            if order > 1:
                embedding, shifts = with_forms_at(v, order, lattice.dx, embedding, shifts)
                continue
            if rank_at_a_point(lattice.dx, v) < len(embedding):  # otherwise W' spans W / v
                basis, shifts = module_basis(lattice.dx @ embedding, v, shifts)
                embedding = basis.left_quotient(embedding)
            embedding, shifts = embedding.scaled(v), [s - degree(v) for s in shifts]
        return Forms(embedding, shifts, one, one)

    def with_poles(self, v: Poly, rows: Matrix) -> Forms:
        """Return the span of these forms and rows @ W / v."""
        basis, shifts = module_basis(rows @ self.embedding, v, self.shifts)
        embedding = basis.left_quotient(self.embedding).scaled(v)
        return replace(self, embedding=embedding, shifts=[s - degree(v) for s in shifts])

    def holding(self, lattice: Lattice, remainders: Matrix, others: Sequence[Matrix] = ()) -> Forms:
        """Enlarge forms without ``poles`` to hold some Hermite remainders, and other rows at the irregular places."""
        d = x_part((remainders @ self.embedding).den)
        depth = d**0
        if lattice.irregular:
            den = lcm([d, *((rows @ self.embedding).den for rows in others)])
            for v in lattice.irregular:
                depth, d = depth * v ** multiplicity(v, den), d / v ** multiplicity(v, d)
        embedding, shifts = self.embedding.scaled(d * depth), self.shifts
        if degree(shared := d.gcd(lattice.e)) > 0:
            # At a root of e, dividing every form by d would add more than W / d.
            basis, shifts = module_basis(self.embedding, shared, shifts)
            embedding = basis.left_quotient(embedding)
        return Forms(embedding, [s - degree(d * depth) for s in shifts], d, depth, self.slack)

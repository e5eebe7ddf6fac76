"""Forms of the second kind: those without a residue anywhere.

Their classes are the cohomology of the complete curve, which has dimension 2g for the genus g. The
remainders without finite poles can still have residues at infinity. Expand such a form there, in
powers of x times the local basis V, and call the terms from x^-1 upwards its *head*. It has no
residue exactly when its head is also that of the derivative of a polynomial times V. That is a linear condition.
"""

from ..arithmetic.echelon import Echelon
from ..arithmetic.matrix import Matrix
from ..arithmetic.monomials import Monomials
from ..arithmetic.polynomials import X, degree, from_scalars, primitive, x_part
from ..arithmetic.quotient import polynomial_part
from .gauss_manin import Cohomology


def second_kind_forms(cohomology: Cohomology) -> list[Matrix]:
    """Return a basis of the classes without residues, in a cohomology without finite poles."""
    lattice, reduction = cohomology.lattice, cohomology.reduction
    ring, tau = lattice.dx.ring, lattice.tau
    x, one, monomials = ring.gen(X), ring.constant(1), Monomials(ring, [0] * len(tau))
    to_local = Matrix.diagonal([x ** (s + 1) for s in tau], one)
    identity, complement = Matrix.identity(ring, len(tau)), reduction.complement_functions()
    forms = [complement[i] for i in range(len(complement))]
    heads = [polynomial_part(form @ to_local) for form in forms]
    echelon: Echelon = Echelon()
    for k in range(max([0, *(degree(c) for head in heads for c in head.rows[0])]) + 1):
        for i, s in enumerate(tau):
            derivative = lattice.derivative(identity[i].scaled(x**k, x**s))
            echelon.insert(monomials.vector(polynomial_part(derivative @ to_local)).entries)
    found = []
    for index, head in enumerate(heads):
        if relation := echelon.insert_named(monomials.vector(head), index):
            terms = (forms[i].scaled(from_scalars(ring, {0: c})) for i, c in relation.items())
            found.append(_without_scalar_factor(sum(terms, forms[0].scaled(0))))
    return found


def _without_scalar_factor(form: Matrix) -> Matrix:
    entries = form.rows[0]
    first = next(i for i, c in enumerate(entries) if c)
    common = entries[first] / primitive(entries)[first]
    return Matrix([entries], x_part(form.den) * (common / x_part(common)))

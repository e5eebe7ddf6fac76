"""One step: from a connection in x and some other variables to a connection in the others.

The functions of a connection, modulo derivatives in x, form a vector space over K. The other derivations
commute with d/dx and so act on it. The finite-dimensional part that the vectors reach is again a connection,
that of Gauss and Manin. An operator annihilates one of its vectors exactly when it turns the integrand into a
derivative in x. So the step can be repeated, and the solver takes the last connection.

The paper's example f = y / x^2 on y^3 + y + x + t has two independent integrals:

    >>> integrals = integrate(paper_connection)
    >>> len(integrals.matrices), integrals.reachable().rank
    (1, 2)
"""

from ..arithmetic.connection import Connection, Monodromy
from ..arithmetic.echelon import solved
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Scalar
from ..basis.finite import integral_lattice, nearest_lattice, nonresonant_lattice
from ..basis.fitting import fitted
from ..basis.infinity import normal_lattice
from ..basis.lattice import Lattice
from .gauss_manin import Cohomology, Solve


def integrate(
    connection: Connection, lattice: Lattice | None = None, trace_form: Matrix | None = None, solve: Solve = solved
) -> Connection[Scalar]:
    """Return the connection of the integrals over the first variable, with the integrals of the vectors.

    A source that has a better way to the :func:`good_lattice` may give it. A curve may add the matrix
    Tr(w_i w_j) of its integral basis, which saves time.
    """
    lattice = lattice or good_lattice(connection)
    fitting, functions = fitted(lattice, connection.vectors @ lattice.inverse)
    cohomology = Cohomology(fitting, functions, trace_form if fitting is lattice else None)
    return cohomology.in_partial_fractions() if cohomology.lone_poles else cohomology.connection(solve=solve)


def good_lattice(connection: Connection) -> Lattice:
    """Return a lattice in which both reductions work: good at every place, with no positive integer exponent."""
    lattice = normal_lattice(Lattice.of_frame(connection))
    if connection.monodromy is Monodromy.QUASI_UNIPOTENT:
        return nearest_lattice(lattice)
    return nonresonant_lattice(lattice) if connection.monodromy is Monodromy.ANY else integral_lattice(lattice)

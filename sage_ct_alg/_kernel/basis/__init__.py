"""Good bases of a connection: for a curve, the integral bases that are normal at infinity (Section 2).

``lattice`` holds a basis, ``exponents`` reads off how it behaves at a point, and ``finite`` and
``infinity`` improve it there, with ``irregular`` where no pole can be made simple. ``growth`` gives a start at
infinity, and ``fitting`` adapts a basis to one integrand. They see the connection alone. The paper's curve has
tau = (0, 1, 1):

    >>> from sage_ct_alg._kernel.basis.finite import integral_lattice
    >>> from sage_ct_alg._kernel.basis.infinity import normal_lattice
    >>> from sage_ct_alg._kernel.basis.lattice import Lattice
    >>> lattice = integral_lattice(normal_lattice(Lattice.of_frame(paper_connection)))
    >>> x, t = lattice.e.context().gens()
    >>> lattice.tau, lattice.e == 27 * (x + t) ** 2 + 4
    ((0, 1, 1), True)
"""

"""The first linear dependence among v, Dt v, Dt^2 v, ... in a differential module over K = Q(t, parameters).

Begin with ``solve``. It makes the module smaller by the symmetries in ``scaling`` and the triangular form in
``blocks``. Then it chooses, with the estimates in ``module/costs``, among three solvers that give the same answer:

``cyclic``
    eliminates exactly, by Danilevski's method.
``modular``
    works modulo primes, when there are no parameters.
``parametric``
    works modulo primes and at values of the parameters.

The last two alone use NumPy. They share ``module/recurrence``, which says what has to be proved of their answer.
``square`` finds the first dependence among any given vectors. ``shifts`` chooses between that and ``parametric``
for a recurrence.
``systems`` sends a large Gauss-Manin matrix to the primes too.

For the paper's example, the dependence is 24 v + 81 t Dt v + (27 t^2 + 4) Dt^2 v = 0:

    >>> from sage_ct_alg._kernel.dependence.cyclic import cyclic_dependence
    >>> from sage_ct_alg._kernel.reduction.step import integrate
    >>> [[*map(abs, c.coeffs())] for c in cyclic_dependence(integrate(paper_connection))]
    [[24], [0, 81], [4, 0, 27]]
"""

"""The equation L I = rhs of a definite integral, for Dt and the shift alike.

``equation``
    is the way in. ``question`` prepares the path, with ``turning`` for a bound RootOf(p, x0);
    ``collapse`` finds where its bounds meet at a pole.
``survey``
    solves the problem in one cell of the values after another, to learn where the result holds.
``integral``
    solves it in one cell:

    1. ``moduli`` and ``split`` cut the path into stretches on which the integrand is analytic. They look along the
       ``course`` of the path in its ``coordinate``, at the roots that the ``guards`` give.
    2. The germ at each end of a stretch says whether the integral converges.
    3. L is the ``common_multiple`` of the telescopers of the stretches, for one of the ``operations``.
    4. ``boundary`` adds up the finite parts of their certificates.
"""

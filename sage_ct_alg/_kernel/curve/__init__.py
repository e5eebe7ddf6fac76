"""The algebra of a curve: a tower of algebraic extensions of K(x), its derivations and its branches.

On the paper's curve y^3 + y + x + t, the function f = y / x^2 has the trace 0, and its derivatives need y^2:

    >>> from sage_ct_alg._kernel.curve.derivation import trace
    >>> from sage_ct_alg._kernel.curve.frames import frames
    >>> bool(trace(paper_f)), [frame.monomials for frame in frames([paper_f])]
    (False, [[(0,), (1,), (2,)]])
"""

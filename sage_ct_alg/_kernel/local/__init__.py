"""Expansions on one side of a point of the path.

``chart``
    names the local variable s, and expands polynomials in it;
``puiseux``
    expands algebraic functions;
``taming``
    replaces singular functions by their local forms;
``series``
    expands what is left, with logarithms and exponentials;
``germ``
    says whether a function is integrable there, and ``indexed`` does so for a recurrence.
"""

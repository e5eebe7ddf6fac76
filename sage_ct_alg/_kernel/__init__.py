"""Internal: the mathematics, on python-flint values and without Sage.

Nothing here is part of the public interface. Each stage imports only those before it::

    arithmetic, connection, syntax, curve, printing, evaluation, functions,
    basis, reduction, dependence, operator, sources, elimination, problems

Begin with ``connection`` and ``reduction/step``. In the examples, ``paper_f`` is y / x^2 on the paper's curve
y^3 + y + x + t as an element of a tower, and ``paper_connection`` is the same as a vector of a connection.
"""

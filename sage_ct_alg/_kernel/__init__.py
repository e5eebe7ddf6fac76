"""Internal: the mathematics, on python-flint values and without Sage.

Nothing here is part of the public interface. Each stage imports only those before it::

    arithmetic, syntax, curve, basis, reduction, dependence, operator, problems
"""

"""From the tree of an integrand to its value in a tower.

A tower is the field of rational functions in x, t and the parameters, with one generator for each curve, for each
radical, and for the algebraic constants. :mod:`.evaluator` walks a tree, and enlarges the tower as it meets these,
with the embeddings of :mod:`.growth`. It computes with :mod:`.sized`, which refuses a result that would be too large,
and takes the shortcut of :mod:`.terms` for monomials. :mod:`.integrand` is the entrance.

On the paper's curve y^3 + y + x + t = 0, the integrand y/x^2 lies in a tower with one generator, of degree three:

    >>> from sage_ct_alg._kernel.evaluation.integrand import Integrand
    >>> from sage_ct_alg._kernel.printing.elements import tree_of
    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> f = Integrand(parse("y/x^2"), "x", "t", [("y", parse("y^3 + y + x + t"))]).element()
    >>> [z.degree for z in f.tower.generators]
    [3]
    >>> to_text(tree_of(f**3))
    '(-y - x - t)/x^6'
"""

r"""Reading LaTeX, as papers and question sites have it.

Each letter is one symbol, and what is read is what TeX would show. :mod:`.tokens` drops the layout, :mod:`.groups`
pairs the brackets, :mod:`.letters` says what a letter means, and :mod:`.arithmetic` and :mod:`.grammar` build the
tree.

SymPy's parsers do not serve here. They need ANTLR or Lark, and SymPy itself, which the command line does without.
And whether ``a(x + 1)`` is a call depends on the names of the problem, which they do not know; what has two readings
must be refused at its place in the text.

    >>> from sage_ct_alg._kernel.printing.text import to_text
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> to_text(parse(r"\frac{e^{-ax} K_0(x)}{\sqrt{1 - k^2\sin^2\theta}}"))
    'exp(-a*x)*bessel_K(0, x)/sqrt(1 - k^2*sin(theta)^2)'
"""

"""Sphinx settings."""

from sage_ct_alg import __version__

project = "sage_ct_alg"
release = __version__
extensions = ["sphinx.ext.autodoc"]
default_role = "math"  # as in Sage's own docstrings
exclude_patterns = ["_build"]
html_theme = "furo"
html_title = f"sage_ct_alg {release}"
html_show_copyright = False
add_module_names = False
autodoc_typehints = "none"
autodoc_member_order = "bysource"
highlight_language = "python"
html_math_renderer = "mathml"


def setup(app):
    """Write formulas as MathML, so that the pages need no script from elsewhere."""
    from docutils import nodes
    from docutils.utils.math import latex2mathml

    def visit(translator, node):
        translator.body.append(latex2mathml.tex2mathml(node.astext(), as_block=isinstance(node, nodes.math_block)))
        raise nodes.SkipNode

    app.add_html_math_renderer("mathml", (visit, None), (visit, None))

"""The paper's example, for the examples in the kernel's docstrings."""

import pytest


@pytest.fixture(autouse=True, scope="session")
def paper_example(doctest_namespace):
    """f = y / x^2 on the curve y^3 + y + x + t, as an element and as a vector of a connection."""
    from sage_ct_alg._kernel.curve.frames import frames
    from sage_ct_alg._kernel.evaluation.integrand import Integrand
    from sage_ct_alg._kernel.sources.curves import connection_of
    from sage_ct_alg._kernel.syntax.parser import parse

    f = Integrand(parse("y/x^2"), "x", "t", [("y", parse("y^3 + y + x + t"))]).element()
    (frame,) = frames([f])
    doctest_namespace.update(paper_f=f, paper_connection=connection_of(frame, [f]))

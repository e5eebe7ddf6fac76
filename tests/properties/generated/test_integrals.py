"""Definite integrals against quadrature, and then against themselves with extreme scales and awkward names."""

import re
from fractions import Fraction
from functools import partial

from cases import awkward_names, batches, refusable, run_cases
from draws import PLAIN
from numerical import agree, by_name, monic, real, value
from quadrature import defect, random_integral, random_special_integral

from sage_ct_alg import integral_equation

pytestmark = [awkward_names, batches]


def check_integral(kind, draw):
    f, lower, upper, t0 = next(case for case in iter(lambda: kind(draw), None) if len(case[0]) <= 40)
    with refusable():
        L, rhs = integral_equation(f, ("x", lower, upper), "t", near=t0)
    # A singularity close to the path needs short pieces.
    assert any(defect((L, rhs), f, lower, upper, t0, pieces) < 1e-6 for pieces in (2, 40))

    # With x/c for x and t/d for t, the integral is c I(t/d).
    c, d, names = abs(draw.scale()), draw.scale(), draw.names()
    scaled = {"x": f"({names['x']}/({c}))", "t": f"({names['t']}/({d}))"}
    g, *ends = (re.sub(r"\b[xt]\b", lambda found: scaled[found[0]], text) for text in (f, lower, upper))
    ends = [end if end in ("oo", "-oo") else f"({c})*({end})" for end in ends]
    M, right = integral_equation(g, (names["x"], *ends), names["t"], near=Fraction(t0) * d)
    here, there = (by_name({"t": Fraction(t0) * s}, n) for s, n in [(1, PLAIN), (d, names)])
    order = int(L.order())
    assert agree(monic(M, there), [p * real(d) ** (k - order) for k, p in enumerate(monic(L, here))])
    expected = value(rhs, here) / value(L.list()[-1], here) * real(c) / real(d) ** order
    assert agree([value(right, there) / value(M.list()[-1], there)], [expected])


def test_definite_integrals(batch):
    run_cases(partial(check_integral, random_integral), f"definite {batch}", 12, refusals=10)  # half of them diverge


def test_special_integrals(batch):
    run_cases(partial(check_integral, random_special_integral), f"special {batch}", 3)

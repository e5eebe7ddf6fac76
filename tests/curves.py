"""Small curves that reach the corners of the algorithms: (m, f, the order of the telescoper)."""

import pytest

CORNERS = {
    "paper": ("y^3 + y + x + t", "y/x^2", 2),
    "zero": ("y^2 - x + t", "0", 0),
    "free-of-t": ("y^2 - x^3 + 2", "x/y", 1),
    "integrable-at-infinity": ("y^2 - x^3 - t", "(5*x^3 + 2*t)/y", 0),
    "rational": ("y", "1/(x^2 + x + t)^2", 1),
    "degree-one": ("(x - t)*y - x^2 + 2", "1/y", 2),
    "larger-constants": ("y^2 - t", "y/x", 1),
    "conjugate-lines": ("y^2 - (t + 1)*x^2", "1/y", 1),
    "not-monic": ("x*y^2 + y + x^2 - t", "1/(2*x*y + 1)", 2),
    "pole-at-branch-point": ("y^2 - x*(x + 1)*(x - t)", "1/(x^2*y)", 2),
    "pole-on-one-sheet": ("y^2 + y - x^3 - t*x", "1/y", 3),
    "residue-over-branch-point": ("y^3 + y^2 - x*(x - t)", "y/x", 3),
    "residue-at-infinity": ("y^2 - x^4 - x - t", "x/y", 3),
    "not-normal": ("(y - x^2)^2 - x^3 - x - t", "1/(y - x^2)", 2),
    "node": ("y^2 - (x - t)^2*(x^2 + 1)", "1/y", 1),
    "moving-flag": ("(y - t*x)^2 - x^5 - t*x^4", "y/x^3", 1),
    "tacnode": ("y^4 + x*y^2 + t*x^3*y + x^5", "y/x", 2),
    "no-regular-small-integer": ("y^2 - x*(x - 1)*(x - t)", "x/((x - 2)*y)", 3),
    "decays-on-a-growing-basis": ("y^2 - x^5 - t*x - 1", "1/(x^2*y)", 5),
}

corner_cases = pytest.mark.parametrize(("m", "f", "order"), CORNERS.values(), ids=CORNERS.keys())

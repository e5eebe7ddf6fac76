"""Every formula in the table of functions, against mpmath."""

import ast
import re

import mpmath as mp
import pytest
from oracle import ROOT, python
from special_values import FUNCTIONS, close, value

from sage_ct_alg._kernel.arithmetic.flint import acb, fmpq
from sage_ct_alg._kernel.catalogue import elementary
from sage_ct_alg._kernel.catalogue.table import TABLE
from sage_ct_alg._kernel.functions.balls import enclose_tree
from sage_ct_alg._kernel.printing.text import to_text
from sage_ct_alg._kernel.syntax.formulas import parsed
from sage_ct_alg._kernel.syntax.parser import parse

POINTS = [0.375, -0.25, 0.5 + 0.25j, -1.5 + 0.5j, -0.75 - 1.25j, 1.25 - 0.25j]


def sample(function):
    """Return a call of a function, and values for its indices."""
    text = f"{function.name}({', '.join(function.arguments.split())})"
    return text, {"n": 3 if function.name == "polylog" else 0.3125, "a": 0.25, "b": 0.625, "c": 1.125, "m": 0.375}


@pytest.fixture(autouse=True)
def digits():
    with mp.workdps(20):
        yield


ANALYTIC = {name: function for name, function in TABLE.items() if not function.only}


def test_mpmath_has_every_function():
    assert FUNCTIONS.keys() == ANALYTIC.keys()


@pytest.mark.parametrize("function", ANALYTIC.values(), ids=ANALYTIC)
def test_the_formulas_hold_on_the_principal_branch(function):
    text, indices = sample(function)
    # mpmath takes seconds for the third elliptic integral outside the unit disc.
    for z in POINTS[:3] if function.name == "elliptic_pic" else POINTS:

        def f(formula=text, z=z, **changed):
            return value(formula, z=z, **{**indices, **changed})

        n, y = mp.mpf(indices["n"]), f()
        pairs = [
            (f(formula), y)
            for formula in (function.definition, function.series, function.twin and function.twin[1])
            if formula
        ]
        pairs += [(f(formula), f(n=value(index))) for index, formula in function.values.items()]
        if function.derivative:
            pairs.append((f(function.derivative), mp.diff(lambda w: f(z=w), z)))
        if function.by_index:
            pairs.append((f(function.by_index), mp.diff(lambda m: f(n=m), n)))
        if function.odd:
            pairs.append((f(z=-z), -y))
        if function.parity:
            pairs += [(f(n=k, z=-z), (-1) ** k * f(n=k)) for k in (2, 3)]
        if function.exponential:
            pairs.append((f(function.exponential), mp.exp(y)))
        if function.turn:
            pairs += zip(map(f, function.turn), (mp.cos(y), mp.sin(y)), strict=True)
        if function.mirror:
            pairs.append((f(n=f(function.mirror)), y))
        if function.recurrence:
            terms = [f(c) * f(n=n + j) for j, c in enumerate(function.recurrence)]
            pairs.append((sum(terms), f(function.source)))
        for name, steps in function.steps.items():
            for k, (divisor, a, b) in zip((1, -1), steps, strict=True):
                pairs.append((f(divisor) * f(**{name: indices[name] + k}), f(a) * y + f(b) * f(n=n + 1)))
        if function.order_zero:
            pairs.append((f(function.order_zero), f(m=0)))
        assert all(close(*pair) for pair in pairs), (z, pairs)
        assert pairs or function.name in ("exp", "log", "sin", "cos", "gamma", "psi", "hypergeometric")


@pytest.mark.parametrize("function", ANALYTIC.values(), ids=ANALYTIC)
def test_the_ball_holds_the_principal_value(function):
    text, indices = sample(function)
    for z in [0.375, -0.25, 0.5 + 0.25j] + [-1.5, 2.5] * (function.name != "elliptic_pic"):
        at = {**indices, "z": z}
        ball = enclose_tree(parse(text), {name: acb(c) for name, c in at.items()})
        assert close(complex(ball), value(text, **at), 9), z


def formal(top, bottom, w, companion=False):
    """Return the series F or G, up to its smallest term."""
    total, term, slope = 0, mp.mpf(1), 0
    for k in range(40):
        total += term * (slope if companion else 1)
        ratio = w * mp.fprod(a + k for a in top) / mp.fprod(b + k for b in [*bottom, 1])
        if not ratio or (k > 3 and abs(ratio) > 1):
            break
        term *= ratio
        slope += sum(1 / mp.mpf(a + k) for a in top) - sum(1 / mp.mpf(b + k) for b in [*bottom, 1])
    return total


def check_local_form(text, form, place, indices):
    """A full form has the value of the function. One with an unknown factor bounds it, on the way to the place."""
    tree = parsed(form)
    own = {"F": formal, "G": lambda *args: formal(*args, companion=True), "O": lambda _: 1}
    signs = {"+oo": [1], "-oo": [-1]}.get(place, [1, -1])
    for sign in signs:
        if "O(1)" not in form:
            z = 40 * sign if "oo" in place else int(place) + sign / 16
            assert close(value(tree, own, z=z, **indices) / value(text, z=z, **indices), 1), (place, z)
        else:
            points = [sign * r for r in (20, 20.7, 320, 320.7)] if "oo" in place else []
            points = points or [int(place) + sign * mp.mpf(2) ** -k for k in (8, 9, 40, 41)]
            terms = tree.args if tree.kind == "sum" else [tree]
            ratios = [
                abs(value(text, z=z, **indices)) / sum(abs(value(term, own, z=z, **indices)) for term in terms)
                for z in points
            ]
            assert min(ratios[2:]) < 8 * max(ratios[:2]) * (1 + ("oo" not in place)), (place, ratios)


@pytest.mark.parametrize("function", [f for f in TABLE.values() if f.local], ids=lambda f: f.name)
def test_the_local_forms(function):
    text, indices = sample(function)
    for place, form in [*function.local.items(), *function.growing_local.items()]:
        if function.name != "polylog":  # whose bound has a logarithm
            check_local_form(text, form, place, indices)
    for place, form in function.natural_local.items():
        check_local_form(text, form, place, {**indices, "n": 3})


@pytest.mark.parametrize(
    ("name", "indices"),
    [
        *(("exp_integral_e", [n]) for n in ("1", "2", "4")),
        *(("hypergeometric_U", [n, b]) for n in ("5/16", "1", "3") for b in ("-2", "0", "1", "2", "4")),
    ],
)
def test_the_logarithmic_forms_at_zero(name, indices):
    form = TABLE[name].local_form("0", [*map(fmpq, indices)])
    check_local_form(sample(TABLE[name])[0], form, "0", dict(zip("nb", map(value, indices), strict=False)))


@pytest.mark.parametrize("style", ["sage", "mathematica", "maple", "latex"])
@pytest.mark.parametrize("function", ANALYTIC.values(), ids=ANALYTIC)
def test_what_is_printed_is_read_back(function, style):
    text, indices = sample(function)
    tree = parse(text)
    assert tree.value is function
    printed = {"maple": "f := {}", "latex": "${}$"}.get(style, "{}").format(to_text(tree, style))
    back = parse(printed, ["z"], parameters=[*indices])
    if style in ("sage", "mathematica") and not function.definition:
        assert to_text(back) == to_text(tree)
    for z in (0.375, -0.5 + 0.25j):
        assert close(value(back, z=z, **indices), value(tree, z=z, **indices))


def test_no_code_outside_the_catalogue_names_a_special_function():
    """The elementary functions and pFq are built in. The name hermite is that of a method as well."""
    special = TABLE.keys() - {f.name for f in elementary.FUNCTIONS} - {"hypergeometric", "hermite"}
    special -= {"erf", "erfc"}  # which the parser reserves in upper and lower case
    pattern = re.compile(rf"\b(?:{'|'.join(special)})\b|bessel_|airy_|legendre_[PQ]|chebyshev_|elliptic_")
    found = []
    for path in (path for path in (ROOT / "sage_ct_alg").rglob("*.py") if "catalogue" not in path.parts):
        nodes = [*ast.walk(ast.parse(path.read_text("utf-8")))]
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
        found += [(path.name, text) for text in texts if pattern.search(text)]
    assert not found


DAWSON = """
from sage_ct_alg._kernel.arithmetic.flint import acb
from sage_ct_alg._kernel.catalogue import integrals, record

integrals.FUNCTIONS.append(
    record.Function(
        "dawson",
        "- DawsonF dawson",
        derivative="1 - 2*z*dawson(z)",
        odd=True,
        ball=lambda z: acb.pi().sqrt() / 2 * (-z * z).exp() * z.erfi(),
        local={"+oo": "F([1/2, 1], [], 1/z^2)/(2*z)"},
        bounds={"oo": "O(exp(-z^2) + U(1/2, 1/2, z^2))"},
        an_integral=True,
    )
)
from sage_ct_alg import integral_equation, integral_value

print(integral_equation("Integrate[DawsonF[x] Exp[-t x], {x, 0, Infinity}]", t="t"))
print(integral_value("dawson(x)*exp(-x^2)", ("x", 0, "oo")))
"""


def test_a_new_function_is_an_entry_in_the_table():
    """The Laplace transform y of Dawson's function has 2 y' - t y = -1/t. The value is that of a quadrature."""
    run = python("-c", DAWSON)
    assert run.stdout.startswith(b"IntegralEquation(operator=2*Dt - t, rhs=-1/t) for t > 0"), run.stderr
    assert b"0.31161262007011" in run.stdout

"""The elementary functions, and gamma and psi.

The relations of exp, log, sin, cos, gamma and psi are built into :mod:`..functions`.
"""

from typing import Any

from ..arithmetic.flint import acb
from .record import Dispute, Function


def _circular(name: str, **known: Any) -> Function:
    """Return a circular or hyperbolic function, or an inverse one."""
    plain = name.removeprefix("arc")
    spellings = f"{name} {name.title()} {name}" if plain == name else f"a{plain} Arc{plain.title()} {name}"
    has_command = name in ("cot", "sec", "csc", "sinh", "cosh", "tanh") or plain in ("sin", "cos", "tan")
    return Function(name, spellings, latex="\\" + name if has_command else "", **known)


_ARCTANH = "log((z + 1)/(z - 1))/2"

FUNCTIONS = [
    Function("exp", "exp Exp exp", ball=acb.exp),
    Function("log", "log Log ln", latex=r"\log", singular=["0"], ball=acb.log),
    _circular("sin", ball=acb.sin),
    _circular("cos", ball=acb.cos),
    Function(
        "gamma",
        "gamma Gamma GAMMA",
        latex=r"\Gamma",
        ball=acb.gamma,
        undefined=lambda at: at.is_integer_below("z", 1),
        last_pole=0,
    ),
    Function(
        "psi",
        "digamma PolyGamma Psi",
        other_names="polygamma",
        also="psi(0, z)",
        latex=r"\psi",
        ball=acb.digamma,
        undefined=lambda at: at.is_integer_below("z", 1),
    ),
    Function("factorial", "factorial Factorial factorial", other_names="fac", definition="gamma(z + 1)"),
    Function(
        "abs",
        "Abs Abs abs",
        ball=lambda z: acb(abs(z)),
        only="abs is taken only in a definite integral over one variable; "
        "elsewhere write sqrt(z^2) for a real z, which stands for both z and -z",
    ),
    Function("RootOf", "- - RootOf", "p x0", only="RootOf(p, x0) is taken only in a bound of a definite integral"),
    Function("log2", "- Log2 log2", definition="log(z)/log(2)"),
    Function("log10", "- Log10 log10", definition="log(z)/log(10)"),
    Function(
        "sinc",
        "sinc Sinc -",
        dispute=Dispute(
            ["sinc"],
            "sinc(z) is sin(z)/z in SymPy and Mathematica, but sin(pi*z)/(pi*z) in NumPy and in signal processing; "
            "write one of those",
            {"sympy": "sinc(z)", "numpy": "sinc(pi*z)"},
        ),
        definition="sin(z)/z",
        at={"0": "1"},
        ball=acb.sinc,
    ),
    _circular("tan", definition="sin(z)/cos(z)"),
    _circular("cot", definition="cos(z)/sin(z)"),
    _circular("sec", definition="1/cos(z)"),
    _circular("csc", definition="1/sin(z)"),
    _circular("sinh", definition="(exp(z) - exp(-z))/2", increasing=True),
    _circular("cosh", definition="(exp(z) + exp(-z))/2"),
    _circular("tanh", definition="sinh(z)/cosh(z)", increasing=True),
    _circular("coth", definition="cosh(z)/sinh(z)"),
    _circular("sech", definition="1/cosh(z)"),
    _circular("csch", definition="1/sinh(z)"),
    _circular(
        "arccot",
        definition="arctan(1/z)",
        dispute=Dispute(
            ["arccot", "cot", "ctg"],  # the last two with the exponent -1
            "arccot(z) is arctan(1/z) in Sage, but pi/2 - arctan(z) in Maple and in many tables; write one of those",
            {"maple": "pi/2 - arctan(z)"},
        ),
    ),
    _circular("arcsec", definition="arccos(1/z)"),
    _circular("arccsc", definition="arcsin(1/z)"),
    _circular("arccoth", definition="arctanh(1/z)"),
    _circular("arcsech", definition="arccosh(1/z)"),
    _circular("arccsch", definition="arcsinh(1/z)"),
    _circular(
        "arcsin",
        derivative="1/sqrt(1 - z^2)",
        odd=True,
        turn=("sqrt(1 - z^2)", "z"),
        at={"1": "pi/2", "-1": "-pi/2"},
        ball=acb.asin,
        singular=["-1", "1"],
        on_the_cuts=[(1, None, "pi/2 - I*arccosh(z)"), (None, -1, "-pi/2 + I*arccosh(-z)")],
        local={"oo": "-I*log(I*z + sqrt(1 - z^2))"},
        an_integral=True,
    ),
    _circular(
        "arccos",
        derivative="-1/sqrt(1 - z^2)",
        twin=("arcsin", "pi/2 - arcsin(z)"),
        turn=("z", "sqrt(1 - z^2)"),
        at={"1": "0", "0": "pi/2", "-1": "pi"},
        ball=acb.acos,
        singular=["-1", "1"],
        on_the_cuts=[(1, None, "I*arccosh(z)"), (None, -1, "pi - I*arccosh(-z)")],
        for_all="pi/2 - arcsin(z)",
        local={"oo": "pi/2 + I*log(I*z + sqrt(1 - z^2))"},
        an_integral=True,
    ),
    _circular(
        "arctan",
        derivative="1/(1 + z^2)",
        odd=True,
        turn=("1/sqrt(1 + z^2)", "z/sqrt(1 + z^2)"),
        at={"1": "pi/4", "-1": "-pi/4"},
        ball=acb.atan,
        increasing=True,
        undefined=lambda at: at.is_number("z") and at.integer("z^2") == -1,
        singular=["-I", "I"],
        off_the_cut="1 + z^2",
        local={"oo": "pi/2*sqrt(z^2)/z - arctan(1/z)"},
        an_integral=True,
    ),
    _circular(
        "arcsinh",
        derivative="1/sqrt(1 + z^2)",
        odd=True,
        twin=("log", "log(z + sqrt(1 + z^2))"),
        exponential="z + sqrt(1 + z^2)",
        ball=acb.asinh,
        increasing=True,
        singular=["-I", "I"],
        off_the_cut="1 + z^2",
        local={"oo": "log(z + sqrt(1 + z^2))"},
        an_integral=True,
    ),
    _circular(
        "arccosh",
        derivative="1/(sqrt(z - 1)*sqrt(z + 1))",
        twin=("log", "log(z + sqrt(z - 1)*sqrt(z + 1))"),
        exponential="z + sqrt(z - 1)*sqrt(z + 1)",
        at={"1": "0"},
        ball=acb.acosh,
        singular=["-1", "1"],
        off_the_cut="z + 1",
        on_the_cuts=[(-1, 1, "I*arccos(z)"), (None, -1, "I*pi + arccosh(-z)")],
        for_all="log(z + sqrt(z - 1)*sqrt(z + 1))",
        local={"oo": "log(z + sqrt(z - 1)*sqrt(z + 1))"},
        an_integral=True,
    ),
    _circular(
        "arctanh",
        derivative="1/(1 - z^2)",
        odd=True,
        twin=("log", "(log(1 + z) - log(1 - z))/2"),
        exponential="sqrt(1 + z)/sqrt(1 - z)",
        ball=acb.atanh,
        undefined=lambda at: at.integer("z") in (1, -1),
        singular=["-1", "1"],
        off_the_cut="1 - z^2",
        on_the_cuts=[(1, None, f"{_ARCTANH} - I*pi/2"), (None, -1, f"{_ARCTANH} + I*pi/2")],
        local=dict.fromkeys(("1", "-1", "oo"), "(log(1 + z) - log(1 - z))/2"),
        an_integral=True,
    ),
]

"""The functions of Legendre, Chebyshev, Gegenbauer and Jacobi.

Legendre's functions are those of Ferrers, with the cuts z < -1 and z > 1. Maple's have the cut z < 1.
"""

from typing import Any

from .record import Arguments, Dispute, Function, has_no_degree

_LARGE = "O(1)*z^n + O(1)*z^(-n - 1)"
_SERIES = "([-n, n + 1], [1], (1 + z)/2)"
_JUMP = "pi/2*(sqrt(z - 1)/sqrt(1 - z))"  # times P, this is our Q less that of Maple
_TWO_QS = "Legendre's Q is real between -1 and 1 in Sage, but real beyond 1 in Maple and in tables; "
_PHASE = "((z - 1)^(m/2)/(1 - z)^(m/2))"  # our P of order m, over that of Maple
_ROOT = "sqrt(1 - z^2)"

_GEGENBAUER = "gamma(n + 2*a)/(gamma(2*a)*gamma(n + 1))*F([-n, n + 2*a], [a + 1/2], (1 {} z)/2)"
_JACOBI = "gamma(n + {0} + 1)/(gamma({0} + 1)*gamma(n + 1))*F([-n, n + a + b + 1], [{0} + 1], (1 {1} z)/2)"
_FERRERS = "(1 + z)^(m/2)/(1 - z)^(m/2)/gamma(1 - m)*F([-n, n + 1], [1 - m], (1 - z)/2)"
_S = "(2*n + a + b + 2)"


def _associated(letter: str, sympy: str, at_one: str, **known: Any) -> Function:
    """Return an associated Legendre function. For an integer order m, the steps write it by those of order zero."""
    name = f"gen_legendre_{letter}"
    return Function(
        name,
        f"{sympy} Legendre{letter} Legendre{letter}",
        "n m z",
        other_names=f"assoc_legendre_{letter.lower()} legen{letter.lower()}",
        also=f"legendre_{letter}(n, m, z)",
        derivative=f"((n + 1)*z*{name}(n, m, z) - (n + 1 - m)*{name}(n + 1, m, z))/(1 - z^2)",
        recurrence=("n + 1 + m", "-(2*n + 3)*z", "n + 2 - m"),
        steps={"m": ((_ROOT, "-(n + m + 1)*z", "n - m + 1"), (f"(n + m)*{_ROOT}", "z", "-1"))},
        order_zero=f"legendre_{letter}(n, z)",
        ball=lambda n, m, z: getattr(z, f"legendre_{letter.lower()}")(n, m),
        singular=["-1", "1"],
        local={"1": at_one, "-1": "O(1)*(1 + z)^(m/2) + O(1)*(1 + z)^(-m/2)", "oo": _LARGE},
        **known,
    )


def _two_cuts(letter: str, maple: str) -> Dispute:
    """Return the dispute over an associated Legendre function."""
    readings = (
        f"Legendre{letter}(n, m, z) is real between -1 and 1 in Sage and Mathematica, but has its cut there in Maple; "
        f"write gen_legendre_{letter}(n, m, z) for the first"
    )
    return Dispute([f"Legendre{letter}"], readings, {"maple": maple})


def _is_no_polynomial_at_minus_one(at: Arguments) -> bool:
    return at.integer("z") == -1 and at.is_number("n") and at.integer("n") is None


FUNCTIONS = [
    Function(
        "legendre_P",
        "legendre LegendreP LegendreP",
        "n z",
        other_names="legendre_p",
        letter="P",
        derivative="(n + 1)*(z*legendre_P(n, z) - legendre_P(n + 1, z))/(1 - z^2)",
        recurrence=("n + 1", "-(2*n + 3)*z", "n + 2"),
        mirror="-1 - n",
        values={"0": "1", "1": "z"},
        ball=lambda n, z: z.legendre_p(n),
        series="hypergeometric([-n, n + 1], [1], (1 - z)/2)",
        sage_values={"1": "1", "0": "sqrt(pi)/(gamma((1 - n)/2)*gamma(1 + n/2))"},  # Sage 9.5 loses the sign at 0
        undefined=_is_no_polynomial_at_minus_one,
        singular=["-1"],
        local={
            "1": "F([-n, n + 1], [1], (1 - z)/2)",
            "-1": f"sin(n*pi)/pi*((log((1 + z)/2) + psi(-n) + psi(n + 1) - 2*psi(1))*F{_SERIES} + G{_SERIES})",
            "oo": _LARGE,
        },
        natural_local={"-1": f"(-1)^n*F{_SERIES}"},
        growing_local={  # by the reflection formula of psi
            "-1": f"cos(n*pi)*F{_SERIES}"
            f" + sin(n*pi)/pi*((log((1 + z)/2) + 2*psi(n + 1) - 2*psi(1))*F{_SERIES} + G{_SERIES})"
        },
    ),
    Function(
        "legendre_Q",
        "- LegendreQ LegendreQ",
        "n z",
        dispute=Dispute(
            ["LegendreQ", "Q"],
            _TWO_QS
            + "write legendre_Q(n, z) for the first, and add I*pi/2*legendre_P(n, z) to get the second for z > 1",
            {"maple": f"legendre_Q(n, z) - {_JUMP}*legendre_P(n, z)"},
        ),
        forms={"maple": f"LegendreQ(n, z) + {_JUMP}*LegendreP(n, z)"},
        letter="Q",
        derivative="(n + 1)*(z*legendre_Q(n, z) - legendre_Q(n + 1, z))/(1 - z^2)",
        recurrence=("n + 1", "-(2*n + 3)*z", "n + 2"),
        ball=lambda n, z: z.legendre_q(n),
        # Sage has no value at -1 even for a half-integer index, where there is a limit.
        undefined=lambda at: at.is_integer_below("n", 0) or at.integer("z") in (1, -1),
        last_pole=-1,
        singular=["-1", "1"],
        local={"1": "O(1)", "-1": "O(1)", "oo": _LARGE},
    ),
    Function(
        "chebyshev_T",
        "chebyshevt ChebyshevT ChebyshevT",
        "n z",
        other_names="chebyshev_t chebyt",
        letter="T",
        derivative="n*(z*chebyshev_T(n, z) - chebyshev_T(n + 1, z))/(1 - z^2)",
        recurrence=("1", "-2*z", "1"),
        mirror="-n",
        values={"0": "1", "1": "z", "-1/2": "sqrt(2*z + 2)/2", "1/2": "sqrt(2*z + 2)/2"},
        ball=lambda n, z: z.chebyshev_t(n),
        series="hypergeometric([-n, n], [1/2], (1 - z)/2)",
        sage_needs_series="at numbers",
        sage_values={"1": "1", "0": "cos(n*pi/2)", "-1": "cos(n*pi)"},
        singular=["-1"],
        local={"1": "cos(n*arccos(z))", "-1": "cos(n*arccos(z))", "oo": "O(1)*z^n + O(1)*z^(-n)"},
    ),
    Function(
        "chebyshev_U",
        "chebyshevu ChebyshevU ChebyshevU",
        "n z",
        other_names="chebyshev_u chebyu",
        letter="U",
        derivative="((n + 2)*z*chebyshev_U(n, z) - (n + 1)*chebyshev_U(n + 1, z))/(1 - z^2)",
        twin=("chebyshev_T", "(z*chebyshev_T(n + 1, z) - chebyshev_T(n + 2, z))/(1 - z^2)"),
        recurrence=("1", "-2*z", "1"),
        values={"0": "1", "1": "2*z", "-1/2": "1/sqrt(2*z + 2)", "1/2": "(2*z + 1)/sqrt(2*z + 2)"},
        ball=lambda n, z: z.chebyshev_u(n),
        series="(n + 1)*hypergeometric([-n, n + 2], [3/2], (1 - z)/2)",
        sage_needs_series="at numbers",
        sage_values={"1": "n + 1", "0": "cos(n*pi/2)"},
        undefined=_is_no_polynomial_at_minus_one,
        singular=["-1"],
        local={
            **dict.fromkeys(("1", "-1"), "sin((n + 1)*arccos(z))/sqrt(1 - z^2)"),
            "oo": "O(1)*z^n + O(1)*z^(-n - 2)",
        },
    ),
    _associated(
        "P",
        "assoc_legendre",
        _FERRERS,
        dispute=_two_cuts("P", f"gen_legendre_P(n, m, z)/{_PHASE}"),
        forms={"maple": f"{_PHASE}*LegendreP(n, m, z)"},
        mirror="-1 - n",
        series=_FERRERS.replace("F(", "hypergeometric("),
        sage_misjudges_negative_orders=True,
        natural_degree="n + m",
        undefined=lambda at: at.integer("z") in (1, -1) and at.integer("m") != 0,
    ),
    _associated(
        "Q",
        "-",
        "O(1)*(1 - z)^(m/2) + O(1)*(1 - z)^(-m/2)",
        dispute=_two_cuts("Q", f"(-1)^m*{_PHASE}*(gen_legendre_Q(n, m, z) - {_JUMP}*gen_legendre_P(n, m, z))"),
        forms={"maple": f"LegendreQ(n, m, z)/((-1)^m*{_PHASE}) + {_JUMP}*{_PHASE}*LegendreP(n, m, z)"},
        undefined=lambda at: at.is_integer_below("n + m", 0) or at.integer("z") in (1, -1),
    ),
    Function(
        "gegenbauer",
        "gegenbauer GegenbauerC GegenbauerC",
        "n a z",
        other_names="ultraspherical",
        letter="C",
        is_shy=True,
        derivative="((n + 2*a)*z*gegenbauer(n, a, z) - (n + 1)*gegenbauer(n + 1, a, z))/(1 - z^2)",
        recurrence=("n + 2*a", "-2*(n + a + 1)*z", "n + 2"),
        steps={
            "a": (
                ("2*a*(1 - z^2)", "n + 2*a", "-(n + 1)*z"),
                ("(n + 2*a - 2)*(n + 2*a - 1)", "2*(a - 1)*(n + 2*a - 1 - 2*(n + a)*z^2)", "2*(a - 1)*(n + 1)*z"),
            )
        },
        values={"0": "1", "1": "2*a*z"},
        ball=lambda n, a, z: z.gegenbauer_c(n, a),
        series=_GEGENBAUER.format("-").replace("F(", "hypergeometric("),
        sage_needs_series="always",
        natural_degree="n",
        undefined=lambda at: (
            at.integer("a") == 0  # which some take for 0, and others for a multiple of Chebyshev's T
            or has_no_degree(at, "n + 2*a")
            or (_is_no_polynomial_at_minus_one(at) and at.is_not_positive("1/2 - a"))
        ),
        singular=["-1"],
        local={
            "1": _GEGENBAUER.format("-"),
            "-1": "O(1) + O(1)*(1 + z)^(1/2 - a)",
            "oo": "O(1)*z^n + O(1)*z^(-n - 2*a)",
        },
        natural_local={"-1": "(-1)^n*" + _GEGENBAUER.format("+"), "oo": "O(1)*z^n"},
    ),
    Function(
        "jacobi_P",
        "jacobi JacobiP JacobiP",
        "n a b z",
        other_names="jacobi_p",
        letter="P",
        derivative=f"(n + a + b + 1)*((a - b + {_S}*z)*jacobi_P(n, a, b, z) - 2*(n + 1)*jacobi_P(n + 1, a, b, z))"
        f"/({_S}*(1 - z^2))",
        recurrence=(
            f"2*(n + a + 1)*(n + b + 1)*({_S} + 2)",
            f"-({_S} + 1)*({_S}*({_S} + 2)*z + a^2 - b^2)",
            f"2*(n + 2)*(n + a + b + 2)*{_S}",
        ),
        steps={
            "a": (
                (f"{_S}*(1 - z)", "2*(n + a + 1)", "-2*(n + 1)"),
                (f"2*(n + a)*{_S}", f"2*(n + a)*(n + 1) + ({_S} - 1)*(a + b - {_S}*z)", "2*(n + 1)*(n + a + b + 1)"),
            ),
            "b": (
                (f"{_S}*(1 + z)", "2*(n + b + 1)", "2*(n + 1)"),
                (f"2*(n + b)*{_S}", f"2*(n + b)*(n + 1) + ({_S} - 1)*(a + b + {_S}*z)", "-2*(n + 1)*(n + a + b + 1)"),
            ),
        },
        values={"0": "1", "1": "(a - b + (a + b + 2)*z)/2"},
        ball=lambda n, a, b, z: z.jacobi_p(n, a, b),
        series=_JACOBI.format("a", "-").replace("F(", "hypergeometric("),
        sage_fails_at_numbers=True,
        natural_degree="n",
        undefined=lambda at: (
            has_no_degree(at, "n + a + 1") or (_is_no_polynomial_at_minus_one(at) and at.is_not_positive("-b"))
        ),
        singular=["-1"],
        local={
            "1": _JACOBI.format("a", "-"),
            "-1": "O(1) + O(1)*(1 + z)^(-b)",
            "oo": "O(1)*z^n + O(1)*z^(-n - a - b - 1)",
        },
        natural_local={"-1": "(-1)^n*" + _JACOBI.format("b", "+"), "oo": "O(1)*z^n"},
    ),
]

"""The functions of Bessel, Struve and Airy."""

from functools import partial
from math import factorial
from typing import Any

from ..arithmetic.flint import acb, arb, ctx, fmpq, precision
from .record import SIGN, Arguments, Dispute, Function, as_integer

_PHASE = "z - n*pi/2 - pi/4"
_P = "F([1/4 + n/2, 3/4 + n/2, 1/4 - n/2, 3/4 - n/2], [1/2], -1/z^2)"
_Q = "(4*n^2 - 1)/(8*z)*F([3/4 + n/2, 5/4 + n/2, 3/4 - n/2, 5/4 - n/2], [3/2], -1/z^2)"
_LARGE_Y = f"sqrt(2/pi)/sqrt(z)*(sin({_PHASE})*{_P} + cos({_PHASE})*{_Q})"
_WAVES, _GROWTH = "(O(1)*cos(z) + O(1)*sin(z))/sqrt(z)", "(O(1)*exp(z) + O(1)*exp(-z))/sqrt(z)"
_UP, _DOWN = "O(1)*exp(2/3*z^(3/2))", "O(1)*exp(-2/3*z^(3/2))"

# K is sqrt(pi) exp(-z) times the first of these. The other functions of Bessel are combinations of K at two of the
# points z, -z, I z and -I z, and those of Airy are made of K with the index 1/3 or 2/3 (DLMF 10.27, 10.34 and 9.6).
_AMPLITUDE = "(2*z)^n*U(n + 1/2, 2*n + 1, 2*z)"
_BELOW_WAVES = f"O(3*(-1)^(2*n)*{_AMPLITUDE}*cos(z))"


def _airy_bounds(factor: str, n: str, grows: bool) -> dict[str, str]:
    """Return those of a function that is at most the factor times the K with an index, at +-2/3 z^(3/2)."""
    size = f"{factor}*(4/3*z^(3/2))^({n})*U({n} + 1/2, 2*{n} + 1, 4/3*z^(3/2))"
    bounds = {"oo": f"O({size}*(exp(2/3*z^(3/2)) + exp(-2/3*z^(3/2))))", "left": f"O({size}*cos(2/3*(-z)^(3/2)))"}
    return bounds if grows else {**bounds, "right": f"O({size}*exp(-2/3*z^(3/2)))"}


def _k_ball(n: acb, z: acb) -> acb:
    """Return a ball around K_n(z), without the 3 Re(z) bits that Arb's series loses, and its swelling of radii.

    K_n(z) is the integral of exp(-z cosh u) cosh(n u). For a real n and Re(z) >= x > 0, K_m(x) with m = |n| + 1 bounds
    it and its derivatives by z and by n. Since cosh u >= 1 + u^2/2, that is below sqrt(pi/2x) exp(m^2/2x - x).
    """
    x, m = z.real.lower(), abs(n).upper() + 1
    if not (n.imag.is_zero() and x > 2 and m * m < 16 * x and abs(z) < ctx.prec / 2):
        return z.bessel_k(n)
    value, error = acb(0), (arb.pi() / (2 * x)).sqrt() * (m * m / (2 * x) - x).exp()
    if (radius := z.rad() + n.rad()) < 1:
        with precision(ctx.prec + int(3 * float(abs(z).upper()))):
            value, error = z.mid().bessel_k(n.mid()), error * radius
    error = arb(0, error.upper())
    return value + acb(error, 0 if z.imag.is_zero() else error)


def _bessel(letter: str, sign: str, **known: Any) -> Function:
    name, small = f"bessel_{letter}", letter.lower()
    return Function(
        name,
        f"bessel{small} Bessel{letter} Bessel{letter}",
        "n z",
        other_names=f"bessel_{small} {small}v",
        letter=letter,
        derivative=f"n/z*{name}(n, z) {sign} {name}(n + 1, z)",
        at_zero=lambda at: "1" if at.integer("n") == 0 else "0",
        ball=_k_ball if letter == "K" else lambda n, z: getattr(z, f"bessel_{small}")(n),
        singular=["0"],
        special_local=partial(_integer_index, letter),
        **known,
    )


def _integer_index(letter: str, place: str, rational: fmpq | None) -> str | None:
    """Return the local form of a Bessel function at 0, if its index is an integer."""
    if place != "0" or (index := as_integer(rational)) is None:
        return None
    n, w = abs(index), "z^2/4" if letter in "IK" else "-z^2/4"
    sign = (-1) ** n if index < 0 and letter in "JY" else 1
    head, series = f"(z/2)^{n}/{factorial(n)}", f"([], [{n + 1}], {w})"
    if letter in "JI":
        return f"({sign})*{head}*F{series}"
    harmonic = sum((fmpq(1, k) for k in range(1, n + 1)), fmpq(0))
    logarithmic = f"{head}*((log(z/2) - psi(1) - ({harmonic})/2)*F{series} + G{series}/2)"
    poles = " + ".join(["0", *(f"{factorial(n - k - 1)}/{2 * factorial(k)}*(-({w}))^{k}/(z/2)^{n}" for k in range(n))])
    if letter == "K":
        return f"{poles} + ({(-1) ** (n + 1)})*{logarithmic}"
    return f"({sign})*2/pi*({logarithmic} - ({poles}))"


def _first_kind_has_a_pole(at: Arguments) -> bool:
    return at.integer("z") == 0 and at.is_not_positive("n") and at.integer("n") is None


def _spherical(letter: str, /, **known: Any) -> Function:
    name, small = f"spherical_bessel_{letter}", letter.lower()
    return Function(
        name,
        f"{small}n SphericalBessel{letter} -",
        "n z",
        other_names=f"{name.lower()} spherical_{small}n",
        dispute=Dispute(
            [f"{small}n"],
            f"{small}n(n, z) is {name}(n, z) in SymPy, but bessel_{letter}(n, z) in SciPy; write one of those",
            {"sympy": f"{name}(n, z)", "numpy": f"bessel_{letter}(n, z)"},
        ),
        definition=f"bessel_{letter}(n + 1/2, z)/(sqrt(2/pi)*sqrt(z))",
        **known,
    )


def _struve(letter: str, sign: int, values: dict[str, str], large: dict[str, str], **known: Any) -> Function:
    """Return the function whose series alternates if the sign is -1."""
    name, small, half = f"struve_{letter}", letter.lower(), acb(fmpq(1, 2))
    series = f"2/sqrt(pi)*(z/2)^(n + 1)/gamma(n + 3/2)*F([1], [3/2, n + 3/2], {sign}*z^2/4)"

    below = f"2*(z/2)^(n + 1)/gamma(n + 3/2)*P([1], [3/2, n + 3/2], {sign}*z^2/4)"
    growths = {"+oo": "exp(z)", "-oo": "exp(-z)"} if sign > 0 else {"+oo": "1", "-oo": "1"}

    def ball(n: acb, z: acb) -> acb:
        return (z / 2) ** (n + 1) * (sign * z * z / 4).hypgeom([1], [3 * half, n + 3 * half], regularized=True)

    return Function(
        name,
        f"- Struve{letter} Struve{letter}",
        "n z",
        other_names=f"struve_{small} struve{small}",
        letter=rf"\mathbf{{{letter}}}",
        derivative=f"n/z*{name}(n, z) + ({sign})*{name}(n + 1, z) + (z/2)^n/(sqrt(pi)*gamma(n + 3/2))",
        recurrence=("z", "-2*(n + 1)", f"{-sign}*z"),
        source="z*(z/2)^(n + 1)/(sqrt(pi)*gamma(n + 5/2))",
        values=values,
        at_zero=lambda at: "2/pi" if at.integer("n") == -1 else "0",
        ball=ball,
        series=series.replace("F(", "hypergeometric("),
        undefined=_struve_has_a_pole,
        singular=["0"],
        on_the_cuts=[(None, 0, f"-exp(I*pi*n)*{name}(n, -z)")],
        local={"0": series, **large},
        bounds={region: f"O({below}*{growth})" for region, growth in growths.items()},
        **known,
    )


def _beside_i(region: str, n: fmpq | None) -> str | None:
    """Return a bound on Struve's L, whose difference from I is an integral over (0, 1) if n > -1/2 (DLMF 11.5.4)."""
    return "bessel_I(n, z) + O((z/2)^n/gamma(n + 1))" if region == "+oo" and n is not None and 2 * n > -1 else None


def _struve_has_a_pole(at: Arguments) -> bool:
    is_finite = at.integer("n") == -1 or at.integer("n + 1/2") is not None
    return at.integer("z") == 0 and at.is_not_positive("n + 1") and not is_finite


FUNCTIONS = [
    _bessel(
        "J",
        "-",
        parity=True,
        recurrence=("z", "-2*(n + 1)", "z"),
        values={"-1/2": "sqrt(2/pi)/sqrt(z)*cos(z)", "1/2": "sqrt(2/pi)/sqrt(z)*sin(z)"},
        undefined=_first_kind_has_a_pole,
        on_the_cuts=[(None, 0, "exp(I*pi*n)*bessel_J(n, -z)")],
        local={
            "0": "(z/2)^n/gamma(n + 1)*F([], [n + 1], -z^2/4)",
            "+oo": f"sqrt(2/pi)/sqrt(z)*(cos({_PHASE})*{_P} - sin({_PHASE})*{_Q})",
            "oo": _WAVES,
        },
        rough="O(1)*cos(z) + O(1)*sin(z)",
        bounds={"oo": _BELOW_WAVES},
    ),
    _bessel(
        "Y",
        "-",
        recurrence=("z", "-2*(n + 1)", "z"),
        values={"-1/2": "sqrt(2/pi)/sqrt(z)*sin(z)", "1/2": "-sqrt(2/pi)/sqrt(z)*cos(z)"},
        # That of -k - 1/2 is a multiple of J at k + 1/2.
        undefined=lambda at: at.integer("z") == 0 and not at.is_integer_below("n + 1/2", 1),
        on_the_cuts=[(None, 0, "exp(-I*pi*n)*bessel_Y(n, -z) + 2*I*cos(pi*n)*bessel_J(n, -z)")],
        for_real=f"exp(I*pi*n*({SIGN} - 1)/2)*bessel_Y(n, sqrt(z^2)) + (1 - {SIGN})*I*cos(pi*n)*bessel_J(n, sqrt(z^2))",
        local={
            "0": "-(gamma(n)*(z/2)^(-n)*F([], [1 - n], -z^2/4)"
            " + cos(n*pi)*gamma(-n)*(z/2)^n*F([], [1 + n], -z^2/4))/pi",
            "+oo": _LARGE_Y,
            "oo": _WAVES,
        },
        bounds={"oo": _BELOW_WAVES},
    ),
    _bessel(
        "I",
        "+",
        parity=True,
        recurrence=("-z", "2*(n + 1)", "z"),
        values={"-1/2": "sqrt(2/pi)/sqrt(z)*cosh(z)", "1/2": "sqrt(2/pi)/sqrt(z)*sinh(z)"},
        undefined=_first_kind_has_a_pole,
        on_the_cuts=[(None, 0, "exp(I*pi*n)*bessel_I(n, -z)")],
        local={
            "0": "(z/2)^n/gamma(n + 1)*F([], [n + 1], z^2/4)",
            "+oo": "(sqrt(2/pi)/2*exp(z)*F([1/2 + n, 1/2 - n], [], 1/(2*z)) + O(1)*exp(-z))/sqrt(z)",
            "oo": _GROWTH,
        },
        rough="O(1)*exp(z) + O(1)*exp(-z)",
        bounds={"oo": f"O((-1)^n*{_AMPLITUDE}*(exp(z) + exp(-z)))"},
    ),
    _bessel(
        "K",
        "-",
        recurrence=("-z", "-2*(n + 1)", "z"),
        mirror="-n",
        values=dict.fromkeys(("-1/2", "1/2"), "1/sqrt(2/pi)/sqrt(z)*exp(-z)"),
        undefined=lambda at: at.integer("z") == 0,
        local={
            "0": "(gamma(n)*(z/2)^(-n)*F([], [1 - n], z^2/4) + gamma(-n)*(z/2)^n*F([], [1 + n], z^2/4))/2",
            "+oo": "exp(-z)*F([1/2 + n, 1/2 - n], [], -1/(2*z))/(sqrt(2/pi)*sqrt(z))",
            "oo": _GROWTH,
        },
        bounds={"oo": f"O(2*{_AMPLITUDE}*exp(-z))"},
    ),
    _spherical("J", letter="j", is_shy=True),
    _spherical("Y"),
    _struve(
        "H",
        -1,
        values={"-1/2": "sin(z)/(sqrt(pi)*sqrt(z/2))", "1/2": "(1 - cos(z))/(sqrt(pi)*sqrt(z/2))"},
        large={
            "+oo": f"{_LARGE_Y} + (z/2)^(n - 1)/(sqrt(pi)*gamma(n + 1/2))*F([1/2, 1, 1/2 - n], [], -4/z^2)",
            "-oo": "-exp(I*pi*n)*struve_H(n, -z)",
            "oo": f"{_WAVES} + O(1)*z^(n - 1)",
        },
    ),
    _struve(
        "L",
        1,
        values={"-1/2": "sinh(z)/(sqrt(pi)*sqrt(z/2))", "1/2": "(cosh(z) - 1)/(sqrt(pi)*sqrt(z/2))"},
        large={
            "+oo": "bessel_I(n, z) - (z/2)^(n - 1)/(sqrt(pi)*gamma(n + 1/2))*F([1/2, 1, 1/2 - n], [], 4/z^2)",
            "-oo": "-exp(I*pi*n)*struve_L(n, -z)",
            "oo": f"{_GROWTH} + O(1)*z^(n - 1)",
        },
        special_bound=_beside_i,
        natural_degree="n + 1/2",  # Sage has the wrong sign at n = -3/2, -7/2, ...
    ),
    Function(
        "airy_ai",
        "airyai AiryAi AiryAi",
        other_names="Ai",
        latex=r"\operatorname{Ai}",
        derivative="airy_ai_prime(z)",
        ball=lambda z: z.airy_ai(),
        local={"+oo": f"{_DOWN}/z^(1/4)", "oo": f"({_UP} + {_DOWN})/z^(1/4)"},
        bounds=_airy_bounds("sqrt(z)", "1/3", grows=False),
    ),
    Function(
        "airy_bi",
        "airybi AiryBi AiryBi",
        other_names="Bi",
        latex=r"\operatorname{Bi}",
        derivative="airy_bi_prime(z)",
        ball=lambda z: z.airy_bi(),
        local={"oo": f"({_UP} + {_DOWN})/z^(1/4)"},
        bounds=_airy_bounds("sqrt(z)", "1/3", grows=True),
    ),
    Function(
        "airy_ai_prime",
        "airyaiprime AiryAiPrime -",
        other_names="airy_dai",
        also="airy_ai(1, z)",
        forms={"maple": "AiryAi(1, z)"},
        latex=r"\operatorname{Ai}'",
        derivative="z*airy_ai(z)",
        ball=lambda z: z.airy_ai(1),
        local={"+oo": f"{_DOWN}*z^(1/4)", "oo": f"({_UP} + {_DOWN})*z^(1/4)"},
        bounds=_airy_bounds("z", "2/3", grows=False),
    ),
    Function(
        "airy_bi_prime",
        "airybiprime AiryBiPrime -",
        other_names="airy_dbi",
        also="airy_bi(1, z)",
        forms={"maple": "AiryBi(1, z)"},
        latex=r"\operatorname{Bi}'",
        derivative="z*airy_bi(z)",
        ball=lambda z: z.airy_bi(1),
        local={"oo": f"({_UP} + {_DOWN})*z^(1/4)"},
        bounds=_airy_bounds("z", "2/3", grows=True),
    ),
]

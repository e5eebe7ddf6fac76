"""Confluent functions with an index: those of Hermite, Laguerre and Tricomi, E_n and the incomplete gamma functions."""

from math import factorial

from ..arithmetic.flint import fmpq
from .record import Arguments, Dispute, Function, as_integer, has_no_degree, kummer_bound

_HERMITE = "2^n*z^n*F([-n/2, 1/2 - n/2], [], -1/z^2)"
_BY_E = "z^n*exp_integral_e(1 - n, z)"
_BELOW_UPPER = "O(exp(-z)*U(1 - n, 1 - n, z))"
_BELOW_EVEN = kummer_bound("-n/2", "1/2", "z^2") + "/gamma(1/2 - n/2)"
_BELOW_ODD = kummer_bound("1/2 - n/2", "3/2", "z^2") + "*z/gamma(-n/2)"
_LOWER, _UPPER = "z^n/n*F([n], [n + 1], -z)", "z^(n - 1)*exp(-z)*F([1, 1 - n], [], -1/z)"


def _logarithmic_e(place: str, index: fmpq | None) -> str | None:
    """Return the local form of E_n at 0, if n is a positive integer."""
    if place != "0" or (n := as_integer(index)) is None or n < 1:
        return None
    harmonic = sum((fmpq(1, k) for k in range(1, n)), fmpq(0))
    terms = [f"(-z)^{k}/{factorial(k) * (n - 1 - k)}" for k in range(n - 1)]
    terms.append(f"(-z)^{n - 1}/{factorial(n - 1)}*(psi(1) + {harmonic} - log(z))")
    return " + ".join(terms) + f" - (-z)^{n}/{factorial(n)}*F([1, 1], [2, {n + 1}], -z)"


def _logarithmic_u(place: str, n: fmpq | None, second: fmpq | None) -> str | None:
    """Return the local form of U at 0, if b is an integer. For b < 1 that is z^(1 - b) U(n - b + 1, 2 - b, z)."""
    if place != "0" or (b := as_integer(second)) is None:
        return None
    k, raised = abs(b - 1), max(1 - b, 0)
    a, terms = f"(n + {raised})", []
    for j in range(1, k + 1):
        rising = "".join(f"*({i} - {a})" for i in range(j + 1, k + 1))
        terms.append(f"{factorial(j - 1)}/{factorial(k - j)}{rising}/z^{j}/gamma({a})")
    if n is None or n.q > 1 or n + raised > k:  # else the divisor gamma is infinite
        series, constant = f"([{a}], [{k + 1}], z)", f"psi({a}) - psi(1) - psi({k + 1})"
        terms.append(f"(-1)^{k + 1}/{factorial(k)}/gamma({a} - {k})*((log(z) + {constant})*F{series} + G{series})")
    return f"z^{raised}*({' + '.join(terms)})"


def _u_has_a_pole(at: Arguments) -> bool:
    return at.integer("z") == 0 and at.is_not_positive("1 - b") and not at.is_integer_below("n", 1)


FUNCTIONS = [
    Function(
        "hermite",
        "hermite HermiteH HermiteH",
        "n z",
        letter="H",
        is_shy=True,
        rival="struve_H",
        derivative="2*z*hermite(n, z) - hermite(n + 1, z)",
        recurrence=("2*(n + 1)", "-2*z", "1"),
        values={"-1": "sqrt(pi)/2*exp(z^2)*erfc(z)", "0": "1", "1": "2*z"},
        ball=lambda n, z: z.hermite_h(n),
        series="2^n*sqrt(pi)*(hypergeometric([-n/2], [1/2], z^2)/gamma(1/2 - n/2)"
        " - 2*z*hypergeometric([1/2 - n/2], [3/2], z^2)/gamma(-n/2))",
        sage_needs_series="always",
        natural_degree="n",
        sage_values={"0": "2^n*sqrt(pi)/gamma(1/2 - n/2)"},
        positive_series="2^n*hypergeometric_U(-n/2, 1/2, z^2)",
        local={"+oo": _HERMITE, "oo": "O(1)*z^n + O(1)*exp(z^2)*z^(-n - 1)"},
        natural_local={"oo": _HERMITE},
        bounds={
            "right": "O(2^n*U(-n/2, 1/2, z^2))",
            "oo": f"O(2^n*pi*({_BELOW_EVEN} + {_BELOW_ODD}))",
        },
    ),
    Function(
        "laguerre",
        "laguerre LaguerreL LaguerreL",
        "n z",
        letter="L",
        is_shy=True,
        rival="struve_L",
        derivative="((z - n - 1)*laguerre(n, z) + (n + 1)*laguerre(n + 1, z))/z",
        twin=("gen_laguerre", "gen_laguerre(n, 0, z)"),
        recurrence=("n + 1", "z - 2*n - 3", "n + 2"),
        values={"-1": "exp(z)", "0": "1", "1": "1 - z"},
        at_zero=lambda at: "1",
        ball=lambda n, z: z.hypgeom([-n], [1]),
        series="hypergeometric([-n], [1], z)",
        local={"0": "F([-n], [1], z)", "oo": "O(1)*z^n + O(1)*exp(z)*z^(-n - 1)"},
        natural_local={"oo": "O(1)*z^n"},
        bounds={"oo": f"O({kummer_bound('-n', '1', 'z')})"},
    ),
    Function(
        "gen_laguerre",
        "assoc_laguerre LaguerreL LaguerreL",
        "n a z",
        also="laguerre(n, a, z)",
        letter="L",
        is_shy=True,
        derivative="((z - n - a - 1)*gen_laguerre(n, a, z) + (n + 1)*gen_laguerre(n + 1, a, z))/z",
        recurrence=("n + a + 1", "z - 2*n - a - 3", "n + 2"),
        steps={"a": (("z", "n + a + 1", "-n - 1"), ("n + a", "z - n - 1", "n + 1"))},
        values={"0": "1", "1": "1 + a - z"},
        ball=lambda n, a, z: z.laguerre_l(n, a),
        series="gamma(n + a + 1)/(gamma(n + 1)*gamma(a + 1))*hypergeometric([-n], [a + 1], z)",
        sage_values={"0": "gamma(n + a + 1)/(gamma(n + 1)*gamma(a + 1))"},
        undefined=lambda at: has_no_degree(at, "n + a + 1"),
        natural_degree="n",
        local={
            "0": "gamma(n + a + 1)/(gamma(n + 1)*gamma(a + 1))*F([-n], [a + 1], z)",
            "oo": "O(1)*z^n + O(1)*exp(z)*z^(-n - a - 1)",
        },
        natural_local={"oo": "O(1)*z^n"},
        bounds={"oo": f"O(gamma(n + a + 1)/gamma(n + 1)*{kummer_bound('-n', 'a + 1', 'z')})"},
    ),
    Function(
        "hypergeometric_U",
        "- HypergeometricU KummerU",
        "n b z",
        other_names="kummer_u hyperu",
        derivative="n*((n - b + 1)*hypergeometric_U(n + 1, b, z) - hypergeometric_U(n, b, z))/z",
        recurrence=("1", "b - 2*n - 2 - z", "(n + 1)*(n - b + 2)"),
        steps={"b": (("z", "z + n", "-n*(n - b + 1)"), ("1", "1", "-n"))},
        values={"-1": "z - b", "0": "1"},
        ball=lambda n, b, z: z.hypgeom_u(n, b),
        undefined=_u_has_a_pole,
        singular=["0"],
        local={
            "0": "gamma(1 - b)/gamma(n - b + 1)*F([n], [b], z)"
            " + gamma(b - 1)/gamma(n)*z^(1 - b)*F([n - b + 1], [2 - b], z)",
            "oo": "z^(-n)*F([n, n - b + 1], [], -1/z)",
        },
        special_local=_logarithmic_u,
        bounds={"oo": "O(U(n, b, z))"},
    ),
    Function(
        "exp_integral_e",
        "expint ExpIntegralE Ei",
        "n z",
        other_names="expintegral_e",
        also="Ei(n, z)",
        letter="E",
        is_shy=True,
        derivative="((n - 1)*exp_integral_e(n, z) - exp(-z))/z",
        recurrence=("z", "n"),
        source="exp(-z)",
        values={"0": "exp(-z)/z", "1/2": "sqrt(pi)*erfc(sqrt(z))/sqrt(z)"},
        at_zero=lambda at: "1/(n - 1)",
        ball=lambda n, z: z.expint(n),
        undefined=lambda at: at.integer("z") == 0 and at.is_not_positive("n - 1"),
        singular=["0"],
        local={
            "0": "gamma(1 - n)*z^(n - 1) + F([1 - n], [2 - n], -z)/(n - 1)",
            "oo": "exp(-z)/z*F([1, n], [], -1/z)",
        },
        special_local=_logarithmic_e,
        bounds={"oo": "O(z^(n - 1)*exp(-z)*U(n, n, z))"},
    ),
    Function("exp_integral_e1", other_names="expintegral_e1 exp1", definition="exp_integral_e(1, z)"),
    Function(
        "gamma_inc",
        "uppergamma Gamma GAMMA",
        "n z",
        other_names="gamma_incomplete",
        also="gamma(n, z)",
        dispute=Dispute(
            ["gamma"],
            "gamma(a, z) is the integral from z to infinity in Sage, but that from 0 to z in tables; "
            "write gamma_inc(a, z) for the first, or gamma_inc_lower(a, z)",
            {"sage": "gamma_inc(n, z)"},
        ),
        latex=r"\Gamma",
        derivative="-z^(n - 1)*exp(-z)",
        twin=("exp_integral_e", _BY_E),
        recurrence=("-n", "1"),
        source="z^n*exp(-z)",
        values={"0": "exp_integral_e(1, z)", "1/2": "sqrt(pi)*erfc(sqrt(z))", "1": "exp(-z)"},
        at_zero=lambda at: "gamma(n)",
        ball=lambda n, z: z.gamma_upper(n),
        undefined=lambda at: at.integer("z") == 0 and at.is_not_positive("n"),
        singular=["0"],
        on_the_cuts=[(None, 0, _BY_E)],  # Sage takes gamma_inc(0, z) for -Ei(-z)
        for_all=_BY_E,
        local={"0": f"gamma(n) - {_LOWER}", "oo": _UPPER},
        bounds={"oo": _BELOW_UPPER},
    ),
    Function(
        "gamma_inc_lower",
        "lowergamma - -",
        "n z",
        other_names="gamma_incomplete_lower",
        also="gamma(n, 0, z)",
        forms={"mathematica": "Gamma(n, 0, z)", "maple": "z^n*KummerM(n, n + 1, -z)/n"},
        latex=r"\gamma",
        derivative="z^(n - 1)*exp(-z)",
        twin=("gamma_inc", "gamma(n) - gamma_inc(n, z)"),
        recurrence=("n", "-1"),
        source="z^n*exp(-z)",
        values={"1/2": "sqrt(pi)*erf(sqrt(z))", "1": "1 - exp(-z)"},
        at_zero=lambda at: "0",
        ball=lambda n, z: z.gamma_lower(n),
        undefined=lambda at: at.is_integer_below("n", 1) or (at.integer("z") == 0 and at.is_not_positive("n")),
        last_pole=0,
        singular=["0"],
        local={"0": _LOWER, "oo": f"gamma(n) - {_UPPER}"},
        bounds={"oo": f"gamma(n) + {_BELOW_UPPER}"},
    ),
]

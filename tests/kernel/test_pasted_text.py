"""Text from other systems and what stands around it, each against the plain text of what it means."""

import mpmath as mp
import pytest
from special_values import close, value

from sage_ct_alg._kernel.printing.text import to_text
from sage_ct_alg._kernel.printing.tidy import tidied
from sage_ct_alg._kernel.syntax.integrals import parse_integral
from sage_ct_alg._kernel.syntax.naming import check_names
from sage_ct_alg._kernel.syntax.parser import parse
from sage_ct_alg.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")


def read(text, parameters=None, t="t"):
    tree = parse(text, ["x", t], parameters=parameters)
    check_names([tree], ["x", t], parameters)
    return tree


def same(tree, plain):
    return to_text(tidied(tree)) == to_text(tidied(parse(plain, ["x", "t"])))


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        # Assignments, comments and prompts
        ("f := 1/(1 - t*x - x^3);", "1/(1 - t*x - x^3)"),
        ("> f := (x, t) -> x/t:", "x/t"),
        ("f[x_, t_] := x/t (* a ratio *)", "x/t"),
        ("In[3]:= g = x/t;", "x/t"),
        ("(%i1) f : x/t$ /* a ratio */", "x/t"),
        ("# from $\\int$ in the notes\nf(x) = x/t  # a ratio", "x/t"),
        ("sage: x, t = var('x t')\nsage: f = x/t", "x/t"),
        ("import sympy as sp\nx, t = sp.symbols('x t')\nf = sp.sqrt(x)/t", "sqrt(x)/t"),
        ("f = lambda x: x/t", "x/t"),
        ("A(x) = 1/(1 - t*x).", "1/(1 - t*x)"),
        (r"$f(x, t) = \frac{x}{t}$ % a ratio", "x/t"),
        (r"\omega_{1} := \frac{x}{t}", "x/t"),
        # Python
        ("sp.exp(-x)*x**(S(1)/3)*sympy.pi*sp.E", "exp(-x)*x^(1/3)*pi*exp(1)"),
        ("x**S.Half + np.e**x + mp.mpf(1)/3 + sp.Rational(1, 5)*t", "sqrt(x) + exp(x) + 1/3 + t/5"),
        ("np.exp(1j*t*x - E)", "exp(I*t*x - E)"),
        ("hyp1f1(a, b, x)*mp.hyp2f1(a, b, c, x)", "hypergeometric_M(a, b, x)*hypergeometric_2F1(a, b, c, x)"),
        ("ellipk(x) + scipy.special.ellipe(x) + kv(0, x)", "elliptic_kc(x) + elliptic_ec(x) + bessel_K(0, x)"),
        # Maxima
        ("%e^(%i*%pi*x)*bessel_k(0, x)*airy_dai(x)", "exp(I*pi*x)*bessel_K(0, x)*airy_ai_prime(x)"),
        # Mathematica
        ("Sqrt[x]/(2E+1)", "sqrt(x)/(2*exp(1) + 1)"),
        ("1.5*^-3 Sqrt[x] + 1/2x + foo (x)", "3/2000*sqrt(x) + x/2 + foo*x"),
        ("CubeRoot[-8] + Surd[-1, 5] x", "-8^(1/3) - x"),
        # Maple
        ("f := arccot(x);", "pi/2 - arctan(x)"),
        ("dilog(x)*BesselK(0, x)", "polylog(2, 1 - x)*bessel_K(0, x)"),
        ("f := EllipticK(x) + AiryAi(1, x)", "elliptic_kc(x^2) + airy_ai_prime(x)"),
        # Sage
        ("arccot(x) + dilog(x)", "arccot(x) + dilog(x)"),
        # Quotients of gamma functions
        (r"\binom{2n}{n} + {x \choose 2}", "gamma(2*n + 1)/(gamma(n + 1)*gamma(2*n - n + 1)) + x*(x - 1)/2"),
        ("binomial(2, 5) + Binomial[-1, 3] + pochhammer(a, 2)", "-1 + a*(a + 1)"),
        ("beta(a, b)", "gamma(a)*gamma(b)/gamma(a + b)"),
        (r"\mathrm{B}(a, b)", "gamma(a)*gamma(b)/gamma(a + b)"),
        # One sensible reading
        ("Ai^2(x) + sin²(x) + K_0^2(x)", "airy_ai(x)^2 + sin(x)^2 + bessel_K(0, x)^2"),
        ("bessel_J (0, x) + P_n(1 - 2*x)", "bessel_J(0, x) + legendre_P(n, 1 - 2*x)"),
        ("J_0(x)*J_0(t - x)", "bessel_J(0, x)*bessel_J(0, t - x)"),
        ("k^2(1 - x^2) + a (t*x)^2 + beta (x + 1) + S*x", "k^2*(1 - x^2) + a*(t*x)^2 + beta*(x + 1) + S*x"),
        ("x^2y + a^2b + 2e-3*t", "x^2*y + a^2*b + t/500"),
        (r"[x(1 - x)]^2 + \exp\{-x\} + t[1 + x] + [\sin x]^2", "(x*(1 - x))^2 + exp(-x) + t*(1 + x) + sin(x)^2"),
        (r"a \left(x + 1\right) + e^{x} - e^{-1}", "a*(x + 1) + exp(x) - exp(-1)"),
        (r"\mathrm{K}_0(1 + x)", "bessel_K(0, 1 + x)"),
    ],
)
def test_readings(text, plain):
    assert same(read(text), plain)


@pytest.mark.parametrize("name", ["nu", "xi", "eta", "eps", "theta1", "x0", "k_x", "mass", "rate", "ab", "e"])
def test_ordinary_names_are_parameters(name):
    assert same(read(f"{name}*x + n"), f"{name}*x + n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((name, rf"one parameter, or {'.'.join(name)};") for name in ("ax", "mt", "abx", "iwt", "xa")),
        ("2pix", r"or pi\*x;"),
        ("omegat", r"or omega\*t;"),
        ("a_1x", r"or a_1\*x;"),
        ("cosx", r"or cos\(x\);"),
        ("sin2x", r"or sin\(2\*x\);"),
        ("exp(i*t*x)", "imaginary unit"),
        ("exp(1j*t*x)", r"1\*I, with the imaginary unit, or 1\*j"),
        *(
            (text, "in the exponent")
            for text in ("e^2x", "e^2(x + 1)", "e^-2x", "x^2n", "(1 - x)^2a", "3^2x", "$x^2n$")
        ),
        *(
            (text, "not a known function")
            for text in ("M_n^2(x)", "L_n^2(x)", "foo (x)", "foo (x + 1)", "g^2(x)", "f (x + t)")
        ),
        *((text, "not a known function") for text in ("gamma (a + 1)", "P_n^2(x)", "Ti²(t*x)", r"g \left(t x\right)")),
        *((text, "fractional part") for text in (r"\{x\}", r"\left\{\frac{1}{x}\right\}^2")),
        *((text, "integer part") for text in ("e^{-tx} [x]", r"\left[2x\right]")),
        ("K_0(1 + x)", "bessel_K or a factor"),
        ("e^{2}", "Euler's number or a parameter"),
        ("$B_t$", "depend on t"),
        ("2e-3 + e", r"2\*10\^\(-3\), or 2\*e-3"),
        ("x/(2E+1)", r"or 2\*E\+1"),
        ("Exp[1e-3 x]", "could be the number"),
        *((text, "in Maple") for text in (r"\operatorname{dilog}(x)", "ln(x)*dilog(x)", "Pi*arccot(x)", "Q_0(x)")),
        *((text, "in Maple") for text in (r"\cot^{-1} x", r"\operatorname{arccot} x", "$Q_n(x)$", "EllipticK(x)")),
        *((text, "the real one") for text in ("∛(-8)", r"\sqrt[3]{-8}")),
        *((text, "only a curve") for text in ("x = 1", "a = a*x", "sin(x) = t")),
        ("S(x)", "with a number"),
        *((text, "not an algebraic number") for text in ("Catalan Sqrt[x]", "f := Catalan*x", "%catalan", "glaisher")),
        ("e^(t x) Sqrt[x]", "e is a parameter in Mathematica"),
        ("f := E^x", "E is a parameter in Maple"),
        ("%pi*e^x", "e is a parameter in Maxima"),
        ("%e^(I*x)", "I is a parameter in Maxima"),
    ],
)
def test_a_second_reading_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("text", ["a_n*x^n", "$a_{2n} x^n$"])
def test_a_name_with_the_index_is_refused(text):
    with pytest.raises(InputError, match="depend on n"):
        read(text, t="n")


@pytest.mark.parametrize(
    ("text", "parameters", "plain"),
    [
        ("cosx + i*x + a_n", ["cosx", "i", "a_n"], "cosx + i*x + a_n"),
        ("foo (x) + H_n^2(x) + 2j", ["foo", "H_n", "j"], "foo*x + H_n^2*x + 2*j"),
        ("E Sqrt[x] + K_0(1 + x)", ["E", "K_0"], "E*sqrt(x) + K_0*(1 + x)"),
    ],
)
def test_listed_parameters_settle_a_name(text, parameters, plain):
    assert same(read(text, parameters), plain)


@pytest.mark.parametrize(
    "text", ["C := y^2 = x^3 + t;", "C := y^2 - (x^3 + t)", "eq = y^2 == x^3 + t", "y^2 = x^3 + t"]
)
def test_an_assigned_curve(text):
    assert same(parse(text, ["x", "y", "t"], equation=True), "y^2 - (x^3 + t)")


def test_an_equation_could_be_an_assignment():
    with pytest.raises(InputError, match="m could name the curve, or be a parameter"):
        parse("m = y^2 - x", ["x", "y", "t"], equation=True)
    assert same(parse("m == y^2 - x", ["x", "y", "t"], equation=True), "m - (y^2 - x)")
    assert same(parse("m = y^2 - x", ["x", "y", "t"], equation=True, parameters=["m"]), "m - (y^2 - x)")
    assert same(parse("m(x, y) = y^2 - x", ["x", "y", "t"], equation=True), "y^2 - x")


@pytest.mark.parametrize("z", [2.5, 0.25, -0.5, -3, 0.5 + 1j, -2 - 1j])
def test_maples_functions_in_both_directions(z):
    tables = mp.legenq(0.25, 0, z + 1e-30j, type=3)
    assert close(value(parse("LegendreQ(1/4, z)"), z=z), tables)
    for text in ("legendre_Q(1/4, z)^2", "arccot(z + 1)", "dilog(z/4)", "hypergeometric_0F1(1/3, z)"):
        assert close(value(parse("f := " + to_text(parse(text), "maple")), z=z), value(text, z=z))


@pytest.mark.parametrize(
    "text",
    ["EulerGamma Sqrt[1]", "f := gamma", "%gamma", "euler_gamma", "sympy.EulerGamma", "mp.euler", "np.euler_gamma"],
)
def test_eulers_constant(text):
    assert close(value(text), mp.euler)


def test_names_that_are_parameters():
    assert same(read("gamma*x"), "gamma*x")
    assert to_text(read("f := gamma*Catalan*x", ["gamma", "Catalan"])) == "gamma*Catalan*x"
    assert to_text(read("e^t Sqrt[1 - e x]")) == "e^t*sqrt(1 - e*x)"


def test_odd_roots_are_real_in_maxima():
    assert close(value("%pi*z^(2/3)*(-27)^(1/3)/z^(1/5)", z=-32), mp.pi * mp.cbrt(1024) * 3 / 2)
    assert close(value("(%i*z)^(1/3)", z=-8), mp.mpc(0, -8) ** (mp.mpf(1) / 3))


@pytest.mark.parametrize("text", ["∛z Sqrt[1]", "CubeRoot[z]", "surd(z, 3)"])
def test_a_real_root(text):
    assert close(value(text, z=-8), -2) and close(value(text, z=27), 3)


@pytest.mark.parametrize(
    "text", ["exp(2)*a", "legendre_Q(n, x)", "bessel_K(0, x + 1)", "a*(x + 1)", "a*(t*x)^b", "polylog(2, x + 1)"]
)
def test_printed_latex_reads_back_without_a_list(text):
    assert same(read(f"${to_text(parse(text), 'latex')}$"), text)


def test_latex_keeps_constants_apart_from_parameters():
    assert to_text(parse("e*i*exp(I*x)", ["e"]), "latex") == r"e i \mathrm{e}^{\mathrm{i} x}"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("a(n) = Integral_{x=0..2} x^n*sqrt(2-x) dx.", ("x^n*sqrt(2 - x)", "0", "2")),
        ("a(n) = (1/Pi)*Integral_{x = 0..4} x^n + 1 dx. - _A. Name_, Jan 01 2001", ("(x^n + 1)/pi", "0", "4")),
        ("a(n) = Integral_{x>=0} x^n*exp(-x) dx / e", ("x^n*exp(-x)/exp(1)", "0", 1)),
        ("a(n) = (Integral_{x=-oo..oo} dx/(1+x^2)^n)/Pi", ("1/pi/(1 + x^2)^n", -1, 1)),
        ("Integral_{x=0..1} x^n", ("x^n", "0", "1")),
        ("Integral(x=0..1, x^n)", ("x^n", "0", "1")),
        ("'integrate(%e^(-n*x)*cos(%pi*x), x, 0, inf)$", ("exp(-n*x)*cos(pi*x)", "0", 1)),
        ("J : integrate(e*x^n, x, minf, 0);", ("e*x^n", -1, "0")),
        ("res = sp.Integral(sp.exp(-n*x), (x, -sp.pi, sp.oo)).doit()", ("exp(-n*x)", "-pi", 1)),
        ("Integral(E*n*x, (x, 0, 1))", ("exp(1)*n*x", "0", "1")),
        ("mp.quad(lambda x: x**n, [0, mp.inf])", ("x^n", "0", 1)),
        ("intnum(x = 0, 1, x^n)", ("x^n", "0", "1")),
        ("F := n -> int(dilog(n*x), x = 0..1);  # Maple", ("polylog(2, 1 - n*x)", "0", "1")),
        ("Integrate[n x^2/(2E+1), {x, 0, 2}]", ("n*x^2/(2*exp(1) + 1)", "0", "2")),
        ("Integrate[x, {x, 0, Root[{#1^3 + # - n &, 0.5}]}]", ("x", "0", "RootOf(x^3 + x - n, 1/2)")),
    ],
)
def test_whole_integrals(text, parts):
    found = parse_integral(text, "n")
    assert found.x == "x" and not found.conditions
    for part, plain in zip((found.f, found.lower, found.upper), parts, strict=True):
        assert part == plain if isinstance(plain, int) else same(part, plain)


LATEX = r"\int_0^1 a b t x\,dx"
MATHEMATICA = "Integrate[a b t x, {x, 0, 1}%s]"
MAPLE = "int(a*b*t*x, x = 0..1)"


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        (LATEX + r", \qquad t>0", "t"),
        (LATEX + r" \quad (0 < t \le 1).", "t, 1 - t"),
        (LATEX + r" = \frac{abt}{2},\quad |t|<1,\ a>0", "1 - t, 1 + t, a"),
        (LATEX + r"\qquad \left[\operatorname{Re} t > -\frac12,\; \Re(a) > \Re(b) > 0\right]", "t + 1/2, a - b, b"),
        (LATEX + r", \quad \mathrm{Re}\, t > 0", "t"),
        (LATEX + r"\quad\text{for } a, b \geq 0 \text{ and } t \in (0, \infty)", "a, b, t"),
        (LATEX + r"\text{ for all } t \in \mathbb{R}_{>0}, \left|a\right| > 2", "t, a^2 - 4"),
        (f"${LATEX}$ for $ab > 1$.", "a*b - 1"),
        (rf"\begin{{equation}} {LATEX}, \qquad t = 0, 1, 2, \dots \label{{eq}} \end{{equation}}", "t"),
        (rf"{{\displaystyle {LATEX},\quad t>0}}", "t"),
        (LATEX + r", \quad t \in \mathbb{R},\ a \in \mathbb Z,\ b \neq 0,\ c > 0", ""),
        (LATEX + r", \quad t \text{ real}, a \text{ a positive integer}", "a"),
        (LATEX + r" \quad \text{for real } t", ""),
        (LATEX + r" \quad \text{for real } t > 1 \text{ and positive integers } a", "t - 1, a"),
        (LATEX + r", t \in \mathbb{N}_0, a \in [-1, 1)", "t, a + 1, 1 - a"),
        (MATHEMATICA % ", Assumptions -> t > 0", "t"),
        (MATHEMATICA % ", Assumptions -> {Re[t] > 0, Abs[a] < 1}, GenerateConditions -> False", "t, 1 - a, 1 + a"),
        (MATHEMATICA % r", Assumptions -> t >= 1 && Element[{a, b}, Reals] && a \[Element] Integers", "t - 1"),
        (f"Assuming[0 < t < Pi, {MATHEMATICA % ''}]", "t, pi - t"),
        (MAPLE + " assuming t > 0, a::real, b::posint;", "t, b"),
        (MAPLE + " assuming (t > a and a < 0):", "t - a, -a"),
        (MAPLE + " assuming real", ""),
        (MAPLE + " assuming positive", "a, b, t"),
        (LATEX + r" = ? \ \ \ t>0 \hspace{1cm} a \in \{1, 2, \dots\}, b \in \Bbb R \qquad (3)", "t, a - 1"),
        (f"f[t_] := Assuming[Re[t] > 0 && Im[t] == 0, {MATHEMATICA % ''}] // Simplify", "t"),
        ("Integral_{0..1} a*b*t*x dx, t = 0, 1...", "t"),
        (f"assume(t > 0, a > 1);\nJ := {MAPLE};", "t, a - 1"),
        ("assume(t>0)$ assume(a>0)$ integrate(a*b*t*x, x, 0, 1);", "t, a"),
        ("For t > 0, a(t) = Integral_{x=0..1} a*b*t*x dx.", "t"),
        ("a(t) = Integral_{x=0..1} a*b*t*x dx for t >= 1.", "t - 1"),
        ("a(t) = Integral_{x=0..1} a*b*t*x dx, t = 0, 1, ... .", "t"),
    ],
)
def test_conditions(text, conditions):
    found, at = parse_integral(text, "t"), {"a": 3, "b": 17, "t": 101, "x": 7}
    assert (value(found.f, **at), value(found.upper)) == (3 * 17 * 101 * 7, 1)
    assert [value(c, **at) for c in found.conditions] == [value(c, **at) for c in conditions.split(", ") if c]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LATEX + r", \quad 0 < x < 1", "variable of integration"),
        (LATEX + r", \quad t > c", "holds c"),
        (LATEX + r", \quad \Re(it) > 0", "real numbers"),
        (LATEX + r", \quad t < 0 \text{ or } t > 1", "cannot use the condition"),
        (LATEX + r", \quad |t| > a", "cannot use the condition"),
        (LATEX + r", \quad t \in \mathbb{Q}", "cannot use the condition"),
        (LATEX + r", \quad |\arg t| < \pi", "cannot use the condition"),
        *(
            (LATEX + " = F" + after, "cannot use the condition")
            for after in (
                r", \quad a = t^2",
                r", a = t^2, t > 0",
                r" \; (a = t^2)",
                r" \text{ where } a = t^2",
                r" \text{ where a is t}",
                r" \quad t \gg 1",
                r", \quad t \notin \mathbb{Z}",
                r" \quad (t \text{ even})",
                r", \quad \operatorname{Im} t > 0",
            )
        ),
        *((LATEX + after, "decimal") for after in (", t > 1,5", r" \quad (0 < t < 0,5)", ", 0,5 < t")),
        (LATEX + " > 0", "after a comma"),
        (MATHEMATICA % ", Assumptions -> t == 1", "cannot use the condition"),
        (MATHEMATICA % ", Assumptions -> t > 1 || t < 0", "cannot use the condition"),
        (MATHEMATICA % ", PrincipalValue -> True", "principal value"),
        (MAPLE + " assuming t::odd", "cannot use the condition"),
        ("Integral_{x=0..1} t + x", "factor of one part only"),
        ("integrate(1/(x + t), x, 1, e)", "parameter or Euler's number"),
        (r"\int_0^2\pi t \sin x\,dx", r"could be 2, or 2\\pi"),
    ],
)
def test_refused_integrals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_integral(text, "t")

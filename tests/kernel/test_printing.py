from random import Random

import pytest

from sage_ct_alg._kernel.arithmetic.flint import acb, fmpq, precision
from sage_ct_alg._kernel.printing.text import to_text
from sage_ct_alg._kernel.printing.tidy import tidied
from sage_ct_alg._kernel.real.balls import enclosure
from sage_ct_alg._kernel.syntax.parser import parse

LEAVES = ["0", "1", "2", "(-1)", "(1/2)", "I", "pi", "a", "b", "a", "b"]
SHAPES = ["({} + {})", "({} - {})", "({}*{})", "({}*{})", "({}/{})", "(-{})", "sqrt({})", "({}^(-2))", "({}^(2/3))"]
SHAPES += ["({}^(-3/2))", "({}^a)", "exp({})", "sin({})", "cos({})"]


def random_text(random, depth):
    if not depth or random.random() < 0.15:
        return random.choice(LEAVES)
    return random.choice(SHAPES).format(random_text(random, depth - 1), random_text(random, depth - 1))


def test_tidying_keeps_the_principal_value():
    random, compared = Random(1), 0
    with precision(200):
        values = {"a": acb(fmpq(-7, 5)), "b": acb(fmpq(-3, 7), fmpq(2, 3))}
        for tree in (parse(random_text(random, 4)) for _ in range(1000)):
            if (ball := enclosure(tree, values)).is_finite():
                compared += 1
                assert ball.overlaps(enclosure(parse(to_text(tidied(tree))), values)), to_text(tree)
    assert compared > 700


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(x)^2", r"\left(e^{x}\right)^{2}"),
        ("bessel_K(n + 1, x)*gamma(a)", r"K_{n + 1}\left(x\right) \Gamma\left(a\right)"),
        ("hypergeometric([], [bessel_J(2, a)], x)", r"\,{}_{0}F_{1}\left(; J_{2}\left(a\right); x\right)"),
        ("Hypergeometric2F1[a, b, c, x]", r"\,{}_{2}F_{1}\left(a, b; c; x\right)"),
        ("z_prime^2*omega_c*varepsilon", r"{z'}^{2} \omega_{c} \varepsilon"),
        ("t*eps*2", r"t \, \mathit{eps} \cdot 2"),
        ("3*(1/2)", r"3 \cdot \frac{1}{2}"),
        ("elliptic_kc(x)", r"\operatorname{elliptic\_kc}\left(x\right)"),
    ],
)
def test_names_and_functions_in_latex(text, expected):
    assert to_text(parse(text), "latex") == expected

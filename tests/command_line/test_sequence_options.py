import pytest
from oracle import python

from sage_ct_alg import diagonal_sequence
from sage_ct_alg._cli.arguments import parse_arguments
from sage_ct_alg._cli.commands import run
from sage_ct_alg.errors import InputError
from sage_ct_alg.saved import from_json

CENTRAL = ["diagonal", "1/(1 - x - y)"]


def output(*words):
    return run(parse_arguments(words))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ([*CENTRAL, "--terms", "5"], "1, 2, 6, 20, 70"),
        ([*CENTRAL, "--recurrence"], "(n + 1)*Sn - 4*n - 2"),
        ([*CENTRAL, "--recurrence", "--terms", "2", "--format", "oeis"], "1, 2\nn*a(n) - 2*(2*n - 1)*a(n-1) = 0"),
        (["constant-term", "x + n/x", "--terms", "3", "--recurrence"], "1, 0, 2*n\n(k + 2)*Sk^2 - 4*n*k - 4*n"),
        (["telescoper", "x^n*exp(-x)", "--shift", "--certificate"], "Sn - n - 1\n-x*x^n*exp(-x)"),
        (["telescoper", "x^k*exp(-x)", "--shift", "--t", "k", "--format", "mathematica"], "a[k+1] + (-k - 1)*a[k]"),
    ],
)
def test_output(words, expected):
    assert output(*words) == expected


def test_in_a_process():
    result = python("-m", "sage_ct_alg", *CENTRAL, "--terms", "3")
    assert (result.returncode, result.stdout.strip(), result.stderr) == (0, b"1, 2, 6", b"")


@pytest.mark.parametrize("f", ["4 + 1/(1 - x*y)", "4 + 1/(1 - sqrt(2)*a*x*y)"])
def test_json_keeps_a_common_factor(f):
    terms, recurrence = from_json(output("diagonal", f, "--terms", "1", "--recurrence", "--format", "json"))
    assert (str(terms), recurrence) == ("[5]", diagonal_sequence(f, ["x", "y"]).recurrence())
    assert recurrence[1](0) == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([*CENTRAL, "--terms", "-1"], "nonnegative integer"),
        ([*CENTRAL, "--format", "oeis"], "is for --shift"),
        (["telescoper", "(x + y)^n", "--x", "x,y", "--shift"], "one variable"),
    ],
)
def test_refusals(words, cause):
    with pytest.raises(InputError, match=cause):
        output(*words)

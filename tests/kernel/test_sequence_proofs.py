"""The prover must reject what only looks right, and the guesser must not stop at it."""

import pytest

from sage_ct_alg._kernel.evaluation.evaluator import Evaluator
from sage_ct_alg._kernel.expressions.limits import Limits
from sage_ct_alg._kernel.operator.ore import Ore
from sage_ct_alg._kernel.operator.taylor import Relations, taylor_recurrence
from sage_ct_alg._kernel.operator.text import coefficient_trees
from sage_ct_alg._kernel.sequences.proof import proves_equation, proves_recurrence
from sage_ct_alg._kernel.sequences.sequence import diagonal_sequence
from sage_ct_alg._kernel.single.options import Options
from sage_ct_alg._kernel.syntax.parser import parse

EQUATION, RECURRENCE = ["2", "4*t - 1"], ["-4*t - 2", "t + 1"]  # of the central binomial coefficients


def problem(extra):
    """Return the guesses, the telescoper and the free terms for those numbers plus another diagonal."""
    series = diagonal_sequence(parse(f"1/(1 - x - y) + {extra}"), ["x", "y"], "t", None, (), Limits(), Options())
    evaluator = Evaluator(["", "t"])
    parts = map(parse, EQUATION), map(parse, RECURRENCE), coefficient_trees(series.known_equation()), series.trees[1]
    equation, recurrence, known, first = map(evaluator.values, parts)
    return series, Ore(equation), Ore(recurrence, shift=True), Ore(known), first


@pytest.mark.parametrize("extra", ["(x*y)^205", "(x*y)^205/(1 - x*y)"])
def test_a_false_guess_that_fits_200_terms_is_rejected(extra):
    series, equation, recurrence, known, first = problem(extra)
    steps = taylor_recurrence(known)
    terms = Relations.of(steps).continued(first, 210)
    for guess in (taylor_recurrence(equation), recurrence):
        assert [n for n in range(205) if Relations.of(guess).error(terms, n + 1)] == [204]
    assert not proves_equation(equation, known, first)
    assert not proves_recurrence(recurrence, steps, first)
    assert series.equation().order == 2


def test_right_division_alone_is_no_proof():
    """The false guesses divide the known operators, and fail at the term 205 only."""
    _, equation, recurrence, known, first = problem("(x*y)^205")
    honest = Relations.of(taylor_recurrence(equation)).continued(first[:1], len(first))
    assert honest[:205] == first[:205]
    for terms, verdict in ((honest, True), (first, False)):
        assert proves_equation(equation, known, terms) is verdict
        assert proves_recurrence(recurrence, taylor_recurrence(known), terms) is verdict


def test_initial_terms_alone_are_no_proof():
    tower = Evaluator(["", "t"])
    known, guess = (Ore(tower.values(map(parse, texts))) for texts in (EQUATION, ["2 + t^200", "4*t - 1"]))
    steps, first = taylor_recurrence(known), [tower.tower.number(1)]
    terms, wrong = Relations.of(steps).continued(first, 200), taylor_recurrence(guess)
    assert Relations.of(wrong).hold(terms)
    assert not proves_equation(guess, known, first)

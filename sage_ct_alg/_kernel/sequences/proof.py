"""Proofs that a guessed operator G annihilates a series, by right division and initial terms.

Let A be an operator that is known to annihilate y. If A = Q G, then G y is a solution of Q, and so it is zero as
soon as enough of its first terms are. The least operator of y divides every other one from the right, so it always
has such a proof. All of this is exact arithmetic over K.
"""

from collections.abc import Sequence

from ..curve.tower import Element
from ..operator.ore import Ore
from ..operator.taylor import Relations, integer_roots, taylor_recurrence


def proves_equation(guess: Ore, known: Ore, first: Sequence[Element]) -> bool:
    """Return whether G y = 0 follows, for the solution y of the known equation whose free terms are ``first``.

    Let G t^s start with the power t^(s+d). If G y is not zero, it starts with some t^(s+d) that Q sends to a higher
    power than usual. Then so does A with t^s, which means that a_s is free. So G is tested on the free terms only.
    """
    return not known.remainder(guess) and Relations.of(taylor_recurrence(guess)).hold(first)


def proves_recurrence(guess: Ore, known: Ore, first: Sequence[Element]) -> bool:
    """Return whether G a = 0 follows for all n >= 0, where ``known`` and ``first`` give the terms a.

    Let g and h be the leading coefficients of G and A, and k the difference of their orders. Division without
    fractions gives g(n) ... g(n + k) A = Q G, where Q has polynomial coefficients and the leading one is
    h(n) g(n) ... g(n + k - 1). Past the integer roots of g and h, it fixes each term of G a from the k before it.
    """
    if known.remainder(guess):
        return False
    roots = [*integer_roots(guess.coefficients[-1]), *integer_roots(known.coefficients[-1])]
    terms = Relations.of(known).continued(first, known.order + 1 + max([-1, *roots]))
    return Relations.of(guess).hold(terms, guess.order)

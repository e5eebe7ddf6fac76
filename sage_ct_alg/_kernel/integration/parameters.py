"""Numbers for the parameters of an integral.

A short algebraic number takes the place of its name. So the integral is judged at that very point, however special it
is. Other real numbers stay names with values, as they do in ``near``. So do the transcendental constants of an
integrand such as 2^(-x), which has a differential equation only over the field with log(2) as a parameter.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from ...errors import InputError, advice
from ..catalogue.table import call, calls_in
from ..definite.moduli import moduli
from ..definite.turning import has_root
from ..evaluation.integrand import Integrand
from ..expressions.parts import is_algebraic, rational_value
from ..expressions.tree import Node, fold, names, product, rewrite, substitute, symbol
from ..functions.reader import Reader
from ..printing.text import to_text
from ..real.balls import is_real, is_real_number
from ..syntax.integrals import Bound

_LONGEST_ROOT = 100  # an exponent with a larger denominator is cheaper as a name


class Numerical(NamedTuple):
    """An integral in which every name but x and t has one of the ``values``."""

    integrand: Integrand
    lower: Bound
    upper: Bound
    conditions: Sequence[Node]
    values: Mapping[str, Node]


def put_in(
    integrand: Integrand,
    lower: Bound,
    upper: Bound,
    conditions: Sequence[Node],
    at: Mapping[str, Node],
    spare: Collection[str] = (),
) -> Numerical:
    """Return an integral at the given numbers. Of their names, only the ``spare`` ones need not occur."""
    finite = [bound for bound in (lower, upper) if isinstance(bound, Node)]
    used = names(integrand.f, *finite) - {integrand.x, integrand.t, "pi"}
    if missing := used - at.keys():
        raise InputError(f"a value needs a number for {', '.join(sorted(missing))}; give {advice('at=', '--at')}")
    if unused := at.keys() - used - names(*conditions) - {*spare}:
        raise InputError(f"a number is given for {', '.join(sorted(unused))}, which is no parameter of the integral")
    if own := next((node.value.name for node in calls_in(integrand.f) if node.value.equation), None):
        raise InputError(f"{own} stands for any solution of its equation, so it has no value")
    for name, tree in at.items():
        if names(tree) - {"pi"}:
            raise InputError(f"the value of {name} must be a number")
    turning = any(map(has_root, finite))
    exact = {name: tree for name, tree in at.items() if _is_put_in(name, tree, integrand.f, turning)}
    lower, upper = (substitute(bound, exact) if isinstance(bound, Node) else bound for bound in (lower, upper))
    known = [substitute(c, exact) for c in conditions if names(c) <= {*at, integrand.t, "pi"}]
    values = {name: tree for name, tree in at.items() if name not in exact}
    f = substitute(integrand.f, exact)
    if not is_algebraic(f) and not moduli(f) and not _is_readable(f, integrand):
        named, constants = _with_named_constants(f, integrand.x, {*names(f, *finite), *at, integrand.t})
        if constants and _is_readable(named, integrand):
            f, values = named, {**values, **constants}
            lower, upper = (_by_names(b, constants) if isinstance(b, Node) else b for b in (lower, upper))
    return Numerical(replace(integrand, f=f), lower, upper, known, values)


def _is_readable(f: Node, integrand: Integrand) -> bool:
    try:
        Reader(f, replace(integrand, f=f).variables(), 2, limits=integrand.limits, integrated=1)
    except InputError:
        return False
    return True


def _with_named_constants(f: Node, x: str, taken: Collection[str | None]) -> tuple[Node, dict[str, Node]]:
    """Return f with c^z as exp(z log c), and a new name for each call that is a real number; and those numbers."""
    texts, constants = dict[str, str](), dict[str, Node]()
    fresh = (name for k in count() if (name := f"c{k}") not in {x, *taken})

    def named(node: Node) -> Node | None:
        if node.kind != "call" or not is_real_number(value := substitute(node, constants)):
            return None
        if (text := to_text(value)) not in texts:
            texts[text] = next(fresh)
            constants[texts[text]] = value
        return symbol(texts[text])

    def as_exponential(node: Node) -> Node | None:
        if node.kind != "power" or x not in names(node.args[1]) or x in names(node.args[0]):
            return None
        return call("exp", product(node.args[1], call("log", node.args[0])))

    f = rewrite(rewrite(f, as_exponential), named)
    return f, {name: value for name, value in constants.items() if name in names(f)}


def _by_names(bound: Node, constants: Mapping[str, Node]) -> Node:
    """Return a bound with the names that the integrand has for its constants."""
    symbols = {to_text(value): symbol(name) for name, value in constants.items()}
    return rewrite(bound, lambda node: symbols.get(to_text(node)) if node.kind == "call" else None)


def _is_put_in(name: str, value: Node, f: Node, turning: bool) -> bool:
    """Return whether a value takes the place of its name."""
    if value.kind == "number":
        in_exponents = fold(f, lambda node, args: any(args) or (node.kind == "power" and name in names(node.args[1])))
        return value.value.q <= _LONGEST_ROOT or not in_exponents
    if is_algebraic(value):
        return not turning or rational_value(value) is not None or bool(names(value))
    return not is_real(value)

"""An integral as the user gave it, made ready for the finder.

A bound that moves or is complex is fixed by the substitution x = a + b u, which keeps the telescoper. That is not done
if it would put t into a frequency, or a root of a high degree or a transcendental number into the integrand, nor for
abs. The path must then be real.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ..catalogue.table import TABLE, call
from ..evaluation.evaluator import Evaluator
from ..evaluation.integrand import Integrand
from ..expressions.parts import algebraic_parts, is_algebraic
from ..expressions.tree import Node, difference, names, number, product, rewrite, substitute, symbol, total
from ..functions.angles import angles
from ..functions.reader import Reader
from ..operator.normal_form import T
from ..printing.elements import tree_of
from ..printing.text import to_text
from ..real.balls import is_real_number
from ..real.branch import is_plainly_real, variables_of
from ..real.polynomial_root import roots_in
from ..syntax.integrals import Bound
from .guards import Guard, guards
from .moduli import is_always_real, moduli
from .operations import Differentiation, Shifting
from .turning import has_root, resolved

Near = Mapping[str, Node]
"""Real numbers, by the names that have them."""


@dataclass(frozen=True)
class Question:
    """An integral with a real or a straight path. ``shown`` is the user's variable, as a tree in that of f."""

    integrand: Integrand
    lower: Bound
    upper: Bound
    shown: Node
    variables: Sequence[str]
    """x, t and the parameters of the integrand and the bounds."""
    known: Sequence[str]
    """Those, and any other names on which a decision may depend."""
    near: Near
    operation: Differentiation
    conditions: Sequence[Node]
    """What the user asserts to be positive."""
    guards: Sequence[Guard]
    """Those of the transcendental bounds."""
    continued: bool = False
    scaled: tuple[Node, Node] | None = None
    """After a substitution: the user's integrand and the slope, whose product is that of the question."""


def prepared(
    integrand: Integrand, lower: Bound, upper: Bound, near: Near, conditions: Sequence[Node] = (), shift: bool = False
) -> Question:
    """Return the question in the variable in which it is answered."""
    operation = Shifting() if shift else Differentiation()
    x, limits, finite = integrand.x, integrand.limits, [b for b in (lower, upper) if isinstance(b, Node)]
    if integrand.curves:
        raise InputError("the branch of a curve cannot be told; write the integrand with radicals")
    if not finite and lower == upper:
        raise InputError("the two bounds are the same infinity")
    turning = any(map(has_root, finite))
    own = names(*finite) - {x, "pi"}
    variables = replace(integrand, f=total([integrand.f, *map(symbol, own)])).variables()
    known = [*variables, *sorted((names(*conditions) | {"pi"}) - {*variables})]
    if (unknown := near.keys() - {*known[T:]}) and (missing := {*known[T:]} - near.keys() - {"pi"}):
        raise InputError(f"near has a value for {min(unknown)}, which does not occur, and none for {min(missing)}")
    near = {name: _real_number(name, near[name], known, integrand) for name in known[T:] if name in near}
    if turning:
        lower, upper = (resolved(bound, known, near, limits) for bound in (lower, upper))
    (lower, first), (upper, last) = (_checked_bound(bound, known, integrand) for bound in (lower, upper))
    finite = [b for b in (lower, upper) if isinstance(b, Node)]
    values = [] if turning else Evaluator(known, limits).values(filter(is_algebraic, finite))
    f = _on_the_real_line(integrand.f, known, integrand) if all(map(is_plainly_real, values)) else integrand.f
    integrand = replace(integrand, f=f)
    question = Question(integrand, lower, upper, symbol(x), variables, known, near, operation, conditions, first + last)
    operation.check_cut(names(*moduli(f)), known[T])
    is_fixed = all(map(is_plainly_real, values)) and not own
    if is_fixed or moduli(f) or len(values) < len(finite):
        return question
    if shift and known[T] in own:  # only the substitution may make this an integrand with a recurrence
        if angles(f, variables, 1, 2, limits):
            raise InputError(f"a bound cannot hold {known[T]} if a sine or an exponential is more than a factor")
    elif operation.reader(f, variables, limits).angles:  # as the user wrote it, so that a refusal shows no substitution
        return question
    if "pi" in names(*finite) and "pi" not in variables:
        variables = (*variables, "pi")
    return _with_fixed_bounds(replace(question, variables=variables, known=[*dict.fromkeys([*variables, *known])]))


def _with_fixed_bounds(question: Question) -> Question:
    """Return the integral from 0 to 1, or between 0 and an infinity."""
    integrand, lower, upper = question.integrand, question.lower, question.upper
    if isinstance(lower, Node) and isinstance(upper, Node):
        start, slope, lower, upper = lower, difference(upper, lower), number(0), number(1)
    elif isinstance(lower, Node):
        start, slope, lower = lower, number(1), number(0)
    else:
        assert isinstance(upper, Node)
        start, slope, upper = upper, number(1), number(0)
    shown = total([start, product(slope, symbol(integrand.x))])
    f = substitute(integrand.f, {integrand.x: shown})
    if question.operation.is_shift:  # which tells by the trees whether a function holds n
        parts = {part: Evaluator(question.known, integrand.limits).value(part) for part in algebraic_parts(f)}
        free = {part: tree_of(c) for part, c in parts.items() if not c.tower.generators and T not in variables_of(c)}
        f = rewrite(f, free.get)
    integrand = replace(integrand, f=product(f, slope))
    return replace(question, integrand=integrand, lower=lower, upper=upper, shown=shown, scaled=(f, slope))


def _real_number(name: str, tree: Node, known: Sequence[str], integrand: Integrand) -> Node:
    """Return a value of near, as a fraction if it is one."""
    if tree.kind == "number":
        return tree
    error = InputError(f"near must be a real number, or a dictionary of them, but {name} is {to_text(tree)[:60]}")
    if not names(tree) and is_algebraic(tree):
        try:
            c = Evaluator(known, integrand.limits).value(tree)
        except InputError as cause:
            raise InputError(f"{error}: {cause}") from None
        if (value := c.as_constant()) is not None and value.degree() < 1:
            return number(value[0])
        if is_plainly_real(c):
            return tree
    if not is_real_number(tree):
        raise error
    return tree


def _checked_bound(bound: Bound, known: Sequence[str], integrand: Integrand) -> tuple[Bound, list[Guard]]:
    """Return a bound, in radicals if it turns out to be algebraic, and else with its guards."""
    if not isinstance(bound, Node):
        return bound, []
    if integrand.x in names(bound):
        raise InputError(f"a bound cannot hold the variable of integration {integrand.x}")
    if is_algebraic(bound):
        return bound, []
    if roots_in(bound) or moduli(bound):
        raise InputError("a bound with abs or RootOf cannot hold other functions")
    if (value := Reader(bound, known, 1, limits=integrand.limits, integrated=0).function).is_algebraic():
        return tree_of(value.coefficient()), []
    # Only what moves has guards, so here every name is a variable. That is not allowed for the name pi.
    renamed, variables = substitute(bound, {"pi": symbol("_pi")}), ["_pi" if name == "pi" else name for name in known]
    return bound, guards(Reader(renamed, variables, len(known), limits=integrand.limits, integrated=0), renamed)


def _on_the_real_line(tree: Node, known: Sequence[str], integrand: Integrand) -> Node:
    """Return a tree with (c exp(z))^e as c^e exp(e z) and log(c exp(z)) as log(c) + z, wherever z is real."""

    def simplified(node: Node) -> Node | None:
        is_log = node.value is TABLE["log"]
        if not (is_log or node.kind == "power"):
            return None
        factors = node.args[0].args if node.args[0].kind == "product" else node.args[:1]
        waves = [f for f in factors if f.value is TABLE["exp"] and is_always_real(f.args[0], known, integrand.limits)]
        if not waves:
            return None
        z, c = total([wave.args[0] for wave in waves]), [f for f in factors if f not in waves]
        rest = [Node(node.kind, [product(*c), *node.args[1:]], node.value, node.place)] if c else []
        return total([z, *rest]) if is_log else product(call("exp", product(node.args[1], z), place=node.place), *rest)

    return tree if is_algebraic(tree) else rewrite(tree, simplified)

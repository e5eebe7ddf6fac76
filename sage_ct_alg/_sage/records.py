"""Results from the JSON of the command line. A record is checked whole, and opens as it is written."""

from itertools import pairwise
from typing import Any

from sage.rings.rational_field import QQ

from .._kernel.analytic.digits import bits_of, checked_digits
from .._kernel.arithmetic.flint import acb, arb, precision
from .._kernel.asymptotics.formula import Formula
from .._kernel.evaluation.evaluator import Evaluator
from .._kernel.expressions.limits import Limits
from .._kernel.expressions.parts import is_algebraic
from .._kernel.expressions.tree import Node, fold, names
from .._kernel.operator.normal_form import Operator
from .._kernel.real.validity import Validity
from .._kernel.syntax.naming import variable_name
from .._kernel.syntax.parser import parse
from .._kernel.syntax.tokens import tokens
from ..errors import InputError, excerpt
from .asymptotics import Asymptotics
from .conversion.balls import sage_ball
from .conversion.symbolic import right_side, to_symbolic
from .operators.from_kernel import to_recurrence, to_sage
from .results import CreativeTelescoping, IntegralEquation

Record = dict[str, Any]

_TYPES = {
    "variable": str,
    "shift": bool,
    "order": int,
    "coefficients": list,
    "exceptions": list,
    "certificate": list,
    "rhs": str,
    "antiderivative": str,
    "terms": list,
    "asymptotics": dict,
    "value": list,
    "digits": int,
    "curve": dict,
    "point": dict,
    "continuation": bool,
}
_TYPE_NAMES = {str: "a string", bool: "true or false", int: "an integer", list: "a list", dict: "an object"}
_RESULTS = ("antiderivative", "asymptotics", "value", "terms", "certificate", "rhs")  # a record has at most one
_NEEDS = {
    "coefficients": "variable",
    "antiderivative": "variable",
    "value": "digits",
    "order": "coefficients",
    "certificate": "coefficients",
    "rhs": "coefficients",
    "exceptions": "coefficients",
    "intervals": "point",
    "point": "walls",
    "walls": "continuation",
}


def from_record(record: Record, limits: Limits) -> Any:
    """Return the result in a record. Keys that are not known are passed over."""
    _check_keys(record)
    t = record.get("variable", "")
    if "asymptotics" in record:
        return Asymptotics(Formula.from_record(record["asymptotics"], limits))
    if "value" in record:
        return _ball(record["value"], checked_digits(record["digits"], limits))
    if "antiderivative" in record:
        return to_symbolic(_tree(record["antiderivative"], limits), [t])
    if "terms" in record:
        terms = [_term(text, t, limits) for text in record["terms"]]
        return (terms, _operator(record, limits)) if "coefficients" in record else terms
    operator = _operator(record, limits)
    if "rhs" in record:
        rhs = right_side(_tree(record["rhs"], limits), t, record.get("shift", False))
        return IntegralEquation(operator, rhs)._within(_validity(record, limits) if "intervals" in record else None)
    if "certificate" in record:
        parts = tuple(to_symbolic(_tree(text, limits), [t]) for text in record["certificate"])
        return CreativeTelescoping(operator, parts if len(parts) > 1 else parts[0])
    return operator


def _check_keys(record: Record) -> None:
    """Refuse values of the wrong type, and keys that do not go together."""
    for key, wanted in _TYPES.items():
        if key in record and type(record[key]) is not wanted:
            raise InputError(f'"{key}" must be {_TYPE_NAMES[wanted]}, not {excerpt(record[key])}')
    for key, other in _NEEDS.items():
        if key in record and other not in record:
            raise InputError(f'it has "{key}" without "{other}"')
    results = [key for key in _RESULTS if key in record]
    if not results and "coefficients" not in record:
        raise InputError('it has none of "coefficients", "antiderivative" and "terms"')
    if results in (["antiderivative"], ["asymptotics"], ["value"]) and "coefficients" in record:
        results.append("coefficients")
    if len(results) > 1:
        raise InputError(f'it has both "{results[0]}" and "{results[1]}"')
    if "coefficients" in record and not record.get("shift") and (extra := record.keys() & {"terms", "exceptions"}):
        raise InputError(f'"{min(extra)}" go with a recurrence, but "shift" is not true')
    if "certificate" in record and not record["certificate"]:
        raise InputError("the list of certificates is empty")
    if record.get("shift") and len(record.get("certificate", ())) > 1:
        raise InputError("a recurrence has only one certificate")
    if not all(type(n) is int and n >= 0 for n in record.get("exceptions", ())):
        raise InputError(f'"exceptions" must be nonnegative integers, not {excerpt(record["exceptions"])}')
    if not all(isinstance(m, str) for m in record.get("curve", {}).values()):
        raise InputError('"curve" must map a name to the text of a polynomial')
    if "variable" in record and variable_name(record["variable"]) != record["variable"]:
        raise InputError(f"{excerpt(record['variable'])} is not the name of a variable")


def _operator(record: Record, limits: Limits) -> Any:
    """Return the differential operator or the recurrence."""
    t, texts = record["variable"], record["coefficients"]
    if not texts:
        raise InputError("the list of coefficients is empty")
    if record.get("order", len(texts) - 1) != len(texts) - 1:
        raise InputError(f"the order is {excerpt(record['order'])}, but the coefficients give {len(texts) - 1}")
    trees = [_tree(text, limits) for text in texts]
    wanted = f"the coefficients must be polynomials in {t} and the parameters, over the algebraic numbers"
    if not all(map(is_algebraic, trees)):
        raise InputError(wanted)
    parameters = sorted(names(*trees) - {t})
    limits.check("parameters", len(parameters))
    evaluator = Evaluator(("", t, *parameters), limits)
    values, tower = evaluator.values(trees), evaluator.tower
    if any(z is not tower.theta for z in tower.generators) or not all(c.den.is_constant() for c in values):
        raise InputError(wanted)
    if not values[-1]:
        raise InputError("the last coefficient is zero")
    operator = Operator.with_coefficients(values)
    if record.get("shift"):
        return to_recurrence(operator)._failing_at(record.get("exceptions", ()))
    return to_sage(operator)


def _validity(record: Record, limits: Limits) -> Validity:
    """Return where an equation holds."""
    for key in ["walls"] if record["intervals"] is None else ["intervals", "walls"]:
        pairs = record[key]
        if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
            raise InputError(f'"{key}" must be a list of pairs, not {excerpt(pairs)}')
    return Validity.from_record(record["variable"], record, lambda text: _tree(text, limits))


def _ball(parts: list[Any], digits: int) -> Any:
    """Return the ball with a real part, and perhaps an imaginary one."""
    error = InputError(f'"value" must be a list of one or two decimal balls, not {excerpt(parts)}')
    if len(parts) not in (1, 2) or not all(isinstance(part, str) for part in parts):
        raise error
    with precision(bits_of(digits) + 32):
        try:
            ball = acb(*map(arb, parts))
        except ValueError:
            raise error from None
    if not ball.is_finite():
        raise error
    return sage_ball(ball, digits)


def _term(text: Any, n: str, limits: Limits) -> Any:
    tree = _tree(text, limits)
    if n in names(tree):
        raise InputError(f"the term {excerpt(text)} holds the index {n}")
    return to_symbolic(tree)


def _tree(text: Any, limits: Limits) -> Node:
    """Return the tree of what the package has printed, in which every word but I is a name or is called."""
    if not isinstance(text, str):
        raise InputError(f"an expression must be a string, not {excerpt(text)}")
    limits.check("length", len(text))
    pairs = pairwise([*tokens(text), None])
    words = {word.text for word, after in pairs if word and word.kind == "name" and not (after and after.kind == "(")}
    tree = parse(text, words - {"I", "sqrt"}, limits)
    _check_numbers(tree, limits)
    return tree


def _check_numbers(tree: Node, limits: Limits) -> None:
    """Refuse the powers and the calls that Sage would work out as it builds them, if they are past the limits."""

    def bits(node: Node, args: list[int]) -> int:
        if node.kind == "number":
            return int(node.value.height_bits())
        if node.kind == "call":
            for index in node.args if node.value.name in ("gamma", "psi") else node.args[:-1]:
                limits.check("index", _magnitude(index), node.place)
        if node.kind != "power":
            return sum(args)
        exponent = _magnitude(node.args[1])
        limits.check("degree", exponent, node.place)
        limits.check("size", args[0] * exponent, node.place)
        return args[0] * exponent

    fold(tree, bits)


def _magnitude(tree: Node) -> int:
    """Return the absolute value of a tree, rounded up, if it is a rational number, and else 1."""
    if tree.kind == "number":
        return int(abs(tree.value).ceil())
    if names(tree):
        return 1
    value = to_symbolic(tree)
    return int(abs(QQ(value)).ceil()) if value.is_numeric() and value.pyobject() in QQ else 1

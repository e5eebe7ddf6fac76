"""Running a subcommand, and the text of its result."""

import json
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from .._kernel.curve.integrand import Curves, Integrand, curve_variable
from .._kernel.curve.rendering import tree_of
from .._kernel.curve.tower import Element
from .._kernel.operator.normal_form import Operator
from .._kernel.operator.text import coefficient_trees, operator_text, unused_name
from .._kernel.problems import antiderivatives, diagonals, double, telescoping
from .._kernel.problems.options import Options, resources
from .._kernel.syntax.expression import names
from .._kernel.syntax.limits import Limits
from .._kernel.syntax.parser import parse, variable_name
from .._kernel.syntax.printing import to_text
from ..errors import InputError
from ..saved import FORMAT_VERSION
from .files import read_text


def run(arguments: Namespace) -> str:
    """Return the output of a subcommand."""
    command, t = arguments.command, variable_name(arguments.t)
    limits = Limits.from_option({n: _integer(v) for n, _, v in (word.partition("=") for word in arguments.limit)})
    options = Options(resources=resources(not arguments.no_proof, None, arguments.workers), progress=None)
    text = _text(
        "the function", *((None, "-") if arguments.f == "-" and not arguments.file else (arguments.f, arguments.file))
    )
    variables = [variable_name(name) for name in (arguments.variables or "x,y,z").split(",")]
    curves = _curves(arguments, [*variables[: 2 if arguments.variables is None else None], t], limits)
    f = parse(text, {*variables, t, "y", *(name for name, _ in curves)}, limits)
    if arguments.variables is None:
        last = max(variables.index(name) for name in {"x", *names(f) - dict(curves).keys()} if name in variables)
        variables = variables[: max(last + 1, 2 if command == "diagonal" else 1)]
    if command == "diagonal":
        direction = arguments.direction and [*map(_integer, arguments.direction.split(","))]
        return _output(arguments, diagonals.diagonal_operator(f, variables, t, direction, curves, limits, options))
    if command == "constant-term":
        return _output(arguments, diagonals.constant_term_operator(f, variables, t, limits, options))
    if command == "antiderivative":
        g = antiderivatives.antiderivative(
            Integrand(f, variable_name(arguments.variables), None, curves, limits).element()
        )
        if arguments.format == "json":
            return _json({"variable": variables[0], "antiderivative": to_text(tree_of(g))}, curves)
        return to_text(tree_of(g), arguments.format)
    double.check_dimension(variables, curves)
    if len(variables) == 2:
        value = double.double_integrand(f, variables[0], variables[1], t, limits)
        operator = double.double_telescoper(value, options)
        return _output(
            arguments, operator, double.double_certificates(operator, value) if arguments.certificate else ()
        )
    value = Integrand(f, variables[0], t, curves, limits).element()
    operator = telescoping.telescoper(value, options)
    return _output(
        arguments, operator, [antiderivatives.certificate(operator, value)] if arguments.certificate else [], curves
    )


def _text(what: str, given: str | None, path: str | None) -> str:
    if given is not None and path is None:
        return given
    if path is not None and given is None:
        return read_text(path)
    raise InputError(f"give {what} once: as an argument, or in a file")


def _curves(arguments: Namespace, variables: Sequence[str], limits: Limits) -> Curves:
    if arguments.curve is None and arguments.curve_file is None:
        return []
    m = parse(_text("the curve", arguments.curve, arguments.curve_file), {*variables, "y"}, limits, equation=True)
    return [(curve_variable(m, variables), m)]


def _integer(word: str) -> int | str:
    """Return a number, or else the word, for the check that knows what it is for."""
    return int(word) if word.strip().isdecimal() and len(word) < 100 else word


def _output(arguments: Namespace, operator: Operator, certificates: Sequence[Element] = (), curves: Curves = ()) -> str:
    trees, t, style = coefficient_trees(operator), operator.names[0], arguments.format
    if style != "json":
        first = operator_text(trees, t, style, unused_name(operator.names))
        return "\n".join([first, *(to_text(tree_of(g), style) for g in certificates)])
    record = {"variable": t, "order": operator.order, "coefficients": [*map(to_text, trees)]}
    return _json(
        {**record, "certificate": [to_text(tree_of(g)) for g in certificates]} if certificates else record, curves
    )


def _json(record: dict[str, Any], curves: Curves) -> str:
    curve = {"curve": {name: to_text(m) for name, m in curves}} if curves else {}
    return json.dumps({"version": FORMAT_VERSION, **record, **curve})

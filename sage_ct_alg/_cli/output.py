"""The text of a result, in the format that was asked for."""

import json
from collections.abc import Sequence
from typing import Any

from .._format import JSON_VERSION
from .._kernel.curve.tower import Element
from .._kernel.evaluation.integrand import Curves
from .._kernel.operator.normal_form import Operator
from .._kernel.operator.text import coefficient_trees, operator_text, unused_name
from .._kernel.printing.elements import tree_of
from .._kernel.printing.export import exported
from .._kernel.printing.text import to_text
from .._kernel.syntax.expression import symbol


def operator_output(style: str, operator: Operator, certificates: Sequence[Element] = (), curves: Curves = ()) -> str:
    """Return an operator and its certificates, one on each line, or as JSON."""
    trees, t = coefficient_trees(operator), operator.names[0]
    if style != "json":
        # All lines are renamed together, so that a name means the same in each.
        variables = [t, *(g.tower.names[0] for g in certificates), *dict(curves)]
        variable, *safe = exported([symbol(t), *trees, *map(tree_of, certificates)], style, variables)
        first = operator_text(safe[: len(trees)], variable.value, style, unused_name(operator.names))
        return "\n".join([first, *(to_text(g, style) for g in safe[len(trees) :])])
    record = {"variable": t, "order": operator.order, "coefficients": [*map(to_text, trees)]}
    if certificates:
        record["certificate"] = [to_text(tree_of(g)) for g in certificates]
    return _json(record, curves)


def antiderivative_output(style: str, g: Element, curves: Curves) -> str:
    """Return an antiderivative as one line, or as JSON."""
    if style == "json":
        return _json({"variable": g.tower.names[0], "antiderivative": to_text(tree_of(g))}, curves)
    (tree,) = exported([tree_of(g)], style, [g.tower.names[0], *dict(curves)])
    return to_text(tree, style)


def _json(record: dict[str, Any], curves: Curves) -> str:
    curve = {"curve": {name: to_text(m) for name, m in curves}} if curves else {}
    return json.dumps({"version": JSON_VERSION, **record, **curve})

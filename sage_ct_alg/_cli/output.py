"""The text of a result, in the format that was asked for."""

import json
from collections.abc import Sequence
from typing import Any

from .._kernel.curve.tower import Element
from .._kernel.evaluation.integrand import Curves
from .._kernel.operator.normal_form import Operator
from .._kernel.operator.text import coefficient_trees, operator_text, unused_name
from .._kernel.printing.elements import tree_of
from .._kernel.printing.text import to_text
from ..saved import FORMAT_VERSION


def operator_output(style: str, operator: Operator, certificates: Sequence[Element] = (), curves: Curves = ()) -> str:
    """Return an operator and its certificates, one on each line, or as JSON."""
    trees, t = coefficient_trees(operator), operator.names[0]
    if style != "json":
        first = operator_text(trees, t, style, unused_name(operator.names))
        return "\n".join([first, *(to_text(tree_of(g), style) for g in certificates)])
    record = {"variable": t, "order": operator.order, "coefficients": [*map(to_text, trees)]}
    if certificates:
        record["certificate"] = [to_text(tree_of(g)) for g in certificates]
    return _json(record, curves)


def antiderivative_output(style: str, g: Element, curves: Curves) -> str:
    """Return an antiderivative as one line, or as JSON."""
    if style == "json":
        return _json({"variable": g.tower.names[0], "antiderivative": to_text(tree_of(g))}, curves)
    return to_text(tree_of(g), style)


def _json(record: dict[str, Any], curves: Curves) -> str:
    curve = {"curve": {name: to_text(m) for name, m in curves}} if curves else {}
    return json.dumps({"version": FORMAT_VERSION, **record, **curve})

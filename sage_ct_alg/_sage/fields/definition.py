"""What defines a field A = C(t)(x)[y]/(m), checked and evaluated once."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sage.rings.function_field.function_field import FunctionField
from sage.structure.element import parent

from ..._kernel.arithmetic.polynomials import frozen
from ..._kernel.evaluation.evaluator import Evaluator
from ..._kernel.evaluation.integrand import Integrand
from ..._kernel.expressions.limits import Limits
from ..._kernel.expressions.tree import AlgebraicNumber, Node, leaves, names, rewrite, symbol, total
from ..._kernel.numbers.roots import Root
from ..._kernel.operator.text import free_name
from ..._kernel.printing.text import to_text
from ..._kernel.syntax.naming import Parameters, check_names
from ...errors import InputError
from ..conversion.plain import dump_tree, load_tree
from ..conversion.reading import defining_curves, read, variable_name
from ..conversion.writing import generators, tower_of_rings


@dataclass(frozen=True)
class Definition:
    """Two definitions are equal if they give the same equation over the same constants."""

    key: tuple[Any, ...]
    y: str
    t: str | None
    m: Node = field(compare=False)
    constants: Sequence[Node] = field(compare=False)
    evaluator: Evaluator = field(compare=False)

    @staticmethod
    def of(
        m: Node, x: str, y: str, t: str | None, parameters: Collection[str], constants: Sequence[Node], limits: Limits
    ) -> Definition:
        """Return the definition of a field that also holds the given parameters and algebraic constants."""
        extra = total([symbol(name) for name in parameters if name])
        t = "t" if t is None and "t" in names(m, extra) - {x, y} else t
        variables = Integrand(extra, x, t, [(y, m)], limits).variables()
        *constants, m = _with_distinct_names([*constants, m], {*variables, y})
        evaluator = Evaluator(variables, limits)
        evaluator.values(constants)
        evaluator.add_curve(y, m, over_constants=True)
        evaluator.seal()
        tower = evaluator.tower
        if any(z.meaning.kind == "power" and z is not tower.theta for z in tower.generators):
            raise InputError(f"m must be a polynomial in {y} over the rational functions; it holds a radical")
        for leaf in leaves("algebraic", m, *constants):  # so that what an element prints can be read again
            evaluator.symbols.setdefault(leaf.value.name, evaluator.value(leaf))
        root = evaluator.symbols[y]
        given = leaves("algebraic", *(z.meaning for z in tower.generators))
        embedded = tuple(leaf.value.origin.parent().coerce_embedding() is not None for leaf in given)
        place = Root.enclosed(tower.constants.minimal, lambda: tower.constants.ball)
        theta = tower.theta and (place, to_text(tower.theta.meaning), embedded)
        key = (tower.names, theta, *map(frozen, [root.num, root.den, *(z.relation for z in tower.generators)]))
        return Definition(key, y, t, m, constants, evaluator)

    @staticmethod
    def read(m: Any, x: Any, y: Any, t: Any, parameters: Parameters, limits: Limits) -> Definition:
        """Return the definition in the arguments of the constructor."""
        t = None if t is None else variable_name(t)
        if isinstance(m, FunctionField):
            return Definition._of_function_field(m, t, parameters, limits)
        if x is None or y is None:
            raise InputError('name the variables of the curve, as in AlgebraicFunctionField(m, "x", "y")')
        x, y = variable_name(x), variable_name(y)
        tree = read(m, [x, y, t or "t"], limits, equation=True, parameters=parameters)
        check_names([tree], [x, y, t] if t else {x, y, "t"} - {*(parameters or ())}, parameters)
        return Definition.of(tree, x, y, t, parameters or (), _numbers_of(parent(m)), limits)

    @staticmethod
    def _of_function_field(function_field: Any, t: str | None, listed: Parameters, limits: Limits) -> Definition:
        read(function_field.one())  # refuses a positive characteristic
        x = function_field.rational_function_field().variable_name()
        parameters = [*generators(function_field.constant_base_field())]
        y = next(name for name in ("y", "y0", "y1") if name not in [x, *parameters])
        (y, m), *others = defining_curves(function_field) or [(y, symbol(y))]
        if others:
            raise InputError(
                "this is a tower of function fields; pass F.simple_model()[0], or use its elements directly"
            )
        t = parameters[0] if t is None and len(parameters) == 1 else t
        check_names([], [x, y], listed)
        numbers = _numbers_of(function_field.constant_base_field())
        return Definition.of(m, x, y, t, [*parameters, *(listed or ())], numbers, limits)

    def dump(self) -> dict[str, Any]:
        """Return the definition as plain data."""
        x, *parameters = self.evaluator.tower.names
        trees = {"m": dump_tree(self.m), "constants": [*map(dump_tree, self.constants)]}
        variables = {"x": x, "y": self.y, "t": self.t, "parameters": [name for name in parameters if name]}
        return {**variables, **trees, "limits": asdict(self.evaluator.tower.limits)}

    @staticmethod
    def load(data: dict[str, Any], limits: Limits) -> Definition:
        """Invert :meth:`dump`."""
        m, constants = load_tree(data["m"]), [*map(load_tree, data["constants"])]
        return Definition.of(m, data["x"], data["y"], data["t"], data["parameters"], constants, limits)


def _with_distinct_names(trees: Sequence[Node], taken: set[str]) -> list[Node]:
    """Return the trees with a name of its own for each algebraic number; all those of QQbar come as alpha."""
    renamed: dict[AlgebraicNumber, str] = {}

    def rename(node: Node) -> Node | None:
        if node.kind != "algebraic":
            return None
        if node.value not in renamed:
            renamed[node.value] = free_name(node.value.name, {*taken, *renamed.values()})
        return Node("algebraic", value=replace(node.value, name=renamed[node.value]))

    return [rewrite(tree, rename) for tree in trees]


def _numbers_of(ring: Any) -> list[Node]:
    """Return a generator of the number field under a ring, if there is one."""
    ring = tower_of_rings(ring)[-1]
    return [read(ring.gen())] if hasattr(ring, "absolute_polynomial") and ring.absolute_degree() > 1 else []

"""Where an equation holds, as data and as text.

>>> where = Validity("t", [(-1, number(-1)), (number(0), 1)])
>>> where.text(), where.record()["intervals"]
('for t < -1 or t > 0', [['-oo', '-1'], ['0', 'oo']])
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..arithmetic.polynomials import Poly, context
from ..catalogue.table import call
from ..expressions.tree import AlgebraicNumber, Node, difference, number, rewrite, substitute, symbol, total
from ..printing.text import polynomial_tree, to_text
from ..printing.tidy import tidied
from ..syntax.integrals import Bound
from .intervals import Interval
from .points import held
from .polynomial_root import with_calls
from .ranges import Range

_INFINITIES: dict[str, Bound] = {"oo": 1, "-oo": -1}


@dataclass(frozen=True)
class Validity:
    """Open intervals of t, for the parameters at ``point``; or else the values around the point, within some ``walls``.

    A wall is a pair of trees, of which the first is the greater. If it is ``continued``, the equation is that of the
    analytic continuation in the exponents. With ``shift``, t is an integer.
    """

    t: str
    intervals: Sequence[tuple[Bound, Bound]] | None
    point: Mapping[str, Node] = field(default_factory=dict)
    walls: Sequence[tuple[Node, Node]] = ()
    continued: bool = False
    shift: bool = False

    def mapped(self, f: Callable[[Node], Node]) -> "Validity":
        """Return the same statement with other trees, and so with other names."""
        point = {f(symbol(name)).value: f(value) for name, value in self.point.items()}
        intervals, walls = _mapped(self.intervals, f), _mapped(self.walls, f)
        return replace(self, t=f(symbol(self.t)).value, intervals=intervals, point=point, walls=walls)

    def moved(self, k: int) -> "Validity":
        """Return the statement for t - k in the place of t."""
        t, earlier = self.t, difference(symbol(self.t), number(k))
        point = {name: tidied(total([c, number(k)])) if name == t else c for name, c in self.point.items()}
        intervals = _mapped(self.intervals, lambda c: tidied(total([c, number(k)])))
        walls = _mapped(self.walls, lambda side: tidied(substitute(side, {t: earlier})))
        return replace(self, intervals=intervals, point=point, walls=walls)

    def text(self, style: str = "sage") -> str:
        """Return the statement in words, with formulas for a system or for LaTeX."""

        def word(text: str) -> str:
            return rf"\text{{{text}}}" if style == "latex" else text

        def between(a: Bound, b: Bound) -> str:
            if not isinstance(b, Node):
                return f"{t} > {to_text(a, style)}" if isinstance(a, Node) else word(f"all {kind} ") + t
            return (f"{to_text(a, style)} < " if isinstance(a, Node) else "") + f"{t} < {to_text(b, style)}"

        t, kind = to_text(symbol(self.t), style), "integer" if self.shift else "real"
        point = ", ".join(f"{to_text(symbol(name), style)} = {to_text(c, style)}" for name, c in self.point.items())
        if self.intervals is None:
            walls = word(" and ").join(f"{to_text(a, style)} > {to_text(b, style)}" for a, b in self.walls)
            text = word("around ") + point + word(", while ") + walls
        else:
            text = word("for integer " if self.shift and self.intervals != [(-1, 1)] else "for ")
            text += word(" or ").join(between(*pair) for pair in self.intervals)
            text += word(", at ") + point if point else ""
        text += word(", by analytic continuation") if self.continued else ""
        return text.replace(r" }\text{", " ")

    def record(self) -> dict[str, Any]:
        """Return plain data for JSON and for saved objects."""
        words = {sign: text for text, sign in _INFINITIES.items()}
        pairs = [[to_text(c) if isinstance(c, Node) else words[c] for c in pair] for pair in self.intervals or ()]
        return {
            "intervals": None if self.intervals is None else pairs,
            "point": {name: to_text(value) for name, value in self.point.items()},
            "walls": [[*map(to_text, pair)] for pair in self.walls],
            "continuation": self.continued,
            **({"shift": True} if self.shift else {}),
        }

    @staticmethod
    def from_record(t: str, record: Mapping[str, Any], read: Callable[[str], Node]) -> "Validity":
        """Return the statement of a record."""
        pairs = record["intervals"]
        intervals = pairs and [tuple(_INFINITIES.get(text) or read(text) for text in pair) for pair in pairs]
        point = {name: read(text) for name, text in record["point"].items()}
        walls = [(read(a), read(b)) for a, b in record["walls"]]
        return Validity(t, intervals, point, walls, record["continuation"], record.get("shift", False))


def _mapped(pairs: Sequence[tuple[Bound, Bound]] | None, f: Callable[[Node], Node]) -> Any:
    return pairs and [tuple(f(c) if isinstance(c, Node) else c for c in pair) for pair in pairs]


def on_intervals(found: Sequence[Interval], ranges: Sequence[Range]) -> Validity:
    """Return the statement for some intervals, which are made of the cells of some ranges."""
    within = ranges[0]
    ends: list[tuple[Bound, Bound]] = [(a.tree() if a else -1, b.tree() if b else 1) for a, b in found]
    used = {name for own in ranges for name in own.used()} - {within.names[1]}
    point = {name: c for name, c in within.sample.items() if name in used}
    return Validity(within.names[1], ends, point).mapped(_named)


def around(within: Range) -> Validity:
    """Return the statement for one cell. Of walls that differ by a constant, only the nearest is named."""
    nearest: dict[object, tuple[Any, tuple[Node, Node]]] = {}
    for wall in within.walls:
        p = wall.polynomial * wall.sign
        constant = p.to_dict().get((0,) * len(within.names), 0)
        rest = p - constant
        is_definite = constant > 0 and all(c > 0 and not any(k % 2 for k in m) for m, c in rest.terms())
        if within.depends(wall) - {"pi"} and not is_definite:
            content, shape = rest.primitive()
            leaves = [tidied(with_calls(wall.at)) if wall.at else number(0), *map(symbol, within.names[1:])]
            key, offset = (to_text(polynomial_tree(shape, leaves)), held(shape)[0]), constant / number(content).value
            if key not in nearest or offset < nearest[key][0]:
                nearest[key] = offset, _inequality(p, leaves)
    point = {name: c for name, c in within.sample.items() if name in within.used()}
    return Validity(within.names[1], None, point, [pair for _, pair in nearest.values()]).mapped(_named)


def _named(tree: Node) -> Node:
    """Return a tree in which each real algebraic number of the user's is a call of RootOf, which text can hold."""

    def as_a_call(node: Node) -> Node | None:
        if not isinstance(node.value, AlgebraicNumber):
            return None
        p = context(1).from_dict({(k,): c for k, c in enumerate(node.value.minimal.coeffs())})
        return call("RootOf", polynomial_tree(p, [symbol("z")]), number(node.value.root.point()[0]))

    return rewrite(tree, as_a_call)


def _inequality(p: Poly, leaves: Sequence[Node]) -> tuple[Node, Node]:
    """Return the two sides of p > 0, with the positive terms that hold a name on the left."""
    positive = {m: c for m, c in p.terms() if c > 0}
    left = p.context().from_dict({m: c for m, c in positive.items() if any(m)} or positive)
    return polynomial_tree(left, leaves), polynomial_tree(left - p, leaves)

"""The numbers that have names, and the letter e, which may be one of them.

>>> from sage_ct_alg._kernel.printing.text import to_text
>>> [to_text(constant(name, None)) for name in ("E", "golden_ratio", "EulerGamma")]
['exp(1)', '(1 + sqrt(5))/2', '-psi(1)']
"""

import re
from collections.abc import Collection
from typing import Literal

from ..arithmetic.flint import fmpq
from ..catalogue.table import call
from ..expressions.tree import Node, Place, leaves, names, number, power, product, quotient, refusal, rewrite, total
from .systems import WITHOUT_E

EULER = ("e", "E")
_WITHOUT_FORMULA = (
    *("Catalan", "Glaisher", "Khinchin", "GoldenAngle", "TribonacciConstant"),
    *("catalan", "glaisher", "khinchin", "mertens", "twinprime", "apery"),
)
NUMBERS = ("I", "GoldenRatio", "golden_ratio", "EulerGamma", "euler_gamma", *_WITHOUT_FORMULA)
"""The names that are numbers in any plain text."""
_INFINITY = re.compile(r"([-+\N{MINUS SIGN}]?)(?:oo|inf|infinity|∞|\\?infty|(minf))")


def constant(name: str, place: Place | None = None) -> Node:
    """Return the tree of a number with a name, or else the symbol of that name."""
    match name:
        case "Half" | "One":
            return number(fmpq(1, 2) if name == "Half" else 1)
        case "E":
            return call("exp", number(1), place=place)
        case "I":
            return power(number(-1), fmpq(1, 2), place)
        case "GoldenRatio" | "golden_ratio":
            return quotient(total([number(1), power(number(5), fmpq(1, 2), place)]), number(2))
        case "EulerGamma" | "euler_gamma":
            return Node("negate", [call("psi", number(1), place=place)])
        case "Degree":
            return quotient(constant("pi", place), number(180))
        case "Tau":
            return product(number(2), constant("pi", place))
    if name in _WITHOUT_FORMULA:
        raise refusal(f"{name} is not an algebraic number; put a parameter in its place", place)
    return Node("symbol", value=name, place=place)


def infinite_sign(text: str, known: Collection[str] = ()) -> Literal[-1, 0, 1]:
    """Return the sign of infinity in any system's spelling, and 0 for any other text or a known name."""
    found = _INFINITY.fullmatch(re.sub(r"[\s${}]|\\[,;!]|\\\[|\]", "", text).lower())
    if found is None or text.strip(" +-") in known:
        return 0
    has_minus, is_minf = found[1] not in ("", "+"), bool(found[2])
    return 1 if has_minus == is_minf else -1


def with_euler(tree: Node, known: Collection[str], system: str) -> Node:
    """Return the tree with e^z as exp(z), if e is no known name and nothing but the base of powers that hold one.

    In some systems e is always a name. There, such powers alone would be a slip for exp, so they are refused.
    """
    letters = [leaf for leaf in leaves("symbol", tree) if leaf.value in EULER and leaf.value not in known]
    bases: set[Node] = set()

    def as_exponential(node: Node) -> Node | None:
        if node.kind == "power" and node.args[0] in letters and names(node.args[1]):
            bases.add(node.args[0])
            return call("exp", node.args[1], place=node.args[0].place)
        return None

    result = rewrite(tree, as_exponential) if letters else tree
    alone = {leaf.value: leaf.place for leaf in reversed(letters) if leaf not in bases}
    for letter, place in ((leaf.value, leaf.place) for leaf in letters if leaf in bases):
        cure = "write exp(...), or list it as a parameter"
        if system in WITHOUT_E and letter not in alone:
            raise refusal(f"{letter} is a parameter in {WITHOUT_E[system]}, and not Euler's number; {cure}", place)
        if system not in WITHOUT_E and letter in alone:
            raise refusal(f"{letter} could be a parameter or Euler's number; {cure}", alone[letter])
    return tree if system in WITHOUT_E else result

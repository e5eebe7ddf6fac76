r"""Expression trees as text that the parser, and another system, reads back.

Each subtree is printed once, together with how tightly its text binds: as a sum, a product, a power or an atom.
An operation puts brackets around those operands that bind less tightly than it needs.

Radicals are printed as radicals. Any other algebraic number is printed by its name, or for Maple and Mathematica
as a root of its polynomial, with enough digits to say which. Names are printed as they are; :mod:`.export`
replaces those that these two systems reserve.

    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> to_text(parse("y³ + y + x + t"))
    'y^3 + y + x + t'
    >>> print(to_text(parse("y/x^2"), "latex"))
    \frac{y}{x^{2}}
"""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from ..arithmetic.flint import fmpq
from ..catalogue.table import TABLE
from ..expressions.tree import AlgebraicNumber, Node, fold, names, number, power, product, total
from ..syntax.characters import LATEX_LETTERS, PRIME
from ..syntax.naming import spelled_out
from .calls import call_text, in_other_words, list_text

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_PI = {"maple": "Pi", "mathematica": "Pi", "latex": r"\pi"}
_Printed = tuple[str, int]
"""A text, and how tightly it binds."""


def polynomial_tree(p: Any, variables: Sequence[Node]) -> Node:
    """Return the tree of a FLINT polynomial, with trees in place of its variables."""
    terms, shared_power = [], cache(power)  # a large polynomial has few different powers
    for exponents, c in p.terms():
        factors = [shared_power(v, int(k)) for v, k in zip(variables, exponents, strict=True) if k]
        terms.append(signed_product(c, factors[::-1]))
    return total(terms)


def signed_product(c: Any, factors: Sequence[Node]) -> Node:
    """Return c times the factors, without a visible 1."""
    term = product(*factors) if abs(c) == 1 else product(number(abs(c)), *factors)
    return term if c > 0 else Node("negate", [term])


def to_text(tree: Node, style: str = "sage") -> str:
    """Return the text of a tree, in the style "sage", "maple", "mathematica" or "latex"."""
    return fold(tree, _Printer(style, names(tree) if style == "latex" else set()).node)[0]


class _Printer:
    def __init__(self, style: str, taken: set[str]) -> None:
        self.style, self.taken = style, taken
        self.latex = style == "latex"

    def node(self, node: Node, args: list[_Printed]) -> _Printed:
        match node.kind:
            case "number":
                return self._number(node.value)
            case "symbol":
                return self._name(node.value), _ATOM
            case "algebraic":
                return self._algebraic(node.value), _ATOM
            case "sum":
                rest = (f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text, _ in args[1:])
                return args[0][0] + "".join(rest), _SUM
            case "negate":
                return "-" + self._bound(args[0], _PRODUCT), _SUM
            case "invert":
                return self._fraction(("1", _ATOM), args[0])
            case "product":
                return self._product(node, args)
            case "call":
                return self._call(node, [text for text, _ in args])
            case "list":
                return list_text([text for text, _ in args], self.style), _ATOM
        return self._power(node, *args)

    def _call(self, node: Node, args: list[str]) -> _Printed:
        function = node.value
        if other := in_other_words(node, self.style):
            return fold(other, self.node)
        if function is TABLE["exp"] and self.latex:
            e = r"\mathrm{e}" if "e" in self.taken or not names(*node.args) else "e"
            return e if args == ["1"] else f"{e}^{{{args[0]}}}", _POWER
        if function is TABLE["RootOf"] and self.style == "mathematica":
            x0 = node.args[1]  # Root takes an approximate number
            near = repr(float(x0.value)).replace("e", "*^") if x0.kind == "number" else args[1]
            return f"Root[{{{args[0]} &, {near}}}]", _ATOM
        return call_text(node, args, self.style), _ATOM

    def _number(self, value: fmpq) -> _Printed:
        text, level = str(abs(value.p)), _ATOM
        if value.q != 1:
            text, level = self._fraction((text, _ATOM), (str(value.q), _ATOM))
        return ("-" + text, _SUM) if value < 0 else (text, level)

    def _algebraic(self, value: Any) -> str:
        if self.style not in ("maple", "mathematica") or not isinstance(value, AlgebraicNumber):
            return self._name(value.name)
        unknown = "_Z" if self.style == "maple" else "#"
        polynomial = value.minimal.str(var=unknown)
        near = "{} + ({})*I".format(*value.root.decimals())
        return f"RootOf({polynomial}, {near})" if self.style == "maple" else f"Root[{{{polynomial} &, {near}}}]"

    def _name(self, name: str) -> str:
        if name == "pi":
            return _PI.get(self.style, name)
        return _latex_name(name) if self.latex else name

    def _bound(self, printed: _Printed, level: int) -> str:
        text, own = printed
        return text if own >= level else rf"\left({text}\right)" if self.latex else f"({text})"

    def _fraction(self, top: _Printed, bottom: _Printed) -> _Printed:
        if self.latex:
            return rf"\frac{{{top[0]}}}{{{bottom[0]}}}", _PRODUCT
        return f"{self._bound(top, _PRODUCT)}/{self._bound(bottom, _POWER)}", _PRODUCT

    def _product(self, node: Node, args: list[_Printed]) -> _Printed:
        if node.args[0].kind in ("negate", "number") and args[0][0][0] == "-":
            return "-" + self._factors(node, [(args[0][0][1:], _PRODUCT), *args[1:]])[0], _SUM
        return self._factors(node, args)

    def _factors(self, node: Node, args: list[_Printed]) -> _Printed:
        texts = [self._bound(arg, _PRODUCT) for arg in args]
        if self.latex:
            if len(args) == 2 and node.args[1].kind == "invert":
                return texts[1].replace("{1}", f"{{{args[0][0]}}}", 1), _PRODUCT
            return texts[0] + "".join(_latex_times(*pair) + pair[1] for pair in pairwise(texts)), _PRODUCT
        rest = (t[1:] if arg.kind == "invert" else "*" + t for arg, t in zip(node.args[1:], texts[1:], strict=True))
        return texts[0] + "".join(rest), _PRODUCT

    def _power(self, node: Node, base: _Printed, exponent: _Printed) -> _Printed:
        if node.args[1].kind == "number" and node.args[1].value == fmpq(1, 2):
            if base[0] == "-1":
                return (r"\mathrm{i}" if "i" in self.taken else "i") if self.latex else "I", _ATOM
            form = {"mathematica": "Sqrt[%s]", "latex": r"\sqrt{%s}"}.get(self.style, "sqrt(%s)")
            return form % base[0], _ATOM
        raised = f"{{{exponent[0]}}}" if self.latex else self._bound(exponent, _ATOM)
        return f"{self._bound(base, _ATOM)}^{raised}", _POWER


def _latex_times(left: str, right: str) -> str:
    """Return what keeps two factors apart: digits, and names of several letters, would run together."""
    is_mixed_number = left[-1].isdigit() and re.match(r"\\frac\{\d+\}\{\d+\}", right)
    if right[0].isdigit() or is_mixed_number:
        return r" \cdot "
    return r" \, " if left.startswith(r"\mathit") or right.startswith(r"\mathit") else " "


def _latex_name(name: str) -> str:
    if primed := re.fullmatch(f"(.+?)((?:{PRIME})+)", name):
        return "{" + _latex_name(primed[1]) + "'" * primed[2].count(PRIME) + "}"
    if indexed := re.fullmatch(r"([^\d_]+)_?(\d+)", name) or re.fullmatch(r"([^\d_]+)_([^_]+)", name):
        return f"{_latex_name(indexed[1])}_{{{indexed[2] if indexed[2].isdecimal() else _latex_name(indexed[2])}}}"
    name = spelled_out(name)
    if name in LATEX_LETTERS:
        return "\\" + name
    return name if len(name) == 1 else r"\mathit{" + name.replace("_", r"\_") + "}"

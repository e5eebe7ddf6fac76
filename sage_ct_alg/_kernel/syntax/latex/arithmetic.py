r"""The arithmetic of a formula in LaTeX, by recursive descent.

A sum is made of terms, a term of powers, and a power of an atom and its exponent. An atom may hold sums again. To
keep that recursion off Python's stack, each rule is a generator: it yields the rule for an atom, and is sent the tree.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ....errors import InputError
from ...catalogue.table import call, calls_in
from ...expressions.limits import Limits
from ...expressions.parts import rational_value
from ...expressions.tree import Node, difference, fold, number, product, refusal, total
from ..calls import raised, unknown_function
from ..constants import constant
from ..shorthands import written_out
from ..systems import signed_root
from ..tokens import decimal
from .groups import split_number
from .letters import Bracket, Letters
from .tokens import OPERANDS, LatexToken

V = TypeVar("V")
Rule = Generator[Any, Node, V]


class Arithmetic(ABC):
    """Reads lists of tokens. ``rest`` holds those that are left, in reverse order."""

    def __init__(self, letters: Letters, limits: Limits) -> None:
        self.letters, self.limits = letters, limits
        self.rest: list[LatexToken] = []

    def read(self, stream: Sequence[Any], equation: bool = False) -> Node:
        """Return the tree of some tokens. With ``equation``, ``a = b`` is read as a - b."""
        if not stream:
            raise refusal("the text is empty", None)
        self.rest = [LatexToken("end", "", stream[-1].place, False), *reversed(stream)]
        self.last = self.rest[0]
        rules: list[Rule[Node]] = [self._formula(equation)]
        tree: Any = None
        while rules:
            try:
                rules.append(rules[-1].send(tree))
                self.limits.check("nesting", len(rules) - 2, self.next.place)
                tree = None
            except StopIteration as done:
                rules.pop()
                tree = done.value
        return tree

    @property
    def next(self) -> LatexToken:
        """The token that comes next."""
        return self.rest[-1]

    def _take(self, *kinds: str) -> LatexToken:
        if self.next.kind == "end" or (kinds and self.next.kind not in kinds):
            raise _unexpected(self.next)
        self.last = self.rest.pop()
        return self.last

    def _formula(self, equation: bool) -> Rule[Node]:
        tree = yield from self._fraction(True)
        if equation and self.next.kind == "=":
            self._take()
            tree = difference(tree, (yield from self._sum()))
        if self.next.kind != "end":
            raise _unexpected(self.next)
        return tree

    def _fraction(self, is_group: bool) -> Rule[Node]:
        r"""A sum, or two with \over between them if TeX takes them for a group."""
        top = yield from self._sum()
        if self.next.kind != "over" or not is_group:
            return top
        sign = self._take()
        bottom = yield from self._sum()
        if self.next.kind == "=":
            raise _unexpected(self.next)
        return _stacked(sign, top, bottom)

    def _sum(self) -> Rule[Node]:
        terms = [(yield from self._term())]
        while self.next.kind in ("+", "-"):
            terms.append((yield from self._term()))
        return total(terms)

    def _term(self) -> Rule[Node]:
        place, divided = self.next.place, False
        factors = [(yield from self._signed())]
        while (token := self.next).kind in ("*", "/", *OPERANDS):
            if token.kind in ("*", "/"):
                self._take()
            else:
                self._check_juxtaposed(divided, factors[-1])
            divided, factor = token.kind == "/", (yield from self._signed())
            factors.append(Node("invert", [factor], place=token.place) if divided else factor)
        term = product(*factors)
        term.place = term.place or place
        return term

    def _check_juxtaposed(self, divided: bool, before: Node) -> None:
        token, last = self.next, self.last
        if divided and token.kind != "constant":
            cause = r"ambiguous: this factor may or may not be in the denominator; write \frac, or add brackets"
            raise refusal(cause, token.place)
        if token.kind == "number" and (
            (before.kind == "number" and last.kind == "number")
            or (last.kind == "number" and not token.apart)
            or (last.kind == "letter" and len(last.text) == 1 and before.kind != "power" and not token.spaced)
        ):
            raise refusal("an operator is missing before this number", token.place)
        if token.kind == "frac" and last.kind == before.kind == "number" and not token.spaced:
            text, start = token.place
            if re.compile(r"\\\w?frac\s*(\d\d|\{\d+\}\s*\{\d+\})").match(text, start):
                raise refusal(r"ambiguous: this could be a mixed number or a product; write + or \cdot", token.place)

    def _signed(self) -> Rule[Node]:
        place, negative = self.next.place, False
        while self.next.kind in ("+", "-"):
            negative ^= self._take().kind == "-"
        tree = yield from self._power()
        return Node("negate", [tree], place=place) if negative else tree

    def _power(self) -> Rule[Node]:
        first = self.next
        tree = yield self._atom()
        if first.kind == "{" and self.next.kind in ("^", "!") and tree.kind in ("sum", "product", "negate"):
            raise refusal("ambiguous: the braces do not show, so this may act on the last factor only", self.next.place)
        if self.next.kind == "!":
            tree = call("gamma", total([tree, number(1)]), place=self._take().place)
        place = self.next.place
        exponent = yield from self._exponent()
        return raised(tree, exponent, place) if exponent else tree

    def _exponent(self) -> Rule[Node | None]:
        if self.next.kind != "^":
            return None
        self._take()
        sign = self._take() if self.next.kind == "-" and self.rest[-2].kind == "number" else None
        is_digit = self.next.kind == "number"
        tree = yield from self._argument()
        if is_digit and self.next.text == "n" and not self.next.spaced:
            raise refusal("ambiguous: this factor may or may not be in the exponent; add braces", self.next.place)
        if self.next.kind == "^":
            raise refusal("two exponents in a row; add braces", self.next.place)
        return Node("negate", [tree], place=sign.place) if sign else tree

    def _argument(self) -> Rule[Node]:
        """What TeX takes for one argument: a group, or a single token."""
        token = self.next
        if token.kind == "number" and len(token.text) > 1:
            raise split_number(token)
        if token.kind == "letter":
            return self.letters.value(self._take())
        if token.kind in ("+", "-", "function", "pFq"):
            raise refusal("this needs braces around it", token.place)
        return (yield self._atom())

    def _atom(self) -> Rule[Node]:
        token = self._take(*OPERANDS)
        match token.kind:
            case "number":
                return Node("number", value=decimal(token.text, token.place, self.limits), place=token.place)
            case "constant":
                return constant(token.text, token.place)
            case "(" | "{":
                tree = yield from self._fraction(token.kind == "{" or token.size == r"\left")
                _check_bracket(token, tree, self._take(")", "}"))
                return call("abs", tree, place=token.place) if token.text == "|" else tree
            case "frac":
                return (yield from self._frac(token))
            case "sqrt":
                index = number(2)
                if self.next.text == "[":
                    self._take()
                    index = yield from self._sum()
                    self._take(")")
                radicand, k = (yield from self._argument()), rational_value(index)
                if k:
                    return signed_root(radicand, k, token.place)
                return raised(radicand, Node("invert", [index], place=token.place), token.place)
            case "letter" | "function" | "pFq":
                return (yield from self._named(token))
            case "infinity":
                raise refusal(r"\infty is not a finite number", token.place)
            case "int":
                raise unknown_function("int", token.place)
        if token.text in ("pm", "mp"):
            raise refusal(f"\\{token.text} has two readings; write + or -", token.place)
        raise unknown_function("\\" + token.text, token.place, " or symbol")

    @abstractmethod
    def _named(self, token: LatexToken) -> Rule[Node]:
        """The atom that starts with a letter or a function."""

    def _frac(self, token: LatexToken) -> Rule[Node]:
        text, start = token.place
        if "d" not in self.letters.known and re.compile(r"\\\w+\s*\{\s*d\s*(\^\S+\s*)?\}\s*\{\s*d").match(text, start):
            raise refusal("this could be a derivative, which is not taken; or list d as a parameter", token.place)
        if self.next.kind == "number" and len(self.next.text) == 2 and self.next.text.isdigit():
            both = self.rest.pop()
            self.rest += [replace(both, text=digit) for digit in both.text[::-1]]
        top, bottom = (yield from self._argument()), (yield from self._argument())
        return _stacked(token, top, bottom)

    def _after_group(self, skipped: int) -> int:
        """Return how many tokens there are up to the end of the group, or the token, that follows some."""
        depth = 0
        for count in range(skipped + 1, len(self.rest)):
            kind = self.rest[-count].kind
            depth += (kind in ("(", "{")) - (kind in (")", "}"))
            if depth <= 0:
                return count
        return skipped

    def _bracket(self, skipped: int = 0) -> Bracket | None:
        """Return the bracket that follows some tokens, if one does."""
        opening = self.rest[-skipped - 1]
        if opening.kind != "(" or opening.text == "|":
            return None
        kinds, depth, end = [], 0, self._after_group(skipped)
        for count in range(skipped + 2, end):
            kind = self.rest[-count].kind
            depth -= kind in (")", "}")
            if not depth:
                kinds.append(kind)
            depth += kind in ("(", "{")
        return Bracket(opening, kinds, self.rest[-end - 1].kind == "^")


def _stacked(sign: LatexToken, top: Node, bottom: Node) -> Node:
    """Return a fraction, or a binomial coefficient."""
    if sign.text.endswith(("binom", "choose")):
        return written_out("binomial", [top, bottom], sign.place)
    return product(top, Node("invert", [bottom], place=sign.place))


def _check_bracket(opening: LatexToken, tree: Node, closing: LatexToken) -> None:
    r"""Refuse [x] and \{x\}. To group, these stand around other brackets or a function, or [ ] around a sum."""
    if opening.text not in ("[", r"\{"):
        return
    text, start = opening.place
    if re.compile(r"[(\[|]").search(text, start + 1, closing.place[1]) or calls_in(tree):
        return
    if opening.text == "[" and fold(tree, lambda node, args: node.kind == "sum" or any(args)):
        return
    part = "integer" if opening.text == "[" else "fractional"
    cause = f"these brackets could group, or mean the {part} part, which is not supported; write ( ) to group"
    raise refusal(cause, opening.place)


def _unexpected(token: LatexToken) -> InputError:
    causes = {
        "end": "the expression ends too early",
        "=": "unexpected '='; only a curve may be an equation",
        "over": r"\over needs braces around its fraction",
        "_": "only a name may have a subscript, and only one",
        "prime": "only a name may have a prime",
    }
    return refusal(causes.get(token.kind, f"unexpected '{token.text}'"), token.place)

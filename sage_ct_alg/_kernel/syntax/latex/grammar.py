r"""The atoms of a formula that start with a name: symbols, and functions with their arguments.

Without brackets, the argument of a function is a number or a letter and the letters after it, as in ``\sin 2\pi x``.
Another function, ``e^x``, the differential or an operator ends it. Anything else has two readings.
"""

import re
from itertools import pairwise

from ....errors import InputError
from ...arithmetic.flint import fmpq
from ...catalogue.table import TABLE, Function, call
from ...expressions.parts import rational_value
from ...expressions.tree import Node, names, product, refusal
from ..calls import RAISED, check_rival, checked_call, derivative, raised, unknown_function
from ..shorthands import SHORTHANDS
from ..systems import meaning
from .arithmetic import Arithmetic, Rule
from .letters import modulus_or_parameter
from .tokens import FUNCTIONS, OPERANDS, LatexToken


class Grammar(Arithmetic):
    """Reads lists of tokens as trees."""

    def _named(self, token: LatexToken) -> Rule[Node]:
        if token.kind == "pFq":
            p, q = (int(digits[:9]) for digits in re.findall(r"\d+", token.text))
            return self._hypergeometric(token, p, q)
        return self._letter(token) if token.kind == "letter" else self._call(token, FUNCTIONS[token.text])

    def _letter(self, token: LatexToken) -> Rule[Node]:
        letters, after_exponent = self.letters, self._after_group(1) if self.next.kind == "^" else 0
        bracket = self._bracket(after_exponent)
        if bracket and (function := letters.function(token, bracket, bool(after_exponent))):
            letters.note_call(token, function)
            return (yield from self._call(token, function))
        separators = bracket.separators if bracket and not after_exponent else ""
        if token.text == "F" and separators == ",;;":
            return (yield from self._hypergeometric(token, 2, 1))
        if separators == "," and letters.name(token) in {"B", "beta"} - {*letters.known}:
            return (yield from self._call(token, SHORTHANDS["beta"]))
        if letters.is_euler(token) and after_exponent:
            return (yield from self._exponential(token))
        if token.text == "d" and not token.index:
            self._check_differential(token)
        if bracket and after_exponent and self.rest[-2].text == "(" and letters.name(token) not in letters.known:
            raise unknown_function(letters.name(token) + "^{(...)}", token.place)
        return letters.value(token, bracket, bool(after_exponent))

    def _exponential(self, token: LatexToken) -> Rule[Node]:
        """A power of e. With a number for its exponent, it might as well be one of a charge or an eccentricity."""
        exponent = yield from self._exponent()
        assert exponent
        self.letters.note_exponential(token, bool(token.font or names(exponent)))
        return call("exp", exponent, place=token.place)

    def _check_differential(self, token: LatexToken) -> None:
        after = self.next
        joined = after.kind == "letter" and not after.spaced and self.rest[-2].kind != "^"
        if token.font or (joined and "d" not in self.letters.known and self.letters.name(after) in self.letters.known):
            cause = "d could be a differential or a parameter; leave out the differential, or list d as a parameter"
            raise refusal(cause, token.place)

    def _call(self, token: LatexToken, function: Function) -> Rule[Node]:
        if function.modulus_letter and token.text == function.spelling("maple"):
            raise modulus_or_parameter(token.text, function, token.place)
        indices, own = list[Node](), bool(function.equation)
        if token.index and not own:
            if function is not TABLE["log"] and token.text != function.letter:
                raise unknown_function(f"{token.text} with a subscript", token.place)
            self.rest += reversed(token.index)
            indices = [(yield from self._argument())]
            if self.next.kind == "^" and any(letter == token.text for letter, _ in RAISED):
                upper = yield from self._upper_indices(token)
                function, indices = RAISED[token.text, len(upper)], [*indices, *upper]
            check_rival(function, indices[0], token.place)
        if token.primes and not own:
            if token.primes > 1 or function.name + "_prime" not in TABLE:
                raise unknown_function(f"the derivative of {function.name}", token.place)
            function = TABLE[function.name + "_prime"]
        function, exponent = yield from self._function_exponent(token, function)
        if bracket := self._bracket():
            arguments = yield from self._entries(function)
            if not (bracket.opening.size and self.next.spaced):  # which is how algebra systems print a product
                self._check_multiple_angle(function, arguments)
        else:
            arguments = [(yield from self._bare_argument(token))]
        arguments = [*arguments, *indices] if function is TABLE["log"] else [*indices, *arguments]
        tree = checked_call(function, arguments, token.place)
        meaning(token.text, tree, "latex")  # which refuses a disputed word
        return raised(tree, exponent, token.place) if exponent else tree

    def _upper_indices(self, token: LatexToken) -> Rule[list[Node]]:
        """The superscript of L_n^{(a)}, which needs no brackets if it cannot be a natural power."""
        if self.rest[-2].text == "(":
            self._take()
            upper = yield from self._entries()
        else:
            exponent = yield from self._exponent()
            assert exponent
            is_power = (k := rational_value(exponent)) is not None and k.q == 1
            upper = [] if is_power else [exponent]
        if (token.text, len(upper)) not in RAISED:
            cause = "ambiguous: this could be a power or an associated function; put a power after the bracket, and "
            raise refusal(
                cause + r"write L_n^{(a)}, C_n^{(a)}, P_n^{(a, b)} or \operatorname{gen\_legendre\_P}", token.place
            )
        return upper

    def _function_exponent(self, token: LatexToken, function: Function) -> Rule[tuple[Function, Node | None]]:
        """The exponent on the name of a function: a power, or else it names the inverse or a derivative."""
        in_brackets = self.next.kind == "^" and self.rest[-2].text == "("
        exponent = yield from self._exponent()
        k = rational_value(exponent) if exponent else None
        if in_brackets:
            if not function.equation or k is None or k.q != 1 or k < 0:
                raise unknown_function(token.text + "^{(...)}", token.place)
            self.limits.check("index", k, token.place)
            return derivative(function, int(k.p)), None
        if k == fmpq(-1):
            if "arc" + function.name not in TABLE:
                raise refusal(
                    r"ambiguous: this could be the inverse function or a reciprocal; write \frac", token.place
                )
            return TABLE["arc" + function.name], None
        return function, exponent

    def _entries(self, function: Function | None = None) -> Rule[list[Node]]:
        """The arguments in a bracket. Where the function takes a list, that is in a bracket again."""
        expected = function.arguments.split() if function else []
        is_group, entries = self._take("(").size == r"\left", list[Node]()
        while self.next.kind != ")":
            if entries:
                self._take(",")
            if "".join(expected[len(entries) :]).startswith("[") and self.next.kind == "(":
                entries.append(Node("list", (yield from self._entries())))
            else:
                entries.append((yield from self._fraction(is_group)))
        self._take()
        return entries

    def _check_multiple_angle(self, function: Function, arguments: list[Node]) -> None:
        r"""Refuse \sin(n + 1)x and \sin(n + 1)\pi x, by which tables mean the sine of all that."""
        if "arc" + function.name not in TABLE or [a.kind for a in arguments] != ["sum"]:
            return
        for token, after in pairwise(reversed(self.rest)):
            if token.apart or token.kind not in ("letter", "number", "frac", "{", "}") or after.kind == "^":
                return
            name = self.letters.name(token) if token.kind == "letter" and not token.index else ""
            if name in self.letters.known and name not in names(*arguments):
                raise _in_or_out(function.name, token)

    def _bare_argument(self, name: LatexToken) -> Rule[Node]:
        known, first = self.letters.known, self.next
        if first.kind not in OPERANDS or first.kind == "constant":
            raise refusal(f"{name.text} needs brackets around its argument", name.place)
        if first.kind == "{" and self.rest[-self._after_group(0) - 1].kind == "^":
            raise _in_or_out(name.text, self.rest[-self._after_group(0) - 1])
        factors = [(yield from self._power())]
        grows = first.kind in ("number", "letter") or (first.kind == "frac" and not names(*factors) & {*known})
        while grows and self.next.kind == "letter" and not self.next.apart and not self._starts_function():
            token, factor = self.next, (yield from self._power())
            before = names(*factors)
            if names(factor) & before or (factor.kind != "symbol" and before & {*known}):
                raise _in_or_out(name.text, token)
            factors.append(factor)
        token, closed = self.next, bool(names(*factors))
        if token.kind in ("function", "pFq", "constant", "command", "int") or (closed and self._starts_function()):
            return product(*factors)
        set_off = token.apart and token.kind != "letter" and bool(names(*factors) & {*known})
        if token.kind == "frac" and any(t.kind == "constant" for t in self.rest[-self._after_group(1) :]):
            set_off = True  # the differential is in its numerator
        if token.kind == "/" or (token.kind in OPERANDS and not set_off):
            raise _in_or_out(name.text, token)
        return product(*factors)

    def _starts_function(self) -> bool:
        token = self.next
        if token.kind != "letter":
            return False
        if token.text == "d" and token.font:
            return True
        skipped = self._after_group(2) if self.rest[-2].kind == "^" else 1
        bracket = self._bracket(skipped)
        return self.letters.is_euler(token) or bool(bracket and self.letters.function(token, bracket, skipped > 1))

    def _hypergeometric(self, token: LatexToken, p: int, q: int) -> Rule[Node]:
        """The arguments of pFq. A semicolon may stand only after the upper and after the lower indices."""
        form = refusal(f"{p}F{q} takes {p} upper indices, {q} lower ones and z: (a, ...; b, ...; z)", token.place)
        if not self._bracket():
            raise form
        self._take()
        if self.next.kind == "{" and any(t.kind == ";" for t in self.rest[-self._after_group(0) :]):  # two rows
            del self.rest[-self._after_group(0)]
            self._take()
        entries: list[Node] = []
        while self.next.kind != ")":
            if self.next.kind == "-" and self.rest[-2].kind == ";":  # an empty list
                self._take()
            elif self.next.kind != ";":
                entries.append((yield from self._sum()))
            if self.next.kind != ")" and self._take(",", ";").kind == ";" and len(entries) not in (p, p + q):
                raise form
        self._take()
        if len(entries) != p + q + 1:
            raise form
        lists = Node("list", entries[:p]), Node("list", entries[p:-1])
        return call("hypergeometric", *lists, entries[-1], place=token.place)


def _in_or_out(name: str, token: LatexToken) -> InputError:
    return refusal(f"ambiguous: this may or may not be in the argument of {name}; add brackets", token.place)

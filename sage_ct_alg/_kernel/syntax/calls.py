"""Calls of functions: which names in a text are calls, and whether their arguments fit.

A name of the table is a function only where it cannot be a parameter. So ``gamma(x + 1)`` is a product if gamma also
stands alone.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ...errors import InputError
from ..arithmetic.flint import fmpq
from ..catalogue.table import SPELLINGS, TABLE, Function, call, calls_in
from ..expressions.parts import rational_value
from ..expressions.tree import Node, Place, names, number, product, quotient, refusal
from .characters import GREEK, INDEX_LETTERS, PRIME
from .shorthands import SHORTHANDS, written_out
from .tokens import Token, tokens

Functions = Mapping[str, Function]
"""The user's own functions, by name."""

INTEGRALS = ("integrate", "Integrate", "NIntegrate", "integral", "Integral", "int", "Int", "intnum", "quad")
_CIRCULAR = [name + h for name in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")]
RESERVED = {
    *(prefix + name for name in _CIRCULAR for prefix in ("", "a", "arc")),
    *("exp", "log", "ln", "log2", "log10", "abs", "sgn", "sign", "floor", "ceil", "erf", "erfc"),
}
"""Words that are no parameters, in upper or lower case, unless they are listed."""

_DIFF = Function("diff", arguments="F(x) x")
NAMES = {
    **SPELLINGS,
    **{word: f for f in TABLE.values() for word in f.other_names.split()},
    **SHORTHANDS,
    **dict.fromkeys(("diff", "Derivative"), _DIFF),
}
"""All that a text may call. What is not in the table of functions is resolved by :func:`checked_call`."""

INDEXED = {f.letter: f for f in TABLE.values() if f.letter and f.arguments == "n z"}
"""The functions that are written with their one index as a subscript."""
RAISED = {(f.letter, k): f for f in TABLE.values() if f.letter and (k := len(f.arguments.split()) - 2)}
"""Those that have a superscript as well, by their letter and the number of the indices in it."""
_LONGER = {
    name: [(f, f.also[len(name) + 1 : -1].split(", ")) for f in TABLE.values() if f.also.startswith(name + "(")]
    for name in TABLE
}
_SUBSCRIPTED = re.compile(rf"(?:{'|'.join(filter(str.istitle, INDEXED))})_(?:[0-9]{{1,9}}|[a-z])")
_WITH_SCRIPT = re.compile(r"(.)\s*[_^]")
_RAISED_CALL = re.compile(r"(?:\^[1-9][0-9]{,8}|[²³⁴⁵⁶⁷⁸⁹])\(")
_USUAL_FUNCTIONS = ("f", "F", "G", "K", "W", "zeta", "Theta", "gamma", "Gamma", "psi", "Psi")


@dataclass(slots=True)
class FunctionToken(Token):
    """The name of a function, with the exponent of sin^2(x)."""

    exponent: int = 1


def called_functions(text: str, known: Collection[str], own: Functions) -> dict[str, Function]:
    """Return the functions that a text calls, by the names that it uses."""
    words = set(re.findall(r"[A-Za-z_][A-Za-z_0-9]*", text.replace("\\\n", "")))
    table = {word: NAMES[word] for word in words & NAMES.keys() if word not in known}
    if "_" in text:
        table |= {w: INDEXED[w.partition("_")[0]] for w in words if _SUBSCRIPTED.fullmatch(w) and w not in known}
    if own:
        primed = {token.text for token in tokens(text) if token.text.replace(PRIME, "") in own} - {*own}
        own = {**own, **{w: derivative(own[w.replace(PRIME, "")], w.count(PRIME)) for w in primed}}
        table = {word: function for word, function in table.items() if word not in own}
    if not table:
        return dict(own)
    stream = [*tokens(text), Token(";", ";", (text, len(text)), False)]
    for token, after in pairwise(stream):
        if token.kind == "name" and token.text in table and not _is_called(token.text, after):
            del table[token.text]
        elif token.text in table and re.fullmatch("[A-Z]h?i", token.text) and {*token.text} <= {*known}:
            cause = f"{token.text} could be {table[token.text].name} or {'*'.join(token.text)}; write one of those"
            raise refusal(cause, token.place)
    return {**table, **own}


def _is_called(word: str, after: Token) -> bool:
    """Return whether a name of a function is used as one. If it could be a parameter, its bracket follows at once."""
    if word.lower() in RESERVED or after.kind == "[" or (after.kind == "(" and not after.spaced):
        return True
    if len(word) == 1 or word.lower() in GREEK:
        return False
    if after.kind == "(":
        return len(word) > 2 and not _SUBSCRIPTED.fullmatch(word)
    return bool(_RAISED_CALL.match(*after.place)) and not word.startswith(("P_", "Q_", "L_"))


def marked(stream: Iterable[Token], functions: Collection[str], constants: Mapping[str, str]) -> Iterator[Token]:
    """Yield the tokens, with the kinds "function" and "constant" for those names."""
    rest = iter(stream)
    for token in rest:
        if token.kind == "name" and token.text in functions:
            text, start = token.place
            power = _RAISED_CALL.match(text, start + len(token.text))
            exponent = 1
            if power:
                if power[0].startswith("^"):
                    next(rest)
                exponent = int(next(rest).text)
            yield FunctionToken("function", token.text, token.place, token.spaced, exponent)
        elif token.kind == "name" and token.text in constants:
            yield replace(token, kind="constant", text=constants[token.text])
        else:
            yield token


def is_usual_function(name: str) -> bool:
    """Return whether a letter, perhaps with a subscript, is mostly the name of a function, as f and H_n are."""
    letter, _, index = name.partition("_")
    return letter in _USUAL_FUNCTIONS or (letter.isupper() and bool(index))


def derivative(function: Function, k: int) -> Function:
    """Return the k-th derivative of a function of the user's."""
    return replace(function, order=function.order + k) if k else function


def named_call(name: FunctionToken, function: Function, arguments: Sequence[Node], square: bool) -> Node:
    """Return the tree of a call in plain text, where the name may hold the index, as in K_0(x)."""
    if _SUBSCRIPTED.fullmatch(name.text) and not function.equation:
        index = name.text.partition("_")[2]
        first = number(int(index)) if index.isdigit() else Node("symbol", value=index, place=name.place)
        check_rival(function, first, name.place)
        arguments = [first, *arguments]
    return checked_call(function, arguments, name.place, square)


def has_a_rival(function: Function, index: Node) -> bool:
    """Return whether the letter of a polynomial could mean another function, as in H_0(x) and H_nu(x)."""
    if (k := rational_value(index)) is not None:
        return bool(function.rival) and (k.q > 1 or k < 2)
    return bool(function.rival) and not names(index) <= INDEX_LETTERS


def check_rival(function: Function, index: Node, place: Place) -> None:
    """Refuse a letter with a subscript, if two functions could be meant."""
    if has_a_rival(function, index):
        both = f"{function.name}(n, z) or {function.rival}(n, z)"
        raise refusal(
            f"{function.letter} with this subscript could be {both}; write one of those, or a product with *", place
        )


def could_be_a_product(index: Node, argument: Node) -> bool:
    """Return whether a call such as K_0(1 + x) could be a parameter times a sum. P_n(1 + x) could not."""
    if index.kind == "symbol":
        is_label = len(index.value) == 1 and index.value not in INDEX_LETTERS
    else:
        is_label = index.kind == "number" and index.value.q == 1
    return is_label and argument.kind == "sum"


def check_subscripted(tree: Node) -> None:
    """Refuse K_0(1 + x), unless another call shows that K is a function."""
    doubts: dict[str, Place] = {}
    sure = set()
    for node in calls_in(tree):
        letter = node.value.letter
        if len(letter) == 1 and INDEXED.get(letter) is node.value and node.place:
            found = _WITH_SCRIPT.match(*node.place)
            if found and found[1] == letter and could_be_a_product(*node.args):
                doubts.setdefault(letter, node.place)
            else:
                sure.add(letter)
    if letter := min(doubts.keys() - sure, default=""):
        raise refusal(
            f"{letter} with a subscript could be {INDEXED[letter].name} or a factor; for the function write "
            rf"{INDEXED[letter].name}(n, z), or \mathrm{{{letter}}} in LaTeX; "
            "for a product write *, or list the name as a parameter",
            doubts[letter],
        )


def checked_call(function: Function, arguments: Sequence[Node], place: Place | None, square: bool = False) -> Node:
    """Return the tree of a call, if the arguments fit. Square brackets mean Mathematica's order of them."""
    if function is TABLE["log"] and len(arguments) == 2:
        z, base = arguments[::-1] if square else arguments
        return quotient(call("log", z, place=place), call("log", base, place=place))
    if function is _DIFF:
        return _differentiated(arguments, place)
    if longer := _with_more_arguments(function, arguments):
        function, arguments = longer
    expected = function.arguments.split()
    if [arg.kind == "list" for arg in arguments] != [word[0] == "[" for word in expected]:
        form = ", ".join(expected).replace("]", ", ...]")
        raise refusal(f"{function.name} is known only in the form {function.name}({form})", place)
    if function in SHORTHANDS.values():
        return written_out(function.name, arguments, place)
    return Node("call", arguments, function, place)


def _with_more_arguments(function: Function, arguments: Sequence[Node]) -> tuple[Function, list[Node]] | None:
    """Return the function and the arguments that a longer call stands for, as psi(0, z) does for psi(z)."""
    for other, words in _LONGER.get(function.name, []):
        if len(words) == len(arguments):
            pairs, own = [*zip(words, arguments, strict=True)], other.arguments.split()
            if all(word in own or _is_the_number(tree, word) for word, tree in pairs):
                return other, [tree for word, tree in pairs if word in own]
    return None


def _differentiated(arguments: Sequence[Node], place: Place | None) -> Node:
    """Return the tree of diff(F(x), x, ..., x), as Sage prints a derivative of a function of the user's."""
    if len(arguments) > 1 and (f := arguments[0]).kind == "call" and f.value.equation:
        variables = [*f.args, *arguments[1:]]
        if all(v.kind == "symbol" and v.value == variables[0].value for v in variables):
            return Node("call", f.args, derivative(f.value, len(arguments) - 1), f.place)
    raise refusal(
        "diff is known only in the form diff(F(x), x, ...), for a function F that is given its equation", place
    )


def unknown_function(name: str, place: Place | None, advice: str = "") -> InputError:
    """Return the error for the call of a function that is not in the table."""
    if name in INTEGRALS:
        return refusal(
            "an integrand is expected here, not an integral. A whole definite integral goes to "
            "integral_equation(integral, t=...) with no other range, or to the command 'integral'",
            place,
        )
    return refusal(f"{name} is not a known function{advice}".replace(PRIME, "'"), place)


def raised(base: Node, exponent: Node, place: Place | None = None) -> Node:
    """Return base^exponent, with exp(1)^z as exp(z)."""
    if base.kind == "call" and base.value is TABLE["exp"] and rational_value(base.args[0]) == 1:
        return call("exp", exponent, place=base.place)
    return Node("power", [base, exponent], place=place)


def _is_the_number(tree: Node, text: str) -> bool:
    """Return whether a tree is a rational number with that text, or "pi/2"."""
    if text != "pi/2":
        return str(rational_value(tree)) == text
    factors = tree.args if tree.kind == "product" else ()
    numbers = [factor for factor in factors if factor.value != "pi"]
    return len(factors) == len(numbers) + 1 and rational_value(product(*numbers)) == fmpq(1, 2)

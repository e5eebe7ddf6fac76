r"""What a letter means in LaTeX: a name, a constant or a function.

The name of ``\omega_{0}`` is ``omega_0``, or the known name that differs from that only in spelling, such as
``omega0``. A known name is a variable or a listed parameter, and is never anything else. Of the other letters, ``i`` is
the imaginary unit, and ``e`` under an exponent that holds a name is Euler's number. A letter before a bracket could be
a function, so it is a factor only if it is one elsewhere, too.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ....errors import InputError
from ...catalogue.table import TABLE, Function
from ...expressions.tree import Node, Place, refusal
from ..calls import INDEXED, RAISED, RESERVED, Functions, derivative, is_usual_function, unknown_function
from ..characters import GREEK, PRIME
from ..constants import constant
from ..naming import spelled_out
from .tokens import LatexToken

_SIGNS = {"+": "plus", "-": "minus", "*": "star", "infinity": "infty"}
_WORDS = re.compile(
    "|".join(
        sorted({*RESERVED, "sqrt", "pi", "ctg", "arctg", "cosec", *(g for g in GREEK if len(g) > 2)}, key=len)[::-1]
    )
    + "|Pi|Gamma|Delta|Theta|Lambda|Sigma|Phi|Psi|Omega"
)
_COMPLETE = {f.modulus_letter: f for f in TABLE.values() if f.modulus_letter}
_GREEK = {(f.latex[1:], len(f.arguments.split())): f for f in TABLE.values() if f.latex[1:].lower() in GREEK}
_TWO_READINGS = {
    "e": r"e could be Euler's number or a parameter; write \mathrm{e}, or list it as a parameter",
    "i": r"i could be the imaginary unit or an index; write \mathrm{i}, or list it as a parameter",
    "I": "I could be the imaginary unit or a parameter; write i, or rename it",
}


class Bracket(NamedTuple):
    """A bracket after a letter, with the kinds of the tokens at its own level, and whether it has an exponent."""

    opening: LatexToken
    kinds: list[str]
    has_exponent: bool

    @property
    def is_sum(self) -> bool:
        """Whether it holds a sign."""
        return "+" in self.kinds or "-" in self.kinds

    @property
    def separators(self) -> str:
        """Its commas and semicolons."""
        return "".join(kind for kind in self.kinds if kind in (",", ";"))


class Letters:
    """The meaning of the letters in one text. ``listed`` says whether the user has listed the parameters."""

    def __init__(self, text: str, known: Collection[str], listed: bool, own: Functions) -> None:
        self.text, self.known, self.own = text, known, own
        self.unsure = not (listed or re.search(r"[\\$∫]", text))  # only braces tell that this is LaTeX
        self.spellings = {_key(name): name for name in sorted({*known, *own})}
        self.has_index_i = bool(re.search(r"[_^]\s*(i|\{\s*i\s*\})", text))
        self.runs = {""}  # those that have been checked
        self.plain: dict[str, Place] = {}
        self.before_bracket: list[tuple[str, InputError]] = []
        self.exponentials: dict[bool, Place] = {}  # by whether e can only be Euler's number there
        self.called: dict[str, Function] = {}

    def name(self, token: LatexToken) -> str:
        """Return the name that a letter spells, with its subscript and its primes."""
        name = "_".join(filter(None, [token.text, _subscript(token.index)])) + PRIME * token.primes
        if name in self.known:
            return name
        if name.startswith("var") and "\\" + token.text[3:] not in self.text and _key(name[3:]) in self.spellings:
            name = name[3:]
        return self.spellings.get(_key(name), name)

    def is_euler(self, token: LatexToken) -> bool:
        """Return whether a token is an e that is no known name."""
        return token.text == "e" and not (token.index or token.primes) and (bool(token.font) or "e" not in self.known)

    def function(self, token: LatexToken, bracket: Bracket, raised: bool) -> Function | None:
        """Return the function that a letter is before a bracket, perhaps with an exponent between them; or None."""
        bare = LatexToken(token.kind, token.text, token.place, False, index=token.index)
        name = self.name(bare) if _is_word(token.index) else ""
        if name in self.own:
            return derivative(self.own[name], token.primes)
        if name in self.known:
            return None
        if token.index:
            function = INDEXED.get(token.text) or (RAISED.get((token.text, 1)) if raised else None)
            return None if function and function.is_shy and _looks_like_a_factor(token, bracket, raised) else function
        count = 1 + bracket.kinds.count(",")
        return _GREEK.get((token.text, count)) or _GREEK.get((token.text, 1))

    def note_call(self, token: LatexToken, function: Function) -> None:
        """Remember that a letter was read as a function."""
        if _is_word(token.index):
            self.called[self.name(token)] = function

    def note_exponential(self, token: LatexToken, is_sure: bool) -> None:
        """Remember that an e with an exponent was read as Euler's number."""
        if not token.font:
            self.exponentials.setdefault(is_sure, token.place)

    def value(self, token: LatexToken, bracket: Bracket | None = None, raised: bool = False) -> Node:
        """Return the tree of a letter that is no function. A bracket may follow it, at once or after an exponent."""
        name = self.name(token)
        if token.font == "upright" and name in ("e", "i"):
            return constant(name.upper(), token.place)
        if bracket:
            self._check_factor(token, name, bracket, raised)
        else:
            self.plain.setdefault(name, token.place)
        if token.run not in self.runs:
            self.runs.add(token.run)
            self._check_run(token)
        if name in self.own:
            raise refusal(f"{name} needs brackets around its argument", token.place)
        if name not in self.known:
            self._check_unknown(token, name)
            if name == "i":
                return constant("I", token.place)
        return Node("symbol", value=name, place=token.place)

    def check(self) -> None:
        """Refuse the letters that have two readings, now that the whole text has been seen."""
        for name, error in self.before_bracket:
            if name not in self.plain:
                raise error
        if [*self.exponentials] == [False]:
            raise refusal(_TWO_READINGS["e"], self.exponentials[False])
        for name, function in self.called.items():
            if name in self.plain:
                cause = (
                    f"{name} could be a parameter or the function {function.name}; rename it, or list it as a parameter"
                )
                raise refusal(cause, self.plain[name])

    def _check_factor(self, token: LatexToken, name: str, bracket: Bracket, raised: bool) -> None:
        """Refuse a letter before a bracket, at once or in the end, if it could be a function."""
        opening, is_sum = bracket.opening, bracket.is_sum
        in_word = len(token.run) > 2 or token.run.endswith("i")
        shown = token.run if token.run and not token.index else name
        place = (self.text, token.place[1] - len(shown) + 1) if shown == token.run else token.place
        error = unknown_function(shown, place, r"; for a product write \cdot, or list the parameters")
        if name in _COMPLETE and name not in self.known:
            error = modulus_or_parameter(name, _COMPLETE[name], token.place)
        if bracket.separators or (bracket.kinds == ["letter"] and shown not in ("pi", "i")):
            raise error
        is_usual = is_usual_function(name) and token.text not in ("gamma", "Psi")
        if name in self.known or shown in ("pi", "i"):
            return
        if is_sum and not in_word and (opening.apart or (raised and not is_usual)):
            return
        # Sage, SymPy and this package print a product with a space before \left, and a call without.
        is_needed = is_sum or (bracket.has_exponent and opening.size == r"\left")
        if in_word or is_usual or not (opening.spaced and opening.size and is_needed):
            self.before_bracket.append((shown if in_word else name, error))

    def _check_run(self, token: LatexToken) -> None:
        run = token.run
        if word := _WORDS.search(run):
            cause = f"{word[0]} could be \\{word[0]} or a product of letters; add the backslash, or spaces"
            raise refusal(cause, token.place)
        if self.unsure and not all(letter in self.known or letter == "i" for letter in run):
            cause = f"{run} could be one name or, as in LaTeX, the product {' '.join(run)}; "
            raise refusal(cause + "put the text between dollar signs, or list the parameters", token.place)

    def _check_unknown(self, token: LatexToken, name: str) -> None:
        if token.font in ("upright", "operator") and len(token.text) > 1:
            raise unknown_function(token.text, token.place, rf"; for a name write \mathit{{{token.text}}}")
        if name in _TWO_READINGS and (name != "i" or self.has_index_i):
            raise refusal(_TWO_READINGS[name], token.place)


def modulus_or_parameter(name: str, function: Function, place: Place) -> InputError:
    """Return the error for a complete elliptic integral, whose argument has two conventions."""
    command = r"\operatorname{" + function.name.replace("_", r"\_") + "}"
    return refusal(
        f"{name}(...) could take the modulus k or the parameter m = k^2; write {command} with m as its last argument, "
        rf"or {name} \cdot (...) for a product",
        place,
    )


def _looks_like_a_factor(token: LatexToken, bracket: Bracket, raised: bool) -> bool:
    """Return whether a space stands before the bracket, or a small letter has an exponent before a sum."""
    return bracket.opening.spaced or (raised and bracket.is_sum and token.text.islower())


def _key(name: str) -> str:
    return re.sub(r"_(?=\d)|(?<=^D)_", "", spelled_out(name))


def _is_word(index: Sequence[LatexToken]) -> bool:
    parts = [token for token in index if token.kind not in ("{", "}")]
    if len(parts) == 1 and parts[0].kind in _SIGNS:
        return True
    return all(((p.text.isalnum() and p.kind != "frac") or p.kind == ",") and not (p.index or p.primes) for p in parts)


def _subscript(index: Sequence[LatexToken]) -> str:
    if not _is_word(index):
        raise refusal("the subscript of a name may hold only letters and digits", index[0].place)
    return "".join(_SIGNS.get(p.kind, p.text).replace(",", "_") for p in index if p.kind not in ("{", "}"))

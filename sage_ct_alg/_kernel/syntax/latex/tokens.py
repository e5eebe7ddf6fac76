r"""Splitting LaTeX into tokens. Sizes, fonts and spaces become marks on the token that follows them.

>>> [(token.kind, token.text) for token in scan(r"2ax\,\mathrm{erf}\,\omega", ())]
[('number', '2'), ('letter', 'a'), ('letter', 'x'), ('function', 'erf'), ('letter', 'omega')]
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from ...expressions.tree import refusal
from ..calls import INDEXED, NAMES
from ..characters import LATEX_LETTERS
from ..naming import spelled_out
from ..systems import OEIS_SIGN
from ..tokens import SIGNS, Token

FUNCTIONS = {
    **{word: f for word, f in NAMES.items() if len(word) > 2 or word == "ln" or f.latex == rf"\operatorname{{{word}}}"},
    **{word: NAMES[name] for word, name in {"cosec": "csc", "tg": "tan", "ctg": "cot", "arctg": "arctan"}.items()},
    **{letter: f for letter, f in INDEXED.items() if len(letter) > 1},
    **{"ar" + name: NAMES["arc" + name] for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch")},
}
_RUNS = {*LATEX_LETTERS, "fac", "mpf", "Chi", "Shi", "expi"}  # words that stay letters
_WITHOUT_BACKSLASH = {"sqrt", "Li", "ln", *(word for word in NAMES if len(word) > 2)} - _RUNS
OPERANDS = ("number", "letter", "function", "pFq", "frac", "sqrt", "(", "{", "constant", "infinity", "int", "command")
"""The kinds of token with which an operand starts."""

# A backslash at the end of a line is Maple's, and \[Alpha] is Mathematica's.
_LATEX = re.compile(r"\\(?![ \t]*\r?\n|\[[A-Z][A-Za-z]+\])|[$∫]|[_^]\s*\{|_\dF_\d\s*\(")
_THIN = r"(?:\s|\\[,;:! ]|~)*"
_WORD = r"[A-Za-z](?:[A-Za-z0-9]|\\_)*"
_FONT = r"mathrm|operatorname\*?|text(?:rm|it|normal)?|mbox|mathit|mathop"
_PFQ = rf"_\s*\{{?(\d+)\}}?{_THIN}(?:F|\{{F\}}|\\(?:{_FONT})\s*\{{F\}})\s*_\s*(?:(\d)|\{{(\d+)\}})"
_TOKEN = re.compile(
    rf"""(?P<space>[\s\u200b\ufeff&]+|\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag)(?![A-Za-z])
                   |\\!|\\mathop\s*\{{\s*\}}|\\(?:label|tag\*?)\s*\{{[^{{}}]*\}})
      | (?P<thin>\\[,;:>\s]|~|\\(?:thin|med|thick|en)?space(?![A-Za-z]))
      | (?P<gap>\\\\(?![A-Za-z]{{2}})|\\q?quad(?![A-Za-z]))
      | (?P<edge>\$|\\[][()]|\\(?:begin|end)\s*\{{(?:equation|align|aligned|eqnarray|gather|multline|split)\*?\}})
      | (?P<matrix>\\(?:begin|end)\s*\{{(?:small)?matrix\}}|\\begin\s*\{{array\}}\s*\{{c\}}|\\end\s*\{{array\}})
      | (?P<pFq>\{{\s*(?:\{{\s*\}}\s*)?{_PFQ}\s*\}}|(?:\{{{_THIN}\}}\s*|(?<![A-Za-z])){_PFQ})
      | (?P<prime>['\u2032]|\^\s*\\prime|\^\s*\{{(?:\s*\\prime)+\s*\}})
      | (?P<primed>\^\s*\{{(?:\s*\\prime)+)
      | (?P<font>\\(?:{_FONT})(?:\s*\{{{_THIN}{_WORD}{_THIN}\}}|\s+[A-Za-z])|\{{\s*\\(?:rm|it)\s+{_WORD}\s*\}})
      | (?P<bold>\\mathbf\s*(?:\{{\s*[A-Z]\s*\}}|[A-Z])(?=\s*_)|\{{\s*\\bf\s+[A-Z]\s*\}}(?=\s*_))
      | (?P<plain>\\(?:{_FONT}|rm|it)(?![A-Za-z]))
      | (?P<size>\\(?:left|right|middle|[bB]igg?[lrm]?)(?![A-Za-z]))
      | (?P<command>\\[A-Za-z]+)
      | (?P<number>[0-9]+(?:\.[0-9]+)?|\.[0-9]+)
      | (?P<letters>[A-Za-z]+)
      | (?P<sign>\\[{{}}]|:=|\*\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_COMMANDS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "binom", "dbinom", "tbinom"), "frac"),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("int", "iint", "iiint", "oint"), "int"),
    **dict.fromkeys(("equiv", "coloneqq"), "="),
    **dict.fromkeys(("vert", "lvert", "rvert"), "|"),
    **{"sqrt": "sqrt", "over": "over", "choose": "over", "div": "/", "infty": "infinity"},
}
_SIGNS = {
    **{sign: kind for sign, kind in SIGNS.items() if kind in ("+", "-", "*", "/", "^", "=", ",", ";")},
    **{sign: sign for sign in "_!|{}."},
    **dict.fromkeys(("(", "[", r"\{"), "("),
    **dict.fromkeys((")", "]", r"\}"), ")"),
    **{"∞": "infinity", "∫": "int", "√": "sqrt"},
}


@dataclass(slots=True)
class LatexToken(Token):
    """Brackets that show have the kinds "(" and ")", and bars are among them."""

    apart: bool = False
    r"""Whether a space shows before it, such as \,."""
    size: str = ""
    r"""The command before a bracket, such as \left."""
    font: str = ""
    """"upright", "italic" or "operator", for a word that has been given a font."""
    run: str = ""
    """The run of letters in which a letter stands."""
    index: Sequence["LatexToken"] = ()
    primes: int = 0


def is_latex(text: str) -> bool:
    """Return whether a text has what only LaTeX has: a command, a dollar sign, or braces around a script."""
    may_be = "\\" in text or "{" in text or "$" in text or "∫" in text or "F_" in text
    return may_be and bool(_LATEX.search(text)) and not OEIS_SIGN.search(text)


def scan(text: str, known: Collection[str], start: int = 0) -> Iterator[LatexToken]:
    """Yield the tokens of a text. A run of letters is split, unless it is a known name or a function."""
    spaced, apart, size, matrix = False, False, "", ""
    for match in _TOKEN.finditer(text, start):
        kind, word = match.lastgroup or "", match.group()
        if kind in ("space", "thin", "plain"):
            spaced, apart = spaced or word[0].isspace() or kind == "thin", apart or kind == "thin"
        elif kind == "size":
            size = word
        elif kind == "matrix":
            matrix = "inside" if "begin" in word else "behind"
        else:
            # The indices of pFq may stand in two rows, with a bar before the argument.
            if (matrix, word) in (("inside", r"\\"), ("behind", "|")) or word == r"\atop" or size == r"\middle":
                kind, word = "sign", ";"
            yield from _classified(LatexToken(kind, word, (text, match.start()), spaced, apart, size), known)
            spaced, apart, size, matrix = False, False, "", matrix.removeprefix("behind")


def _classified(token: LatexToken, known: Collection[str]) -> list[LatexToken]:
    word = token.text
    if token.kind == "primed":  # k^{\prime 2}
        return [replace(token, kind="prime"), replace(token, kind="^", text="^"), replace(token, kind="{", text="{")]
    if token.kind == "bold":
        word = r"\mathbf{" + word.rstrip("} \t\n")[-1] + "}"
        if word in FUNCTIONS:
            return [replace(token, kind="function", text=word)]
        return [replace(token, kind="command", text="mathbf")]
    if token.kind == "letters":
        if word in known or word not in _WITHOUT_BACKSLASH:
            return _letters(token, [word] if word in known else word)
        return [replace(token, kind="sqrt" if word == "sqrt" else "function")]
    if token.kind == "font":
        is_italic = re.search(r"\\(math|text)?it\b", word)
        font = "operator" if "operatorname" in word else "italic" if is_italic else "upright"
        word = re.sub(rf"\\(?:{_FONT}|rm|it)|\\[,;:! ]|[\s{{}}~\\]", "", word)
        if font == "upright" and len(word) == 2 and word[0] == "d" and word not in known:
            return _letters(replace(token, text=word, font=font), word)
        is_function = word in FUNCTIONS and word not in known and font != "italic"
        return [replace(token, kind="function" if is_function else "letter", text=word, font=font)]
    if token.kind == "command":
        word = word[1:]
        if word in ("dd", "imath"):
            return [replace(token, kind="letter", text=word[0], font="upright")]
        kind = "letter" if word in LATEX_LETTERS else "function" if word in FUNCTIONS else "command"
        if word in ("lvert", "rvert"):
            token.size = r"\left" if word == "lvert" else r"\right"
        token.kind = _COMMANDS.get(word, kind)
        token.text = {"|": "|", "infinity": "∞"}.get(token.kind, word)
    elif token.kind == "sign":
        if word not in _SIGNS and spelled_out(word) not in LATEX_LETTERS:
            raise refusal(f"unexpected character {word!r}", token.place)
        token.kind = _SIGNS.get(word, "letter")
        token.text = spelled_out(word) if token.kind == "letter" else word
    return [token]


def _letters(token: LatexToken, letters: Sequence[str]) -> list[LatexToken]:
    text, start = token.place
    run = token.text if len(letters) > 1 else ""
    first = replace(token, kind="letter", text=letters[0], run=run)
    return [first, *(LatexToken("letter", c, (text, start + i), False, run=run) for i, c in enumerate(letters) if i)]

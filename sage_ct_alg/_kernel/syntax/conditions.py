r"""The conditions that come with an integral, as inequalities between texts.

A condition follows the integral, or it stands in ``Assumptions``, ``Assuming`` or ``assume``. All systems and LaTeX
write one in nearly the same way, so it is cut up as text, and the parser of the integral reads the sides.

Parameters are real and ranges are open. So Re t is t, a weak inequality counts as the strict one, and a condition
that leaves out no interval says nothing: t real, n an integer, t ≠ 0.

    >>> rest, inequalities = cut_conditions(r"\int_0^1 f\,dx, \quad |t| < 1,\ a, b \ge 0,\ n \in \mathbb{Z}")
    >>> print(rest.strip(), inequalities)
    \int_0^1 f\,dx [('t', '1'), ('-(t)', '1'), ('0', 'a'), ('0', 'b')]
"""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from ...errors import InputError
from ..expressions.tree import refusal
from .constants import infinite_sign
from .cutting import SIGN
from .latex.tokens import is_latex
from .pasted import blank

Inequality = tuple[str, str]
"""The smaller side and the larger one."""

EVERY_NAME = "every name"
"""The side of an inequality that is stated for all parameters."""

_END = r"(?![A-Za-z])"
_TEXT = r"\\(?:text(?:rm|it|normal)?|mbox|mathrm|operatorname|mathbb|Bbb|mathbf|mathfrak)\s*"
_WORDS = r"\b(?:[Ff]or|all|any|where|when|if|with|and|provided|assuming)\b"
_RELATIONS = {
    "≠": rf"<>|!=|≠|\\neq?{_END}",
    "<": rf"<=?|[≤⩽]|\\(?:leq(?:slant|q)?|le|lt){_END}|\\\[LessEqual\]",
    ">": rf">=?|[≥⩾]|\\(?:geq(?:slant|q)?|ge|gt){_END}|\\\[GreaterEqual\]",
    "∈": rf"::|∈|\\in{_END}|\\\[Element\]|(?<!\\)\bin\b",
}
_KINDS = "real|complex|integer|positive|negative"
_UNUSABLE = rf"\\(?:ll|gg|not|notin|to){_END}|[≪≫∉]|\b(?:even|odd|small|large)\b|(?<=\()\s*\\?\w+\s*="
_NOT_REAL = r"\b(?:Im|arg|ph)\b|\u2111"
_COUNTING = r"(?:=|\\in\s*\\\{)\s*(\d+)(?:\s*,\s*\d+)+[\s,]*(?:\\[lc]?dots|\.\.\.|…)(?:\s*\\\})?"  # n = 0, 1, 2, ...
_GAP = rf"\\\\|\\q?quad{_END}|\\hspace\{{[^{{}}]*\}}|(?:(?:\\[ ;]|~)\s*){{2,}}"
_SEPARATOR = rf"[,;]|&&|{_GAP}|\\(?:forall|wedge|land){_END}|{_WORDS}"
_PARTS = re.compile(
    rf"""(?P<script>_\s*\{{[^{{}}]*\}})
      | (?P<mark>{"|".join(_RELATIONS.values())}|\b(?:{_KINDS}|Element)\b|{_COUNTING})
      | (?P<unusable>{_UNUSABLE})
      | (?P<separator>{_SEPARATOR}|{_TEXT}\{{(?:[\s,~]|\\\s|{_WORDS})+\}})
      | (?P<open>(?:\\left\s*|{_TEXT})?[(\[{{]) | (?P<close>[)\]}}]) | -> | \\\[\w+\] | \\.""",
    re.VERBOSE,
)
_LAYOUT = rf"\\[,;:! ]|[~$&]|\\(?:left|right|[bB]igg?[lr]?|nonumber){_END}|\\[\])]|\\(?:end|label|tag)\{{[^{{}}]*\}}"
_NAME = r"(?!d[a-z]\b)\\?[^\W\d_]+(?:_?\d+|_\w|_\{\w+\})?"
_OPTION = re.compile(r",\s*(Assumptions|GenerateConditions)\s*(?:->|:>|→|\\\[Rule\])")
_FONTS = str.maketrans({"\u211c": "Re ", "\u211d": "R", "\u2124": "Z", "\u2102": "C", "\u2115": "N"})
_SPELLINGS = [
    (rf"{_TEXT}(?:\{{([^{{}}]*)\}}|([A-Z]))", r" \1\2 "),
    (_COUNTING, r">\1"),
    (_SEPARATOR, ","),
    (_LAYOUT, " "),
    *((pattern, sign) for sign, pattern in _RELATIONS.items()),
    (rf"\\[lr]?vert{_END}", "|"),
    (r"\\([{}])", r"\1"),
    (r"\bElement\[(\{[^{}]*\}|[^,]*),([^\]]*)\]", r"\1∈\2"),
    (r"\b[Aa]bs[(\[]([^()\[\]]*)[)\]]", r"|\1|"),
    (rf"(?:\\Re|\bRe){_END}\s*[\[{{]([^\[\]{{}}]*)[\]}}]", r"(\1)"),
    (rf"(?:\\Re|\bRe|\breal(?:_part|part)?(?=\()){_END}", " "),
    (r"\bIm\[\w+\]\s*==\s*0", ""),
    (rf"\b(?:real|complex|integer)\s+(?={_NAME}\s*[<>])", ""),
    (rf"(^|,)\s*((?:(?:{_KINDS})s?\s+)+)(?!{_KINDS})({_NAME})", r"\1\3∈\2"),
    (rf"(?<=\w)\s+(?:is\s+)?(?:an?\s+)?(?=(?:non-?negative|{_KINDS})\b)(?<!ive )", "∈"),
]
_DECIMAL_COMMA = re.compile(r"[<>]\s*-?\d+,\d+\s*(?:[,).]|$)|(?:^|[,(])\s*-?\d+,\d+\s*[<>]")
_EVERYWHERE = re.compile(r"[RZC]|[Rr]eals?|[Ii]ntegers?|[Cc]omplex(?:es)?")
_POSITIVE = re.compile(
    r"N(?:_0|\^\*)?|[RZN][_^](?:\+|>0)|posint|nonnegint"
    r"|(?:[Pp]ositive|[Nn]on-?[Nn]egative)(?:[Rr]eals?|[Ii]ntegers?)?"
)


def cut_conditions(text: str) -> tuple[str, list[Inequality]]:
    """Return the text of an integral without its conditions, and the inequalities that they state."""
    conditions = []

    def take(start: int, first: int, last: int, end: int) -> str:
        conditions.append(text[first:last])
        return text[:start] + blank(text[start:end]) + text[end:]

    while found := re.match(r"\s*assume\(", text):
        last = _end(text, found.end(), "")
        text = take(0, found.end(), last, last + 1 + text.startswith((";", ":"), last + 1))
    if found := re.search(r"\bAssuming\[", text):
        last, close = _end(text, found.end(), ","), _end(text, found.end(), "")
        text = text[:close] + text[close:].replace("]", " ", 1)
        text = take(found.start(), found.end(), last, last + 1)
    if found := re.match(r"\s*[Ff]or ([^,:]*)[,:]", text):
        text = take(0, *found.span(1), found.end())
    while found := _OPTION.search(text):
        last = _end(text, found.end(), ",")
        text = take(found.start(), found.end() if found[1] == "Assumptions" else last, last, last)
    if (start := _trailing(text)) is not None:
        last = _end(text, start, "")
        text = take(start, start, last, last)
    return text, [pair for condition in conditions for pair in _inequalities(condition)]


def _end(text: str, start: int, stops: str) -> int:
    """Return the index of the first stop outside all brackets, or of the bracket that closes one before start."""
    depth = 0
    for found in re.compile(r"\\\[\w+\]|\\.|.").finditer(text, start):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth < 0 or (not depth and found[0] in stops):
            return found.start()
    return len(text)


def _trailing(text: str) -> int | None:
    """Return where the conditions after the integral start.

    That is at the first comma or word outside all brackets, or else at a bracket or a gap before the first relation.
    """
    sign = SIGN.search(text)
    opened: list[int] = []
    gaps: list[re.Match[str]] = []
    for part in _PARTS.finditer(text, sign.start() if sign else len(text)):
        if part.lastgroup == "open":
            opened.append(part.start())
        elif part.lastgroup == "close":
            del opened[-1:]
        elif part.lastgroup == "separator" and not opened:
            if re.fullmatch(_GAP, part[0]):
                gaps.append(part)
            elif re.sub(rf"{_GAP}|{_LAYOUT}|[\s.,;]", "", text[part.end() :]):
                return _with_gaps(text, part.start(), gaps)
        elif part.lastgroup == "mark" or (part.lastgroup == "unusable" and is_latex(text)):
            break
    else:
        if words := re.compile(rf"{_TEXT}\{{[^{{}}]*{_WORDS}[^{{}}]*\}}").search(text, sign.end() if sign else 0):
            raise _unreadable(words[0])
        return None
    in_brackets = opened and text[opened[0] : part.start()].count("{") <= text[opened[0] : part.start()].count("}")
    starts = opened[:1] if in_brackets else [gap.start() for gap in gaps[-1:]]
    if not starts or (sign and starts[0] < sign.end()):
        raise refusal("a condition must follow the integral, after a comma", (text, part.start()))
    return _with_gaps(text, starts[0], gaps)


def _with_gaps(text: str, start: int, gaps: list[re.Match[str]]) -> int:
    """Return the start of the conditions, moved back over the gaps before it, and over the a of a, b > 0."""
    for gap in reversed(gaps):
        between = re.sub(_LAYOUT, " ", text[gap.end() : start]).strip()
        if between and not re.fullmatch(_NAME, between):
            break
        start = gap.start()
    return start


def _inequalities(condition: str) -> Iterator[Inequality]:
    """Yield what a list of conditions states. A name alone, as in a, b > 0, shares the relation that follows."""
    condition = condition.translate(_FONTS)
    for pattern, replacement in _SPELLINGS:
        condition = re.sub(pattern, replacement, condition)
    if _DECIMAL_COMMA.search(condition):
        raise InputError("a comma between digits in a condition could be a decimal one; write a point, or add a space")
    waiting: list[str] = []
    for clause in _clauses(condition.rstrip(". \n")):
        if clause.replace(".", "").isdigit():  # the number of the equation
            continue
        if clause in ("real", "positive", "nonnegative"):  # as after Maple's "assuming"
            yield from _membership(EVERY_NAME, clause, clause)
            continue
        if re.fullmatch(_NAME, clause):
            waiting.append(clause)
            continue
        subject, *others = re.split(r"([<>≠∈])", re.sub(r"(?<=[_^])\{\s*>", "{+", clause))
        if not others or re.search(rf"\|\||\bor\b|\\(?:vee|lor)\b|{_UNUSABLE}|{_NOT_REAL}", clause):
            raise _unreadable(clause)
        for name in [*waiting, *_clauses(subject)]:
            if others[0] == "∈":
                yield from _membership(name, "".join(others[1:]), clause)
            else:
                yield from _chain([name, *others], clause)
        waiting = []
    if waiting:
        raise _unreadable(waiting[0])


def _clauses(text: str) -> list[str]:
    """Return the entries of a list, without the brackets around it or around any of them."""
    clauses, rest = [], [text]
    while rest:
        text = rest.pop().strip()
        if (end := _end(text, 0, ",")) < len(text):
            rest += [text[end + 1 :], text[:end]]
        elif text.startswith(("(", "[", "{")) and _end(text, 1, "") == len(text) - 1:
            rest.append(text[1:-1])
        elif text:
            clauses.append(text)
    return clauses


def _membership(name: str, domain: str, clause: str) -> list[Inequality]:
    if interval := re.fullmatch(r"\s*[(\[]([^,]+),([^,]+)[)\]]\s*", domain):
        return [*_chain([interval[1], "<", name, "<", interval[2]], clause)]
    domain = re.sub(r"[\s{}]", "", domain).replace("+0", "+")
    if _EVERYWHERE.fullmatch(domain):
        return []
    if _POSITIVE.fullmatch(domain):
        return [("0", name)]
    if domain == "negative":
        return [(name, "0")]
    raise _unreadable(clause)


def _chain(parts: list[str], clause: str) -> Iterator[Inequality]:
    """Yield the inequalities of sides with relations between them. |u| < c is -c < u < c, and c < |u| is c^2 < u^2."""
    for sides, relation in zip(pairwise(side.strip() for side in parts[::2]), parts[1::2], strict=True):
        small, large = sides if relation == "<" else sides[::-1]
        if relation == "∈" or not (small and large):
            raise _unreadable(clause)
        if relation == "≠" or infinite_sign(large) or infinite_sign(small):
            continue
        u, v = (re.fullmatch(r"\|([^|]+)\|", side) for side in (small, large))
        if v and not (u or re.fullmatch(r"[\d./]+", small)):
            raise _unreadable(clause)
        if v and small != "0":
            yield f"({u[1] if u else small})^2", f"({v[1]})^2"
        elif not v:
            yield from product([u[1], f"-({u[1]})"] if u else [small], [large])


def _unreadable(clause: str) -> InputError:
    return InputError(
        f"cannot use the condition '{' '.join(clause.split())[:60]}'; write inequalities that all hold, as in "
        "0 < t < 1, a > 0, or leave it out and place the parameters with near"
    )

r"""What comes along when a formula is pasted: comments, a prompt, an assignment, a final sign.

What is dropped becomes spaces, so that a refusal still names the right line and character.

    >>> text = bare("> f := 1/(1 - t*x):  # from the notes")
    >>> text[formula_start(text, ["x", "t"]) :].strip()
    '1/(1 - t*x)'
"""

import re
from collections.abc import Collection

from ..expressions.tree import refusal
from .calls import NAMES
from .latex.tokens import is_latex
from .naming import spellings

_AROUND = re.compile(
    r"""\(\*[\s\S]*?\*\) | /\*[\s\S]*?\*/ | (?<!\\)\#.* | ^[ \t]*(?://|%[%\s]).*  # comments
      | ^[ \t]*(?:sage:|>>>|In\ ?\[\d+\]:=?|Out\[\d+\][=:]|\(%[io]\d+\)) | \A\s*>  # prompts
      | ^(?:from\ [\w.]+\ )?import\ [\w.,*\ ]+$ | \brestart\ ?[;:] | \.doit\(\)
      | //\ *(?:Full)?Simplify\b | ,\ ?conds=['"]\w+['"] | =\s*\?
      | (?:\b\w+(?:,\ ?\w+)*\ ?=\ ?)?(?:\b\w+\.)?\b(?:symbols|Symbol|var)\(['"][\w,\ ]*['"](?:,\ ?real=True)?\);?
      | (?<=\.)\ +-\ _?[A-Z][^\n=]{,80},\ [A-Z][a-z]{2}\ \d\d\ \d{4}  # a signature in the OEIS
      | (?<![\w')])'(?=integrate\()""",
    re.VERBOSE | re.MULTILINE,
)
_NOTHING_AROUND = re.compile(r"(?!.*(?:[(/]\*|//|import))[-+*/^(),\w ]*")
_FINAL = re.compile(r"(?:(?<!\.)\.|:)(?=\s*\Z)")
_ROOT = re.compile(r"\bRoot\[\s*\{([^&{}]*)&\s*,([^{}]*)\}\s*\]")
_DELIMITER = r"(?:\$|\\[\[(]|\\begin\{[a-z]+\*?\})"
_ASSIGNMENT = re.compile(
    rf"""(?:\s|{_DELIMITER})*\\?(?P<name>[^\W\d_]\w*)(?:(?<=_)\{{\w+\}})?
      (?P<arguments>\s*(?:\\left)?[(\[][\w\\\s,;]+[)\]])?
      [\s&]*(?:(?P<defines>:=|:|\\coloneqq)|==?|\\equiv)
      (?:\s*\(?\w[\w\s,]*\)?\s*->|\s*lambda\ [\w\s,]+:)?""",
    re.VERBOSE,
)
_SIGNS = r"[*/^=,;:&·×]|\\(?:cdot|times|q?quad|over)(?![A-Za-z])|\b(?:assuming|for)\b"
_OPEN_END = re.compile(rf"(?:(?<![-+*/=−])(?:[-+−]|\*\*|->|==|{_SIGNS})|\\)\s*$")
_GOES_ON = re.compile(rf"\s*(?:{_SIGNS}|[+{{]|[-−]\s)|\s+[-−]")
_INSIDE_INTEGRAL = re.compile(r"(?:\\int|∫|ntegral_)[\s\S]*?(?:(?<![A-Za-z\\])d\}?\s?[A-Za-z\\]|\Z)")


def blank(text: str) -> str:
    """Return spaces in place of a text, with its line breaks."""
    return re.sub(r".", " ", text)


def bare(text: str) -> str:
    """Return a text without its comments, prompts and declarations, and with RootOf for Mathematica's Root."""
    if _NOTHING_AROUND.fullmatch(text):
        return text
    text = _ROOT.sub(lambda root: f"RootOf[{re.sub('#1?', '_Z', root[1])},{root[2]}]", text)
    text = _AROUND.sub(lambda found: blank(found[0]), text)
    if not text.lstrip().startswith("$") and not is_latex(text.replace("$", "")):
        text = re.sub(r"\$(?!\S)", ";", text)  # Maxima's
    return without_tex_comments(text) if is_latex(text) else _FINAL.sub(" ", text)


def without_tex_comments(text: str) -> str:
    """Return a text without what follows a percent sign on each line."""
    return re.sub(r"(\\.)|%.*", r"\1", text)


def formula_start(text: str, known: Collection[str], equation: bool = False) -> int:
    """Return the index after an assignment such as ``f(x) :=`` at the start of a text, or 0.

    ``x = 1`` and ``a = a*x`` are equations. Where one is expected, ``m = y^2 - x`` has both readings.
    """
    found = _ASSIGNMENT.match(text)
    if not found or (found["arguments"] and found["name"] in NAMES):
        return 0
    name, rest = found["name"], text[found.end() :]
    is_taken = bool(spellings(name, known) or re.search(rf"(?<![\w\\]){name}\b", rest))
    if equation:
        assigns = not is_taken and (found["defines"] or "=" in rest or "," in (found["arguments"] or ""))
        if not (assigns or is_taken) and found[0].count("=") == 1 and re.search(r"\by\b", rest):
            cause = f"{name} could name the curve, or be a parameter in its equation; write := for the first, or =="
            raise refusal(cause, (text, found.start("name")))
    else:
        assigns = not is_taken or found["defines"] or found["arguments"]
    return found.end() if assigns else 0


def left_name(text: str) -> str | None:
    """Return w for a text ``w = ...`` that could be an assignment as well as an equation."""
    found = "=" in text and _ASSIGNMENT.match(text := bare(text))
    return found["name"] if found and not (found["defines"] or found["arguments"]) and text.count("=") == 1 else None


def check_lines(text: str) -> None:
    """Refuse a line that does not plainly continue the one before: it could be a title or a second formula.

    A line continues another inside brackets or an integral, and where an operator stands at the break.
    """
    text = bare(text)
    if is_latex(text) and re.match(rf"\s*{_DELIMITER}", text):
        return  # the formula has delimiters, and the parser refuses what is outside them
    integral = _INSIDE_INTEGRAL.search(text)
    before, depth = "", 0
    for line in re.finditer(r".*\S.*", text):
        inside = depth > 0 or (integral and integral.start() < line.start() < integral.end())
        if before and not (inside or _OPEN_END.search(before[-20:]) or _GOES_ON.match(line[0])):
            raise refusal(
                "this line could continue the one before, or one of them could be a title or another formula; "
                "keep one formula, with an operator at the end of each line that goes on, and start a title with #",
                (text, line.start()),
            )
        before = line[0].rstrip()
        depth += sum(map(before.count, "([{")) - sum(map(before.count, ")]}"))

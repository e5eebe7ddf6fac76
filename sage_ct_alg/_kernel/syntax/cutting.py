"""Cutting a whole integral into its variable, integrand, bounds, and what stands outside it.

It is the call of a computer algebra system, or a sign with scripts, as in LaTeX and in the OEIS. After a sign, the
differential may stand anywhere: last, first, or in a numerator. It is cut out and leaves a hole, and the integrand is
the factor of that hole.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...errors import InputError
from ..expressions.tree import Place, refusal
from .calls import INTEGRALS
from .latex.groups import take_group
from .latex.letters import Letters
from .latex.tokens import LatexToken
from .naming import variable_name
from .systems import OEIS_SIGN
from .tokens import HOLE, Cut, T, Token, closing, split, tokens

INDEFINITE = (
    "the integral has no bounds. Give them, or pass the integrand alone to antiderivative, "
    "or to telescoper for the equation of its periods"
)
MULTIPLE = (
    "a definite multiple integral is not supported, since its boundary terms are integrals themselves. "
    "For the equation of its periods, pass the integrand and the list of variables to telescoper"
)
NO_INTEGRAL = "the range of integration must be a triple (x, a, b), unless a whole integral is given"
_CONTOUR = "this integral has no bounds. For the equation of all closed paths, pass the integrand alone to telescoper"

CALL = re.compile(rf"(?<![A-Za-z_])({'|'.join(INTEGRALS)})\s*[(\[]|{OEIS_SIGN.pattern}")
LATEX_SIGN = re.compile(r"\\(?:i{1,3}|oi)nt(?![A-Za-z])|∫")
SIGN = re.compile(f"{LATEX_SIGN.pattern}|{CALL.pattern}")
"""What starts an integral in any text."""
MAPLE_ROOT = re.compile(r"\b_Z\b")  # the variable of its RootOf

_Tokens = list[Token]


def cut_plain(text: str, start: int) -> Cut:
    """Return the pieces of the one integral that stands in a text after an index."""
    if (index := text.find("PrincipalValue")) >= 0:
        raise refusal("a principal value is not supported", (text, index))
    if "..." in text:
        raise refusal("ambiguous: write a range with two dots, and .5 as 0.5", (text, text.index("...")))
    stream = [*tokens(text, start)]
    heads = [a for a, b in pairwise(stream) if a.text.removesuffix("_") in INTEGRALS and b.kind in ("(", "[", "{")]
    if not heads:
        raise InputError(NO_INTEGRAL)
    side, first = _side_of_the_sign(stream, heads)
    head, place = heads[0], heads[0].place
    end = closing(side, first + 1)
    inside, after = side[first + 2 : end], side[end + 1 :]
    if head.text.endswith("_"):
        body, (variable, *bounds), after = _oeis_parts(head, inside, after)
    else:
        body, (variable, *bounds) = _arguments(inside, place)
    if len(variable) != 1 or variable[0].kind != "name":
        raise refusal("the variable of integration must be a name", variable[0].place if variable else place)
    if not all([body, *bounds]):
        raise refusal("the integrand or a bound is missing", place)
    bounds = [[replace(part, text=MAPLE_ROOT.sub(variable[0].text, part.text)) for part in bound] for bound in bounds]
    return Cut(variable_name(variable[0].text), [*side[:first], _hole(head), *after], body, bounds)


def _side_of_the_sign(stream: list[T], signs: list[T]) -> tuple[list[T], int]:
    """Return the side of an equation that holds the one sign of an integral, and the index of that."""
    if len(signs) > 1:
        raise refusal(f"give one integral; {MULTIPLE}", signs[1].place)
    side = next(side for side in split(stream, "=") if signs[0] in side)
    return side, side.index(signs[0])


def _hole(token: T) -> T:
    return type(token)("constant", HOLE, token.place, True)


def _without_differential(body: list[T], start: int, end: int) -> list[T]:
    """Return the tokens with a hole for the differential. If that comes last, it closes a sum as a bracket would."""
    if start > 0 and end == len(body) and body[start - 1].kind not in ("+", "-", "*", "/"):
        return body[:start]
    return [*body[:start], _hole(body[start]), *body[end:]]


def _arguments(inside: _Tokens, place: Place) -> tuple[_Tokens, list[_Tokens]]:
    """Return the integrand and x, a, b, from what stands in the brackets of a call."""
    body, *ranges = split(inside, ",")
    ranges = [part for part in ranges if [token.text for token in part] != ["hold", "=", "True"]]
    if [token.text for token in body[:3:2]] == ["lambda", ":"] and ranges:  # quad(lambda x: f, [a, b])
        if len(ranges) == 1 and _is_bracket(ranges[0]):
            ranges = split(ranges[0][1:-1], ",")
        body, ranges = body[3:], [[body[1]], *ranges]
    elif len(split(body, "=")) == 2 and ranges:  # intnum(x = a, b, f)
        body, ranges = ranges[-1], [body, *ranges[:-1]]
    return body, _range(ranges, place)


def _is_bracket(part: Sequence[Token]) -> bool:
    return bool(part) and part[0].kind in ("(", "[", "{") and closing(part, 0) == len(part) - 1


def _range(arguments: list[_Tokens], place: Place) -> list[_Tokens]:
    """Return x, a and b from the arguments x, a, b or (x, a, b) or {x, a, b} or x = a..b or x = a, b."""
    ranges = [split(part[1:-1], ",") if _is_bracket(part) else [part] for part in arguments]
    ranges = [[piece for part in r for side in split(part, "=") for piece in split(side, "..")] for r in ranges]
    sizes = [*map(len, ranges)]
    if sizes in ([3], [1, 1, 1]) or (sizes in ([2, 1], [1, 2]) and not any(map(_is_bracket, arguments))):
        return [piece for r in ranges for piece in r]
    if sizes in ([], [1]):
        raise refusal(INDEFINITE, place)
    if sum(size // 3 for size in sizes) > 1:
        raise refusal(MULTIPLE, place)
    raise refusal("after the integrand must come its range alone: x, a, b or {x, a, b} or x = a..b", place)


def _oeis_parts(sign: Token, script: _Tokens, rest: _Tokens) -> tuple[_Tokens, list[_Tokens], _Tokens]:
    """Return the integrand, x, a, b and what follows, from the subscript of Integral_{x=a..b} and the tokens after it.

    The integrand ends with the bracket around the integral, if there is one.
    """
    place = sign.place
    if [token.text for token in script[1:2]] == [">"]:  # x >= a
        lower = script[3:] if script[2:] and script[2].kind == "=" else script[2:]
        ends = [script[:1], lower, [Token("name", "oo", place, False)]]
    elif len(split(script, "=")) == 1 and (last := next((t for t in rest[::-1] if re.fullmatch("d.", t.text)), None)):
        ends = _range([[replace(last, text=last.text[1])], script], place)  # only dx names the variable
    else:
        ends = _range([script], place)
    depth, end = 0, 0
    while end < len(rest) and rest[end].kind != ";" and (depth or rest[end].kind != ")"):
        depth += (rest[end].kind == "(") - (rest[end].kind == ")")
        end += 1
    body, differential = rest[:end], "d" + "".join(token.text for token in ends[0])
    for i, token in enumerate(body):
        if token.text == differential:
            return _without_differential(body, i, i + 1), ends, rest[end:]
    return [*body, _hole(sign)] if body else [], ends, rest[end:]


def cut_latex(stream: list[LatexToken], letters: Letters) -> Cut:
    """Return the pieces of the one integral in a formula."""
    signs = [token for token in stream if token.kind == "int"]
    if not signs:
        raise InputError("the integral must not stand in a subscript or a label")
    sign = signs[0]
    side, first = _side_of_the_sign(stream, signs)
    if sign.text in ("iint", "iiint"):
        raise refusal(f"give one integral; {MULTIPLE}", sign.place)
    if len(split(side, "int")) == 1:
        raise refusal("the integral must not stand in brackets, or in a fraction", sign.place)
    front, rest = side[:first], side[first + 1 :][::-1]
    _refuse_principal_value(front, letters)
    bounds = _bounds(rest)
    if sign.text == "oint" or len(bounds) < 2:
        raise refusal(_CONTOUR if bounds or sign.text == "oint" else INDEFINITE, sign.place)
    body = rest[::-1]
    at = _differential(body, letters, sign)
    x = letters.name(body[at + 1])
    ends = [_without_variable(bounds[script], x, letters) for script in "_^"]
    return Cut(variable_name(x), [*front, _hole(sign)], _without_differential(body, at, at + 2), ends)


def _refuse_principal_value(front: Sequence[LatexToken], letters: Letters) -> None:
    """Refuse P or PV right before the sign, unless that is a known name."""
    names = [letters.name(token) if token.kind == "letter" else " " for token in front if token.kind not in "{}"]
    if "".join(names).endswith(("P", "PV", "pv")) and names[-1] not in letters.known:
        cause = "this could be a factor or a principal value, which is not supported; list a factor as a parameter"
        raise refusal(cause, front[-1].place)


def _bounds(rest: list[LatexToken]) -> dict[str, list[LatexToken]]:
    """Take the subscript and the superscript of the sign."""
    bounds: dict[str, list[LatexToken]] = {}
    while rest and rest[-1].kind in ("_", "^") and rest[-1].kind not in bounds:
        script = rest.pop()
        group = [rest.pop()] if rest and rest[-1].kind in ("+", "-") else []
        group += take_group(rest)
        bounds[script.kind] = group[1:-1] if group and group[0].kind == "{" else group
        if not bounds[script.kind]:
            raise refusal("a bound is missing", script.place)
        if group[-1].kind == "number" and rest and rest[-1].text == "pi" and not rest[-1].spaced:
            k = group[-1].text
            cause = rf"ambiguous: the bound could be {k}, or {k}\pi; write {{{k}}}\pi for the first, or {{{k}\pi}}"
            raise refusal(cause, rest[-1].place)
    if [*bounds] == ["_"] and [token.text for token in bounds["_"] if token.kind not in "{}"] == ["mathbb", "R"]:
        place = bounds["_"][0].place
        return {script: [LatexToken("infinity", text, place, False)] for script, text in (("_", "-∞"), ("^", "∞"))}
    return bounds


def _without_variable(bound: list[LatexToken], x: str, letters: Letters) -> list[LatexToken]:
    """Return a, for a bound written as x = a."""
    named = len(bound) > 2 and bound[0].kind == "letter" and bound[1].kind == "=" and letters.name(bound[0]) == x
    return bound[2:] if named else bound


def _differential(body: Sequence[LatexToken], letters: Letters, sign: LatexToken) -> int:
    """Return the index of the d. An upright one goes before others, and one before a new name before the rest."""
    kinds = ["", *(token.kind for token in body), "", ""]
    found = [
        i
        for i, token in enumerate(body)
        if (token.kind, token.text, kinds[i + 2]) == ("letter", "d", "letter")
        and not (token.index or token.primes)
        and kinds[i] not in ("^", "sqrt", "frac")
        and kinds[i + 3] != "^"
    ]
    found = [i for i in found if body[i].font] or found
    found = [i for i in found if letters.name(body[i + 1]) not in letters.known] or found
    if not found:
        raise refusal("the integral has no differential such as dx, with one name after the d", sign.place)
    if len(found) > 1:
        cause = MULTIPLE if body[found[0]].font else r"more than one d could be the differential; write \mathrm{d}"
        raise refusal(cause, body[found[1]].place)
    return found[0]

"""What a run of letters such as ``ax`` means: one name, or the product a x.

If the user lists the parameters, then they and the variables are the only names there are, and any other
run of letters must be a product of them in exactly one way. Without that list, a run of letters is one
parameter, unless it looks like a product or a call: then it is refused.

    >>> spellings("ax", {"a", "b", "x"})
    [('a', 'x')]
    >>> spellings("abx", {"a", "b", "ab", "x"})
    [('a', 'b', 'x'), ('ab', 'x')]
"""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence, Set

from ...errors import InputError, advice, excerpt, warn
from ..catalogue.table import SPELLINGS, calls_in
from ..expressions.tree import Node, Place, leaves, refusal
from .characters import INDEX_LETTERS, LATEX_LETTERS, PRIME, plain_name

Parameters = Sequence[str] | None
"""The names that there are besides the variables, or None if the user has not listed them."""

_LETTERS = {*LATEX_LETTERS, "eps", "lam"}
_CALLED = {"sqrt", "ln", *(word for word in SPELLINGS if len(word) > 2)} - _LETTERS
_LONGEST = 40  # no product is typed without a break for longer


def variable_name(variable: object) -> str:
    """Return the name of a variable, given as text, a symbol or a generator."""
    if isinstance(variable, set | frozenset):
        raise InputError("a set of variables has no order; give a list")
    name = "" if isinstance(variable, int) else str(variable).strip()
    if name and not str(variable).isidentifier():
        name = plain_name(str(variable))
    if variable is None or not name.isidentifier() or name.startswith("_") or name == "I":
        raise InputError(f"{excerpt(variable)} is not the name of a variable")
    return name


def variable_names(variables: object) -> list[str]:
    """Return the names in a list, or in a text such as "x, y"."""
    if isinstance(variables, str):
        variables = re.split(r"[,\s]+", variables.strip())
    if isinstance(variables, list | tuple) and any(isinstance(v, list | tuple) for v in variables):
        raise InputError(
            "a variable of integration takes no bounds here. For one variable, use integral_equation; "
            "a definite multiple integral is not supported, since its boundary terms are integrals themselves"
        )
    return [variable_name(v) for v in (variables if isinstance(variables, list | tuple) else [variables])]


def parameter_names(parameters: object) -> Parameters:
    """Return the checked argument ``parameters``: None, or any number of names."""
    if parameters is None:
        return None
    if isinstance(parameters, str):
        parameters = parameters.replace(",", " ").split()
    return sorted(set(variable_names([*parameters] if isinstance(parameters, Set) else parameters)))


def known_names(variables: Iterable[str], parameters: Parameters) -> list[str]:
    """Return the names that the parser takes for variables. Unless the parameters are listed, t and y are two."""
    return [*variables, "t", "y"] if parameters is None else [*variables]


def spelled_out(name: str) -> str:
    """Return a name in ASCII, with each Greek letter as its word: alpha1 for α1."""

    def word(letter: str) -> str:
        *kind, last = unicodedata.name(unicodedata.normalize("NFKC", letter)[0], "u").lower().split()
        last = "lambda" if last == "lamda" else last
        return last.capitalize() if "capital" in kind else last

    return "".join(letter if letter.isascii() else word(letter) for letter in name)


def spellings(word: str, known: Collection[str]) -> list[tuple[str, ...]]:
    """Return the ways to write a word as known names in a row; two of them, if there are more."""
    before: dict[int, list[tuple[str, ...]]] = {0: [()]}  # the spellings of word[:end], by end
    for start in range(len(word)):
        heads = before.pop(start, [])
        for name in known:
            if heads and name and word.startswith(name, start):
                found = before.setdefault(start + len(name), [])
                found[:] = sorted([*found, *((*head, name) for head in heads)])[:2]
    return before.get(len(word), [])


def undefined(name: str, known: Iterable[str], place: Place | None) -> InputError:
    """Return the error for a name that is neither a variable nor a listed parameter."""
    return refusal(f"{name} is not defined here: the variables and parameters are {', '.join(sorted(known))}", place)


def is_letter(name: str) -> bool:
    """Return whether a name is one letter, Latin or Greek, with or without a subscript: a, nu, b1, omega_c."""
    letter = name.partition("_")[0].rstrip("0123456789")
    return len(letter) == 1 or letter in _LETTERS


def check_names(trees: Sequence[Node], variables: Collection[str], parameters: Parameters) -> None:
    """Hold the trees of one problem to its list of parameters, or refuse doubtful names if there is none."""
    if parameters is None:
        _check_doubts(trees, variables)
        return
    for name in parameters:
        if name in variables:
            raise InputError(f"{name} is a variable, so it cannot be a parameter as well")
    known = {*variables, *parameters}
    equations = [c for tree in trees for node in calls_in(tree) for c in node.value.equation]
    for leaf in leaves("symbol", *trees, *equations):
        if leaf.value not in known and leaf.value not in ("pi", "_z"):
            raise undefined(leaf.value, known, leaf.place)


def _check_doubts(trees: Sequence[Node], variables: Collection[str]) -> None:
    """Refuse the first name that has a second reading. A symbol of Sage or SymPy has no place in a text, and none."""
    symbols = leaves("symbol", *trees)
    used = {leaf.value for leaf in symbols}
    if used <= {*variables}:
        return
    known, numbers = {*variables, *used}, {leaf.value.name for leaf in leaves("algebraic", *trees)}
    typed = {leaf.value: leaf.place for leaf in reversed(symbols) if leaf.place and leaf.value not in variables}
    cure = "or list the parameters with " + advice("parameters=[...]", "--parameters")
    for name, place in sorted(typed.items()):
        if name in numbers:
            other = "the algebraic number of that name; give the integrand as an object for that"
        else:
            other = _other_reading(name, place, variables, known)
        if other:
            raise refusal(f"{name.replace(PRIME, chr(39))} could be one parameter, or {other}, {cure}", place)
    for name in sorted({*variables} - used):
        parts = next(iter(spellings(name, used - {*variables})), [*name] if name.isalpha() else [])
        if not is_letter(name) and parts and 2 * len({*parts} & used - {*variables}) >= len(parts):
            several = advice(str([*parts]), ",".join(parts))
            raise InputError(
                f"{name} could be one variable, which does not occur, or several; write {several} for several, {cure}"
            )


def _other_reading(name: str, place: Place, variables: Collection[str], known: Collection[str]) -> str:
    """Return what else than a parameter a name could be, with the way to write that; or an empty text."""
    text, start = place
    if name == "i":
        return "the imaginary unit; write I for that"
    if name == "y" + PRIME and "y" in variables:
        return "the derivative of y; write that out"
    index = name.partition("_")[2].strip("0123456789")
    if index in variables and (index in INDEX_LETTERS or "\\" in text or "$" in text or "_{" in text):
        return f"depend on {index}; write out how it does"
    if text[start] != name[0] or len(name) > _LONGEST:  # \mathit{ax} is one name
        return ""
    factors = _factors(name, known)
    new = sum(factor not in known for factor in factors)
    is_short = len(factors) <= (4 if factors and factors[-1] in variables else 3)
    if len(factors) < 2 or not (new <= 1 or (is_short and any(factor in variables for factor in factors))):
        return ""
    written = ""
    for factor in reversed(factors):
        word = factor.rstrip("0123456789")
        if word in _CALLED and written:
            written = f"{word}({'*'.join(filter(None, [factor.removeprefix(word), written]))})"
        else:
            written = "*".join(filter(None, [factor, written]))
    return f"{written}; write {written} for that"


def _factors(name: str, known: Collection[str]) -> tuple[str, ...]:
    """Return a name cut into known names, letters and functions, with as few new ones as can be; or an empty tuple."""
    if is_letter(name) and not re.search(r"_\d+[^\W\d]", name):
        return ()
    best: dict[int, tuple[int, tuple[str, ...]]] = {0: (0, ())}  # for name[:end]: a cost, and the factors
    for end in range(1, len(name) + 1):
        options = []
        for start, (cost, factors) in best.items():
            piece = name[start:end]
            word = re.sub(r"_?\d+$", "", piece)
            if piece in known and piece != name:
                options.append((cost + 1, (*factors, piece)))
            elif (len(word) == 1 and word.isalpha()) or word in _LETTERS or word in _CALLED:
                options.append((cost + _LONGEST, (*factors, piece)))
        if options:
            best[end] = min(options)
    return best.get(len(name), (0, ()))[1]


def check_primes(tree: Node) -> None:
    """Warn of the names in a tree that were written with a prime."""
    primed = {leaf.value: leaf.place for leaf in leaves("symbol", tree) if PRIME in leaf.value and leaf.place}
    for name, (text, index) in sorted(primed.items()):
        written = name.replace(PRIME, "'")
        if name not in text.replace("\\_", "_"):
            warn(f"{written} is read as an independent name, and written as {name}")
        elif written in text:
            raise refusal(f"{written} is written as {name}, which is another name in the text", (text, index))

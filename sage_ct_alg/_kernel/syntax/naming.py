"""What a run of letters such as ``ax`` means: one name, or the product a x.

If the user lists the parameters, then they and the variables are the only names there are, and any other
run of letters must be a product of them in exactly one way. Without that list, a run of letters is one
parameter. It is refused if it spells a product of the variables alone, and it draws a warning if it
spells a product once a single letter is taken for a name.

    >>> spellings("ax", {"a", "b", "x"})
    [('a', 'x')]
    >>> spellings("abx", {"a", "b", "ab", "x"})
    [('a', 'b', 'x'), ('ab', 'x')]
"""

import unicodedata
from collections.abc import Collection, Iterable, Sequence

from ...errors import InputError, excerpt, warn
from .characters import GREEK, PRIME, plain_name
from .expression import Node, Place, leaves, names, refusal
from .functions import SPELLINGS, calls_in

Parameters = Sequence[str] | None
"""The names that there are besides the variables, or None if the user has not listed them."""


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


def check_names(trees: Sequence[Node], variables: Collection[str], parameters: Parameters) -> None:
    """Hold the trees of one problem to its list of parameters, or warn of doubtful names if there is none."""
    if parameters is None and names(*trees) <= {*variables}:
        return
    for name in sorted({leaf.value.name for leaf in leaves("algebraic", *trees)} & _typed(trees) - {*variables}):
        warn(f"{name} in the text is read as a parameter, not as the algebraic number of that name")
    if parameters is None:
        warn_of_products(likely_products(trees, variables))
        _warn_of_calls(_typed(trees) - {*variables}, variables)
        _warn_of_joined_variables(names(*trees), variables)
        return
    for name in parameters:
        if name in variables:
            raise InputError(f"{name} is a variable, so it cannot be a parameter as well")
    known = {*variables, *parameters}
    equations = [c for tree in trees for node in calls_in(tree) for c in node.value.equation]
    for leaf in leaves("symbol", *trees, *equations):
        if leaf.value not in known and leaf.value not in ("pi", "_z"):
            raise undefined(leaf.value, known, leaf.place)


def check_bound_names(bound: Node, f: Node, variables: Collection[str], parameters: Parameters) -> None:
    """Check the names in a bound of the integral of f, without the warnings that f alone has drawn."""
    if parameters is not None:
        check_names([bound], variables, parameters)
        return
    warned, found = likely_products([f], variables), likely_products([f, bound], variables)
    warn_of_products({name: factors for name, factors in found.items() if name not in warned})


def likely_products(trees: Sequence[Node], variables: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Return the parameters from text that look like products, each with its factors."""
    typed = _typed(trees, letter_by_letter=True) - {*variables, "pi"}
    known = {*variables, *names(*trees)}
    return {name: factors for name in sorted(typed) if (factors := _likely_factors(name, known - {name}))}


def warn_of_products(products: dict[str, tuple[str, ...]]) -> None:
    """Warn of each result of :func:`likely_products`."""
    for name, factors in products.items():
        written = "*".join(factors)
        warn(
            f"{name} is read as one parameter, not as {written}. Write {written} for the product, or settle the "
            "reading by listing all parameters: parameters=[...], or --parameters on the command line"
        )


def _warn_of_calls(parameters: Collection[str], variables: Collection[str]) -> None:
    """Warn of a name such as cosx."""
    for name in sorted(parameters):
        for v in variables:
            if name.endswith(v) and (head := name.removesuffix(v)) in (*SPELLINGS, "sqrt") and head not in GREEK:
                warn(f"{name} is read as one parameter; write {head}({v}) for the function, or list the parameters")


def _warn_of_joined_variables(used: Collection[str], variables: Collection[str]) -> None:
    """Warn of a variable such as xyz that does not occur, while x, y and z do."""
    for name in sorted({*variables}.difference(used)):
        for parts in spellings(name, {*used}.difference(variables))[:1]:
            warn(f"{name} is read as one variable, which does not occur; write {list(parts)} for several")


def check_primes(tree: Node) -> None:
    """Warn of the names in a tree that were written with a prime."""
    primed = {leaf.value: leaf.place for leaf in leaves("symbol", tree) if PRIME in leaf.value and leaf.place}
    for name, (text, index) in sorted(primed.items()):
        written = name.replace(PRIME, "'")
        if name not in text.replace("\\_", "_"):
            warn(f"{written} is read as an independent name, and written as {name}")
        elif written in text:
            raise refusal(f"{written} is written as {name}, which is another name in the text", (text, index))


def _typed(trees: Sequence[Node], letter_by_letter: bool = False) -> set[str]:
    r"""Return the names that came from text; if asked, without those such as \mu, which can be no product."""
    found = ((leaf.value, *leaf.place) for leaf in leaves("symbol", *trees) if leaf.place)
    return {name for name, text, index in found if not letter_by_letter or text[index] == name[0]}


def _likely_factors(name: str, known: set[str]) -> tuple[str, ...]:
    """Return the name as a product of known names and at most one other letter, or an empty tuple."""
    for letter in dict.fromkeys(filter(str.isalpha, name)):
        for factors in spellings(name, {*known, letter}):
            new = sum(factor not in known for factor in factors)
            # Nobody means e*t*a by eta.
            if len(factors) > 1 and new <= 1 and (len(factors) == 2 or name.lower() not in GREEK):
                return factors
    return ()

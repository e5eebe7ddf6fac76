"""The problem that the arguments of a subcommand state."""

from argparse import Namespace
from collections.abc import Sequence

from .._kernel.evaluation.integrand import Curves, parse_curve
from .._kernel.problems.options import Options, resources
from .._kernel.syntax.expression import names
from .._kernel.syntax.limits import Limits
from .._kernel.syntax.naming import Parameters, check_names, variable_name
from .._kernel.syntax.parser import parse
from ..errors import InputError, warn
from .files import read_text


class Problem:
    """The parsed function and curve, the variables, and how to solve."""

    def __init__(self, arguments: Namespace) -> None:
        self.t = variable_name(arguments.t)
        settings = (word.partition("=") for word in arguments.limit)
        self.limits = Limits.from_option({name: _integer(value) for name, _, value in settings})
        self.options = Options(resources=resources(not arguments.no_proof, None, arguments.workers), progress=None)
        self.direction = arguments.direction and [*map(_integer, arguments.direction.split(","))]
        if arguments.f == "-" and not arguments.file:
            text = read_text("-")
        else:
            text = _text("the function", arguments.f, arguments.file)
        parameters = None if arguments.parameters is None else _names(arguments.parameters)
        named = arguments.variables is not None
        self.variables = [variable_name(name) for name in (arguments.variables if named else "x,y,z").split(",")]
        # An antiderivative has no t. Unless the parameters are listed, tx and xy are refused all the same.
        t, usual = [self.t] * (arguments.command != "antiderivative"), [self.t, "y"] * (parameters is None)
        given = [*(self.variables if named else "xy"), *(t if parameters is not None else [self.t])]
        self.curves = _curves(arguments, given, self.limits, parameters)
        defined = dict(self.curves)
        self.f = parse(text, {*self.variables, *t, *usual, *defined}, self.limits, parameters=parameters)
        if not named:
            free = names(self.f) - {*defined, *(parameters or ())}
            count = 3 if "z" in free else 2 if "y" in free or arguments.command == "diagonal" else 1
            del self.variables[count:]
            if "w" in free or not free.union(names(*defined.values())).issuperset(self.variables):
                warn(f"the variables are taken to be {','.join(self.variables)}; name others with --variables")
        check_names([self.f, *defined.values()], [*self.variables, *t, *defined], parameters)


def _names(words: str) -> list[str]:
    return [variable_name(name) for name in words.replace(",", " ").split()]


def _text(what: str, given: str | None, path: str | None) -> str:
    if given is not None and path is None:
        return given
    if path is not None and given is None:
        return read_text(path)
    raise InputError(f"give {what} once: as an argument, or in a file")


def _curves(arguments: Namespace, variables: Sequence[str], limits: Limits, parameters: Parameters) -> Curves:
    if arguments.curve is None and arguments.curve_file is None:
        return []
    return [parse_curve(_text("the curve", arguments.curve, arguments.curve_file), variables, limits, parameters)]


def _integer(word: str) -> int | str:
    """Return a number, or else the word, for the check that knows what it is for."""
    return int(word) if word.strip().isdecimal() and len(word) < 100 else word

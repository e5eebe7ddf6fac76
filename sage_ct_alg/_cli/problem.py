"""The problem that the arguments of a subcommand state."""

from argparse import Namespace
from collections.abc import Sequence

from .._kernel.evaluation.integrand import Curves, curve_variable
from .._kernel.problems.options import Options, resources
from .._kernel.syntax.expression import names
from .._kernel.syntax.limits import Limits
from .._kernel.syntax.parser import parse, variable_name
from ..errors import InputError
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
        named = arguments.variables is not None
        self.variables = [variable_name(name) for name in (arguments.variables if named else "x,y,z").split(",")]
        self.curves = _curves(arguments, [*(self.variables if named else "xy"), self.t], self.limits)
        self.f = parse(text, {*self.variables, self.t, "y", *dict(self.curves)}, self.limits)
        if not named:
            free = names(self.f) - dict(self.curves).keys()
            count = 3 if "z" in free else 2 if "y" in free or arguments.command == "diagonal" else 1
            del self.variables[count:]


def _text(what: str, given: str | None, path: str | None) -> str:
    if given is not None and path is None:
        return given
    if path is not None and given is None:
        return read_text(path)
    raise InputError(f"give {what} once: as an argument, or in a file")


def _curves(arguments: Namespace, variables: Sequence[str], limits: Limits) -> Curves:
    if arguments.curve is None and arguments.curve_file is None:
        return []
    m = parse(_text("the curve", arguments.curve, arguments.curve_file), {*variables, "y"}, limits, equation=True)
    return [(curve_variable(m, variables), m)]


def _integer(word: str) -> int | str:
    """Return a number, or else the word, for the check that knows what it is for."""
    return int(word) if word.strip().isdecimal() and len(word) < 100 else word

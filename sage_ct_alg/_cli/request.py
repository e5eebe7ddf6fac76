"""The problem that the arguments of a subcommand state. Unlike the Sage functions, the command has default names."""

from argparse import Namespace

from .._kernel.evaluation.integrand import Curves, Integrand
from .._kernel.expressions.limits import Limits
from .._kernel.expressions.tree import Node, names
from .._kernel.problems.definite import DefiniteIntegral
from .._kernel.problems.points import entries, read_point
from .._kernel.problems.problem import Problem
from .._kernel.problems.reading import Reading
from .._kernel.single.options import Options, integer, resources
from .._kernel.syntax.integrals import is_integral
from .._kernel.syntax.naming import parameter_names, variable_name
from ..errors import InputError
from .files import read_text


class Request:
    """The arguments of a subcommand, in the kernel's types."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.t = "" if arguments.command == "value" else variable_name(arguments.t)
        settings = (word.partition("=") for word in arguments.limit)
        self.limits = Limits.from_option({name: integer(value) for name, _, value in settings})
        checked = resources(not arguments.no_proof, None, arguments.workers, self.limits)
        self.options = Options(resources=checked, progress=None)
        listed = parameter_names(arguments.parameters)
        if listed is not None:
            listed = sorted({*listed, *self._given()})
        self._reading = Reading(self.limits, listed)

    def problem(self) -> Problem:
        """Return the function with its variables."""
        text = _function_text(self.arguments.f, self.arguments.file)
        if self.arguments.variables is not None:
            variables = self._variables()
            return self._reading.problem(text, variables, self.t, self._curves(text, [*variables, self.t]))
        curves = self._curves(text, ["x", "y", self.t])
        possible = "xyz" if self._reading.parameters is None else "wxyz"
        f = self._reading.tree(text, [*possible, self.t, *dict(curves)])
        return self._reading.problem(f, self._default_variables(f, curves), self.t, curves)

    def integrand(self) -> Integrand:
        """Return the function of one variable, without a t."""
        text = _function_text(self.arguments.f, self.arguments.file)
        x, *others = self._variables()
        if others:
            raise InputError(f"an antiderivative has one variable, not {len(others) + 1}")
        not_defined = [x, self.t] if self._reading.parameters is None else [x]
        return self._reading.integrand(text, x, None, self._curves(text, not_defined))

    def integral(self) -> DefiniteIntegral:
        """Return the definite integral, from an integrand with two bounds or from one text."""
        arguments, bounds = self.arguments, [*self.arguments.words]
        given = None if arguments.file or not bounds else bounds.pop(0)
        text = _function_text(given, arguments.file)
        if not text.strip():
            raise InputError("the text is empty")
        if len(bounds) != (0 if is_integral(text) else 2):
            raise InputError("give an integrand and its two bounds, each as one argument, or else a whole integral")
        x = variable_name(arguments.variables or "x")
        if not bounds:
            integral = self._reading.whole_integral(text, self.t)
            if arguments.variables and x != integral.integrand.x:
                raise InputError(f"the integral is over {integral.integrand.x}, but --x names {x}")
            return integral
        integral = self._reading.between(self._reading.integrand(text, x, self.t), *bounds)
        held = _held(integral)
        if not arguments.variables and x not in held and (others := held - {self.t, *self._given()}):
            raise InputError(f"the integrand does not hold x; name its variable, as in --x {min(others)}")
        return integral

    def check_default_t(self, integral: DefiniteIntegral) -> None:
        """Refuse the default t if the integral is no function of it, and another name may be meant."""
        held = _held(integral) - {integral.integrand.x}
        if not self.arguments.t_is_named and held and self.t not in held:
            raise InputError(f"the integral is no function of {self.t}; name its variable, as in --t {min(held)}")

    def direction(self) -> list[int | str] | None:
        """Return the direction of a diagonal."""
        return self.arguments.direction and [*map(integer, self.arguments.direction.split(","))]

    def point(self, option: str, t: str | None) -> dict[str, Node]:
        """Return the numbers that an option gives. One without a name is that of t."""
        words = getattr(self.arguments, option)
        return read_point([entry for word in words for entry in entries(word, t, option)], option, self.limits)

    def _given(self) -> list[str]:
        return [*self.point("at", None)] if self.arguments.command == "value" else []

    def _variables(self) -> list[str]:
        return [variable_name(name) for name in self.arguments.variables.split(",")]

    def _curves(self, f: str, variables: list[str]) -> Curves:
        curve, path = self.arguments.curve, self.arguments.curve_file
        if curve is None and path is None:
            return []
        return [self._reading.curve(_text("the curve", curve, path), variables, f)]

    def _default_variables(self, f: Node, curves: Curves) -> list[str]:
        """Return x, y, z up to the last that f holds; and w before them, if it cannot be a parameter."""
        defined, parameters = dict(curves), self._reading.parameters
        free = names(f) - {self.t, *defined, *(parameters or ())}
        if "z" in free:
            found = ["x", "y", "z"]
        else:
            found = ["x", "y"] if "y" in free or self.arguments.command == "diagonal" else ["x"]
        doubtful = not free.union(names(*defined.values())).issuperset(found)
        if "w" in free and parameters is None:
            raise InputError(
                f"w could be a variable or a parameter; write --variables {','.join(['w', *found])} for the first, "
                f"or --variables {','.join(found)} for the second"
            )
        if "w" in free:
            found, doubtful = ["w", *found], doubtful or bool(self.direction())  # a direction depends on their order
        if doubtful:
            raise InputError(
                f"the variables could be {','.join(found)}, or others, or in another order; name them with --variables"
            )
        return found


def _held(integral: DefiniteIntegral) -> set[str]:
    finite = [bound for bound in (integral.lower, integral.upper) if isinstance(bound, Node)]
    return names(integral.integrand.f, *finite) - {"pi"}


def _function_text(given: str | None, path: str | None) -> str:
    return read_text("-") if given == "-" and not path else _text("the function", given, path)


def _text(what: str, given: str | None, path: str | None) -> str:
    if given is not None and path is None:
        return given
    if path is not None and given is None:
        return read_text(path)
    raise InputError(f"give {what} once: as an argument, or in a file")

"""The subcommands: each hands its problem to the kernel and returns the output."""

from argparse import Namespace

from .._kernel.evaluation.integrand import Integrand
from .._kernel.problems import antiderivatives, diagonals, double, telescoping
from ..errors import InputError
from .output import antiderivative_output, operator_output
from .problem import Problem


def run(arguments: Namespace) -> str:
    """Return the output of a subcommand."""
    return _COMMANDS[arguments.command](Problem(arguments), arguments)


def _telescoper(p: Problem, arguments: Namespace) -> str:
    double.check_dimension(p.variables, p.curves)
    if len(p.variables) == 2:
        f = double.double_integrand(p.f, p.variables[0], p.variables[1], p.t, p.limits)
        operator = double.double_telescoper(f, p.options)
        pair = double.double_certificates(operator, f) if arguments.certificate else ()
        return operator_output(arguments.format, operator, pair)
    f = Integrand(p.f, p.variables[0], p.t, p.curves, p.limits).element()
    operator = telescoping.telescoper(f, p.options)
    certificates = [antiderivatives.certificate(operator, f)] if arguments.certificate else []
    return operator_output(arguments.format, operator, certificates, p.curves)


def _antiderivative(p: Problem, arguments: Namespace) -> str:
    if len(p.variables) != 1:
        raise InputError(f"an antiderivative has one variable, not {len(p.variables)}")
    f = Integrand(p.f, p.variables[0], None, p.curves, p.limits).element()
    return antiderivative_output(arguments.format, antiderivatives.antiderivative(f), p.curves)


def _diagonal(p: Problem, arguments: Namespace) -> str:
    operator = diagonals.diagonal_operator(p.f, p.variables, p.t, p.direction, p.curves, p.limits, p.options)
    return operator_output(arguments.format, operator)


def _constant_term(p: Problem, arguments: Namespace) -> str:
    operator = diagonals.constant_term_operator(p.f, p.variables, p.t, p.limits, p.options)
    return operator_output(arguments.format, operator)


_COMMANDS = {
    "telescoper": _telescoper,
    "antiderivative": _antiderivative,
    "diagonal": _diagonal,
    "constant-term": _constant_term,
}

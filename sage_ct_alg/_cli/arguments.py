"""The subcommands and their options."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from ..errors import InputError

_COMMANDS = {
    "telescoper": "the least L with L f = dg/dx",
    "integral": "the equation L I = rhs of a definite integral I",
    "value": "a ball that holds the value of a definite integral",
    "antiderivative": "a g with dg/dx = f",
    "diagonal": "an equation for the diagonal of f",
    "constant-term": "an equation for the sum of ct(f^n) t^n",
}
_WITH_BOUNDS = ("integral", "value")
_SHIELD = "\0"  # no real argument holds it


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.replace(repr(_SHIELD)[1:-1], '').replace(_SHIELD, '')} (see {self.prog} --help)")


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    """Return the arguments. All options but -h are long, so a word with one leading minus is a value."""
    shielded = [_SHIELD + w if w.startswith("-") and w != "-h" and not w.startswith("--") else w for w in words]
    parser = _parser()
    arguments, rest = parser.parse_known_args(shielded)
    if arguments.command in _WITH_BOUNDS:  # argparse leaves over the words that follow an option
        arguments.words += [word for word in rest if not word.startswith("--")]
        rest = [word for word in rest if word.startswith("--") and word != "--"]
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    for name, value in vars(arguments).items():
        if isinstance(value, str):
            setattr(arguments, name, value.removeprefix(_SHIELD))
        elif isinstance(value, list):
            setattr(arguments, name, [word.removeprefix(_SHIELD) for word in value])
    arguments.t_is_named = arguments.t is not None
    if arguments.t is None:
        arguments.t = "n" if arguments.shift else "t"
    return arguments


def _parser() -> _Parser:
    parser = _Parser(prog="sage-ct-alg", description="Differential equations of integrals.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        _add_options(commands.add_parser(name, help=summary, description=f"Print {summary}.", allow_abbrev=False), name)
    for each in (parser, *commands.choices.values()):
        each.add_argument("--version", action="version", version=f"sage-ct-alg {__version__}")
    return parser


def _add_options(parser: argparse.ArgumentParser, command: str) -> None:
    add = parser.add_argument
    parser.set_defaults(curve=None, curve_file=None, direction=None, t="t", workers=None, no_proof=False)
    parser.set_defaults(shift=False, terms=None, recurrence=False, certificate=False, asymptotics=False)
    if command in _WITH_BOUNDS:
        parser.usage = "%(prog)s [options] f lower upper\n       %(prog)s [options] integral"
        summary = "an integrand and its two bounds, such as 0 and -oo; or a whole integral; - is standard input"
        add("words", nargs="*", metavar="f lower upper", help=summary)
        add("--x", dest="variables", metavar="NAME", help="the variable of integration (default x)")
    else:
        add("f", nargs="?", help="the function, or - to read it from standard input")
    if command == "integral":
        summary = "a point of the range that is wanted: 0.5, or t=0.5,a=3"
        add("--near", action="append", default=[], metavar="T", help=summary)
        add("--continuation", action="store_true", help="continue the integral analytically in its symbolic exponents")
    if command == "value":
        add("--at", action="append", default=[], metavar="VALUES", help="a number for each name, as in t=1/2,a=pi")
        add("--digits", metavar="N", default="15", help="the number of correct digits (default 15)")
    add("--file", metavar="PATH", help="read the function from a file, or from standard input for -")
    if command not in ("constant-term", *_WITH_BOUNDS):
        add("--curve", metavar="M", help="the polynomial or equation that defines y")
        add("--curve-file", metavar="PATH", help="read the curve from a file")
    if command in ("telescoper", "antiderivative"):
        summary = "the variable (default x)" + (", or several, as in x,y,z" if command == "telescoper" else "")
        add("--x", "--variables", dest="variables", metavar="NAME", default="x", help=summary)
    elif command not in _WITH_BOUNDS:
        add("--variables", metavar="NAMES", help="as in u,v (default x,y,z, up to the last that the function holds)")
    add("--parameters", metavar="NAMES", help="all the other names, as in a,b; then ax can only be a*x")
    if command == "diagonal":
        add("--direction", metavar="P,Q", help="take the coefficients of x^(Pn) y^(Qn)")
    if command in ("diagonal", "constant-term"):
        add("--terms", metavar="N", help="print the first N terms, in place of the equation")
        add("--recurrence", action="store_true", help="print the shortest recurrence, in place of the equation")
        add("--asymptotics", action="store_true", help="print the growth of the terms, in place of the equation")
        add("--order", metavar="N", help="the number of powers of n in the asymptotics (default 1)")
        add("--digits", metavar="N", help="the number of digits of their constants (default 15)")
    if command in ("telescoper", "integral"):
        add("--shift", action="store_true", help="find a recurrence in n, or in the variable that --t names")
    if command == "telescoper":
        add("--certificate", action="store_true", help="print g as well, one line for each variable")
        add("--cycles", choices=["all", "generic"], help="the periods that L must annihilate (default all)")
    if command not in ("antiderivative", "value"):
        add("--t", metavar="NAME", default=None, help="the variable of the operator (default t, or n with --shift)")
        add("--workers", metavar="N", help="the number of processes for a large problem")
        add("--no-proof", action="store_true", help="check a large operator at random primes only")
    others = [] if command == "value" else ["maple", "mathematica", "latex", "oeis"]
    add("--format", choices=["sage", *others, "json"], default="sage")
    add("--limit", action="append", default=[], metavar="NAME=VALUE", help="raise a limit on the size of the input")

"""Cutting a real path into pieces on which the integrand has no abs.

Each abs(z) goes, the innermost first: the path is cut where z changes its sign, and z or -z takes its place. The finder
of singularities finds those places if z is algebraic, perhaps after a change of variable of its own. Any other z is
taken apart.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from ..arithmetic.flint import fmpq
from ..arithmetic.polynomials import X
from ..catalogue.table import TABLE, call, calls_in
from ..evaluation.evaluator import Evaluator
from ..expressions.limits import Limits
from ..expressions.parts import is_algebraic, rational_value
from ..expressions.tree import Node, difference, names, number, power, refusal, rewrite, symbol, total
from ..functions.reader import Reader
from ..local.germ import Germ
from ..printing.text import to_text
from ..real.branch import is_plainly_real, sign_at, turning_points, variables_of
from ..real.ranges import Refusal
from ..real.values import Values
from ..syntax.integrals import Bound
from .coordinate import Coordinate
from .guards import Guard
from .split import Finder

_NOT_REAL = "the argument of abs must be real along the path; write sqrt(a^2 + b^2) for abs(a + I*b)"


class Piece(NamedTuple):
    """An integrand between two bounds."""

    f: Node
    lower: Bound
    upper: Bound


def moduli(tree: Node) -> list[Node]:
    """Return the calls of abs, the outer ones first."""
    return [node for node in calls_in(tree) if node.value is TABLE["abs"]]


def pieces(whole: Piece, values: Values) -> list[Piece]:
    """Return the pieces of a path in its order."""
    found, pending = [], [whole]
    while pending:
        if inside := moduli((piece := pending.pop()).f):
            pending += reversed(_without(inside[-1], piece, values))
        else:
            found.append(piece)
    return found


def _without(modulus: Node, piece: Piece, values: Values) -> list[Piece]:
    """Return pieces on which one call of abs is gone, or has moved to the parts of its argument."""
    z, known, limits = modulus.args[0], values.range.names, values.tower.limits
    parts = [call("abs", arg, place=modulus.place) for arg in z.args]
    if z.kind == "power" and (k := rational_value(z.args[1])) is not None and k.q > 1:
        return [_replaced(piece, modulus, power(parts[0], k))]
    if known[0] not in names(z) and names(z) - values.range.given and is_always_real(z, known, limits):
        return [_replaced(piece, modulus, power(power(z, 2), fmpq(1, 2)))]  # which serves both signs
    name, signed = z.value.name if z.kind == "call" and not z.value.equation else None, _by_sign(z, piece, values)
    if signed is None and name and (name == "log" or z.value.increasing) and is_algebraic(w := z.args[0]):
        if name == "log" and any(sign <= 0 for _, sign in _by_sign(w, piece, values) or ()):
            raise Refusal(_NOT_REAL)
        signed = _by_sign(difference(w, number(1)) if name == "log" else w, piece, values)
    if signed is not None:
        images = {1: z, -1: Node("negate", [z]), 0: number(0)}
        return [_replaced(part, modulus, images[sign]) for part, sign in signed]
    if z.kind in ("product", "invert", "negate"):
        return [_replaced(piece, modulus, parts[0] if z.kind == "negate" else Node(z.kind, parts, place=z.place))]
    if z.kind == "power" and is_always_real(z.args[1], known, limits):
        return [_replaced(piece, modulus, Node("power", [parts[0], z.args[1]], place=z.place))]
    if name == "exp" and is_always_real(z.args[0], known, limits):
        return [_replaced(piece, modulus, z)]
    raise refusal(f"the sign of {to_text(z)} along the path cannot be told; split the integral by hand", modulus.place)


def _by_sign(z: Node, piece: Piece, values: Values) -> list[tuple[Piece, int]] | None:
    """Return the parts of a piece on which z keeps its sign, with that sign; or None if z is not algebraic."""
    known, limits = values.range.names, values.tower.limits
    if is_algebraic(z):
        reader = Reader(z, known, 1, limits=limits, integrated=1)
    else:
        try:  # under a root, every sine needs the new variable
            reader = Reader(power(total([z, number(0)]), fmpq(1, 2)), known, 1, limits=limits, integrated=1)
        except InputError:
            return None
    if not reader.value(z).is_algebraic():
        return None
    if not (f := reader.value(z).coefficient()):
        return [(piece, 0)]
    finder = Finder(reader, z, Coordinate(reader, known[0], symbol(known[0])), Germ, Guard(f, "real", _NOT_REAL))
    course = finder.course(piece.lower, piece.upper, values)
    if X not in variables_of(f):
        values.range.lean(turning_points(f))
    cuts = course.selected(lambda k: len({sign_at(f, point) for point in course.beside(k)}) > 1)
    signs = [sign_at(f, point) for point in (course.first_gap(), *(course.beside(k)[1] for k in cuts))]
    if None in signs:
        raise Refusal(_NOT_REAL)
    ends = pairwise([piece.lower, *(course.pinned(k).x for k in cuts), piece.upper])
    return [(Piece(piece.f, a, b), sign or 0) for (a, b), sign in zip(ends, signs, strict=True)]


def is_always_real(tree: Node, known: Sequence[str], limits: Limits) -> bool:
    """Return True only if a tree is real for all real values of the known names."""
    return is_algebraic(tree) and is_plainly_real(Evaluator(known, limits).value(tree))


def _replaced(piece: Piece, modulus: Node, value: Node) -> Piece:
    return piece._replace(f=rewrite(piece.f, lambda node: value if node is modulus else None))

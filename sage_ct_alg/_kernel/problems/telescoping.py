"""Minimal telescopers: the first dependence among the remainders of f, Dt f, Dt^2 f, ...

A function falls into pieces, one for each frame, and an operator telescopes it exactly when it
telescopes every piece. So the remainders of the pieces stand side by side. With algebraic constants
Q(theta), the dependence is one over Q among the theta^j Dt^k f.
"""

from collections.abc import Iterator, Sequence

from ..arithmetic.echelon import SCALE, Row, active, add_multiple
from ..arithmetic.polynomials import Scalar, lcm, scalar
from ..curve.branches import branches
from ..curve.frames import frames, whole_frame
from ..curve.tower import Element, Tower
from ..dependence.exact import first_dependence
from ..dependence.solve import dependence
from ..operator.normal_form import Operator
from ..progress import Progress
from ..reduction.first_approach import decays, hermite_remainders, moved_to_infinity
from ..reduction.gauss_manin import Cohomology
from ..reduction.module import Module
from ..sources.curves import Basis
from .options import Options

_Piece = tuple[Basis, Sequence[Element]]


def telescoper(f: Element, options: Options) -> Operator:
    """Return the minimal L with L f = dg/dx for some g in the tower."""
    return common_telescoper([f], f.tower, options)


def common_telescoper(functions: Sequence[Element], tower: Tower, options: Options) -> Operator:
    """Return the minimal operator that telescopes every function. All share the tower's names and constants."""
    with Progress(options.progress) as progress:
        progress.stage("integral basis")
        pieces = [piece for f in functions if f for piece in _pieces(f, options)]
        relation: Sequence[Scalar]
        if not pieces:
            relation = [scalar(tower.base.constant(1))]
        elif options.method == "hermite":
            progress.stage("reduction")
            levels = zip(*(_hermite_remainders(piece) for piece in pieces), strict=True)
            relation = first_dependence([_side_by_side(rows) for rows in zip(*level, strict=True)] for level in levels)
        else:
            progress.stage("Gauss-Manin connection")
            parts = [_module(piece, options.basis == "lazy") for piece in pieces]
            relation = dependence(Module.direct_sum(parts), options.resources, progress)
        return Operator.from_relation(relation, tower)


def _pieces(f: Element, options: Options) -> list[_Piece]:
    multiples = f.tower.constant_multiples(f)
    if options.basis != "sage":
        make = Basis.lazy if options.basis == "lazy" else Basis.integral
        return [(make(frame), multiples) for frame in frames(multiples)]
    assert options.maximal_orders
    generators = f.tower.generators
    plane = len(generators) <= 1 and all(z.meaning.kind == "symbol" for z in generators)
    curves = [multiples] if plane else branches(multiples)
    return [(Basis.from_orders(whole_frame(fs[0].tower), options.maximal_orders), fs) for fs in curves]


def _module(piece: _Piece, lazy: bool) -> Module:
    basis, multiples = piece
    cohomology = Cohomology(basis.connection, basis.coordinates(multiples), None if lazy else basis.trace_form())
    return cohomology.module_by_reduction() if lazy else cohomology.module()


def _hermite_remainders(piece: _Piece) -> Iterator[tuple[Row, ...]]:
    basis, multiples = piece
    connection, f = basis.connection, basis.coordinates(multiples)
    if not decays(connection, f):
        connection, f = moved_to_infinity(connection, f)
    return zip(*(hermite_remainders(connection, f[j], f) for j in range(len(f))), strict=True)


def _side_by_side(rows: Sequence[Row]) -> Row:
    """Interleave rows of unknown length."""
    den = lcm(row[SCALE] for row in rows)
    result = {SCALE: den}
    for i, row in enumerate(rows):
        add_multiple(result, den / row[SCALE], {k * len(rows) + i: c for k, c in active(row).items()})
    return result

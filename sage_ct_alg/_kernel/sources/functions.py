"""Integrands that are not algebraic as a source of connections, in any number of variables.

The products of a term of the ring (see :mod:`..functions.ring`) and a monomial of the tower are *units*: a basis over
the rational functions. Those that f reaches by differentiation span a connection. The module that f generates lies in
it. Most often it is all of it, and then falls into the direct sum of *pieces* that no derivative joins. Otherwise it
is one piece, with a basis of its own.

    >>> from sage_ct_alg._kernel.functions.reader import Reader
    >>> from sage_ct_alg._kernel.syntax.parser import parse
    >>> f = Reader(parse("exp(-t*x)*bessel_I(0, x)^5 + x^a"), ["x", "t", "a"], 2).function
    >>> sorted(piece.connection.rank for piece in pieces(f))
    [1, 6]
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ..arithmetic.connection import Connection, Monodromy
from ..arithmetic.matrix import Matrix
from ..arithmetic.polynomials import Poly, lcm
from ..arithmetic.vectors import Vector
from ..curve.derivation import derivative
from ..curve.tower import Element, Monomial, Tower
from ..functions.ring import Combination, Ring, Term
from .submodule import generated, restricted

Unit = tuple[Term, Monomial]
Terms = Mapping[Term, Element]


@dataclass(frozen=True)
class Piece:
    """A connection whose functions are ``basis`` @ ``units``, or the units themselves.

    Its vectors are the parts in it of f, theta f, theta^2 f, ..., for the generator theta of the algebraic constants.
    """

    ring: Ring
    tower: Tower
    units: Sequence[Unit]
    connection: Connection
    basis: Matrix | None = None

    def with_f_alone(self) -> Connection:
        """Return the connection without the vectors of any other functions."""
        vectors = self.connection.vectors
        return replace(self.connection, vectors=Matrix(vectors.rows[: self.tower.constants.degree], vectors.den))

    def function(self, vector: Matrix) -> Combination:
        """Return the function with those coordinates."""
        tower, terms = self.tower, dict[Term, Element]()
        vector = vector if self.basis is None else vector @ self.basis
        for term in dict.fromkeys(term for term, _ in self.units):
            columns = [k for k, unit in enumerate(self.units) if unit[0] == term]
            part = Matrix([[vector.rows[0][k] for k in columns]], vector.den)
            terms[term] = self.ring.evaluator.current(tower.combine(part, [self.units[k][1] for k in columns]))
        return Combination(self.ring, terms)


def pieces(f: Combination, *others: Combination) -> list[Piece]:
    """Return the module that f generates under the derivations of its ring, as a direct sum.

    Other functions may enlarge it. Their vectors follow those of f.
    """
    ring = f.ring
    if not f:
        return []
    _settle(ring, dict.fromkeys(term for g in (f, *others) for term in g.terms))
    tower = ring.evaluator.tower
    powers = tower.constant_multiples(tower.number(1))
    multiples = [{term: c * power for term, c in g.terms.items()} for g in (f, *others) for power in powers]
    slopes = unit_closure(ring, [unit for g in multiples for unit in units_of(g)])

    def piece(units: Sequence[Unit]) -> Piece:
        matrices = (unit_coordinates(ring, [slopes[unit][v] for unit in units], units) for v in range(ring.variables))
        return Piece(
            ring, tower, units, Connection(tuple(matrices), unit_coordinates(ring, multiples, units), Monodromy.ANY)
        )

    whole = piece(sorted(slopes))
    if (basis := generated(whole.connection)) is not None:
        return [Piece(ring, tower, whole.units, restricted(whole.connection, basis), basis)]
    groups: list[set[Unit]] = []
    for unit, images in slopes.items():
        joined = {unit, *(other for g in images for other in units_of(g))}
        groups = [*(g for g in groups if not g & joined), joined.union(*(g for g in groups if g & joined))]
    return [whole] if len(groups) == 1 else [piece(sorted(group)) for group in groups]


def _settle(ring: Ring, start: Iterable[Term]) -> None:
    """Differentiate all the terms that will occur, since that may enlarge the tower."""
    terms = list(start)
    for term in terms:  # which grows
        ring.limits.check("rank", len(terms))
        for v in range(ring.variables):
            terms += [other for other in ring.derivative(term, v).terms if other not in terms]


def units_of(f: Terms) -> list[Unit]:
    """Return the units with a nonzero coefficient in f."""
    return [(term, monomial) for term, c in f.items() for monomial in c.parts()]


def unit_closure(ring: Ring, pending: list[Unit]) -> dict[Unit, list[Terms]]:
    """Return the units that some derivative of the given ones has, each with its derivatives."""
    tower, found = ring.evaluator.tower, dict[Unit, list[Terms]]()
    while pending:
        if (unit := pending.pop()) not in found:
            ring.limits.check("rank", len(found) + 1)
            (term, monomial), found[unit] = unit, []
            m = tower.monomial(monomial)
            for v in range(ring.variables):
                slope = dict(ring.derivative(term, v).terms)
                if any(monomial):
                    slope = {other: c * m for other, c in slope.items()}
                    slope[term] = slope.get(term, tower.number(0)) + derivative(m, v)
                found[unit].append(slope)
                pending += units_of(slope)
    return found


def unit_coordinates(ring: Ring, functions: Sequence[Terms], units: Sequence[Unit]) -> Matrix:
    """Return the coefficients of the units, one row for each function."""
    tower, columns, rows = ring.evaluator.tower, {unit: k for k, unit in enumerate(units)}, []
    for f in functions:
        dens = {term: tower.lower(c.den) for term, c in f.items()}
        den = lcm([tower.base.constant(1), *dens.values()])
        entries: dict[int, Poly] = {}
        for term, c in f.items():
            parts = {columns[term, m]: p for m, p in c.parts().items() if (term, m) in columns}
            entries |= Vector(parts, dens[term]).over(den)
        rows.append(Vector(entries, den))
    return Matrix.of_vectors(rows, range(len(units)))

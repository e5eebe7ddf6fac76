"""From the images of a vector at many points to the vector itself, up to a factor. The result is a guess.

The entries are polynomials in the parameters over Q(theta), but each image is known only up to a factor of its own.

*Parameters.* On the curve a_j = s_j + u^(w_j), for a random point s, the quotients of the entries are interpolated as
rational functions of u. A weight w_j that is the product of the earlier partial degrees, each plus one, lets the
exponent of u tell those of all the a_j - s_j. The partial degrees come from lines that are parallel to the axes.

*Numbers.* The images modulo several primes give a residue modulo their product M, where theta has a value z. The
polynomials in theta that vanish at z modulo M are a lattice. A number without a denominator is the short vector that
differs from its residue by that lattice, and a lattice with one more dimension finds a denominator.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from math import prod
from operator import mul
from random import Random
from typing import Any

from ..arithmetic.flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat, nmod_mat, nmod_mpoly_ctx, nmod_poly
from ..arithmetic.sampling import Unlucky
from ..curve.tower import Element, Tower
from .images import Point

Image = Callable[[Point], Sequence[int]]
"""The vector at a point, scaled so that its last entry is 1."""

_Terms = dict[tuple[int, tuple[int, ...]], int]
"""Residues, by the index of the entry and the exponents of the parameters."""

_SPARE_BITS = 24  # by which a vector must be shorter than one that is short by chance


def lifted(image: Image, tower: Tower, supply: Iterator[Point]) -> list[Element]:
    """Return the vector with those images, without denominators."""
    point = next(supply)
    size, random = len(point.parameters), Random(point.p)
    axes = ([int(i == j) for i in range(size)] for j in range(size))
    degrees = [max(c.degree() for c in _on_curve(image, point, axis, 2, random)) for axis in axes]
    residues, modulus, theta = _with_parameters(image, point, degrees, random), point.p, point.theta
    while (numbers := _numbers(residues.values(), modulus, theta, tower.constants.degree)) is None:
        point = next(supply)
        new, p = _with_parameters(image, point, degrees, random), point.p
        if not new.keys() <= residues.keys():  # the first point has seen too little
            raise Unlucky
        unit = modulus * pow(modulus, -1, p)
        residues = {key: (c + (new.get(key, 0) - c) * unit) % (modulus * p) for key, c in residues.items()}
        theta, modulus = (theta + (point.theta - theta) * unit) % (modulus * p), modulus * p
    entries = [tower.number(0)] * (max(residues)[0] + 1)
    for (k, exponents), c in zip(residues, numbers, strict=True):
        monomial = tower.ring.term(1, (0,) * (tower.unknown - size) + exponents + (0,))
        entries[k] += tower.constant(c) * Element(tower, monomial, tower.unit)
    return entries


def _with_parameters(image: Image, point: Point, degrees: Sequence[int], random: Random) -> _Terms:
    """Return the coprime entries modulo one prime, scaled so that the last one has the leading coefficient 1."""
    if not degrees:
        return {(k, ()): c for k, c in enumerate(image(point)) if c}
    *weights, length = accumulate((d + 1 for d in degrees), mul, initial=1)
    ring = nmod_mpoly_ctx.get(tuple(f"a{j}" for j in range(len(degrees))), modulus=point.p, ordering="lex")
    back, entries = [a - s for a, s in zip(ring.gens(), point.parameters, strict=True)], []
    for c in _on_curve(image, point, weights, length, random):
        digits = (tuple(e // w % (d + 1) for w, d in zip(weights, degrees, strict=True)) for e in range(len(c)))
        entries.append(ring.from_dict(dict(zip(digits, map(int, c.coeffs()), strict=True))).compose(*back))
    scale = pow(int(entries[-1].leading_coefficient()), -1, point.p)
    return {(k, tuple(map(int, m))): int(a) * scale % point.p for k, c in enumerate(entries) for m, a in c.terms()}


def _on_curve(image: Image, point: Point, weights: Sequence[int], length: int, random: Random) -> list[nmod_poly]:
    """Return the coprime entries as polynomials in u, whose length is likely the given one. The weight 0 fixes a_j."""
    p, nodes, values = point.p, list[int](), list[Sequence[int]]()
    while True:
        while len(nodes) < 2 * length + 1:
            nodes.append(u := random.randrange(p))
            moved = [(s + pow(u, w, p)) % p if w else s for s, w in zip(point.parameters, weights, strict=True)]
            values.append(image(replace(point, parameters=moved)))
        vanishing = prod((nmod_poly([-u, 1], p) for u in nodes), start=nmod_poly([1], p))
        slope = vanishing.derivative()
        lagrange = nmod_mat([(vanishing // nmod_poly([-u, 1], p) * (1 / slope(u))).coeffs() for u in nodes], p)
        entries = [nmod_poly(row, p) for row in (nmod_mat(values, p).transpose() * lagrange).tolist()]
        mixed = sum((c * random.randrange(p) for c in entries), vanishing * 0)
        above, rest, before, den = vanishing, mixed, vanishing * 0, vanishing**0
        while rest.degree() >= length:
            quotient, remainder = divmod(above, rest)
            above, rest, before, den = rest, remainder, den, before - quotient * den
        if den.degree() < length:
            return [c * den % vanishing for c in entries]
        length *= 2


def _numbers(residues: Iterable[int], modulus: int, theta: int, degree: int) -> list[fmpq_poly] | None:
    """Return small polynomials in theta that are proportional to the residues, or None if the modulus is too small."""
    powers = [[-pow(theta, j, modulus), *(int(i == j) for i in range(1, degree))] for j in range(1, degree)]
    lattice = fmpz_mat([[modulus] + [0] * (degree - 1), *powers]).lll()
    direction = fmpq_mat(lattice).inv().tolist()[0]
    den, found = 1, []
    for residue in residues:
        c = residue * den % modulus
        nearest = fmpz_mat([[(c * w + fmpq(1, 2)).floor() for w in direction]]) * lattice
        short = [-a for a in nearest.entries()]
        short[0] += c
        if max(a.bit_length() for a in short) * degree + _SPARE_BITS > modulus.bit_length():
            rows: list[list[Any]] = [[c, *[0] * (degree - 1), 1], *([*row, 0] for row in lattice.tolist())]
            *short, factor = fmpz_mat(rows).lll().tolist()[0]
            bits = max(a.bit_length() for a in short) * degree + factor.bit_length()
            if not factor or bits + _SPARE_BITS + degree > modulus.bit_length():
                return None
            den *= int(factor)
        found.append((fmpq_poly(short), den))
    return [c * (den // own) for c, own in found]

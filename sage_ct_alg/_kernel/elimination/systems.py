"""Linear systems over several variables whose solution is small, from its images modulo primes.

The Gauss-Manin matrices solve a system B X = C. Their denominator D is little more than the singular
locus, but elimination passes through the minors of B, which are far larger. So X = N / D is computed modulo primes
(see :mod:`.kronecker`), at a cost that follows its own size:

1. Move the origin to a point where B is invertible.
2. Solve along each axis, to learn the degrees of N and D in each variable.
3. Solve modulo more and more primes, until the coefficients look like small integers over one denominator.
4. Check that B N = D C. This is the proof, since B is invertible; nothing before it has to be right.
"""

import random
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate, count, islice, product
from math import prod
from operator import mul

from ..arithmetic.matrix import Matrix, Rows
from ..arithmetic.polynomials import Poly, context, degree
from ..arithmetic.specialization import evaluate, large_primes, points
from ..progress import Progress
from .kronecker import System, image

_LONGEST = 100_000  # the number of coefficients, zero or not, beyond which the dense images are too long
_MARGIN = 2**32  # by which an integer must be smaller than the modulus to be believed


@dataclass(frozen=True)
class SystemSolver:
    """The primes go to the executor, as many at a time as it has workers."""

    proof: bool = True
    executor: Executor | None = None
    workers: int = 1
    progress: Progress = field(default_factory=Progress)

    def quotients(self, parts: Sequence[Matrix], divisor: Matrix) -> list[Matrix] | None:
        """Return each of the parts times the inverse of the divisor, or None as :meth:`solution` does."""
        whole = Matrix.stack([divisor, *parts])
        if (found := self.solution(list(zip(*whole.rows, strict=True)))) is None:
            return None
        rows = zip(*found[0], strict=True)
        return [Matrix(list(islice(rows, len(part))), found[1]) for part in parts]

    def solution(self, rows: Rows) -> tuple[Rows, Poly] | None:
        """Return N and D for the rows of (B | C), or None if they are too large or the images were unlucky."""
        n, ring = len(rows), rows[0][0].context()
        origin = _regular_point([row[:n] for row in rows])
        sizes = [_size_along(rows, i) for i in range(ring.nvars())]
        if prod(sizes) > _LONGEST:
            return None
        strides = [*accumulate(reversed(sizes), mul, initial=1)][-2::-1]
        there, back = ([v + sign * c for v, c in zip(ring.gens(), origin, strict=True)] for sign in (1, -1))
        system = [[_substituted(c.compose(*there), strides) for c in row] for row in rows]
        if (lifted := _lifted(self._images(system, prod(sizes)))) is None:
            return None
        monomials = list(product(*map(range, sizes)))
        den, *flat = (ring.from_dict(dict(zip(monomials, c, strict=False))).compose(*back) for c in lifted)
        width = len(flat) // n
        numerators = [flat[k : k + width] for k in range(0, len(flat), width)]
        return (numerators, den) if self._is_solution(rows, numerators, den) else None

    def _images(self, system: System, length: int) -> Iterator[tuple[int, list[list[int]] | None]]:
        primes, run = large_primes(), self.executor.map if self.executor else map
        while True:
            batch = list(islice(primes, self.workers))
            for pair in zip(batch, run(partial(image, system, length), batch), strict=True):
                self.progress.advance(1)
                yield pair

    def _is_solution(self, rows: Rows, numerators: Rows, den: Poly) -> bool:
        n = len(rows)
        if not self.proof:
            p, point = next(islice(points(den.context().nvars()), 1000, None))  # a prime that was not used
            left = evaluate([row[:n] for row in rows], p, point) * evaluate(numerators, p, point)
            return bool(left == evaluate([row[n:] for row in rows], p, point) * int(den(*point) % p))
        columns = list(zip(*numerators, strict=True))
        return all(
            sum(map(mul, row[:n], column), den * 0) == c * den
            for row in rows
            for column, c in zip(columns, row[n:], strict=True)
        )


def _regular_point(matrix: Rows) -> list[int]:
    """Return small integers at which an invertible matrix is invertible."""
    generator, size = random.Random(0), matrix[0][0].context().nvars()
    candidates = ([generator.choice((-1, 1)) * generator.randint(2, k) for _ in range(size)] for k in count(5))
    return next(point for point, p in zip(candidates, large_primes(), strict=False) if evaluate(matrix, p, point).det())


def _size_along(rows: Rows, i: int) -> int:
    """Return one more than the degree of N and D in a variable, or by bad luck less."""
    ring, n = rows[0][0].context(), len(rows)
    # Far from the small integers, a line misses the common zeros of N and D.
    p, point = next(points(ring.nvars()))
    line = [v * int(j == i) + point[j] for j, v in enumerate(ring.gens())]
    summed = [[*row[:n], sum((c * k**2 for k, c in enumerate(row[n:], start=17)), row[0] * 0)] for row in rows]
    system = [[_substituted(c.compose(*line), [1] * len(line)) for c in row] for row in summed]
    bound = 1 + sum(max(degree(c, i) for c in row) for row in summed)  # by Cramer's rule
    found = image(system, bound, p)
    return max(map(len, found)) if found else _LONGEST + 1


def _substituted(f: Poly, strides: Sequence[int]) -> list[int]:
    """Return the coefficients of f after v_i -> s^strides[i]."""
    s = context(1).gen(0)
    g = f.compose(*(s**k for k in strides), ctx=s.context())
    dense = [0] * (degree(g) + 1)
    for (k,), c in g.terms():
        dense[k] = int(c)
    return dense


def _lifted(images: Iterator[tuple[int, list[list[int]] | None]]) -> list[list[int]] | None:
    """Return integers that are a multiple of all the images, from as many as it takes; or None for a bad image."""
    modulus, values = 1, list[list[int]]()
    while True:
        p, new = next(images)
        if new is None or (values and [*map(len, values)] != [*map(len, new)]):
            return None
        inverse = pow(modulus, -1, p)
        values = [
            [a + (b - a) * inverse % p * modulus for a, b in zip(old, row, strict=True)]
            for old, row in zip(values or new, new, strict=True)
        ]
        modulus *= p
        if scale := _common_denominator([a for row in values for a in row], modulus):
            return [[(a * scale + modulus // 2) % modulus - modulus // 2 for a in row] for row in values]


def _common_denominator(residues: Sequence[int], modulus: int) -> int | None:
    """Return a small integer whose products with the residues are all small, if one shows."""
    scale, small = 1, modulus // _MARGIN
    for a in residues:
        if small < (a := a * scale % modulus) < modulus - small:
            r0, s0, r1, s1 = modulus, 0, a, 1
            while r1 and abs(r1 * s1) > small:  # Euclid's algorithm, with s1 a = r1 throughout
                r0, s0, r1, s1 = r1, s1, r0 % r1, s0 - r0 // r1 * s1
            if not r1 or (scale := scale * abs(s1)) > small:
                return None
    return scale if all(not small < a * scale % modulus < modulus - small for a in residues) else None

"""An operator applied to the sections by Horner's rule, modulo several primes.

Write L = m_0 + Dt (m_1 + Dt (...)). Its *brackets* are w_k = m_k u_0 + Dt w_(k+1), so that w_0 = L u_0. Each Dt may
raise the order of a pole. But if w_0 is zero, then Dt w_1 = -m_0 u_0 has no pole, so w_1 seldom has one, and so on.
Mostly q^e clears all the brackets for e = 0 or 1, and always for e = r. With q^e put into the m_k, they are then the
polynomial vectors

    y_k = m_k u_0 + y_(k+1)' + y_(k+1) B / q,    B = A - e q'.

The y_k are cut into blocks of at least deg q terms. A block is multiplied by B point by point. The division goes from
the highest block down: each block of the quotient is linear in one of the product and in the block above.
"""

from typing import NamedTuple

import numpy as np

from ...modular.arrays import RESIDUE_BOUND, SUMMAND_BOUND, Array, ceiling_quotient, even_share, require_exact
from ...modular.interpolation import lagrange, points
from ...modular.products import multiply, reciprocal, toeplitz
from .system import Reduced

_SHORT_BLOCK = 16  # terms; shorter blocks would spend their time on calls


class Room(NamedTuple):
    """What is allowed for the brackets: the power e of q, and that many blocks of that many terms."""

    pole: int
    blocks: int
    block: int

    @staticmethod
    def of(pole: int, length: int, degree: int) -> "Room":
        """Return room for that length, if q and A have at most that degree."""
        block = max(degree, even_share(length, _SHORT_BLOCK))
        return Room(pole, ceiling_quotient(length, block), block)

    @property
    def length(self) -> int:
        """The number of terms."""
        return self.blocks * self.block


def brackets(system: Reduced, moved: Array, room: Room) -> np.ndarray | None:
    """Return y_r, ..., y_1 by prime, k, block, position and term; or None, unless they fit the room and y_0 is zero.

    There is one column for each m_k and section. The room must hold the q^e m_k u_0.
    """
    moduli, (primes, _, width, size) = system.moduli, system.sections.shape
    for _ in range(room.pole):
        moved = multiply(system.scalars[:, :, 0], moved, moduli)
    used = np.flatnonzero(system.sections.any(axis=(0, 1, 2)))  # often a single position
    sections, derivative = system.sections[..., used], _Derivative(system, room)
    found = np.empty((primes, moved.shape[2] // width - 1, room.blocks, size, room.block), dtype=np.float32)
    y, padded = np.zeros((primes, *found.shape[2:])), np.zeros((primes, room.length, len(used)))
    for k, start in enumerate(reversed(range(0, moved.shape[2], width))):
        if k:
            found[:, k - 1] = y
            if (image := derivative(y)) is None:
                return None
            y = image
        for s in range(width):
            product = multiply(moved[:, :, start + s], sections[:, :, s], moduli)
            padded[:, : product.shape[1]] = product
            y[:, :, used] += padded.reshape(primes, room.blocks, room.block, len(used)).swapaxes(2, 3)
        y = moduli.reduce(y)
    return None if y.any() else found


class _Derivative:
    """The map y -> y' + y B / q on polynomial vectors, by prime, block, position and term.

    Both B and q are multiplied by a power of t, until q has the degree of a block.
    """

    def __init__(self, system: Reduced, room: Room) -> None:
        self._moduli, (pole, blocks, block) = system.moduli, room
        moduli, (primes, length, size, _), q = system.moduli, system.matrix.shape, system.scalars[:, :, 0]
        degree, diagonal = q.shape[1] - 1, np.arange(size)
        run = range(block + length - 1)
        table = moduli.powers(points(run, moduli), max(block, length)).swapaxes(1, 2)
        self._to_values = table[:, :, :block].copy()
        self._matrix = moduli.matmul(table[:, :, :length], system.matrix.reshape(primes, length, -1))
        self._matrix = self._matrix.reshape(primes, -1, size, size)
        if pole:
            slope = moduli.reduce(moduli.reduce(system.slopes(q)) * pole)[:, :, None]
            entries = self._matrix[:, :, diagonal, diagonal] - moduli.matmul(table[:, :, : slope.shape[1]], slope)
            self._matrix[:, :, diagonal, diagonal] = moduli.reduce(entries)
        # A block of the quotient is the inverse times one of the product, less what q brings down from the block above.
        inverse = toeplitz(reciprocal(q[:, ::-1], block, moduli), block, block).copy()
        product = np.zeros((primes, len(run), 3 * block))
        product[:, :, block - degree :][:, :, : len(run)] = lagrange(run, moduli).swapaxes(1, 2)
        self._parts = [
            moduli.matmul(product[:, :, start : start + terms], inverse[:, :terms, :terms])
            for start, terms in zip(range(0, 3 * block, block), (block, block, length - 1 - degree), strict=True)
        ]
        self._carry = moduli.matmul(
            toeplitz(q[:, :degree], degree, degree).swapaxes(1, 2).copy(), -inverse[:, -degree:]
        )
        self._euler = system.euler
        self._exponents = np.arange(float(room.length)).reshape(blocks, 1, block).repeat(size, axis=1)

    def __call__(self, y: Array) -> Array | None:
        """Return the image of y, not yet reduced; or None, if it is no polynomial within the room."""
        moduli, (primes, blocks, size, block) = self._moduli, y.shape
        values = moduli.matmul(self._to_values, y.reshape(primes, -1, block).swapaxes(1, 2))
        products = moduli.matmul(values.reshape(primes, -1, blocks, size), self._matrix).reshape(values.shape)
        low, middle, high = (
            moduli.summand(products.swapaxes(1, 2), part).reshape(primes, blocks, size, -1) for part in self._parts
        )
        # The i-th block of y reaches the blocks i - 1, i and i + 1 of the quotient. The one below 0 is the remainder.
        require_exact(4, SUMMAND_BOUND)
        if high.size:
            if moduli.reduce(high[:, -1]).any():
                return None
            middle[:, 1:, :, : high.shape[3]] += high[:, :-1]
        middle[:, :-1] += low[:, 1:]
        part = middle[:, -1]
        for i in reversed(range(blocks)):
            middle[:, i] = above = moduli.reduce(part)
            part = moduli.summand(above[:, :, : self._carry.shape[1]], self._carry)
            part += middle[:, i - 1] if i else low[:, 0]
        if moduli.reduce(part).any():
            return None
        require_exact(blocks * block + size, RESIDUE_BOUND)  # the caller adds a residue for each section
        slopes = y * self._exponents
        if self._euler:
            return middle + slopes
        middle[..., :-1] += slopes[..., 1:]
        middle[:, :-1, :, -1] += slopes[:, 1:, :, 0]
        return middle

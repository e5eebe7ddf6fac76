"""Random differential modules, and their derivatives taken one by one."""

import random

from sage_ct_alg._kernel.arithmetic.echelon import SCALE
from sage_ct_alg._kernel.arithmetic.flint import fmpz_poly
from sage_ct_alg._kernel.reduction.module import Module

T, ONE = fmpz_poly([0, 1]), fmpz_poly([1])


def random_module(seed, size=3, width=1):
    generator = random.Random(seed)

    def polynomial():
        return fmpz_poly(
            [generator.randint(-99, 99) for _ in range(generator.randint(0, 2))] + [generator.randint(1, 9)]
        )

    def row():
        return {j: polynomial() for j in range(size)}

    return Module([row() for _ in range(size)], polynomial(), [{**row(), SCALE: polynomial()} for _ in range(width)])


def derivatives(module):
    rows = module.sections
    while True:
        yield rows
        rows = [module.derivative(row) for row in rows]

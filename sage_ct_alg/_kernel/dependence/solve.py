"""The first dependence among the derivatives of the sections of a module, by the faster solver."""

import logging
from collections.abc import Sequence
from importlib.util import find_spec
from typing import cast

from ..arithmetic.flint import fmpz_poly
from ..arithmetic.polynomials import Scalar
from ..connection import Connection
from ..progress import Progress
from .cyclic import cyclic_dependence
from .resources import Resources, workers_of

logger = logging.getLogger(__name__)

_EXACT_UP_TO = 10**8


def dependence(module: Connection[Scalar], resources: Resources, progress: Progress) -> Sequence[Scalar]:
    """Return what :func:`cyclic_dependence` gives, up to the sign."""
    module = module.reachable()
    if not _modular_pays(module):
        progress.stage("elimination")
        return cyclic_dependence(module)
    with workers_of(resources) as (executor, workers):
        from .modular.solver import ModularSolver  # NumPy takes longer to load than a small case to solve

        return ModularSolver(module, resources.proof, progress, executor, workers).solve()


def _modular_pays(module: Connection[Scalar]) -> bool:
    """The exact solver takes about N^3 operations on polynomials N times as long and as high as the entries."""
    (matrix,) = module.matrices
    if not isinstance(matrix.den, fmpz_poly) or not module.vectors:
        return False
    size, length = module.rank, len(matrix.den)
    bits = max([matrix.den.height_bits(), *(cast(fmpz_poly, c).height_bits() for row in matrix.rows for c in row)])
    logger.debug("a module of dimension %d, degree %d and %d bits", size, length - 1, bits)
    return size**5 * length * bits > _EXACT_UP_TO and all(map(find_spec, ("numpy", "threadpoolctl")))

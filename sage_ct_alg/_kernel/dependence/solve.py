"""The first dependence among the derivatives of the sections of a module, by the faster solver."""

import logging
from importlib.util import find_spec

from ..arithmetic.echelon import active
from ..arithmetic.flint import fmpz_poly
from ..arithmetic.polynomials import Scalar
from ..progress import Progress
from ..reduction.module import Module
from .cyclic import cyclic_dependence
from .resources import Resources, workers_of

logger = logging.getLogger(__name__)

_EXACT_UP_TO = 10**8


def dependence(module: Module, resources: Resources, progress: Progress) -> list[Scalar]:
    """Return what :func:`cyclic_dependence` gives, up to the sign."""
    module = module.reachable()
    if not _modular_pays(module):
        progress.stage("elimination")
        return cyclic_dependence(module)
    with workers_of(resources) as (executor, workers):
        from .modular.solver import ModularSolver  # NumPy takes longer to load than a small case to solve

        return ModularSolver(module, resources.proof, progress, executor, workers).solve()


def _modular_pays(module: Module) -> bool:
    """The exact solver takes about N^3 operations on polynomials N times as long and as high as the entries."""
    if not isinstance(module.den, fmpz_poly) or not active(module.sections[0]):
        return False
    size, length = len(module.matrix), len(module.den)
    bits = max([module.den.height_bits(), *(c.height_bits() for row in module.matrix for c in row.values())])
    logger.debug("a module of dimension %d, degree %d and %d bits", size, length - 1, bits)
    return size**5 * length * bits > _EXACT_UP_TO and all(map(find_spec, ("numpy", "threadpoolctl")))

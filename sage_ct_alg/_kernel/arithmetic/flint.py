"""The one place that imports python-flint.

A Sage built against a system FLINT has that library loaded already, and the copy inside the
python-flint wheel would bind to its symbols and crash. RTLD_DEEPBIND makes the wheel prefer its own.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_flags = sys.getdlopenflags() if hasattr(os, "RTLD_DEEPBIND") else None
if _flags is not None:
    sys.setdlopenflags(_flags | os.RTLD_DEEPBIND)
try:
    from flint import (
        acb,
        arb,
        ctx,
        fmpq,
        fmpq_mat,
        fmpq_mpoly_ctx,
        fmpq_poly,
        fmpz,
        fmpz_mat,
        fmpz_mpoly,
        fmpz_mpoly_ctx,
        fmpz_poly,
        nmod_mat,
        nmod_poly,
    )
    from flint.utils.flint_exceptions import DomainError
finally:
    if _flags is not None:
        sys.setdlopenflags(_flags)

__all__ = [
    "DomainError",
    "acb",
    "arb",
    "ctx",
    "fmpq",
    "fmpq_mat",
    "fmpq_mpoly_ctx",
    "fmpq_poly",
    "fmpz",
    "fmpz_mat",
    "fmpz_mpoly",
    "fmpz_mpoly_ctx",
    "fmpz_poly",
    "nmod_mat",
    "nmod_poly",
    "precision",
]

_precision_lock = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Compute with balls at that precision. It is one setting for the whole process, so threads take turns."""
    with _precision_lock, ctx.workprec(bits):
        yield

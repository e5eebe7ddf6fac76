"""Where the work on a large problem is done."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass

_CLUSTER_WORKERS = 16  # assumed of an executor that does not tell


@dataclass(frozen=True)
class Resources:
    """Where the primes go, and whether the check at the end is a proof."""

    proof: bool = True
    executor: Executor | None = None
    workers: int | None = None


@contextmanager
def workers_of(resources: Resources) -> Iterator[tuple[Executor | None, int]]:
    """Provide the executor, or None for this process, and the number of jobs that it runs at once."""
    if resources.executor is not None or (resources.workers or 1) == 1:
        yield resources.executor, resources.workers or getattr(resources.executor, "_max_workers", _CLUSTER_WORKERS)
        return
    from .pool import ProcessPool

    with ProcessPool(resources.workers or 1) as pool:
        pool.start()
        yield pool, resources.workers or 1

"""Running one function on batches of primes, here or on an executor, with the results in order."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import numpy as np

Job = tuple[Any, ...]


@cache
def _thread_pools() -> Any:
    was_set = "KMP_DUPLICATE_LIB_OK" in os.environ
    from threadpoolctl import ThreadpoolController

    if not was_set:  # the import sets it, which would change OpenMP for the rest of the process
        os.environ.pop("KMP_DUPLICATE_LIB_OK", None)
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Keep BLAS on one thread for a while: the products are small, and the cores go to the primes."""
    np.empty(2**21)  # once glibc has freed a block this large, it reuses smaller ones without page faults
    return _thread_pools().limit(limits=1, user_api="blas")


def run(function: Callable[..., Any], job: Job) -> tuple[list[int], Any]:
    """Return the primes of a job with its result. The first argument is a reduced system."""
    with one_thread():
        return job[0].primes, function(*job)


def results(
    function: Callable[..., Any], jobs: Iterable[Job], executor: Executor | None, window: int
) -> Generator[tuple[list[int], Any], None, None]:
    """Yield what :func:`run` gives, with that many jobs under way. Closing cancels them."""
    if executor is None:
        yield from ((job[0].primes, function(*job)) for job in jobs)
        return
    pending: deque[Future[tuple[list[int], Any]]] = deque()
    try:
        for job in jobs:
            pending.append(executor.submit(run, function, job))
            if len(pending) >= window:
                yield pending[0].result()
                pending.popleft()
        while pending:
            yield pending[0].result()
            pending.popleft()
    finally:
        for future in pending:
            future.cancel()

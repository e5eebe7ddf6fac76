"""Running one function on batches of primes, here or on an executor, with the results in order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

Batch = Sequence[tuple[Any, ...]]


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Keep BLAS on one thread for a while: the products are small, and the cores go to the primes."""
    return _thread_pools().limit(limits=1, user_api="blas")


def run_batch(function: Callable[..., Any], batch: Batch) -> list[tuple[int, Any]]:
    """Return each prime with its result. The first argument of a call is a reduced system."""
    with one_thread():
        return [(arguments[0].p, function(*arguments)) for arguments in batch]


def results(
    function: Callable[..., Any], batches: Iterable[Batch], executor: Executor | None, window: int
) -> Generator[tuple[int, Any], None, None]:
    """Yield what :func:`run_batch` gives, with that many batches under way. Closing cancels them."""
    if executor is None:
        yield from ((arguments[0].p, function(*arguments)) for batch in batches for arguments in batch)
        return
    pending: deque[Future[list[tuple[int, Any]]]] = deque()
    try:
        for batch in batches:
            pending.append(executor.submit(run_batch, function, batch))
            if len(pending) >= window:
                yield from pending[0].result()
                pending.popleft()
        while pending:
            yield from pending[0].result()
            pending.popleft()
    finally:
        for future in pending:
            future.cancel()

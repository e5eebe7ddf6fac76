"""A pool of local worker processes that start afresh and never load Sage.

The standard pool cannot do this: it either forks, which Sage's subprocesses do not survive, or
imports the user's main script again. A worker ends when its input closes, so none outlives its parent.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

_START = "import sys; sys.path[:] = sys.argv[1:]; from sage_ct_alg._kernel.dependence.pool import serve; serve()"


class ProcessPool(ThreadPoolExecutor):
    """An executor whose threads hand their calls to processes. Shutting it down ends them at once."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers)
        self._processes: list[subprocess.Popen[bytes]] = []
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        self._size = workers

    def start(self) -> None:
        """Start the processes, in a session of their own so that Ctrl-C reaches the parent alone."""
        package_root = os.path.abspath(os.path.join(__file__, *[os.pardir] * 4))
        for _ in range(self._size):
            process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(str, sys.path), package_root],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
                start_new_session=True,
            )
            self._processes.append(process)
            self._idle.put(process)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Schedule fn(*args, **kwargs) on a worker."""
        return super().submit(self._call, (fn, args, kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """End the workers, whatever they are doing."""
        for process in self._processes:
            process.kill()
        super().shutdown(wait=True, cancel_futures=True)
        for process in self._processes:
            with suppress(BrokenPipeError), process:
                pass  # leaving closes the pipes
            process.wait()

    def _call(self, call: Any) -> Any:
        process = self._idle.get()
        assert process.stdin and process.stdout
        try:
            pickle.dump(call, process.stdin)
            process.stdin.flush()
            result, error = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise BrokenExecutor("a worker process died; it may have run out of memory") from None
        finally:
            self._idle.put(process)
        if error:
            raise error
        return result


def serve() -> None:
    """Answer the calls on standard input until the parent is gone."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            function, args, kwargs = pickle.load(sys.stdin.buffer)
            answer: tuple[Any, Exception | None]
            try:
                answer = function(*args, **kwargs), None
            except Exception as error:
                answer = None, error
            pickle.dump(answer, sys.stdout.buffer)
            sys.stdout.buffer.flush()
    os._exit(0)  # flushing to a closed pipe at exit would print an error

"""The entry point: results go to standard output, and whatever goes wrong is one message on standard error.

The exit status is 2 for a refused input, and 1 for a failure of the machine: of its memory, its disk or a worker.
"""

import signal
import sys
import warnings
from concurrent.futures import BrokenExecutor
from contextlib import redirect_stdout, suppress
from io import StringIO
from typing import TextIO

from ..errors import InputError


def main() -> int:
    """Run the command in ``sys.argv`` and return its exit status."""
    # Python's handler would wait for FLINT's current call. The workers end when their input closes.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        _write(_output())
    except InputError as error:
        _tell(str(error))
        return 2
    except (MemoryError, BrokenExecutor, OSError) as error:
        _tell("out of memory" if isinstance(error, MemoryError) else str(error))
        return 1
    return 0


def _output() -> str:
    """Return what is to be printed, be it a result or the help."""
    from .arguments import parse_arguments

    try:
        with redirect_stdout(StringIO()) as shown:  # argparse would pass over a failure to write
            arguments = parse_arguments(sys.argv[1:])
    except SystemExit:
        return shown.getvalue()
    from .commands import run

    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = _show_warning
        return run(arguments) + "\n"


def _write(output: str) -> None:
    """Write to standard output, and raise an OSError unless all of it arrives."""
    if hasattr(signal, "SIGPIPE"):  # so that a pipe into head ends quietly
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        _send(output, sys.stdout)
    except (OSError, UnicodeEncodeError) as error:
        raise OSError(f"cannot write the result: {error}") from None


def _tell(message: str) -> None:
    with suppress(OSError):  # there is nowhere left to say so
        _send(f"sage-ct-alg: {message}\n", sys.stderr)


def _send(text: str, stream: TextIO | None) -> None:
    if stream is None or stream.closed:
        raise OSError("the output is closed")
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        stream.close()  # or else Python tries again as it exits
        raise


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    _tell(f"warning: {message}")

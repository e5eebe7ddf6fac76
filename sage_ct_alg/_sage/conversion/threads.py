"""Sage's PARI has a stack only in the main thread, and ends the whole process if it is called from another."""

import threading

from ...errors import InputError


def require_main_thread(task: str) -> None:
    """Refuse a task that needs PARI, unless this is the main thread."""
    if threading.current_thread() is not threading.main_thread():
        raise InputError(f"Sage can {task} only in the main thread; use processes in place of threads")

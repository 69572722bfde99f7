"""Finding the threads that a test leaves running."""

from __future__ import annotations

from threading import Thread
from threading import enumerate as running

from .._core import strays
from .._cpython import module_running_in

__all__ = ["disown_all_but", "running"]


def disown_all_but(known: list[Thread]) -> None:
    for thread in running():
        if thread not in known and not _waits_for_work(thread):
            strays[thread.ident] = thread


def _waits_for_work(thread: Thread) -> bool:
    """A pool starts its threads on demand. An idle one will work for whichever test comes next."""
    module = module_running_in(thread.ident)
    return module in ("concurrent.futures.thread", "concurrent.futures._base")

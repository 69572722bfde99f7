"""Finding the threads that a test leaves running."""

from __future__ import annotations

import sys
from threading import Thread
from threading import enumerate as running

from .._core import strays

__all__ = ["disown_all_but", "running"]


def disown_all_but(known: list[Thread]) -> None:
    for thread in running():
        if thread not in known and not _waits_for_work(thread):
            strays[thread.ident] = thread


def _waits_for_work(thread: Thread) -> bool:
    """A pool starts its threads on demand. An idle one will work for whichever test comes next."""
    frame = sys._current_frames().get(thread.ident or 0)
    module = frame and frame.f_globals.get("__name__")
    return module in ("concurrent.futures.thread", "concurrent.futures._base")

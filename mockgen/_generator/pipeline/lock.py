"""One generator at a time for each cache. The system frees the lock of a run that is killed."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def locked(path: str, on_wait: Callable[[], None]) -> Iterator[None]:
    if sys.platform == "win32":
        from filelock import FileLock

        with FileLock(path):
            yield
    else:
        # Importing filelock would add a tenth to a warm run, and an audit hook to the process.
        import fcntl

        with open(path, "ab") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(file, fcntl.LOCK_EX)
            except OSError:
                pass  # a file system with no locks, where atomic writes still keep files whole
            yield

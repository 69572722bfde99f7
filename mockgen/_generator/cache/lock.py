"""One generator at a time for each project. The system frees the lock of a run that is killed."""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress


@contextmanager
def locked(root: str, on_wait: Callable[[], None]) -> Iterator[None]:
    """The lock is on the folder itself, so that a run with no cache has it too."""
    with ExitStack() as stack:
        # Where there are no locks, atomic writes still keep files whole.
        with suppress(OSError):
            _acquire(root, on_wait, stack)
        yield


def _acquire(root: str, on_wait: Callable[[], None], stack: ExitStack) -> None:
    if sys.platform == "win32":  # which locks only files
        from tempfile import gettempdir

        from filelock import FileLock

        key = zlib.crc32(os.fsencode(os.path.normcase(os.path.realpath(root))))
        stack.enter_context(FileLock(os.path.join(gettempdir(), f"mockgen-{key:08x}.lock")))
    else:
        # Importing filelock would add a tenth to a warm run, and an audit hook to the process.
        import fcntl

        folder = os.open(root, os.O_RDONLY)
        stack.callback(os.close, folder)
        try:
            fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            on_wait()
            fcntl.flock(folder, fcntl.LOCK_EX)

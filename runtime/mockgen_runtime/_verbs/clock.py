"""Real time, whatever a test has done to the `time` module or to its event loop's clock."""

from __future__ import annotations

import sys
from _thread import allocate_lock, start_new_thread
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.machinery import BuiltinImporter, ModuleSpec
from typing import Any

_PAUSE = 0.002
_LONGEST_PAUSE = 0.02


@cache
def _time() -> Any:
    """A second copy of the module, which is in no place where freezegun or a patch would look.

    Keeping the functions at import would not do: the clock may be frozen by then.
    """
    return BuiltinImporter.create_module(ModuleSpec("time", None))


def monotonic() -> float:
    return float(_time().monotonic())


def sleep(seconds: float) -> None:
    _time().sleep(seconds)


def _asyncio_loop() -> Any:
    with suppress(KeyError, RuntimeError):
        return sys.modules["asyncio"].get_running_loop()
    return None


def is_loop_running() -> bool:
    with suppress(KeyError, RuntimeError):
        return bool(sys.modules["trio"].lowlevel.current_task())
    return _asyncio_loop() is not None


async def pause() -> None:
    """Let other tasks run for a moment, under asyncio or trio."""
    if loop := _asyncio_loop():
        over = sys.modules["asyncio"].Event()
        timer = loop.call_later(_PAUSE, over.set)
        with _alarm(lambda: loop.call_soon_threadsafe(over.set)):
            await over.wait()
        timer.cancel()
    else:
        trio = sys.modules["trio"]
        over, token = trio.Event(), trio.lowlevel.current_trio_token()
        with _alarm(lambda: token.run_sync_soon(over.set)), trio.move_on_after(_PAUSE):
            await over.wait()


@contextmanager
def _alarm(wake: Callable[[], object]) -> Iterator[None]:
    """Ends a pause from outside, since a loop whose clock is frozen fires no timer."""
    over = allocate_lock()
    over.acquire()

    def watch() -> None:
        if not over.acquire(timeout=_LONGEST_PAUSE):
            with suppress(RuntimeError):  # the loop has ended meanwhile
                wake()

    start_new_thread(watch, ())
    try:
        yield
    finally:
        over.release()

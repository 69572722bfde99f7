"""Telling an error that a test has dealt with from one that was swallowed."""

from __future__ import annotations

from collections.abc import Iterator
from types import FrameType, TracebackType

from .._core import Heard
from .._cpython import is_coroutine
from .._errors import MisuseError, UnstubbedCallError, VerificationError
from .._text import is_ours
from .catcher import ASKING, catcher_of, in_one_test, looks_for

_RUNNERS = ("unittest.case", "hypothesis.", "_pytest.")  # what they catch, they report
_WORKERS = ("concurrent.", "threading", "asyncio.", "multiprocessing.", "anyio.", "trio.")


def was_expected(heard: Heard, held_later: bool) -> bool:
    """`held_later` is for a failed check whose line passed afterwards."""
    error, (code, _) = heard
    name, traceback = type(error).__name__, error.__traceback__
    if getattr(error, "_traceback_set_by", "").startswith(_RUNNERS):
        return True
    if traceback is None:
        return False
    frame = traceback.tb_frame
    module = frame.f_globals.get("__name__", "")
    if frame.f_code.co_name in ASKING or module.startswith(_RUNNERS):
        return True
    # A coroutine of ours catches nothing. It is the outermost frame where it is a task by itself.
    if is_ours(frame) and not is_coroutine(frame.f_code):
        return True
    is_check = isinstance(error, (VerificationError, MisuseError))
    catcher = catcher_of(error, traceback)
    if catcher is None or module.startswith(_WORKERS):
        return is_check and looks_for(name, code)
    if catcher.kind == "subtest":
        return True
    is_named = bool(catcher.names & {name, "AssertionError"})
    if isinstance(error, UnstubbedCallError):
        return catcher.kind == "raises" and is_named
    if catcher.kind != "except" or name in catcher.names:
        return True
    if not is_check or _is_from_an_answer(traceback):
        return False  # what lies between a test and a mock is the code under test
    if frame.f_code is code:
        is_own = not catcher.drops_error
    else:
        is_own = catcher.uses_error and in_one_test(frame.f_code, code)
    return is_named or held_later or is_own or catcher.returns_error or looks_for(name, code)


def _is_from_an_answer(traceback: TracebackType) -> bool:
    """Whether the runtime called the code that made the check."""
    is_inside = False
    for frame in _frames(traceback):
        if is_inside and not is_ours(frame):
            return True
        is_inside = is_ours(frame)
    return False


def _frames(traceback: TracebackType | None) -> Iterator[FrameType]:
    while traceback:
        yield traceback.tb_frame
        traceback = traceback.tb_next

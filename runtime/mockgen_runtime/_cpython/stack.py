"""What a patch asks about the frame that has called it."""

from __future__ import annotations

import sys
from types import FrameType

from .frames import Caller, Site

_OPTIMIZED = 0x01  # the flag of a function's code, which a module's and a class body's lack


def calling_frame(depth: int = 0) -> FrameType:
    """The caller of the asking function, or of one `depth` further out.

    A function that C code calls with no frame above it counts as its own caller.
    """
    frame = sys._getframe(depth + 1)
    return frame.f_back or frame


def site_of(caller: Caller) -> Site:
    return Site(caller.f_code, caller.f_lasti)


def function_of(frame: FrameType) -> str:
    """The function that a frame runs, such as "threading.run"."""
    return f"{frame.f_globals.get('__name__')}.{frame.f_code.co_name}"


def runs_a_module(frame: FrameType) -> bool:
    """Whether a frame runs the body of a module or a class, and not a function."""
    return not frame.f_code.co_flags & _OPTIMIZED


def calling_step() -> tuple[int, int] | None:
    """The step that a caller is at, which is equal for all that Python does in that one step."""
    frame = sys._getframe(1).f_back
    return (id(frame), frame.f_lasti) if frame else None

"""The line of the user's code that has called into the runtime."""

from __future__ import annotations

import sys
from types import FrameType

from .source import Location

__tracebackhide__ = __unittest = True

_PACKAGE = __name__.partition(".")[0]


def is_ours(frame: FrameType) -> bool:
    return bool(frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE)


def _users_frame() -> tuple[FrameType, int]:
    frame, depth = sys._getframe(1), 1
    while is_ours(frame) and frame.f_back:
        frame, depth = frame.f_back, depth + 1
    return frame, depth


def users_place() -> Location:
    frame, _ = _users_frame()
    return frame.f_code, frame.f_lasti


def warn(text: str) -> None:
    import warnings

    warnings.warn(text, stacklevel=_users_frame()[1])

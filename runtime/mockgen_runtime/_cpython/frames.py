"""Where a call comes from."""

from __future__ import annotations

import sys
from types import CodeType, FrameType
from typing import NamedTuple


class Site(NamedTuple):
    """A frame's place at one moment, for a call that is recorded later."""

    f_code: CodeType
    f_lasti: int


Caller = FrameType | Site


def outside_frame() -> FrameType:
    """The nearest frame that is neither ours nor generated."""
    frame = sys._getframe(1)
    while frame.f_globals.get("__tracebackhide__") is True and frame.f_back:
        frame = frame.f_back
    return frame

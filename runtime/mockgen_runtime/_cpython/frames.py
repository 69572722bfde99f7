"""Where a call comes from, and whose code a frame runs."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from types import CodeType, FrameType, TracebackType
from typing import NamedTuple

from .code_swap import is_forwarder

frame_at = sys._getframe
"""`frame_at(1)` is the caller's frame. It is an alias, as a function would slow every call."""

Location = tuple[CodeType, int]
"""A code object and an offset in it. Unlike a frame it keeps no locals alive."""

_PACKAGES = ("mockgen_runtime", "mockgen")


class Site(NamedTuple):
    """A frame's place at one moment, for a call that is recorded later."""

    f_code: CodeType
    f_lasti: int


Caller = FrameType | Site


def module_of(frame: FrameType) -> str:
    name = frame.f_globals.get("__name__")
    return name if type(name) is str else ""


def is_our_module(name: object) -> bool:
    return type(name) is str and name.partition(".")[0] in _PACKAGES


def is_ours(frame: FrameType) -> bool:
    """Whether a frame runs mockgen's own code, or that of a generated file."""
    namespace = frame.f_globals
    # Each generated file imports this function of ours, and no other file has a use for it.
    imported = namespace.get("require_format")
    home = getattr(imported, "__module__", None) if imported else namespace.get("__name__")
    return is_our_module(home) or is_forwarder(frame.f_code)


def callers(frame: FrameType | None) -> Iterator[FrameType]:
    """A frame and those that led to it, innermost first."""
    while frame:
        yield frame
        frame = frame.f_back


def frames_of(traceback: TracebackType | None) -> Iterator[FrameType]:
    """The frames that an error went through, from where it was caught to where it was raised."""
    while traceback:
        yield traceback.tb_frame
        traceback = traceback.tb_next


def outside_frame() -> FrameType:
    """The nearest frame that is neither ours nor generated."""
    frame = frame_at(1)
    while is_ours(frame) and frame.f_back:
        frame = frame.f_back
    return frame


def users_place() -> Location:
    """The place in the user's code that has called into the runtime."""
    frame = outside_frame()
    return frame.f_code, frame.f_lasti


def arguments_of(frame: FrameType) -> list[object]:
    """What a frame's named parameters hold now, in their order."""
    code = frame.f_code
    return list(
        map(frame.f_locals.get, code.co_varnames[: code.co_argcount + code.co_kwonlyargcount])
    )


def variable_in(frame: FrameType, name: str) -> object:
    spaces = (frame.f_locals, frame.f_globals, frame.f_builtins)
    return next((space[name] for space in spaces if name in space), None)


def objects_named_in(frame: FrameType) -> list[object]:
    """A frame's variables, and the globals that its code mentions."""
    variables = {} if frame.f_locals is frame.f_globals else frame.f_locals
    return [*map(frame.f_globals.get, frame.f_code.co_names), *variables.values()]


def module_running_in(thread: int | None) -> str:
    frame = sys._current_frames().get(thread or 0)
    return module_of(frame) if frame else ""


def line_of(location: Location) -> int:
    code, offset = location
    lines = (line for start, end, line in code.co_lines() if start <= offset < end)
    return next(lines, None) or code.co_firstlineno


def warn(text: str) -> None:
    """Warn at the user's line."""
    import warnings

    depth = next(n for n, f in enumerate(callers(frame_at()), 1) if not (is_ours(f) and f.f_back))
    warnings.warn(text, stacklevel=depth)

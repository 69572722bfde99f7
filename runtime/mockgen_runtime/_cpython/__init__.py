"""All use of frames, code objects, bytecode and `ctypes`."""

from .bytecode import is_coroutine, is_empty
from .call_site import (
    IS_ASYNC,
    ends_with,
    fate_of_result,
    is_awaited,
    is_call,
    is_entered,
    is_last_call,
    only_fetches,
)
from .frames import Caller, Site, outside_frame

__all__ = [
    "IS_ASYNC",
    "Caller",
    "Site",
    "ends_with",
    "fate_of_result",
    "is_awaited",
    "is_call",
    "is_coroutine",
    "is_empty",
    "is_entered",
    "is_last_call",
    "only_fetches",
    "outside_frame",
]

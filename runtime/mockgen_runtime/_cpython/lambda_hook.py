"""Hearing of each call that a thread makes, through Python's profile hook."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def profiled(hook: Any) -> Iterator[None]:
    """Coverage and debuggers use other hooks. A profiler that has this one gets it back."""
    before: Any = sys.getprofile()
    collects = gc.isenabled()
    gc.disable()  # a finalizer would look like a call of the lambda's
    sys.setprofile(hook)
    try:
        yield
    finally:
        sys.setprofile(before if callable(before) else None)
        if hasattr(before, "enable") and not callable(before):  # cProfile, before Python 3.12
            before.enable()
        if collects:
            gc.enable()

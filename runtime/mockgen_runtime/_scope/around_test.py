"""Putting a test function, plain or async, inside a context manager."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import wraps
from typing import Any

__tracebackhide__ = __unittest = True


def run_inside(
    manager: Callable[[dict[str, Any]], AbstractContextManager[None]], test: Callable[..., Any]
) -> Callable[..., Any]:
    """`manager` gets the keyword arguments, and may change them."""

    @wraps(test)
    def run(*args: Any, **kwargs: Any) -> Any:
        with manager(kwargs):
            return test(*args, **kwargs)

    @wraps(test)
    async def run_async(*args: Any, **kwargs: Any) -> Any:
        with manager(kwargs):
            return await test(*args, **kwargs)

    return run_async if inspect.iscoroutinefunction(test) else run

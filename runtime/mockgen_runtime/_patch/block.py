"""What `intercept` gives: a block, which can also decorate a plain function."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, ContextDecorator
from typing import Any

from .._core import current_lifetime
from .._errors import MisuseError
from .interception import Interception

__tracebackhide__ = __unittest = True


class Intercepting(AbstractContextManager[Any], ContextDecorator):
    def __init__(self, start: Callable[[], tuple[Interception, Any]]) -> None:
        self._start = start
        self._open: list[Interception] = []

    def __enter__(self) -> Any:
        interception, given = self._start()
        self._open.append(interception)
        return given

    def __exit__(self, *details: object) -> None:
        interception = self._open.pop()
        if not interception.end() and (lifetime := current_lifetime()):
            lifetime.add(interception.end)

    def __call__(self, function: Any) -> Any:
        from inspect import isasyncgenfunction, isclass, iscoroutinefunction, isgeneratorfunction

        kinds = isasyncgenfunction, isclass, iscoroutinefunction, isgeneratorfunction
        if any(is_kind(function) for is_kind in kinds):
            raise MisuseError(
                f"@intercept(...) would be over before the code of {function.__name__} runs. "
                "Use `with intercept(...):` or patch() inside it."
            )
        return super().__call__(function)

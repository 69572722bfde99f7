"""An answer that is not there yet."""

from __future__ import annotations

from typing import Any

from .._cpython import is_our_module
from .._model import is_mock
from .call import Call

__tracebackhide__ = __unittest = True


class Awaited:
    """Marks an answer that an async method has yet to await, as against a value to return."""

    __slots__ = ("_awaitable", "_call")

    def __init__(self, awaitable: Any, call: Call) -> None:
        self._awaitable = awaitable
        self._call = call

    async def outcome(self) -> Any:
        try:
            self._call._result = await self._awaitable
        except BaseException as error:
            self._call._error = error
            raise
        return self._call._result

    @staticmethod
    def fits(value: object) -> bool:
        kind = type(value)
        is_ours = is_mock(value) or is_our_module(kind.__module__)
        return hasattr(kind, "__await__") and not is_ours

    @staticmethod
    def wrap(result: object, call: Call) -> object:
        return Awaited(result, call) if call._member.is_async and Awaited.fits(result) else result

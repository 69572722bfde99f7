"""An answer that is not there yet."""

from __future__ import annotations

from typing import Any

from .._model import is_mock
from .call import Call
from .entered import Entered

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
        return hasattr(kind, "__await__") and kind is not Entered and not is_mock(value)

    @staticmethod
    def wrap(result: object, call: Call) -> object:
        return Awaited(result, call) if call._member.is_async and Awaited.fits(result) else result

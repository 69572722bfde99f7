"""The handler as generated code sees it."""

from __future__ import annotations

from sys import _getframe
from typing import TYPE_CHECKING, Any, TypeVar

from .._core.handler import Handler
from .._reflect.return_type import Type
from .._reflect.signature import Values
from . import attributes
from .children import child_mock

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class MockHandler(Handler):
    """These methods are part of the file format. To a checker each gives what its caller wants."""

    def get(self, name: str) -> T:  # type: ignore[type-var]
        return self.receive(name, (), {}, _getframe(2))  # type: ignore[no-any-return]

    def set(self, name: str, value: object) -> None:
        attributes.write(self, name, value)

    def delete(self, name: str) -> None:
        attributes.delete(self, name)

    def lookup(self, name: str) -> T:  # type: ignore[type-var]
        return attributes.lookup(self, name)  # type: ignore[no-any-return]

    def assign(self, name: str, value: object) -> None:
        attributes.assign(self, name, value)

    def remove(self, name: str) -> None:
        attributes.remove(self, name)

    def new_child(self, wanted: Type, label: str) -> Any:
        return child_mock(wanted, label)

    if TYPE_CHECKING:
        # A generated method says with these how it enters the handler. `entries.py` does it.

        def call(self, key: str, values: Values) -> T: ...  # type: ignore[type-var]
        async def call_async(self, key: str, values: Values) -> T: ...
        def call_awaitable(self, key: str, values: Values) -> T: ...  # type: ignore[type-var]
        def bind(self, key: str, args: Values, kwargs: dict[str, Any]) -> Values: ...

"""The handler as generated code sees it."""

from __future__ import annotations

from collections.abc import Coroutine
from functools import partial
from typing import Any, TypeVar

from .._core import Call, Handler
from .._cpython import frame_at
from .._messages import require_usable
from .._model import Member, Type, Values
from . import attributes
from .unknown import Container, item_type

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class MockHandler(Handler):
    """These methods are part of the file format. To a checker each gives what its caller wants."""

    @staticmethod
    def call(key: str, values: Values) -> T:  # type: ignore[type-var]
        """The entry that ran the generated method has the mock, and the arguments as passed."""
        entry = frame_at(2)
        passed = entry.f_locals
        receive = passed["mock"]._mockgen.receive
        return receive(key, passed["args"], passed["kwargs"], entry.f_back or entry)  # type: ignore[no-any-return]

    @staticmethod
    def call_async(key: str, values: Values) -> Coroutine[Any, Any, T]:
        return frame_at(2).f_locals["go_on"]()  # type: ignore[no-any-return]

    @staticmethod
    def call_awaitable(key: str, values: Values) -> T:  # type: ignore[type-var]
        return frame_at(2).f_locals["go_on"]()  # type: ignore[no-any-return]

    @staticmethod
    def bind(key: str, args: Values, kwargs: dict[str, Any]) -> Values:
        return args, kwargs

    async def _awaited(self, token: object, key: str, *call: Any) -> Any:
        """An async call goes through its generated method when it is awaited."""
        go_on = partial(super()._awaited, token, key, *call)
        written, mock, (args, kwargs, *_) = self.shape.written.get(key), self.mock(), call
        if written is None or mock is None:
            return await go_on()
        receiver = () if written.binding == "static" else (mock,)
        return await written.like(*receiver, *args, **kwargs)

    def get(self, name: str) -> T:  # type: ignore[type-var]
        return self.receive(name, (), {}, frame_at(2))  # type: ignore[no-any-return]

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
        from .children import child_mock  # a child is a mock, whose class needs this module

        return child_mock(self, wanted, label)

    def require_usable(self, call: Call, result: object) -> None:
        require_usable(call, result)

    def return_type(self, member: Member, values: Values | None) -> Type:
        if values and self._gives_item(member):
            return item_type(self.type_arguments[0], values[0])
        return super().return_type(member, values)

    def result_types(self, member: Member, values: Values) -> list[Type]:
        if self._gives_item(member):
            return list(self.return_type(member, values).alternatives())
        return super().result_types(member, values)

    def _gives_item(self, member: Member) -> bool:
        return member.name in ("__getitem__", "get") and self.real_class() is Container


static: MockHandler = MockHandler  # type: ignore[assignment]
"""What the body of a generated static method names as its handler, having no `self`."""

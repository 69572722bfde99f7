"""The handler as generated code sees it."""

from __future__ import annotations

from typing import Any, TypeVar

from .._core import Call
from .._cpython import frame_at
from .._messages import require_usable
from .._model import Member, Type, Values
from . import attributes
from .unknown import Container, item_type
from .written import WrittenHandler

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class MockHandler(WrittenHandler):
    """It adds attributes and children. The methods down to `remove` are part of the file format."""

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

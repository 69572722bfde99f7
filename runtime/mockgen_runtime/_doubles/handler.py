"""The handler as generated code sees it."""

from __future__ import annotations

from sys import _getframe, modules
from typing import TYPE_CHECKING, Any, TypeVar

from .._core import Handler
from .._messages import require_usable
from .._model import Member, Values
from .._read import model_field_type
from .._types import Type
from . import attributes
from .unknown import Container, item_type

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class MockHandler(Handler):
    """These methods are part of the file format. To a checker each gives what its caller wants."""

    require_usable = staticmethod(require_usable)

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

    def return_type(self, member: Member, values: Values | None) -> Type:
        if values and self._gives_item(member):
            return item_type(self.type_arguments[0], values[0])
        return self._field_type(member) or super().return_type(member, values)

    def result_types(self, member: Member, values: Values) -> list[Type]:
        if self._gives_item(member) or self._field_type(member):
            return list(self.return_type(member, values).alternatives())
        return super().result_types(member, values)

    def _field_type(self, member: Member) -> Type | None:
        may_be_field = member.kind == "get" and "django.db.models" in modules
        return model_field_type(self.real_class(), member.name) if may_be_field else None

    def _gives_item(self, member: Member) -> bool:
        return member.name in ("__getitem__", "get") and self.real_class() is Container

    if TYPE_CHECKING:
        # A generated method says with these how it enters the handler. `entries.py` does it.

        def call(self, key: str, values: Values) -> T: ...  # type: ignore[type-var]
        async def call_async(self, key: str, values: Values) -> T: ...
        def call_awaitable(self, key: str, values: Values) -> T: ...  # type: ignore[type-var]
        def bind(self, key: str, args: Values, kwargs: dict[str, Any]) -> Values: ...

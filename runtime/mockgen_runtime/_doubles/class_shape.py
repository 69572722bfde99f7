"""The shape of the mocks of one class, which a `ClassRecord` fills."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from .._model import MISSING, ClassRecord, Kind, Member, Shape, attribute_member, class_attribute
from .._read import describe_class
from .._text import snake_case
from .declarations import Attribute
from .entries import LazyEntry

__tracebackhide__ = __unittest = True


class ClassShape(Shape):
    def __init__(self, record: ClassRecord) -> None:
        super().__init__(record.title)
        self.record = record
        self.methods, self.attributes = dict(record.methods), record.attributes
        self.hooks = record.hooks
        self.ready = False

    def prepare(self) -> None:
        """Do what can wait until the first mock is made."""
        self.label = snake_case(self.record.title.rpartition(".")[2])
        # Stubs may declare a `__get__` that only checkers should follow, as for Django's managers.
        # With it, a mock that is put on a class would be called on each read.
        real_class = self.real_class() if "__get__" in self.methods else None
        if real_class and class_attribute(real_class, "__get__") is MISSING:
            self.methods = {k: v for k, v in self.methods.items() if k != "__get__"}
            with suppress(AttributeError):  # another thread came first
                delattr(self.mock_class, "__get__")
        elif "__get__" in self.methods:  # Python calls this one as it finds it, without binding it
            LazyEntry("__get__", self).install()
        self.ready = True

    def make_member(self, key: str) -> Member:
        name, _, use = key.rpartition(".")
        if use in ("set", "delete") and name:
            kind: Kind = "set" if use == "set" else "delete"
            return attribute_member(name, kind, self.members[name].signature.annotations)
        if key in self.methods or key in self.attributes:
            return self.listed_member(key)
        if hook := self.record.member("__getattr__"):
            return attribute_member(key, "get", hook.signature.annotations)
        return attribute_member(key, "get")

    def listed_member(self, name: str) -> Member:
        return self.record.member(name) or attribute_member(name, "get")

    def adopt(self, name: str, real_class: type | None, for_spy: bool) -> Member | None:
        if name in self.adopted and not for_spy:
            return self.members[name]
        member = describe_class(real_class).member(name) if real_class else None
        # A spy's plain state is the real object's, which no handler sees.
        is_property = type(class_attribute(real_class, name)) is property
        has_code = member and member.function and (member.kind == "call" or is_property)
        if member is None or (not has_code if for_spy else self.staleness(name)):
            return None
        return self.keep(member)

    def keep(self, member: Member) -> Member:
        """Add a member that is not listed."""
        if member.name not in self.adopted:
            self.members[member.name] = member
            self.adopted.add(member.name)
        return self.members[member.name]

    def learn(self, name: str) -> bool:
        """Go to some length to adopt a name that a test insists on. True if that succeeds."""
        return False

    def is_open(self) -> bool:
        """Whether the target may have attributes that there is no way to find."""
        return False


def class_body(shape: ClassShape) -> dict[str, Any]:
    """What a mock's class holds for each member that its shape lists."""
    body: dict[str, Any] = {name: LazyEntry(name, shape) for name in shape.methods}
    for name, access in shape.attributes.items():
        body[name] = _property(name) if access.is_property else Attribute(access.can_set)
    return body


def _property(name: str) -> property:
    return property(
        lambda mock: mock._mockgen.get(name),
        lambda mock, value: mock._mockgen.set(name, value),
        lambda mock: mock._mockgen.delete(name),
    )

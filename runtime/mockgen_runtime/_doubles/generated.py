"""The shape of a generated class, which refuses a member that has changed in its target."""

from __future__ import annotations

import sys
from typing import cast

from .._core import heard
from .._errors import StaleMockError
from .._model import ClassRecord, Member, class_attribute, is_standard
from .._read import describe_class
from .._text import regeneration_command
from .class_shape import ClassShape
from .declarations import Attribute
from .entries import LazyEntry
from .generated_record import describe_generated
from .staleness import change_in
from .stand_in import Target

__tracebackhide__ = __unittest = True


class GeneratedShape(ClassShape):
    def __init__(self, mock_class: type, target: Target) -> None:
        super().__init__(describe_generated(mock_class, target))
        self.mock_class = mock_class
        self.target = target
        self.has_views = True
        self._name = mock_class.__name__
        self._file = getattr(sys.modules.get(mock_class.__module__), "__file__", "")
        for name, method in self.methods.items():
            setattr(mock_class, name, LazyEntry(name, self, method))

    def prepare(self) -> None:
        """The standard library's stubs leave out some attributes that its classes assign."""
        real_class = self.loaded_class()
        real = describe_class(real_class) if real_class and is_standard(real_class) else None
        for name, access in real.attributes.items() if real else ():
            if real and name not in self.record.names and (member := real.member(name)):
                self.members[name] = member
                self.attributes = {**self.attributes, name: access._replace(is_property=False)}
                setattr(self.mock_class, name, Attribute(access.can_set, name))
        for name in [n for n in self.methods if type(class_attribute(real_class, n)) is property]:
            self._make_property(name, describe_class(cast(type, real_class)))
        super().prepare()

    def _make_property(self, name: str, real: ClassRecord) -> None:
        """A checker sees a method where an untyped decorator makes a property."""
        if name in real.attributes and not real.is_certain(name) and (member := real.member(name)):
            access = real.attributes[name]._replace(is_property=False)
            self.members[name], self.attributes = member, {**self.attributes, name: access}
            self.methods = {k: v for k, v in self.methods.items() if k != name}
            setattr(self.mock_class, name, Attribute(access.can_set, name))

    def real_class(self) -> type | None:
        return self.target.resolve()

    def loaded_class(self) -> type | None:
        return self.real_class() if self.target.is_loaded() else self.target.found

    def listed_member(self, name: str) -> Member:
        # A test that has not imported the target does not pay for importing it.
        if self.target.is_loaded() and (error := self.staleness(name)):
            raise heard(error)
        return super().listed_member(name)

    def staleness(self, name: str) -> Exception | None:
        real_class = self.real_class()
        if real_class is None and name in self.record.names and self.target.is_gone():
            return StaleMockError(
                f"{self.title} has been removed, but {self._name} has not.\n"
                "Change the tests and any `targets` that name it, and then run `mockgen generate`."
            )
        if real_class is None or not self.target.is_seen_as(real_class):
            return None
        if not (change := change_in(name, self.record, describe_class(real_class))):
            return None
        if name in self.record.names:
            return self._error(
                f"{self.title}.{name} {change}, so {self._name} is older than its target."
            )
        return self._error(
            f"{self.title} has {name!r}, but {self._name} does not: "
            "the mock is older than its target, or type checkers cannot see that member."
        )

    def _error(self, text: str) -> StaleMockError:
        return StaleMockError(f"{text}\nRun `{regeneration_command(self._file)}`.")

    def is_open(self) -> bool:
        """What an unreadable base declares is adopted from the real class, if that can tell."""
        if self.record.is_certain(""):
            return False
        real_class = self.real_class()
        return real_class is None or bool(describe_class(real_class).hooks)

"""From a real class to its mock class: a generated one, or one that is read from it."""

from __future__ import annotations

from functools import cache, partial
from typing import Any

from .._model import (
    ClassRecord,
    Member,
    is_in_c,
    is_standard,
)
from .._read import describe_class
from .._types import has_stubs
from . import registry
from .base import Mock
from .class_shape import ClassShape, class_body

__tracebackhide__ = __unittest = True

_found: dict[type, Any] = {}


def mock_class_for(target: type) -> Any:
    """The committed class if there is one, and else one that is read from the target."""
    if target not in _found:
        found = registry.committed_class_for(target)
        # An extension's class does not even show which of its methods are async.
        if found is None and is_in_c(target) and not is_standard(target) and has_stubs(target):
            found = registry.generated_class_for(target)
        _found.setdefault(target, found or read_mock_class(target))
    return _found[target]


def read_mock_class(target: type) -> Any:
    shape = ReadShape(target)
    own = {"_mockgen_shape": shape, "__module__": "mockgen", "__doc__": f"A mock of {shape.title}."}
    shape.mock_class = type(f"Mock{target.__name__}", (Mock,), class_body(shape) | own)
    return shape.mock_class


class ReadShape(ClassShape):
    """It has the real class's record, and asks the generator for what only a checker knows."""

    def __init__(self, target: type) -> None:
        record = describe_class(target)
        super().__init__(record._replace(member=cache(partial(_completed, target, record))))
        self._target = target

    def real_class(self) -> type:
        return self._target

    def learn(self, name: str) -> bool:
        """The standard library's stubs declare some names that its classes do not show."""
        is_likely = is_standard(self._target) and not name.startswith("_")
        member = _generated_member(self._target, name) if is_likely else None
        return bool(member and self.keep(member))


def _completed(target: type, record: ClassRecord, name: str) -> Member | None:
    if (member := record.member(name)) is None or member.gap is None:
        return member

    def in_stubs() -> Member | None:
        # A class in a function has no name to generate it by, but the base in question may have.
        owner = next((base for base in target.__mro__ if name in vars(base)), target)
        found = _generated_member(target, name) or _generated_member(owner, name)
        return found if found and found.kind == member.kind else None

    return (member.gap == "parameters" and in_stubs()) or member.replace(in_stubs=in_stubs)


def _generated_member(target: type, name: str) -> Member | None:
    generated = registry.generated_class_for(target)
    return generated._mockgen_shape.record.member(name) if generated else None

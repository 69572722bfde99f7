"""What a value that is handed to a verb selects: a whole double, or one of its members."""

from __future__ import annotations

from types import MethodType
from typing import Any, NamedTuple

from .._core import Call, Child, Handler
from .._errors import MisuseError
from .._messages import misuse
from .._model import is_mock
from .._patch import intercepted_by

__tracebackhide__ = __unittest = True


class Selection(NamedTuple):
    handler: Handler
    key: str | None  # None selects every member

    def holds(self, key: str) -> bool:
        return self.key is None or self.key == key

    def children(self) -> list[Child]:
        return [child for child in self.handler.children if self.holds(child.pattern.member.key)]

    def calls(self) -> list[Call]:
        return [call for call in self.handler.calls() if self.holds(call._member.key)]


def selected_by(value: Any) -> Selection | None:
    """For a mock, a method of one, or an intercepted target."""
    if is_mock(value):
        return Selection(value._mockgen, None)
    if type(value) is MethodType and is_mock(value.__self__):
        key = getattr(value.__func__, "_mockgen_key", None)
        mock: Any = value.__self__
        return None if key is None else Selection(mock._mockgen, key)
    found = intercepted_by(value)
    return None if found is None else Selection(*found)


def select(value: object, function: str) -> Selection:
    """As `selected_by`, for the argument of a public function that takes nothing else."""
    if selection := selected_by(value):
        return selection
    raise MisuseError(misuse.not_a_mock(value, function))

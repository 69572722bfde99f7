"""The handler of a patched class, which leaves its static and class methods to its mock."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from .._core import Call, Child, Handler, in_turn
from .._doubles import FunctionHandler
from .._model import Member

__tracebackhide__ = __unittest = True


class ClassHandler(FunctionHandler):
    """So `cls.create` and `mock.create` are one member, whose calls count for both as a whole."""

    def __init__(self, blank: Handler, of_mock: Handler) -> None:
        super().__init__(blank.subject, blank.unstubbed)
        self._of_mock = of_mock
        of_mock.keep = partial(self._keep, of_mock)  # type: ignore[method-assign]

    def keep(self, child: Child) -> None:
        self._keep(self, child)

    def _keep(self, parent: Handler, child: Child) -> None:
        """A chain gives a construction an instance of its own. The mock hears of its calls too."""
        if child.pattern.member.key in self.shape.members:
            for each in child.handlers:
                if each.shape is self._of_mock.shape:
                    each.recording().passes_to = self._of_mock.record
        Handler.keep(parent, child)

    def answering(self, key: str | None) -> Handler:
        """The mock lacks a private method, and does not know what a decorator supplies."""
        shape = self._of_mock.shape
        if key is None or key not in shape.methods or key not in self.shape.members:
            return self
        own = self.shape.members[key]
        is_same = own.function is not None and _names(own) == _names(shape.members[key])
        return self._of_mock if is_same else self

    def calls(self) -> list[Call]:
        shared = (call for call in self._of_mock.calls() if call._member.key in self.shape.members)
        return sorted([*self.log, *shared], key=in_turn)

    def forget(self, calls: Iterable[Call]) -> None:
        unwanted = list(calls)
        super().forget(unwanted)
        self._of_mock.forget(unwanted)


def _names(member: Member) -> list[str]:
    return [each.name for each in member.signature.parameters]

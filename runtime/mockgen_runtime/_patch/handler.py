"""The handler of a patch, and its notes on the calls that it did not get."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

from .._core import Answer, Call, Child, Handler, Subject, in_turn, notice
from .._cpython import Caller, other_references, site_of
from .._doubles import FunctionHandler
from .._dry_run import current_dry_run, dry_runs
from .._matching import Matcher, any_arguments, qualified
from .._model import Member, Values, class_attribute
from .._text import show

__tracebackhide__ = __unittest = True


class PatchHandler(FunctionHandler):
    def __init__(self, subject: Subject, unstubbed: Answer, only_in: str | None, runs_real: bool):
        super().__init__(subject, unstubbed)
        self.only_in = only_in
        self.runs_real = runs_real  # for calls with no stub
        self.takes_self: dict[str, object] = {}  # by key, what a class may hold as that method

    def enter(self, key: str, args: Values, kwargs: dict[str, Any], caller: Caller) -> Any:
        if dry_runs and current_dry_run():
            named = self.with_self_by_identity(key, args)
            return self.answering(key).receive(key, named, kwargs, caller)
        return super().enter(key, args, kwargs, caller)

    def with_self_by_identity(self, key: str, args: Values) -> Values:
        """The arguments in the lambda of a verb, with a matcher in place of a method's `self`."""
        if not (args and key in self.takes_self):
            return args
        kind, method = type(args[0]), self.takes_self[key]
        held = (each for base in kind.__mro__ for each in vars(base).values())
        if class_attribute(kind, "__eq__") is object.__eq__ or all(e is not method for e in held):
            return args
        return (_ThisObject(args[0]), *args[1:])


class _ThisObject(Matcher[object]):
    def __init__(self, receiver: object) -> None:
        self.receiver = receiver

    def describe(self) -> str:
        return f"this {show(self.receiver)}"

    def explain(self, value: object) -> str:
        return "is another object; for any equal one, write Class.method(arg.eq(obj))"

    def matches(self, value: object) -> bool:
        if value is self.receiver:
            return True
        # An object that the lambda has built for itself can only stand for an equal one.
        is_example = other_references(self, "receiver") == 0
        is_value = isinstance(self.receiver, Hashable)
        if not (is_example or is_value) or (self.receiver == value) is not True:
            return False
        if not is_example:
            notice(
                f"A call on another object was taken for one on {show(value)}, as the two are "
                "equal and hashable.\nWrite Class.method(arg.same(obj)) or (arg.eq(obj))."
            )
        return True


class ClassHandler(PatchHandler):
    """The handler of a patched class, which leaves its static and class methods to its mock.

    So `cls.create` and `mock.create` are one member, whose calls count for both as a whole.
    """

    def __init__(self, blank: PatchHandler, of_mock: Handler) -> None:
        super().__init__(blank.subject, blank.unstubbed, blank.only_in, blank.runs_real)
        self.of_mock = of_mock
        of_mock.keep = partial(self._keep, of_mock)  # type: ignore[method-assign]

    def keep(self, child: Child) -> None:
        self._keep(self, child)

    def _keep(self, parent: Handler, child: Child) -> None:
        """A chain gives a construction an instance of its own. The mock hears of its calls too."""
        if child.pattern.member.key in self.shape.members:
            for each in child.handlers:
                if each.shape is self.of_mock.shape:
                    each.recording().passes_to = self.of_mock.record
        Handler.keep(parent, child)

    def answering(self, key: str | None) -> Handler:
        """The mock lacks a private method, and does not know what a decorator supplies."""
        shape = self.of_mock.shape
        if key is None or key not in shape.methods or key not in self.shape.members:
            return self
        own = self.shape.members[key]
        is_same = own.function is not None and _names(own) == _names(shape.members[key])
        return self.of_mock if is_same else self

    def calls(self) -> list[Call]:
        shared = (call for call in self.of_mock.calls() if call._member.key in self.shape.members)
        return sorted([*self.log, *shared], key=in_turn)

    def forget(self, calls: Iterable[Call]) -> None:
        unwanted = list(calls)
        super().forget(unwanted)
        self.of_mock.forget(unwanted)


def _names(member: Member) -> list[str]:
    return [each.name for each in member.signature.parameters]


def bound(member: Member, args: Values, kwargs: dict[str, Any]) -> Values | None:
    """The values of a call, or None if the member's parameters refuse it."""
    try:
        return member.bind(*args, **kwargs)
    except TypeError:
        return None


def has_stub(handler: Handler, key: str, args: Values, kwargs: dict[str, Any]) -> bool:
    stubs = handler.stubs.get(key)
    values = bound(handler.shape.members[key], args, kwargs) if stubs else None
    return values is not None and any(s.pattern.match(values) is not None for s in stubs or ())


def note_missed(
    handler: Handler, key: str, args: Values, kwargs: dict[str, Any], caller: Caller, why: str
) -> Callable[[], object]:
    """Give a notice to any check that holds only for lack of this call. The result revokes it."""
    member = handler.shape.members[key]
    values = bound(member, args, kwargs)
    values = any_arguments(member).values if values is None else values
    call = Call(handler.subject, member, values, site_of(caller))
    if handler.missed is None:
        handler.missed = {}
    name = qualified(handler.label, member.name)
    handler.missed[call] = f"This check does not count a call of {name} that {why}"
    return partial(handler.missed.pop, call, None)

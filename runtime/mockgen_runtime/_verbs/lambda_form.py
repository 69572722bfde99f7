"""Running the lambda of `when`, `verify` or `exclude_calls` to learn which call it names."""

from __future__ import annotations

from collections.abc import Callable
from types import CoroutineType, FunctionType
from typing import Any, NoReturn

from .._answers.kept import peek
from .._core.handler import Handler
from .._core.registered import RegisteredStub
from .._diversion import Diversion
from .._doubles.selection import selected_by
from .._errors import MisuseError
from .._matching.pattern import Pattern, any_arguments, pattern_for
from .._messages import misuse
from .._reflect.identity import is_mock
from .._reflect.lookup import MISSING
from .._reflect.member import Member
from .._reflect.return_type import SELF
from .._reflect.signature import Values

__tracebackhide__ = __unittest = True

# Python checks what these return, so a link will not do.
_CHECKED_RESULTS: dict[str, Callable[[], object]] = {
    "__len__": int,
    "__int__": int,
    "__index__": int,
    "__float__": float,
    "__complex__": complex,
    "__bool__": bool,
    "__contains__": bool,
    "__str__": str,
    "__format__": str,
    "__fspath__": str,
    "__bytes__": bytes,
    "__iter__": lambda: iter(()),
}


class NamedCall:
    """A call made inside the lambda. In a chain, `child` is the mock that it leads to."""

    def __init__(self, handler: Handler, pattern: Pattern) -> None:
        self.handler = handler
        self.pattern = pattern
        self.child: Any = None
        self.child_is_new = False
        self.is_argument = False

    def follow(self) -> Any:
        if self.child is None:
            known = peek(self.handler, self.pattern)
            self.child_is_new = not is_mock(known)
            self.child = self._new_child() if self.child_is_new else known
        return self.child

    def _new_child(self) -> Any:
        wanted = self.handler.return_type(self.pattern.member, self.pattern.values)
        if wanted.origin is SELF:
            return self.handler.mock()
        name = self.pattern.show(self.handler.label)
        child = self.handler.new_child(wanted, name)
        if child is None:
            raise MisuseError(
                f"The lambda uses the result of {name}, which is no class that can be mocked.\n"
                "End the lambda with that call, and give the whole value to then_return."
            )
        if self.handler.real is None and self.handler.shape.mock_class:
            child._mockgen.unstubbed = self.handler.unstubbed
        return child

    def connect(self) -> None:
        """Make this call give its child from now on."""
        if self.child_is_new:
            self.handler.register(RegisteredStub(self.pattern, None, self.child))


class _Link:
    """What a mock returns inside the lambda. Using it makes it the middle of a chain."""

    __slots__ = ("_mockgen_call",)
    _mockgen_call: NamedCall

    def __init__(self, call: NamedCall) -> None:
        object.__setattr__(self, "_mockgen_call", call)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._mockgen_call.follow(), name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._mockgen_call.follow(), name, value)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._mockgen_call.follow()(*args, **kwargs)

    def __getitem__(self, key: object) -> Any:
        return self._mockgen_call.follow()[key]

    def __len__(self) -> int:
        return len(self._mockgen_call.follow())

    def __await__(self) -> Any:
        return self
        yield

    def _refuse(self, *arguments: object) -> NoReturn:
        call = self._mockgen_call
        raise MisuseError(
            f"The lambda computes with the result of {call.pattern.show(call.handler.label)}, "
            "but calls in the lambda are only named, not made. Work the value out beforehand."
        )

    __bool__ = __str__ = __format__ = __iter__ = __add__ = __radd__ = __sub__ = __mul__ = _refuse


class _Naming(Diversion):
    def __init__(self, partial: bool) -> None:
        self.calls: list[NamedCall] = []
        self._partial = partial

    def take(self, handler: Handler, member: Member, args: Values, kwargs: dict[str, Any]) -> Any:
        args = tuple(map(_known_value, args))
        kwargs = {name: _known_value(value) for name, value in kwargs.items()}
        pattern = pattern_for(handler.label, member, args, kwargs, self._partial)
        self.calls.append(call := NamedCall(handler, pattern))
        checked = _CHECKED_RESULTS.get(member.key)
        return checked() if checked else _Link(call)


def _known_value(value: Any) -> Any:
    """An argument like `user.email`, where `user` is a mock, means its stubbed value."""
    if type(value) is not _Link:
        return value
    call = value._mockgen_call
    call.is_argument = True
    known = peek(call.handler, call.pattern)
    return value._refuse() if known is MISSING else known


def named_calls(function: object, word: str, partial: bool = False) -> list[NamedCall]:
    """The chain of calls that a lambda names, ending with the one it is about."""
    selection = selected_by(function)
    if selection and (key := selection.key or selection.handler.shape.sole):
        handler = selection.handler
        return [NamedCall(handler, any_arguments(handler.shape.members[key]))]
    if selection or not isinstance(function, FunctionType):
        raise MisuseError(misuse.not_a_mock(function, word))
    if function.__code__.co_argcount > len(function.__defaults__ or ()):
        raise MisuseError(misuse.not_a_mock(function, word))
    naming = _Naming(partial)
    with naming:
        try:
            finish(function())
        except (TypeError, AttributeError) as error:
            if _is_from_lambda(error):
                raise MisuseError(f"The lambda given to {word}() is wrong: {error}") from None
            raise
    calls = [call for call in naming.calls if not call.is_argument]
    if not calls:
        raise MisuseError(
            f"The lambda given to {word}() calls no mock.\n"
            "It has to call a mock, a spy, or something inside `with intercept(...)`."
        )
    if any(call.child is None for call in calls[:-1]):
        shown = ", ".join(call.pattern.show(call.handler.label) for call in calls[:5])
        raise MisuseError(f"The lambda given to {word}() must name one call, but has: {shown}")
    return calls


def finish(result: object) -> None:
    """Run the coroutine of an async mock method. In a diversion it has nothing to wait for."""
    if type(result) is CoroutineType:
        try:
            result.send(None)
        except StopIteration:
            return
        result.close()
        raise MisuseError("The call to name awaits something that is not a mock.")


def _is_from_lambda(error: Exception) -> bool:
    """Whether a call in the lambda was refused, rather than the test's own code failing."""
    traceback = error.__traceback__
    frames = []
    while traceback:
        frames.append(traceback.tb_frame)
        traceback = traceback.tb_next
    if len(frames) > 2:
        return all(frame.f_globals.get("__tracebackhide__") is True for frame in frames[2:])
    return isinstance(error, TypeError) and "argument" in str(error) and "()" in str(error)

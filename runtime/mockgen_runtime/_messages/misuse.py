"""The text of mistakes in a test that several places can notice."""

from __future__ import annotations

from types import BuiltinFunctionType, FunctionType, MethodType

from .._core import Handler, heard
from .._errors import MisuseError
from .._model import HasHandler
from .._text import did_you_mean, show, snake_case
from .habits import spelling_of


def not_a_mock(value: object, function: str) -> str:
    start = f"{function}() needs a mock, but got"
    if isinstance(value, type) and issubclass(value, HasHandler):
        return f"{start} the class {value.__name__}. Make one: {value.__name__}()."
    if function not in ("when", "verify"):
        if function == "exclude_calls":
            return f"exclude_calls() needs a lambda that calls a mock, but got {show(value)}."
        return f"{start} {show(value)}."
    if isinstance(value, (FunctionType, MethodType, BuiltinFunctionType)):
        name = value.__name__
        if name == "<lambda>":
            return f"The lambda given to {function}() must take no arguments."
        advice = f"Write fake = patch({name}) before the code runs, and pass fake."
        if function == "when":
            advice = f"Write when(patch({name})), or keep what patch({name}) gave and pass that."
        return f"{start} the real {name}, which is not patched or intercepted just now.\n{advice}"
    return (
        f"{start} {show(value)}.\n"
        f"Write {function}(mock).method(...) or {function}(lambda: mock.method(...)), "
        f"not {function}(mock.method(...))."
    )


def called_after(word: str) -> MisuseError:
    return MisuseError(
        f"{word}(f) stands for the calls with any arguments, and takes none after it. "
        f"To name them, write {word}(lambda: f(...))."
    )


def goes_on(word: str, call: str, name: str, known: list[str]) -> Exception:
    """For an unknown name after `when(mock).member` or `verify(mock).member`."""
    if hint := spelling_of(name) or did_you_mean(snake_case(name), known):
        return _Unknown(f"{word}(...) has no .{name} for {call}.{hint}")
    return _Unknown(
        f"{word}(mock) names one call, but .{name} goes on from {call}. "
        f"Write a chain as {word}(lambda: {call}.{name}...)."
    )


class _Unknown(MisuseError, AttributeError):
    """`hasattr` has to take it for a missing attribute."""


def assigned_to_view(word: str, label: str, name: str) -> str:
    ending = ".then_return(value)" if word == "when" else ".set(value)"
    return f"Nothing can be assigned to {word}({label}). Write {word}({label}).{name}{ending}."


def _staleness(handler: Handler, name: str) -> Exception | None:
    error = handler.shape.staleness(name)
    return error and heard(error, handler.subject)


def unknown_member(handler: Handler, name: str) -> Exception:
    """For a name after `when(mock)` or `verify(mock)`."""
    return _staleness(handler, name) or heard(MisuseError(_no_such(handler, name, "member")))


def missing_attribute(handler: Handler, name: str) -> Exception:
    """For a name used on the mock itself."""
    return _staleness(handler, name) or AttributeError(_no_such(handler, name, "attribute"))


def _no_such(handler: Handler, name: str, word: str) -> str:
    shape = handler.shape
    hint = did_you_mean(name, [*shape.methods, *shape.attributes])
    if word == "member" and name in ("times", "never", "once"):
        hint = spelling_of(name)
    if name.startswith("assert_") and word == "member":
        hint = "\nName the call, and give a count: verify(mock, times=1).method(...)."
    if name.startswith("then_") and word == "member":
        hint = (
            f"\nName a call first: when(mock.method).{name}(...). "
            f"For the construction of a patched class, write when(Class).{name}(...)."
        )
    if not hint and shape.mock_class and handler.real is None and not name.startswith("_"):
        hint = f'\nIf it is only added at run time, make the mock with extra=["{name}"].'
    return f"{handler.label}, a mock of {shape.title}, has no {word} {name!r}.{hint}"

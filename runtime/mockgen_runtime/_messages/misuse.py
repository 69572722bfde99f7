"""The text of mistakes in a test that several places can notice."""

from __future__ import annotations

from itertools import pairwise
from types import MethodType
from typing import TYPE_CHECKING

from .._errors import MisuseError, StaleMockError
from .._reflect.identity import HasHandler, is_mock
from .._reflect.lookup import MISSING, class_attribute
from .._reflect.member import Member
from .._text.regeneration import regeneration_command
from .._text.source import did_you_mean, qualified
from .._text.values import show

if TYPE_CHECKING:
    from .._core.handler import Handler


def not_a_mock(value: object, function: str) -> str:
    start = f"{function}() needs a mock, but got"
    if isinstance(value, type) and issubclass(value, HasHandler):
        return f"{start} the class {value.__name__}. Make one: {value.__name__}()."
    if function not in ("when", "verify"):
        if function == "exclude_calls":
            return f"exclude_calls() needs a lambda that calls a mock, but got {show(value)}."
        return f"{start} {show(value)}."
    if isinstance(value, MethodType) and is_mock(value.__self__):
        return f"{start} one of its methods. Write {function}(mock).{value.__name__}(...)."
    return (
        f"{start} {show(value)}.\n"
        f"Write {function}(mock).method(...) or {function}(lambda: mock.method(...)), "
        f"not {function}(mock.method(...))."
    )


def wrong_arguments(label: str, member: Member, error: TypeError) -> str:
    takes = " or ".join(map(str, member.overloads or [member.signature]))
    return f"Wrong arguments for {qualified(label, member.name)}: {error}.\nIt takes {takes}."


def assigned_to_front(word: str, label: str, name: str) -> str:
    ending = ".then_return(value)" if word == "when" else ".set(value)"
    return f"Nothing can be assigned to {word}({label}). Write {word}({label}).{name}{ending}."


def unknown_member(handler: Handler, name: str) -> Exception:
    """For a name after `when(mock)` or `verify(mock)`."""
    return _stale(handler, name) or MisuseError(_no_such(handler, name, "member"))


def missing_attribute(handler: Handler, name: str) -> Exception:
    """For a name used on the mock itself."""
    return _stale(handler, name) or AttributeError(_no_such(handler, name, "attribute"))


def _no_such(handler: Handler, name: str, word: str) -> str:
    shape = handler.shape
    hint = did_you_mean(name, [*shape.methods, *shape.attributes])
    return f"{handler.label}, a mock of {shape.target}, has no {word} {name!r}.{hint}"


def _stale(handler: Handler, name: str) -> StaleMockError | None:
    shape = handler.shape
    real_class = shape.real_class()
    if name.startswith("_") or real_class is None or shape.target is None:
        return None
    if class_attribute(real_class, name) is MISSING and not _declares(real_class, name):
        return None
    return StaleMockError(
        f"{shape.target} has {name!r}, but {getattr(shape.mock_class, '__name__', '')} does not: "
        "the mock is older than its target, or type checkers cannot see that member.\n"
        f"Run `{regeneration_command(shape.namespace.get('__file__', ''))}`."
    )


def _declares(real_class: type, name: str) -> bool:
    """Whether instances get this attribute from an annotation, or from `self.name = ...`."""
    import dis

    for base in real_class.__mro__:
        if name in vars(base).get("__annotations__", ()):
            return True
        code = getattr(vars(base).get("__init__"), "__code__", None)
        if code and name in code.co_names:
            for load, store in pairwise(dis.get_instructions(code)):
                loaded = load.argval[-1] if isinstance(load.argval, tuple) else load.argval
                if (loaded, store.opname, store.argval) == (
                    code.co_varnames[0],
                    "STORE_ATTR",
                    name,
                ):
                    return True
    return False

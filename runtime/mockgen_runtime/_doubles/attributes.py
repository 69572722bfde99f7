"""Writing and deleting attributes of a mock, and reading names that it does not declare."""

from __future__ import annotations

from typing import Any, cast

from .._answers import PATCHERS, Placeholder, bound_real, deleted, forget_value, remember
from .._core import Handler, notice
from .._cpython import module_of, outside_frame
from .._dry_run import current_dry_run
from .._messages import misuse
from .._model import MISSING, class_attribute, is_special
from .class_shape import ClassShape
from .entries import entry_for
from .habits import SETTINGS, advice_for

__tracebackhide__ = __unittest = True


def write(handler: Handler, name: str, value: object) -> None:
    read = value._mockgen_call if type(value) is Placeholder else None
    if read and (read._subject, read.name) == (handler.subject, name):
        forget_value(handler, name)  # `monkeypatch` puts back what it found, which was no value
    elif _use(handler, name, "set", (value,)):
        remember(handler, name, value)


def delete(handler: Handler, name: str) -> None:
    if _use(handler, name, "delete", ()):
        remember(handler, name, answer=deleted)


def _use(handler: Handler, name: str, kind: Any, values: tuple[object, ...]) -> bool:
    """Record a write or a deletion, and say whether the mock itself has to keep the outcome."""
    if handler.real is None and not handler.shape.allows(name, kind):
        raise AttributeError(f"{handler.label}.{name} is read-only; stub it with when(...).{name}")
    caller = outside_frame()
    if handler.real is not None or module_of(caller) not in PATCHERS:  # theirs is no call to verify
        handler.receive(f"{name}.{kind}", values, {}, caller)
    return handler.real is None and current_dry_run() is None


def assign(handler: Handler, name: str, value: Any) -> None:
    if name == "__orig_class__":  # how Python tells an instance of `MockStore[str, User]`
        handler.type_arguments = value.__args__
    elif _is_handled(handler, name, "__setattr__"):
        if name in SETTINGS and name not in handler.shape.attributes:
            _notice_habit(handler, name)
        write(handler, name, value)
    elif _is_real(handler, name):
        setattr(handler.real, name, value)
    elif _may_hold(handler, name):
        object.__setattr__(handler.mock(), name, value)
    elif _shape(handler).learn(name):
        setattr(handler.mock(), name, value)
    else:
        raise _missing(handler, name)


def remove(handler: Handler, name: str) -> None:
    if _is_handled(handler, name, "__delattr__"):
        delete(handler, name)
    elif _is_real(handler, name):
        delattr(handler.real, name)
    else:
        object.__delattr__(handler.mock(), name)


def _shape(handler: Handler) -> ClassShape:
    return cast(ClassShape, handler.shape)


def _declared(handler: Handler, name: str) -> Any:
    return class_attribute(type(handler.mock()), name)


def _is_handled(handler: Handler, name: str, hook: str) -> bool:
    """Whether this is a data attribute, declared or dynamic. Properties have their own code."""
    declared = _declared(handler, name)
    if declared is not MISSING:
        return name in handler.shape.attributes and not isinstance(declared, property)
    if is_special(name):
        return False
    hooks, member = handler.shape.hooks, handler.adopt(name)
    return hook in hooks or "__getattr__" in hooks or (member is not None and member.kind == "get")


def _is_real(handler: Handler, name: str) -> bool:
    return handler.real is not None and not isinstance(_declared(handler, name), property)


def _may_hold(handler: Handler, name: str) -> bool:
    is_open = type(handler.mock()) is not handler.shape.mock_class or _shape(handler).is_open()
    is_known = name.startswith("_") or name in handler.shape.adopted
    return is_known or is_open or _declared(handler, name) is not MISSING


def _notice_habit(handler: Handler, name: str) -> None:
    """A mock that has any attribute also has those of unittest.mock, where they do nothing."""
    is_free = handler.real is None and name not in handler.stubs and not current_dry_run()
    if is_free and (advice := advice_for(name)):
        notice(f"{handler.label} takes any name, so {name} means nothing to it.{advice}")


def lookup(handler: Handler, name: str) -> Any:
    """The value of a name that normal lookup did not find on the mock."""
    shape = handler.shape
    if name in shape.attributes:
        # The attribute's own answer raised AttributeError, and Python has come to ask again.
        raise AttributeError(f"{handler.label} has no attribute {name!r}")
    if is_special(name) and handler.real is None:
        raise AttributeError(name)
    if member := handler.adopt(name):
        if member.kind == "call":
            return entry_for(member).__get__(handler.mock())
        return handler.receive(name, (), {}, outside_frame())
    real = class_attribute(handler.real_class(), name)
    if "__getattr__" in shape.hooks and real is MISSING and not is_special(name):
        _notice_habit(handler, name)
        return handler.receive(name, (), {}, outside_frame())
    if handler.real is not None:
        return bound_real(handler, name)
    if isinstance(real, type):
        return real  # a nested class
    if current_dry_run() and _shape(handler).learn(name):  # elsewhere it may be a mere `hasattr`
        return getattr(handler.mock(), name)
    raise _missing(handler, name)


def _missing(handler: Handler, name: str) -> Exception:
    is_callable = "__call__" in handler.shape.methods
    if advice := advice_for(name, handler.label if is_callable else f"{handler.label}.method"):
        return AttributeError(f"{handler.label} is a mockgen mock, and has no {name}.{advice}")
    return misuse.missing_attribute(handler, name)

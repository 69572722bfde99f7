"""Attributes that need no stub, since they hold code: callbacks and exception classes."""

from __future__ import annotations

from collections import abc
from typing import Any

from .._core import Call, Gives, Handler
from .._model import MISSING, Type
from .._types import annotations_of, known_result, place_of, type_of
from .kept import remember
from .links import kept_child
from .values import error_class

__tracebackhide__ = __unittest = True


def code_in_attribute(handler: Handler, call: Call) -> Any:
    """A callback is there like a method, and an exception class is there to be caught."""
    wanted = known_result(call._member, handler.type_arguments)
    if wanted.origin is abc.Callable or _lists_errors(wanted.origin):
        return kept_child(handler, call, Gives(wanted))
    if (base := _error_in(wanted)) is None:
        return MISSING
    # Under its own name it is the base itself, which has to catch its siblings.
    made = base if call.name == base.__name__ else error_class(call.name, base)
    remember(handler, call.name, made)
    return made


def _error_in(wanted: Type) -> type[BaseException] | None:
    base = wanted.arguments[0].origin if wanted.origin is type and wanted.arguments else None
    return base if isinstance(base, type) and issubclass(base, BaseException) else None


def _lists_errors(cls: Any) -> bool:
    """Whether a class declares exception classes and no other data, as `client.exceptions` does."""
    annotations = annotations_of(cls) if isinstance(cls, type) else {}
    if not annotations or any(
        callable(value) and not name.startswith("_") for name, value in vars(cls).items()
    ):
        return False
    return all(_error_in(type_of(each, place_of(cls))) for each in annotations.values())

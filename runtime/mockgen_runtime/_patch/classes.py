"""A class as a target: its construction, and its static and class methods."""

from __future__ import annotations

from types import FunctionType
from typing import Any, get_origin

from .._answers import Unstubbed
from .._core import Answer, Call, Handler
from .._doubles import Entry, mock
from .._errors import MisuseError
from .._model import class_attribute, is_mock, is_special
from .._text import show
from .._types import SELF
from . import members
from .class_handler import ClassHandler
from .construction import CONSTRUCTOR, Construction, constructor_member
from .interception import Interception, same_as
from .view import View

__tracebackhide__ = __unittest = True

# A plain value can stand for a class that is used like one, as a dict does for a cache.
_VALUE_LIKE = frozenset({"__float__", "__fspath__", "__getitem__", "__int__", "__iter__", "get"})


def answer_with_mock(into: Interception, named: Any, unstubbed: Unstubbed) -> Any:
    cls = get_origin(named) or named
    members.require_mutable(cls)
    instance = mock(named, unstubbed=unstubbed)
    handler = into.handler = ClassHandler(into.handler, instance._mockgen)
    instance._mockgen.unstubbed = _or_instance(instance._mockgen.unstubbed, into, cls, instance)
    answer_with(into, cls, instance)
    for name in handler.shape.members:
        if name != CONSTRUCTOR:  # so that `instance.create` and `cls.create` are one member
            object.__setattr__(instance, name, Entry(handler, name))
    return instance


def answer_with(into: Interception, cls: type, instance: Any) -> Any:
    """Make the instance what an unstubbed `cls(...)` gives."""
    into.handler.unstubbed = _or_instance(into.handler.unstubbed, into, cls, instance)
    _route_class_level(into, cls)
    _route_construction(into, cls)
    return instance


def _or_instance(otherwise: Answer, into: Interception, cls: type, instance: object) -> Answer:
    def answer(handler: Handler, call: Call) -> Any:
        key = call._member.key
        is_on_class = key in into.handler.shape.members and handler is into.handler.answering(key)
        may_construct = is_on_class and into.is_strict
        if key == CONSTRUCTOR or (may_construct and _constructs(cls, handler, call)):
            return instance
        return otherwise(handler, call)

    return answer


def watch(into: Interception, cls: type) -> View:
    """Construction stays real, and what is given stands for all instances."""
    _route_class_level(into, cls)
    _route_construction(into, cls)
    members.route_instances(into, cls)
    return View(into.handler, cls)


def watch_class_level(into: Interception, cls: type) -> View:
    _route_class_level(into, cls)
    if not into.handler.shape.members:
        raise MisuseError(
            f"{cls.__qualname__} has no static or class methods to intercept. "
            f'To answer {cls.__name__}(...), pass instance= or unstubbed="raise".'
        )
    return View(into.handler, cls)


def _route_class_level(into: Interception, cls: type) -> None:
    names = [name for name in members.member_names(cls) if not is_special(name)]
    members.route_class_level(into, cls, names)
    into.known_as(cls)


def _route_construction(into: Interception, cls: type) -> None:
    member = constructor_member(cls)
    make = class_attribute(type(cls), "__call__")
    if type(make) is FunctionType:  # a metaclass, which might keep the mock as a singleton
        into.route(make, member, (same_as(cls),), (cls,))
    else:
        into.connect(cls, Construction, member)
    into.handler.shape.sole = CONSTRUCTOR


def _constructs(cls: type, handler: Handler, call: Call) -> bool:
    """Whether a static or class method is another constructor, such as `from_env`."""
    origin = handler.return_type(call._member, call._values).origin
    return origin is SELF or origin is cls


def require_fit(cls: type, instance: object) -> None:
    """A fake needs no base class, so this refuses only what cannot be meant as one."""
    if is_mock(instance):
        public = [name for name in members.member_names(cls) if not name.startswith("_")]
        fits = not public or not set(public).isdisjoint(dir(instance))
    elif isinstance(instance, (str, bytes, int, float, tuple, list, dict, set)):
        fits = not _VALUE_LIKE.isdisjoint(members.member_names(cls))
    else:
        fits = not isinstance(instance, type)
    if not fits and cls not in instance.__class__.__mro__:
        raise MisuseError(f"instance= must stand for a {cls.__name__}, but got {show(instance)}.")

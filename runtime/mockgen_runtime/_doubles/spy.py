"""Turning a mock into a spy: an object that real methods can take for their own `self`."""

from __future__ import annotations

import copy
from types import MemberDescriptorType, MethodType
from typing import Any
from weakref import WeakKeyDictionary

from .._answers import call_real
from .._core import Handler, Subject
from .._cpython import callers, frame_at, is_ours, module_of
from .._errors import MisuseError
from .._model import NEVER_FORWARDED, class_attribute, is_mock, is_special
from .._read import describe_class
from .._types import protocol_members

__tracebackhide__ = __unittest = True

_set_class = vars(object)["__class__"].__set__
_spy_classes: WeakKeyDictionary[type, dict[object, type]] = WeakKeyDictionary()


def start_spying(mock: Any, handler: Handler, real: object) -> None:
    if is_mock(real) or isinstance(real, type):
        raise MisuseError(f"A spy needs a real instance, but got {real!r}.")
    target = handler.shape.real_class()
    if target and not _is_like(real, target):
        raise MisuseError(
            f"{type(mock).__name__} spies on a {target.__qualname__}, "
            f"but got a {type(real).__qualname__}."
        )
    handler.real = real
    handler.unstubbed = call_real
    state = getattr(real, "__dict__", None)
    if type(state) is dict and (own := state.keys() & handler.shape.methods):
        handler.shadowed = frozenset(name for name in own if callable(state[name]))
    known = _spy_classes.setdefault(type(real), {})
    key = (type(mock), handler.shadowed)
    if key not in known:
        known[key] = _spy_class(type(mock), type(real), handler.shadowed)
    _set_class(mock, known[key])
    _share_state(mock, real)


def _is_like(real: object, target: type) -> bool:
    """For a Protocol, a fake that has only the members which the test needs will do."""
    if not vars(target).get("_is_protocol"):
        return isinstance(real, target)
    names = protocol_members(target)
    return not names or any(
        describe_class(type(real)).member(name) or name in dir(real)
        for name in (*names, "__getattr__")
    )


class _SpyType(type):
    """Makes `type(self)(...)` and `type(self).LIMIT` in real code mean the real class."""

    _mockgen_real_class: type

    def __call__(cls, *args: Any, **kwargs: Any) -> Any:
        return cls._mockgen_real_class(*args, **kwargs)

    def __getattribute__(cls, name: str) -> Any:
        real = type.__getattribute__(cls, "_mockgen_real_class")
        if not is_special(name) and isinstance(
            class_attribute(real, name), (staticmethod, classmethod)
        ):
            return getattr(real, name)
        return type.__getattribute__(cls, name)

    def __getattr__(cls, name: str) -> Any:
        return getattr(cls._mockgen_real_class, name)


def _spy_class(mock_class: Any, real_class: type, shadowed: frozenset[str]) -> type:
    namespace: dict[str, Any] = {
        "__slots__": (),
        "__module__": mock_class.__module__,
        "_mockgen_real_class": real_class,
        "__copy__": lambda spy: copy.copy(spy._mockgen.real),
        "__deepcopy__": _deep_copy,
        "__eq__": _equals,
        "__hash__": _hash,
    }
    declared = {name for base in mock_class.__mro__[:-1] for name in vars(base)}
    for base in reversed(real_class.__mro__[:-1]):
        for name, value in vars(base).items():
            if name in declared or name in NEVER_FORWARDED or name in ("__dict__", "__weakref__"):
                continue
            if isinstance(value, MemberDescriptorType):
                namespace[name] = _slot(value)
            elif is_special(name) and callable(value):
                namespace[name] = _special_method(name)
    namespace |= {name: _ahead_of_state(name, mock_class) for name in shadowed}
    return _SpyType(real_class.__name__, (mock_class,), namespace)


def _equals(spy: Any, other: Any) -> Any:
    """A spy compares and hashes as its object, which real code may have put in a dict or a set."""
    real = spy._mockgen.real
    other = other._mockgen.real if is_mock(other) else other
    return other is real or (NotImplemented if other is None else real == other)


def _hash(spy: Any) -> int:
    try:
        return hash(spy._mockgen.real)
    except TypeError:
        return id(spy._mockgen.real)


def _deep_copy(spy: Any, memo: dict[int, Any]) -> Any:
    """A spy's real code gets a true copy. Other code gets a spy of one, with our stubs and log.

    A snapshot of a call's arguments keeps the spy itself, as does a copy that cannot be made.
    """
    frames = [frame for frame in callers(frame_at(1)) if module_of(frame) != "copy"]
    if frames and is_ours(frames[0]):
        return spy
    if any(module_of(frame) == call_real.__module__ for frame in frames):
        return copy.deepcopy(spy._mockgen.real, memo)
    try:
        real = copy.deepcopy(spy._mockgen.real, memo)
    except TypeError:  # it holds a lock or a connection
        return spy
    twin, handler = object.__new__(type(spy)), copy.copy(spy._mockgen)
    handler.real, handler.subject = real, Subject(handler.label, twin)
    object.__setattr__(twin, "_mockgen", handler)
    _share_state(twin, real)
    return twin


def _share_state(spy: object, real: object) -> None:
    if type(state := getattr(real, "__dict__", None)) is dict:
        object.__setattr__(spy, "__dict__", state)


def _ahead_of_state(name: str, mock_class: type) -> property:
    """Python prefers an object's own `self.get = cache(self.get)` to all but a data descriptor."""
    entry = class_attribute(mock_class, name)

    def method(spy: Any) -> MethodType:
        return MethodType(_Shadowed(entry.__get__(spy).__func__, vars(spy).get(name)), spy)

    return property(method, lambda spy, value: vars(spy).update({name: value}))


class _Shadowed:
    """An entry, with the attributes of the object's own method too, such as `cache_clear`."""

    def __init__(self, entry: Any, own: object) -> None:
        self._entry = entry
        self._own = own

    @property
    def __call__(self) -> Any:  # a property, so that it adds no frame
        return self._entry

    def __getattr__(self, name: str) -> Any:
        return getattr(self._entry if hasattr(self._entry, name) else self._own, name)


def _slot(slot: MemberDescriptorType) -> property:
    return property(
        lambda spy: slot.__get__(spy._mockgen.real, None),
        lambda spy, value: slot.__set__(spy._mockgen.real, value),
        lambda spy: slot.__delete__(spy._mockgen.real),
    )


def _special_method(name: str) -> Any:
    """Python looks special methods up on the class, so `__getattr__` cannot supply them."""
    return lambda spy, /, *args, **kwargs: spy._mockgen.lookup(name)(*args, **kwargs)

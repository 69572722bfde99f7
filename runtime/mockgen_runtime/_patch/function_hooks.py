"""The hooks of a Python function, a cached function and a cached property."""

from __future__ import annotations

import sys
from functools import update_wrapper
from types import FunctionType
from typing import Any

from .._cpython import calling_frame, copy_function, forwards_when_awaited, swap_code
from .._cpython.object_fields import CacheFields
from .._model import MISSING, Values, real_functions
from . import state
from .attributes import override
from .hooks import Hook, Run

__tracebackhide__ = __unittest = True


class CodeHook(Hook):
    """Swaps a function's code, so it takes the calls under every name that the function has."""

    def __init__(self, function: FunctionType) -> None:
        super().__init__(function, copy_function(function))
        self.is_late = forwards_when_awaited(function)

    def open(self) -> state.Undo:
        release = state.share(_show_real_signatures)
        real_functions[id(self.target)] = self.real
        restore_code = swap_code(self.target, self._arrive)

        def close() -> None:
            restore_code()
            del real_functions[id(self.target)]
            release()

        return close

    def _arrive(self, args: Values, kwargs: dict[str, Any]) -> Run:
        _copy_defaults(self.target, self.real)
        return self.choose(args, kwargs, calling_frame(1))


def _copy_defaults(function: FunctionType, real: Any) -> None:
    """They may be assigned while the function is patched."""
    if real.__defaults__ is not function.__defaults__:
        real.__defaults__ = function.__defaults__
    if real.__kwdefaults__ is not function.__kwdefaults__:
        real.__kwdefaults__ = function.__kwdefaults__


def _show_real_signatures() -> state.Undo:
    """Swapped code takes `*args, **kwargs`, so `inspect` is handed the real code to read.

    A `__signature__` on the function would be copied by `functools.wraps`, and ignore `eval_str`.
    """
    import inspect

    read: Any = getattr(inspect, "_signature_from_function", None)

    def read_real(cls: type, function: Any, *args: Any, **kwargs: Any) -> Any:
        if real := real_functions.get(id(function)):
            _copy_defaults(function, real)
            is_lazy = sys.version_info >= (3, 14) and function.__annotate__
            annotations = "__annotate__" if is_lazy else "__annotations__"
            function = update_wrapper(copy_function(real), function, (annotations,))
        return read(cls, function, *args, **kwargs)

    return override(inspect, "_signature_from_function", read_real)


class CacheHook(Hook):
    """Takes the calls of a function under `functools.cache` before its cache can answer them.

    Stubbed answers never get into the cache. Real code is still run through it.
    """

    def __init__(self, cached: Any) -> None:
        super().__init__(cached, self._through_cache)
        self._fields = CacheFields(cached)

    def open(self) -> state.Undo:
        self._fields.redirect(self._arrive)
        return self._fields.restore

    def _through_cache(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._fields.ask_cache(self.target, args, kwargs)

    def _arrive(self, /, *args: Any, **kwargs: Any) -> Any:
        caller = calling_frame()
        if caller.f_code is CacheHook._through_cache.__code__:  # the cache has missed
            return self._fields.function(*args, **kwargs)
        self._fields.uncount_miss()
        return self.choose(args, kwargs, caller)()


class DescriptorHook(Hook):
    """Takes the reads of a `cached_property` or the like, also where a value is cached already.

    Stubbed values are never cached, so none outlasts the patch.
    """

    def __init__(self, descriptor: Any) -> None:
        get = type(descriptor).__get__
        super().__init__(descriptor, lambda instance: get(descriptor, instance, type(instance)))
        self._tools_may_need = False  # its class may be the standard library's, but not its code

    def open(self) -> state.Undo:
        kind = type(self.target)

        def read(descriptor: Any, instance: object, owner: type | None = None) -> Any:
            if instance is None:
                return kind.__get__(descriptor, None, owner)
            return self.choose((instance,), {}, calling_frame())()

        body: dict[str, Any] = {"__slots__": (), "__get__": read}
        if not hasattr(kind, "__set__"):  # having these puts it before the instance's own value
            body |= {"__set__": _keep, "__delete__": _drop}
        self.target.__class__ = type(kind.__name__, (kind,), body)
        return lambda: setattr(self.target, "__class__", kind)


def _name_in(instance: object, descriptor: object) -> str:
    classes = type(instance).__mro__
    return next(name for cls in classes for name, each in vars(cls).items() if each is descriptor)


def _keep(descriptor: object, instance: object, value: object) -> None:
    vars(instance)[_name_in(instance, descriptor)] = value


def _drop(descriptor: object, instance: object) -> None:
    name = _name_in(instance, descriptor)
    if vars(instance).pop(name, MISSING) is MISSING:
        raise AttributeError(name)

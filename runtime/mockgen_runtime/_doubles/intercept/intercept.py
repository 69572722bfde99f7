"""`intercept`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from threading import RLock
from types import BuiltinFunctionType, MethodType, ModuleType
from typing import Any, overload

from ..._answers.real import call_real
from ..._core.call import Call, Subject
from ..._core.handler import Handler
from ..._errors import MisuseError
from ..._reflect.identity import is_mock
from ..._reflect.lookup import MISSING, is_special
from ..._reflect.shape import Shape
from ..._text.source import snake_case
from ..._text.values import show
from ..handler import MockHandler
from .construction import CONSTRUCTOR, answered
from .open_blocks import intercepted
from .targets import Installer, is_function, member_names

__tracebackhide__ = __unittest = True

_lock = RLock()


@overload
def intercept(target: object, /) -> AbstractContextManager[None]: ...
@overload
def intercept(target: type, /, *, instance: object) -> AbstractContextManager[None]: ...
def intercept(target: Any, /, *, instance: Any = MISSING) -> AbstractContextManager[None]:
    """Make real code answer to the lambda form, in all threads, for the length of a block.

    The target is a function, a module (its functions), a class (its static and class methods) or
    one object. Unstubbed calls run the real code. With `instance`, calling the class gives that.

        with intercept(clock):
            when(lambda: clock.today()).then_return(date(2030, 1, 1))
            assert is_new_year()
    """
    if is_mock(target):
        raise MisuseError(f"{target!r} answers to when(...) already, and needs no intercept.")
    if instance is not MISSING and not isinstance(target, type):
        raise MisuseError(f"instance= answers calls of a class, but {show(target)} is none.")
    if isinstance(target, ModuleType) and target.__name__ in ("builtins", "sys"):
        raise MisuseError(f"Python itself runs on {target.__name__}. Intercept one function of it.")
    return _interception(target, instance)


@contextmanager
def _interception(target: Any, instance: object) -> Iterator[None]:
    def unstubbed(handler: Handler, call: Call) -> Any:
        return instance if call.name == CONSTRUCTOR else call_real(handler, call)

    handler = MockHandler(Shape(), Subject(_label(target)), unstubbed)
    stack = ExitStack()
    try:
        with _lock:
            aliases = _install(target, Installer(handler, stack))
            if instance is not MISSING:
                stack.enter_context(answered(target, handler))
            if not handler.shape.members:
                raise MisuseError(_nothing_in(target))
            for each in {id(each) for each in (target, *aliases)}:
                intercepted.setdefault(each, []).append(handler)
                stack.callback(_unregister, each, handler)
        yield
    finally:
        with _lock:
            stack.close()


def _install(target: Any, installer: Installer) -> list[object]:
    """Gives the objects that go by the target's name during the block."""
    if isinstance(target, ModuleType):
        installer.module(target)
    elif isinstance(target, type):
        installer.class_level(target, [n for n in member_names(target) if not is_special(n)])
    elif is_function(target):
        return installer.functions({target.__name__: target})
    elif not isinstance(target, (MethodType, BuiltinFunctionType)):
        installer.instance_level(target, member_names(type(target)))
    elif isinstance(target.__self__, type):
        installer.class_level(target.__self__, [target.__name__])
    elif isinstance(target, BuiltinFunctionType) and _is_module_level(target):
        return installer.functions({target.__name__: target})
    else:
        installer.instance_level(target.__self__, [target.__name__])
    return []


def _is_module_level(method: BuiltinFunctionType) -> bool:
    """Such as `random.random`, which is the method of a hidden object."""
    import sys

    module = sys.modules.get(type(method.__self__).__module__)
    return getattr(module, method.__name__, None) is method


def _label(target: Any) -> str:
    if isinstance(target, (ModuleType, type)):
        return target.__name__
    if is_function(target):
        return ""
    if isinstance(target, (MethodType, BuiltinFunctionType)):
        return _label(target.__self__)
    return snake_case(type(target).__name__)


def _nothing_in(target: object) -> str:
    if isinstance(target, type):
        return (
            f"{target.__qualname__} has no static or class methods to intercept. "
            f"To answer {target.__name__}(...), pass instance=."
        )
    if isinstance(target, ModuleType):
        return f"{target.__name__} defines no functions to intercept."
    return f"{show(target)} has no methods that can be replaced. Pass spy(it) in its place."


def _unregister(key: int, handler: Handler) -> None:
    intercepted[key].remove(handler)
    if not intercepted[key]:
        del intercepted[key]

"""Which functions each kind of target has, and how each of them is reached."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

from ..._core.handler import Handler
from ..._errors import MisuseError
from ..._reflect.lookup import class_attribute, is_special
from ..._reflect.member import attribute_member, real_member, return_annotation
from ..spy import NEVER_FORWARDED
from .patch import Route, routed
from .rebinding import forwarder, real_behind, rebound, shadowed

__tracebackhide__ = __unittest = True

_IMMUTABLE = 1 << 8
# These look at their caller's frame, which a substitute would be.
_FRAME_READERS = "__build_class__ __import__ _getframe dir eval exec globals locals vars".split()


def is_function(value: object) -> bool:
    """A function of Python or C, or a wrapper around one such as `functools.cache` makes."""
    if isinstance(value, BuiltinFunctionType):
        return value.__self__ is None or isinstance(value.__self__, ModuleType)
    if isinstance(value, (type, MethodType)) or not callable(value):
        return False
    return isinstance(value, FunctionType) or "__wrapped__" in getattr(value, "__dict__", ())


class Installer:
    """Routes the functions of one target to one handler, until `stack` is closed."""

    def __init__(self, handler: Handler, stack: ExitStack) -> None:
        self._handler = handler
        self._stack = stack
        self._routed: set[FunctionType] = set()

    def functions(self, by_name: dict[str, Any]) -> list[object]:
        """Gives the substitutes that were made for those with no code of their own."""
        by_name = {name: real_behind(each) for name, each in by_name.items()}
        foreign = {n: f for n, f in by_name.items() if not isinstance(f, FunctionType)}
        for name, function in foreign.items():
            if name in _FRAME_READERS and function.__module__ in ("builtins", "sys"):
                raise MisuseError(f"{name} reads its caller's frame, so it cannot be intercepted.")
        substitutes = self._stack.enter_context(rebound(list(foreign.values())))
        for name, function in {**by_name, **dict(zip(foreign, substitutes, strict=True))}.items():
            self._route(name, function)
        return list(substitutes)

    def module(self, module: ModuleType) -> None:
        package = module.__name__.partition(".")[0]
        exported = vars(module).get("__all__", ())

        def is_own(name: str, function: Any) -> bool:
            owner = getattr(function, "__self__", function)
            home = getattr(function, "__module__", None) or type(owner).__module__
            is_below = f"{home}.".startswith(f"{module.__name__}.")
            return name in exported or is_below or home == f"_{package}"

        found = {
            name: value
            for name, value in vars(module).items()
            if not is_special(name)
            and (is_function(value) or _is_bound(value))
            and is_own(name, value)
        }
        self.functions(found)

    def class_level(self, cls: type, names: list[str]) -> None:
        """Static and class methods, as called on this class or its subclasses."""
        if cls.__flags__ & _IMMUTABLE:
            raise MisuseError(
                f"{cls.__qualname__} is written in C and cannot be changed. "
                "Intercept a function of your own that calls it."
            )
        for name in names:
            found = class_attribute(cls, name)
            function = getattr(found, "__func__", None)
            if isinstance(found, classmethod) and isinstance(function, FunctionType):
                self._route(
                    name, function, lambda receiver: cls in getattr(receiver, "__mro__", ())
                )
            elif isinstance(found, staticmethod):
                if name not in vars(cls) or not isinstance(function, FunctionType):
                    function = forwarder(found.__func__)  # leaves the base class as it is
                    self._stack.enter_context(shadowed(cls, name, staticmethod(function)))
                self._route(name, function)
            elif isinstance(found, classmethod) or type(found) is type(vars(dict)["fromkeys"]):
                function, bound = _class_forwarder(found), getattr(cls, name)
                self._stack.enter_context(shadowed(cls, name, classmethod(function)))
                self._route(name, function, lambda receiver: True, bound)

    def instance_level(self, target: object, names: list[str]) -> None:
        """Methods and properties, as used on this one object."""
        state = getattr(target, "__dict__", None)
        for name in names:
            found = class_attribute(type(target), name)
            if isinstance(found, property) and isinstance(found.fget, FunctionType):
                getter = found.fget
                member = attribute_member(
                    name, "get", return_annotation(getter), getter.__globals__
                )
                self._add(getter, Route(self._handler, member, lambda each: each is target))
            elif name in NEVER_FORWARDED:
                continue
            elif isinstance(found, FunctionType):
                self._route(name, found, lambda receiver: receiver is target)
            elif type(state) is dict and _is_method(found) and not is_special(name):
                function = forwarder(getattr(target, name))
                self._stack.enter_context(shadowed(target, name, function))
                self._route(name, function)

    def _route(
        self,
        name: str,
        function: Any,
        takes: Callable[[Any], bool] | None = None,
        bound: Any = None,
    ) -> None:
        member = real_member(name, bound or function, receiver=bool(takes and not bound))
        self._add(function, Route(self._handler, member, takes))

    def _add(self, function: FunctionType, route: Route) -> None:
        if function not in self._routed:  # one function may have several names
            self._routed.add(function)
            self._handler.shape.members[route.member.key] = route.member
            self._stack.enter_context(routed(function, route))


def _is_bound(value: object) -> bool:
    """Some modules offer the methods of a hidden object as functions, as `random` does."""
    return isinstance(value, (MethodType, BuiltinFunctionType))


def _is_method(found: object) -> bool:
    is_class_level = isinstance(found, (staticmethod, classmethod))
    return is_class_level or (callable(found) and hasattr(type(found), "__get__"))


def _class_forwarder(descriptor: Any) -> Any:
    return lambda receiver, /, *args, **kwargs: descriptor.__get__(None, receiver)(*args, **kwargs)


def member_names(cls: type) -> list[str]:
    return sorted({name for base in cls.__mro__[:-1] for name in vars(base)})

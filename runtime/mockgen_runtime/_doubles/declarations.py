"""What a generated class body uses besides plain functions."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import FunctionType, MethodType
from typing import TYPE_CHECKING, Any

from .._errors import MisuseError, StaleMockError
from .._text.regeneration import regeneration_command

if TYPE_CHECKING:
    from .._core.handler import Handler

__tracebackhide__ = __unittest = True

KNOWN_FORMATS = (1,)
OVERLOADS = "_mockgen_overloads"


def require_format(number: int) -> None:
    """Refuse a generated file whose format this runtime does not know."""
    if number not in KNOWN_FORMATS:
        file = sys._getframe(1).f_code.co_filename
        raise StaleMockError(
            f"{file} has format {number}, which this version of mockgen does not know.\n"
            f"Run `{regeneration_command(file)}` to write it again, or upgrade mockgen."
        )


class _Default:
    def __repr__(self) -> str:
        return "<default>"

    def __reduce__(self) -> str:
        return "DEFAULT"


DEFAULT: Any = _Default()
"""A default that is no literal. The real function's default takes its place at run time."""


def record_overload(function: Any) -> Any:
    """`typing.overload` at run time: keeps the signature, which Python 3.10 would drop."""
    namespace = sys._getframe(1).f_locals
    plain = getattr(function, "__func__", function)
    namespace.setdefault(OVERLOADS, {}).setdefault(plain.__name__, []).append(plain)
    return function


class Attribute:
    """A data attribute of a mock. Reads and writes go to the handler, like calls."""

    name: str

    def __init__(self, writable: bool) -> None:
        self.writable = writable

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, mock: Any, owner: Any = None) -> Any:
        if mock is None:
            return getattr(owner._mockgen_shape.real_class(), self.name, self)
        return mock._mockgen.get(self.name)

    def __set__(self, mock: Any, value: object) -> None:
        # Only `object.__setattr__` gets here, which is how frozen objects write to themselves.
        handler = mock._mockgen
        if handler.real is None:
            handler.set(self.name, value)
        else:
            object.__setattr__(handler.real, self.name, value)


def attribute(*, writable: bool = True) -> Any:
    """Declare a data attribute in a generated class."""
    return Attribute(writable)


class _NoHandler:
    """Takes the calls of static and class methods that were reached through the mock's class."""

    def __getattr__(self, operation: str) -> Callable[..., Any]:
        if operation.startswith("_"):
            raise AttributeError(operation)
        return self._refuse

    def _refuse(self, name: str, *arguments: object) -> Any:
        raise MisuseError(
            f"{name} was called on a mock class, but stubs and calls belong to one mock.\n"
            "Call it on an instance, or use `intercept` on the real class."
        )


static: Handler = _NoHandler()  # type: ignore[assignment]
"""The handler inside a generated static method, which has no `self` to find one on."""


class _ClassLevelMethod:
    def __init__(self, function: FunctionType) -> None:
        self.__func__ = function


class StaticMethod(_ClassLevelMethod):
    """Gives each mock a copy of a static method in which `static` is that mock's handler."""

    def __get__(self, mock: Any, owner: type | None = None) -> FunctionType:
        function = self.__func__
        if mock is None:
            return function
        code = function.__code__
        names = dict.fromkeys(code.co_names, mock._mockgen)
        copy = FunctionType(code, {**names, "__tracebackhide__": True}, None, function.__defaults__)
        copy.__kwdefaults__ = function.__kwdefaults__
        copy.__annotations__ = function.__annotations__
        return copy


class _NoMock:
    _mockgen = static


class ClassMethod(_ClassLevelMethod):
    """Binds a class method to the mock itself, so that `cls._mockgen` is that mock's handler."""

    def __get__(self, mock: Any, owner: type | None = None) -> MethodType:
        return MethodType(self.__func__, _NoMock if mock is None else mock)

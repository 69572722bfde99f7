"""What takes the place of a function that has no code to swap, such as `time.time`."""

from __future__ import annotations

from functools import partial
from sys import _getframe
from types import MethodType
from typing import Any

from .junction import Junction, home_of

__tracebackhide__ = __unittest = True


class Substitute:
    """To all but `is` and `type`, the real function. With no route it only calls that."""

    def __init__(self, real: Any) -> None:
        self.__wrapped__ = real
        self.__module__, self.__doc__ = home_of(real), real.__doc__
        self._mockgen_junction = Junction(real, real)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._mockgen_junction.enter(args, kwargs, _getframe().f_back or _getframe())

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__wrapped__, name)

    def __eq__(self, other: object) -> bool:  # as in `os.stat in os.supports_fd`
        return other is self or other is self.__wrapped__

    def __hash__(self) -> int:
        return hash(self.__wrapped__)

    def __repr__(self) -> str:
        return f"{self.__wrapped__!r}"

    def __reduce__(self) -> Any:
        return self.__wrapped__.__reduce__()


class _BindingSubstitute(Substitute):
    """For a compiled function that becomes a method in a class, as Cython's do."""

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self if instance is None else MethodType(self, instance)


# Kept for good, so that one which was stored during a patch takes the calls of the next patch too.
_substitutes: dict[int, Substitute] = {}


def substitute_for(real: Any) -> Substitute:
    if id(real) not in _substitutes:
        binds = hasattr(type(real), "__get__") and type(real) not in (MethodType, partial)
        kind = _BindingSubstitute if binds else Substitute
        _substitutes[id(real)] = kind(real)
    return _substitutes[id(real)]


def junction_behind(real: Any) -> Junction:
    return substitute_for(real)._mockgen_junction


def real_behind(value: Any) -> Any:
    return value.__wrapped__ if issubclass(type(value), Substitute) else value

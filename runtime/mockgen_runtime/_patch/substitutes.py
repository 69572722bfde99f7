"""The hook of a function that has no code to swap, such as `time.time`, and its substitute."""

from __future__ import annotations

from functools import partial
from types import MethodType
from typing import Any

from .._cpython import calling_frame, other_references
from .._errors import MisuseError
from .._model import Member
from .._read import describe_callable
from . import state
from .callers import home_of
from .hooks import Hook

__tracebackhide__ = __unittest = True

_FRAME_READERS = "__build_class__ __import__ _getframe dir eval exec globals locals vars".split()
_ESSENTIAL = "callable getattr hasattr hash id isinstance issubclass iter len next setattr".split()


class SubstituteHook(Hook):
    """`module_search.py` puts the `substitute` wherever modules hold the function.

    It counts the references to both, so a patch's own records hold the `alias` in their place.
    """

    def __init__(self, real: Any) -> None:
        name = getattr(real, "__name__", "") if home_of(real) in ("builtins", "sys") else ""
        if name in _FRAME_READERS:
            raise MisuseError(f"{name} reads its caller's frame, so it cannot be intercepted.")
        if name in _ESSENTIAL:
            raise MisuseError(f"Every mock runs on {name}, so it cannot be intercepted.")
        super().__init__(real, real)
        binds = hasattr(type(real), "__get__") and type(real) not in (MethodType, partial)
        kind = _BindingSubstitute if binds else Substitute
        self.substitute, self.alias = kind(self), kind(self)
        self._members: dict[tuple[str | None, bool], Member] = {}
        self.unexplained_substitutes = other_references(self, "substitute")

    def describe(self, name: str | None, receiver: bool) -> Member:
        """A member holds the function too, so there is one for all patches."""
        if (name, receiver) not in self._members:
            self._members[name, receiver] = describe_callable(self.target, name, receiver=receiver)
        return self._members[name, receiver]


def substitute_hook(function: Any) -> SubstituteHook:
    with state.lock:
        if id(function) not in state.substitute_hooks:
            made = SubstituteHook(function)
            names = map(id, (function, made.substitute, made.alias))
            state.substitute_hooks.update(dict.fromkeys(names, made))
        hook: SubstituteHook = state.substitute_hooks[id(function)]
        return hook


def alias_of(value: object) -> Any:
    hook = state.substitute_hooks.get(id(value))
    return hook.alias if hook else value


class Substitute:
    """To all but `is` and `type`, the real function. With no claim on its hook, it calls that."""

    def __init__(self, hook: Hook) -> None:
        self.__wrapped__ = hook.target
        self.__module__, self.__doc__ = home_of(hook.target), hook.target.__doc__
        self._mockgen_hook = hook

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._mockgen_hook.choose(args, kwargs, calling_frame())()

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

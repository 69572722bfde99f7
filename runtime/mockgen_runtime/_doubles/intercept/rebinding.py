"""Putting a substitute in the place of a function that has no code to swap, such as `time.time`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from sys import _getframe
from types import MethodType, ModuleType
from typing import Any

from .callers import TOOLS
from .definitions import replace_within
from .junction import Junction, home_of

__tracebackhide__ = __unittest = True

Namespace = dict[str, Any]

# The module through which code reaches a function, where that is not the one it names itself.
_PUBLIC_HOMES = {"posix": "os", "nt": "os", "io": "builtins", "_io": "builtins"}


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
        kind = _BindingSubstitute if hasattr(type(real), "__get__") else Substitute
        _substitutes[id(real)] = kind(real)
    return _substitutes[id(real)]


def junction_behind(real: Any) -> Junction:
    return substitute_for(real)._mockgen_junction


def real_behind(value: Any) -> Any:
    return value.__wrapped__ if issubclass(type(value), Substitute) else value


class Rebinding:
    """Until it is undone, what modules hold of these functions are their substitutes."""

    def __init__(self, reals: list[Any]) -> None:
        self._substitutes = [substitute_for(real) for real in reals]
        homes = {_PUBLIC_HOMES.get(home, home.lstrip("_")) for home in map(home_of, reals)}
        self._homes = {id(sys.modules[home]) for home in homes if home in sys.modules}
        self._is_searched = False
        both = {id(each): made for made in self._substitutes for each in (made, made.__wrapped__)}
        self._names: list[tuple[Namespace, str, Any]] = self._replace(both, everywhere=False)

    def covers(self, real: object) -> bool:
        return any(made.__wrapped__ is real for _, _, made in self._names)

    def undo(self) -> bool:
        """Gives False while a name holds the stand-in of someone who will put ours back."""
        idle = {id(s): s.__wrapped__ for s in self._substitutes if not s._mockgen_junction.routes}
        if not self._is_searched:  # modules that were imported meanwhile hold substitutes too
            self._is_searched = True
            self._replace(idle, everywhere=True)
        covered = []
        for namespace, name, made in self._names:
            value: Any = namespace.get(name)
            if value is made and id(made) in idle:
                namespace[name] = made.__wrapped__
            elif value is not made and value is not made.__wrapped__:
                covered.append((namespace, name, made))
        self._names = covered
        return not covered

    def _replace(self, by_id: dict[int, Any], everywhere: bool) -> list[tuple[Namespace, str, Any]]:
        """Gives the names that were replaced.

        Definitions are searched only in modules that can spell the function, as that is slow.
        """
        replaced = []
        wanted = by_id.keys()
        signs = {*wanted, *self._homes}
        is_builtin = id(sys.modules["builtins"]) in signs
        for package, namespace in _namespaces() if by_id else ():
            is_standard = package in sys.stdlib_module_names
            if package in TOOLS and not everywhere:
                continue
            mentions = not signs.isdisjoint(map(id, [*namespace.values()]))
            for name, value in [*namespace.items()] if mentions else ():
                # The standard library's private names for a function serve its own machinery.
                is_machinery = is_standard and name.startswith("_") and not everywhere
                if id(value) in wanted and not is_machinery:
                    namespace[name] = by_id[id(value)]
                    replaced.append((namespace, name, namespace[name]))
            if not is_standard and (mentions or (is_builtin and not _is_installed(namespace))):
                replace_within(namespace.values(), namespace.get("__name__"), by_id)
        return replaced


def _namespaces() -> Iterator[tuple[str, Namespace]]:
    for name, module in [*sys.modules.items()]:
        if issubclass(type(module), ModuleType):
            # This does not wake a lazy module.
            yield name.partition(".")[0], object.__getattribute__(module, "__dict__")


def _is_installed(namespace: Namespace) -> bool:
    return "-packages" in (namespace.get("__file__") or "")

"""Putting substitutes under the names that modules have for functions, and taking them out."""

from __future__ import annotations

import sys
from collections.abc import Set
from types import ModuleType
from typing import Any

from .callers import TOOLS, is_installed
from .definitions import replace_within
from .junction import home_of
from .substitute import substitute_for

__tracebackhide__ = __unittest = True

Namespace = dict[str, Any]

# The module through which code reaches a function, where that is not the one it names itself.
_PUBLIC_HOMES = {"posix": "os", "nt": "os", "io": "builtins", "_io": "builtins"}
_namespace_of = vars(ModuleType)["__dict__"].__get__  # does not wake a lazy module

_barren: dict[frozenset[int], dict[str, tuple[int, int, bool]]] = {}
"""For some functions, the modules that held none of them: their id, size and if they are libraries.

A library is not searched again while it is the same, which makes later patches quick.
"""


class Rebinding:
    """Until it is undone, what modules hold of these functions are their substitutes."""

    def __init__(self, reals: list[Any]) -> None:
        self._substitutes = [substitute_for(real) for real in reals]
        self._own_names = {getattr(real, "__name__", "") for real in reals}
        homes = {_PUBLIC_HOMES.get(home, home.lstrip("_")) for home in map(home_of, reals)}
        self._is_builtin = "builtins" in homes
        self._barren = _barren.setdefault(frozenset(map(id, reals)), {})
        self._rebound: list[tuple[Namespace, str, Any]] = []
        self._is_ending = False
        by_id = {id(each): made for made in self._substitutes for each in (made, made.__wrapped__)}
        self._signs = {*by_id, *(id(sys.modules[home]) for home in homes if home in sys.modules)}
        for name, namespace in self._candidates(by_id):
            self._rebind_in(name, namespace, by_id)

    def covers(self, real: object) -> bool:
        return any(made.__wrapped__ is real for _, _, made in self._rebound)

    def undo(self) -> bool:
        """Gives False while a name holds the stand-in of someone who will put ours back."""
        idle = {id(s): s.__wrapped__ for s in self._substitutes if not s._mockgen_junction.routes}
        if idle and not self._is_ending:  # modules imported meanwhile hold substitutes too
            self._is_ending = True
            for _, namespace in self._candidates(idle):
                namespace.update({n: idle[id(v)] for n, v in [*namespace.items()] if id(v) in idle})
                if self._may_define_with(namespace):
                    replace_within(namespace, idle)
        covered = []
        for namespace, name, made in self._rebound:
            value = namespace.get(name)
            if value is made and id(made) in idle:
                namespace[name] = idle[id(made)]
            elif value is not made and value is not made.__wrapped__:
                covered.append((namespace, name, made))
        self._rebound = covered
        return not covered

    def _candidates(self, by_id: dict[int, Any]) -> list[tuple[str, Namespace]]:
        found = []
        for name, module in [*sys.modules.items()]:
            if issubclass(type(module), ModuleType):
                namespace = _namespace_of(module)
                identity, size, is_library = self._barren.get(name, (0, 0, False))
                is_same = size == len(namespace) and identity == id(module)
                if not is_same or not (is_library or _holds_none(namespace, by_id.keys())):
                    found.append((name, namespace))
        return found

    def _rebind_in(self, module: str, namespace: Namespace, by_id: dict[int, Any]) -> None:
        package = module.partition(".")[0]
        is_standard = package in sys.stdlib_module_names
        # Under its own name a function may be covered by someone else's stand-in just now.
        is_barren = self._own_names.isdisjoint(namespace)
        if package not in TOOLS:
            for name, value in [*namespace.items()]:
                # The standard library's private names for a function serve its own machinery.
                is_machinery = is_standard and name.startswith("_") and name not in self._own_names
                if id(value) in by_id and not is_machinery:
                    namespace[name] = by_id[id(value)]
                    self._rebound.append((namespace, name, namespace[name]))
                    is_barren = False
            if self._may_define_with(namespace) and replace_within(namespace, by_id):
                is_barren = False
        if is_barren:
            is_library = is_standard or is_installed(namespace.get("__file__") or "")
            self._barren[module] = id(sys.modules.get(module)), len(namespace), is_library
        else:
            self._barren.pop(module, None)

    def _may_define_with(self, namespace: Namespace) -> bool:
        """Definitions are slow to search, so that is kept to modules that can spell a function."""
        package = f"{namespace.get('__name__')}".partition(".")[0]
        if package in sys.stdlib_module_names:
            return package == "pathlib"  # in Python 3.10 it keeps those of `os` on a class
        if self._is_builtin and not is_installed(namespace.get("__file__") or ""):
            return True
        return not _holds_none(namespace, self._signs)


def _holds_none(namespace: Namespace, ids: Set[int]) -> bool:
    return ids.isdisjoint(map(id, [*namespace.values()]))

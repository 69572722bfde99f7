"""Finding where modules hold a C function, putting its substitute there, and taking it out.

The places are remembered. A later patch searches only the modules that are new or have gained a
name, unless the function's count of references shows that someone else has come to hold it.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Set
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import Any

from .._cpython import other_references
from .._errors import MisuseError
from . import state
from .attributes import is_mutable
from .callers import TOOLS, home_of, is_installed
from .substitutes import SubstituteHook

__tracebackhide__ = __unittest = True

Namespace = dict[str, Any]
Replacements = dict[int, Any]  # by the id of what they replace

# The module through which code reaches a function, where that is not the one it names itself.
_PUBLIC_HOMES = {"posix": "os", "nt": "os", "io": "builtins", "_io": "builtins"}
_namespace_of = vars(ModuleType)["__dict__"].__get__  # does not wake a lazy module


def search_for(hooks: list[SubstituteHook]) -> ModuleSearch:
    key = frozenset(map(id, hooks))
    if key not in state.searches:
        state.searches[key] = ModuleSearch(hooks)
    search: ModuleSearch = state.searches[key]
    return search


class ModuleSearch:
    def __init__(self, hooks: list[SubstituteHook]) -> None:
        self._hooks = hooks
        self._ids = {id(each) for hook in hooks for each in (hook.target, hook.substitute)}
        self._own_names = {getattr(hook.target, "__name__", "") for hook in hooks}
        homes = {home_of(hook.target) for hook in hooks}
        homes = {_PUBLIC_HOMES.get(home, home.lstrip("_")) for home in homes}
        self._is_builtin = "builtins" in homes
        self._ways_in = self._ids | {id(sys.modules[h]) for h in homes if h in sys.modules}
        self._names: dict[tuple[int, str], Namespace] = {}
        self._definitions: dict[int, Any] = {}  # functions and classes
        self._modules: list[Any] = []
        self._namespaces: list[Namespace] = []
        self._sizes: list[int] = []
        self._references: int | None = None  # when the last patch had ended

    def install(self, on_stack: int | None) -> state.Undo:
        """`on_stack` is how many references the caller of `patch` holds, if that is known."""
        gained = None
        if on_stack is not None and self._references is not None:
            gained = self._count() - on_stack - self._references
        self._search(all_names=gained != 0, all_definitions=(gained or 0) > 0)
        self._replace({id(hook.target): hook.substitute for hook in self._hooks})
        ours = [(held, name) for (_, name), held in self._names.items() if self._is_at(held, name)]

        def undo() -> bool:
            self._take_out()
            self._references = None if on_stack is None else self._count()
            # Someone who has replaced a substitute meanwhile will put it back later.
            return all(self._is_at(*place) for place in ours)

        return undo

    def require_installed(self) -> None:
        installed = {id(namespace.get(name)) for (_, name), namespace in self._names.items()}
        for hook in self._hooks:
            if id(hook.substitute) not in installed:
                raise MisuseError(
                    f"{hook.target!r} has no Python code to replace, and no module holds it.\n"
                    "Patch a function that it calls, or one of yours that calls it."
                )

    def _is_at(self, namespace: Namespace, name: str) -> bool:
        return id(namespace.get(name)) in self._ids

    def _count(self) -> int:
        return sum(other_references(hook, "target") for hook in self._hooks)

    def _take_out(self) -> None:
        idle = [hook for hook in self._hooks if not hook.claims]
        reals = {id(hook.substitute): hook.target for hook in idle}
        self._replace(reals)
        if all(other_references(h, "substitute") == h.unexplained_substitutes for h in idle):
            return
        # A substitute was copied, as by a module that was imported during the patch.
        self._search(all_names=True, all_definitions=False)
        self._replace(reals)
        for namespace in self._namespaces:
            if _holds(namespace, reals.keys()):
                namespace.update(
                    {n: reals[id(v)] for n, v in [*namespace.items()] if id(v) in reals}
                )
        for hook in idle:
            hook.unexplained_substitutes = other_references(hook, "substitute")

    def _replace(self, by_id: Replacements) -> None:
        for (_, name), namespace in self._names.items():
            if id(namespace.get(name)) in by_id:
                namespace[name] = by_id[id(namespace[name])]
        for definition in self._definitions.values():
            _replace_in(definition, by_id)

    def _search(self, all_names: bool, all_definitions: bool) -> None:
        changed = self._changed_namespaces()
        for namespace in self._namespaces if all_names else changed.values():
            is_changed = id(namespace) in changed
            is_suspect = is_changed or _holds(namespace, self._ids)
            if is_suspect:
                self._find_names(namespace)
            if (is_suspect or all_definitions) and self._may_define_with(namespace, is_changed):
                for definition in _definitions_in(namespace):
                    if not self._ids.isdisjoint(map(id, _held_by(definition))):
                        self._definitions[id(definition)] = definition

    def _changed_namespaces(self) -> dict[int, Namespace]:
        modules = [*sys.modules.values()]
        if modules == self._modules and [*map(len, self._namespaces)] == self._sizes:
            return {}
        sizes = dict(zip(map(id, self._namespaces), self._sizes, strict=True))
        namespaces = [_namespace_of(each) for each in modules if issubclass(type(each), ModuleType)]
        self._modules, self._namespaces = modules, namespaces
        self._sizes = [*map(len, namespaces)]
        return {id(each): each for each in namespaces if sizes.get(id(each)) != len(each)}

    def _find_names(self, namespace: Namespace) -> None:
        package = _package(namespace)
        for name, value in [*namespace.items()] if package not in TOOLS else ():
            # The standard library's private names for a function serve its own machinery.
            is_machinery = package in sys.stdlib_module_names and f"{name}".startswith("_")
            # Under its own name a function may be covered by someone else's stand-in just now.
            may_be_covered = name in self._own_names and callable(value)
            if may_be_covered or (id(value) in self._ids and not is_machinery):
                self._names[id(namespace), name] = namespace

    def _may_define_with(self, namespace: Namespace, is_changed: bool) -> bool:
        """Definitions are slow to search, so that is kept to modules that can spell a function."""
        package = _package(namespace)
        if package in sys.stdlib_module_names:
            return is_changed and package == "pathlib"  # in 3.10 it keeps those of `os` on a class
        if is_installed(namespace) or package in TOOLS:
            return is_changed and package not in TOOLS and _holds(namespace, self._ways_in)
        return self._is_builtin or _holds(namespace, self._ways_in)


def _package(namespace: Namespace) -> str:
    return f"{namespace.get('__name__')}".partition(".")[0]


def _holds(namespace: Namespace, ids: Set[int]) -> bool:
    return not ids.isdisjoint(map(id, [*namespace.values()]))


def _definitions_in(namespace: Namespace) -> Iterator[Any]:
    """A module's functions and classes, and the methods of those."""
    module, waiting, seen = namespace.get("__name__"), [*namespace.values()], set()
    while waiting:
        value = waiting.pop()
        kind = type(value)
        if id(value) in seen:
            continue
        seen.add(id(value))
        if kind is FunctionType:
            waiting.append(getattr(value, "__wrapped__", None))
            yield value
        elif kind is staticmethod or kind is classmethod:
            waiting.append(value.__func__)
        elif issubclass(kind, type) and vars(value).get("__module__") == module:
            waiting += vars(value).values()
            yield from [value] * is_mutable(value)


def _held_by(definition: Any) -> list[object]:
    """A class's attributes, or a function's defaults and closure."""
    if type(definition) is not FunctionType:
        return [v.__func__ if type(v) is staticmethod else v for v in vars(definition).values()]
    held = [*(definition.__defaults__ or ()), *(definition.__kwdefaults__ or {}).values()]
    for cell in definition.__closure__ or ():  # where a dataclass keeps a `default_factory`
        with suppress(ValueError):  # the cell is empty
            held.append(cell.cell_contents)
    return held


def _replace_in(definition: Any, by_id: Replacements) -> None:
    if type(definition) is not FunctionType:
        for name, value in [*vars(definition).items()]:
            is_static = type(value) is staticmethod
            if (other := by_id.get(id(value.__func__ if is_static else value))) is not None:
                type.__setattr__(definition, name, staticmethod(other) if is_static else other)
        return
    defaults, keywords = definition.__defaults__ or (), definition.__kwdefaults__ or {}
    if not by_id.keys().isdisjoint(map(id, defaults)):
        definition.__defaults__ = tuple(by_id.get(id(each), each) for each in defaults)
    keywords.update({name: by_id.get(id(each), each) for name, each in keywords.items()})
    for cell in definition.__closure__ or ():
        with suppress(ValueError, KeyError):  # the cell is empty, or holds something else
            cell.cell_contents = by_id[id(cell.cell_contents)]

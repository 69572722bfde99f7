"""Following names from the mocked classes to every module that their types can depend on.

A mocked class and its bases are needed whole. Any other class is needed for its heading, and for
those members whose names some needed code mentions after a dot, on whatever object. That errs on
the side of reading too much, and takes no knowledge of types.
"""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Collection, Mapping

from .bindings import Binding, Imported, Inferred, imports_within, of_class
from .lookup import Lookup, Need, Scope
from .mentions import FUNCTIONS, UNNAMED, Dotted, heading, is_named, mentions
from .statements import behind

# The standard library is not followed, but a class may be held to one of its protocols.
_OF_STANDARD_PROTOCOLS = """aclose asend athrow close fileno flush items keys read readinto readline
    seek send tell throw write""".split()


class Trace:
    def __init__(self, classes: Mapping[str, Collection[str]], lookup: Lookup) -> None:
        self._targets = classes
        self._lookup = lookup
        self._classes: dict[ast.ClassDef, Scope] = {}
        self._followed: set[tuple[Scope, str, Need]] = set()
        self._pending: list[tuple[Scope, Binding, Need]] = []
        self._used = set(_OF_STANDARD_PROTOCOLS)
        self._waiting: dict[str, list[Scope]] = defaultdict(list)  # for a member's name to be used
        self._declarers: dict[str, set[Scope]] = defaultdict(set)  # among classes needed whole

    def run(self) -> None:
        """Afterwards the lookup has been in every module that is needed."""
        for module, qualnames in self._targets.items():
            self._lookup.ask(module, (), Need.PLACE)
            for qualname in qualnames:
                self._lookup.ask(module, tuple(qualname.split(".")), Need.WHOLE)
        for scope, (name, *attributes), need in self._lookup.answers():
            if need != Need.PLACE:
                self._member(scope, name if name in scope.bindings else "__getattr__", need)
                self._use(attributes)
            while self._pending:
                self._follow(*self._pending.pop())

    def _member(self, scope: Scope, name: str, need: Need) -> None:
        if (scope, name, need) in self._followed:
            return
        self._followed.add((scope, name, need))
        for binding in scope.bindings.get(name, ()):
            self._pending.append((scope, binding, need))
            if scope.outer is None and not isinstance(binding, (Imported, *FUNCTIONS)):
                self._find_public_name(scope.module, name)

    def _find_public_name(self, module: str, name: str) -> None:
        """A mock imports a type from the target's module or a package above, if one offers it."""
        parts = module.split(".")
        for other in (*self._targets, *(".".join(parts[:end]) for end in range(len(parts)))):
            self._lookup.ask(other, (name,), Need.PLACE)

    def _follow(self, scope: Scope, binding: Binding, need: Need) -> None:
        if isinstance(binding, Imported):
            self._lookup.ask_import(scope, binding, (), need)
        elif isinstance(binding, Inferred):
            self._infer(scope, binding)
        else:
            paths = mentions(heading(binding))
            self._mention(scope, paths, Need.TYPE if need == Need.WHOLE else need)
            if isinstance(binding, ast.ClassDef):
                self._class(scope, binding, need)
            elif need == Need.WHOLE and scope.outer is None:  # `Base = Repository[User]`
                self._mention(scope, paths, need)

    def _infer(self, scope: Scope, inferred: Inferred) -> None:
        paths = behind(*inferred)
        self._mention(scope, mentions(heading(inferred.function)))
        self._mention(self._lookup.modules[scope.module], paths)  # a body skips the class's names
        local = imports_within(inferred.function, scope.package)
        for name, *rest in paths:
            for imported in local.get(name, ()):
                assert isinstance(imported, Imported)
                self._lookup.ask_import(scope, imported, tuple(rest), Need.TYPE)

    def _class(self, outer: Scope, node: ast.ClassDef, need: Need) -> None:
        if node not in self._classes:
            self._classes[node] = Scope(
                outer.module, outer.package, of_class(node, outer.package), outer
            )
        scope = self._classes[node]
        bases = [each.value if isinstance(each, ast.Subscript) else each for each in node.bases]
        if need == Need.WHOLE:
            self._mention(outer, mentions(bases), need)
            self._compare_overrides(scope)
        if any(is_named(base, "Protocol") for base in bases):
            self._use(scope.bindings)
        has_fields = _is_generic(node) or (need == Need.COMPARISON and _may_be_structural(node))
        for name, (first, *_) in scope.bindings.items():
            if need == Need.WHOLE or (has_fields and isinstance(first, ast.AnnAssign)):
                self._member(scope, name, need)
            elif name in self._used or _is_special(name):
                self._member(scope, name, Need.TYPE)
            else:
                self._waiting[name].append(scope)

    def _compare_overrides(self, scope: Scope) -> None:
        for name in scope.bindings.keys() - {"__init__"}:
            declarers = self._declarers[name]
            declarers.add(scope)
            for each in declarers if len(declarers) > 1 else ():
                self._member(each, name, Need.COMPARISON)

    def _mention(self, scope: Scope, paths: set[Dotted], need: Need = Need.TYPE) -> None:
        for path in paths:
            self._use(path[1:])
            holder = scope
            while holder.outer:
                self._member(holder, path[0], need)
                holder = holder.outer
            if path[0] != UNNAMED:
                self._lookup.ask(scope.module, path, need)

    def _use(self, attributes: Collection[str]) -> None:
        self._used.update(attributes)
        for attribute in attributes:
            for scope in self._waiting.pop(attribute, ()):
                self._member(scope, attribute, Need.TYPE)


def _is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__") and name != "__slots__"


def _is_generic(node: ast.ClassDef) -> bool:
    """The fields of a generic dataclass decide the type arguments of what a call of it makes."""
    has_arguments = any(isinstance(base, ast.Subscript) for base in node.bases)
    return has_arguments or bool(getattr(node, "type_params", ()))


def _may_be_structural(node: ast.ClassDef) -> bool:
    is_tuple = any(is_named(base, "NamedTuple") for base in node.bases)
    return is_tuple or not any(isinstance(each, FUNCTIONS) for each in node.body)

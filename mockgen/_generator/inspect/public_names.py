"""The name under which a generated file should import a class or an alias."""

from __future__ import annotations

from mypy.nodes import SymbolNode, SymbolTableNode, TypeAlias, TypeInfo

from ..model import Name, Spelling
from .program import Program

_MOVED = {
    "typing.AbstractSet": Name("collections.abc", "Set"),
    "typing.ContextManager": Name("contextlib", "AbstractContextManager"),
    "typing.AsyncContextManager": Name("contextlib", "AbstractAsyncContextManager"),
    "builtins.ellipsis": Name("types", "EllipsisType"),
}
_FOR_CHECKERS = "type_check_only"
_PUBLIC_TWINS = {"typing": "collections.abc", "_collections_abc": "collections.abc"}


def is_private(name: str) -> bool:
    return any(part.startswith("_") for part in name.split("."))


def is_exported(program: Program, module: str, name: str, symbol: SymbolTableNode) -> bool:
    """Whether strict checkers let others import a name that this module has itself imported."""
    if symbol.module_hidden:
        return False
    if program.is_stub(module):
        return True
    if "__all__" in program.trees[module].names:
        return symbol.module_public
    imports = program.syntax(module)["imports"]
    return imports.get(name, "*" in imports)


class PublicNames:
    """Only modules that the target imports are looked at: others depend on what else was built."""

    def __init__(self, program: Program, target: str) -> None:
        self._program = program
        self._target = target
        self._closure = program.closure(target)
        self._known: dict[str, Spelling | None] = {}

    def of(self, node: TypeInfo | TypeAlias) -> Spelling | None:
        """None for what cannot be imported, such as a class inside a function."""
        if node.fullname not in self._known:
            self._known[node.fullname] = self._find(node)
        return self._known[node.fullname]

    def home(self, node: TypeInfo | TypeAlias) -> str:
        if isinstance(node, TypeInfo):
            return node.module_name
        return node.fullname.rpartition(".")[0]

    def _find(self, node: TypeInfo | TypeAlias) -> Spelling | None:
        if node.fullname in _MOVED:
            return (_MOVED[node.fullname],)
        home = self.home(node)
        outer, *inner = node.fullname.removeprefix(f"{home}.").split(".")
        top = found = self._lookup(home, outer)
        for part in inner:
            symbol = found.names.get(part) if isinstance(found, TypeInfo) else None
            found = symbol.node if symbol else None
        if top is None or found is None or found.fullname != node.fullname:
            return None
        module = next((m for m in self._candidates(home) if self._offers(m, outer, top)), home)
        is_internal = self._program.is_standard(module) and is_private(f"{module}.{outer}")
        name = Name(
            module,
            outer,
            is_untyped=self._program.is_untyped(module),
            is_internal=is_internal,
            is_for_checkers=is_internal or self._is_for_checkers(node),
            is_deprecated=any(getattr(each, "deprecated", None) for each in (top, node)),
            is_ignored=any(map(self._program.is_ignored, {home, module})),
        )
        return (name, *(f".{part}" for part in inner))

    def _is_for_checkers(self, node: TypeInfo | TypeAlias) -> bool:
        program, home = self._program, self.home(node)
        if isinstance(node, TypeAlias) or program.is_standard(home):
            return False
        # Asking the syntax means parsing the module, so those that cannot have it are passed over.
        may_be = program.is_stub(home) or program.is_own(home) or self._lookup(home, _FOR_CHECKERS)
        return bool(may_be) and _FOR_CHECKERS in program.class_syntax(node)["decorators"]

    def _candidates(self, home: str) -> list[str]:
        if home == self._target:
            return []
        parts = home.split(".")
        found = [".".join(parts[:end]) for end in range(1, len(parts))]
        if is_private(home) or home.startswith(f"{self._target}."):
            found.insert(0, self._target)
        if self._program.is_standard(home):
            found.insert(0, _PUBLIC_TWINS.get(home, home.lstrip("_")))
            if found[0] not in self._closure:
                self._program.note_missing(found[0])
        return [module for module in found if module in self._closure and module != home]

    def _lookup(self, module: str, name: str) -> SymbolNode | None:
        tree = self._program.trees.get(module)
        symbol = tree.names.get(name) if tree else None
        return symbol.node if symbol else None

    def _offers(self, module: str, name: str, node: SymbolNode) -> bool:
        if self._lookup(module, name) is not node:
            return False
        return is_exported(self._program, module, name, self._program.trees[module].names[name])

"""How a test file can name a module or a class, and the import that this takes."""

import ast
import keyword
from collections.abc import Iterator
from functools import cache

from ..find.suite import Suite
from ..model import Code, Imported, Left
from ..resolve import scopes
from ..resolve.project import is_standard
from ..resolve.resolver import Resolver
from ..resolve.values import Module, Value
from ..source import Def, Source, ancestors, is_read, parent, position, source_of, statement_of

_NOT_EVERYWHERE = """crypt curses dbm fcntl grp msvcrt nis nt posix pty pwd readline resource syslog
termios tkinter tomllib tty winreg winsound""".split()
_GUARDS = "ImportError importorskip skip skipIf skipUnless skipif syspath_prepend".split()


class Speller:
    def __init__(self, resolver: Resolver, suite: Suite) -> None:
        self._resolver = resolver
        self._suite = suite
        self._promised: dict[tuple[Source, str], object] = {}
        self.loaded: set[str] = set()  # the modules that a run of the tests has imported
        self._loaded_by = cache(self._read_loaded)

    def existing(self, value: Value, word: str, at: ast.AST) -> str | None:
        """A name that stands for it there already."""
        renamed = (vars(each).get("asname") for each in source_of(at).named(word))
        for name in (word, *filter(None, renamed)):
            bindings = scopes.lookup(name, at)
            is_plain = len(bindings) == 1 and isinstance(bindings[0], ast.alias | ast.stmt)
            if is_plain and _is_there(bindings[0], at) and self._resolver.bound(bindings) == value:
                return name
        return None

    def module(self, name: str, at: ast.AST) -> Code:
        package, _, last = name.rpartition(".")
        top = name.partition(".")[0]
        if found := self.existing(Module(name), last, at):
            return found
        has_top = self.existing(Module(top), top, at) == top
        if name == "os.path":
            return (self.module("os", at), ".path")
        if has_top and source_of(at).named(name):
            return name
        if not package:
            renamed = Imported(name, None, f"{name}_")
            return self._imported(at, Module(name), Imported(name), renamed)
        options = [
            Imported(package, last),
            Imported(name),
            Imported(package, last, f"{last}_module"),
        ]
        return self._imported(at, Module(name), *options, loads=name)

    def member(self, value: Value, module: str, name: str, at: ast.AST) -> Code:
        """Of what a module has under a name."""
        if found := self.existing(value, name, at):
            return found
        try:
            return self._imported(at, value, Imported(module, name))
        except Left:
            return (self.module(module, at), f".{name}")

    def variable(self, wanted: str, at: ast.AST) -> str:
        """A name for a new local variable."""
        scope = [statement_of(at), *scopes.functions_around(at)][-1]
        names = (f"{wanted}{number if number > 1 else ''}" for number in range(1, 1000))
        return next(
            name
            for name in names
            if not keyword.iskeyword(name) and not scopes.lookup(name, at)
            if not any(isinstance(n, ast.Name) and n.id == name for n in ast.walk(scope))
            if self._promised.setdefault((source_of(at), f"{id(scope)} {name}"), at) is at
            if (source_of(at), name) not in self._promised
        )

    def _imported(self, at: ast.AST, value: Value, *options: Imported, loads: str = "") -> Imported:
        source = source_of(at)
        for option in options:
            word = str(option).partition(".")[0]
            meant = value if word == str(option) else Module(word)
            if self._is_free(word, meant, at):
                self._promised[source, word] = meant
                if self._is_safe(loads or option.module, at):
                    return option
                return Imported(option.module, option.name, option.alias, _outermost(at))
        raise Left("the name of its target stands for something else here", str(options[0]))

    def _is_free(self, word: str, meant: Value, at: ast.AST) -> bool:
        source = source_of(at)
        if self._promised.get((source, word), meant) != meant:
            return False
        if not all(is_read(e) or type(e) in (ast.alias, ast.Attribute) for e in source.named(word)):
            return False  # even in another function, so that the file has one spelling
        for bindings in (scopes.lookup(word, at), scopes.bindings_in(source.tree).get(word)):
            is_alias = all(isinstance(each, ast.alias) for each in bindings or ())
            if bindings and not (is_alias and self._resolver.bound(bindings) == meant):
                return False
        if any(scopes.scope_of(each) is not source.tree for each in scopes.lookup(word, at)):
            return False
        names = (each for each in source.named(word) if isinstance(each, ast.Name))
        return all(scopes.lookup(word, each) for each in names)  # or else it is a builtin

    def _is_safe(self, module: str, at: ast.AST) -> bool:
        """Whether importing it at the top changes nothing. It may need what is not installed."""
        if is_standard(module):
            return module.partition(".")[0] not in _NOT_EVERYWHERE
        guards = (each for word in _GUARDS for each in source_of(at).named(word))
        guarded = set(map(scopes.scope_of, guards))
        is_proven = module in self.loaded and guarded.isdisjoint(ancestors(at))
        return is_proven or module in self._loaded_by(source_of(at))

    def _read_loaded(self, source: Source) -> set[str]:
        project = self._resolver.project
        conftests = [each for each in self._suite.conftests_of(source) if each is not source]
        pending = scopes.leading_imports(source.tree) + [s for c in conftests for s in c.tree.body]
        loaded: set[str] = set()
        while pending:
            for name in _modules_in(pending.pop()):
                if name not in loaded and project.exists(name):
                    loaded.add(name)
                    if project.is_own_module(name) and (found := project.module(name)):
                        pending += found.tree.body
        return loaded


def _outermost(at: ast.AST) -> ast.AST:
    """Its statement in the body of its function, or else the class that it decorates."""
    inner = (each for each in (at, *ancestors(at)) if isinstance(parent(each), Def))
    return next(inner, statement_of(at))


def _is_there(binding: ast.AST, at: ast.AST) -> bool:
    scope = scopes.scope_of(binding)
    if isinstance(scope, ast.Module):
        return not scopes.is_for_checkers(binding)
    statement = parent(binding) if isinstance(binding, ast.alias) else binding
    return parent(statement) is scope and position(binding) < position(at)


def _modules_in(statement: ast.stmt) -> Iterator[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        start = scopes.imported_module(statement) if isinstance(statement, ast.ImportFrom) else ""
        for alias in statement.names:
            parts = f"{start}.{alias.name}".lstrip(".").split(".")
            yield from (".".join(parts[:end]) for end in range(1, len(parts) + 1))

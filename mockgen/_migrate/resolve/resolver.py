"""From an expression to what it stands for, by imports, annotations and plain assignments."""

import ast
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ..source import Def, is_read, literal, parent, source_of, word_of
from . import scopes
from .project import Project
from .values import (
    Class,
    Data,
    Function,
    Instance,
    Module,
    SomeFunction,
    Value,
    has_yield,
)

_DEEPEST = 60
_DATA = ast.Constant | ast.JoinedStr | ast.List | ast.Tuple | ast.Set | ast.Dict | ast.ListComp


class Resolver:
    """None means unknown. `fixture_for` gives the fixture that fills a parameter, if one does."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.fixture_for: Callable[[ast.arg], Def | None] = lambda parameter: None
        self._known: dict[object, Value] = {}
        self._lineages: dict[Class, list[Class | None]] = {}
        self._depth = 0

    def _once(self, key: object, work: Callable[[], Value]) -> Value:
        if key not in self._known and self._depth < _DEEPEST:
            self._known[key] = None  # what a definition in a circle gives
            self._depth += 1
            self._known[key] = work()
            self._depth -= 1
        return self._known.get(key)

    def value(self, node: ast.AST) -> Value:
        return self._once(node, lambda: self._value(node))

    def _value(self, node: ast.AST) -> Value:
        match node:
            case ast.Name(word):
                if bindings := scopes.lookup(word, node):
                    return self.bound(bindings)
                stars = self._starred(source_of(node).tree, word)
                return stars or self.member(Module("builtins"), word)
            case ast.Attribute(holder, word):
                found = self.member(self.value(holder), word)
                if isinstance(found, Function) and isinstance(found.holder, Instance):
                    return self._result(found) if found.is_property else found
                return found
            case ast.Call(callee):
                called = self.value(callee)
                return Instance(called) if isinstance(called, Class) else self._result(called)
            case ast.Lambda():
                return SomeFunction()
        return Data() if isinstance(node, _DATA) and literal(node) is not None else None

    def member(self, holder: Value, word: str) -> Value:
        return self._once((holder, word), lambda: self._member(holder, word))

    def _member(self, holder: Value, word: str) -> Value:
        if isinstance(holder, Module):
            source = self.project.module(holder.name)
            bindings = scopes.bindings_in(source.tree).get(word) if source else None
            found = self.bound(bindings) if bindings else None
            if not found and self.project.exists(f"{holder.name}.{word}"):
                return Module(f"{holder.name}.{word}")
            return found if bindings or not source else self._starred(source.tree, word)
        if not isinstance(holder, Class | Instance):
            return None
        lineage = self.lineage(holder if isinstance(holder, Class) else holder.of)
        if isinstance(holder, Instance) and (stores := list(_assigned_to_self(lineage, word))):
            declared = (self.bound([each]) for each in stores)
            return _agreed(each for each in declared if each)
        for cls in lineage:
            if cls is None:
                return None  # an unknown base may have it
            if bindings := scopes.bindings_in(cls.node).get(word):
                found = self.bound(bindings)
                if isinstance(found, Function):  # an alias would share another name's patch
                    return Function(found.node, holder) if found.node in bindings else None
                return found
        return None

    def _starred(self, tree: ast.Module, word: str) -> Value:
        stars = (parent(each) for each in scopes.bindings_in(tree).get("*", ()))
        modules = [scopes.imported_module(e) for e in stars if isinstance(e, ast.ImportFrom)]
        found = (self.member(Module(each), word) for each in reversed(modules))
        return next(filter(None, found), None)

    def bound(self, bindings: list[ast.AST]) -> Value:
        """What a name holds, if all that binds it agrees."""
        if all(isinstance(each, Def) for each in bindings):
            written = [each for each in bindings if isinstance(each, Def)]
            real = [each for each in written if "overload" not in scopes.decorators_of(each)]
            if source_of(written[0]).is_stub or len(real) < 2 or Function(real[0]).is_property:
                return Function((real or written)[0])
        values = [self._once((each,), partial(self._binding, each)) for each in bindings]
        if source_of(bindings[0]).is_stub:
            return next(filter(None, values), None)
        # None is what a name holds before it is set, or when an import has failed.
        pairs = zip(bindings, values, strict=True)
        return _agreed([v for b, v in pairs if literal(_value_given(b)) is not None] or values)

    def _binding(self, node: ast.AST) -> Value:
        if isinstance(node, ast.alias):
            module, name = scopes.import_of(node)
            if not self.project.exists(module):
                return None
            return self.member(Module(module), name) if name else Module(module)
        if isinstance(node, ast.ClassDef):
            return Class(node)
        if isinstance(node, Def):
            return Function(node)
        annotation = vars(node if isinstance(node, ast.arg) else parent(node)).get("annotation")
        if annotation and (found := self.annotated(annotation)):
            return found
        if isinstance(node, ast.arg):
            fixture = self.fixture_for(node)
            return self._result(Function(fixture), True) if fixture else _receiver_of(node)
        return self.value(given) if (given := _value_given(node)) else None

    def annotated(self, node: ast.expr) -> Value:
        """A value of the type that an annotation names."""
        match node:
            case ast.BinOp(left, _, right):
                return _agreed(self.annotated(e) for e in (left, right) if literal(e) is not None)
            case ast.Subscript(generic, inner):
                if word_of(generic) in ("Optional", "Final", "ClassVar"):
                    return self.annotated(inner)
                return None if word_of(generic) in ("type", "Type") else self.annotated(generic)
        cls = None if word_of(node) in ("Any", "Callable", "object") else self.value(node)
        return Instance(cls) if isinstance(cls, Class) else None

    def _result(self, called: Value, is_fixture: bool = False) -> Value:
        if not isinstance(called, Function):
            return None
        function = called.node
        kind = ast.Yield if is_fixture and has_yield(function) else ast.Return
        if kind is ast.Return and has_yield(function):
            return None
        if function.returns and kind is ast.Return and (found := self.annotated(function.returns)):
            return found
        given = (vars(e)["value"] for e in scopes.own_nodes(function) if isinstance(e, kind))
        return _agreed(self.value(each) for each in given if each)

    def lineage(self, cls: Class) -> list[Class | None]:
        """A class and its bases, with None for one that is unknown."""
        if cls not in self._lineages:
            self._lineages[cls] = [cls]
            found: list[Class | None] = [cls]
            for written in cls.node.bases:
                head = written.value if isinstance(written, ast.Subscript) else written
                if word_of(head) not in ("ABC", "Generic", "Protocol", "object"):
                    base = self.value(head)
                    found += self.lineage(base) if isinstance(base, Class) else [None]
            self._lineages[cls] = list(dict.fromkeys(reversed(found)))[::-1]
        return self._lineages[cls]

    def descends(self, cls: Class, name: str) -> bool:
        return any(each and each.node.name == name for each in self.lineage(cls))


def _assigned_to_self(lineage: list[Class | None], word: str) -> Iterator[ast.AST]:
    for cls in filter(None, lineage):
        for node in source_of(cls.node).named(word):
            is_own = word_of(getattr(node, "value", node)) in ("self", "cls")
            if is_own and not is_read(node) and scopes.class_around(node) is cls.node:
                yield node


def _agreed(values: Iterable[Value]) -> Value:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _value_given(binding: ast.AST) -> ast.expr | None:
    statement = parent(binding)
    is_plain = isinstance(statement, ast.Assign | ast.AnnAssign | ast.NamedExpr)
    return vars(statement)["value"] if is_plain else None


def _receiver_of(parameter: ast.arg) -> Value:
    function = scopes.scope_of(parameter)
    if not isinstance(function, Def) or scopes.parameters_of(function)[:1] != [parameter]:
        return None
    owner, decorators = Function(function).owner, scopes.decorators_of(function)
    if owner is None or "staticmethod" in decorators:
        return None
    return owner if "classmethod" in decorators else Instance(owner)

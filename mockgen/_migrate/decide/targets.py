"""What a patch replaces, and what it is told to put there."""

from __future__ import annotations

import ast
from typing import NamedTuple

from ..find.origins import MOCK_CLASSES, api_name, made_by
from ..model import Code, Left, Origin
from ..resolve.resolver import Resolver
from ..resolve.scopes import lookup
from ..resolve.sites import Slot, module_name
from ..resolve.values import Class, Function, Module, Value
from ..source import literal, parent, source_of, word_of
from .spelling import Speller

UNKNOWN = "its target cannot be found without running the code"


class Target(NamedTuple):
    """`path` is what `patch` was given. `patch.object` has the expression `written` as well."""

    path: list[str]
    written: ast.expr | None
    holder: Value
    value: Value

    @property
    def name(self) -> str:
        return self.path[-1]

    def slot(self, resolver: Resolver) -> Slot | None:
        holder = self.holder
        return Slot(module_name(resolver, holder), self.name) if type(holder) is Module else None

    def spelled(self, speller: Speller, resolver: Resolver, at: ast.AST) -> Code:
        if self.written is not None:
            is_simple = isinstance(
                self.written, ast.Name | ast.Attribute | ast.Call | ast.Subscript
            )
            return (self.written if is_simple else ("(", self.written, ")"), f".{self.name}")
        if self.path[:-1] == ["builtins"] and not lookup(self.name, at):
            return self.name
        steps = _steps(resolver, self.path)
        last = max(index for index, each in enumerate(steps) if isinstance(each, Module))
        module, first = vars(steps[last])["name"], steps[last + 1]
        name, *rest = self.path[last + 1 :]
        if isinstance(first, Class):
            home = source_of(first.node)
            is_exported = home.is_stub or f"{home.module}.".startswith(f"{module}.")
            module = module if is_exported or name != first.node.name else home.module
            return (speller.member(first, module, name, at), *(f".{each}" for each in rest))
        is_home = isinstance(first, Function) and source_of(first.node).module == module
        if is_home and not rest and (found := speller.existing(first, name, at)):
            return found
        return (speller.module(module, at), *(f".{each}" for each in (name, *rest)))


def target_of(origin: Origin, resolver: Resolver) -> Target:
    return named_target(origin.call.args, origin.maker != "patch", resolver)


def named_target(args: list[ast.expr], has_object: bool, resolver: Resolver) -> Target:
    text = _text(args[has_object]) if len(args) > has_object else None
    if text is None:
        raise Left("its target is worked out when the test runs")
    if has_object:
        holder = resolver.value(args[0])
        path = [*filter(None, map(word_of, ast.walk(args[0]))), text]
        return Target(path, args[0], holder, resolver.member(holder, text))
    path = text.split(".")
    steps = _steps(resolver, path)
    return Target(path, None, steps[-2] if path[1:] else None, steps[-1])


def _steps(resolver: Resolver, path: list[str]) -> list[Value]:
    steps: list[Value] = [Module(path[0]) if resolver.project.exists(path[0]) else None]
    for word in path[1:]:
        steps.append(resolver.member(steps[-1], word))
    return steps


def _text(node: ast.expr) -> str | None:
    """A string, which may be put together from constants."""
    parts: list[str | None]
    match node:
        case ast.Constant(str(text)):
            return text
        case ast.Name("__name__"):
            return source_of(node).module
        case ast.Name(word) if len(bindings := lookup(word, node)) == 1:
            statement = parent(bindings[0])
            is_above = isinstance(statement, ast.Assign) and statement.lineno < node.lineno
            return _text(vars(statement)["value"]) if is_above else None
        case ast.FormattedValue(inner, -1, None):
            return _text(inner)
        case ast.BinOp(left, ast.Add(), right):
            parts = [_text(left), _text(right)]
        case ast.JoinedStr(values):
            parts = [_text(each) for each in values]
        case _:
            return None
    return None if None in parts else "".join(filter(None, parts))


class Options(NamedTuple):
    """`kind` is the class of mock that is asked for. `new` is a replacement that is no mock."""

    kind: str
    new: ast.expr | None
    has_spec: bool
    settings: dict[str, ast.expr]


def options_of(origin: Origin) -> Options:
    extra = origin.call.args[1 if origin.maker == "patch" else 2 :]
    settings = settings_of(origin.call)
    if len(extra) > 1 or (origin.maker == "spy" and (extra or settings)):
        raise Left("it has an option that mockgen lacks", ast.unparse(origin.call.func))
    new = extra[0] if extra else settings.pop("new", None)
    kind = ""
    if isinstance(new, ast.Call) and made_by(new) in {*MOCK_CLASSES, "PropertyMock"}:
        if new.args or settings:
            raise Left("it has an option that mockgen lacks", "spec")
        kind, settings, new = made_by(new), settings_of(new), None
    elif maker := settings.pop("new_callable", None):
        kind = api_name(maker)
        if kind not in ("Mock", "MagicMock", "AsyncMock", "PropertyMock"):
            raise Left("it has an option that mockgen lacks", f"new_callable={ast.unparse(maker)}")
    has_spec = origin.maker == "spy" or literal(settings.get("autospec")) is True
    for name in ("autospec", "spec", "spec_set", "create"):
        if literal(settings.get(name)) in (False, None) or (
            literal(settings.get(name)) is True and name != "create"
        ):
            del settings[name]
    settings.pop("name", None)
    if unknown := settings.keys() - {"return_value", "side_effect", "wraps"}:
        raise Left("it has an option that mockgen lacks", f"{min(unknown)}=")
    return Options(kind, new, has_spec, settings)


def settings_of(call: ast.Call) -> dict[str, ast.expr]:
    if any(isinstance(e, ast.Starred) for e in call.args) or not all(k.arg for k in call.keywords):
        raise Left("its options are worked out when the test runs")
    return {each.arg or "": each.value for each in call.keywords}


def is_the_target(node: ast.expr, target: Target, resolver: Resolver) -> bool:
    """Whether an answer is the real thing, as in `wraps=os.listdir`."""
    if target.written is not None:
        return ast.unparse(node) == f"{ast.unparse(target.written)}.{target.name}"
    return isinstance(target.value, Function) and resolver.value(node) == target.value

"""What a patch replaces, and what it is told to put there."""

import ast
from typing import NamedTuple

from ..._observe import Real
from ..find.origins import ANSWERS, api_name, made_by, replacement_of
from ..model import Code, Left, Origin
from ..resolve.resolver import Resolver
from ..resolve.scopes import lookup
from ..resolve.sites import Slot, module_name
from ..resolve.values import Class, Function, Instance, Module, Value
from ..source import literal, parent, source_of, word_of
from .spelling import Speller

NO_SUCH_OPTION = "it has an option that mockgen lacks"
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

    def __str__(self) -> str:
        return ".".join([ast.unparse(self.written), self.name] if self.written else self.path)

    def slot(self, resolver: Resolver) -> Slot | None:
        holder = self.holder
        return Slot(module_name(resolver, holder), self.name) if type(holder) is Module else None

    def spelled(self, speller: Speller, resolver: Resolver, at: ast.AST) -> Code:
        if self.written is not None:
            is_simple = type(self.written) in (ast.Name, ast.Attribute, ast.Call, ast.Subscript)
            return (self.written if is_simple else ("(", self.written, ")"), f".{self.name}")
        is_built_in = self.value and self.value == resolver.member(Module("builtins"), self.name)
        if is_built_in and not lookup(self.name, at):
            return self.name
        steps = _steps(resolver, self.path)
        if steps[0] is None:
            raise Left(UNKNOWN, str(self))
        last = max(index for index, each in enumerate(steps) if isinstance(each, Module))
        module, first = vars(steps[last])["name"], next(iter(steps[last + 1 :]), None)
        names = self.path[last + 1 :]
        if isinstance(first, Class):
            home = source_of(first.node)
            is_exported = home.is_stub or f"{home.module}.".startswith(f"{module}.")
            module = module if is_exported or names[0] != first.node.name else home.module
            return (speller.member(first, module, names[0], at), *(f".{e}" for e in names[1:]))
        is_home = isinstance(first, Function) and source_of(first.node).module == module
        if is_home and not names[1:] and (found := speller.existing(first, names[0], at)):
            return found
        return (speller.module(module, at), *(f".{each}" for each in names))

    def owner(self, speller: Speller, resolver: Resolver, at: ast.AST) -> Code:
        """What has the attribute."""
        above = Target(self.path[:-1], None, None, None)
        return self.written or above.spelled(speller, resolver, at)


def value_of(real: Real | None, resolver: Resolver) -> Value:
    """What the source has for something that a run met."""
    path = [*real.module.split("."), *filter(None, real.name.split("."))] if real else [""]
    value = _steps(resolver, path)[-1]
    return Instance(value) if real and real.kind == "instance" and type(value) is Class else value


def target_of(origin: Origin, resolver: Resolver) -> Target:
    return named_target(origin.call.args, origin.maker not in ("patch", "patch.dict"), resolver)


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
    settings, new, kind = settings_of(origin.call), replacement_of(origin.call), ""
    settings.pop("new", None)
    extra = origin.call.args[2 if origin.maker == "patch" else 3 :]
    if extra or (origin.kind == "spies" and settings):
        raise Left(NO_SUCH_OPTION, ast.unparse(origin.call.func))
    if isinstance(new, ast.Call) and origin.makes_a_mock:
        kind, settings, new = made_by(new), settings | settings_of(new), None
    elif maker := settings.pop("new_callable", None):
        kind = api_name(maker)
        if kind not in ("Mock", "MagicMock", "AsyncMock", "PropertyMock", "mock_open"):
            raise Left(NO_SUCH_OPTION, f"new_callable={ast.unparse(maker)}")
    has_spec = origin.maker == "spy" or literal(settings.get("autospec")) is True
    for name in ("autospec", "spec", "spec_set", "create"):
        is_needless = name != "create" or kind == "mock_open"
        if literal(settings.get(name)) in ((False, None, True) if is_needless else (False, None)):
            del settings[name]
    settings.pop("name", None)
    if unknown := settings.keys() - ({"read_data"} if kind == "mock_open" else {"wraps", *ANSWERS}):
        raise Left(NO_SUCH_OPTION, f"{min(unknown)}=")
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

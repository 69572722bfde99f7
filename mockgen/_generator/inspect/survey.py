"""The classes that a module holds, and which of them are worth a mock."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from mypy import nodes
from mypy import types as t

from ..choices import Candidate
from .callables import alternatives, is_callable
from .declaration import Declaration
from .members import is_assigned_method
from .mocked_names import declarations, is_private_member
from .program import Program
from .public_names import is_exported, is_private

_SPECIAL = (
    "builtins.object",
    "types.NoneType",
    "typing.NamedTuple",
    "typing_extensions.NamedTuple",
)
# Having only these does not make a class more than data.
_OF_VALUES = {f"__{name}__" for name in "str format lt le gt ge setattr delattr".split()}


def classes_in(tree: nodes.MypyFile) -> Iterator[tuple[str, nodes.TypeInfo]]:
    """Every class that can be reached by a dotted name, nested and imported ones too."""
    for name, symbol in sorted(tree.names.items()):
        if name.isidentifier() and not symbol.module_hidden and (info := _class_of(symbol.node)):
            yield from _with_nested(name, info)


def _class_of(node: nodes.SymbolNode | None) -> nodes.TypeInfo | None:
    if isinstance(node, nodes.TypeAlias) and node.no_args:
        target = t.get_proper_type(node.target)
        return target.type if isinstance(target, t.Instance) else None
    if isinstance(node, nodes.Var) and node.is_inferred:  # as from `connect = Link = links.Link`
        maker = t.get_proper_type(node.type)
        if isinstance(maker, t.FunctionLike) and maker.is_type_obj():
            return maker.type_object()
    return node if isinstance(node, nodes.TypeInfo) else None


def _with_nested(qualname: str, info: nodes.TypeInfo) -> Iterator[tuple[str, nodes.TypeInfo]]:
    yield qualname, info
    for name, symbol in sorted(info.names.items()):
        node = symbol.node
        # mypy makes classes of its own, for the fields of attrs and for a base that is a call.
        is_written = name.isidentifier() and not symbol.plugin_generated
        is_nested = node and node.fullname == f"{info.fullname}.{name}"
        if isinstance(node, nodes.TypeInfo) and is_nested and is_written:
            yield from _with_nested(f"{qualname}.{name}", node)


def survey(program: Program, module: str, only: Collection[str] | None) -> list[Candidate]:
    found = []
    for qualname, info in classes_in(program.trees[module]):
        if only is not None and qualname not in only:
            continue
        is_own = info.module_name == module
        is_public = not is_private(qualname) and _is_offered(program, module, qualname, info)
        refusal = _refusal(info)
        is_apart = is_loose_alias(program, module, qualname, info)
        skipped = refusal or (_reason_to_skip(program, info, is_apart) if is_public else None)
        identity = f"{module}.{qualname}" if is_apart else info.fullname
        found.append(Candidate(qualname, identity, is_own, is_public, skipped, not refusal))
    return found


def is_loose_alias(program: Program, module: str, qualname: str, info: nodes.TypeInfo) -> bool:
    """An alias in a stub, or of another package's class, may be a class of its own at run time."""
    node = program.trees[module].names[qualname.partition(".")[0]].node
    if not isinstance(node, nodes.TypeAlias):
        return False
    return program.is_stub(node.fullname.rpartition(".")[0]) or not _is_related(module, info)


def _is_related(module: str, info: nodes.TypeInfo) -> bool:
    return info.module_name.lstrip("_").partition(".")[0] == module.partition(".")[0]


def _is_offered(program: Program, module: str, qualname: str, info: nodes.TypeInfo) -> bool:
    tree = program.trees[module]
    name = qualname.partition(".")[0]
    symbol = tree.names[name]
    home = info.module_name
    is_related = _is_related(module, info)
    if isinstance(symbol.node, nodes.Var):
        return False  # checkers take it for no class, so it is mocked only by name
    is_alias = isinstance(symbol.node, nodes.TypeAlias)
    if is_alias and not is_related and (program.is_standard(home) or "__all__" not in tree.names):
        return False  # often a checker's stand-in for something else, as `EmailStr = str` is
    if "__all__" in tree.names:
        if symbol.module_public:
            return True
        if not program.syntax(module)["has_computed_all"]:
            return False
    if home == module or home.startswith(f"{module}.") or symbol.fullname == f"{module}.{name}":
        return True
    is_starred = name not in program.syntax(module)["imports"]
    return (is_related or not is_starred) and is_exported(program, module, name, symbol)


def _refusal(info: nodes.TypeInfo) -> str | None:
    if info.typeddict_type:
        return "it is a TypedDict, which is a plain dict at run time"
    if info.is_newtype:
        return "it is a NewType, which is its base type at run time"
    if info.fullname in _SPECIAL:
        return "type checkers allow no subclass of it"
    return None


def _reason_to_skip(program: Program, info: nodes.TypeInfo, is_alias: bool) -> str | None:
    if info.is_enum:
        return "it is an enum"
    if info.has_base("builtins.BaseException"):
        return "it is an exception"
    if any(base.is_named_tuple for base in info.mro):
        return "it is a named tuple"
    if "type_check_only" in program.class_syntax(info)["decorators"] and not is_alias:
        return "it exists only for type checkers"
    if info.fallback_to_any or any(_has_behaviour(program, info)):
        return None
    return "it holds only data"


def _has_behaviour(program: Program, info: nodes.TypeInfo) -> Iterator[bool]:
    package = info.module_name.partition(".")[0]
    for declared in declarations(program, info):
        owner = declared.owner
        # What a model inherits from its framework, such as `model_dump`, is not its own behaviour.
        if is_transformed(owner) and owner.module_name.partition(".")[0] != package:
            continue
        if is_private_member(program, info, owner, declared.name):
            continue
        node = declared.node
        if isinstance(node, nodes.Var):
            yield owner.is_protocol or is_assigned_method(declared, node)
            yield _is_operation(program, declared, node)
        else:
            yield declared.name not in _OF_VALUES


def _is_operation(program: Program, declared: Declaration, variable: nodes.Var) -> bool:
    """Whether an attribute does the work of a method, as in a gRPC stub. A field does not."""
    if "dataclass" in declared.owner.metadata or "attrs" in declared.owner.metadata:
        return False
    items = alternatives(variable.type) if variable.type else []
    if all(isinstance(each, t.AnyType) for each in items):
        return declared.name in program.class_syntax(declared.owner)["wired"]
    return all(map(is_callable, items))


def is_transformed(info: nodes.TypeInfo) -> bool:
    """Whether a base class or the metaclass is a `dataclass_transform`."""
    metaclasses = info.metaclass_type.type.mro if info.metaclass_type else []
    return any(each.dataclass_transform_spec for each in [*info.mro, *metaclasses])

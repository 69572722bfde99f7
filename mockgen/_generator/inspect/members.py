"""Which names of a class become members of its mock, and of what kind."""

from __future__ import annotations

import keyword
from collections.abc import Iterator
from dataclasses import replace

from mypy import nodes
from mypy import types as t

from ..model import (
    ANY,
    NONE,
    STR,
    Attribute,
    Kind,
    Member,
    Method,
    Parameter,
    Signature,
    Visibility,
)
from .attributes import descriptor_value, read_property, read_variable, variable_type
from .callables import is_callable
from .declaration import Declaration, function_of, instance_of, is_property
from .methods import assigned_method, binding_of, read_method
from .overrides import can_override, is_implemented_soundly
from .partials import is_partial_method, read_partial_method
from .program import Program
from .signatures import SignatureReader
from .spelling import Speller

_HOOKS = ("__getattr__", "__setattr__", "__delattr__")
# What makes a mock an object and a class in its own right: creation, identity, copying, layout.
# This and `_is_special` repeat the runtime's, whose import would slow every run after an edit.
_RESERVED = {"TYPE_CHECKING"} | {
    f"__{name}__"
    for name in """annotate annotate_func annotations buffer class class_getitem copy deepcopy del
    dict dir doc eq getattribute getnewargs getnewargs_ex getstate hash init init_subclass module
    mro_entries ne new post_init qualname reduce reduce_ex release_buffer replace repr setstate
    sizeof slots subclasshook""".split()
}
_OF_MOCK = ("__init__", "__new__", "__init_subclass__")
_SETTLED_STUBS = ("typing", "contextlib", "os")
_MEMBER_NODES = (nodes.FuncDef, nodes.Decorator, nodes.OverloadedFuncDef, nodes.Var)


def declarations(program: Program, info: nodes.TypeInfo) -> Iterator[Declaration]:
    """The declarations that a mock of this class has to answer for, by name."""
    owners: dict[str, nodes.TypeInfo] = {}
    for base in info.mro:
        for name in base.names:
            owners.setdefault(name, base)
    instance = instance_of(info)
    for name, owner in sorted(owners.items()):
        if owner is info.mro[-1] or not name.isidentifier() or keyword.iskeyword(name):
            continue
        is_required = _is_required(program, info, owner, name)
        symbol = owner.names[name]
        is_private = is_private_member(program, info, owner, name)
        if is_private and not (program.is_own(owner.module_name) and _is_stubbable(name, symbol)):
            continue
        if not isinstance(symbol.node, _MEMBER_NODES):
            continue
        if symbol.plugin_generated and name.startswith("_"):
            continue
        if not is_required and not _is_mocked(name, symbol.node):
            continue
        syntax = program.class_syntax(owner)
        original = syntax["aliases"].get(name, name)
        node = owner.names[original].node if original in owner.names else None
        if not isinstance(node, _MEMBER_NODES):
            original, node = name, symbol.node
        definitions = syntax["functions"].get(original, [])
        yield Declaration(name, node, owner, instance, definitions, symbol.implicit)


def is_private_member(
    program: Program, info: nodes.TypeInfo, owner: nodes.TypeInfo, name: str
) -> bool:
    is_marked = name.startswith("_") and not _is_special(name)
    return is_marked and not (owner.is_protocol or _is_required(program, info, owner, name))


def _is_stubbable(name: str, symbol: nodes.SymbolTableNode) -> bool:
    """Whether the views name this private member. They name attributes, and no methods."""
    is_attribute = isinstance(symbol.node, nodes.Var) or is_property(symbol.node)
    return is_attribute and not name.startswith(("__", "_mockgen"))


def _is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def _is_required(program: Program, info: nodes.TypeInfo, owner: nodes.TypeInfo, name: str) -> bool:
    """Whether some checker takes the class for abstract unless the mock declares this name."""
    if name in _OF_MOCK:
        return False
    if any(name == abstract for abstract, _ in info.abstract_attributes):
        return True
    if not owner.is_protocol or name in _RESERVED:
        return False
    node = owner.names[name].node
    if isinstance(node, nodes.Var):
        return not (node.has_explicit_value or _is_special(name))
    return not program.is_stub(owner.module_name)


def _is_mocked(name: str, node: nodes.SymbolNode) -> bool:
    if name in _RESERVED:
        return False
    if not _is_special(name) or name == "__name__":
        return True
    # Tools probe objects for special attributes, and would trip over unstubbed ones.
    if isinstance(node, nodes.Var):
        return isinstance(t.get_proper_type(node.type), t.FunctionLike)
    return not is_property(node) and binding_of(node) == "instance"


def read_member(program: Program, declared: Declaration, speller: Speller, hide: bool) -> Member:
    """`hide` keeps from checkers every member that does not have to be shown."""
    name, node = declared.name, declared.node
    is_required = _is_required(program, declared.instance.type, declared.owner, name)
    reader = SignatureReader(program, speller, declared, is_required)
    member: Member
    if is_partial_method(node):
        member = read_partial_method(program, declared, speller)
    else:
        member = _read(declared, reader, speller)
    if is_private_member(program, declared.instance.type, declared.owner, name):
        return replace(member, visibility=Visibility.VIEWS)
    is_same_kind = isinstance(member, Attribute) == (
        isinstance(node, nodes.Var) or is_property(node)
    )
    is_alias = node is not declared.owner.names[name].node
    is_safe = is_same_kind and not (is_alias or speller.losses) and can_override(declared, member)
    if isinstance(node, nodes.Var):
        is_safe = is_safe and not descriptor_value(declared, variable_type(declared, node))
    elif name in program.class_syntax(declared.owner)["annotated"]:
        is_safe = False  # both a variable and a function, and checkers choose differently
    if name in _HOOKS:
        member, is_safe = _hook(member), False
    home = declared.owner.module_name
    if not is_required:
        # Each checker has its own copy of the standard stubs, and of some for untyped packages.
        hide = hide or program.is_standard(home) or program.is_untyped(home)
        # Checkers refuse many overloads as overrides of their very selves.
        hide = hide or (isinstance(node, nodes.OverloadedFuncDef) and not is_property(node))
        hide = hide or (isinstance(member, Attribute) and member.is_class_variable)
        visibility = Visibility.BOTH if is_safe and not hide else Visibility.RUN_TIME
    elif not _is_mocked(name, node):
        visibility = Visibility.CHECKER
    else:
        visibility = Visibility.BOTH if is_safe else Visibility.FORCED
        if is_safe and program.is_standard(home) and home not in _SETTLED_STUBS:
            visibility = Visibility.DOUBTED
        if isinstance(member, Method) and not is_implemented_soundly(member):
            member = replace(member, signature=None)
    return replace(member, visibility=visibility)


def _read(declared: Declaration, reader: SignatureReader, speller: Speller) -> Member:
    node = declared.node
    if isinstance(node, nodes.Var):
        type_ = t.get_proper_type(node.type)
        if isinstance(type_, t.FunctionLike) and is_assigned_method(declared, node):
            is_bound = getattr(type_.items[0], "is_bound", False) or not node.is_inferred
            return assigned_method(declared, type_, reader, "static" if is_bound else "instance")
        return read_variable(declared, node, reader, speller)
    if isinstance(node, nodes.OverloadedFuncDef) and not node.items:
        # A name defined twice, as with the setter of a custom property. mypy keeps only the last.
        if not _is_named_like_property(declared) and node.impl:
            return read_method(declared, reader)
        if not declared.definitions or "setter" not in declared.definitions[-1]["decorators"]:
            unknown = speller.lose("mypy keeps no type for a name that is defined twice")
            return Attribute(declared.name, unknown, unknown)
    if is_property(node) or declared.decorators & {"setter", "getter"}:
        return read_property(declared, reader, speller)
    first = node.items[0] if isinstance(node, nodes.OverloadedFuncDef) else node
    if isinstance(first, nodes.Decorator) and _makes_attribute(declared, first):
        if isinstance(t.get_proper_type(first.var.type), t.Instance):
            return read_variable(declared, first.var, reader, speller)
        found = read_property(declared, reader, speller)
        return Attribute(declared.name, found.type, found.type, calls=found.calls)
    return read_method(declared, reader)


def is_assigned_method(declared: Declaration, variable: nodes.Var) -> bool:
    type_ = t.get_proper_type(variable.type)
    is_in_class = not declared.is_implicit and (variable.is_inferred or _is_special(declared.name))
    if is_partial_method(variable):
        return True
    return is_in_class and isinstance(type_, t.FunctionLike) and not type_.is_type_obj()


def _makes_attribute(declared: Declaration, node: nodes.Decorator) -> bool:
    """Whether decorators turn a function into something that is read, and not called."""
    function = function_of(node)
    assert function
    type_ = t.get_proper_type(node.var.type)
    takes_nothing = len(function.arg_kinds) == 1
    if not isinstance(type_, t.Instance):
        is_untyped = not isinstance(type_, t.FunctionLike)
        return takes_nothing and is_untyped and _is_named_like_property(declared)
    value = descriptor_value(declared, type_)
    if value is None:
        return not is_callable(type_)
    if isinstance(t.get_proper_type(value), t.AnyType):
        return takes_nothing and not is_callable(type_)
    return not is_callable(value)


def _is_named_like_property(declared: Declaration) -> bool:
    """All that there is to go by for a decorator with no types."""
    words = ("property", "reify", "lazy", "attr", "setter")
    return any(word in name.lower() for name in declared.decorators for word in words)


def _hook(found: Member) -> Method:
    """`__getattr__` and its kin, in the one form that the runtime serves."""
    signature = found.signature if isinstance(found, Method) else None
    parameters = [Parameter("name", Kind.POSITIONAL, (STR,), (STR,))]
    result = NONE
    if found.name == "__getattr__":
        is_usable = signature and signature.style == "plain" and not signature.never_returns
        result = signature.result if signature and is_usable else (ANY,)
    elif found.name == "__setattr__":
        value = signature.parameters[-1].type if signature and signature.parameters else (ANY,)
        parameters.append(Parameter("value", Kind.POSITIONAL, value, value))
    return Method(found.name, "instance", Signature(tuple(parameters), result, result))

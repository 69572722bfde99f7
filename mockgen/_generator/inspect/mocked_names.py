"""Which names of a class become members of its mock."""

from __future__ import annotations

import keyword
from collections.abc import Iterator

from mypy import nodes
from mypy import types as t

from .declaration import Declaration, instance_of, is_property
from .methods import binding_of
from .program import Program

# What makes a mock an object and a class in its own right: creation, identity, copying, layout.
# This and `is_special` repeat the runtime's, whose import would slow every run after an edit.
_RESERVED = {"TYPE_CHECKING"} | {
    f"__{name}__"
    for name in """annotate annotate_func annotations buffer class class_getitem copy deepcopy del
    dict dir doc eq getattribute getnewargs getnewargs_ex getstate hash init init_subclass module
    mro_entries ne new post_init qualname reduce reduce_ex release_buffer replace repr setstate
    sizeof slots subclasshook""".split()
}
_OF_MOCK = ("__init__", "__new__", "__init_subclass__")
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
        symbol = owner.names[name]
        is_private = is_private_member(program, info, owner, name)
        # The views name the protected members of the project's own classes.
        is_protected = not name.startswith(("__", "_mockgen"))
        if is_private and not (is_protected and program.is_own(owner.module_name)):
            continue
        if not isinstance(symbol.node, _MEMBER_NODES):
            continue
        if symbol.plugin_generated and name.startswith("_"):
            continue
        if not (must_declare(program, info, owner, name) or is_mocked(name, symbol.node)):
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
    is_marked = name.startswith("_") and not is_special(name)
    return is_marked and not (owner.is_protocol or must_declare(program, info, owner, name))


def is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def must_declare(program: Program, info: nodes.TypeInfo, owner: nodes.TypeInfo, name: str) -> bool:
    """Whether some checker takes the class for abstract unless the mock declares this name."""
    if name in _OF_MOCK:
        return False
    if any(name == abstract for abstract, _ in info.abstract_attributes):
        return True
    if not owner.is_protocol or name in _RESERVED:
        return False
    node = owner.names[name].node
    if isinstance(node, nodes.Var):
        return not (node.has_explicit_value or is_special(name))
    return not program.is_stub(owner.module_name)


def is_mocked(name: str, node: nodes.SymbolNode) -> bool:
    if name in _RESERVED:
        return False
    if not is_special(name) or name == "__name__":
        return True
    # Tools probe objects for special attributes, and would trip over unstubbed ones.
    if isinstance(node, nodes.Var):
        return isinstance(t.get_proper_type(node.type), t.FunctionLike)
    return not is_property(node) and binding_of(node) == "instance"

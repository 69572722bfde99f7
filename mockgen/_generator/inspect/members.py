"""What kind of member a declaration makes, and whether checkers get to see it."""

from __future__ import annotations

from dataclasses import replace

from mypy import nodes
from mypy import types as t
from mypy.erasetype import erase_typevars
from mypy.subtypes import is_same_type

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
from .declaration import Declaration, function_of, is_property
from .methods import assigned_method, read_method
from .mocked_names import is_mocked, is_private_member, is_special, must_declare
from .overrides import can_override, is_implemented_soundly
from .partials import is_partial_method, read_partial_method
from .program import Program
from .signatures import SignatureReader
from .spelling import Speller

_HOOKS = ("__getattr__", "__setattr__", "__delattr__")
_SETTLED_STUBS = ("typing", "contextlib", "os")


def read_member(program: Program, declared: Declaration, speller: Speller, hide: bool) -> Member:
    """`hide` keeps from checkers every member that does not have to be shown."""
    name, node = declared.name, declared.node
    is_required = must_declare(program, declared.instance.type, declared.owner, name)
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
    is_exact = is_same_kind and not (is_alias or speller.losses or speller.is_disputed)
    is_safe = is_exact and can_override(declared, member)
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
    elif not is_mocked(name, node):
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
    is_in_class = not declared.is_implicit and (variable.is_inferred or is_special(declared.name))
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
    # A descriptor that gives what the function returns is a property, even if that can be called.
    returned = t.get_proper_type(erase_typevars(declared.undecorated(function).ret_type))
    is_result = is_same_type(erase_typevars(value), returned)
    return (takes_nothing and is_result) or not is_callable(value)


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

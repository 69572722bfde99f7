"""Attributes: properties, variables, and the values of descriptors."""

from __future__ import annotations

from mypy import nodes
from mypy import types as t
from mypy.erasetype import erase_typevars
from mypy.subtypes import is_subtype

from ..model import Attribute
from .callables import calls_of
from .declaration import UNKNOWN, Declaration, function_of, methods_of
from .django import is_untyped_field
from .signatures import SignatureReader
from .spelling import Speller


def read_property(declared: Declaration, reader: SignatureReader, speller: Speller) -> Attribute:
    speller.allows_new_variables = False
    node = declared.node
    parts = node.items if isinstance(node, nodes.OverloadedFuncDef) and node.items else [node]
    getter, *others = (
        reader.bound(declared.undecorated(function), "instance")
        for part in parts
        if (function := function_of(part))
    )
    first = parts[0]
    decorated = t.get_proper_type(first.var.type) if isinstance(first, nodes.Decorator) else None
    if isinstance(decorated, t.CallableType) and len(decorated.arg_types) == 1:
        getter = reader.bound(decorated, "instance")
    if "setter" in declared.decorators and getter.arg_types and not others:  # `@Base.level.setter`
        others = [getter]
        getter = getter.copy_modified(ret_type=getter.arg_types[0])
    type_ = speller.spell(getter.ret_type)
    calls = calls_of(declared, getter.ret_type, reader)
    setter = next((other for other in others if other.arg_types), None)
    if setter is None and "cached_property" in declared.decorators:
        return Attribute(declared.name, type_, type_, calls=calls)
    value = setter.arg_names[0] if setter else None
    return Attribute(
        declared.name,
        type_,
        speller.spell(setter.arg_types[0]) if setter else None,
        is_property=True,
        is_deletable=any(not other.arg_types for other in others),
        setter_parameter=value if value and value != "self" else "value",
        calls=calls,
    )


def read_variable(
    declared: Declaration, variable: nodes.Var, reader: SignatureReader, speller: Speller
) -> Attribute:
    speller.allows_new_variables = False
    speller.is_inferred = variable.is_inferred
    read = written = variable_type(declared, variable)
    if not declared.is_implicit and (value := descriptor_value(declared, read)):
        written = _descriptor_input(read) or value
        read = value
    is_read_only = variable.is_final or (variable.is_property and not variable.is_settable_property)
    return Attribute(
        declared.name,
        speller.spell(read),
        None if is_read_only else speller.spell(written),
        is_class_variable=variable.is_classvar,
        calls=calls_of(declared, read, reader),
    )


def variable_type(declared: Declaration, variable: nodes.Var) -> t.Type:
    proper = t.get_proper_type(variable.type)
    # `self.client = None` says only that the real value comes later.
    is_pending = variable.is_inferred and isinstance(proper, (t.NoneType, t.PartialType))
    return UNKNOWN if variable.type is None or is_pending else declared.inherited(variable.type)


def descriptor_value(declared: Declaration, type_: t.Type) -> t.Type | None:
    """What `__get__` gives for an instance, or None if this is no descriptor."""
    getters = methods_of(type_, "__get__")
    if getters is None:
        return UNKNOWN if is_untyped_field(declared, type_) else None
    for getter in getters:
        if any(isinstance(t.get_proper_type(each), t.NoneType) for each in getter.arg_types[1:]):
            continue  # Python always passes the class as `owner`
        holder = t.get_proper_type(getter.arg_types[0]) if getter.arg_types else t.NoneType()
        if is_subtype(erase_typevars(declared.instance), erase_typevars(holder)):
            return erase_typevars(getter.ret_type, {variable.id for variable in getter.variables})
    return UNKNOWN


def _descriptor_input(type_: t.Type) -> t.Type | None:
    setters = [each for each in methods_of(type_, "__set__") or () if len(each.arg_types) > 1]
    values = [erase_typevars(s.arg_types[1], {v.id for v in s.variables}) for s in setters]
    return t.UnionType.make_union(values) if values else None

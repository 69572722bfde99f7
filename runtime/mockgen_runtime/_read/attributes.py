"""The type of a real class's attribute: as annotated, or as its value or assignment shows it."""

from __future__ import annotations

from collections import abc
from types import GetSetDescriptorType, MemberDescriptorType

from .._cpython import is_coroutine
from .._model import ANY, MISSING, Type, code_of, has_method, held, is_a, parameters_of
from .._types import (
    annotations_for,
    filled,
    has_stubs,
    inherited,
    place_of,
    read_type,
    variable_values,
)
from .assignments import assigned_type, initial_type
from .contents import declaration
from .declared import Declared
from .decorators import Decorated
from .django import model_field_type
from .layers import definition
from .overloads import overloads_of


def attribute_type(declared: Declared, target: type, use: str, declared_only: bool) -> Type | None:
    """The type for one of the uses that `attribute_member` lists. None if this cannot tell."""
    if use == "initial":
        return initial_type(target, declared.name)
    field = None if declared_only else model_field_type(target, declared.name)
    if field or use == "field":
        return field
    found = (_read_type if use == "return" else _written_type)(declared, declared_only)
    return found and inherited(found, declared.owner, target, not declared_only)


def _written_type(declared: Declared, declared_only: bool) -> Type | None:
    owner, name, value, annotation = declared
    if type(value) is property and value.fset is None:  # only `mock_with` gives it a value
        return _read_type(declared, declared_only)
    if type(value) is property:
        setter = definition(value.fset, name)
        taken = parameters_of(setter)[1:] if setter else []
        return annotations_for(setter, owner).get(taken[0].name, declared_only) if taken else None
    if has_method(value, "__get__") and not is_a(value, MemberDescriptorType):
        return None  # a descriptor may take other values than it gives
    if annotation is MISSING:
        return _read_type(declared, declared_only)
    found = read_type(annotation, place_of(owner, may_import=not declared_only))
    return found if _through_descriptor(found, declared_only) is found else None


def _read_type(declared: Declared, declared_only: bool) -> Type | None:
    owner, name, value, annotation = declared
    if annotation is not MISSING:
        found = read_type(annotation, place_of(owner, may_import=not declared_only))
        is_bare = found.marks and found._replace(marks=()) == Type(ANY)  # as in `LIMIT: Final = 3`
        if not is_bare or value is MISSING:
            return _through_descriptor(found, declared_only)
    if value is None or value is MISSING or is_a(value, MemberDescriptorType):
        assigned = assigned_type(owner, name, declared_only)
        return None if assigned == Type(ANY) and has_stubs(owner) else assigned
    if (decorated := Decorated(value, name)).function and has_method(value, "__get__"):
        return (
            None
            if declared_only and decorated.is_wrapped
            else _result(decorated, owner, declared_only)
        )
    if declared_only or is_a(value, GetSetDescriptorType, property):
        return None
    if is_a(value, type):
        return Type(type, (Type(value),))
    if type(value) is tuple:
        return Type(tuple, tuple(read_type(type(each), place_of(None)) for each in value))
    if (generic := held(value, "__orig_class__")) is not MISSING:  # as of `Setting[int]()`
        return _through_descriptor(read_type(generic, place_of(owner)), declared_only)
    return _through_descriptor(Type(type(value)), declared_only)


def _result(getter: Decorated, owner: type, declared_only: bool) -> Type | None:
    found = getter.result(annotations_for(getter.function, owner).get("return", declared_only))
    if is_coroutine(code_of(getter.function)):
        return Type(abc.Coroutine, (Type(ANY), Type(ANY), found or Type(ANY)))
    return found


def _through_descriptor(found: Type, declared_only: bool) -> Type:
    """What an instance reads where the class holds a descriptor, such as `Mapped[int]`."""
    cls = found.origin
    is_class = isinstance(cls, type) and cls.__module__ != "builtins"
    if not is_class or (declared := declaration(cls, "__get__")) is None:
        return found
    owner, getter = declared.owner, definition(declared.value, "__get__")
    # By custom the overload for reading from the class comes first.
    getter = next((each.like for each in overloads_of(getter, "__get__", owner)[::-1]), getter)
    result = annotations_for(getter, owner).get("return", declared_only) or Type(ANY)
    return filled(result, variable_values(found, owner, not declared_only))

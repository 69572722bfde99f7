"""The value that a real class gives an attribute: a class attribute, or a field's default."""

from __future__ import annotations

import sys
from collections import Counter, OrderedDict, defaultdict, deque
from functools import cached_property
from typing import Any

from .._model import MISSING, class_attribute, has_method, held, is_a, package_of
from .._types import annotations_of

# Any other default factory is real code, which only a test can ask to run.
_CONTAINERS = (list, dict, set, frozenset, tuple, deque, OrderedDict, Counter, defaultdict)
_FACTORIES = (*_CONTAINERS, str, bytes, bytearray, int, float, bool)


def class_default(cls: type | None, name: str) -> Any:
    """MISSING if there is none."""
    value = class_attribute(cls, name)
    if cls is None or is_a(value, property, cached_property):
        return MISSING
    if value is not MISSING and not has_method(value, "__get__") and not _is_hidden(cls, name):
        return _of_field_info(value)
    found = (each(cls, name) for each in (_of_pydantic, _of_dataclass, _of_attrs, _of_msgspec))
    return next((each for each in found if each is not MISSING), MISSING)


def _is_hidden(cls: type, name: str) -> bool:
    """A field with a factory leaves nothing on its class, so a base's value shows through."""
    owner = next(base for base in cls.__mro__ if name in {*vars(base), *annotations_of(base)})
    return name not in vars(owner) and callable(
        getattr(_entry(cls, "__dataclass_fields__", name), "default_factory", None)
    )


def _of_field_info(value: Any) -> Any:
    """pydantic's dataclasses keep `Field(...)` itself on the class."""
    if package_of(type(value)) != "pydantic" or not hasattr(value, "default_factory"):
        return value
    if value.default_factory:
        return _made_by(value.default_factory)
    return MISSING if type(value.default).__name__.endswith("UndefinedType") else value.default


def _made_by(factory: Any) -> Any:
    factory = getattr(factory, "__origin__", factory)  # as in `default_factory=list[str]`
    return factory() if any(factory is each for each in _FACTORIES) else MISSING


def _entry(cls: type, table: str, name: str) -> Any:
    fields = class_attribute(cls, table)
    return fields.get(name) if type(fields) is dict else None


def _of_pydantic(cls: type, name: str) -> Any:
    if private := _entry(cls, "__private_attributes__", name):
        return _of_field_info(private)
    if field := _entry(cls, "__pydantic_fields__", name) or _entry(cls, "model_fields", name):
        is_required = field.is_required()
    elif (field := _entry(cls, "__fields__", name)) and hasattr(field, "required"):  # pydantic 1
        is_required = field.required
    else:
        return MISSING
    if field.default_factory:
        return _made_by(field.default_factory)
    return MISSING if is_required else field.default


def _of_dataclass(cls: type, name: str) -> Any:
    if (field := _entry(cls, "__dataclass_fields__", name)) is None:
        return MISSING
    has_default = field.default is not sys.modules["dataclasses"].MISSING
    if has_default and not has_method(field.default, "__get__"):
        return _of_field_info(field.default)
    return _made_by(field.default_factory)


def _of_attrs(cls: type, name: str) -> Any:
    fields = class_attribute(cls, "__attrs_attrs__")
    field = None if fields is MISSING else next((f for f in fields if f.name == name), None)
    if field is None or field.converter or field.default is sys.modules["attr"].NOTHING:
        return MISSING
    return _value_or_factory(field.default)


def _of_msgspec(cls: type, name: str) -> Any:
    names, defaults = (held(cls, f"__struct_{each}__") for each in ("fields", "defaults"))
    if names is MISSING or defaults is MISSING:
        return MISSING
    default = dict(zip(names[::-1], defaults[::-1], strict=False)).get(name, MISSING)
    return MISSING if default is sys.modules["msgspec"].NODEFAULT else _value_or_factory(default)


def _value_or_factory(default: Any) -> Any:
    is_factory = type(default).__name__ == "Factory" and package_of(type(default)) in (
        "attr",
        "msgspec",
    )
    return _made_by(default.factory) if is_factory else default

"""The type of a value that was not accepted, as text. No `repr` of the user's runs."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from types import FunctionType
from typing import Any

from .._model import LITERAL, Signature, Type, is_a, parameters_of
from .accept import parts_of, required_keys
from .accept_class import class_of_value
from .classes import is_typed_dict

_LONGEST = 40
_DEEPEST = 2


def type_text(value: object, wanted: Type) -> str:
    """It has the detail that shows the difference from `wanted`, such as a literal's value."""
    text = _text(value, list(_named_in(wanted)), _DEEPEST)
    if type(value) is not dict or not is_typed_dict(wanted.origin):
        return text
    keys = [repr(key) for key in required_keys(wanted.origin) if key not in value]
    return f"{text}, which lacks {', '.join(keys)}" if keys else text


def _text(value: Any, named: list[object], depth: int) -> str:
    cls = class_of_value(value) or type(value)
    if value is None:
        return "None"
    if any(type(each) is cls for each in named) and (literal := _literal(value)):
        return literal
    if is_a(value, type):
        return f"type[{value.__name__}]"
    if type(value) is FunctionType:
        return str(Signature("function", parameters_of(value)))
    groups = parts_of(value) if depth else []
    if groups and not groups[0]:
        return f"an empty {cls.__name__}" if depth == _DEEPEST else cls.__name__
    if not groups:
        has_namesake = any(
            c is not cls and getattr(c, "__name__", "") == cls.__name__ for c in named
        )
        return f"{cls.__module__}.{cls.__name__}" if has_namesake else cls.__name__
    texts = [[_text(each, named, depth - 1) for each in group] for group in groups]
    if len(groups) == 2 and any(map(is_typed_dict, named)):
        keys = (_literal(each) or "..." for each in groups[0])
        return f"{{{', '.join(f'{k}: {v}' for k, v in zip(keys, texts[1], strict=False))}}}"
    inner = texts[0] if cls is tuple else [" | ".join(dict.fromkeys(each)) for each in texts]
    return f"{cls.__name__}[{', '.join(inner)}]"


def _named_in(wanted: Type) -> Iterator[object]:
    """The classes in a type, and the values of its literals."""
    if wanted.origin is LITERAL:
        yield from wanted.arguments
        return
    if is_a(wanted.origin, type):
        yield wanted.origin
    for each in wanted.arguments:
        yield from _named_in(each)


def _literal(value: Any) -> str | None:
    cls = type(value)
    if is_a(value, Enum):
        return f"{cls.__name__}.{value._name_}"
    if cls is str or cls is bytes:
        return repr(value[:_LONGEST]) + "..." * (len(value) > _LONGEST)
    return repr(value) if cls is bool or (cls is int and abs(value) < 10**_LONGEST) else None

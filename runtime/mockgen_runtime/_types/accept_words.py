"""The type of a value that was not accepted, as text. No `repr` of the user's runs."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import Any

from .._model import LITERAL, Type, is_a
from .accept import parts_of
from .accept_class import class_of_value
from .classes import is_typed_dict

_LONGEST = 40


def type_text(value: Any, wanted: Type, depth: int = 3) -> str:
    """It has the detail that shows the difference from `wanted`, such as a literal's value."""
    cls, origins = class_of_value(value) or type(value), list(_origins(wanted))
    if value is None:
        return "None"
    if any(each is LITERAL for each in origins) and (literal := _literal(value)):
        return literal
    if is_a(value, type):
        return f"type[{value.__name__}]"
    groups = parts_of(value) if depth else []
    if not (groups and groups[0]):
        has_namesake = any(
            c is not cls and getattr(c, "__name__", "") == cls.__name__ for c in origins
        )
        return f"{cls.__module__}.{cls.__name__}" if has_namesake else cls.__name__
    texts = [[type_text(each, wanted, depth - 1) for each in group] for group in groups]
    if len(groups) == 2 and any(map(is_typed_dict, origins)):
        keys = (_literal(each) or "..." for each in groups[0])
        return f"{{{', '.join(f'{k}: {v}' for k, v in zip(keys, texts[1], strict=False))}}}"
    inner = texts[0] if cls is tuple else [" | ".join(dict.fromkeys(each)) for each in texts]
    return f"{cls.__name__}[{', '.join(inner)}]"


def _origins(wanted: Type) -> Iterator[object]:
    yield wanted.origin
    for each in () if wanted.origin is LITERAL else wanted.arguments:
        yield from _origins(each)


def _literal(value: Any) -> str | None:
    cls = type(value)
    if is_a(value, Enum):
        return f"{cls.__name__}.{value._name_}"
    if cls is str or cls is bytes:
        return repr(value[:_LONGEST]) + "..." * (len(value) > _LONGEST)
    return repr(value) if cls is bool or (cls is int and abs(value) < 10**_LONGEST) else None

"""Mocks of what a call returns."""

from __future__ import annotations

from types import GenericAlias
from typing import Any

from .._reflect.return_type import UNION, Type
from .registry import mock_class_for

__tracebackhide__ = __unittest = True


def child_mock(wanted: Type, label: str) -> Any:
    """A mock of a return type, or None if that is no class which can be mocked."""
    if wanted.origin is UNION:
        children = (child_mock(each, label) for each in wanted.arguments)
        return next((child for child in children if child is not None), None)
    origin = wanted.origin
    if not isinstance(origin, type) or origin.__module__ in ("builtins", "collections.abc"):
        return None
    mock_class = mock_class_for(origin)
    if wanted.arguments:
        mock_class = GenericAlias(mock_class, tuple(each.real() for each in wanted.arguments))
    return mock_class(label)

"""Mocks of what a call returns."""

from __future__ import annotations

from collections import abc
from functools import cache
from types import GenericAlias
from typing import Any

from .._answers import policy_of_children
from .._core import Handler
from .._model import ANY, SELF, Type
from .._types import child_class
from .callables import callable_mock
from .from_class import mock_class_for, read_mock_class
from .unknown import Container, Open

__tracebackhide__ = __unittest = True


def child_mock(parent: Handler, wanted: Type, label: str) -> Any:
    """A mock of one type, which is no union. None if there can be no mock of it."""
    child = _mock_of(parent, wanted, label)
    if child is not None:
        child._mockgen.unstubbed = policy_of_children(parent)
        if parent.recorder and parent.recorder.snapshot:
            child._mockgen.recording().snapshot = True
    return child


def _mock_of(parent: Handler, wanted: Type, label: str) -> Any:
    if wanted.origin is SELF and parent.shape.mock_class:
        return _made(parent.shape.mock_class, parent.type_arguments, label)
    if wanted.origin is ANY or wanted.origin is SELF:
        return _made_up(Open)(label)
    cls: Any = child_class(wanted)
    if cls is abc.Callable:
        return callable_mock(wanted, label)
    if cls is abc.Container:
        return _made(_made_up(Container), (wanted,), label)
    arguments = tuple(each.real() for each in wanted.arguments)
    return None if cls is None else _made(mock_class_for(cls), arguments, label)


def _made(mock_class: Any, arguments: tuple[Any, ...], label: str) -> Any:
    generic: Any = GenericAlias(mock_class, arguments) if arguments else mock_class
    return generic(label)


@cache
def _made_up(target: type) -> Any:
    mock_class = read_mock_class(target)
    mock_class.__bool__ = lambda mock: True  # a test of truth would otherwise ask for a length
    mock_class._mockgen_shape.title = "an unknown type" if target is Open else "a container"
    if target is Open:
        mock_class._mockgen_shape.sole = "__call__"
    return mock_class

"""Mocks of what a call returns."""

from __future__ import annotations

from collections import OrderedDict, abc, defaultdict, deque
from functools import cache
from types import GenericAlias
from typing import Any

from .._answers import policy_of_children
from .._core import Handler
from .._types import ANY, SELF, Type, is_typed_dict
from . import registry
from .base import Mock
from .callables import callable_mock
from .handler import MockHandler
from .read import read_mock_class
from .unknown import Container, Open

__tracebackhide__ = __unittest = True

_SEQUENCES = (list, tuple, deque, abc.Sequence, abc.MutableSequence)
_MAPPINGS = (dict, defaultdict, OrderedDict, abc.Mapping, abc.MutableMapping)


def child_mock(parent: Handler, wanted: Type, label: str) -> Any:
    """A mock of one type, which is no union. None if there can be no mock of it."""
    child = _mock_of(parent, wanted, label)
    if child is not None:
        child._mockgen.unstubbed = policy_of_children(parent)
        if parent.recorder and parent.recorder.snapshot:
            child._mockgen.recording().snapshot = True
    return child


def _mock_of(parent: Handler, wanted: Type, label: str) -> Any:
    origin, arguments = wanted.origin, tuple(each.real() for each in wanted.arguments)
    mock_class: Any
    if origin is SELF and parent.shape.mock_class:
        mock_class, arguments = parent.shape.mock_class, parent.type_arguments
    elif origin is ANY or origin is SELF:
        mock_class = _made_up(Open)
    elif origin is abc.Callable:
        return callable_mock(wanted, label)
    elif origin in _SEQUENCES or origin in _MAPPINGS or is_typed_dict(origin):
        mock_class, arguments = _made_up(Container), (wanted,)
    elif isinstance(origin, type) and origin.__module__ not in ("builtins", "collections.abc"):
        mock_class = registry.mock_class_for(origin)
    else:
        return None
    if arguments:
        mock_class = GenericAlias(mock_class, arguments)
    return mock_class(label)


@cache
def _made_up(target: type) -> Any:
    mock_class: Any = read_mock_class(Mock, target)
    mock_class.__bool__ = lambda mock: True  # a test of truth would otherwise ask for a length
    mock_class._mockgen_shape.title = "an unknown type" if target is Open else "a container"
    if target is Open:
        mock_class._mockgen_shape.sole = "__call__"
    return mock_class


# Mocks make mocks, so the handler cannot import this.
MockHandler.new_child = child_mock  # type: ignore[method-assign,assignment]

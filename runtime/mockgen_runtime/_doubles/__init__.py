"""Each way to get a handler: a generated class, a real class, a callable, a spy, a patch."""

from .._answers import placeholder
from .._model import DEFAULT
from .base import Mock
from .callables import MockCallable
from .declarations import attribute, record_overload, require_format
from .functions import Entry, FunctionHandler, FunctionMock, mock_function
from .habits import habit_hint
from .handler import MockHandler
from .mock import mock, mock_with, spy
from .stand_in import stand_in, type_variable
from .written import static

__all__ = [
    "DEFAULT",
    "Entry",
    "FunctionHandler",
    "FunctionMock",
    "Mock",
    "MockCallable",
    "MockHandler",
    "attribute",
    "habit_hint",
    "mock",
    "mock_function",
    "mock_with",
    "placeholder",
    "record_overload",
    "require_format",
    "spy",
    "stand_in",
    "static",
    "type_variable",
]

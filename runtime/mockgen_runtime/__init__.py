"""What generated mock files run on.

Tests import from `mockgen`. The names here, and the handler methods that generated code calls,
are the format of a generated file: committed files depend on them, so they only ever grow.
"""

from ._calls.unstubbed import Unstubbed
from ._mocks.base import Mock
from ._mocks.declarations import DEFAULT, attribute, record_overload, require_format, static
from ._mocks.stand_in import stand_in, type_variable
from ._stubbing.stub import AsyncStub, AttributeStub, ReadOnlyStub, Stub, TextStub
from ._verifying.attribute import AttributeCheck, ReadOnlyCheck

__all__ = [
    "DEFAULT",
    "AsyncStub",
    "AttributeCheck",
    "AttributeStub",
    "Mock",
    "ReadOnlyCheck",
    "ReadOnlyStub",
    "Stub",
    "TextStub",
    "Unstubbed",
    "attribute",
    "record_overload",
    "require_format",
    "stand_in",
    "static",
    "type_variable",
]

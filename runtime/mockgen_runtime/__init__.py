"""What generated mock files run on.

Tests import from `mockgen`. The names here, and the handler methods that generated code calls,
are the format of a generated file: committed files depend on them, so they only ever grow.
"""

from ._answers.unstubbed import Unstubbed
from ._doubles import children as _children  # noqa: F401 - it lets handlers make children
from ._doubles.base import Mock
from ._doubles.declarations import DEFAULT, attribute, record_overload, require_format, static
from ._doubles.stand_in import stand_in, type_variable
from ._verbs.attribute_check import AttributeCheck, ReadOnlyCheck
from ._verbs.attribute_stub import AttributeStub, ReadOnlyStub
from ._verbs.stub import AsyncStub, Stub, TextStub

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

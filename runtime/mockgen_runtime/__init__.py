"""What generated mock files run on.

Tests import from `mockgen`. The names here, and the handler methods that generated code calls,
are the format of a generated file: committed files depend on them, so they only ever grow.
"""

from ._answers import Unstubbed
from ._doubles import (
    DEFAULT,
    Mock,
    attribute,
    record_overload,
    require_format,
    stand_in,
    static,
    type_variable,
)
from ._verbs import (
    AsyncStub,
    AttributeCheck,
    AttributeStub,
    ReadOnlyCheck,
    ReadOnlyStub,
    Stub,
    TextStub,
)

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

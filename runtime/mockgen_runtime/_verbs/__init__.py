"""What a test says: `when`, `verify`, order, waiting and the controls."""

from .attribute_check import AttributeCheck, ReadOnlyCheck
from .attribute_stub import AttributeStub, ReadOnlyStub
from .controls import StubInfo, calls, clear_calls, exclude_calls, reset, stubs
from .front import Line, Verb, attribute_pattern, front_class, method_of_front
from .lambda_form import named_chain
from .last import verify_last
from .leftovers import counts, verify_no_calls, verify_no_more_calls
from .order import in_order
from .selection import select
from .stub import AsyncStub, LooseAsyncStub, LooseStub, Stub, TextStub
from .trail import find
from .verify import Verify, verify
from .waiting import after, eventually, require_seconds
from .when import when

__all__ = [
    "AsyncStub",
    "AttributeCheck",
    "AttributeStub",
    "Line",
    "LooseAsyncStub",
    "LooseStub",
    "ReadOnlyCheck",
    "ReadOnlyStub",
    "Stub",
    "StubInfo",
    "TextStub",
    "Verb",
    "Verify",
    "after",
    "attribute_pattern",
    "calls",
    "clear_calls",
    "counts",
    "eventually",
    "exclude_calls",
    "find",
    "front_class",
    "in_order",
    "method_of_front",
    "named_chain",
    "require_seconds",
    "reset",
    "select",
    "stubs",
    "verify",
    "verify_last",
    "verify_no_calls",
    "verify_no_more_calls",
    "when",
]

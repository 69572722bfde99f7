"""What a test says: `when`, `verify`, order, waiting and the controls."""

from .attribute_check import AttributeCheck, ReadOnlyCheck
from .attribute_stub import AttributeStub, ReadOnlyStub
from .controls import StubInfo, calls, clear_calls, exclude_calls, reset, stubs
from .lambda_form import named_chain
from .last import verify_last
from .leftovers import counts, verify_no_calls, verify_no_more_calls
from .order import in_order
from .selection import select
from .stub import AsyncStub, LooseAsyncStub, LooseStub, Stub, TextStub
from .verify import Verify, verify
from .views import Line, Verb, method_of_view, view_class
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
    "calls",
    "clear_calls",
    "counts",
    "eventually",
    "exclude_calls",
    "in_order",
    "method_of_view",
    "named_chain",
    "require_seconds",
    "reset",
    "select",
    "stubs",
    "verify",
    "verify_last",
    "verify_no_calls",
    "verify_no_more_calls",
    "view_class",
    "when",
]

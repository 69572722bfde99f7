"""The handler, and its records of calls and stubs."""

from .awaited import Awaited
from .call import Call, Subject, in_turn
from .count import ONCE, Count, count_for, times_text
from .current import (
    Begun,
    Heard,
    ScopeState,
    counted,
    current_lifetime,
    current_scope,
    heard,
    held,
    note_on_failure,
    open_scopes,
    own_scope,
    strays,
)
from .entered import Entered
from .handler import Answer, Child, Handler
from .lifetime import Lifetime
from .registered import Chained, Gives, Link, RegisteredStub, returning

__all__ = [
    "ONCE",
    "Answer",
    "Awaited",
    "Begun",
    "Call",
    "Chained",
    "Child",
    "Count",
    "Entered",
    "Gives",
    "Handler",
    "Heard",
    "Lifetime",
    "Link",
    "RegisteredStub",
    "ScopeState",
    "Subject",
    "count_for",
    "counted",
    "current_lifetime",
    "current_scope",
    "heard",
    "held",
    "in_turn",
    "note_on_failure",
    "open_scopes",
    "own_scope",
    "returning",
    "strays",
    "times_text",
]

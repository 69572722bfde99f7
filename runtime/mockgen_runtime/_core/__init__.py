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
    current_settings,
    heard,
    held,
    note_on_failure,
    notice,
    open_scopes,
    own_scope,
    strays,
)
from .entered import Entered
from .handler import Answer, Child, Handler
from .lifetime import Lifetime
from .notices import Notices, listed, listeners, publish
from .registered import Chained, Gives, Link, RegisteredStub, returning
from .settings import Settings, UnusedStubs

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
    "Notices",
    "RegisteredStub",
    "ScopeState",
    "Settings",
    "Subject",
    "UnusedStubs",
    "count_for",
    "counted",
    "current_lifetime",
    "current_scope",
    "current_settings",
    "heard",
    "held",
    "in_turn",
    "listed",
    "listeners",
    "note_on_failure",
    "notice",
    "open_scopes",
    "own_scope",
    "publish",
    "returning",
    "strays",
    "times_text",
]

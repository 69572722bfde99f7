"""The handler, and its records of calls and stubs."""

from .awaited import Awaited
from .call import Call, Subject, in_turn
from .call_limit import watch_call_limits
from .count import ONCE, UNLIMITED, Count, count_for, times_text
from .current import (
    Begun,
    Doubt,
    Heard,
    ScopeState,
    counted,
    current_lifetime,
    current_scope,
    current_settings,
    heard,
    held,
    mark_taken,
    note_on_failure,
    notice,
    notice_later,
    open_scopes,
    own_scope,
    strays,
)
from .entered import Entered
from .handler import Answer, Child, Handler
from .lifetime import Lifetime
from .notices import listed, listeners, publish
from .settings import Settings, UnusedStubs
from .stubs import ChainEnd, Gives, Link, RegisteredStub, StubbedChain, StubTable, returning
from .type_checks import check_answer, check_arguments, check_pattern, checked_result

__all__ = [
    "ONCE",
    "UNLIMITED",
    "Answer",
    "Awaited",
    "Begun",
    "Call",
    "ChainEnd",
    "Child",
    "Count",
    "Doubt",
    "Entered",
    "Gives",
    "Handler",
    "Heard",
    "Lifetime",
    "Link",
    "RegisteredStub",
    "ScopeState",
    "Settings",
    "StubTable",
    "StubbedChain",
    "Subject",
    "UnusedStubs",
    "check_answer",
    "check_arguments",
    "check_pattern",
    "checked_result",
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
    "mark_taken",
    "note_on_failure",
    "notice",
    "notice_later",
    "open_scopes",
    "own_scope",
    "publish",
    "returning",
    "strays",
    "times_text",
    "watch_call_limits",
]

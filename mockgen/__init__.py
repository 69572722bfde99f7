"""Typed mocks: `mockgen generate shop.services` writes them, and these names drive them.

when(users).get(7).then_return(ada)
Signup(users, mailer).welcome(7)
verify(mailer).send("ada@example.com", arg.contains("Ada"))
"""

from typing import TYPE_CHECKING

from mockgen_runtime import AsyncStub, AttributeStub, ReadOnlyStub, Stub
from mockgen_runtime._calls.log import Call
from mockgen_runtime._controls import StubInfo, calls, clear_calls, exclude_calls, reset, stubs
from mockgen_runtime._errors import (
    InjectionError,
    MisuseError,
    StaleMockError,
    UnstubbedCallError,
    UnusedStubError,
    VerificationError,
)
from mockgen_runtime._matching import arg
from mockgen_runtime._matching.captor import Captor
from mockgen_runtime._matching.matcher import Matcher
from mockgen_runtime._mocks.identity import is_mock
from mockgen_runtime._scope.scope import scope
from mockgen_runtime._stubbing.when import when
from mockgen_runtime._verifying.leftovers import verify_no_calls, verify_no_more_calls
from mockgen_runtime._verifying.order import in_order
from mockgen_runtime._verifying.verify import verify
from mockgen_runtime._verifying.waiting import eventually

from ._errors import GenerationError
from ._mock import mock, spy
from ._version import __version__

# These need modules that are slow to import, and most tests do without them.
_LAZY = {
    "Context": "mockgen._inject.context",
    "GenerationResult": "mockgen._generate",
    "Injected": "mockgen._inject.wishes",
    "MockTestCase": "mockgen._testcase",
    "Spied": "mockgen._inject.wishes",
    "generate": "mockgen._generate",
    "inject": "mockgen._inject.inject",
    "intercept": "mockgen_runtime._intercept.intercept",
}

if TYPE_CHECKING:
    from mockgen_runtime._intercept.intercept import intercept

    from ._generate import GenerationResult, generate
    from ._inject.context import Context
    from ._inject.inject import inject
    from ._inject.wishes import Injected, Spied
    from ._testcase import MockTestCase
else:

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module 'mockgen' has no attribute {name!r}")
        globals()[name] = value = getattr(__import__(_LAZY[name], fromlist=[name]), name)
        return value

    def __dir__():
        return sorted(__all__)


__all__ = [
    "AsyncStub",
    "AttributeStub",
    "Call",
    "Captor",
    "Context",
    "GenerationError",
    "GenerationResult",
    "Injected",
    "InjectionError",
    "Matcher",
    "MisuseError",
    "MockTestCase",
    "ReadOnlyStub",
    "Spied",
    "StaleMockError",
    "Stub",
    "StubInfo",
    "UnstubbedCallError",
    "UnusedStubError",
    "VerificationError",
    "__version__",
    "arg",
    "calls",
    "clear_calls",
    "eventually",
    "exclude_calls",
    "generate",
    "in_order",
    "inject",
    "intercept",
    "is_mock",
    "mock",
    "reset",
    "scope",
    "spy",
    "stubs",
    "verify",
    "verify_no_calls",
    "verify_no_more_calls",
    "when",
]

"""Typed mocks: `mockgen generate shop.services` writes them, and these names drive them.

when(users).get(7).then_return(ada)
Signup(users, mailer).welcome(7)
verify(mailer).send("ada@example.com", arg.contains("Ada"))
"""

from typing import TYPE_CHECKING

from mockgen_runtime import AsyncStub, AttributeStub, Mock, ReadOnlyStub, Stub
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
from ._version import __version__

__all__ = ["arg", "when", "verify", "Captor"]

"""Typed mocks: `mockgen generate shop.services` writes them, and these names drive them.

when(users).get(7).then_return(ada)
Signup(users, mailer).welcome(7)
verify(mailer).send("ada@example.com", arg.contains("Ada"))
"""

# Each name is loaded when it is first used. Tests then never wait for the generator, nor the
# command for the runtime. The imports below are for type checkers, and a test holds the two lists
# to each other.

from ._version import __version__

TYPE_CHECKING = False

_HOMES = {
    "mockgen._project.errors": "GenerationError",
    "mockgen._generator.api": "GenerationResult generate",
    "mockgen_runtime._inject.context": "Context",
    "mockgen_runtime._inject.inject": "inject",
    "mockgen_runtime._inject.wishes": "Injected Spied",
    "mockgen_runtime._doubles.mock": "mock spy",
    "mockgen_runtime._doubles.callables": "MockCallable",
    "mockgen_runtime._doubles.functions": "mock_function",
    "mockgen_runtime._testcase": "MockTestCase",
    "mockgen_runtime": "AsyncStub AttributeStub ReadOnlyStub Stub",
    "mockgen_runtime._core.call": "Call",
    "mockgen_runtime._verbs.controls": "StubInfo calls clear_calls exclude_calls reset stubs",
    "mockgen_runtime._errors": """InjectionError MisuseError StaleMockError UnstubbedCallError
        UnusedStubError VerificationError""",
    "mockgen_runtime._doubles.intercept.intercept": "intercept patch",
    "mockgen_runtime._matching": "arg",
    "mockgen_runtime._matching.captor": "Captor",
    "mockgen_runtime._matching.matcher": "Matcher",
    "mockgen_runtime._reflect.identity": "is_mock",
    "mockgen_runtime._scope.scope": "scope",
    "mockgen_runtime._verbs.when": "when",
    "mockgen_runtime._verbs.last": "verify_last",
    "mockgen_runtime._verbs.leftovers": "verify_no_calls verify_no_more_calls",
    "mockgen_runtime._verbs.order": "in_order",
    "mockgen_runtime._verbs.verify": "verify",
    "mockgen_runtime._verbs.waiting": "after eventually",
}

if TYPE_CHECKING:
    from mockgen_runtime import AsyncStub, AttributeStub, ReadOnlyStub, Stub
    from mockgen_runtime._core.call import Call
    from mockgen_runtime._doubles.callables import MockCallable
    from mockgen_runtime._doubles.functions import mock_function
    from mockgen_runtime._doubles.intercept.intercept import intercept, patch
    from mockgen_runtime._doubles.mock import mock, spy
    from mockgen_runtime._errors import (
        InjectionError,
        MisuseError,
        StaleMockError,
        UnstubbedCallError,
        UnusedStubError,
        VerificationError,
    )
    from mockgen_runtime._inject.context import Context
    from mockgen_runtime._inject.inject import inject
    from mockgen_runtime._inject.wishes import Injected, Spied
    from mockgen_runtime._matching import arg
    from mockgen_runtime._matching.captor import Captor
    from mockgen_runtime._matching.matcher import Matcher
    from mockgen_runtime._reflect.identity import is_mock
    from mockgen_runtime._scope.scope import scope
    from mockgen_runtime._testcase import MockTestCase
    from mockgen_runtime._verbs.controls import (
        StubInfo,
        calls,
        clear_calls,
        exclude_calls,
        reset,
        stubs,
    )
    from mockgen_runtime._verbs.last import verify_last
    from mockgen_runtime._verbs.leftovers import verify_no_calls, verify_no_more_calls
    from mockgen_runtime._verbs.order import in_order
    from mockgen_runtime._verbs.verify import verify
    from mockgen_runtime._verbs.waiting import after, eventually
    from mockgen_runtime._verbs.when import when

    from ._generator.api import GenerationResult, generate
    from ._project.errors import GenerationError
else:

    def __getattr__(name):
        for module, names in _HOMES.items():
            if name in names.split():
                globals()[name] = value = getattr(__import__(module, fromlist=[name]), name)
                return value
        raise AttributeError(f"module 'mockgen' has no attribute {name!r}")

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
    "MockCallable",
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
    "after",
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
    "mock_function",
    "patch",
    "reset",
    "scope",
    "spy",
    "stubs",
    "verify",
    "verify_last",
    "verify_no_calls",
    "verify_no_more_calls",
    "when",
]

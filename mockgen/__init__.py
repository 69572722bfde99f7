"""
Typed mocks: `mockgen generate shop.services` writes them, and these names drive them.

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
    "mockgen._generator.api": "GenerationResult generate",
    "mockgen._project.errors": "GenerationError",
    "mockgen_runtime": "AsyncStub AttributeStub ReadOnlyStub Stub",
    "mockgen_runtime._core": "Call",
    "mockgen_runtime._doubles": "MockCallable mock mock_function mock_with placeholder spy",
    "mockgen_runtime._errors": """InjectionError MisuseError StaleMockError UnstubbedCallError
        UnusedStubError VerificationError""",
    "mockgen_runtime._inject": "Context Injected Spied inject",
    "mockgen_runtime._matching": "Captor Matcher arg",
    "mockgen_runtime._model": "is_mock",
    "mockgen_runtime._patch": "intercept patch patch_items patch_value",
    "mockgen_runtime._scope": "scope",
    "mockgen_runtime._testcase": "MockTestCase",
    "mockgen_runtime._verbs": """StubInfo after calls clear_calls eventually exclude_calls
        in_order reset stubs verify verify_last verify_no_calls
        verify_no_more_calls when""",
}

if TYPE_CHECKING:
    from mockgen_runtime import AsyncStub, AttributeStub, ReadOnlyStub, Stub
    from mockgen_runtime._core import Call
    from mockgen_runtime._doubles import (
        MockCallable,
        mock,
        mock_function,
        mock_with,
        placeholder,
        spy,
    )
    from mockgen_runtime._errors import (
        InjectionError,
        MisuseError,
        StaleMockError,
        UnstubbedCallError,
        UnusedStubError,
        VerificationError,
    )
    from mockgen_runtime._inject import Context, Injected, Spied, inject
    from mockgen_runtime._matching import Captor, Matcher, arg
    from mockgen_runtime._model import is_mock
    from mockgen_runtime._patch import intercept, patch, patch_items, patch_value
    from mockgen_runtime._scope import scope
    from mockgen_runtime._testcase import MockTestCase
    from mockgen_runtime._verbs import (
        StubInfo,
        after,
        calls,
        clear_calls,
        eventually,
        exclude_calls,
        in_order,
        reset,
        stubs,
        verify,
        verify_last,
        verify_no_calls,
        verify_no_more_calls,
        when,
    )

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
    "mock_with",
    "patch",
    "patch_items",
    "patch_value",
    "placeholder",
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

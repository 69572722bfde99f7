"""The two families of error: failures of the code under test, and mistakes in the test."""

from __future__ import annotations

from types import TracebackType

from ._cpython import frame_at, module_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing_extensions import Self


TAKEN = "_mockgen_taken"
"""The attribute that says how a test took an error: by its class, as any error, or as a cause."""


class Traced(Exception):
    """An error that its scope follows up. `assertRaises` shows itself by clearing the traceback."""

    def with_traceback(self, traceback: TracebackType | None, /) -> Self:
        if module_of(frame_at(1)) == "unittest.case":
            vars(self)[TAKEN] = "by its class"
        return super().with_traceback(traceback)


class VerificationError(Traced, AssertionError):
    """
    The calls that a mock received are not the ones that the test asked for.

        with pytest.raises(VerificationError):
            verify(MockMailer()).send("ada@example.com", "Hello")
    """


class UnstubbedCallError(Traced, AssertionError):
    """
    The code under test needed an answer, and no stub had one.

        with pytest.raises(UnstubbedCallError):
            MockUserRepo().get(7)
    """


class UnusedStubError(AssertionError):
    """
    A stub made in a test's body never answered a call.

        with pytest.raises(UnusedStubError), scope():
            when(users).get(7).then_return(ada)
    """


class MisuseError(Traced):
    """
    The test uses mockgen in a way that cannot work.

        with pytest.raises(MisuseError):
            verify(mailer, times=-1)
    """


class NoticeError(MisuseError, AssertionError):
    """A strict test got a notice. That may be about the test, or about the code under test."""


class StaleMockError(Traced):
    """A generated mock no longer fits its target or this runtime.

    The message gives the command that mends it, such as `mockgen generate shop.services`.
    """


class InjectionError(Exception):
    """
    `inject` or a `Context` cannot tell what a parameter should get.

        with pytest.raises(InjectionError):
            inject(Signup)  # no double for `users` or `mailer`
    """


for _error in (
    VerificationError,
    UnstubbedCallError,
    UnusedStubError,
    MisuseError,
    StaleMockError,
    InjectionError,
):
    # Tracebacks print the module, and users import these from `mockgen`.
    _error.__module__ = "mockgen"

"""
Mockito's own spelling, over the same mocks, matchers and messages.

    from mockgen.mockito import mock, times, verify, when

    users = mock(UserRepo)
    when(users.get(7)).then_return(ada).then_return(bob)
    verify(users, times(2)).get(7)
"""

from mockgen_runtime._mockito import (
    Mode,
    Stubber,
    at_least,
    at_most,
    do_answer,
    do_nothing,
    do_raise,
    do_return,
    mock,
    never,
    only,
    spy,
    timeout,
    times,
    verify,
    when,
)

__all__ = [
    "Mode",
    "Stubber",
    "at_least",
    "at_most",
    "do_answer",
    "do_nothing",
    "do_raise",
    "do_return",
    "mock",
    "never",
    "only",
    "spy",
    "timeout",
    "times",
    "verify",
    "when",
]

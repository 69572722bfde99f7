"""What is behind `mockgen.mockito`."""

from .modes import Mode, at_least, at_most, never, only, timeout, times, verify
from .stubbing import Stubber, do_answer, do_nothing, do_raise, do_return, mock, spy, when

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

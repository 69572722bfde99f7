"""Running the lambda of a verb so that its last call cannot reach real code.

Which call is the last is read from bytecode. That reading can only refuse a lambda.
"""

from __future__ import annotations

from types import CodeType, CoroutineType, FrameType, FunctionType
from typing import Any

from .._cpython import (
    arguments_of,
    ends_with,
    is_call,
    is_last_call,
    is_ours,
    module_of,
    only_fetches,
    profiled,
)
from .._errors import MisuseError
from .._model import class_attribute, is_mock
from .._patch import intercepted_by

__tracebackhide__ = __unittest = True

# Functions in C that do no more than call a special method of their argument, or look it up.
_DISPATCHING = frozenset(
    """abs aiter anext delattr divmod format fspath getattr hasattr iter len next pow round setattr
    ceil floor trunc dict.get""".split()
)


def run_guarded(function: FunctionType, guard: Guard) -> object:
    """Give the lambda's result. A coroutine is run too: here it has nothing to wait for."""
    with profiled(guard.watch):
        result = function()
        if type(result) is not CoroutineType:
            return result
        try:
            frame = result.cr_frame
            if frame and frame.f_code is not function.__code__ and not _leads_to_mock(frame):
                raise guard.refusal(frame.f_code.co_name)
            result.send(None)
        except StopIteration as stop:
            return stop.value
        finally:
            result.close()
    raise MisuseError("The call to name awaits something that is not a mock.")


class Guard:
    """Arguments may be built by real code, so the place of a call in the lambda decides."""

    def __init__(self, code: CodeType, word: str) -> None:
        self.code = code
        self._word = word

    def watch(self, frame: FrameType, event: str, function: Any) -> None:
        if event == "call":
            caller = frame.f_back
            if caller and caller.f_code is self.code and not _leads_to_mock(frame):
                self._check(caller, frame.f_code.co_name, frame.f_code)
        elif event == "c_call" and frame.f_code is self.code:
            name = function.__qualname__
            if name not in _DISPATCHING and function.__module__ != "_operator":
                self._check(frame, name, None)

    def before_real(self, caller: FrameType, function: Any) -> None:
        """For a call that went to an intercepted target, and found no handler there."""
        name = getattr(function, "__name__", "a function")
        if caller.f_code is run_guarded.__code__:
            raise self.refusal(name)
        if caller.f_code is self.code:
            self._check(caller, name, None)

    def _check(self, caller: FrameType, name: str, called: CodeType | None) -> None:
        site = (caller.f_code, caller.f_lasti)
        is_returned = ends_with(*site)
        if not (is_returned or is_last_call(*site)):
            return
        # `settings().debug` and `holder.count` may only be on their way to a mock's attribute.
        may_lead_on = not (is_returned and is_call(*site))
        if not (may_lead_on and called and (only_fetches(called) or name == "__getattr__")):
            raise self.refusal(name)

    def refusal(self, name: str) -> MisuseError:
        return MisuseError(
            f"The lambda given to {self._word}() calls no mock: it ends in the real {name}, "
            "which was not run.\n"
            "It has to end in a mock, a spy, or something that is patched or intercepted just now."
        )


def _leads_to_mock(frame: FrameType) -> bool:
    """Whether this is our own code, or a method that belongs to a double."""
    code = frame.f_code
    if is_ours(frame) or module_of(frame) == "typing" or code.co_name == "__del__":
        return True
    receiver, *others = arguments_of(frame)[: code.co_argcount] or [None]
    if not is_mock(receiver):
        # A decorator from `wrapt` gets the function, an instance, args and kwargs.
        last = list(map(type, others[1:]))
        hands_on = code.co_name == "__call__" or last == [tuple, dict]
        return hands_on and intercepted_by(receiver) is not None
    found = class_attribute(type(receiver), code.co_name)  # of a subclass of a generated mock
    return getattr(getattr(found, "fget", found), "__code__", None) is code

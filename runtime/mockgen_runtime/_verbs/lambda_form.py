"""Running the lambda of `when`, `verify` or `exclude_calls` to learn which call it names."""

from __future__ import annotations

from itertools import dropwhile, islice
from types import FunctionType
from typing import Any

from .._chains import ENTERING, Chain
from .._core import Entered, Handler
from .._cpython import callers, frame_at, frames_of, is_before_a_call, is_ours, users_place
from .._dry_run import DryRun
from .._errors import MisuseError
from .._matching import any_arguments, is_plain_data, pattern_for
from .._messages import misuse
from .._model import Member, Values
from .lambda_guard import Guard, run_guarded
from .lambda_results import CHECKED, Notes, Result, comparison, computation, known_values, value_of
from .selection import selected_by

__tracebackhide__ = __unittest = True

_NESTED = 0x10
_MOST_HELPERS = 3  # between a test and its verb


class _Naming(DryRun):
    def __init__(self, guard: Guard, partial: bool) -> None:
        self.notes = Notes({}, partial)
        self.reads: list[Chain] = []
        self._entered: list[Handler] = []
        self._guard = guard
        self.code = guard.code

    def take(self, handler: Handler, member: Member, args: Values, kwargs: dict[str, Any]) -> Any:
        if member.name in ("__exit__", "__aexit__") and handler in self._entered:
            return Entered(None) if member.is_async else None  # the end of a `with` block
        if member.name in ENTERING:
            self._entered.append(handler)
        args, kwargs = known_values(args, kwargs)
        pattern = pattern_for(handler.label, member, args, kwargs, self.notes.partial)
        chain = Chain(handler, pattern)
        # An attribute that holds plain data may go into an argument, as in `f"Hi {user.name}"`.
        may_be_argument = member.kind == "get" and is_before_a_call(*users_place())
        value = value_of(chain) if may_be_argument else None
        # A chain may lead through a field whose default is None or empty.
        if is_plain_data(value) and value not in (None, [], (), {}):
            self.reads.append(chain)
            return value
        result = Result(chain, self.notes)
        return CHECKED[member.key]() if member.key in CHECKED else result

    def before_real(self, caller: Any, function: Any) -> None:
        self._guard.before_real(caller, function)


def named_chain(function: object, word: str, partial: bool = False) -> Chain:
    """What a lambda names. A method or a function that is mocked names all its calls."""
    if selection := selected_by(function):
        handler = selection.handler
        if key := selection.key or handler.shape.sole:
            return Chain(handler, any_arguments(handler.shape.members[key]))
    if selection or not isinstance(function, FunctionType) or not _is_written_to_name(function):
        raise MisuseError(misuse.not_a_mock(function, word))
    guard = Guard(function.__code__, word)
    naming = _Naming(guard, partial)
    with naming:
        try:
            result = run_guarded(function, guard)
        except (TypeError, AttributeError) as error:
            if _is_from_lambda(error, function):
                raise MisuseError(f"The lambda given to {word}() is wrong: {error}") from None
            raise
    if naming.reads and not naming.notes.ends:
        raise computation(naming.reads[0])
    return _only_chain(list(naming.notes.ends.values()), result, word)


def _only_chain(ends: list[Chain], result: object, word: str) -> Chain:
    if not ends:
        advice = (
            f"For a call with any arguments, leave the lambda out: {word}(mock.method)."
            if selected_by(result)
            else "It has to call a mock, a spy, or something that is patched or intercepted."
        )
        raise MisuseError(f"The lambda given to {word}() calls no mock.\n{advice}")
    if len(ends) > 1:
        shown = ", ".join(map(str, ends[:5]))
        raise MisuseError(f"The lambda given to {word}() must name one call, but has: {shown}")
    (chain,) = ends
    last = chain.uses[-1].name if chain.uses else chain.pattern.member.name
    if result is True or (result is False and last not in ("__bool__", "__contains__")):
        raise comparison(chain)
    return chain


def _is_written_to_name(function: FunctionType) -> bool:
    """A function that has a life of its own is real code, and must not be run."""
    code = function.__code__
    if code.co_argcount > len(function.__defaults__ or ()):
        return False
    if code.co_name == "<lambda>":
        return True
    has_parameters = bool(code.co_argcount or code.co_kwonlyargcount)
    if hasattr(function, "__wrapped__") or (has_parameters and not code.co_flags & _NESTED):
        return False
    outside = (frame for frame in callers(frame_at()) if not is_ours(frame))
    return any(
        frame.f_globals is function.__globals__ for frame in islice(outside, _MOST_HELPERS + 1)
    )


def _is_from_lambda(error: Exception, function: FunctionType) -> bool:
    """Whether a call in the lambda was refused, rather than the test's own code failing."""
    frames = frames_of(error.__traceback__)
    if below := list(dropwhile(lambda frame: frame.f_code is not function.__code__, frames))[1:]:
        return all(map(is_ours, below))
    return isinstance(error, TypeError) and "argument" in str(error) and "()" in str(error)

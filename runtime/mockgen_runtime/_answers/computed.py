"""Answers that depend on the member: a user's function, and something to await."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from types import FunctionType, MethodType
from typing import Any

from .._core import Answer, Awaited, Call, Entered, Handler, checked_result, heard, returning
from .._cpython import is_coroutine
from .._errors import TAKEN, MisuseError
from .._matching import Pattern, qualified
from .._model import (
    KEYWORD_ONLY,
    MISSING,
    POSITIONAL,
    VAR_POSITIONAL,
    Member,
    Signature,
    Values,
    parameters_of,
    real_parameters,
)
from .._text import clip, show
from .real import call_real

__tracebackhide__ = __unittest = True


def calling(function: Callable[..., Any], handler: Handler, pattern: Pattern) -> Answer:
    _require_callable(function, "then_answer")
    member = pattern.member
    _refuse_async_for_sync(function, handler, pattern)
    signature = _signature_for(function, handler, pattern)

    def answer(handler: Handler, call: Call) -> Any:
        values = call._live_values()
        if signature is not member.signature:
            values = _by_overload(member, signature, values)
        return _run(function, values, {}, handler, call)

    return answer


def forwarding(function: Callable[..., Any], handler: Handler, pattern: Pattern) -> Answer:
    _require_callable(function, "then_call")
    _refuse_async_for_sync(function, handler, pattern)

    def answer(handler: Handler, call: Call) -> Any:
        return _run(function, call._passed.args, call._passed.kwargs, handler, call)

    return answer


def _require_callable(function: object, verb: str) -> None:
    if not callable(function):
        is_listed = isinstance(function, (list, tuple))
        advice = " For values in turn, use then_return(first, second)." if is_listed else ""
        raise MisuseError(f"{verb} needs a function, but got {show(function)}.{advice}")


class _WrongParameters(MisuseError, TypeError):
    """To the code under test it is the TypeError that Python raised."""


def _run(
    function: Callable[..., Any], args: Values, kwargs: dict[str, Any], handler: Handler, call: Call
) -> Any:
    """Call a test's function. The scope hears of its mistakes, as the caller may swallow them."""
    try:
        result = function(*args, **kwargs)
    except (AssertionError, NameError) as error:
        _hear_mistake(error, call)
        raise
    except TypeError as error:
        has_begun = error.__traceback__ and error.__traceback__.tb_next
        inner = function.func if type(function) is partial else function
        if has_begun or type(inner) not in (FunctionType, MethodType):
            raise
        text = f"The answer for {call} does not take its arguments: {error}."
        raise heard(_WrongParameters(text), call._subject) from None
    if call._member.is_async and Awaited.fits(result):
        return Awaited(_run_async(result, handler, call), call)
    return checked_result(handler, call, result)


async def _run_async(result: Any, handler: Handler, call: Call) -> Any:
    try:
        return checked_result(handler, call, await result)
    except (AssertionError, NameError) as error:
        _hear_mistake(error, call)
        raise


def _hear_mistake(error: Exception, call: Call) -> None:
    if TAKEN not in vars(error):  # else it has been heard of already
        heard(error, call._subject, call._stub.location if call._stub else None)


def awaiting(value: object, handler: Handler, pattern: Pattern) -> Answer:
    member = pattern.member
    if member.is_async:
        return returning(value)
    if not _may_be_awaited(handler, pattern):
        raise MisuseError(
            f"{qualified(handler.label, member.name)} returns nothing to await. Use then_return."
        )
    return lambda handler, call: Entered(value)


def awaitable(answer: Answer) -> Answer:
    """The same answer, for a caller who awaits what a plain function returns."""

    def wrapped(handler: Handler, call: Call) -> Any:
        result = answer(handler, call)
        return result if type(result) is Entered or Awaited.fits(result) else Entered(result)

    return wrapped


def call_real_with_helpers(handler: Handler, call: Call) -> Any:
    """At the end of a chain, the mock that it runs on is made only later."""
    handler.runs_helpers = True
    return call_real(handler, call)


def _signature_for(function: Callable[..., Any], handler: Handler, pattern: Pattern) -> Signature:
    """Whose parameters the function gets.

    A checker picks an overload by types, which are gone by now. The function's own parameter count
    tells apart the overloads that take the stubbed arguments.
    """
    member = pattern.member
    candidates = [member.signature]
    if member.overloads:
        args, kwargs = member.signature.spell(pattern.values)
        taking = [each for each in member.overloads if each.try_bind(args, kwargs) is not None]
        candidates = [*taking, *member.overloads, member.signature]
    for signature in candidates:
        if _takes(function, len(signature.parameters)):
            return signature
    names = ", ".join(p.name for p in candidates[0].parameters)
    raise MisuseError(
        f"The answer for {qualified(handler.label, member.name)} gets every parameter by position, "
        f"which this function does not take.\nWrite it like `lambda {clip(names)}: ...`, "
        "or use then_call to get the arguments as they were passed."
    )


def _takes(function: Callable[..., Any], count: int) -> bool:
    if isinstance(function, FunctionType):
        code = function.__code__
        if code.co_argcount == count and not code.co_kwonlyargcount:
            return True
        parameters = parameters_of(function)
    else:
        parameters = real_parameters(function)
    positional = [p for p in parameters if p.kind <= POSITIONAL]
    unfilled = [*positional[count:], *(p for p in parameters if p.kind == KEYWORD_ONLY)]
    has_room = count <= len(positional) or any(p.kind == VAR_POSITIONAL for p in parameters)
    return has_room and all(p.default is not MISSING for p in unfilled)


def _by_overload(member: Member, overload: Signature, values: Values) -> Values:
    bound = overload.try_bind(*member.signature.spell(values))
    if bound is not None:
        return bound
    # The caller passed a default that this overload requires, or an argument that it lacks.
    signature, values = member.reading(values)
    by_name = {p.name: value for p, value in zip(signature.parameters, values, strict=True)}
    return tuple(
        by_name.get(p.name, values[index] if index < len(values) else p.default)
        for index, p in enumerate(overload.parameters)
    )


def _refuse_async_for_sync(function: object, handler: Handler, pattern: Pattern) -> None:
    member = pattern.member
    if member.is_async or not isinstance(function, FunctionType):
        return
    if is_coroutine(function.__code__) and not _may_be_awaited(handler, pattern):
        raise MisuseError(
            f"{qualified(handler.label, member.name)} is not async, "
            "so nothing would await this answer."
        )


def _may_be_awaited(handler: Handler, pattern: Pattern) -> bool:
    origin = handler.return_type(pattern.member, pattern.values).origin
    is_class = isinstance(origin, type) and origin is not object
    return origin is not None and (not is_class or hasattr(origin, "__await__"))

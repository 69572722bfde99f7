"""`patch` and `intercept`: one mechanism, for the rest of a test and for a block."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cached_property, partial
from sys import _getframe
from types import MethodType, ModuleType
from typing import Any, Literal, TypeVar, get_origin, overload

from .._answers import Unstubbed, call_real, policy_for
from .._core import Call, Handler, current_lifetime, note_on_failure
from .._doubles import FunctionMock
from .._errors import MisuseError
from .._messages import near_miss
from .._model import MISSING, is_mock
from .._text import show
from . import classes, habits
from .block import Intercepting
from .interception import Interception
from .junction import lock
from .kinds import behind_proxy
from .substitute import real_behind
from .targets import label_of, route_target

__tracebackhide__ = __unittest = True

T = TypeVar("T")
Policy = Unstubbed | Literal["real"]
Block = AbstractContextManager


@overload
def patch(
    target: type[T], /, *, unstubbed: Policy = "raise", only_in: ModuleType | None = None
) -> T: ...
@overload
def patch(
    target: cached_property[T], /, *, unstubbed: Policy = "raise", only_in: ModuleType | None = None
) -> Callable[[Any], T]: ...
@overload
def patch(
    target: property, /, *, unstubbed: Policy = "raise", only_in: ModuleType | None = None
) -> Callable[[Any], Any]: ...
@overload
def patch(target: T, /, *, unstubbed: Policy = "raise", only_in: ModuleType | None = None) -> T: ...
def patch(
    target: Any,
    /,
    *habit: Any,
    unstubbed: Policy = "raise",
    only_in: ModuleType | None = None,
    **habits_by_name: Any,
) -> Any:
    """Replace a function, method, property or class until the test or the fixture ends.

    It gives a mock that is typed as the target; for a class, the one that every `Class(...)` gives.
    No real code runs, unless `unstubbed` is `"real"`. `only_in` keeps the patch to the calls that
    one module or package makes.

        when(patch(git.head)).then_return("abc")
        upload = patch(storage.upload)
        deploy()
        verify(lambda: upload("abc.tar"))
    """
    habits.refuse_strings(target, "patch")
    habits.refuse_habits(_getframe(1), habit, habits_by_name)
    _require_valid(target, unstubbed, only_in, "patch")
    lifetime = current_lifetime()
    if lifetime is None:
        raise MisuseError(
            "patch() lasts until its test or fixture ends, but none is running.\n"
            "Call it in a pytest test, a fixture, a MockTestCase or `with scope():`."
        )
    interception, given = _start(target, MISSING, unstubbed, only_in, watches_instances=True)
    lifetime.add(interception.end)
    return given


vars(patch).update(habits.VARIANTS)


@overload
def intercept(
    target: type[T],
    /,
    *,
    instance: object = ...,
    unstubbed: Policy = "real",
    only_in: ModuleType | None = None,
) -> Block[T]: ...
@overload
def intercept(
    target: cached_property[T], /, *, unstubbed: Policy = "real", only_in: ModuleType | None = None
) -> Block[Callable[[Any], T]]: ...
@overload
def intercept(
    target: property, /, *, unstubbed: Policy = "real", only_in: ModuleType | None = None
) -> Block[Callable[[Any], Any]]: ...
@overload
def intercept(
    target: T, /, *, unstubbed: Policy = "real", only_in: ModuleType | None = None
) -> Block[T]: ...
def intercept(
    target: Any,
    /,
    *,
    instance: object = MISSING,
    unstubbed: Policy = "real",
    only_in: ModuleType | None = None,
) -> Block[Any]:
    """`patch` for the length of a block, in which unstubbed calls run the real code.

    Of a class it takes the static and class methods. It takes `Class(...)` too if that is to give
    `instance`, or a mock because `unstubbed` is not `"real"`.

        with intercept(clock):
            when(lambda: clock.today()).then_return(date(2030, 1, 1))
            assert is_new_year()
    """
    habits.refuse_strings(target, "intercept")
    _require_valid(target, unstubbed, only_in, "intercept")
    if instance is not MISSING:
        if not isinstance(target, type):
            raise MisuseError(f"instance= answers calls of a class, but {show(target)} is none.")
        classes.require_fit(target, instance)
    habits.refuse_dropped_block(_getframe(1))
    return Intercepting(partial(_start, target, instance, unstubbed, only_in))


def _require_valid(target: object, unstubbed: object, only_in: object, word: str) -> None:
    if is_mock(target) or (type(target) is MethodType and is_mock(target.__self__)):
        raise MisuseError(f"{show(target)} answers to when(...) already, and needs no {word}.")
    if isinstance(target, ModuleType) and target.__name__ in ("builtins", "sys"):
        raise MisuseError(f"Python itself runs on {target.__name__}. Pass one function of it.")
    if not callable(unstubbed) and unstubbed not in ("raise", "empty", "deep", "real"):
        raise MisuseError(
            f'unstubbed is "raise", "empty", "deep", "real" or a function, '
            f"but got {show(unstubbed)}."
        )
    if only_in is not None and not isinstance(only_in, ModuleType):
        raise MisuseError(f"only_in is a module or a package itself, but got {show(only_in)}.")


def _start(
    named: Any,
    instance: object,
    unstubbed: Policy,
    only_in: ModuleType | None,
    watches_instances: bool = False,
) -> tuple[Interception, Any]:
    is_strict = unstubbed != "real"
    policy = _run_real if unstubbed == "real" else policy_for(unstubbed)
    target = behind_proxy(get_origin(named) or real_behind(named))
    into = Interception(label_of(target), policy, getattr(only_in, "__name__", None), is_strict)
    try:
        with lock:
            if not isinstance(target, type):
                given = route_target(into, target)
            elif instance is not MISSING:
                given = classes.answer_with(into, target, instance)
            elif unstubbed != "real":
                given = classes.answer_with_mock(into, named, unstubbed)
            elif watches_instances:
                given = classes.watch(into, target)
            else:
                given = classes.watch_class_level(into, target)
            if named is not target:
                into.known_as(named, given._mockgen_key if type(given) is FunctionMock else None)
            into.rebind()
    except BaseException:
        into.end()
        raise
    return into, given


def _run_real(handler: Handler, call: Call) -> Any:
    if stubs := [stub for stub in handler.stubs.get(call._member.key, ()) if stub.location]:
        note_on_failure(partial(near_miss, call, stubs))
    return call_real(handler, call)

"""`patch` and `intercept`: one mechanism, for the rest of a test and for a block."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, ContextDecorator
from functools import cached_property, partial
from types import ModuleType
from typing import Any, TypeVar, overload

from .._core import current_lifetime
from .._cpython import REFERENCES_OF_A_CALLER, frame_at
from .._cpython.object_fields import UnknownLayout
from .._errors import MisuseError
from .._model import MISSING
from . import mistakes, state, targets
from .patches import Patch
from .substitutes import Substitute
from .unstubbed import Policy

__tracebackhide__ = __unittest = True

T = TypeVar("T")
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
    *replacement: Any,
    unstubbed: Policy = "raise",
    only_in: ModuleType | None = None,
    **settings: Any,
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
    mistakes.require_valid(target, unstubbed, only_in, "patch")
    mistakes.refuse_mock_habits(frame_at(1), replacement, settings)
    if (lifetime := current_lifetime()) is None:
        raise mistakes.no_lifetime("patch")
    target, subclass = targets.uncounted(target), mistakes.subclass_named(frame_at(1), target)
    started, given = _start(target, MISSING, unstubbed, only_in, subclass, is_patch=True)
    lifetime.add(started.end)
    return given


vars(patch).update(mistakes.MOCK_VARIANTS)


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
    mistakes.require_valid(target, unstubbed, only_in, "intercept")
    mistakes.require_fit(target, instance)
    mistakes.refuse_dropped_block(frame_at(1))
    target, subclass = targets.uncounted(target), mistakes.subclass_named(frame_at(1), target)
    return _Block(partial(_start, target, instance, unstubbed, only_in, subclass))


def _start(
    target: Any,
    instance: object,
    unstubbed: Policy,
    only_in: ModuleType | None,
    subclass: type | None,
    is_patch: bool = False,
) -> tuple[Patch, Any]:
    """Gives the patch, and what stands for its target in the test."""
    started = Patch(targets.label_of(target), unstubbed, only_in, subclass)
    try:
        with state.lock:
            given = targets.claim_target(started, target, instance, all_instances=is_patch)
            on_stack = is_patch * REFERENCES_OF_A_CALLER if type(target) is Substitute else None
            started.install_substitutes(on_stack)
    except BaseException as error:
        started.end()
        if isinstance(error, UnknownLayout):
            raise MisuseError(str(error)) from None
        raise
    return started, given


class _Block(AbstractContextManager[Any], ContextDecorator):
    """What `intercept` gives, which can also decorate a plain function."""

    def __init__(self, start: Callable[[], tuple[Patch, Any]]) -> None:
        self._start = start
        self._open: list[Patch] = []

    def __enter__(self) -> Any:
        started, given = self._start()
        self._open.append(started)
        return given

    def __exit__(self, *details: object) -> None:
        started = self._open.pop()
        if not started.end() and (lifetime := current_lifetime()):
            lifetime.add(started.end)

    def __call__(self, function: Any) -> Any:
        mistakes.require_runs_within_block(function)
        return super().__call__(function)

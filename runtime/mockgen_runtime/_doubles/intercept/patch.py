"""Taking the calls of a Python function, under whatever names it is known, by swapping its code."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from sys import _getframe
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from ..._core.handler import Handler
from ..._diversion import Silence, current_diversion, diversions
from ..._reflect.annotations import signature_of
from ..._reflect.member import Member
from ..._reflect.signature import Values

__tracebackhide__ = __unittest = True

_COROUTINE = 0x80
_PLACEHOLDER = "the patch goes here"

_patches: dict[FunctionType, _Patch] = {}


class Route(NamedTuple):
    """Where calls go. With `takes`, the first argument is a receiver that has to pass it."""

    handler: Handler
    member: Member
    takes: Callable[[Any], bool] | None = None


@contextmanager
def routed(function: FunctionType, route: Route) -> Iterator[None]:
    if function not in _patches:
        _patches[function] = _Patch(function)
    patch = _patches[function]
    patch.routes = (route, *patch.routes)
    try:
        yield
    finally:
        patch.routes = tuple(each for each in patch.routes if each is not route)
        if not patch.routes:
            _patches.pop(function).undo()


class _Patch:
    """A call goes to the newest route first. If that has no stub, it goes on to the next."""

    def __init__(self, function: FunctionType) -> None:

        self.routes: tuple[Route, ...] = ()
        self._function = function
        code = function.__code__
        self._real = real = FunctionType(
            code,
            function.__globals__,
            function.__name__,
            function.__defaults__,
            function.__closure__,
        )
        real.__kwdefaults__ = function.__kwdefaults__
        real.__qualname__ = function.__qualname__
        self._lends_signature = "__signature__" not in vars(function)
        with suppress(TypeError, ValueError, NameError):
            vars(function).setdefault("__signature__", signature_of(function))
        is_async = bool(code.co_flags & _COROUTINE)
        template = _trampoline(len(code.co_freevars), is_async)
        entry = self._call_async if is_async else self._call
        constants = tuple(entry if each == _PLACEHOLDER else each for each in template.co_consts)
        self._swap(template.replace(co_consts=constants, co_name=code.co_name))

    def undo(self) -> None:
        self._swap(self._real.__code__)
        if self._lends_signature:
            vars(self._function).pop("__signature__", None)

    def _swap(self, code: CodeType) -> None:
        with warnings.catch_warnings():
            # Python 3.13 warns when a generator's code gives way to plain code that returns one.
            warnings.simplefilter("ignore", DeprecationWarning)
            self._function.__code__ = code

    def _call(self, args: Values, kwargs: dict[str, Any]) -> Any:
        caller = _caller()
        return self._pass_on(() if _is_for_ourselves(caller) else self.routes, caller, args, kwargs)

    async def _call_async(self, args: Values, kwargs: dict[str, Any]) -> Any:
        caller = _caller()
        routes = () if _is_for_ourselves(caller) else self.routes
        return await self._pass_on(routes, caller, args, kwargs)

    def _pass_on(
        self, routes: tuple[Route, ...], caller: FrameType, args: Values, kwargs: dict[str, Any]
    ) -> Any:
        """Give a call to the first route that takes it. To that one, the others are real code."""
        for index, (handler, member, takes) in enumerate(routes, 1):
            if takes and not (args and takes(args[0])):
                continue
            own = args[1:] if takes else args
            if not current_diversion() and member.signature.try_bind(own, kwargs) is None:
                continue  # for the real function to refuse, in its own words
            real = partial(self._pass_on, routes[index:], caller, args, kwargs)
            receive = handler.receive_async if member.is_async else handler.receive
            return receive(member.key, own, kwargs, caller, real)
        return self._real(*args, **kwargs)


def _caller() -> FrameType:
    trampoline = _getframe(2)
    return trampoline.f_back or trampoline


def _is_ours(frame: FrameType) -> bool:
    return frame.f_globals.get("__name__", "").partition(".")[0] in ("mockgen", "mockgen_runtime")


def _is_for_ourselves(caller: FrameType) -> bool:
    """Whether mockgen needs the function for its own work, such as reading a file for a message."""
    if not diversions or (diversion := current_diversion()) is None:
        return _is_ours(caller) and caller.f_code.co_name not in ("call_real", "<lambda>")
    if type(diversion) is Silence:
        return True
    frame: FrameType | None = caller
    while frame and not _is_ours(frame):
        frame = frame.f_back
    return frame is not None and frame.f_code.co_name not in ("named_calls", "finish")


@cache
def _trampoline(cells: int, is_async: bool) -> CodeType:
    """Code that hands its arguments to a constant. It must have as many cells as it replaces."""
    names = [f"cell{index}" for index in range(cells)]
    source = f"""
def outer({", ".join(names)}):
    {"async " * is_async}def intercepted(*args, **kwargs):
        {f"nonlocal {', '.join(names)}" if names else ""}
        __tracebackhide__ = True
        patch = {_PLACEHOLDER!r}
        return {"await " * is_async}patch(args, kwargs)
    return intercepted
"""
    namespace: dict[str, Any] = {}
    exec(compile(source, "<intercepted>", "exec"), namespace)
    code: CodeType = namespace["outer"](*names).__code__
    return code

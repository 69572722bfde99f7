"""Where the calls of one real function arrive, and which handler each of them goes to."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from threading import RLock
from types import FrameType
from typing import Any, NamedTuple

from .._core import Handler
from .._diversion import Silence, current_diversion, diversions
from .._model import Member, Values
from . import callers

__tracebackhide__ = __unittest = True

lock = RLock()
"""Held while junctions are opened and closed. A call takes none."""

_NEEDED_TO_MATCH = frozenset({"__eq__", "__hash__", "__ne__", "__repr__"})

_STILL_PATCHED = (
    "Inside an answer its target is still patched, under every name that it has. "
    "To run the real code, use then_call_real()."
)

Takes = tuple[Callable[[Any], bool], ...]
"""A test for each receiver. Those are a call's first arguments, and the handler sees the rest."""


class Route(NamedTuple):
    handler: Handler
    member: Member
    takes: Takes
    only_in: str | None
    is_strict: bool  # unstubbed calls run no real code


class Junction:
    """A call goes to the newest route that takes it. To that one, the others are real code.

    Each subclass has a way to make the calls of one kind of callable arrive here.
    """

    def __init__(self, real: Callable[..., Any], like: object) -> None:
        self.real = real
        self.routes: tuple[Route, ...] = ()
        self._like = like
        self._name = getattr(like, "__name__", "")
        self._serves_tools = callers.serves_tools(home_of(like))

    def close(self) -> bool:
        """Put all back. Gives False while someone else's stand-in covers ours."""
        return True

    def enter(self, args: Values, kwargs: dict[str, Any], caller: FrameType) -> Any:
        if self._serves_tools and callers.is_for_a_tool(caller, self._name):
            return self.real(*args, **kwargs)
        return self._pass_on(self.routes, args, kwargs, caller)

    def beyond(self, route: Route, args: Values, kwargs: dict[str, Any], caller: FrameType) -> Any:
        """Run what is real code to a route."""
        routes = self.routes
        return self._pass_on(routes[routes.index(route) + 1 :], args, kwargs, caller)

    def _pass_on(
        self, routes: tuple[Route, ...], args: Values, kwargs: dict[str, Any], caller: FrameType
    ) -> Any:
        for index, route in enumerate(routes, 1):
            own = _without_receivers(args, route.takes)
            if own is not None and self._is_open_to(route, caller):
                handler, member = route.handler, route.member
                real = partial(self._pass_on, routes[index:], args, kwargs, caller)
                receive = handler.receive_async if member.is_async else handler.receive
                try:
                    return receive(member.key, own, kwargs, caller, real)
                except RecursionError as error:
                    if handler.log and handler.log[-1]._stub:
                        vars(error).setdefault("__notes__", [_STILL_PATCHED])
                    raise
        if diversions and (diversion := current_diversion()):
            diversion.before_real(caller, self._like)
        return self.real(*args, **kwargs)

    def _is_open_to(self, route: Route, caller: FrameType) -> bool:
        diversion = current_diversion() if diversions else None
        is_for_a_message = type(diversion) is Silence
        if is_for_a_message or callers.is_our_own_work(caller):
            is_needed = route.member.name in _NEEDED_TO_MATCH or (
                is_for_a_message and self._serves_tools
            )
            if is_needed or not route.is_strict:
                return False
        if route.only_in is None or callers.may_be_from(caller, route.only_in):
            return True
        # The lambda of a `when` or a `verify` names the call, whichever module it is in.
        return bool(diversion and callers.is_ours(caller.f_back or caller))


def _without_receivers(args: Values, takes: Takes) -> Values | None:
    for test in takes:
        if not (args and test(args[0])):
            return None
        args = args[1:]
    return args


def home_of(function: object) -> str:
    """The name of the module that a function or a class belongs to."""
    home = getattr(function, "__module__", None)
    return (
        home if isinstance(home, str) else type(getattr(function, "__self__", function)).__module__
    )


_open: dict[int, Junction] = {}


def connect(
    target: Any, kind: Callable[[Any], Junction], route: Route
) -> tuple[Junction, Callable[[], bool]]:
    """Add a route to the one junction of a target. Routes can be taken away in any order."""
    if id(target) not in _open:
        _open[id(target)] = kind(target)
    junction = _open[id(target)]
    junction.routes = (route, *junction.routes)

    def disconnect() -> bool:
        junction.routes = tuple(each for each in junction.routes if each is not route)
        if junction.routes:
            return True
        if _open.get(id(target)) is junction:
            del _open[id(target)]
        return junction.close()

    return junction, disconnect

"""One `patch` or `intercept`: a handler, the routes to it, and how to take them away."""

from __future__ import annotations

from collections.abc import Callable
from sys import _getframe
from types import FunctionType, MethodType
from typing import Any

from .._core import Answer, Subject
from .._cpython import outside_frame
from .._doubles import Entry, FunctionHandler
from .._errors import MisuseError
from .._model import Member, class_attribute, is_mock
from .._read import CACHED, function_member
from .cached import CacheSwap
from .code_swap import CodeSwap
from .junction import Junction, Route, Takes, connect, home_of, lock
from .open_blocks import register
from .rebinding import Rebinding
from .substitute import junction_behind, real_behind

__tracebackhide__ = __unittest = True

_FRAME_READERS = "__build_class__ __import__ _getframe dir eval exec globals locals vars".split()
_ESSENTIAL = "callable getattr hasattr hash id isinstance issubclass iter len next setattr".split()


def has_code(function: object) -> bool:
    """Whether a callable's calls can be taken wherever it is referred to."""
    if type(function) in (FunctionType, CACHED):
        return True
    if type(function) is MethodType:
        return has_code(function.__func__)
    return type(class_attribute(type(function), "__call__")) is FunctionType


def same_as(target: object) -> Callable[[Any], bool]:
    return lambda receiver: spied_by(receiver) is target


def spied_by(receiver: Any) -> object:
    """A spy runs the real methods with itself for `self`, so it counts as its object."""
    real = receiver._mockgen.real if is_mock(receiver) else None
    return receiver if real is None else real


class Interception:
    def __init__(self, label: str, policy: Answer, only_in: str | None, is_strict: bool) -> None:
        self.handler = FunctionHandler(Subject(label), policy)
        self.only_in = only_in
        self.is_strict = is_strict
        self._undos: list[Callable[[], bool]] = []
        self._routed: set[tuple[int, ...]] = set()
        self._to_rebind: list[Any] = []
        self.is_open = True

    def end(self) -> bool:
        """Gives False if it has to be called again, once a stand-in that covers ours is gone."""
        with lock:
            self.is_open = False
            self.handler.reals.clear()
            undos, self._undos = self._undos, []
            self._undos = [undo for undo in undos if not undo()]
            return not self._undos

    def at_end(self, undo: Callable[[], bool]) -> None:
        self._undos.append(undo)

    def known_as(self, value: object, key: str | None = None) -> None:
        """Let the verbs take this value for the handler, or for one of its members."""
        self.at_end(register(value, self.handler.answering(key), key))

    def function(self, name: str, function: Any, takes: Takes = ()) -> None:
        """A callable of any kind. `takes` picks the calls, for a method that is not bound."""
        function = real_behind(function)
        member = function_member(name, function, receiver=bool(takes))
        if self.route(function, member, takes) and not takes:
            self.known_as(function, name)

    def method(self, name: str, bound: MethodType, takes: Callable[[Any], bool]) -> None:
        """A bound method, for the receivers that pass a test."""
        if self.route(bound.__func__, function_member(name, bound), (takes,), (bound.__self__,)):
            self.known_as(bound, name)

    def route(
        self, function: Any, member: Member, takes: Takes = (), receivers: tuple[Any, ...] = ()
    ) -> bool:
        """Gives False for a function that is routed already, under another of its names."""
        while type(function) not in (FunctionType, CACHED) and has_code(function):
            if type(function) is MethodType:
                receiver, function = function.__self__, function.__func__
            else:
                receiver, function = function, class_attribute(type(function), "__call__")
            takes, receivers = (same_as(receiver), *takes), (receiver, *receivers)
        if (identity := (id(function), *map(id, receivers))) in self._routed:
            return False
        self._routed.add(identity)
        kind: Callable[[Any], Junction] = CodeSwap if type(function) is FunctionType else CacheSwap
        if not has_code(function):
            _require_replaceable(function)
            self._to_rebind.append(function)
            kind = junction_behind
        self.connect(function, kind, member, takes, receivers)
        return True

    def connect(
        self,
        target: object,
        kind: Callable[[Any], Junction],
        member: Member,
        takes: Takes = (),
        receivers: tuple[Any, ...] = (),
    ) -> Junction:
        """`receivers` are those for a call of what the patch gave, which has none of its own."""
        self.handler.add(member)
        route = self._route_for(member, takes)
        junction, disconnect = connect(target, kind, route)
        self.at_end(disconnect)

        def real(*args: Any, **kwargs: Any) -> Any:
            return junction.beyond(route, (*receivers, *args), kwargs, outside_frame())

        self.handler.add(member, real if len(receivers) == len(takes) else None)
        return junction

    def _route_for(self, member: Member, takes: Takes = ()) -> Route:
        handler = self.handler.answering(member.key)
        return Route(handler, member, takes, self.only_in, self.is_strict)

    def rebind(self) -> None:
        """Replace the functions with no code, in one search of the modules for them all."""
        if self._to_rebind:
            rebinding = Rebinding(self._to_rebind)
            self.at_end(rebinding.undo)
            for function in self._to_rebind:
                if not rebinding.covers(function):
                    raise MisuseError(
                        f"{function!r} has no Python code to replace, and no module holds it.\n"
                        "Patch a function that it calls, or one of yours that calls it."
                    )

    def stand_in(self, name: str, bound: Any) -> Any:
        """What to hand out in the place of a bound method that has no junction of its own."""
        if not self.is_open:
            return bound
        if name not in self.handler.shape.members:
            self.handler.add(function_member(name, bound), bound)
        member = self.handler.shape.members[name]
        junction = Junction(bound, bound)
        junction.routes = (self._route_for(member),)
        return _StandIn(self, junction, name)


class _StandIn(Entry):
    def __init__(self, interception: Interception, junction: Junction, name: str) -> None:
        super().__init__(interception.handler, name, junction.real)
        self._mockgen_interception = interception
        self._mockgen_junction = junction

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        if not self._mockgen_interception.is_open:
            return self._mockgen_junction.real(*args, **kwargs)
        return self._mockgen_junction.enter(args, kwargs, _getframe().f_back or _getframe())

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            return super().__getattr__(name)
        return getattr(self._mockgen_junction.real, name)


def _require_replaceable(function: Any) -> None:
    name = getattr(function, "__name__", "")
    if home_of(function) in ("builtins", "sys"):
        if name in _FRAME_READERS:
            raise MisuseError(f"{name} reads its caller's frame, so it cannot be intercepted.")
        if name in _ESSENTIAL:
            raise MisuseError(f"Every mock runs on {name}, so it cannot be intercepted.")

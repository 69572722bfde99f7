"""One `patch` or `intercept`: its handler, its claims on hooks, and how to take them away."""

from __future__ import annotations

from collections.abc import Callable
from types import FunctionType, MethodType, ModuleType
from typing import Any

from .._core import Subject
from .._cpython import calling_frame, outside_frame
from .._doubles import Entry
from .._model import CACHED, Member, class_attribute
from .._read import describe_callable
from . import libraries, lookup, state
from .function_hooks import CacheHook, CodeHook
from .handler import PatchHandler
from .hooks import Claim, Hook, Receivers, Where
from .substitutes import SubstituteHook, alias_of, substitute_hook
from .unstubbed import Policy, answer_for

__tracebackhide__ = __unittest = True

Again = Callable[["Patch"], None]
"""Makes a newer patch take the calls of a stand-in that is made anew for each use."""


def has_code(function: object) -> bool:
    """Whether a callable's calls can be taken wherever it is referred to."""
    if type(function) in (FunctionType, CACHED):
        return True
    if type(function) is MethodType:
        return has_code(function.__func__)
    return type(class_attribute(type(function), "__call__")) is FunctionType


class Patch:
    def __init__(
        self, label: str, unstubbed: Policy, only_in: ModuleType | None, subclass: type | None
    ) -> None:
        package = only_in.__name__ if only_in else None
        answer = answer_for(unstubbed)
        self.handler = PatchHandler(Subject(label), answer, package, unstubbed == "real")
        self.unstubbed = unstubbed
        self.subclass = subclass  # the class that an inherited method was named on
        self.is_open = True
        self._undos: list[state.Undo] = []
        self._claimed: set[tuple[int, ...]] = set()
        self._to_install: list[SubstituteHook] = []

    def end(self) -> bool:
        """Gives False if it has to be called again, once a stand-in that covers ours is gone."""
        with state.lock:
            self.is_open = False
            self.handler.reals.clear()
            undos, self._undos = self._undos, []
            self._undos = [undo for undo in undos if undo() is False]
            return not self._undos

    def at_end(self, undo: state.Undo) -> None:
        self._undos.append(undo)

    def is_empty(self) -> bool:
        return not self._undos

    def known_as(self, value: object, key: str | None = None) -> None:
        """Let the verbs take this value for the handler, or for one of its members."""
        self.at_end(lookup.register(alias_of(value), (self.handler.answering(key), key)))

    def function(
        self, function: Any, name: str | None = None, receivers: Receivers = ()
    ) -> Claim | None:
        """Claim the calls of a callable of any kind. With `receivers`, it is an unbound method."""
        function = lookup.behind_substitute(function)
        if has_code(function):
            member = describe_callable(function, name, receiver=bool(receivers))
        else:
            member = substitute_hook(function).describe(name, bool(receivers))
        claim = self.member(function, member, receivers)
        if claim and not receivers:
            self.known_as(function, member.key)
        return claim

    def method(self, bound: MethodType, name: str, on: Where | None = None) -> None:
        """Claim the calls of a bound method, on its object or on all that pass a test."""
        member = describe_callable(bound, name)
        if self.member(bound.__func__, member, (on or bound.__self__,), (bound.__self__,)):
            self.known_as(bound, name)

    def member(
        self, function: Any, member: Member, receivers: Receivers, own: Receivers | None = None
    ) -> Claim | None:
        """Gives None for a function that is claimed already, under another of its names."""
        own = receivers if own is None else own
        while type(function) not in (FunctionType, CACHED) and has_code(function):
            if type(function) is MethodType:
                receiver, function = function.__self__, function.__func__
            else:
                receiver, function = function, class_attribute(type(function), "__call__")
            receivers, own = (receiver, *receivers), (receiver, *own)
        if (identity := (id(function), *map(id, own))) in self._claimed:
            return None
        self._claimed.add(identity)
        if not has_code(function):
            self._to_install.append(substitute_hook(function))
        return self.claim(function, hook_for, member, receivers, own)

    def claim(
        self,
        target: object,
        new_hook: Callable[[Any], Hook],
        member: Member,
        receivers: Receivers,
        own: Receivers,
    ) -> Claim:
        """`own` are the receivers for a call of what the patch gave, which passes none."""
        member = libraries.refined(member, receivers)
        self.handler.add(member)
        hook = state.hooks.get(id(target)) or new_hook(target)
        claim = Claim(self.handler, member.key, receivers)
        libraries.adapt(claim, hook)
        self.at_end(hook.add(claim))
        if not any(type(each) is Where for each in own):
            self.handler.reals[member.key] = lambda args, kwargs: hook.after(
                claim, (*own, *args), kwargs, outside_frame()
            )
        return claim

    def watch(
        self, target: object, new_hook: Callable[[Any], Hook], claim: Claim, reason: str
    ) -> None:
        """Leave a claim's calls to real code, and tell its handler that it has missed them."""
        claim.only_watches = reason
        self.at_end((state.hooks.get(id(target)) or new_hook(target)).add(claim))

    def install_substitutes(self, on_stack: int | None) -> None:
        """Replace the functions with no code, in one search of the modules for them all."""
        if hooks := self._to_install:
            from .module_search import search_for

            self._to_install = []
            search = search_for(hooks)
            self.at_end(search.install(on_stack))
            search.require_installed()

    def stand_in(self, name: str, bound: Any, again: Again | None = None) -> Any:
        """What to hand out in the place of a bound method that has no hook of its own."""
        if not self.is_open:
            return bound
        older: tuple[Claim, ...] = ()
        if type(bound) is StandIn:
            older = bound._mockgen_hook.claims[None] if bound._mockgen_patch.is_open else ()
            bound = bound._mockgen_hook.real
        if name not in self.handler.shape.members:
            self.handler.add(describe_callable(bound, name), bound)
        hook = Hook(bound, bound)
        hook.claims[None] = (Claim(self.handler, name), *older)
        return StandIn(self, hook, name, again)


def hook_for(function: Any) -> Hook:
    if type(function) is FunctionType:
        return CodeHook(function)
    return CacheHook(function) if type(function) is CACHED else substitute_hook(function)


class StandIn(Entry):
    def __init__(self, patch: Patch, hook: Hook, name: str, again: Again | None) -> None:
        super().__init__(patch.handler, name, hook.real)
        self._mockgen_patch = patch
        self._mockgen_hook = hook
        self._mockgen_again = again

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        if not self._mockgen_patch.is_open:
            return self._mockgen_hook.real(*args, **kwargs)
        return self._mockgen_hook.choose(args, kwargs, calling_frame())()

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self

    def __eq__(self, other: object) -> bool:
        return other is self or bool(other == self._mockgen_hook.real)

    def __hash__(self) -> int:
        return hash(self._mockgen_hook.real)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            return super().__getattr__(name)
        return getattr(self._mockgen_hook.real, name)

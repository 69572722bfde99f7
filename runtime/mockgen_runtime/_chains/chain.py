"""A named call, with what the test goes on to do to its result."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._answers import awaited_type, held_type
from .._core import Entered, Gives, Handler
from .._errors import MisuseError
from .._matching import Pattern, holds_matcher, pattern_for
from .._model import ANY, MISSING, Type, Values, is_mock, is_special
from .members import attribute_pattern, member_named

__tracebackhide__ = __unittest = True

AWAIT, CALL, ITEM = "__await__", "__call__", "__getitem__"
ENTERING = ("__enter__", "__aenter__")


class Use(NamedTuple):
    """One thing that is done to a result. With no `args`, an attribute is read."""

    name: str
    args: Values | None = None
    kwargs: dict[str, Any] | None = None
    partial: bool = False
    is_assignment: bool = False


Uses = tuple[Use, ...]


class Chain(NamedTuple):
    """`uses` are not bound to members yet: that takes the mock that the call really gives."""

    handler: Handler
    pattern: Pattern
    uses: Uses = ()

    def __str__(self) -> str:
        return self.pattern.show(self.handler.label)

    def onward(self) -> Uses:
        """The uses of the call's result, once that is awaited. Empty if the chain ends here."""
        uses, member = self.uses, self.pattern.member
        if uses and uses[0].name == AWAIT and (member.is_async or len(uses) == 1):
            return uses[1:]
        if uses and member.is_async and member.name not in ENTERING:
            raise MisuseError(
                f"{self} is async, and a lambda cannot await it. Pass an async def instead:\n"
                f"  async def chain():\n      return (await {self}).{uses[0].name}(...)"
            )
        return uses

    def on(self, handler: Handler, uses: Uses) -> Chain:
        """The rest of the chain, as it goes on from a mock that this call gives."""
        shape, (use, *rest) = handler.shape, uses
        args, kwargs = use.args or (), use.kwargs or {}
        if use.name == CALL and shape.sole:
            pattern = pattern_for(
                handler.label, shape.members[shape.sole], args, kwargs, use.partial
            )
            return Chain(handler, pattern, tuple(rest))
        if is_special(use.name) and use.name not in shape.methods:
            raise MisuseError(f"{handler.label}, a mock of {shape.title}, has no {use.name}.")
        member = member_named(handler, use.name)
        if use.is_assignment:
            found = attribute_pattern(handler, use.name, "set", args)
        elif member.kind == "get":
            found = Pattern(member, ())
            rest[:0] = [] if use.args is None else [Use(CALL, args, kwargs, use.partial)]
        elif use.args is None:
            raise MisuseError(
                f"{handler.label}.{use.name} is a method, so it needs brackets. "
                f"For any arguments, write .{use.name}(arg.rest())."
            )
        else:
            found = pattern_for(handler.label, member, args, kwargs, use.partial)
        return Chain(handler, found, tuple(rest))

    def through(self, result: Any) -> Chain | None:
        """As `on`, for a result that may hold the mock. None if there is no mock in it."""
        uses = self.onward()
        while uses and not is_mock(result):
            if type(result) is Entered:
                is_spelt = uses[0].name in (AWAIT, *ENTERING)
                result, uses = result.value, uses[1:] if is_spelt else uses
            elif (result := _item(result, uses[0])) is MISSING:
                return None
            else:
                uses = uses[1:]
        return self.on(result._mockgen, uses) if uses else None

    def by_type(self) -> tuple[Gives, Chain]:
        """The child that this call would give, and the rest of the chain on a sample of it.

        Of a union or of overloads, that is the first type that has what is used next.
        """
        handler, pattern, uses = self.handler, self.pattern, self.onward()
        options = [
            option
            for wanted in handler.result_types(pattern.member, pattern.values)
            for option in _options(handler, wanted, uses)
        ]
        errors = []
        for gives in sorted(options, key=lambda gives: gives.wanted.origin is ANY):
            if (sample := handler.new_child(gives.wanted, str(self))) is not None:
                try:
                    return gives, self.on(sample._mockgen, uses[1:] if gives.is_wrapped else uses)
                except MisuseError as error:
                    errors.append(error)
        if errors:
            raise errors[0]
        if pattern.member.kind == "get" and uses[0].name == CALL:
            raise MisuseError(
                f"{self} is an attribute, not a method. Write "
                f"when(...).{pattern.member.name}.then_return(...), or "
                f"verify(...).{pattern.member.name}.get(), .set(value) or .delete()."
            )
        raise MisuseError(
            f"The lambda uses the result of {self}, which is no class that can be mocked.\n"
            "Calls in the lambda are only named, not made: end it with that call, and give the "
            "whole value to then_return."
        )


def _options(handler: Handler, wanted: Type, uses: Uses) -> list[Gives]:
    inner = None
    if len(uses) > 1 and uses[0].name == AWAIT:
        inner = awaited_type(handler, wanted)
    elif len(uses) > 1 and uses[0].name in ENTERING:
        # What can be awaited as well gives the same both ways, as a request of aiohttp does.
        is_both = hasattr(wanted.origin, AWAIT) and hasattr(wanted.origin, uses[0].name)
        inner = held_type(wanted) or (awaited_type(handler, wanted) if is_both else None)
    return [Gives(wanted)] if inner is None else [Gives(t, True) for t in inner.alternatives()]


def _item(container: Any, use: Use) -> Any:
    """What a real list, tuple or dict holds under a subscript, or MISSING."""
    if use.name not in (ITEM, "get") or not use.args or holds_matcher(use.args):
        return MISSING
    if not issubclass(type(container), (list, tuple, dict)):
        return MISSING
    try:
        return container[use.args[0]]
    except (LookupError, TypeError):
        return MISSING

"""What a link of a chain does: it gives a child, one for each list of arguments.

So a child stands for one path through the chain, and its calls need no telling apart later.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._core import Call, Child, Entered, Gives, Handler, Link, RegisteredStub
from .._matching import Pattern, pattern_of

__tracebackhide__ = __unittest = True


def connect(handler: Handler, stub: RegisteredStub) -> None:
    """Register the first call of a chain, and the rest on the children that it has already."""
    if not isinstance(stub, Link):
        handler.register(stub)
        return
    if not stub.has_answer:
        stub.add(_follow)
    # Links go last, so that none hides an answer. Which of them answers makes no difference.
    handler.stubs.setdefault(stub.pattern.member.key, []).append(stub)
    for child in handler.children:
        if _leads_to(stub, child):
            connect(child.handlers[0], stub.next)


def _leads_to(link: Link, child: Child) -> bool:
    return link.gives == child.gives and _takes(link.pattern, child)


def _takes(pattern: Pattern, child: Child) -> bool:
    is_same_member = pattern.member.key == child.pattern.member.key
    return is_same_member and pattern.match(child.pattern.values) is not None


def _follow(handler: Handler, call: Call) -> Any:
    assert isinstance(call._stub, Link)
    return kept_child(handler, call, call._stub.gives)


def kept_child(handler: Handler, call: Call, gives: Gives) -> Any:
    def known() -> Any:
        return next((c.result for c in children_for(handler, call) if c.gives == gives), None)

    if (result := known()) is None:
        mock = handler.new_child(gives.wanted, repr(call))
        result = Entered(mock) if gives.is_wrapped else mock
        keep(handler, call, result, [mock._mockgen], gives)
        if (first := known()) is not None:  # if two threads race, both get the first
            return first
    return result


def children_for(handler: Handler, call: Call) -> Iterator[Child]:
    values = call._live_values()
    for child in handler.children:
        pattern = child.pattern
        if pattern.member.key == call._member.key and pattern.match(values) is not None:
            yield child


def keep(
    handler: Handler, call: Call, result: object, handlers: list[Handler], gives: Gives | None
) -> None:
    child = Child(pattern_of(call._member, call._live_values()), result, handlers, gives)
    for stub in handler.stubs.get(call._member.key, ()):
        if isinstance(stub, Link) and _leads_to(stub, child):
            connect(handlers[0], stub.next)
    for pattern, exclude in handler.recorder.for_children if handler.recorder else ():
        if _takes(pattern, child):
            exclude(result)
    handler.keep(child)

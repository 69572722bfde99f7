"""What a link of a chain does: it gives a child, one for each list of arguments.

So a child stands for one path through the chain, and its calls need no telling apart later.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import attrgetter
from typing import Any, cast

from .._core import (
    Call,
    Child,
    Entered,
    Gives,
    Handler,
    Link,
    RegisteredStub,
    StubbedChain,
    StubTable,
)
from .._matching import Pattern, equal, pattern_of

__tracebackhide__ = __unittest = True


def connect(handler: Handler, chain: StubbedChain) -> None:
    """Stub a chain on a mock, and the rest of it on the children that the mock has already."""
    table: StubTable = handler
    for pattern, gives in chain.links:
        table = _link_in(table, pattern, gives, chain.end).following
    table.register(chain.end)
    for pattern, gives in chain.links[:1]:
        for child in handler.children_near(pattern.member, pattern.values):
            if child.gives == gives and _takes(pattern, child):
                connect(child.handlers[0], StubbedChain(chain.links[1:], chain.end))


def _link_in(table: StubTable, pattern: Pattern, gives: Gives, end: RegisteredStub) -> Link:
    """Chains that start alike share their links."""
    own = table.stubs.setdefault(pattern.member.key, [])
    if own and own[0].is_blank:
        del own[0]
    for stub in table.stubs_near(pattern.member, pattern.values):
        is_like = isinstance(stub, Link) and stub.gives == gives and equal(stub.pattern, pattern)
        if is_like and stub in own:  # and not its parent's, which a deep mock shows too
            return cast(Link, stub)
    link = Link(pattern, gives, end.location)
    link.add(_follow)
    own.append(link)  # last, so that it hides no answer; it does not matter which link answers
    return link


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
    for child in handler.children_near(call._member, values):
        if child.pattern.match(values) is not None:
            yield child


def keep(
    handler: Handler, call: Call, result: object, handlers: list[Handler], gives: Gives | None
) -> None:
    child = Child(pattern_of(call._member, call._live_values()), result, handlers, gives)
    chains = [
        chain
        for stub in handler.stubs_near(call._member, child.pattern.values)
        if isinstance(stub, Link) and stub.gives == gives and _takes(stub.pattern, child)
        for chain in stub.chains()
    ]
    for links, end in sorted(chains, key=attrgetter("end.number")):
        connect(handlers[0], StubbedChain(links[1:], end))
    for pattern, exclude in handler.recorder.for_children if handler.recorder else ():
        if _takes(pattern, child):
            exclude(result)
    handler.keep(child)

"""A stub as the handler sees it: a pattern, and the answers still to give."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from .._cpython import Location
from .._matching import FEW, Index, Pattern
from .._model import MISSING, Member, Type, Values
from .timeline import Test, now, numbers

__tracebackhide__ = __unittest = True

T = TypeVar("T")


class RegisteredStub:
    """Most stubs give one value for ever. That is `value`, and `answers` is None for them.

    A stub with no location is implicit: it keeps what was done to an attribute. `test` is the
    one whose body made it.
    """

    __slots__ = (
        "_last",
        "answers",
        "location",
        "optional",
        "pattern",
        "test",
        "unchecked",
        "used",
        "value",
    )

    def __init__(self, pattern: Pattern, location: Location | None, value: Any = MISSING) -> None:
        self.pattern = pattern
        self.location = location
        self.value = value
        self.answers: deque[Callable[..., Any]] | None = None
        self.used = False
        self.optional = self.unchecked = False
        self.test: Test | None = None

    @property
    def has_answer(self) -> bool:
        return self.value is not MISSING or self.answers is not None

    @property
    def fixed_value(self) -> Any:
        """The one value that it always gives, or MISSING."""
        return self.value if self.answers is None else MISSING

    @property
    def is_blank(self) -> bool:
        """Whether it only keeps an attribute's empty container, which a chain may replace."""
        return not self.location and type(self.value) in (list, dict) and not self.value

    def is_left_over(self) -> bool:
        """Whether the test that made it has ended, and a later one is running."""
        running, _ = now()
        return bool(
            self.test and self.test.has_ended and running and running.start > self.test.start
        )

    def show(self, label: str) -> str:
        return self.pattern.show(label)

    def chains(self) -> Iterator[StubbedChain]:
        """Those that start here. A stub that is no link is a chain of no links."""
        yield StubbedChain((), self)

    def add(self, answer: Callable[..., Any]) -> None:
        self._last = answer
        if self.answers is not None:
            self.answers.append(answer)
        elif self.value is MISSING or self.used:
            self.answers = deque([answer])
        else:
            self.answers = deque([returning(self.value), answer])

    def coming_answer(self) -> Callable[..., Any] | None:
        """What `next_answer` would give, which stays in its place. None for a fixed value."""
        return None if self.answers is None else next(iter(self.answers.copy()), self._last)

    def next_answer(self) -> Callable[..., Any]:
        """The answers come in turn, and the last one repeats."""
        assert self.answers is not None
        try:
            return self.answers.popleft()
        except IndexError:
            return self._last


class ChainEnd(RegisteredStub):
    """The last call of a stubbed chain. `via` are the links that a stubbed mock answered."""

    __slots__ = ("number", "via")

    def __init__(self, pattern: Pattern, location: Location, via: tuple[Pattern, ...]) -> None:
        super().__init__(pattern, location)
        self.number = next(numbers)
        self.via = via


class Gives(NamedTuple):
    """The type of a child. If it is wrapped, the caller has to await or enter the result first."""

    wanted: Type
    is_wrapped: bool = False


class StubbedChain(NamedTuple):
    links: tuple[tuple[Pattern, Gives], ...]
    end: RegisteredStub

    def show(self, label: str) -> str:
        for pattern, _ in self.links:
            label = pattern.show(label)
        return self.end.show(label)


def call_of(item: Any) -> tuple[Member, Values]:
    """What an index files a stub or a child under."""
    return item.pattern.member, item.pattern.values


class StubTable:
    """The stubs of one mock, or those that wait in a link for the children that it will give."""

    def __init__(self) -> None:
        self.stubs: dict[str, list[RegisteredStub]] = {}  # by key; newest first, and links last
        self.indexes: dict[object, Index[Any]] = {}

    def register(self, stub: RegisteredStub) -> None:
        self.stubs.setdefault(stub.pattern.member.key, []).insert(0, stub)

    def stubs_near(self, member: Member, values: Values) -> Sequence[RegisteredStub]:
        """A member's stubs, less some that cannot match."""
        return self.near(member.key, self.stubs.get(member.key, ()), call_of, member, values)

    def near(
        self,
        name: object,
        items: Sequence[T],
        call_of: Callable[[T], tuple[Member, Values]],
        member: Member,
        values: Values,
    ) -> Sequence[T]:
        """Search one of the lists of this mock, which `name` tells from the others."""
        if len(items) <= FEW:
            return items
        index = self.indexes.get(name) or self.indexes.setdefault(name, Index(call_of))
        return index.near(items, member, values)

    def all_stubs(self) -> list[RegisteredStub]:
        return [stub for each in list(self.stubs.values()) for stub in each]


class Link(RegisteredStub):
    """A call in the middle of chains. It gives a child, on which their next calls are stubbed."""

    __slots__ = ("following", "gives")

    def __init__(self, pattern: Pattern, gives: Gives, location: Location | None) -> None:
        super().__init__(pattern, location)
        self.gives = gives
        self.following = StubTable()

    def chains(self) -> Iterator[StubbedChain]:
        for stub in self.following.all_stubs():
            for links, end in stub.chains():
                yield StubbedChain(((self.pattern, self.gives), *links), end)

    def show(self, label: str) -> str:
        return next(self.chains()).show(label)


def returning(value: object) -> Callable[..., Any]:
    return lambda handler, call: value

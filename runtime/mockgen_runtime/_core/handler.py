"""The one path that every call takes, and the owner of a mock's state."""

from __future__ import annotations

from _thread import allocate_lock
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple
from weakref import ref

from .._cpython import IS_ASYNC, Caller, Site
from .._dry_run import current_dry_run, dry_runs
from .._matching import FEW, Found, Pattern, capture, is_by_likeness
from .._model import Member, Shape, Type, Values
from .._types import possible_results, return_type
from .awaited import Awaited
from .call import Call, Passed, Subject
from .call_limit import count_from, require_room
from .current import current_scope, notice
from .recorder import Recorder
from .stubs import ChainEnd, Gives, RegisteredStub, StubbedChain, StubTable, call_of
from .type_checks import check_arguments

__tracebackhide__ = __unittest = True

Answer = Callable[["Handler", Call], Any]
"""Works out what a call gives. The unstubbed policies are answers too."""

_STILL_PATCHED = (
    "Inside an answer its target is still patched, under every name that it has. "
    "To run the real code, use then_call_real()."
)
_lock = allocate_lock()
_call_of = attrgetter("_member", "_values")


class Child(NamedTuple):
    """What a link or a deep mock gave for one list of arguments, and gives for it again.

    `handlers` are those of the mocks in the result. `gives` is None unless that is just one.
    """

    pattern: Pattern
    result: Any
    handlers: list[Handler]
    gives: Gives | None


class Handler(StubTable):
    """Shared state changes only through single list and dict operations, which are atomic. So
    a call takes no lock, and none is held while an answer or a matcher runs.
    """

    name: str | None = None
    real: Any = None  # the object that a spy watches
    runs_helpers = False  # real code runs on this mock, so its private methods do too
    type_arguments: tuple[Any, ...] = ()
    extra: frozenset[str] = frozenset()  # attributes that the target only gets at run time
    shadowed: frozenset[str] = frozenset()  # methods that a spied object has its own version of
    children: tuple[Child, ...] = ()
    missed: dict[Call, str] | None = None  # calls that a patch did not get, each with the reason
    is_in_checked_chain = False  # so the test takes its calls for part of its parent's
    all_checked_at = -1  # the number at the last `verify_no_more_calls`

    def __init__(self, shape: Shape, subject: Subject, unstubbed: Answer) -> None:
        self.stubs, self.indexes = {}, {}
        self.shape = shape
        self.subject = subject
        self.unstubbed = unstubbed
        self.log: list[Call] = []
        self.recorder: Recorder | None = None
        self.unstarted: dict[object, tuple[Member, Values, ref[Any]]] = {}  # async calls

    def receive(
        self,
        key: str,
        args: Values,
        kwargs: dict[str, Any],
        caller: Caller,
        real: Callable[[], Any] | None = None,
    ) -> Any:
        """Bind a call, find its stub, log it, and answer it."""
        member = self.shape.members[key]
        if dry_runs and (dry_run := current_dry_run()):
            return dry_run.take(self, member, args, kwargs)
        defaults = None if kwargs else member.completions.get(len(args))
        values = member.bind(*args, **kwargs) if defaults is None else args + defaults
        stub: RegisteredStub | None
        stubs = self.stubs.get(key, ())
        for stub in stubs if len(stubs) <= FEW else self.stubs_near(member, values):
            if (found := stub.pattern.match(values)) is not None:
                break
        else:
            stub = found = None
        call = Call(self.subject, member, values, caller, stub)
        if call._number > count_from[0]:
            require_room(call, self.log)
        if stub and (found or (stub.test and stub.test.has_ended)):
            call._stub = stub = self._settle_on(call, stub, found or [])
        # A call that equals the plain arguments of a stub's first call is not checked again.
        if (
            not (stub and stub.used and stub.pattern.memo is None)
            and (id(self.type_arguments), *map(id, map(type, values))) not in member.checked
        ):
            check_arguments(self, member, values, call._location, stub)
        if self.recorder is None:
            self.log.append(call)
        else:
            self.recorder.record(call, self.log)
        if stub is None:
            answer = self.unstubbed
        elif stub.answers is None:
            call._result = result = stub.value
            if not stub.used:
                stub.used = True
                if call._code.co_flags & IS_ASYNC:
                    self.require_usable(call, result)
            return result
        else:
            stub.used = True
            answer = stub.next_answer()
        call._passed = Passed(args, kwargs, real)
        try:
            result = answer(self, call)
        except BaseException as error:
            call._error = error
            if type(error) is RecursionError and stub and real:
                vars(error).setdefault("__notes__", [_STILL_PATCHED])
            raise
        finally:
            del call._passed
        if type(result) is not Awaited:
            call._result = result
            if call._code.co_flags & IS_ASYNC and call._stub:
                self.require_usable(call, result)
        return result

    def _settle_on(self, call: Call, stub: RegisteredStub, found: Found) -> RegisteredStub:
        """The newest stub yields to another if an earlier test made it, or it fits only loosely."""
        if stub.is_left_over() or is_by_likeness(found):
            for other in self.stubs_near(call._member, call._values):
                its = None if other.is_left_over() else other.pattern.match(call._values)
                if its is not None and not (is_by_likeness(its) and not stub.is_left_over()):
                    stub, found = other, its
                    break
        if stub.test and stub.is_left_over() and current_scope():
            notice(
                f"This stub was made by {stub.test.name}, but answers a later test too.\n"
                "Make it in a fixture, or give each test a mock of its own.",
                stub.location,
            )
        capture(found, call._number)
        return stub

    def receive_async(
        self,
        key: str,
        args: Values,
        kwargs: dict[str, Any],
        caller: Caller,
        real: Callable[[], Any] | None = None,
    ) -> Any:
        """Wrong arguments are refused at once, but the call counts only when it is awaited."""
        if dry_runs and current_dry_run():
            return self.receive(key, args, kwargs, caller)
        member, token = self.shape.members[key], object()
        values = member.bind(*args, **kwargs)
        site = Site(caller.f_code, caller.f_lasti)
        pending = self._awaited(token, key, args, kwargs, site, real)
        pending.__qualname__ = f"{self.label}.{key}"  # type: ignore[attr-defined]
        self.unstarted[token] = member, values, ref(pending)
        return pending

    def coming_calls(self) -> list[tuple[Member, Values]]:
        """The async calls that have been made and may yet be awaited."""
        return [
            (member, values)
            for member, values, pending in list(self.unstarted.values())
            if getattr(pending(), "cr_frame", None)
        ]

    async def _awaited(self, token: object, key: str, *call: Any) -> Any:
        del self.unstarted[token]
        result = self.receive(key, *call)
        if type(result) is Awaited:
            return await result.outcome()
        if self.shape.members[key].gives_awaitable and Awaited.fits(result):
            return await result  # the lambda form types such a method as giving the awaitable
        return result

    def record(self, call: Call) -> None:
        """Log a call that another handler has answered."""
        self.recording().record(call, self.log)

    def chains(self) -> list[StubbedChain]:
        """The stubbed chains that start from this mock, or go on from it."""
        found = (chain for stub in self.all_stubs() for chain in stub.chains())
        return [chain for chain in found if isinstance(chain.end, ChainEnd)]

    def children_near(self, member: Member, values: Values) -> list[Child]:
        """The children that a member gave, less some whose arguments cannot match."""
        near = self.near(Child, self.children, call_of, member, values)
        return [child for child in near if child.pattern.member.key == member.key]

    def descendants(self) -> Iterator[Handler]:
        for child in self.children:
            for handler in child.handlers:
                yield handler
                yield from handler.descendants()

    def calls_near(self, pattern: Pattern) -> Sequence[Call]:
        """The log, less some calls that cannot match."""
        log = self.calls()
        return (
            log
            if len(log) <= FEW
            else self.near(Call, log, _call_of, pattern.member, pattern.values)
        )

    def keep(self, child: Child) -> None:
        with _lock:
            self.children += (child,)

    def new_child(self, wanted: Type, label: str) -> Any:
        """A mock of a result's type, or None if there can be none. Making mocks is a layer up."""
        raise NotImplementedError

    def require_usable(self, call: Call, result: object) -> None:
        """Refuse a stub's result that async code cannot await or enter. That is a layer up."""
        raise NotImplementedError

    @property
    def label(self) -> str:
        """What messages call the mock."""
        return self.subject.label

    def mock(self) -> Any:
        return self.subject.mock()

    def real_class(self) -> type | None:
        return self.shape.real_class() if self.real is None else type(self.real)

    def return_type(self, member: Member, values: Values | None) -> Type:
        """With the type arguments of a generic mock in the place of its variables."""
        return return_type(member, values, self.type_arguments)

    def result_types(self, member: Member, values: Values) -> list[Type]:
        """Each member of a union, for each overload that takes the call."""
        return possible_results(member, values, self.type_arguments)

    def adopt(self, name: str) -> Member | None:
        """The member for a name that the shape does not list, if this mock has one all the same."""
        member = self.shape.adopt(name, self.real_class(), self.real is not None)
        return self.shape.members[name] if member is None and name in self.extra else member

    def calls(self) -> list[Call]:
        """The log as it is now. Other threads may be adding to it."""
        return self.log[:]

    def forget(self, calls: Iterable[Call]) -> None:
        unwanted = set(calls)  # also keeps the arguments' `__del__` from running under the lock
        with _lock:
            past = self.log[:]
            self.log[: len(past)] = [call for call in past if call not in unwanted]
        self.indexes.pop(Call, None)

    def recording(self) -> Recorder:
        """Route this mock's calls through a recorder, which plain mocks do without."""
        with _lock:
            if self.recorder is None:
                self.recorder = Recorder()
            return self.recorder

"""The log of what happens to each mock. It holds no mock and no value of a test alive."""

from __future__ import annotations

from dataclasses import dataclass, field
from threading import get_ident
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any, Literal
from weakref import ref

from .facts import Assignments, Miss, Place, Stub, UseKind
from .frames import Holder, Roles, outside_frame, variables
from .misses import Misses, Watched
from .values import (
    OWN_BUILTINS,
    Original,
    is_a,
    original_of,
    own_attributes,
    replaced,
    sample,
    type_name,
)

globals().update(OWN_BUILTINS)

_MOST_REPEATS = 20  # of one use, from one line in one test


@dataclass(eq=False, slots=True)
class LoggedStub:
    fact: Stub
    is_real: bool  # whether it is a function outside the suite, whose results are no stub's
    is_taken: bool = False
    calls: int = 0


@dataclass(eq=False, slots=True)
class LoggedUse:
    mock: LoggedMock
    kind: UseKind
    name: str
    place: Place
    test: str
    code: CodeType
    source: LoggedUse | None  # the use that last gave this mock
    holders: tuple[Holder, ...]
    arguments: tuple[tuple[str, str, object], ...] = ()  # keyword, type and sample
    is_checked: bool = False  # whether something else has held the call to a signature
    type: str = ""
    value: object = None
    gave: LoggedMock | None = None
    stub: Place | None = None


@dataclass(eq=False, slots=True)
class LoggedMock:
    key: int
    reference: ref[Any]
    parent: LoggedMock | None
    name: str
    place: Place
    test: str
    is_async: bool
    is_property: bool
    spec: Original | None = None
    replaced: list[Original | None] = field(default_factory=list)
    has_function: bool = False
    source: LoggedUse | None = None
    is_used: bool = False  # whether it was called, or the code read a member
    stubs: list[LoggedStub] = field(default_factory=list)
    current: dict[str, LoggedStub] = field(default_factory=dict)
    uses: list[LoggedUse] = field(default_factory=list)
    repeats: dict[tuple[str, int, int, str], int] = field(default_factory=dict)
    holders: dict[int, tuple[Holder, ...]] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class LoggedPatch:
    target: str
    place: Place
    test: str
    owner: Original | None
    original: Original | None
    type: str
    mock: LoggedMock | None
    misses: list[Miss] = field(default_factory=list)


class Log:
    """`first_key` keeps the keys of one process's mocks apart from those of another's."""

    def __init__(self, roles: Roles, first_key: int, assignments: Assignments | None) -> None:
        self.roles = roles
        self.test = ""
        self.is_open = True
        self.wants_truth_tests = assignments is not None
        self.mocks: list[LoggedMock] = []
        self.patches: list[LoggedPatch] = []
        self.faults: list[str] = []
        self.api = {"method_calls"}  # the public names that every mock has
        self.misses = Misses(roles)
        self.starting: dict[int, Place] = {}  # the line of the patch that a thread is starting
        self._assignments: dict[int, list[tuple[str, tuple[str, ...]]]] = {}
        for (path, line), names in (assignments or {}).items():
            self._assignments.setdefault(line, []).append((path, names))
        self._keys = iter(range(first_key, first_key << 1))
        self._by_id: dict[int, LoggedMock] = {}

    def find(self, value: object) -> LoggedMock | None:
        if type(value) is FunctionType:  # autospec's function has its mock as an attribute
            value = value.__dict__.get("mock")
        found = self._by_id.get(id(value))
        return found if found and value is not None and found.reference() is value else None

    def here(self) -> Place:
        return self.starting.get(get_ident()) or self.roles.place(outside_frame())

    def made(self, mock: Any, is_async: bool, is_property: bool) -> LoggedMock:
        state = mock.__dict__
        parent = self.find(state.get("_mock_new_parent"))
        name = (parent and state.get("_mock_new_name")) or state.get("_mock_name")
        logged = self._by_id[id(mock)] = LoggedMock(
            next(self._keys),
            ref(mock),
            parent,
            name if type(name) is str else "",
            parent.place if parent else self.here(),
            self.test,
            is_async,
            is_property,
        )
        self.mocks.append(logged)
        return logged

    def maybe_assigned(self, logged: LoggedMock, mock: object) -> None:
        """This runs as the mock is made, so the attribute still has its real value."""
        place = logged.place
        for path, (first, *links, name) in self._assignments.get(place.line, ()):
            if logged.parent or path != self.roles.real_path(place.file):
                continue
            frame = outside_frame()
            owner = variables(frame, [first]).get(first, frame.f_globals.get(first))
            for link in links:
                owner = own_attributes(owner).get(link)
            if owner is not None and not self.find(owner):
                self.patched(owner, name, own_attributes(owner).get(name), mock, place)

    def given_spec(self, logged: LoggedMock, spec: object) -> None:
        if not (spec is None or type(spec) is list or type(spec) is tuple or self.find(spec)):
            logged.spec = original_of(spec)

    def stubbed(self, logged: LoggedMock, name: str, value: Any) -> None:
        kind: Literal["value", "values", "error", "function"] = "value"
        is_real = False
        if name == "side_effect":
            if issubclass(value if is_a(value, type) else type(value), BaseException):
                kind = "error"
            elif callable(value):
                kind = "function"
                is_plain = type(value) is FunctionType
                is_real = not (is_plain and self.roles.of(value.__globals__) == "test")
            else:
                kind = "values"
        fact = Stub(name, kind, self._type(value), self.here(), self.test)
        logged.current[name] = stub = LoggedStub(fact, is_real)
        logged.stubs.append(stub)

    def read(self, mock: object, name: str, value: object, frame: FrameType) -> None:
        if not (logged := self.find(mock)):
            return
        if stub := logged.current.get(name):
            stub.is_taken = True
        is_api = name in self.api
        if is_api and self.roles.of(frame.f_globals) == "library":  # as pytest-mock does
            return
        if use := self._use(logged, mock, "api" if is_api else "get", name, frame):
            self._gave(use, value, stub)

    def called(self, mock: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> LoggedUse | None:
        if not (logged := self.find(mock)):
            return None
        if stub := logged.current.get("side_effect") or logged.current.get("return_value"):
            stub.calls += 1
        frame = outside_frame()
        if logged.parent and logged.name.startswith("__"):  # Python finds these with no read
            self.read(logged.parent.reference(), logged.name, mock, frame)
        if use := self._use(logged, mock, "call", "", frame):
            pairs = [*(("", each) for each in args), *kwargs.items()]
            use.arguments = tuple((key, self._type(v), self._sample(v)) for key, v in pairs)
            use.is_checked = "_mock_check_sig" in vars(type(mock)) or logged.has_function
        return use

    def answered(self, use: LoggedUse, mock: Any, value: object) -> None:
        current = use.mock.current
        is_fixed = value is mock.__dict__.get("_mock_return_value")
        stub = (current.get("return_value") if is_fixed else None) or current.get("side_effect")
        if stub:
            stub.is_taken = True
        self._gave(use, value, stub)
        if use.mock.has_function and not (current or use.gave):
            use.stub = use.mock.place  # what a test sets on autospec's function cannot be seen

    def forked(self) -> None:
        """What another process does with this test's answers cannot be seen."""
        for logged in reversed(self.mocks):
            if logged.test != self.test:
                break
            for stub in logged.stubs:
                stub.is_taken = True

    def patched(self, owner: Any, name: str, real: object, new: Any, at: Place) -> None:
        if at.role == "library":  # as pytest's own patches are
            return
        original = None if self.find(real) or self.find(owner) else replaced(owner, name, real)
        mock = self.find(new)
        holder = None if self.find(owner) else original_of(owner)
        start = _dotted(owner, name), at, self.test
        patch = LoggedPatch(*start, holder, original, self._type(new), mock)
        self.patches.append(patch)
        if mock:
            mock.replaced.append(original)
        is_function = original is real and callable(real) and is_a(owner, ModuleType)
        is_set = is_function and own_attributes(owner).get(name) is new
        if is_set and (mock or type(new) is FunctionType):
            watched = Watched(own_attributes(owner), name, real, at, patch.misses)
            if mock:
                watched.was_used = lambda: mock.is_used
            else:
                watched.own_code = new.__code__
            self.misses.add(watched)

    def _use(
        self,
        logged: LoggedMock,
        mock: object,
        kind: UseKind,
        name: str,
        frame: FrameType,
    ) -> LoggedUse | None:
        """None for a use that has been logged often enough."""
        key = name, id(frame.f_code), frame.f_lasti, self.test
        logged.repeats[key] = count = logged.repeats.get(key, 0) + 1
        if count > _MOST_REPEATS:
            return None
        place, code = self.roles.place(frame), frame.f_code
        if not logged.is_used and (kind == "call" or (kind == "get" and place.role != "test")):
            logged.is_used = True
            if logged.replaced:
                self.misses.rest()
        holders = logged.holders.get(id(code), ())
        if place.role != "test" and id(code) not in logged.holders:
            holders = logged.holders[id(code)] = self.roles.holders(mock, frame)
        use = LoggedUse(logged, kind, name, place, self.test, code, logged.source, holders)
        logged.uses.append(use)
        return use

    def _gave(self, use: LoggedUse, value: object, stub: LoggedStub | None) -> None:
        use.type, use.gave = self._type(value), self.find(value)
        if use.gave:
            use.gave.source = use
        if stub and not stub.is_real:
            use.stub = stub.fact.place
        use.value = self._sample(value)

    def _type(self, value: object) -> str:
        return "mock" if self.find(value) else type_name(value)

    def _sample(self, value: object) -> object:
        return sample(value, self.roles.is_fake)


def _dotted(owner: Any, name: str) -> str:
    if is_a(owner, ModuleType):
        return f"{own_attributes(owner).get('__name__')}.{name}"
    cls = owner if is_a(owner, type) else type(owner)
    return f"{cls.__module__}.{cls.__qualname__}.{name}"

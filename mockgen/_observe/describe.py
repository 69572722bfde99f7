"""Turning the log into facts: what each mock stood for, and how each use compares with that."""

from __future__ import annotations

import gc
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain
from types import FunctionType
from typing import Any, NamedTuple

from . import doubts, reals
from .facts import Mock, Patch, Real, Run, Use
from .frames import Holder, Parameter
from .log import Log, LoggedMock, LoggedPatch, LoggedUse
from .reals import Thing
from .values import is_a, own_attributes

_DEEPEST = 12  # a mock may give itself for ever
_PLAIN = ("None", "bool", "int", "float", "str", "bytes")
_LONGEST_SHOWN = 30


class Known(NamedTuple):
    thing: Thing
    source: Any

    @cache  # noqa: B019 (the process is about to end)
    def fact(self) -> Real | None:
        kind, subject, member = self.thing[:3]
        if subject is None:
            return None
        if kind == "module":
            return Real(kind, str(own_attributes(subject).get("__name__")), "", self.source)
        name = getattr(subject, "__qualname__", "")
        if member and is_a(subject, type):
            name += f".{member.name}"
        return Real(kind, str(getattr(subject, "__module__", "")), name, self.source)


def describe(log: Log, run: Run) -> None:
    """Fills in the run's mocks and patches."""
    describer = _Describer(log)
    listed: set[LoggedMock] = set()
    for each in reversed(log.mocks):  # a child comes after its parent
        if each in listed or each.uses or each.stubs or not each.parent:
            listed.update(filter(None, (each, each.parent, *(use.gave for use in each.uses))))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        run.mocks.update((each.key, describer.mock(each)) for each in log.mocks if each in listed)
        run.patches.extend(map(describer.patch, log.patches))


class _Describer:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._is_fake = log.roles.is_fake
        # A frame has only its code, and the annotations are on the function.
        self._functions = {
            id(each.__code__): each
            for each in gc.get_objects()
            if type(each) is FunctionType and "<locals>" not in each.__qualname__
        }
        self._known: dict[object, Known | None] = {}
        self._is_assigned = cache(self._is_assigned_by_code)

    def _safely(self, ask: Callable[..., Any], *arguments: object) -> Any:
        """One class that cannot be read must not cost the facts about all others."""
        try:
            return ask(*arguments)
        except Exception as error:
            self._log.faults.append(f"{error!r} while reading the real code")
            return None

    def mock(self, logged: LoggedMock) -> Mock:
        uses = tuple(dict.fromkeys(map(self._use, logged.uses)))
        own = self._safely(self._stood_for, logged, None, _DEEPEST)
        found = dict.fromkeys(filter(None, (own and own.fact(), *(each.real for each in uses))))
        stubs = tuple(
            each.fact._replace(is_taken=each.is_taken or each.calls > 0, calls=each.calls)
            for each in logged.stubs
        )
        parent = _key(logged.parent)
        start = parent, logged.name, logged.place, logged.test
        return Mock(*start, tuple(found), stubs, uses, logged.has_function)

    def patch(self, logged: LoggedPatch) -> Patch:
        things = (self._safely(reals.thing_of, each) for each in (logged.owner, logged.original))
        owner, real = (Known(each, "patch").fact() if each else None for each in things)
        mock = _key(logged.mock)
        start = logged.target, logged.place, logged.test
        return Patch(*start, owner, real, logged.type, mock, tuple(logged.misses))

    def _use(self, use: LoggedUse) -> Use:
        arguments = tuple((key, name) for key, name, _ in use.arguments)
        gave = _key(use.gave)
        fact = Use(
            use.kind, use.name, use.place, use.test, None, arguments, use.type, gave, use.stub
        )
        return self._safely(self._compared, use, fact) or fact

    def _compared(self, use: LoggedUse, fact: Use) -> Use:
        if not (known := self._stood_for(use.mock, use, _DEEPEST)):
            return fact
        thing, fact = known.thing, fact._replace(real=known.fact())
        if use.kind == "api" or use.place.role == "library":
            return fact
        if use.kind == "get" and thing.subject:
            fact = fact._replace(is_missing=self._is_missing(thing, use))
        if use.place.role == "test":
            return fact
        # With a class as its spec, a mock that is called may be the class or an instance.
        if use.kind == "call" and known.source != "spec" and not use.mock.is_property:
            thing = reals.called(thing)
        can_bind = use.kind == "call" and not use.is_checked
        if can_bind and (refusal := reals.refusal(thing, use.arguments, self._is_fake)):
            fact = fact._replace(call=_shown(use), refusal=refusal)
        if use.stub and not use.gave and (given := self._given(thing, use.mock, use.name)):
            fact = fact._replace(ruled_out_by=reals.ruled_out_by(given, use.value))
        return fact

    def _is_missing(self, thing: Thing, use: LoggedUse) -> bool:
        if use.place.role == "code" and doubts.is_probe(use.code, use.name):
            return False
        if use.name.startswith("__") or not reals.lacks(thing, use.name, self._is_fake):
            return False
        if thing.kind != "module" and doubts.assigns_any_name(thing.subject):
            return False
        return not self._is_assigned(use.name)

    def _is_assigned_by_code(self, name: str) -> bool:
        functions, role_of = self._functions.values(), self._log.roles.of
        own = (each for each in functions if role_of(each.__globals__) == "code")
        return doubts.is_assigned_from_outside(name, own)

    def _given(self, thing: Thing, mock: LoggedMock, name: str) -> Thing | None:
        """What the real thing has under this name, or with no name, what a call of it gives."""
        if mock.is_property and not name:
            return thing if thing.kind == "instance" else None
        if thing.subject is None:
            return None
        return reals.member_of(thing, name) if name else reals.result_of(thing, mock.is_async)

    def _stood_for(self, mock: LoggedMock, use: LoggedUse | None, depth: int) -> Known | None:
        """At the time of this use. The first evidence that names something real decides."""
        key = mock, use and (use.place.role == "test", use.holders, use.source)
        if key not in self._known:
            found = (Known(thing, how) for thing, how in self._evidence(mock, use, depth) if thing)
            telling = (each for each in found if each.thing.subject or mock.is_property)
            self._known[key] = next(telling, None)
        return self._known[key]

    def _evidence(
        self, mock: LoggedMock, use: LoggedUse | None, depth: int
    ) -> Iterator[tuple[Thing | None, str]]:
        if len({_identity(each) for each in mock.replaced}) > 1:
            return  # it was patched in for several things, and a use does not say for which
        patched = reals.thing_of(mock.replaced[0]) if mock.replaced else None
        if patched and patched.kind == "class" and use and use.holders:
            patched = None  # the test may have passed it in as an instance
        spec = reals.thing_of(mock.spec)
        if spec and spec.kind == "class":
            # Most often such a mock stands for an instance, but only a patch can tell.
            is_class = patched and patched.kind == "class"
            yield spec if is_class else Thing("instance", spec.subject), "spec"
        yield patched, "patch"
        if not (spec and spec.kind == "function" and mock.parent):  # that has `self` too
            yield spec, "spec"
        # What the code took it for holds for the test's own uses too.
        is_by_code = use and use.place.role != "test"
        for holder in use.holders if use and is_by_code else chain(*mock.holders.values()):
            yield self._held(holder), "parameter" if type(holder) is Parameter else "attribute"
        source = use and use.source
        parent = source.mock if source else mock.parent
        name = source.name if source else mock.name.removesuffix("()")
        if parent and depth and (above := self._stood_for(parent, source, depth - 1)):
            yield self._given(above.thing, parent, name), "parent"

    def _held(self, holder: Holder) -> Thing | None:
        if not isinstance(holder, Parameter):
            return reals.thing_of(holder)
        function = self._functions.get(id(holder.code))
        return function and reals.parameter_of(function, holder.name)


def _key(mock: LoggedMock | None) -> int | None:
    return mock.key if mock else None


def _identity(original: object) -> object:
    return original if is_a(original, tuple) else id(original)


def _shown(use: LoggedUse) -> str:
    parts = []
    for key, name, value in use.arguments:
        is_plain = name in _PLAIN and len(repr(value)) < _LONGEST_SHOWN
        text = repr(value) if is_plain else f"<{name.rpartition('.')[2]}>"
        parts.append(f"{key}={text}" if key else text)
    return ", ".join(parts)

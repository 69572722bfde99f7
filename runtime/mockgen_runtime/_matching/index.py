"""Finding among many stubs, children or calls those that may match, without trying each."""

from __future__ import annotations

from _thread import allocate_lock
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, Generic, TypeVar

from .._model import Member, Values, class_attribute
from .compare import is_statement
from .matcher import Matcher
from .originals import original_of
from .parts import RECORD_MARKS, SCALARS, fields, is_value_class

T = TypeVar("T")

FEW = 12
"""Trying this many items is quicker than an index."""

_SEARCHES_WITHOUT = 2  # one or two checks of a long log would not repay its index
_HASHED = {vars(kind)["__eq__"]: kind for kind in (str, bytes, int, float)}
_NESTED = 0x10


def fingerprint(value: Any) -> int | None:
    """A number that two values share whenever one matches the other.

    It is None for a value that may match anything, such as a matcher or an object with an
    `__eq__` of its own. No code of the user's runs, and the number never changes.
    """
    kind = type(value)
    if kind in SCALARS:
        return hash(value)
    if kind in (list, dict, set, frozenset):
        return 0  # most of these can change, so only their being containers counts
    equals = class_attribute(kind, "__eq__")
    if equals is tuple.__eq__:
        prints = tuple(map(fingerprint, value))
        return None if None in prints else hash(prints)
    if equals is object.__eq__:
        has_parts = any(hasattr(kind, mark) for mark in RECORD_MARKS) or is_statement(value)
        is_plain = not (has_parts or issubclass(kind, (Matcher, BaseException)))
        return id(original_of(value)) if is_plain else None
    if equals in _HASHED:
        return _HASHED[equals].__hash__(value)
    if is_value_class(kind):
        return _hash_or_none(value)
    return fingerprint(tuple((fields(value) or {}).values())) if _is_frozen(kind, equals) else None


def _hash_or_none(value: object) -> int | None:
    try:
        return hash(value)
    except TypeError:  # a signalling NaN
        return None


def _is_frozen(kind: type, equals: Any) -> bool:
    """Whether this is a frozen dataclass that compares as `dataclasses` wrote it."""
    code = getattr(equals, "__code__", None)
    is_written = bool(code and code.co_filename == "<string>" and code.co_flags & _NESTED)
    return is_written and getattr(vars(kind).get("__dataclass_params__"), "frozen", False)


def _key(member: Member, values: Values) -> tuple[str, int | None]:
    # Under overloads, two spellings of one call have different values.
    return member.key, None if member.read_by_overload else fingerprint(values)


class Index(Generic[T]):
    """Serves one list, and keeps up as that grows at either end. Any other change costs a rebuild.

    `call_of` gives the member and the values of an item.
    """

    def __init__(self, call_of: Callable[[T], tuple[Member, Values]]) -> None:
        self._call_of = call_of
        self._items: Sequence[T] = ()
        self._first = 0  # the rank of the first item
        self._ranked: dict[tuple[str, int | None], list[tuple[int, T]]] = {}
        self._searches = 0
        self._lock = allocate_lock()

    def near(self, items: Sequence[T], member: Member, values: Values) -> Sequence[T]:
        """Some of the items, in their order. Those that are left out do not match."""
        self._searches += 1
        key = _key(member, values)
        # A thread that finds the index busy does without it, so no call ever waits.
        if key[1] is None or self._searches <= _SEARCHES_WITHOUT or not self._lock.acquire(False):
            return items
        try:
            self._catch_up(items[:])
            found = [*self._ranked.get(key, ()), *self._ranked.get((member.key, None), ())]
        finally:
            self._lock.release()
        return [item for _, item in sorted(found, key=itemgetter(0))]

    def _catch_up(self, items: Sequence[T]) -> None:
        known, self._items = self._items, items
        start = next((i for i, item in enumerate(items) if item is known[0]), 0) if known else 0
        end = start + len(known)
        if not (known and end <= len(items) and items[start] is known[0]) or (
            items[end - 1] is not known[-1]
        ):
            self._ranked.clear()
            start = end = 0
        self._first -= start
        for place in (*range(start), *range(end, len(items))):
            key = _key(*self._call_of(items[place]))
            self._ranked.setdefault(key, []).append((self._first + place, items[place]))

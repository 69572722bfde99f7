"""Whether a type accepts a value. One false alarm costs more than ten misses, so doubt passes.

Nothing here runs code of the user's, imports a module, or uses up an iterator.
"""

from __future__ import annotations

from collections import OrderedDict, abc, defaultdict, deque
from collections.abc import Iterable
from enum import Enum
from itertools import islice
from typing import Any

from .._model import ANY, LITERAL, MISSING, NEVER, SELF, UNION, Type, is_a
from .accept_class import NO, UNKNOWN, YES, InstanceOf, Verdict, accepts_class, class_of_value
from .classes import field_types, is_typed_dict

_MOST_ITEMS = 20
_DEEPEST = 4  # a TypedDict can hold itself
# Only these very classes are looked into, since a subclass may have its own way to iterate.
_COLLECTIONS = (list, tuple, set, frozenset, deque)
_MAPPINGS = (dict, defaultdict, OrderedDict)
_LITERAL_CLASSES = (str, bytes, int, bool, type(None))


def accepts(wanted: Type, value: object, own_class: type | None = None) -> Verdict:
    """YES, NO or UNKNOWN. `own_class` is what `Self` means."""
    return _Check(own_class).value(wanted, value, _DEEPEST)


class _Check:
    def __init__(self, own_class: type | None) -> None:
        self._own_class: Any = own_class

    def value(self, wanted: Type, value: Any, depth: int) -> Verdict:
        origin: Any = wanted.origin
        cls = class_of_value(value)
        if origin is UNION:
            return max(self.value(each, value, depth) for each in wanted.arguments)
        if origin is ANY or cls is None or "Unpack" in wanted.marks:
            return UNKNOWN
        if origin is None or origin is NEVER:
            return YES if cls is type(None) and origin is None else NO
        if origin is LITERAL:
            return UNKNOWN if type(value) is InstanceOf else _among(wanted.arguments, value)
        origin = self._own_class if origin is SELF else origin
        if not is_a(origin, type):
            return UNKNOWN
        found = accepts_class(dict if is_typed_dict(origin) else origin, cls, value)
        if found is not YES or not (wanted.arguments or is_typed_dict(origin)):
            return found
        return self._contents(wanted, value, depth - 1) if depth else UNKNOWN

    def _contents(self, wanted: Type, value: Any, depth: int) -> Verdict:
        """For a value that is of the right class."""
        origin, arguments, kind = wanted.origin, wanted.arguments, type(value)
        if origin is type and is_a(value, type):
            return max(self._subclass(each, value) for each in arguments[0].alternatives())
        if is_typed_dict(origin):
            return self._fields(wanted, value, depth) if kind is dict else UNKNOWN
        if origin is tuple and arguments[-1].origin is not ...:
            if kind is not tuple or any("Unpack" in each.marks for each in arguments):
                return UNKNOWN
            is_as_long = len(value) == len(arguments)
            return self._all(zip(arguments, value, strict=True), depth) if is_as_long else NO
        is_standard = origin.__module__ in ("builtins", "collections", "collections.abc")
        if not is_standard or origin is abc.Container or kind not in (*_COLLECTIONS, *_MAPPINGS):
            return UNKNOWN
        pairs = [(arguments[0], each) for each in _first(value)]
        if kind in _MAPPINGS and len(arguments) == 2:
            pairs += ((arguments[1], each) for each in _first(value.values()))
        return self._all(pairs, depth)

    def _subclass(self, wanted: Type, value: type) -> Verdict:
        origin: Any = self._own_class if wanted.origin is SELF else wanted.origin
        is_plain = is_a(origin, type) and not is_typed_dict(origin)
        return accepts_class(origin, value) if is_plain else UNKNOWN

    def _fields(self, wanted: Type, value: dict[Any, Any], depth: int) -> Verdict:
        """A key that is not declared passes, since the value may be of a wider TypedDict."""
        fields = field_types(wanted, may_import=False) or {}
        for key in vars(wanted.origin).get("__required_keys__", ()):
            # Python takes a key for required if its `NotRequired` is in an annotation that is text.
            is_required = fields[key].origin is not ANY and "NotRequired" not in fields[key].marks
            if is_required and key not in value:
                return NO
        return self._all(((each, value[k]) for k, each in fields.items() if k in value), depth)

    def _all(self, pairs: Iterable[tuple[Type, object]], depth: int) -> Verdict:
        return min((self.value(wanted, value, depth) for wanted, value in pairs), default=YES)


def _first(items: Iterable[object]) -> list[object]:
    try:
        return list(islice(items, _MOST_ITEMS))
    except RuntimeError:  # another thread is changing the container
        return []


def _among(literals: tuple[object, ...], value: object) -> Verdict:
    is_plain = type(value) in _LITERAL_CLASSES
    for each in literals:
        if each is value or (is_plain and type(each) is type(value) and each == value):
            return YES
    # A subclass of str or int, such as a StrEnum, may well be equal to one of them.
    may_be_equal = not is_plain and is_a(value, str, bytes, int)
    is_rival = any(is_a(each, Enum) and type(each) is type(value) for each in literals)
    is_open = any(each is MISSING for each in literals) or (may_be_equal and not is_rival)
    return UNKNOWN if is_open else NO

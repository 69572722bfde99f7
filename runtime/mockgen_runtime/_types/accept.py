"""Whether a type accepts a value. One false alarm costs more than ten misses, so doubt passes.

Nothing here runs code of the user's, imports a module, or uses up an iterator.
"""

from __future__ import annotations

from abc import get_cache_token
from collections import OrderedDict, abc, defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from functools import lru_cache, partial
from itertools import islice
from types import FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

from .._model import (
    ANY,
    KEYWORD_ONLY,
    LITERAL,
    MISSING,
    NEVER,
    PARAMETERS,
    POSITIONAL,
    SELF,
    VAR_POSITIONAL,
    Type,
    class_attribute,
    has_method,
    held,
    is_a,
    is_mock,
    package_of,
    parameters_of,
)
from .accept_class import (
    NO,
    UNKNOWN,
    YES,
    InstanceOf,
    Verdict,
    accepts_class,
    class_of_value,
    lacking,
    may_be_anything,
)
from .classes import field_types, is_protocol, is_typed_dict

_MOST_ITEMS = 20  # of one container
_BUDGET = 400  # items in all, which a container shares out among those inside it
_MOST_CLASSES = 100
# Only these very classes are looked into, since a subclass may have its own way to iterate.
_CONTAINERS = frozenset(
    map(id, (list, tuple, set, frozenset, deque, dict, defaultdict, OrderedDict))
)

Look = Callable[[Any, int], Verdict]
"""Judges a value whose class does not settle the matter, within a budget of items."""


class _ForClass(NamedTuple):
    cls: type  # it is kept alive, since its id is the key
    verdict: Verdict
    looks: list[Look]  # any of them may overrule a NO


def accepts(wanted: Type, value: object, own_class: type | None = None) -> Verdict:
    """YES, NO or UNKNOWN. `own_class` is what `Self` means."""
    return Acceptor(wanted, own_class).verdict(value)


class Acceptor:
    """Judges values by one type. What follows from a value's class is worked out only once."""

    def __init__(self, wanted: Type, own_class: type | None = None) -> None:
        self.wanted = wanted
        self._own_class = own_class
        self._known: dict[int, _ForClass] = {}
        self._token = get_cache_token()

    def verdict(self, value: object, budget: int = _BUDGET) -> Verdict:
        _, found, looks = self._known.get(id(type(value))) or self._learn(value)
        for look in looks:
            if (found := look(value, budget // len(looks))) is not NO:
                break
        if found is NO and self._token != get_cache_token():  # an ABC has registered a class
            self._known, self._token = {}, get_cache_token()
            return self.verdict(value, budget)
        return found

    def passes_by_class(self, value: object) -> bool:
        """Whether it passes, and so would any other value of its class."""
        return (self._known.get(id(type(value))) or self._learn(value)).verdict is not NO

    def _learn(self, value: object) -> _ForClass:
        cls, verdict, looks = class_of_value(value), NO, []
        is_plain_none = value is None and self.wanted.allows_none()  # this spares a search of ABCs
        for each in [Type(None)] if is_plain_none else self.wanted.alternatives():
            found = UNKNOWN if cls is None else self._for_class(each, cls, value)
            if not isinstance(found, Verdict):
                looks.append(found)
            elif (verdict := max(verdict, found)) is YES:
                break
        if type(value) is InstanceOf:
            return _ForClass(InstanceOf, max(verdict, UNKNOWN) if looks else verdict, [])
        if len(self._known) > _MOST_CLASSES:
            self._known.clear()
        known = _ForClass(type(value), verdict, looks if verdict is NO else [])
        if verdict is not NO or not is_mock(value):  # another such mock may spy on a subclass
            self._known[id(type(value))] = known
        return known

    def _for_class(self, wanted: Type, cls: type, value: object) -> Verdict | Look:
        """`wanted` is no union, and `cls` is the class that the value counts as."""
        origin: Any = self._own_class if wanted.origin is SELF else wanted.origin
        if wanted.origin is None or origin is NEVER:
            return YES if cls is type(None) and origin is None else NO
        if origin is LITERAL:
            return partial(_among, wanted.arguments)
        if not is_a(origin, type) or "Unpack" in wanted.marks:
            return UNKNOWN
        found = accepts_class(dict if is_typed_dict(origin) else origin, cls)
        if found is not YES and cls is FunctionType and is_mock(value):
            # It may stand for a class, or for any other object that can be called.
            return NO if class_attribute(origin, "__call__") is MISSING else UNKNOWN
        if found is UNKNOWN and is_protocol(origin):
            return partial(_holds_names, lacking(origin, cls), cls)
        if found is YES and (wanted.arguments or is_typed_dict(origin)):
            return self._for_arguments(wanted, type(value))
        return found

    def _for_arguments(self, wanted: Type, cls: type) -> Verdict | Look:
        """For values that are of the right class, where the type says more."""
        origin, arguments = wanted.origin, wanted.arguments
        inner = partial(Acceptor, own_class=self._own_class)
        if origin is type and issubclass(cls, type):
            return partial(self._subclass, arguments[0])
        if origin is abc.Callable and (cls is FunctionType or cls is MethodType):
            taken = arguments[0]
            is_counted = taken.origin is PARAMETERS and _is_fixed(taken.arguments)
            return partial(_takes, len(taken.arguments)) if is_counted else UNKNOWN
        if id(cls) not in _CONTAINERS:
            return UNKNOWN
        if is_typed_dict(origin):
            fields = (field_types(wanted, False) or {}) if arguments else _field_types(origin)
            acceptors = {key: inner(each) for key, each in fields.items()}
            return partial(_fields, acceptors, required_keys(origin))
        if origin is tuple and arguments[-1].origin is not ...:
            return (
                partial(_places, list(map(inner, arguments))) if _is_fixed(arguments) else UNKNOWN
            )
        if package_of(origin) not in ("builtins", "collections") or origin is abc.Container:
            return UNKNOWN
        if len(arguments) == 2 and issubclass(cls, dict):
            return partial(_entries, inner(arguments[0]), inner(arguments[1]))
        is_uniform = len(arguments) == 1 or origin is tuple
        return partial(_items, inner(arguments[0])) if is_uniform else UNKNOWN

    def _subclass(self, wanted: Type, value: type, budget: int) -> Verdict:
        def verdict(each: Type) -> Verdict:
            origin: Any = self._own_class if each.origin is SELF else each.origin
            is_plain = is_a(origin, type) and not (is_typed_dict(origin) or may_be_anything(value))
            return accepts_class(origin, value) if is_plain else UNKNOWN

        return max(map(verdict, wanted.alternatives()))


def parts_of(value: Any) -> list[list[object]]:
    """The first items of a plain container, or the first keys and values of a plain dict."""
    if id(type(value)) not in _CONTAINERS:
        return []
    groups = (dict.keys(value), dict.values(value)) if is_a(value, dict) else (value,)
    return [_first(each, _MOST_ITEMS) for each in groups]


def _first(items: Iterable[object], count: int) -> list[object]:
    try:
        return list(islice(items, count))
    except RuntimeError:  # another thread is changing the container
        return []


def _items(wanted: Acceptor, value: Any, budget: int) -> Verdict:
    source = dict.keys(value) if type(value) is OrderedDict else value  # its own way hashes keys
    items = _first(source, min(budget, _MOST_ITEMS))
    found, share, last = YES, budget // (len(items) + 1), None
    for each in items:
        if type(each) is not last:  # else its class has just passed
            found = min(found, wanted.verdict(each, share))
            last = type(each) if wanted.passes_by_class(each) else None
    return found


def _entries(keys: Acceptor, values: Acceptor, value: Any, budget: int) -> Verdict:
    return min(_items(keys, dict.keys(value), budget), _items(values, dict.values(value), budget))


def _places(wanted: list[Acceptor], value: tuple[object, ...], budget: int) -> Verdict:
    if len(value) != len(wanted):
        return NO
    return _all(list(zip(wanted, value, strict=False)), budget)


def _fields(wanted: dict[str, Acceptor], required: list[str], value: Any, budget: int) -> Verdict:
    """A key that is not declared passes, since the value may be of a wider TypedDict."""
    if any(key not in value for key in required):
        return NO
    return _all([(each, value[key]) for key, each in wanted.items() if key in value], budget)


def _all(pairs: list[tuple[Acceptor, object]], budget: int) -> Verdict:
    if not budget:  # a TypedDict can hold itself
        return UNKNOWN
    found = YES
    for wanted, value in pairs:
        if (found := min(found, wanted.verdict(value, budget // (len(pairs) + 1)))) is NO:
            break
    return found


@lru_cache(maxsize=256)
def _field_types(cls: type) -> dict[str, Type]:
    """They are read once, as a union of TypedDicts that hold that union meets each many times."""
    return field_types(Type(cls), may_import=False) or {}


def required_keys(cls: type) -> list[str]:
    """Python takes a key for required if its `NotRequired` is in an annotation that is text."""
    listed = vars(cls).get("__required_keys__", ())
    return [
        key
        for key, each in _field_types(cls).items()
        if key in listed and "NotRequired" not in each.marks and each.origin is not ANY
    ]


def _is_fixed(parts: Sequence[Type]) -> bool:
    """Whether each part stands for one value. Python 3.10 gives `tuple[()]` a part for none."""
    return not any("Unpack" in each.marks or each.origin is PARAMETERS for each in parts)


def _takes(count: int, value: Any, budget: int) -> Verdict:
    """Whether a function can be called with so many arguments. Their types are left in doubt."""
    if type(value) is MethodType:
        count, value = count + 1, value.__func__
    if type(value) is not FunctionType:
        return UNKNOWN
    for p in parameters_of(value):
        if p.kind == VAR_POSITIONAL:
            count = 0
        elif p.kind <= POSITIONAL and count:
            count -= 1
        elif p.kind <= KEYWORD_ONLY and p.default is MISSING:
            return NO
    return NO if count else UNKNOWN


def _holds_names(names: list[str], cls: type, value: Any, budget: int) -> Verdict:
    """Whether an instance has those names of a Protocol that its class lacks."""
    hooks = (class_attribute(cls, each) for each in ("__getattr__", "__getattribute__"))
    is_open = any(type(each) is FunctionType for each in hooks)
    if is_open or issubclass(cls, (type, ModuleType, MethodType)):
        return UNKNOWN
    # A mock's class also has the attributes that its target assigns on `self`.
    missing = [
        each for each in names if not has_method(value, each) and held(value, each) is MISSING
    ]
    if is_mock(value):
        spied, extra = value._mockgen.real, value._mockgen.extra
        missing = [each for each in missing if each not in extra and held(spied, each) is MISSING]
    return NO if missing else YES


def _among(literals: tuple[object, ...], value: object, budget: int) -> Verdict:
    cls = type(value)
    is_plain = cls is str or cls is int or cls is bytes
    for each in literals:
        if each is value or (is_plain and type(each) is cls and each == value):
            return YES
    # A subclass of str or int, such as a StrEnum, may well be equal to one of them.
    may_be_equal = not is_plain and cls is not bool and is_a(value, str, bytes, int)
    is_rival = any(is_a(each, Enum) and type(each) is cls for each in literals)
    is_open = any(each is MISSING for each in literals) or (may_be_equal and not is_rival)
    return UNKNOWN if is_open else NO

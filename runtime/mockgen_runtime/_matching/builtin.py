"""The classes behind the matchers in `arg`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from types import CodeType
from typing import Any

from .._cpython import IS_ASYNC, returns_no_value
from .._errors import MisuseError
from .._model import MISSING
from .._text import show, show_function
from .compare import match
from .instance_check import classes_of, is_instance
from .matcher import Found, Matcher, verdict
from .parts import Pairs, key_path
from .refusals import require_attributes

__tracebackhide__ = __unittest = True


class Test(Matcher[Any]):
    """A function of the value. The texts are templates, filled in only for a message."""

    def __init__(
        self, test: Callable[[Any], object], wanted: str, failed: str, *operands: object
    ) -> None:
        self._test = test
        self._wanted = wanted
        self._failed = failed
        self._operands = operands

    def matches(self, value: Any) -> bool:
        try:
            return bool(self._test(value))
        except (TypeError, ValueError):  # a value that cannot be compared like this does not match
            return False

    def describe(self) -> str:
        return self._wanted.format(*map(show, self._operands))

    def explain(self, value: Any) -> str:
        return self._failed.format(*map(show, self._operands))


ANYTHING = Test(lambda value: True, "any", "")


class Predicate(Matcher[Any]):
    """Errors in a user's predicate are not caught: they would pass for a mismatch."""

    def __init__(self, predicate: Callable[[Any], object], description: str | None = None) -> None:
        if not callable(predicate):
            raise MisuseError(f"A predicate must be a function, but got {show(predicate)}.")
        self._predicate = predicate
        self._description = description
        if getattr(getattr(predicate, "__code__", None), "co_flags", 0) & IS_ASYNC:
            raise MisuseError(
                f"The predicate {show_function(predicate)} is async, but matching cannot await. "
                "Use a plain function."
            )

    def matches(self, value: Any) -> bool:
        outcome = self._predicate(value)
        code = getattr(self._predicate, "__code__", None) if outcome is None else None
        if type(code) is CodeType and returns_no_value(code):
            raise MisuseError(
                f"The predicate {show_function(self._predicate)} returns nothing, so it matches "
                "nothing. Let it return True, or use a Captor and assert afterwards."
            )
        return verdict(outcome, self)

    def describe(self) -> str:
        return self._description or f"that {show_function(self._predicate)}"


class OfType(Matcher[Any]):
    def __init__(self, hint: Any, where: Predicate | None = None) -> None:
        self._classes = classes_of(hint)
        if not self._classes:
            raise MisuseError(f"Expected a type, but got {show(hint)}.")
        self.name = getattr(hint, "__name__", str(hint))
        self._where = where

    def admits(self, value: object) -> bool:
        return any(is_instance(value, cls) for cls in self._classes)

    def matches(self, value: Any) -> bool:
        return self.admits(value) and (self._where is None or self._where.matches(value))

    def describe(self) -> str:
        return f"any {self.name}" + (f" {self._where.describe()}" if self._where else "")

    def explain(self, value: Any) -> str:
        if self.admits(value):
            return super().explain(value)
        return f"is of type {value.__class__.__name__}, not {self.name}"


class Not(Matcher[Any]):
    def __init__(self, unwanted: object) -> None:
        self._unwanted = unwanted

    def matches(self, value: Any) -> bool:
        return not match(self._unwanted, value, [])

    def describe(self) -> str:
        return f"not {show(self._unwanted)}"


class Composite(Matcher[Any]):
    """A matcher of other matchers and values, which passes on what their captors find."""

    def _test(self, value: Any, found: Found) -> bool:
        raise NotImplementedError

    def matches(self, value: Any) -> bool:
        return self._test(value, [])

    def _match(self, value: Any, found: Found) -> bool:
        return self._test(value, found)


def _attempt(wanted: object, value: object, found: Found) -> bool:
    """Match one of several alternatives: a failed one leaves no captures."""
    tentative: Found = []
    matched = match(wanted, value, tentative)
    if matched:
        found += tentative
    return matched


class AllOf(Composite):
    def __init__(self, wanted: tuple[object, ...], word: str = "all of") -> None:
        self._wanted = wanted
        self._word = word

    def _test(self, value: Any, found: Found) -> bool:
        return all(match(wanted, value, found) for wanted in self._wanted)

    def describe(self) -> str:
        return f"{self._word} {', '.join(map(show, self._wanted))}"

    def _parts(self, value: Any) -> Pairs | None:
        return [("", wanted, value) for wanted in self._wanted]


class AnyOf(Composite):
    def __init__(self, wanted: tuple[object, ...], word: str) -> None:
        self._wanted = wanted
        self._word = word

    def _test(self, value: Any, found: Found) -> bool:
        return any(_attempt(wanted, value, found) for wanted in self._wanted)

    def describe(self) -> str:
        return f"{self._word} {show(list(self._wanted))[1:-1]}"

    def explain(self, value: Any) -> str:
        return f"is not {self.describe()}"


class Contains(Composite):
    def __init__(self, item: object) -> None:
        self._item = item

    def _test(self, value: Any, found: Found) -> bool:
        kind = type(value)
        # An iterator is neither: looking into it would use it up.
        if issubclass(kind, Collection) and not issubclass(kind, (str, bytes, bytearray, range)):
            return any(_attempt(self._item, item, found) for item in value)
        try:
            return hasattr(kind, "__contains__") and self._item in value
        except (TypeError, ValueError):
            return False

    def describe(self) -> str:
        return f"contains {show(self._item)}"

    def explain(self, value: Any) -> str:
        return f"does not contain {show(self._item)}"


class Unordered(Composite):
    def __init__(self, items: Collection[object]) -> None:
        self._is_mapping = isinstance(items, Mapping)
        self._items = list(items.items() if isinstance(items, Mapping) else items)

    def _test(self, value: Any, found: Found) -> bool:
        kind = Mapping if self._is_mapping else Collection
        if not issubclass(type(value), kind) or len(value) != len(self._items):
            return False
        actual = list(value.items() if self._is_mapping else value)
        owners: dict[int, int] = {}  # the wanted item that each actual item serves

        def place(wanted: int, tried: set[int]) -> bool:
            """Find an actual item for a wanted one, moving earlier choices if that helps."""
            free_first = sorted(range(len(actual)), key=owners.__contains__)
            for index in free_first:
                if index not in tried and match(self._items[wanted], actual[index], []):
                    tried.add(index)
                    if index not in owners or place(owners[index], tried):
                        owners[index] = wanted
                        return True
            return False

        if not all(place(wanted, set()) for wanted in range(len(actual))):
            return False
        return all(match(self._items[owners[i]], actual[i], found) for i in sorted(owners))

    def describe(self) -> str:
        return f"{show(self._items)} in any order"

    def explain(self, value: Any) -> str:
        return f"is not {self.describe()}"


class _ByParts(Composite):
    def _test(self, value: Any, found: Found) -> bool:
        pairs = self._parts(value)
        return pairs is not None and all(match(ours, theirs, found) for _, ours, theirs in pairs)


class HasItems(_ByParts):
    def __init__(self, items: dict[Any, object]) -> None:
        self._items = items

    def _parts(self, value: Any) -> Pairs | None:
        if not issubclass(type(value), Mapping) or any(key not in value for key in self._items):
            return None
        return [(key_path(key), wanted, value[key]) for key, wanted in self._items.items()]

    def describe(self) -> str:
        return f"has items {show(self._items)}"

    def explain(self, value: Any) -> str:
        if not issubclass(type(value), Mapping):
            return "is not a mapping"
        return f"lacks the key {show(next(key for key in self._items if key not in value))}"


class HasAttrs(_ByParts):
    def __init__(self, hint: Any, values: dict[str, object]) -> None:
        self._type = OfType(hint)
        self._values = values
        require_attributes(classes_of(hint), values)

    def _parts(self, value: Any) -> Pairs | None:
        if not self._type.admits(value):
            return None
        pairs = [(f".{k}", v, getattr(value, k, MISSING)) for k, v in self._values.items()]
        return None if any(actual is MISSING for _, _, actual in pairs) else pairs

    def describe(self) -> str:
        values = ", ".join(f"{name}={show(value)}" for name, value in self._values.items())
        return f"{self._type.name} with {values}"

    def explain(self, value: Any) -> str:
        if not self._type.admits(value):
            return self._type.explain(value)
        return f"has no attribute {next(n for n in self._values if not hasattr(value, n))!r}"

"""`patch_value` and `patch_items`."""

import collections
import dataclasses
import datetime
import functools
import os
from types import ModuleType, SimpleNamespace

import depot
import pydantic
import pytest
from hypothesis import given
from hypothesis import strategies as st
from notices import noticed

from mockgen import MisuseError, mock, patch, patch_items, patch_value, scope


class Plain:
    limit = 1

    @staticmethod
    def tax():
        return 1


class Derived(Plain):
    pass


@dataclasses.dataclass(frozen=True)
class Frozen(Plain):
    size: int = 1


class Model(pydantic.BaseModel, frozen=True):
    limit: int = 1


class Guarded:
    def __init__(self):
        self._limits = [1]

    @property
    def limit(self):
        return self._limits[0]

    @limit.setter
    def limit(self, value):
        self._limits = [value]


class Forwarding:
    def __init__(self, behind):
        vars(self)["behind"] = behind

    def __getattr__(self, name):
        return getattr(self.behind, name)


class ForwardingBothWays(Forwarding):
    def __setattr__(self, name, value):
        setattr(self.behind, name, value)


@pytest.mark.parametrize(
    "target",
    [
        Plain,
        Derived,
        Plain(),
        Frozen(),
        Model(),
        Guarded(),
        SimpleNamespace(limit=1),
        Forwarding(SimpleNamespace(limit=1)),
        ForwardingBothWays(SimpleNamespace(limit=1)),
    ],
    ids=lambda target: getattr(target, "__name__", f"a {type(target).__name__}"),
)
def test_an_attribute_is_replaced_and_then_as_it_was(target):
    had_own = "limit" in vars(target)
    with scope():
        patch_value(target, "limit", 2)
        assert target.limit == 2
    assert (target.limit, "limit" in vars(target)) == (1, had_own)


def test_a_slot_a_static_method_and_what_the_code_has_assigned():
    point, tax, module = depot.Point(1), vars(Plain)["tax"], ModuleType("cache")
    module.kept = "old"
    with scope():
        patch_value(point, "x", 5)
        patch_value(Plain, "tax", 5)
        patch_value(module, "kept", None)
        assert (point.x, Plain.tax, module.kept) == (5, 5, None)
        module.kept = "filled"
    assert (point.x, vars(Plain)["tax"], module.kept) == (1, tax, "old")


def test_a_cached_property_is_not_run_to_be_replaced():
    class Lazy:
        @functools.cached_property
        def connection(self):
            raise AssertionError("real code ran")

    lazy = Lazy()
    with scope():
        patch_value(lazy, "connection", "fake")
        assert lazy.connection == "fake"
    assert vars(lazy) == {}


@pytest.mark.parametrize("kind", [dict, collections.OrderedDict])
@pytest.mark.parametrize("clear", [False, True])
def test_the_whole_mapping_comes_back_in_its_order(kind, clear):
    mapping = kind(a=1, b=2, c=3)
    with scope():
        patch_items(mapping, {"c": 0, "d": 4}, clear=clear)
        assert mapping == ({} if clear else {"a": 1, "b": 2}) | {"c": 0, "d": 4}
        mapping.pop("a", None)
        mapping["e"] = 5
    assert list(mapping.items()) == [("a", 1), ("b", 2), ("c", 3)]


def test_an_item_that_is_refused_leaves_nothing_changed():
    before = dict(os.environ)
    with pytest.raises(MisuseError, match="cannot set 'PORT'"):
        patch_items(os.environ, {"HOST": "db", "PORT": 5432}, clear=True)
    assert dict(os.environ) == before


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda: patch_value(Plain, "limt", 2), "Did you mean limit"),
        (lambda: patch_value("depot", "ran", []), "object itself"),
        (lambda: patch_value(depot.Radio("a"), "serail", 2), "Did you mean serial"),
        (lambda: patch_value(datetime.date, "min", 2), "cannot set 'min'"),
        (lambda: patch_value(mock(depot.Radio), "port", "a"), "is a mock"),
        (lambda: patch_items((1, 2), {}), "patch_value"),
        (lambda: patch_items({}, ["a"]), "as a dict"),
        (lambda: patch(3), "patch_value"),
        (lambda: patch({}), "patch_items"),
        (lambda: patch(os.environ, {"A": "1"}), "patch_items"),
        (lambda: patch("app.LIMIT"), "patch_value"),
        (lambda: patch.dict(os.environ), "patch_items"),
        (lambda: setattr(patch(depot.Task()), "retries", 2), "patch_value"),
    ],
)
def test_a_mistake_gets_the_right_spelling(mistake, advice):
    with pytest.raises(MisuseError, match=advice):
        mistake()


@pytest.mark.parametrize(
    ("target", "name"), [(depot, "ran"), (Frozen(), "size"), (Model(), "limit")]
)
def test_a_value_that_contradicts_the_annotation(target, name):
    with noticed(f"{name} is declared as"):
        patch_value(target, name, "text")
    with scope(check_types=False):
        patch_value(target, name, "text")


def test_a_descriptor_on_a_class_is_not_held_to_the_type_of_its_value():
    patch_value(Frozen, "size", property(lambda self: 2, lambda self, value: None))
    assert Frozen().size == 2


ITEMS = st.dictionaries(st.sampled_from("abcd"), st.integers(1, 9))


@given(ITEMS, st.lists(st.tuples(ITEMS, st.booleans()), max_size=4), st.randoms())
def test_they_end_in_any_order(first, changes, random):
    mapping, holder = dict(first), SimpleNamespace(value=None)
    order = random.sample(range(len(changes)), len(changes))
    lifetimes = {}
    for index, (items, clear) in enumerate(changes):
        lifetimes[index] = scope()
        lifetimes[index].__enter__()
        patch_items(mapping, items, clear=clear)
        patch_value(holder, "value", index)
    seen = []
    for index in order:
        lifetimes.pop(index).__exit__(None, None, None)
        seen.append((list(lifetimes), dict(mapping), holder.value))
    for still_open, items_then, value_then in seen:
        expected = dict(first)
        for items, _ in (changes[index] for index in still_open):
            expected |= items
        if not any(clear for _, clear in changes):
            assert items_then == expected
        assert value_then == max(still_open, default=None)
    assert mapping == first

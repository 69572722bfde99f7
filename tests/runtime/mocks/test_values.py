"""Values that take one expression, or none: `mock_with`, `placeholder`, defaults of fields."""

import argparse
import asyncio
import copy
import sys
from collections.abc import Awaitable
from dataclasses import dataclass, field
from typing import NoReturn
from unittest import mock as theirs

import attrs
import pydantic
import pytest
from notices import noticed

from mockgen import MisuseError, UnstubbedCallError, calls, mock, patch, scope, spy, verify, when
from mockgen_runtime._doubles import habit_hint, mock_with, placeholder


@dataclass(frozen=True)
class Parcel:
    code: str
    grams: int

    @property
    def is_heavy(self) -> bool:
        raise OSError

    def label(self) -> str:
        raise OSError


class Depot:
    limit: int

    def __init__(self, name: str) -> None:
        self.name = name
        self._queue: list[str] = []
        self._cache = None

    def warm(self) -> None:
        self._later = 1

    def close(self, reason: str) -> NoReturn:
        raise OSError

    def on_close(self) -> Awaitable[None] | None: ...
    def size(self) -> int: ...


def test_values_for_fields_properties_and_private_attributes():
    parcel, depot = mock_with(Parcel, code="p1", is_heavy=True), mock_with(Depot, _queue=["p1"])
    assert calls(parcel) == []
    assert (parcel.code, parcel.is_heavy, depot._queue) == ("p1", True, ["p1"])
    with pytest.raises(UnstubbedCallError):
        _ = parcel.grams


@pytest.mark.parametrize(("name", "text"), [("gramms", "grams"), ("label", "when"), ("_x", "_x")])
def test_a_value_for_what_is_no_attribute(name, text):
    with pytest.raises(MisuseError, match=text):
        mock_with(Parcel, **{name: 1})


@pytest.mark.parametrize("name", ["grams", "is_heavy"])
def test_a_value_of_the_wrong_type(name):
    with noticed(f"parcel.{name} is declared as"):
        mock_with(Parcel, **{name: "a lot"})


def test_a_placeholder_is_passed_and_compared():
    token, reply = placeholder("token"), placeholder("reply", status=200)
    assert {token: 1}[copy.deepcopy(token)] == 1
    assert token != placeholder("token")
    assert reply
    reply.status += 1
    assert (reply.status, f"{token}") == (201, "<placeholder token>")


@pytest.mark.parametrize(
    "use", [bool, len, lambda p: p(), lambda p: p.user, lambda p: setattr(p, "user", 1)]
)
def test_any_other_use_of_a_placeholder_fails_even_if_it_is_swallowed(use):
    with pytest.raises(AssertionError, match="placeholder token"), scope():
        try:  # noqa: SIM105
            use(placeholder("token"))
        except Exception:
            pass


def real_factory():
    pytest.fail("real code ran")


@dataclass
class Plain:
    retries: int = 3
    tags: list[str] = field(default_factory=list)
    key: str = field(default_factory=real_factory)


@attrs.define
class Attrs:
    retries: int = 3
    tags: list[str] = attrs.Factory(list)
    key: str = attrs.Factory(real_factory)


class Model(pydantic.BaseModel):
    retries: int = 3
    tags: list[str] = pydantic.Field(default_factory=list)
    key: str = pydantic.Field(default_factory=real_factory)


def struct():
    msgspec = pytest.importorskip("msgspec")
    key = msgspec.field(default_factory=real_factory)
    return msgspec.defstruct("Struct", [("retries", int, 3), ("tags", list, []), ("key", str, key)])


@pytest.mark.parametrize("cls", [Plain, Attrs, Model, struct])
def test_defaults_need_no_stub_unless_they_take_real_code(cls):
    cls = struct() if cls is struct else cls
    record = mock(cls)
    record.tags.append("a")
    assert (record.retries, record.tags, mock(cls).tags) == (3, ["a"], [])
    with pytest.raises(UnstubbedCallError):
        _ = record.key


def test_a_model_is_serialised_with_its_fields_or_refused():
    dump = pydantic.TypeAdapter(Model).dump_python
    assert dump(mock_with(Model, key="k")) == {"retries": 3, "tags": [], "key": "k"}
    assert dump(spy(Model(key="k"))) == {"retries": 3, "tags": [], "key": "k"}
    with pytest.raises(AssertionError, match=r"model\.key"), scope():
        dump(mock(Model))
    with noticed("none of its fields"):
        mock(Model, unstubbed="empty").model_dump()


@pytest.mark.parametrize("policy", ["empty", "deep"])
def test_private_attributes_that_init_assigns_follow_a_lenient_policy(policy):
    depot = mock(Depot, unstubbed=policy)
    assert (depot._queue, depot._cache, hasattr(depot, "_later")) == ([], None, False)
    assert not hasattr(mock(Depot), "_queue")


def test_tools_that_set_an_attribute_for_a_while():
    depot = mock(Depot)
    with pytest.MonkeyPatch.context() as patcher, theirs.patch.object(depot, "name", "north"):
        patcher.setattr(depot, "limit", 3)
        assert calls(depot) == []
        assert (depot.limit, depot.name) == (3, "north")
    for name in ("limit", "name"):
        with pytest.raises(UnstubbedCallError):
            getattr(depot, name)


@pytest.mark.parametrize(
    "call",
    [
        lambda: mock(Depot, unstubbed="empty").close("full"),
        lambda: mock(Depot, unstubbed="deep").close("full"),
        lambda: mock(argparse.ArgumentParser).error("full"),
        lambda: patch(sys.exit, unstubbed="empty")(1),
    ],
)
def test_running_on_past_a_call_that_never_returns_is_a_notice(call):
    with noticed("never to return"):
        call()


def test_a_hook_that_may_be_awaited_needs_no_stub():
    async def close(depot):
        return await depot.on_close()

    assert (mock(Depot).on_close(), asyncio.run(close(mock(Depot)))) == (None, None)


def test_habits_get_our_spelling_and_it_works():
    depot = mock(Depot)
    with pytest.raises(AttributeError, match=r"when\(depot\.method\)\.then_return"):
        depot.return_value = 1
    with pytest.raises(AttributeError, match=r"verify\(depot\.method, times"):
        depot.assert_called_once_with()
    with pytest.raises(AttributeError) as caught:
        depot.size.return_value = 1
    assert "when(mock.method).then_return" in habit_hint(caught.value)
    when(depot.size).then_return(1)
    assert depot.size() == 1
    verify(depot.size, times=1)

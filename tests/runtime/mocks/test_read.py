"""Mocks that are read from the real class, here with annotations that are not text."""

import asyncio
import contextlib
import functools
import sys
from argparse import Namespace
from collections.abc import Awaitable, Iterator
from dataclasses import dataclass, field
from typing import (
    TYPE_CHECKING,
    Annotated,
    Generic,
    Literal,
    Protocol,
    TypedDict,
    TypeVar,
    overload,
)
from unittest import mock as theirs

import attrs
import pydantic
import pytest

from mockgen import MisuseError, UnstubbedCallError, arg, inject, is_mock, mock, spy, verify, when

if TYPE_CHECKING:
    from decimal import Decimal

T = TypeVar("T")
S = TypeVar("S")


@pytest.fixture(autouse=True)
def no_generator(monkeypatch):
    def refuse(target):
        pytest.fail(f"the generator was asked for {target}")

    monkeypatch.setattr("mockgen._on_demand.lookup.generated_class", refuse)


class Engine:
    def start(self) -> bool: ...


class Source(Generic[T]):
    def one(self) -> T: ...
    def copy(self: S) -> S: ...


class Batches(Source[list[T]]): ...


class Car(Source[Engine]):
    def __init__(self, spare: Engine | None = None) -> None:
        self.engine = Engine()
        self.spare = spare
        self.miles: int = len("")

    def price(self) -> "Decimal": ...

    @contextlib.contextmanager
    def rented(self) -> Iterator[Engine]:
        yield self.engine

    if TYPE_CHECKING:

        def honk(self, times: int) -> None: ...


def test_types_come_from_bases_assignments_and_imports_for_checkers():
    car = mock(Car, unstubbed="deep")
    assert (car.engine.start(), car.one().start(), car.spare, car.miles) == (False, False, None, 0)
    assert type(car.price()).__name__ == "Decimal"
    assert mock(Car, unstubbed="empty").copy().miles == 0
    with car.rented() as engine:
        assert isinstance(engine, Engine)
    assert mock(Batches[int], unstubbed="empty").one() == []
    assert mock(Annotated[Source[str], "note"], unstubbed="empty").one() == ""


def test_wrong_names_and_arguments_are_refused():
    car = mock(Car)
    car.honk(2)
    with pytest.raises(TypeError):
        car.honk()
    with pytest.raises(AttributeError, match="engine"):
        _ = car.engin


def test_no_code_of_the_class_runs():
    def ran(*args, **kwargs):
        pytest.fail("real code ran")

    proxy = type("Proxy", (), {"__getattribute__": ran, "__call__": ran})()
    lazy = type("Lazy", (), {"__get__": ran, "__getattr__": ran})()
    body = {"__init__": ran, "__init_subclass__": ran, "__class_getitem__": ran}
    made = type("Made", (), {**body, "proxy": proxy, "lazy": lazy, "size": property(ran)})
    double = mock(made)
    for name in ("proxy", "lazy", "size"):
        with pytest.raises(UnstubbedCallError):
            getattr(double, name)


def test_a_class_in_a_function():
    class Clock:
        @functools.cache  # noqa: B019
        def now(self, zone: str = "UTC") -> int:
            return 1

        def later(self) -> "Clock": ...

    clock = mock(Clock)
    when(lambda: clock.later().now("UTC")).then_return(2)
    assert (clock.later().now(), spy(Clock()).now()) == (2, 1)


class Settings(Protocol):
    @overload
    def get(self, key: int) -> int: ...
    @overload
    def get(self, *, name: str) -> str: ...


def test_overloads_with_no_implementation():
    settings = mock(Settings, unstubbed="empty")
    assert (settings.get(1), settings.get(name="a")) == (0, "")
    verify(lambda: settings.get(key=1))
    with pytest.raises(TypeError, match="no overload"):
        settings.get(1, name="a")


class Blocking(Protocol):
    is_async: Literal[False]


class Awaiting(Protocol):
    is_async: Literal[True]


class Commands:
    @overload
    def size(self: Blocking) -> int: ...
    @overload
    def size(self: Awaiting) -> Awaitable[int]: ...
    def size(self): ...


def test_overloads_on_self():
    blocking, awaiting = (type("Client", (Commands,), {"is_async": each}) for each in (False, True))
    assert mock(blocking, unstubbed="empty").size() == 0
    assert asyncio.run(mock(awaiting, unstubbed="empty").size()) == 0


class Patched:
    def __init__(self) -> None:
        self.count = 0

    def run(self, count: int) -> None: ...


def test_a_patch_that_is_open_while_reading_leaves_no_trace():
    with theirs.patch.object(Patched, "run"), theirs.patch.object(Patched, "__init__"):
        patched = mock(Patched)
    patched.run(1)
    patched.count = 1
    with pytest.raises(TypeError):
        patched.run()


def test_defaults_of_fields():
    class Model(pydantic.BaseModel):
        name: str
        retries: int = 3
        tags: list[str] = pydantic.Field(default_factory=list)

    @dataclass(frozen=True, slots=True)
    class Record:
        name: str
        retries: int = 3
        tags: list[str] = field(default_factory=list)

    for each in (mock(Model), mock(Record)):
        assert (each.retries, each.tags) == (3, [])
        with pytest.raises(UnstubbedCallError):
            _ = each.name
        with pytest.raises(AttributeError):
            _ = each.retires
    with pytest.raises(AttributeError, match="read-only"):
        mock(Record).name = "a"


class Column(Generic[T]):
    if TYPE_CHECKING:

        @overload
        def __get__(self, instance: None, owner: type) -> "Column[T]": ...
        @overload
        def __get__(self, instance: object, owner: type) -> T: ...


def test_a_descriptor_gives_the_type_of_its_value_and_a_frozen_field_is_read_only():
    @attrs.frozen
    class Row:
        id: Column[int]

    row = mock(Row, unstubbed="empty")
    assert row.id == 0
    with pytest.raises(AttributeError, match="read-only"):
        row.id = 1


def test_a_namespace_takes_any_attribute():
    options = mock(Namespace)
    options.verbose = True
    assert options.verbose is True


def test_what_is_no_class_to_mock():
    for target in (TypedDict("Row", {"id": int}), int | str):
        with pytest.raises(MisuseError):
            mock(target)
    with pytest.raises(MisuseError, match="spies on a Settings"):
        mock(Settings, spy=Engine())


DEFERRED = """
from typing import Protocol

def evaluated():
    raise SystemExit

class Named(Protocol):
    name: Missing

def local_classes():
    class Engine:
        def start(self, key: evaluated(), note: t"{key}" = None) -> bool: ...
    class Car:
        def __init__(self, engine: Engine, owner: Missing | None = None):
            self.engine = engine
        def spare(self, like: Missing) -> Engine: ...
        def _parts(self, like: Missing) -> Parts[Engine]: ...
    return Engine, Car

type Parts[T] = list[T] | Missing
"""


@pytest.mark.skipif(sys.version_info < (3, 14), reason="annotations are deferred from 3.14 on")
def test_deferred_annotations(project):
    project.write("app.py", DEFERRED)
    app = project.load("app")
    engine_class, car_class = app.local_classes()
    car = mock(car_class, unstubbed="deep")
    assert (car.spare(like=1).start(key=2), car._parts(1)) == (False, [])
    verify(lambda: car.spare(arg.any(app.Named)), times=0)
    assert is_mock(inject(car_class, mock(engine_class)).engine)

"""How wanted values and actual ones are taken apart, and where they must not match."""

from collections import OrderedDict
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Annotated, NewType, Protocol, TypedDict, overload

import attrs
import numpy as np
import pydantic
import pytest
from lab import Order
from mocks.lab import MockSink

from mockgen import Captor, MisuseError, VerificationError, arg, mock, mockito, scope, verify


@attrs.define
class Point:
    x: int
    y: int = 0


class Equal:
    def __init__(self, x):
        self.x = x

    def __eq__(self, other):
        return self.x == other.x


class Slotted:
    __slots__ = ("x", "y")
    __eq__ = Equal.__eq__

    def __init__(self, x):
        self.x = self.y = x


@dataclass
class Strict:
    x: object

    def __eq__(self, other):
        return self is other


class Named(Protocol):
    name: str


class Greeting(Named, Protocol):
    def greet(self): ...


class Person:
    def __init__(self, **values):
        vars(self).update(values)

    def greet(self): ...


class Item(TypedDict):
    id: int


class Loose(pydantic.BaseModel, extra="allow"):
    id: int = 0


Id = NewType("Id", int)
NAN = float("nan")


pytestmark = pytest.mark.usefixtures("unlisted_notices")


def count(wanted, *values, **options):
    sink = MockSink(**options)
    for value in values:
        sink.take(value)
    for times in range(len(values) + 1):
        try:
            with scope(strict=False):  # a check for no calls with an iterator gets a notice
                verify(sink, times=times).take(wanted)
        except VerificationError as error:
            assert "could not be compared" not in str(error)
        else:
            return times


@pytest.mark.parametrize(
    ("wanted", "good", "bad"),
    [
        (lambda: Point(arg.gt(0)), Point(1), [Point(0), Point(1, 1)]),
        (lambda: Equal(arg.gt(0)), Equal(1), [Equal(0), 1]),
        (lambda: Slotted(arg.gt(0)), Slotted(1), [Slotted(0)]),
        (lambda: SimpleNamespace(x=arg.gt(0)), SimpleNamespace(x=1), [SimpleNamespace(x=1, y=1)]),
        (lambda: [arg.any()], [1], [(1,), "a", [1, 2], {0: 1}]),
        (lambda: {"a": arg.any()}, {"a": 1}, [["a"], {"b": 1}, {"a": 1, "b": 2}, {}]),
        (lambda: [[arg.any()], 2], [[1], 2], [[[1], 3]]),
        (lambda: np.array([1, NAN]), np.array([1, NAN]), [np.array([1, 2]), np.array([NAN, NAN])]),
        (lambda: np.ones(2), np.ones(2), [np.ones(1), np.ones((2, 2)), np.zeros(2, "i,i")]),
        (lambda: arg.any(int | str), "a", [None]),
        (lambda: arg.any(list[int]), [], [(), 1]),
        (lambda: arg.any(Annotated[int, "id"]), 1, ["id"]),
        (lambda: arg.any(Id), 1, ["1"]),
        (lambda: arg.any(OrderedDict), OrderedDict(), [{}]),
        (lambda: arg.any(Item), {"id": 1}, [[]]),
        (lambda: arg.any(Greeting), Person(name="a"), [Person(), SimpleNamespace(name="a")]),
        (lambda: arg.between(1, 1), 1, [0, 2]),
        (lambda: arg.approx(0, abs=0.1), 0.05, [0.5]),
        (lambda: arg.approx(1, rel=0.1), 1.05, [1.5]),
        (lambda: arg.contains("da"), "Ada", [5, b"Ada", iter(["da"])]),
        (lambda: arg.unordered({"a": 1}), {"a": 1}, [[("a", 1)]]),
        (lambda: arg.has_attrs(Person, age=arg.any()), Person(age=None), [Person()]),
        (lambda: arg.has_attrs(Loose, colour=1), Loose(colour=1), [Loose()]),
        (lambda: arg.ge(1), 1, [0]),
        (lambda: arg.le(1), 1, [2]),
        (lambda: arg.lt(1), 0, [1]),
    ],
)
def test_a_value_matches_only_what_it_should(wanted, good, bad):
    assert (count(wanted(), good), count(wanted(), *bad)) == (1, 0)


def test_the_parts_do_not_overrule_an_objects_own_equality():
    assert count(Strict(1), Strict(1)) == 0
    assert count(Order(1), mock(Order)) == 0


def test_a_snapshot_keeps_identity_and_equality():
    one, other = Person(), Person()
    assert [count(one, each, snapshot=True) for each in (one, other)] == [1, 0]
    assert count([one, 1], [one, 1], [other, 1], [one, 2], snapshot=True) == 1
    assert count(arg.same(items := [1]), items, [1], snapshot=True) == 1


def test_a_captor_takes_from_inside_other_matchers(sink: MockSink):
    seen = Captor()
    sink.log(1, [2], {"a": 3}, [4, 0], 5)
    verify(sink).log(
        seen.capture(),
        arg.contains(seen.capture()),
        arg.has_items(a=seen.capture()),
        arg.unordered([0, seen.capture()]),
        arg.any_of(arg.all_of(seen.capture(), 0), seen.capture()),
    )
    assert seen.values == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("tolerance", [{"rel": -1}, {"abs": -1}])
def test_a_negative_tolerance_is_refused(tolerance):
    with pytest.raises(MisuseError, match="negative"):
        arg.approx(1, **tolerance)


class Finder:
    @overload
    def find(self, key: int, deep: bool = False) -> int: ...
    @overload
    def find(self, *, name: str) -> int: ...
    def find(self, *args, **kwargs):
        return 1


def test_overloads_say_which_spellings_are_one_call():
    finder = mockito.mock(Finder)
    mockito.when(finder.find(7)).then_return(5)
    assert [finder.find(key=7), finder.find(7, True), finder.find(name="a")] == [5, 0, 0]
    verify(finder, times=2, partial=True).find(7)
    with pytest.raises(VerificationError, match="key: 7 is not 8"):
        verify(finder).find(8)

"""What the type module says of a value, for annotations that are objects and for text."""

# ruff: noqa: F401, UP006, UP007, UP035
import enum
import io
import sys
import typing
import weakref
from abc import ABC
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Real
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import (
    IO,
    TYPE_CHECKING,
    Annotated,
    Any,
    List,
    Literal,
    NewType,
    NoReturn,
    Optional,
    Protocol,
    TypedDict,
    TypeVar,
    Union,
)
from unittest import mock as theirs

import pydantic
import pytest
from typing_extensions import NotRequired, Unpack

from mockgen import arg, mock, mock_function
from mockgen_runtime._types import InstanceOf, Place, Verdict, accepts, type_of
from mockgen_runtime._types.accept import Acceptor

if TYPE_CHECKING:
    from decimal import Decimal
    from wsgiref.handlers import BaseHandler

NO, UNKNOWN, YES = Verdict
T = TypeVar("T")
UserId = NewType("UserId", int)
Pair = tuple[T, T]
Tree = Union[int, list["Tree"]]
HERE = Place(globals(), {}, may_import=False)


class User:
    def close(self): ...


class Colour(enum.Enum):
    RED, BLUE = 1, 2


class Closes(Protocol):
    def close(self) -> None: ...


class Row(TypedDict):
    id: int
    note: "NotRequired[str]"


class Named(Protocol):
    name: str


class Account:
    def __init__(self):
        self.name = ""


class Declared:
    name: str
    if TYPE_CHECKING:

        def shut(self) -> None: ...


class Shuts(Protocol):
    def shut(self) -> None: ...


class Shape(ABC): ...  # noqa: B024


Shape.register(User)


class Model(pydantic.BaseModel): ...


class OnlyMethods:
    __getitem__ = __iter__ = __len__ = print


class Dynamic:
    def __getattr__(self, name):
        raise AttributeError(name)


class Column:
    def __set__(self, instance, value): ...


if TYPE_CHECKING:
    Email = str
else:

    class Email: ...


def local_user():
    class User: ...

    return User()


CASES = [
    ("int", True, "1"),
    ("float", 1, None),
    ("None", None, 0),
    ("int | None", None, 1.5),
    ("Optional['User']", mock(User), mock(Closes)),
    ("typing.List[int]", [1], [1, "a"]),
    ("Sequence[User]", (User(),), {User()}),
    ("Mapping[str, list[int]]", {"a": [1]}, {"a": ["b"]}),
    ("tuple[int, ...]", (1, 2), (1, None)),
    ("Pair[int]", (1, 2), (1, 2, 3)),
    ("Tree", [1], ["a"]),
    ("Literal['a', -1, Colour.RED]", Colour.RED, Colour.BLUE),
    ("Literal[1]", 1, True),
    ("UserId", 7, "7"),
    ("Annotated[int, 'note']", 7, "7"),
    ("type[User]", User, int),
    ("Row", {"id": 1}, {"note": "a"}),
    ("Closes", io.StringIO(), "text"),
    ("Callable", mock_function(print), 1),
    ("Named", SimpleNamespace(name=""), SimpleNamespace(title="")),
    ("Named", mock(Account), mock(User)),
    ("Named", Declared(), Shape()),
    ("Shuts", Declared(), "text"),
    ("Sequence[int]", deque([1]), {1: 1}),
    ("Iterable[str]", {"a": 1}, {1: "a"}),
    ("Hashable", 1, []),
    ("Real", 1, 1j),
    ("PathLike", Path(), "path"),
    ("bytes", bytearray(), ""),
    ("Shape", User(), Account()),
    ("Model", Model(), {}),
    ("list[User]", [InstanceOf(User)], [InstanceOf(Colour)]),
]


@pytest.mark.parametrize(("text", "right", "wrong"), CASES, ids=[each[0] for each in CASES])
def test_a_value_that_fits_and_one_that_does_not(text, right, wrong):
    for annotation in (text, eval(text, {**globals(), "typing": typing})):
        wanted = type_of(annotation, HERE)
        assert (accepts(wanted, right), accepts(wanted, wrong)) == (YES, NO)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((each, 1) for each in ("Any", "T", "Nowhere", "str | Nowhere", "not a type")),
        *(("int", each) for each in (theirs.Mock(), theirs.sentinel.x, arg.any())),
        ("IO[str]", io.StringIO()),
        ("bool", NotImplemented),
        ("User", weakref.proxy(Account)),
        *(("type[User]", each) for each in (theirs.Mock, mock_function(print), list[int])),
        ("Mapping[str, int]", OnlyMethods()),
        ("Named", Dynamic()),
        ("Literal['a']", enum.Enum("Letters", {"A": "a"}, type=str).A),
        ("tuple[int, Unpack[tuple[str, ...]]]", (1, "a", "b")),
        ("Column", 1),
        ("User", local_user()),
        ("Iterable[int]", iter(["a"])),
    ],
)
def test_doubt(text, value):
    assert accepts(type_of(text, HERE), value) is UNKNOWN


def test_names_for_checkers_come_from_loaded_modules_alone(monkeypatch):
    __import__("decimal")
    monkeypatch.delitem(sys.modules, "wsgiref.handlers", raising=False)
    assert accepts(type_of("Decimal", HERE), 1) is NO
    assert accepts(type_of("BaseHandler", HERE), 1) is UNKNOWN
    assert "wsgiref.handlers" not in sys.modules


def test_a_class_that_checkers_see_as_another():
    for annotation in (Email, "Email"):
        assert accepts(type_of(annotation, HERE), "ada@example.com") is not NO


@pytest.mark.parametrize("annotation", [tuple[()], typing.Tuple[()], "tuple[()]", list[int, str]])
def test_odd_type_arguments(annotation):
    value = ["a"] if annotation == list[int, str] else ()
    assert accepts(type_of(annotation, HERE), value) is not NO


@pytest.mark.parametrize(
    ("function", "fits"),
    [
        (lambda a: 0, True),
        (lambda a, b=0, *, c=0, **d: 0, True),
        (lambda *a: 0, True),
        (Column().__set__, False),
        (Dynamic().__getattr__, True),
        (lambda: 0, False),
        (lambda a, *, b: 0, False),
    ],
)
def test_a_function_has_to_take_as_many_arguments_as_a_callable_type_gives(function, fits):
    assert (accepts(type_of(Callable[[int], int]), function) is not NO) == fits
    assert accepts(type_of(Callable[..., int]), function) is not NO


def test_a_class_that_is_registered_after_it_was_refused():
    late, shapes = type("Late", (), {}), Acceptor(type_of(Shape))
    assert shapes.verdict(late()) is NO
    Shape.register(late)
    assert shapes.verdict(late()) is YES


def test_a_spy_counts_as_its_object():
    admin = type("Admin", (User,), {})
    admins = Acceptor(type_of(admin))
    assert (admins.verdict(mock(User)), admins.verdict(mock(User, spy=admin()))) == (NO, YES)

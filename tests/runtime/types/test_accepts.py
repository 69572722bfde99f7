"""What the type module says of a value, for annotations that are objects and for text."""

# ruff: noqa: UP006, UP007, UP035
import enum
import io
import sys
import typing
from collections.abc import Callable, Iterable, Mapping, Sequence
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

import pytest
from typing_extensions import NotRequired

from mockgen import arg, mock, mock_function
from mockgen_runtime._types import InstanceOf, Place, Verdict, accepts, type_of

if TYPE_CHECKING:
    from decimal import Decimal  # noqa: F401
    from wsgiref.handlers import BaseHandler  # noqa: F401

NO, UNKNOWN, YES = Verdict
T = TypeVar("T")
UserId = NewType("UserId", int)
Pair = tuple[T, T]
Tree = Union[int, list["Tree"]]
HERE = Place(globals(), {}, may_import=False)
USED = (
    IO,
    Annotated,
    Any,
    List,
    Literal,
    NoReturn,
    Optional,
    Callable,
    Iterable,
    Mapping,
    Sequence,
)


class User:
    def close(self): ...


class Colour(enum.Enum):
    RED, BLUE = 1, 2


class Closes(Protocol):
    def close(self) -> None: ...


class Row(TypedDict):
    id: int
    note: "NotRequired[str]"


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


def test_no_code_of_the_value_or_the_class_runs():
    def ran(*args):
        pytest.fail("the user's code ran")

    picky = type("Picky", (type,), {"__instancecheck__": ran, "__subclasscheck__": ran})
    items = type("Items", (list,), {"__iter__": ran, "__eq__": ran, "__getattr__": ran})
    assert accepts(type_of(picky("Wanted", (), {})), 1) is UNKNOWN
    assert accepts(type_of(list[int]), items()) is UNKNOWN
    assert accepts(type_of(Literal[1]), items()) is NO


def test_only_the_first_items_of_a_container_are_looked_at():
    assert accepts(type_of(list[int]), [0] * 1000 + ["a"]) is YES

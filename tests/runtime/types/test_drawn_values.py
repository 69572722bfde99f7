"""Hypothesis makes up annotations, and draws values from them by its own reading of types."""

# ruff: noqa: F401
import datetime
import enum
import os
from collections import OrderedDict, deque
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Annotated, Literal, NamedTuple, NewType, Optional, TypedDict, Union

from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen_runtime._types import Place, Verdict, accepts, type_of

UserId = NewType("UserId", int)


class Colour(enum.Enum):
    RED, BLUE = 1, 2


class Point(NamedTuple):
    x: int


@dataclass(frozen=True)
class User:
    name: str


class Row(TypedDict):
    id: int
    tags: list[str]


class Stranger:
    """None of the annotations here has room for it."""


HASHABLE = """int bool float complex str bytes UserId Colour Point User datetime.date
    Literal['a',1,Colour.RED] type[User]""".split()
OTHERS = ["Row", "Decimal", "Real", "os.PathLike", "Callable[[int], str]"]
# Each form, with a value of it that holds a given one.
FORMS = {
    "list[{}]": lambda value: [value],
    "deque[{}]": lambda value: deque([value]),
    "Sequence[{}]": lambda value: (value,),
    "Collection[{}]": lambda value: [value],
    "tuple[{}, ...]": lambda value: (value, value),
    "tuple[int, {}]": lambda value: (1, value),
    "dict[str, {}]": lambda value: {"a": value},
    "Mapping[Colour, {}]": lambda value: OrderedDict({Colour.RED: value}),
    "Optional[{}]": lambda value: value,
    "Union[int, {}]": lambda value: value,
    "Annotated[{}, 'a note']": lambda value: value,
}
leaves = st.sampled_from([*HASHABLE, *OTHERS, *(f"frozenset[{each}]" for each in HASHABLE)])
forms = st.lists(st.sampled_from(sorted(FORMS)), max_size=3)


def readings(leaf, around):
    text = leaf
    for form in around:
        text = form.format(text)
    here, annotation = Place(globals(), {}, may_import=False), eval(text)
    return annotation, [type_of(annotation, here), type_of(text, here)]


@settings(max_examples=200)
@given(leaves, forms, st.data())
def test_a_value_drawn_from_a_type_is_never_refused(leaf, around, data):
    annotation, types = readings(leaf, around)
    value = data.draw(st.from_type(annotation))
    assert all(accepts(each, value) is not Verdict.NO for each in types)


@settings(max_examples=200)
@given(leaves, forms)
def test_a_stranger_is_refused_at_any_depth(leaf, around):
    value = Stranger()
    for form in around:
        value = FORMS[form](value)
    assert all(accepts(each, value) is Verdict.NO for each in readings(leaf, around)[1])

"""The log keeps a sample of each value, and a finding must be as true of the value itself."""

from decimal import Decimal
from enum import Enum
from typing import Literal, TypedDict

from hypothesis import example, given, settings
from hypothesis import strategies as st

from mockgen._observe.values import sample
from mockgen_runtime._types import Verdict, accepts, type_of


class Side(Enum):
    LEFT = 1


class Row(TypedDict):
    id: int


TYPES = st.recursive(
    st.sampled_from([int, str, bytes, float, None, Decimal, Side, Row, Literal["a", Side.LEFT]]),
    lambda inner: (
        inner.map(lambda each: list[each])
        | inner.map(lambda each: set[each])
        | inner.map(lambda each: dict[str, each])
        | st.tuples(inner, inner).map(lambda pair: tuple[pair])
    ),
    max_leaves=4,
)
SCALARS = st.sampled_from([1, "a", "id", b"b", 0.5, None, Decimal(1), Side.LEFT])
VALUES = st.recursive(
    SCALARS,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.sets(SCALARS, max_size=3)
        | st.dictionaries(SCALARS, inner, max_size=3)
        | st.tuples(inner, inner)
    ),
    max_leaves=6,
)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(TYPES, VALUES)
@example(Row, {**dict.fromkeys(map(str, range(99))), "id": 1})
@example(tuple[(int,) * 99], (1,) * 99)
def test_a_sample_is_ruled_out_only_if_its_value_is(annotation, value):
    wanted = type_of(annotation)
    if accepts(wanted, sample(value, lambda cls: False)) is Verdict.NO:
        assert accepts(wanted, value) is Verdict.NO

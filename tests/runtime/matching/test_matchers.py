import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lab import Order, Sink
from mocks.lab import MockSink
from shop.models import User

from mockgen import Captor, Matcher, MisuseError, VerificationError, arg, verify, when

ADA = User(1, "Ada", "ada@example.com")
ITEMS = [1]


class Even(Matcher[int]):
    def matches(self, value):
        return value % 2 == 0


def accepts(wanted, value):
    sink = MockSink()
    sink.take(value)
    try:
        verify(sink).take(wanted)
    except VerificationError:
        return False
    return True


@pytest.mark.parametrize(
    ("matcher", "good", "bad", "description"),
    [
        (arg.any(int), 1, "1", "<any int>"),
        (arg.any(float), 1, None, "<any float>"),
        (arg.any(Sink), MockSink(), ADA, "<any Sink>"),
        (arg.any(int, where=bool), 1, 0, "<any int that bool>"),
        (arg.that(lambda n: n > 1), 2, 1, "<that lambda n: n > 1>"),
        (arg.that(str.isupper, "loud"), "A", "a", "<loud>"),
        (arg.that(Even()), 2, 3, "<Even>"),
        (arg.eq([1]), [1], [2], "<equal to [1]>"),
        (arg.same(ITEMS), ITEMS, [1], "<same as [1]>"),
        (arg.not_none(), 0, None, "<not None>"),
        (arg.gt(1), 2, 1, "<> 1>"),
        (arg.ge(1), 1, "text", "<>= 1>"),
        (arg.lt(1), 0, 1, "<< 1>"),
        (arg.le(1), 1, 2, "<<= 1>"),
        (arg.between(1, 3), 3, 4, "<between 1 and 3>"),
        (arg.approx(0.3), 0.1 + 0.2, 0.31, "<approx 0.3>"),
        (arg.approx(10, abs=1), 10.9, 11.1, "<approx 10>"),
        (arg.one_of(1, 2), 2, 3, "<one of 1, 2>"),
        (arg.contains("d"), "Ada", "Bob", "<contains 'd'>"),
        (arg.contains(arg.gt(5)), [1, 6], [1], "<contains <> 5>>"),
        (arg.starts_with("A"), "Ada", 5, "<starts with 'A'>"),
        (arg.ends_with(b"a"), b"Ada", "Ada", "<ends with b'a'>"),
        (arg.matches(re.compile("d.")), "Ada", "Ad", "<matches 'd.'>"),
        (arg.has_length(2), "ab", 2, "<has length 2>"),
        (arg.unordered([arg.any(), 1]), [1, 2], [2, 2], "<[<any>, 1] in any order>"),
        (arg.has_items({"a": 1}), {"a": 1, "b": 2}, {"b": 2}, "<has items {'a': 1}>"),
        (arg.has_attrs(User, id=1), ADA, Order(1), "<User with id=1>"),
        (arg.all_of(arg.gt(0), arg.lt(2)), 1, 2, "<all of <> 0>, << 2>>"),
        (arg.any_of(0, arg.gt(5)), 6, 1, "<any of 0, <> 5>>"),
        (arg.not_(arg.gt(5)), 5, 6, "<not <> 5>>"),
    ],
)
def test_each_matcher(matcher, good, bad, description):
    assert accepts(matcher, good)
    assert not accepts(matcher, bad)
    assert repr(matcher) == description


def test_matchers_nest_in_lists_dicts_and_dataclasses():
    wanted = {"orders": [Order(arg.gt(0), [arg.any(str)], User(1, arg.any(), arg.any()))]}
    assert accepts(wanted, {"orders": [Order(1, ["a"], ADA)]})
    assert not accepts(wanted, {"orders": [Order(1, [5], ADA)]})


def test_a_predicate_sees_only_values_of_its_type():
    seen = []
    assert not accepts(arg.any(str, where=seen.append), 5)
    assert seen == []


def test_rest_takes_any_number_of_variadics(sink: MockSink):
    sink.log(1)
    sink.log(1, "a", "b", key=2)
    verify(sink, times=2).log(1, arg.rest())
    verify(sink).log(1, "a", arg.rest())
    verify(sink).log(1, "a", "b", **arg.rest())


def test_identity_comes_before_equality():
    nan = float("nan")
    assert accepts(nan, nan)
    assert not accepts(nan, float("nan"))


def test_arrays_and_frames_are_compared_whole():
    np, pd = pytest.importorskip("numpy"), pytest.importorskip("pandas")
    assert accepts({"a": np.arange(3)}, {"a": np.arange(3)})
    assert not accepts(np.arange(3), np.arange(1, 4))
    assert not accepts(1, np.arange(3))
    assert accepts(pd.DataFrame({"a": [1, None]}), pd.DataFrame({"a": [1, None]}))
    assert not accepts(pd.DataFrame({"a": [1, 2]}), pd.DataFrame({"a": [1, 3]}))


def test_values_that_refer_to_themselves_do_not_recurse_for_ever():
    one, other, third = [1], [1], [2]
    for each in (one, other, third):
        each.append(each)
    assert accepts(one, other)
    assert not accepts(one, third)


def test_a_captor_takes_only_from_calls_that_match_whole(seen: Captor[str]):
    sink = MockSink(unstubbed="empty")
    sink.get("/a", retries=1)
    sink.get("/b")
    sink.get("/c", retries=1)
    for _ in range(2):
        verify(sink, times=2).get(seen.capture(), retries=1)
    assert (seen.values, seen.value) == (["/a", "/c"], "/c")


def test_a_captor_takes_nothing_from_a_failed_check(sink: MockSink, seen: Captor[int]):
    sink.take(1)
    with pytest.raises(VerificationError):
        verify(sink, times=2).take(seen.capture())
    with pytest.raises(MisuseError, match="seen has captured nothing"):
        _ = seen.value


def test_a_captor_works_nested_and_in_a_stub(sink: MockSink, seen: Captor[int]):
    when(sink).ask({"id": seen.capture()}).then_return(0)
    sink.ask({"id": 4})
    assert seen.values == [4]


values = st.recursive(
    st.integers(0, 2) | st.text("a", max_size=1) | st.none(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text("ab", max_size=1), inner),
    max_leaves=5,
)


@given(values, values)
def test_plain_values_match_exactly_when_they_are_equal(one, other):
    assert accepts(one, other) == (one == other) != accepts(arg.not_(one), other)


@given(st.lists(st.integers(0, 3), max_size=5), st.lists(st.integers(0, 3), max_size=5))
def test_unordered_compares_as_multisets(one, other):
    assert accepts(arg.unordered(one), other) == (sorted(one) == sorted(other))

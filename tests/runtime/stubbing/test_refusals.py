"""Lines that a type checker accepts, and that would pass whatever happened."""

from dataclasses import dataclass
from logging import LogRecord

import pytest
from lab import Counter, Order
from mocks.lab import MockSink
from sqlalchemy import column, select

from mockgen import Captor, Matcher, MisuseError, VerificationError, arg, mockito, verify, when


class Even(Matcher[int]):
    def matches(self, value):
        return value % 2 == 0


class Later(Matcher[int]):
    async def matches(self, value):
        return False


class Plain:
    def __init__(self, value):
        self.value = value


async def never(value):
    return False


@pytest.mark.parametrize(
    ("wanted", "text"),
    [
        (lambda: arg.gt(0) and arg.lt(9), "all_of"),
        (lambda: arg.gt(0) or arg.lt(9), "any_of"),
        (lambda: not arg.gt(0), "not_"),
        (lambda: f"Hi {arg.any(str)}", "Formatting"),
        (lambda: "Hi %s" % arg.any(str), "Formatting"),  # noqa: UP031
        (lambda: "Hi {}".format(arg.any(str)), "Formatting"),  # noqa: UP032
        (lambda: "Hi " + str(arg.any(str)), "Formatting"),
        (lambda: arg.any, r"arg.any\(\), with brackets"),
        (lambda: [Order(arg.not_none)], r"arg.not_none\(\)"),
        (lambda: Captor(), "capture"),
        (lambda: Captor().capture, "capture"),
        (lambda: Even, r"arg.that\(Even\(\)\)"),
        (lambda: arg.that(never), "async"),
        (lambda: arg.any(int, where=never), "async"),
        (lambda: arg.that(lambda value: never(value)), "coroutine"),
        (lambda: arg.that(Later()), "coroutine"),
        (lambda: arg.that(lambda value: (each > 0 for each in [value])), "generator"),
        (lambda: arg.that(lambda value: arg.gt(0)), "gave a matcher"),
        (lambda: arg.has_attrs(Order, lnies=[]), "Did you mean lines"),
        (lambda: arg.has_attrs(Order, colour="red"), "no attribute 'colour'"),
        (lambda: arg.has_attrs(Order, id=1, colour="red"), "no attribute 'colour'"),
        (lambda: arg.has_attrs(Counter, totl=1), "Did you mean total"),
        (lambda: {arg.any()}, "Inside a set"),
        (lambda: {arg.any(): 1}, "Inside a dict"),
        (lambda: [Plain(arg.any())], "Inside a Plain"),
        (lambda: select(column("a")).where(column("b") == arg.any()), "Inside a Select"),
        (lambda: arg.between(9, 1), "lower one first"),
    ],
)
def test_a_wanted_value_that_checks_nothing(sink: MockSink, wanted, text):
    sink.take(-5)
    with pytest.raises(MisuseError, match=text):
        verify(lambda: sink.take(wanted()), times=0)


def test_the_test_itself_may_not_combine_matchers(sink: MockSink):
    positive, small = arg.gt(0), arg.lt(9)
    with pytest.raises(MisuseError, match="all_of"):
        when(lambda: sink.ask(positive and small))
    with pytest.raises(MisuseError, match="all_of"):
        _ = positive and small
    assert str(positive) == "<> 0>"


@dataclass
class Account:
    id: int
    name: str = ""

    def __post_init__(self):
        if not self.id:
            raise ValueError
        self.title = f"account {self.id}"


def test_a_constructor_may_look_at_a_matcher(sink: MockSink):
    sink.take(Account(7))

    def account(key=None):
        return Account(key or arg.any())

    verify(sink).take(Account(arg.gt(0)))
    verify(sink).take(account(arg.gt(0)))
    verify(lambda: sink.take(Account(arg.gt(7))), times=0)


def test_has_attrs_takes_what_a_subclass_or_the_caller_adds(sink: MockSink):
    @dataclass
    class Rush(Order):
        hours: int = 1

    record = LogRecord("n", 1, "p", 1, "m", None, None)
    record.user = "ada"
    sink.take(Rush(1)), sink.take(record), sink.take(Account(7))
    verify(sink).take(arg.has_attrs(Order, hours=1))
    verify(sink).take(arg.has_attrs(LogRecord, user="ada"))
    verify(sink).take(arg.has_attrs(Account, title="account 7"))


def test_unordered_checks_the_values_of_a_mapping(sink: MockSink):
    sink.take({"a": 2, "b": 3})
    verify(sink).take(arg.unordered({"b": 3, "a": arg.gt(1)}))
    with pytest.raises(VerificationError):
        verify(sink).take(arg.unordered({"b": 3, "a": 1}))


def test_only_holds_with_a_count(sink: MockSink):
    sink.take(1), sink.take(2)
    with pytest.raises(VerificationError, match="besides the only one"):
        mockito.verify(sink, mockito.only().times(1)).take(1)


def test_sql_is_compared_by_what_it_says_and_shown_as_text(sink: MockSink):
    def statement(key):
        return select(column("name")).where(column("id") == key)

    sink.take(statement(1))
    verify(sink).take(statement(1))
    verify(sink, times=0).take(statement(1).execution_options(yield_per=1))
    with pytest.raises(VerificationError, match=r"SELECT name WHERE id = .* with {'id_1': 2}"):
        verify(sink).take(statement(2))

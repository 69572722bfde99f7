import typing
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import pytest

from mockgen import (
    Context,
    Injected,
    InjectionError,
    MockCallable,
    MockTestCase,
    inject,
    mock_function,
    verify,
    when,
)


@dataclass
class Job:
    parse: Callable[[str], int]
    on_item: typing.Callable[[int], None]
    on_done: "Callable[[], None] | None" = None

    def run(self, text):
        self.on_item(self.parse(text))


@dataclass
class Parser:
    parse: Callable[[str], int]


class Listener(Protocol):
    def __call__(self, item: int) -> None: ...


@dataclass
class Feed:
    listener: Listener


def test_supplied_and_told_apart_by_type(
    job: Injected[Job],
    one: MockCallable[[], None],
    two: "MockCallable[[int], None]",
    three: MockCallable[[str], int],
):
    when(lambda: three("7")).then_return(7)
    job.run("7")
    verify(lambda: two(7))
    assert job.on_done is one


class TestAsAttributes(MockTestCase):
    parse: MockCallable[[str], int]
    parser: Injected[Parser]

    def test_it(self):
        assert self.parser.parse is self.parse


@pytest.mark.parametrize(
    "kind",
    [
        MockCallable[[], int],
        MockCallable[[bytes], int],
        MockCallable[[str], str],
        MockCallable[[str], None],
    ],
)
def test_another_signature_does_not_fit(kind):
    with pytest.raises(InjectionError, match="has no candidate"):
        inject(Parser, kind("parse"))


@pytest.mark.parametrize(
    "make",
    [MockCallable, MockCallable[..., int], MockCallable[[str], bool], lambda: mock_function(len)],
)
def test_a_looser_one_fits_but_yields_to_the_exact(make):
    loose, exact = make(), MockCallable[[str], int]()
    assert inject(Parser, loose).parse is loose
    assert inject(Parser, loose, exact).parse is exact


def test_a_callback_protocol():
    right, wrong = MockCallable[[int], None](), MockCallable[[], None]()
    assert inject(Feed, wrong, right).listener is right


def test_a_context_takes_one_or_makes_one():
    parse = MockCallable[[str], int]()
    context = Context(parse, mock=[Callable[[int], None]])
    when(lambda: parse("7")).then_return(7)
    context.get(Job).run("7")
    on_item = context.get(Callable[[int], None])
    verify(lambda: on_item(7))
    assert "on_item: Callable[[int], None] (mocked)" in str(context)
    with pytest.raises(InjectionError, match="Pass a MockCallable"):
        Context(parse).get(Job)

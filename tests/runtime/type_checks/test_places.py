"""Each place where a value meets an annotation, and the ways to silence a notice."""

import asyncio
import functools
import sys
import threading
from asyncio import Future
from typing import TypedDict
from unittest import mock as theirs

import pytest
from catalogue import Book, Box, Catalogue
from mocks.shop.services import MockStore, MockUserRepo
from notices import noticed
from shop.models import User

from mockgen import (
    MockCallable,
    arg,
    intercept,
    mock,
    mock_function,
    mock_with,
    mockito,
    patch,
    patch_value,
    placeholder,
    scope,
    spy,
    verify,
    when,
)

ADA = User(7, "Ada", "ada@example.com")
RETRIES: int = 3


def total(prices: list[int]) -> int:
    return "wrong"


@functools.cache
def rate(currency: str) -> float: ...


class Till:
    def __init__(self, number: int = 1) -> None:
        self.cents: int = 0

    def count(self, coins: int) -> int:
        return "wrong"

    def __lt__(self, other: "Till") -> bool: ...
    def drawer(self) -> "Future[int]": ...


def test_a_notice_names_the_line_of_the_stub_or_of_the_call(unlisted_notices):
    users, line = MockUserRepo(), sys._getframe().f_lineno
    with scope(strict=False):
        when(users.get).then_return(None)
        for _ in range(3):
            users.get("7")
    found = {
        (place.rpartition(":")[2], text.split("\n")[0]): count
        for (place, text), count in unlisted_notices.items()
    }
    assert found == {
        (str(line + 2), "user_repo.get is declared to return User, but its stub gives None."): 1,
        (str(line + 4), "user_repo.get declares user_id as int, but is passed str."): 3,
    }


def test_the_views_of_a_generated_mock():
    users = MockUserRepo()
    with noticed("declares user_id as int, but is passed str"):
        when(users).get("7").then_return(ADA).optional()
    with noticed("declares deep as bool, but is passed None"):
        verify(users, times=0).get(7, deep=None)
    with noticed("count is declared as int, but its stub gives None"):
        when(users).count.then_return(1, None).optional()


@pytest.mark.parametrize("make", [lambda: MockStore[str, User](), lambda: mock(Box[User])])
def test_the_type_arguments_of_a_mock(make):
    typed = make()
    put = functools.partial(typed.put, "key") if hasattr(typed, "items") else typed.put
    put(ADA)
    with noticed("as User, but is passed int"):
        put(1)


def test_what_passes_for_one_mock_says_nothing_of_another():
    mock(Box).put(1), mock(Box[int]).put(1)
    with noticed("as str, but is passed int"):
        mock(Box[str]).put(1)


@pytest.mark.parametrize("make", [patch, mock_function])
def test_a_function(make):
    function = make(total)
    when(lambda: function([1])).then_return(1).optional()
    with noticed("total is declared to return int, but its stub gives None"):
        when(lambda: function(arg.any())).then_return(None).optional()
    with noticed(r"total declares prices as list\[int\], but is passed list\[str\]"):
        function(["1"])


def test_a_cached_function():
    with noticed("rate is declared to return float, but its stub gives str"):
        when(patch(rate)).then_return("1.1").optional()


def test_the_construction_of_a_patched_class():
    patch(Till)
    Till(2)
    with noticed("declares number as int, but is passed str"):
        Till("2")


def test_a_callable_type():
    callback = MockCallable[[int], str]()
    with noticed("return str, but its stub gives int"):
        when(callback).then_return(1).optional()
    with noticed("as int, but is passed str"):
        callback("1")


def test_real_code_has_its_arguments_checked_but_not_its_results():
    till, other = spy(Till()), mock(Till)
    when(other.count).then_call_real()
    with intercept(total):
        assert till.count(1) == other.count(1) == total([]) == "wrong"
    with noticed("declares coins as int, but is passed str"):
        till.count("1")


def test_an_operator_is_offered_any_operand():
    till = mock(Till)
    when(till.__lt__).then_return(NotImplemented)
    assert till < type("Top", (), {"__gt__": lambda *_: True})()


def test_an_assigned_attribute():
    till = mock(Till)
    till.cents = 1
    with noticed("cents is declared as int, but is assigned str"):
        till.cents = "1"


def test_mock_with():
    mock_with(Catalogue, name="Main", size=1)
    with noticed("size is declared as int, but is assigned str"):
        mock_with(Catalogue, size="1")


def test_patch_value():
    patch_value(sys.modules[__name__], "RETRIES", 0)
    patch_value(sys.modules[__name__], "ADA", "not annotated")
    with noticed("RETRIES is declared as int, but"):
        patch_value(sys.modules[__name__], "RETRIES", "0")


def test_a_function_for_unstubbed_calls():
    async def later(call):
        return "Ada"

    assert MockUserRepo(unstubbed=lambda call: ADA).get(7) is ADA
    with noticed("return User, but unstubbed= gives None"):
        MockUserRepo(unstubbed=lambda call: None).get(7)
    with noticed(r"return User \| None, but unstubbed= gives str"):
        asyncio.run(MockUserRepo(unstubbed=later).find("a"))


def test_what_a_lambda_gives_for_a_member_that_returns_none_is_no_answer():
    users, saved = MockUserRepo(), {}
    when(users.save).then_answer(lambda user: saved.setdefault(user.id, user))
    users.save(ADA)
    assert saved == {7: ADA}


def test_a_chain_that_awaits_a_plain_result():
    till = mock(Till)

    async def awaited():
        return await till.drawer()

    when(awaited).then_call(lambda: 1)
    assert asyncio.run(awaited()) == 1
    when(awaited).then_return(2)
    assert asyncio.run(awaited()) == 2
    with noticed(r"Future\[int\], but its stub gives int"):
        when(till.drawer).then_return(1).optional()


def test_the_mockito_layer():
    users = mockito.mock(MockUserRepo)
    assert users.get(1) is None  # the layer's own answer
    with noticed("return User, but its stub gives str"):
        mockito.when(users.get(7)).then_return("Ada").optional()
    with noticed("return User, but its stub gives str", unused_stubs="ignore"):
        mockito.do_return("Ada").when(users).get(8)
    with noticed("declares user_id as int"):
        mockito.when(users.get("7")).then_return(ADA).optional()
    mockito.when(users.get("8")).then_return(None).unchecked().optional()


def test_a_call_on_another_thread():
    with noticed("declares user as User, but is passed int"):
        thread = threading.Thread(target=MockUserRepo().save, args=(7,))
        thread.start()
        thread.join()


class Anything:
    __hash__ = None

    def __eq__(self, other):
        return True


@pytest.mark.parametrize("matcher", [arg.any(), theirs.ANY, Anything(), pytest.approx(1)])
def test_a_matcher_of_any_library_passes_in_when_and_verify(matcher):
    function = mock_function(total)
    when(lambda: function([matcher])).then_return(1)
    function([1])
    verify(lambda: function([matcher]))


def test_a_matcher_is_no_excuse_in_a_call_and_a_dataclass_is_no_matcher():
    users = MockUserRepo()
    with noticed("is passed Anything"):
        users.save(Anything())
    with noticed("is passed Book"):
        verify(MockUserRepo(), times=0).save(Book("Emma"))


@pytest.mark.parametrize(
    "make", [theirs.Mock, theirs.AsyncMock, lambda: theirs.sentinel.a, lambda: placeholder("a")]
)
def test_what_stands_for_anything_passes(make):
    users, value = MockUserRepo(), make()
    when(users.get).then_return(value)
    assert users.get(value) is value


def test_unchecked_covers_a_stub_with_its_calls_and_their_check():
    users = MockUserRepo()
    when(users).get("7").then_return(None).then_call(lambda _: 1).unchecked()
    assert (users.get("7"), users.get("7")) == (None, 1)
    verify(users, times=2).get("7")
    with noticed("its stub gives None"):
        when(users).get(8).then_return(None).optional()
    with noticed("is passed float"):
        verify(users, times=0).get(7.5)


def test_the_switch_holds_for_its_scope_alone():
    users = MockUserRepo()
    with scope(check_types=False):
        when(users).get("7").then_return(None).then_call(lambda _: 1)
        users.get("7"), users.get("7"), users.save(7)
        verify(users).save(7)
    with noticed("is passed int"):
        users.save(7)


def test_a_class_that_a_test_replaces_is_not_taken_for_the_annotation(project):
    project.write("post.py", "class Letter: ...\ndef send(letter: 'Letter') -> None: ...")
    post = project.load("post")
    send = mock_function(post.send)
    with scope():
        patch_value(post, "Letter", Anything)
        send(Anything())
    send(post.Letter())
    verify(send, times=2)


def test_classes_of_one_name_are_told_apart():
    other = type("User", (), {"__module__": "billing"})
    with noticed("declares user as User, but is passed billing.User"):
        MockUserRepo().save(other())


def test_a_notice_names_the_keys_that_a_typed_dict_lacks():
    callback = MockCallable[[TypedDict("Row", {"id": int})], None]()
    with noticed("as Row, but is passed an empty dict, which lacks 'id'"):
        callback({})

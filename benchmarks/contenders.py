"""One small test, written the usual way in each library."""

from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import Mock, create_autospec

import decoy
import decoy.next
import mockito
import mocksafe

from mockgen import verify, when

OURS, FAKE = "mockgen", "a recording fake"

Contender = Callable[[], Any]
"""Creates a mock, stubs it, calls it and verifies the call. Gives the mock, still stubbed."""


class Fake:
    def __init__(self) -> None:
        self.calls: list[tuple[str, int, bool]] = []
        self.answers: dict[tuple[int, bool], str] = {}

    def get0(self, key: int, *, deep: bool = False) -> str:
        self.calls.append(("get0", key, deep))
        return self.answers[key, deep]


def contenders(service: Any, mock_class: Any) -> dict[str, Contender]:
    return {
        OURS: _mockgen(mock_class),
        "unittest.mock, create_autospec": _unittest(
            partial(create_autospec, service, instance=True)
        ),
        "unittest.mock, Mock(spec=)": _unittest(partial(Mock, spec=service)),
        "decoy": _decoy(service),
        "decoy.next": _decoy_next(service),
        "mockito-python": _mockito(service),
        "mocksafe": _mocksafe(service),
        FAKE: _fake(),
    }


def _mockgen(mock_class: Any) -> Contender:
    def test() -> Any:
        made = mock_class()
        when(made).get0(1).then_return("a")
        assert made.get0(1) == "a"
        verify(made).get0(1)
        return made

    return test


def _unittest(create: Callable[[], Any]) -> Contender:
    def test() -> Any:
        made = create()
        made.get0.return_value = "a"
        assert made.get0(1) == "a"
        made.get0.assert_called_once_with(1)
        return made

    return test


def _decoy(service: Any) -> Contender:
    def test() -> Any:
        library = decoy.Decoy()
        made = library.mock(cls=service)
        library.when(made.get0(1)).then_return("a")
        assert made.get0(1) == "a"
        library.verify(made.get0(1), times=1)
        return made

    return test


def _decoy_next(service: Any) -> Contender:
    def test() -> Any:
        library = decoy.next.Decoy()
        made = library.mock(cls=service)
        library.when(made.get0).called_with(1).then_return("a")
        assert made.get0(1) == "a"
        library.verify(made.get0, times=1).called_with(1)
        return made

    return test


def _mockito(service: Any) -> Contender:
    def test() -> Any:
        mockito.unstub()  # or its registry would keep every mock
        made = mockito.mock(service)
        mockito.when(made).get0(1).thenReturn("a")
        assert made.get0(1) == "a"
        mockito.verify(made).get0(1)
        return made

    return test


def _mocksafe(service: Any) -> Contender:
    def test() -> Any:
        made = mocksafe.mock(service)
        mocksafe.when(made.get0).called_with(made.get0(1)).then_return("a")
        assert made.get0(1) == "a"
        assert mocksafe.that(made.get0).last_call == (1,)
        return made

    return test


def _fake() -> Contender:
    def test() -> Any:
        made = Fake()
        made.answers[1, False] = "a"
        assert made.get0(1) == "a"
        assert made.calls == [("get0", 1, False)]
        return made

    return test

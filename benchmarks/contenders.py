"""One small test, written the usual way in each library."""

from collections.abc import Callable
from typing import Any, NamedTuple
from unittest import mock as unittest_mock

import decoy
import decoy.next
import mockito
import mocksafe

from mockgen import verify, when

OURS, FAKE = "mockgen", "a recording fake"


class Contender(NamedTuple):
    """`stubbed` gives a mock whose `get0(1)` returns "a". `test` is a whole test."""

    stubbed: Callable[[], Any]
    test: Callable[[], None]


class Fake:
    def __init__(self) -> None:
        self.calls: list[tuple[str, int, bool]] = []
        self.answers: dict[tuple[int, bool], str] = {}

    def get0(self, key: int, *, deep: bool = False) -> str:
        self.calls.append(("get0", key, deep))
        return self.answers[key, deep]


def contenders(service: Any, mock_class: Any) -> dict[str, Contender]:
    def ours() -> Any:
        made = mock_class()
        when(made).get0(1).then_return("a")
        return made

    def standard(create: Callable[[], Any]) -> Contender:
        def stubbed() -> Any:
            made = create()
            made.get0.return_value = "a"
            return made

        return whole(stubbed, lambda made: made.get0.assert_called_once_with(1))

    decoys: list[Any] = [None]

    def decoy_classic() -> Any:
        decoys[0] = decoy.Decoy()
        made = decoys[0].mock(cls=service)
        decoys[0].when(made.get0(1)).then_return("a")
        return made

    def decoy_next() -> Any:
        decoys[0] = decoy.next.Decoy()
        made = decoys[0].mock(cls=service)
        decoys[0].when(made.get0).called_with(1).then_return("a")
        return made

    def with_mockito() -> Any:
        mockito.unstub()
        made = mockito.mock(service)
        mockito.when(made).get0(1).thenReturn("a")
        return made

    def with_mocksafe() -> Any:
        made = mocksafe.mock(service)
        mocksafe.when(made.get0).called_with(made.get0(1)).then_return("a")
        return made

    def check_mocksafe(made: Any) -> None:
        assert mocksafe.that(made.get0).last_call == (1,)

    def fake() -> Any:
        made = Fake()
        made.answers[1, False] = "a"
        return made

    def check_fake(made: Any) -> None:
        assert made.calls == [("get0", 1, False)]

    return {
        OURS: whole(ours, lambda made: verify(made).get0(1)),
        "unittest.mock, create_autospec": standard(
            lambda: unittest_mock.create_autospec(service, instance=True)
        ),
        "unittest.mock, Mock(spec=)": standard(lambda: unittest_mock.Mock(spec=service)),
        "decoy": whole(decoy_classic, lambda made: decoys[0].verify(made.get0(1), times=1)),
        "decoy.next": whole(
            decoy_next, lambda made: decoys[0].verify(made.get0, times=1).called_with(1)
        ),
        "mockito-python": whole(with_mockito, lambda made: mockito.verify(made).get0(1)),
        "mocksafe": whole(with_mocksafe, check_mocksafe),
        FAKE: whole(fake, check_fake),
    }


def whole(stubbed: Callable[[], Any], check: Callable[[Any], object]) -> Contender:
    def test() -> None:
        made = stubbed()
        assert made.get0(1) == "a"
        check(made)

    return Contender(stubbed, test)

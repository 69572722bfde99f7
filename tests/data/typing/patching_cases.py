"""What `patch`, `intercept` and the mocks of callables give is typed as what they stand for."""

import functools
import time
from collections.abc import Awaitable, Callable

from mockgen import MockCallable, arg, intercept, mock_function, patch, spy, verify, when


def rate(currency: str, *, fresh: bool = False) -> float:
    return 1.0


async def download(url: str) -> bytes:
    return b""


class Modem:
    def dial(self, number: str, tries: int = 1) -> bool:
        return True

    @classmethod
    def count(cls) -> int:
        return 0

    @property
    def speed(self) -> int:
        return 0

    @functools.cached_property
    def model(self) -> str:
        return ""


def on_each(callback: Callable[[int], str]) -> None: ...


def functions() -> None:
    when(patch(rate)).then_return(1.5)
    when(patch(rate)).then_return("1.5")  # error
    when(patch(download, unstubbed="real")).then_return(b"")
    when(patch(download)).then_return("")  # error
    when(patch(time.time, only_in=functools)).then_return(0.0)
    verify(lambda: patch(rate)("CHF", **arg.rest()))
    verify(lambda: patch(rate)(5))  # error
    patch(rate, unstubbed="run")  # error
    patch(rate, only_in="billing")  # error
    patch(rate, return_value=1.5)  # error


def members(modem: Modem) -> None:
    when(patch(Modem.dial)).then_return(True)
    when(patch(Modem.dial)).then_return("yes")  # error
    when(patch(modem.dial)).then_return("yes")  # error
    when(patch(Modem.count)).then_return("one")  # error
    when(patch(Modem.speed)).then_return(9600)
    when(patch(Modem.model)).then_return("V.90")
    when(patch(Modem.model)).then_return(90)  # error


def classes(modem: Modem) -> None:
    when(patch(Modem).dial).then_return(True)
    when(patch(Modem).dail).then_return(True)  # error
    with intercept(Modem, instance=modem) as same, intercept(rate, unstubbed="raise") as fake:
        when(same.dial).then_return("yes")  # error
        verify(lambda: fake("CHF"))
        verify(lambda: fake(5))  # error
    with intercept(rate, instance=modem):  # error
        pass


def callables() -> None:
    on_each(MockCallable[[int], str]())
    on_each(MockCallable[[int], int]())  # error
    when(MockCallable[[int], str]()).then_return(1)  # error
    when(MockCallable[[], Awaitable[str]]()).then_await("done")
    MockCallable[[int], str]().assert_called()  # error
    verify(lambda: mock_function(rate)(currency=5))  # error
    when(spy(rate)).then_return("1.5")  # error

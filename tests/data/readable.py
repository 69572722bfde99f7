"""Classes for tests that run on both kinds of mock. Whatever real code runs shows in RAN."""

import functools
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import TypedDict

from typing_extensions import Unpack

RAN: list[object] = []


class Untyped:
    def upload(self, data):
        RAN.append(data)

    def leave_early(self, data):
        if data:
            return
        RAN.append(data)

    async def flush(self):
        RAN.append("flush")

    def sometimes(self, data):
        return data if data else None

    def rows(self):
        yield 1

    def abstract(self):
        raise NotImplementedError


class Place(TypedDict, total=False):
    Bucket: str
    Key: str


class Client:
    def __init__(self) -> None:
        self._token: str = "real"

    @property
    def _url(self) -> str:
        return "real"

    def fetch(self, **place: Unpack[Place]) -> int:
        return 0

    def request(self, verb: str, path: str, retries: int = 0) -> str:
        RAN.append((verb, path, retries))
        return verb

    get = functools.partialmethod(request, "GET", retries=2)

    def token(self) -> str:
        return getattr(self, "_token", "none")


@dataclass
class Limits:
    most: int


class Gateway:
    client = Client()
    clients = (Client(),)
    factory = Client
    clock: Callable[[], float] = time.time
    timeout = timedelta(seconds=3)
    limits = Limits(5)
    retry_on = (KeyError, OSError)

    def __len__(self) -> int:
        return 0


class Rates:
    def __init__(self) -> None:
        self.get = functools.lru_cache(self.get)  # type: ignore[method-assign]

    def get(self, code: str) -> str:
        RAN.append(code)
        return "real"

    def remember(self) -> None:
        self.late = functools.lru_cache(self.late)  # type: ignore[method-assign]

    def late(self) -> int:
        return 1

"""Members that are called, although no `def` of their name says so."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partialmethod
from typing import Any, Generic, ParamSpec, Protocol, TypedDict, TypeVar, overload

from typing_extensions import Self, Unpack, dataclass_transform

P = ParamSpec("P")
T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, done: int, *, total: int = 100) -> bool: ...


class Parse(Protocol):
    @overload
    def __call__(self, text: str) -> str: ...
    @overload
    def __call__(self, text: bytes) -> bytes: ...


class Job:
    """Each attribute but `name` is stubbed as a call or as a value."""

    name: str
    on_done: Callable[[int], str]
    on_error: Callable[[Exception], None] | None
    fetch: Callable[[str], Awaitable[bytes]]
    progress: Progress
    parse: Parse
    hook: Callable[[Self], int]
    anything: Any

    @property
    def clock(self) -> Callable[[], float]:
        raise NotImplementedError


class Relay(Generic[P, T]):
    def __init__(self, target: Callable[P, T]) -> None:
        self.target = target


class GreeterStub:
    """As gRPC writes it: no annotation and no method."""

    def __init__(self, channel):
        self.SayHello = channel.unary_unary("/Greeter/SayHello")


@dataclass
class Hooks:
    """Only data, which a test can make for itself."""

    before: Callable[[], None]


class Record:
    """Only data too, with no annotation to say so."""

    def __init__(self, row):
        self.name = row.get("name")


class Transport:
    def _send(self, verb: str, path: str, retries: int = 0, *, quiet: bool = False) -> int:
        raise NotImplementedError

    get = partialmethod(_send, "GET")


class Session(Transport):
    """`get(path)` has no verb, `insist` takes `retries` by keyword only, `other` takes any call."""

    insist = partialmethod(Transport._send, "PUT", retries=3)
    other = partialmethod(print, 1)


class Vault:
    """The views name `_token` and `_age`. The mock class does not."""

    def __init__(self, token: str) -> None:
        self._token = token
        self.__salt = 1

    @property
    def _age(self) -> int:
        raise NotImplementedError

    def open(self) -> None: ...


class Where(TypedDict):
    Bucket: str


class Request(Where, total=False):
    Key: str


class Storage:
    """A keyword that the TypedDict lacks is refused at run time too."""

    def get_object(self, **kwargs: Unpack[Request]) -> bytes:
        raise NotImplementedError

    @overload
    def head(self, *, raw: bool) -> bytes: ...
    @overload
    def head(self, **kwargs: Unpack[Where]) -> str: ...
    def head(self, **kwargs: Any) -> bytes | str:
        raise NotImplementedError


@dataclass_transform()
class Model: ...


class Account(Model):
    """Checkers would make up a constructor for its mock, which has to declare its own."""

    owner: str

    def close(self) -> None: ...

"""What a test asks for by annotation: mocks, captors, `Injected` and `Spied`."""

from __future__ import annotations

import typing
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Literal, NamedTuple, TypeAlias, TypeVar

from .._errors import InjectionError, MisuseError
from .._matching import Captor
from .._model import HasHandler
from .._types import class_of, show_hint

__tracebackhide__ = __unittest = True

T = TypeVar("T")
Kind = Literal["mock", "captor", "injected", "spied"]


class _Marker(NamedTuple):
    kind: Kind


Injected: TypeAlias = Annotated[T, _Marker("injected")]
"""A test parameter or attribute that is built from the test's mocks, as by `inject`.

    def test_welcome(users: MockUserRepo, mailer: MockMailer, signup: Injected[Signup]): ...
"""

Spied: TypeAlias = Annotated[T, _Marker("spied")]
"""A spy on an object that is built like an `Injected` one. It can be injected in its turn.

    def test_pay(payments: MockPayments, audit: Spied[AuditLog], till: Injected[Checkout]): ...
"""


class Wish(NamedTuple):
    kind: Kind
    type: Any

    @property
    def is_built(self) -> bool:
        return self.kind in ("injected", "spied")

    @property
    def is_double(self) -> bool:
        return self.kind in ("mock", "spied")

    def __str__(self) -> str:
        return show_hint(self.type)


def wish_of(name: str, hint: Any) -> Wish | None:
    kinds: list[Kind] = []
    if typing.get_origin(hint) is Annotated:
        hint, *extras = typing.get_args(hint)
        kinds += (each.kind for each in extras if isinstance(each, _Marker))
    cls = class_of(hint)
    if isinstance(cls, type) and issubclass(cls, (HasHandler, Captor)):
        kinds.append("captor" if issubclass(cls, Captor) else "mock")
    if len(set(kinds)) > 1:
        raise MisuseError(
            f"{name} asks for both {' and '.join(map(_described, reversed(kinds)))}. "
            f"Injected and Spied each take one real class, and {show_hint(hint)} is given here."
        )
    return Wish(kinds[0], hint) if kinds else None


def _described(kind: Kind) -> str:
    return {"injected": "injection", "spied": "a spy"}.get(kind, f"a {kind}")


class Supplies:
    """Grants the wishes of one test, each once.

    `others` gives the test's further doubles by name. `fetch` gives the final value of a wish,
    which under pytest a fixture may have replaced.
    """

    def __init__(
        self,
        wishes: dict[str, Wish],
        others: Callable[[], dict[str, object]] = dict,
        fetch: Callable[[str], object] | None = None,
    ) -> None:
        self._wishes = wishes
        self._others = others
        self._fetch = fetch
        self._granted: dict[str, object] = {}
        self._building: list[str] = []

    def grant(self, name: str) -> object:
        if name not in self._granted:
            self._building.append(name)
            try:
                self._granted[name] = self._make(name, *self._wishes[name])
            finally:
                self._building.pop()
        return self._granted[name]

    def _final(self, name: str) -> object:
        if name in self._building:
            cycle = [*self._building[self._building.index(name) :], name]
            raise InjectionError(f"These need each other: {' -> '.join(cycle)}.")
        return (self._fetch or self.grant)(name)

    def _make(self, name: str, kind: Kind, type_: Any) -> object:
        if kind in ("mock", "captor"):
            return type_(name)
        # Every pytest run loads this module, and few inject.
        from .._doubles import spy
        from .doubles import Double, double_of
        from .inject import build

        doubles = [double_of(value, other) for other, value in self._others().items()]
        for other, wish in list(self._wishes.items()):
            if wish.kind == "mock":
                doubles.append(double_of(self._final(other), other))
            elif wish.kind == "spied" and other != name:
                doubles.append(Double(other, wish.type, partial(self._final, other)))
        made = build(type_, doubles, {})
        return spy(made, name) if kind == "spied" else made

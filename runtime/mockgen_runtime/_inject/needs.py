"""What a test asks for by annotation: mocks, captors, `Injected` and `Spied`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Literal, NamedTuple, TypeAlias, TypeVar

from .._errors import InjectionError, MisuseError
from .._matching import Captor
from .._model import HasHandler, Mark, Type

__tracebackhide__ = __unittest = True

T = TypeVar("T")
Kind = Literal["mock", "captor", "injected", "spied"]


Injected: TypeAlias = Annotated[T, Mark("injected")]
"""
A test parameter or attribute that is built from the test's mocks, as by `inject`.

        def test_welcome(users: MockUserRepo, mailer: MockMailer, signup: Injected[Signup]): ...
"""

Spied: TypeAlias = Annotated[T, Mark("spied")]
"""
A spy on an object that is built like an `Injected` one. It can be injected in its turn.

        def test_pay(payments: MockPayments, audit: Spied[AuditLog], till: Injected[Checkout]): ...
"""


class Need(NamedTuple):
    kind: Kind
    type: Type

    @property
    def is_built(self) -> bool:
        return self.kind in ("injected", "spied")

    @property
    def is_double(self) -> bool:
        return self.kind in ("mock", "spied")

    def __str__(self) -> str:
        return str(self.type)


def need_in(name: str, annotated: Type) -> Need | None:
    kinds: list[Any] = [str(each) for each in annotated.marks if each in ("injected", "spied")]
    wanted, cls = annotated._replace(marks=()), annotated.origin
    if "ClassVar" in annotated.marks:
        return None
    if isinstance(cls, type) and issubclass(cls, (HasHandler, Captor)):
        kinds.append("captor" if issubclass(cls, Captor) else "mock")
    if len(set(kinds)) > 1:
        raise MisuseError(
            f"{name} asks for both {' and '.join(map(_described, reversed(kinds)))}. "
            f"Injected and Spied each take one real class, and {wanted} is given here."
        )
    return Need(kinds[0], wanted) if kinds else None


def _described(kind: Kind) -> str:
    return {"injected": "injection", "spied": "a spy"}.get(kind, f"a {kind}")


class Supplier:
    """Meets the needs of one test, each once.

    `others` gives the test's further doubles by name. `fetch` gives the final value of a need,
    which under pytest a fixture may have replaced.
    """

    def __init__(
        self,
        needs: dict[str, Need],
        others: Callable[[], dict[str, object]] = dict,
        fetch: Callable[[str], object] | None = None,
    ) -> None:
        self._needs = needs
        self._others = others
        self._fetch = fetch
        self._granted: dict[str, object] = {}
        self._building: list[str] = []

    def grant(self, name: str) -> object:
        if name not in self._granted:
            self._building.append(name)
            try:
                self._granted[name] = self._make(name, *self._needs[name])
            finally:
                self._building.pop()
        return self._granted[name]

    def _final(self, name: str) -> object:
        if name in self._building:
            cycle = [*self._building[self._building.index(name) :], name]
            raise InjectionError(f"These need each other: {' -> '.join(cycle)}.")
        return (self._fetch or self.grant)(name)

    def _make(self, name: str, kind: Kind, type_: Type) -> object:
        if kind in ("mock", "captor"):
            return type_.real()(name)
        # Every pytest run loads this module, and few inject.
        from .._doubles import spy
        from .doubles import Double, double_of
        from .inject import build

        doubles = [double_of(value, other) for other, value in self._others().items()]
        for other, need in list(self._needs.items()):
            if need.kind == "mock":
                doubles.append(double_of(self._final(other), other))
            elif need.kind == "spied" and other != name:
                doubles.append(Double(other, need.type, partial(self._final, other)))
        made = build(type_, doubles, {})
        return spy(made, name) if kind == "spied" else made

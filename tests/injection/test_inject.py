from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Generic, Protocol, TypeVar

import attrs
import pydantic
import pytest
from mocks.lab import MockSink
from mocks.shop.services import MockAuditLog, MockMailer, MockPayments, MockStore, MockUserRepo
from shop.services import Mailer, Signup

from mockgen import InjectionError, inject

if TYPE_CHECKING:
    from shop import services
    from shop.models import User
    from shop.services import Store, UserRepo

T = TypeVar("T")


class Sends(Protocol):
    def send(self, to: str, body: str) -> None: ...


class Hinted:
    def __init__(
        self,
        users: UserRepo,
        /,
        sender: Annotated[Sends, "note"],
        *,
        payments: services.Payments | None,
        audit: services.AuditLog | None = None,
        retries: int = 3,
    ):
        self.got = (users, sender, payments, audit, retries)


class Two:
    def __init__(self, primary: Mailer, backup: Mailer):
        self.got = (primary, backup)


class Keeper(Generic[T]):
    def __init__(self, store: Store[T, User]):
        self.store = store


class ByName(Keeper[str]):
    pass


class Later:
    users: UserRepo
    _cache: dict[str, int]
    audit: services.AuditLog | None = None
    _mailer = None

    @property
    def mailer(self):
        return self._mailer

    @mailer.setter
    def mailer(self, value: Mailer):
        self._mailer = value

    def set_payments(self, payments: services.Payments):
        self.payments = payments


@dataclass(frozen=True)
class WithDataclass:
    mailer: Mailer


@attrs.define
class WithAttrs:
    _mailer: Mailer

    @property
    def mailer(self):
        return self._mailer


class WithPydantic(pydantic.BaseModel, arbitrary_types_allowed=True):
    mailer: Mailer


def test_by_type_through_protocols_optionals_and_checker_imports():
    users, mailer, payments = MockUserRepo(), MockMailer(), MockPayments()
    assert inject(Hinted, MockSink(), payments, mailer, users).got == (
        users,
        mailer,
        payments,
        None,
        3,
    )
    assert inject(Hinted, payments, mailer, users, retries=1).got[-1] == 1


def test_by_keyword_or_by_the_mocks_own_name():
    one, other = MockMailer("backup"), MockMailer()
    assert inject(Two, one, other).got == (other, one)
    assert inject(Two, other, primary=one).got == (one, other)


def test_type_arguments_tell_generic_mocks_apart():
    from shop.models import User

    by_text, by_number = MockStore[str, User](), MockStore[int, User]()
    assert inject(ByName, by_number, by_text).store is by_text
    assert inject(Keeper[int], by_number, by_text).store is by_number
    with pytest.raises(InjectionError, match=r"store: Store\[str, User\]  has no candidate"):
        inject(ByName, by_number)


def test_attributes_and_setters():
    doubles = MockUserRepo(), MockAuditLog(), MockMailer(), MockPayments()
    made = inject(Later, *doubles)
    assert (made.users, made.audit, made.mailer, made.payments) == doubles
    with pytest.raises(InjectionError, match="users: UserRepo  has no candidate"):
        inject(Later)


@pytest.mark.parametrize("cls", [WithDataclass, WithAttrs, WithPydantic])
def test_classes_whose_constructor_is_made_for_them(cls, mailer: MockMailer):
    assert inject(cls, mailer).mailer is mailer


def test_a_hint_that_names_a_local_class():
    class Clock: ...

    class Local:
        def __init__(self, clock: Clock):
            self.clock = clock

    clock = Clock()
    assert inject(Local, clock).clock is clock


def test_nothing_is_guessed():
    with pytest.raises(InjectionError) as caught:
        inject(Two, MockMailer())
    assert str(caught.value).splitlines()[:3] == [
        "Two cannot be built.",
        "  primary: Mailer  is ambiguous: its only candidate, Mailer, fits backup too",
        "  backup: Mailer  is ambiguous: its only candidate, Mailer, fits primary too",
    ]
    with pytest.raises(InjectionError) as caught:
        inject(Signup, MockMailer("a"), MockMailer("b"))
    assert str(caught.value).splitlines()[1:3] == [
        "  users: UserRepo  has no candidate",
        "  mailer: Mailer  is ambiguous: the candidates are a (Mailer), b (Mailer)",
    ]
    with pytest.raises(InjectionError, match="Mailer\\) went to primary"):
        inject(Two, MockMailer("primary"))
    with pytest.raises(InjectionError, match=r"payments: Payments \| None  has no candidate"):
        inject(Hinted, MockUserRepo(), MockMailer())


def test_a_keyword_that_names_nothing():
    with pytest.raises(InjectionError, match="Did you mean mailer"):
        inject(Signup, MockUserRepo(), MockMailer(), maler=1)

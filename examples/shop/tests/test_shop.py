import pytest
from shop.models import Receipt, User
from shop.services import AuditLog, Checkout, Signup

from mockgen import Captor, Injected, Spied, arg, verify, verify_no_calls, when
from tests.mocks.shop.services import MockMailer, MockPayments, MockUserRepo

ADA = User(7, "Ada", "ada@example.com")


def test_a_new_user_is_welcomed(users: MockUserRepo, mailer: MockMailer) -> None:
    when(users).get(7).then_return(ADA)
    Signup(users, mailer).welcome(7)
    verify(mailer).send("ada@example.com", arg.contains("Ada"))


def test_an_unknown_user_gets_no_mail(users: MockUserRepo, mailer: MockMailer) -> None:
    when(users).get(arg.any()).then_raise(KeyError)
    with pytest.raises(KeyError):
        Signup(users, mailer).welcome(8)
    verify_no_calls(mailer)


def test_a_payment_is_audited(
    checkout: Injected[Checkout], payments: MockPayments, audit: Spied[AuditLog], cents: Captor[int]
) -> None:
    when(payments).charge(7, cents.capture()).then_return(Receipt(7, 100))
    assert checkout.pay(7, 100) == Receipt(7, 100)
    assert cents.value == 100
    assert audit.lines == ["paid"]

from __future__ import annotations

import sys
from dataclasses import dataclass

import pytest
from mocks.shop.services import MockPayments
from shop.services import AuditLog, Checkout, Mailer, Payments, Signup, UserRepo

from mockgen import Context, InjectionError, MisuseError, is_mock, verify, when

HERE = sys.modules[__name__]


class Outbox(Mailer):
    def __init__(self, audit: AuditLog):
        self.audit = audit

    def send(self, to, body):
        self.audit.record(to)


@dataclass
class App:
    checkout: Checkout
    signup: Signup
    title: str = "shop"


@dataclass
class Hen:
    egg: Egg


@dataclass
class Egg:
    hen: Hen


def test_it_builds_up_to_the_boundary_with_one_instance_for_each_class(payments: MockPayments):
    context = Context(payments, bind={Mailer: Outbox}, mock=[UserRepo], spy=[AuditLog])
    app, audit = context.get(App), context.get(AuditLog)
    when(payments).charge(7, 100).then_return(None).unchecked()
    app.checkout.pay(7, 100)
    verify(lambda: audit.record("paid", cents=100))
    assert context.get(Mailer) is context.get(Outbox) is app.signup._mailer
    assert context.get(Outbox).audit is audit
    assert str(context).splitlines() == [
        "App (real)",
        "  checkout: Checkout (real)",
        "    payments: Payments (mocked)",
        "    audit: AuditLog (spied)",
        "  signup: Signup (real)",
        "    users: UserRepo (mocked)",
        "    mailer: Outbox (real)",
        "      audit: AuditLog (spied)",
    ]


def test_module_patterns_and_scanning():
    context = Context(mock=["shop.*"])
    assert is_mock(context.get(App).checkout)
    assert isinstance(Context(mock=[UserRepo], scan=[HERE]).get(Signup)._mailer, Outbox)


def test_a_spied_interface_is_spied_in_its_implementation():
    mailer = Context(scan=[HERE], spy=[Mailer]).get(Mailer)
    mailer.send("a", "b")
    verify(lambda: mailer.send("a", "b"))
    assert mailer.audit.lines == ["a"]


def test_contexts_share_nothing():
    one, other = (Context(mock=[Payments]).get(Checkout) for _ in range(2))
    assert one._audit is not other._audit
    assert one._payments is not other._payments


@pytest.mark.parametrize(
    ("context", "target", "message"),
    [
        (Context(), Checkout, "Checkout -> Payments -> api_key: str: it cannot be built"),
        (Context(), Hen, "Hen -> Egg -> Hen: these need each other"),
        (Context(), Signup, "Signup -> users: UserRepo: it has no implementation"),
        (Context("key"), Checkout, "Checkout -> Payments: its constructor raised ConnectionError"),
        (Context(MockPayments(), MockPayments()), Checkout, "payments: Payments: it is ambiguous"),
        (Context(scan=["nowhere"]), Mailer, "could not import nowhere"),
    ],
    ids=range(6),
)
def test_an_error_shows_the_path(context, target, message):
    with pytest.raises(InjectionError, match=message):
        context.get(target)


def test_several_implementations_need_a_choice(project):
    project.write("impl/__init__.py", "")
    for name in "AB":
        project.write(
            f"impl/{name.lower()}.py",
            "from shop.services import Mailer\n"
            f"class {name}(Mailer):\n def send(self, to, body): ...",
        )
    with pytest.raises(InjectionError, match="several implementations: A, B"):
        Context(scan=[project.load("impl")]).get(Mailer)


def test_options_take_classes():
    with pytest.raises(MisuseError, match="Pass objects as doubles"):
        Context(bind={Mailer: Outbox(AuditLog())})

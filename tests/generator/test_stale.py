"""The target has changed, and no one has generated its mock again."""

import pytest

from mockgen import StaleMockError, verify, when

BEFORE = """
from typing import TYPE_CHECKING

class Base:
    def inherited(self) -> None: ...

if TYPE_CHECKING:
    Mixin = Base
else:
    Mixin = object

class Mixed(Mixin):
    def own(self) -> None: ...

class Pay:
    limit: int
    def renamed(self, cents: int) -> None: ...
    def longer(self, cents: int) -> None: ...
    def gone(self, cents: int) -> None: ...
    def awaited(self, cents: int) -> None: ...
    def kept(self, cents: int) -> None: ...
    if TYPE_CHECKING:
        def declared(self, cents: int) -> None: ...
"""
CHANGES = {
    "renamed(self, cents": "renamed(self, amount",
    "longer(self, cents: int": "longer(self, cents: int, key: str",
    "def gone(": "def fresh(",
    "def awaited(": "async def awaited(",
    "limit: int": "pass",
}


def test_a_changed_member_is_refused_and_no_other(project, monkeypatch):
    mocks = project.mocks_of(BEFORE)
    for old, new in CHANGES.items():
        project.edit("app.py", old, new)
    app = project.load("app")
    pay = mocks.MockPay()
    for name, text in [
        ("renamed", r"now takes \(amount\)"),
        ("longer", r"now takes \(cents, key\)"),
        ("gone", "has been removed"),
        ("awaited", "is async now"),
        ("fresh", "has 'fresh', but MockPay does not"),
    ]:
        for use in (lambda mock: mock, when, verify):
            with pytest.raises(StaleMockError, match=f"(?s){text}.*mockgen generate app"):
                getattr(use(pay), name)(cents=1)
    with pytest.raises(StaleMockError):
        pay.limit = 1

    monkeypatch.setattr(app.Pay, "kept", lambda *args: None)
    app.Pay.added_at_run_time = property(lambda self: 1)
    pay.added_at_run_time = 2
    assert (pay.kept(1), pay.declared(1), pay.added_at_run_time) == (None, None, 2)
    assert mocks.MockMixed().inherited() is None

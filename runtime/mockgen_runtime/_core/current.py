"""Which scope, if any, hears of what happens now."""

from __future__ import annotations

from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._scope.scope import Scope

open_scopes: list[Scope] = []
own_scope: ContextVar[Scope | None] = ContextVar("mockgen_scope", default=None)


def current_scope() -> Scope | None:
    """The scope that this thread or task opened, or else the newest.

    Threads that the code under test starts have opened none, yet belong to the test.
    """
    scope = own_scope.get()
    if scope is not None and scope.is_open:
        return scope
    newest = open_scopes[-1:]
    return newest[0] if newest else None

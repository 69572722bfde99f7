"""What an attribute reads as when it has no stub: the data that the target's class gives it."""

from __future__ import annotations

import sys
from typing import Any

from .._core import Call, Handler
from .._cpython import module_of, outside_frame
from .._model import MISSING, class_attribute, is_private
from .class_data import copied, is_data
from .defaults import class_default
from .kept import remember
from .placeholder import Placeholder
from .real import bound_real

__tracebackhide__ = __unittest = True

# These read an attribute before they set it, only to put the old value back later.
PATCHERS = ("_pytest.monkeypatch", "unittest.mock")


def class_value(handler: Handler, call: Call, is_lenient: bool = False) -> Any:
    """MISSING leaves the read to the policy, as for a collaborator that is kept on the class."""
    reader = module_of(outside_frame())
    if reader in ("typing", "typing_extensions"):
        # Before Python 3.12, `isinstance` reads every attribute of a runtime Protocol.
        return Placeholder(call)
    name, real_class = call.name, handler.real_class()
    if (value := _of_django_model(handler, name)) is not MISSING:
        return value
    is_hidden = is_private(name) and name in handler.shape.adopted
    if is_hidden and handler.runs_helpers and class_attribute(real_class, name) is not MISSING:
        return bound_real(handler, name)
    value = class_default(real_class, name)
    if value is not MISSING and is_data(value):
        # A copy, so that one test's changes reach neither the real class nor the next test.
        if (own := copied(value)) is not value:
            remember(handler, name, own)
        return own
    if reader in PATCHERS:
        handler.forget([call])
        return Placeholder(call)
    if is_hidden and is_lenient and (initial := call._member.signature.annotations.get("initial")):
        return None if initial.origin is None else MISSING
    if is_hidden:  # code often probes for private state, with `getattr(self, "_cache", None)`
        raise AttributeError(
            f"{handler.label}.{name} has no value. Assign it, or stub it: "
            f"when(lambda: {handler.label}.{name}).then_return(...)"
        )
    return MISSING


def _of_django_model(handler: Handler, name: str) -> Any:
    """What Django reads from the value of a foreign key, and `pk` as another name for the key."""
    django: Any = sys.modules.get("django.db.models.base")
    if django is None or django.Model not in getattr(handler.real_class(), "__mro__", ()):
        return MISSING
    options = class_attribute(handler.real_class(), "_meta")
    if name == "_meta":
        return options
    if name == "_state":
        remember(handler, name, state := django.ModelState())
        return state
    key = getattr(getattr(options, "pk", None), "attname", "pk")
    other = {"pk": key, key: "pk"}.get(name, name)
    return (
        getattr(handler.mock(), other)
        if other != name and handler.stubs.get(other) and name not in handler.stubs
        else MISSING
    )

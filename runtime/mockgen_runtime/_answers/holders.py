"""What a result gives when it is awaited or entered."""

from __future__ import annotations

from collections import abc

from .._core import Handler
from .._model import ANY, SELF, Type
from .._types import held_type as held_type

__tracebackhide__ = __unittest = True


def awaited_type(handler: Handler, wanted: Type) -> Type | None:
    """None if the type cannot be awaited. The handler is the one whose call gives it."""
    origin = wanted.origin
    if origin is ANY:
        return wanted
    if not hasattr(origin, "__await__") and origin is not SELF:
        return None
    if origin in (abc.Awaitable, abc.Coroutine) or _is_future(origin):
        return wanted.arguments[-1] if wanted.arguments else Type(ANY)
    mock = handler.new_child(wanted, "")
    if mock is None or "__await__" not in mock._mockgen.shape.methods:
        return None
    steps = mock._mockgen.return_type(mock._mockgen.shape.members["__await__"], ())
    if steps.origin is not abc.Generator or not steps.arguments:
        return Type(ANY)
    inner: Type = steps.arguments[-1]
    return wanted if inner.origin is SELF else inner


def _is_future(origin: type) -> bool:
    return getattr(origin, "__module__", "").lstrip("_").startswith("asyncio")

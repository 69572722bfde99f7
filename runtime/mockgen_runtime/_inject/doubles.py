"""The objects that can be injected."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._doubles import MockCallable
from .._model import Type, is_mock
from .._types import type_of
from .fit import Fit, fit


@dataclass(frozen=True, eq=False)
class Double:
    """`get` gives the object, which need not exist until it is chosen."""

    name: str | None
    type: Type
    get: Callable[[], object]
    attributes: frozenset[str] = frozenset()

    def fit(self, wanted: Type) -> Fit:
        return fit(self.type, wanted, self.attributes)

    def __str__(self) -> str:
        return f"{self.name} ({self.type})" if self.name else str(self.type)


def double_of(value: Any, name: str | None = None) -> Double:
    if is_mock(value):
        handler = value._mockgen
        cls = Callable if isinstance(value, MockCallable) else value.__class__
        found = Type(cls, tuple(map(type_of, handler.type_arguments)))
        attributes = frozenset(handler.shape.attributes)
        return Double(name or handler.name, found, lambda: value, attributes)
    state = getattr(value, "__dict__", {})
    found = type_of(state["__orig_class__"]) if "__orig_class__" in state else Type(value.__class__)
    return Double(name, found, lambda: value, frozenset(state))


def best(doubles: list[Double], wanted: Type) -> list[Double]:
    """Those that fit a type most surely."""
    fits = {double: double.fit(wanted) for double in doubles}
    top = max(fits.values(), default=Fit.NONE)
    return [double for double in doubles if fits[double] == top != Fit.NONE]

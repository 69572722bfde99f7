"""The objects that can be injected."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from types import GenericAlias
from typing import Any

from .._doubles import MockCallable
from .._model import is_mock
from .._types import show_hint
from .fit import Fit, fit


@dataclass(frozen=True, eq=False)
class Double:
    """`get` gives the object, which need not exist until it is chosen."""

    name: str | None
    type: Any
    get: Callable[[], object]
    attributes: frozenset[str] = frozenset()

    def fit(self, hint: Any) -> Fit:
        return fit(self.type, hint, self.attributes)

    def __str__(self) -> str:
        return f"{self.name} ({show_hint(self.type)})" if self.name else show_hint(self.type)


def double_of(value: Any, name: str | None = None) -> Double:
    if is_mock(value):
        handler = value._mockgen
        arguments = handler.type_arguments
        if isinstance(value, MockCallable):
            type_ = _callable_type(*arguments) if arguments else Callable
        else:
            type_ = GenericAlias(value.__class__, arguments) if arguments else value.__class__
        return Double(
            name or handler.name, type_, lambda: value, frozenset(handler.shape.attributes)
        )
    state = getattr(value, "__dict__", {})
    return Double(
        name, state.get("__orig_class__", value.__class__), lambda: value, frozenset(state)
    )


def _callable_type(parameters: Any, result: Any) -> Any:
    listed = list(parameters) if isinstance(parameters, (list, tuple)) else ...
    return Callable[listed, result]


def best(doubles: list[Double], hint: Any) -> list[Double]:
    """Those that fit a hint most surely."""
    fits = {double: double.fit(hint) for double in doubles}
    top = max(fits.values(), default=Fit.NONE)
    return [double for double in doubles if fits[double] == top != Fit.NONE]

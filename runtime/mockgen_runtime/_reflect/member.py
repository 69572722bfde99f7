"""One thing that can be stubbed and verified: a method, or one way of using an attribute."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

from .lookup import MISSING
from .signature import (
    POSITIONAL_ONLY,
    Parameter,
    Signature,
    Values,
    real_parameters,
    without_receiver,
)

Kind = Literal["call", "get", "set", "delete"]


class Member:
    """`key` is what the log and the stub registry know it by: `send`, `level`, `level.set`.

    `namespace` is the globals in which the return annotations were written. `bind` gives a call's
    `Values`, or raises TypeError. With `only_overloads`, a call has to fit one of the overloads.
    """

    def __init__(
        self,
        signature: Signature,
        namespace: dict[str, Any],
        *,
        kind: Kind = "call",
        is_async: bool = False,
        gives_awaitable: bool = False,
        overloads: Sequence[Signature] = (),
        only_overloads: bool = False,
    ) -> None:
        self.name = name = signature.name
        self.key = name if kind in ("call", "get") else f"{name}.{kind}"
        self.kind = kind
        self.signature = signature
        self.namespace = namespace
        self.is_async = is_async or gives_awaitable
        self.gives_awaitable = gives_awaitable
        self.overloads = overloads
        self.bind: Callable[..., Values] = self._bind_overload if only_overloads else signature.bind
        # `*args, **kwargs` says nothing about which spellings are one call, but overloads do.
        self.read_by_overload = bool(overloads and signature.variadics)
        self.returns_none = kind != "get" and all(
            each.returns in ("None", None) for each in overloads or [signature]
        )

    def _bind_overload(self, /, *args: Any, **kwargs: Any) -> Values:
        if all(overload.try_bind(args, kwargs) is None for overload in self.overloads):
            choices = " or ".join(map(str, self.overloads))
            raise TypeError(f"no overload of {self.name}() takes these arguments: {choices}")
        return args, kwargs

    def overload_for(self, values: Values) -> tuple[Signature, Values]:
        """The first overload that takes this call, and the call's values by its parameters."""
        if self.overloads:
            args, kwargs = self.signature.spell(values)
            for overload in self.overloads:
                if (bound := overload.try_bind(args, kwargs)) is not None:
                    return overload, bound
        return self.signature, values

    def reading(self, values: Values) -> tuple[Signature, Values]:
        """The parameters that best name these values."""
        return self.overload_for(values) if self.read_by_overload else (self.signature, values)


def attribute_member(name: str, kind: Kind, returns: object, namespace: dict[str, Any]) -> Member:
    parameters = [Parameter("value", POSITIONAL_ONLY)] if kind == "set" else []
    signature = Signature(name, parameters, returns if kind == "get" else None)
    return Member(signature, namespace, kind=kind)


def real_member(name: str, function: Callable[..., Any], *, receiver: bool) -> Member:
    """A member for real code that no generated method describes."""
    import inspect

    parameters = real_parameters(function)
    signature = Signature(
        name, without_receiver(parameters) if receiver else parameters, return_annotation(function)
    )
    namespace = getattr(inspect.unwrap(function), "__globals__", {})
    return Member(signature, namespace, is_async=inspect.iscoroutinefunction(function))


def return_annotation(function: object) -> object:
    try:
        return getattr(function, "__annotations__", {}).get("return", MISSING)
    except NameError:  # evaluated lazily from Python 3.14 on
        return MISSING

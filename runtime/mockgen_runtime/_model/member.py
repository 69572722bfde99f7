"""One thing that can be stubbed and verified: a method, or one way of using an attribute."""

from __future__ import annotations

from collections import abc
from collections.abc import Callable, Sequence
from functools import cached_property
from types import FunctionType
from typing import Any, Final, Literal

from .signature import POSITIONAL_ONLY, Parameter, Signature, Values
from .types import UNTYPED, Annotations, Type

Kind = Literal["call", "get", "set", "delete"]
Binding = Literal["instance", "class", "static"]


class Member:
    """`key` is what the log and the stubs know it by: `send`, `level`, `level.set`.

    `bind` gives a call's `Values`, or raises TypeError.
    """

    def __init__(
        self,
        signature: Signature,
        *,
        kind: Kind = "call",
        is_async: bool = False,
        gives_awaitable: bool = False,  # no `async def`, yet its call counts when it is awaited
        overloads: Sequence[Signature] = (),
        only_overloads: bool = False,  # a call has to fit one of the overloads
        binding: Binding = "instance",
        like: Any = None,  # the function that lends its name and docstring to a mock's method
        function: FunctionType | None = None,  # the real `def`, under its decorators
        is_wrapped: bool = False,  # a decorator may change the types that are written
        variables: tuple[str, ...] = (),  # the type variables of the class
        gap: Literal["parameters", "result"] | None = None,  # what only a checker may know
        in_stubs: Callable[[], Member | None] | None = None,  # fills the gap, by the generator
    ) -> None:
        self.name: Final = signature.name
        self.key: Final = self.name if kind in ("call", "get") else f"{self.name}.{kind}"
        self.kind: Final = kind
        self.signature: Final = signature
        self.is_async: Final = is_async or gives_awaitable
        self.gives_awaitable: Final = gives_awaitable
        self.overloads: Final = overloads
        self.only_overloads: Final = only_overloads
        self.binding: Final = binding
        self.like: Final = like
        self.function: Final = function
        self.is_wrapped: Final = is_wrapped
        self.variables: Final = variables
        self.gap: Final = gap
        self.in_stubs: Final = in_stubs
        self.bind: Final = self._bind_overload if only_overloads else signature.bind
        self.completions: Final = signature.completions()  # these spare most calls `bind`
        # `*args, **kwargs` says nothing about which spellings are one call, but overloads do.
        self.read_by_overload: Final = bool(overloads and signature.variadics)
        self.checked: Final[dict[object, Any]] = {}  # what the type checks have worked out

    def replace(self, **changes: Any) -> Member:
        """A copy with other values for some of the constructor's parameters."""
        names = ("signature", *(Member.__init__.__kwdefaults__ or ()))
        return Member(**{name: getattr(self, name) for name in names} | changes)

    @property
    def is_coroutine(self) -> bool:
        return self.is_async and not self.gives_awaitable

    @cached_property
    def returns_none(self) -> bool:
        """Whether it gives nothing but None, at once or when it is awaited."""
        if self.kind != "call":
            return self.kind != "get"
        types = [each.annotations for each in self.overloads or [self.signature]]
        results = [each.get("return", declared_only=True) for each in types]
        is_undeclared = None in results
        if is_undeclared or (self.gap and not all(map(self._is_nothing, results))):
            results = [each.get("return") for each in types]
        if is_undeclared and results == [None] and self.in_stubs and (stubbed := self.in_stubs()):
            return stubbed.returns_none
        return all(map(self._is_nothing, results))

    def _is_nothing(self, result: Type | None) -> bool:
        if result is None:
            return False
        promises = [each for each in result.alternatives() if each.origin is not None]
        return (self.gives_awaitable or result.allows_none()) and all(
            each.origin in (abc.Awaitable, abc.Coroutine) and each.arguments[-1:] == (Type(None),)
            for each in promises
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


def attribute_member(name: str, kind: Kind, annotations: Annotations = UNTYPED) -> Member:
    """In `annotations`, "return" is the type that is read, and "value" the one that can be set.

    Those of a real class also have "initial", for what `__init__` assigns, and "field", for what
    a field of a Django model reads as.
    """
    parameters = [Parameter("value", POSITIONAL_ONLY)] if kind == "set" else []
    signature = Signature(name, parameters, annotations)
    return Member(signature if kind == "get" else signature.giving(Type(None)), kind=kind)

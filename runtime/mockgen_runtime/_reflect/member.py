"""One thing that can be stubbed and verified: a method, or one way of using an attribute."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any, Literal

from .._cpython.bytecode import is_empty, returns_no_value
from .._model.lookup import MISSING, code_of
from .annotations import annotations_of
from .annotations import return_annotation as return_annotation
from .attribute_types import attribute_hint
from .declared import Declared
from .evaluation import Later
from .hints import is_awaitable, type_variables
from .methods import Method
from .real_signature import read_signatures
from .signature import POSITIONAL_ONLY, Parameter, Signature, Values

Kind = Literal["call", "get", "set", "delete"]


class Member:
    """`key` is what the log and the stub registry know it by: `send`, `level`, `level.set`.

    `namespace` is the globals in which the return annotations were written. `bind` gives a call's
    `Values`, or raises TypeError. With `only_overloads`, a call has to fit one of the overloads.
    """

    function: Any = None  # the real `def`
    owner: type | None = None  # the real class that declares it
    target: type | None = None  # the mocked class, where annotations are in terms of `owner`
    variables: tuple[Any, ...] = ()  # the mocked class's type variables
    ask_checker: Callable[[], Member | None] | None = None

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
        self.completions = signature.completions()  # these spare most calls the slower `bind`
        # `*args, **kwargs` says nothing about which spellings are one call, but overloads do.
        self.read_by_overload = bool(overloads and signature.variadics)

    @cached_property
    def returns_none(self) -> bool:
        if self.kind == "get":
            return False
        results = [each.returns for each in self.overloads or [self.signature]]
        if all(each in ("None", None) for each in results) or self.has_no_result:
            return True
        checked = self.as_checked() if results == [MISSING] else None
        return checked is not None and checked.returns_none

    @cached_property
    def has_no_result(self) -> bool:
        """Whether the real function has no return annotation, and returns no value."""
        function = self.function
        if function is None or self.overloads or "return" in annotations_of(function):
            return False
        if getattr(function, "__isabstractmethod__", False):
            return False
        is_declaration = self.owner and vars(self.owner).get("_is_protocol")
        code = code_of(function)
        return returns_no_value(code) and not (is_declaration and is_empty(code))

    def as_checked(self) -> Member | None:
        """This member as the generator sees it, where that knows more. It can take seconds."""
        return self.ask_checker() if self.ask_checker else None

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

    is_async = inspect.iscoroutinefunction(function)
    return read_member(name, Method(function, "instance" if receiver else "static", is_async))


def read_member(
    name: str, method: Method, owner: type | None = None, target: type | None = None
) -> Member:
    found = read_signatures(name, method, owner, target)
    results = [each.returns for each in found.overloads or [found.signature]]
    is_async = method.is_coroutine or (found.is_async)
    is_awaited = target is not None and all(is_awaitable(each, found.namespace) for each in results)
    member = Member(
        found.signature,
        found.namespace,
        is_async=is_async,
        gives_awaitable=is_awaited and not is_async,
        overloads=found.overloads,
        only_overloads=found.only_overloads,
    )
    member.function, member.owner = found.function, owner
    return member


def declared_member(declared: Declared, target: type) -> Member:
    """A method, or the reading of an attribute, of a real class."""
    if method := declared.method():
        member = read_member(declared.name, method, declared.owner, target)
    else:
        member = attribute_member(
            declared.name, "get", Later(partial(attribute_hint, declared)), {}
        )
    member.owner, member.target, member.variables = declared.owner, target, type_variables(target)
    return member

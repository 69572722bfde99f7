"""Mocks of a callable type, such as `Callable[[int], str]`."""

from __future__ import annotations

from collections import abc
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar, get_args, get_origin

from .._answers import Unstubbed, policy_for
from .._core import Subject
from .._cpython import outside_frame
from .._errors import MisuseError
from .._model import (
    ANY_PARAMETERS,
    POSITIONAL_ONLY,
    Member,
    Parameter,
    Signature,
    attribute_member,
    is_mock,
)
from .._read import is_routine
from .._types import ANY, PARAMETERS, Type, return_type, show_hint
from .functions import FunctionHandler, FunctionMock, name_of

__tracebackhide__ = __unittest = True

P = ParamSpec("P")
R = TypeVar("R")

if TYPE_CHECKING:

    class _Base:
        """A checker must not see the real base, whose `__getattr__` makes every name valid."""

else:
    _Base = FunctionMock


class MockCallable(_Base, Generic[P, R]):
    """A mock of a callback, with the type arguments of `Callable`.

    on_item = MockCallable[[int], str]()
    when(lambda: on_item(1)).then_return("one")
    """

    def __init__(
        self, name: str | None = None, unstubbed: Unstubbed = "raise", snapshot: bool = False
    ) -> None:
        if name is not None and not isinstance(name, str):
            raise MisuseError(
                "The first argument of MockCallable() is the mock's name, a str. "
                "For a mock with the signature of a function, use mock_function()."
            )
        handler = FunctionHandler(Subject("", self), policy_for(unstubbed))
        handler.name = name
        handler.add(member := _member(name or "callback", None, Type(ANY)))
        made: Any = self
        FunctionMock.__init__(made, handler, member.key)
        if snapshot:
            handler.recording().snapshot = True

    if TYPE_CHECKING:

        def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R: ...

    else:

        def __setattr__(self, name, value):
            if name == "__orig_class__":  # how Python tells an instance of `MockCallable[...]`
                _take_types(self._mockgen, self._mockgen_key, *value.__args__)
            super().__setattr__(name, value)


def _take_types(handler: FunctionHandler, key: str, parameters: object, result: object) -> None:
    frame = outside_frame()
    while frame.f_back and frame.f_globals.get("__name__") == "typing":
        frame = frame.f_back
    returns = return_type(attribute_member(key, "get", result, frame.f_globals), None)
    count = len(parameters) if isinstance(parameters, (list, tuple)) else None
    handler.type_arguments = (parameters, result)
    handler.add(_member(key, count, returns))


def callable_mock(wanted: Type, label: str) -> Any:
    """A mock of a `Callable[...]` that a call or an attribute gives."""
    parameters, returns = wanted.arguments if len(wanted.arguments) == 2 else (Type(ANY),) * 2
    count = len(parameters.arguments) if parameters.origin is PARAMETERS else None
    made: Any = MockCallable("__call__")
    made._mockgen.add(_member("__call__", count, returns))
    made._mockgen.subject.label = label
    return made


def instead_of_mock(target: object) -> str:
    """A sentence to append when `mock()` is given something other than a class."""
    if (get_origin(target) or target) is abc.Callable:
        arguments = ", ".join(map(show_hint, get_args(target))).replace("Ellipsis", "...")
        return f" Write MockCallable[{arguments or '[int], str'}]()."
    if is_routine(target) and not is_mock(target):
        name = name_of(target)
        return f" Write mock_function({name}) for a mock to pass, or patch({name}) to replace it."
    return " To replace a module's functions, use patch()." * isinstance(target, ModuleType)


def _member(name: str, count: int | None, returns: Type) -> Member:
    if count is None:
        parameters = ANY_PARAMETERS
    else:
        parameters = [Parameter(f"arg{n + 1}", POSITIONAL_ONLY) for n in range(count)]
    gives_awaitable = returns.origin in (abc.Awaitable, abc.Coroutine)
    if gives_awaitable:
        returns = returns.arguments[-1] if returns.arguments else Type(ANY)
    signature = Signature(name, parameters, None if returns.origin is None else returns)
    return Member(signature, {}, gives_awaitable=gives_awaitable)

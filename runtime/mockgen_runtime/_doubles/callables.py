"""Mocks of a callable type, such as `Callable[[int], str]`."""

from __future__ import annotations

from collections import abc
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, TypeVar, get_origin

from .._answers import Unstubbed, policy_for
from .._core import Subject
from .._cpython import outside_frame
from .._errors import MisuseError
from .._model import (
    ANY,
    ANY_PARAMETERS,
    PARAMETERS,
    POSITIONAL_ONLY,
    Annotations,
    Member,
    Parameter,
    Signature,
    Type,
    is_mock,
    is_routine,
)
from .._read import describe_callable
from .._types import Place, type_of
from .functions import FunctionHandler, FunctionMock

__tracebackhide__ = __unittest = True

P = ParamSpec("P")
R = TypeVar("R")

if TYPE_CHECKING:

    class _Base:
        """A checker must not see the real base, whose `__getattr__` makes every name valid."""

else:
    _Base = FunctionMock


class MockCallable(_Base, Generic[P, R]):
    """
    A mock of a callback, with the type arguments of `Callable`.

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
        handler.add(member := _member(name or "callback", Type(...), Type(ANY)))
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
    place = Place(frame.f_globals, {})
    handler.type_arguments = (type_of(parameters, place), type_of(result, place))
    handler.add(_member(key, *handler.type_arguments))


def callable_mock(wanted: Type, label: str) -> Any:
    """A mock of a `Callable[...]` that a call or an attribute gives."""
    parameters, returns = wanted.arguments if len(wanted.arguments) == 2 else (Type(ANY),) * 2
    made: Any = MockCallable("__call__")
    made._mockgen.add(_member("__call__", parameters, returns))
    made._mockgen.subject.label = label
    return made


def instead_of_mock(target: Any) -> str:
    """A sentence to append when `mock()` is given something other than a class."""
    if (get_origin(target) or target) is abc.Callable:
        arguments = ", ".join(map(str, type_of(target).arguments))
        return f" Write MockCallable[{arguments or '[int], str'}]()."
    if is_routine(target) and not is_mock(target):
        name = describe_callable(target).name
        return f" Write mock_function({name}) for a mock to pass, or patch({name}) to replace it."
    return " To replace a module's functions, use patch()." * isinstance(target, ModuleType)


def _member(name: str, taken: Type, result: Type) -> Member:
    listed = taken.arguments if taken.origin is PARAMETERS else ()
    types = {f"arg{number}": each for number, each in enumerate(listed, 1)}
    parameters = [Parameter(each, POSITIONAL_ONLY) for each in types]
    types["return"] = result
    signature = Signature(
        name,
        parameters if taken.origin is PARAMETERS else ANY_PARAMETERS,
        Annotations(lambda name, declared_only: types.get(name)),
    )
    return Member(signature, gives_awaitable=result.origin in (abc.Awaitable, abc.Coroutine))

"""Mocks that are typed as the real thing."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from types import GenericAlias
from typing import Annotated, Any, TypeVar, get_args, get_origin, overload

from .._answers import Unstubbed, remember
from .._core import check_arguments
from .._cpython import users_place
from .._errors import MisuseError
from .._messages import misuse
from .._model import HasHandler, is_mock, is_routine
from .._text import show
from .._types import is_typed_dict, type_of
from .callables import instead_of_mock
from .from_class import mock_class_for
from .functions import spy_function

__tracebackhide__ = __unittest = True

T = TypeVar("T")


@overload
def mock(
    target: type[T],
    /,
    name: str | None = None,
    unstubbed: Unstubbed = "raise",
    spy: T | None = None,
    snapshot: bool = False,
    *,
    extra: Iterable[str] = (),
) -> T: ...
@overload
def mock(
    target: Callable[..., T],
    /,
    name: str | None = None,
    unstubbed: Unstubbed = "raise",
    spy: T | None = None,
    snapshot: bool = False,
    *,
    extra: Iterable[str] = (),
) -> T: ...
def mock(
    target: Any,
    /,
    name: str | None = None,
    unstubbed: Unstubbed = "raise",
    spy: Any = None,
    snapshot: bool = False,
    *,
    extra: Iterable[str] = (),
) -> Any:
    """A mock typed as its target, to be stubbed and verified in the lambda form.

    It is of the committed class if there is one. Otherwise the real class is read, and none of
    its code runs. The other arguments are those of a generated class.

        users = mock(UserRepo)
        when(lambda: users.get(7)).then_return(ada)
    """
    if get_origin(target) is Annotated:
        target = get_args(target)[0]
    origin = get_origin(target) or target
    if origin is Callable or is_mock(origin) or not isinstance(origin, type):
        raise MisuseError(f"mock() needs a class, but got {show(target)}.{instead_of_mock(target)}")
    if not isinstance(type_of(origin).origin, type):
        raise MisuseError(f"mock() needs one class, but got {show(target)}.")
    if is_typed_dict(origin):
        raise MisuseError(f"{origin.__name__} is a TypedDict, so a plain dict will do for it.")
    mock_class: Any = origin if issubclass(origin, HasHandler) else mock_class_for(origin)
    if origin is not target:
        mock_class = GenericAlias(mock_class, get_args(target))
    # A user's subclass of a generated mock may have an `__init__` that knows no `extra`.
    return mock_class(name, unstubbed, spy, snapshot, **({"extra": extra} if extra else {}))


@overload
def mock_with(target: type[T], /, **values: object) -> T: ...
@overload
def mock_with(target: Callable[..., T], /, **values: object) -> T: ...
def mock_with(target: Any, /, **values: object) -> Any:
    """
    A mock whose attributes and properties have these values, even read-only ones.

        ada = mock_with(User, name="Ada", is_admin=True)
        assert greeting(ada) == "Hello, Ada"
    """
    made = mock(target)
    handler, shape = made._mockgen, made._mockgen.shape
    for name, value in values.items():
        is_known = name in shape.attributes or name in shape.methods or handler.adopt(name)
        if not (is_known or "__getattr__" in shape.hooks or shape.is_open() or shape.learn(name)):
            raise misuse.unknown_member(handler, name)
        if shape.members[name].kind == "call":
            raise MisuseError(
                f"{name} is a method of {shape.title}, and mock_with() gives values to attributes. "
                f"Stub it: when({handler.label}.{name}).then_return(...)."
            )
        check_arguments(handler, shape.members[f"{name}.set"], (value,), users_place(), None)
        remember(handler, name, value)
    return made


def spy(real: T, /, name: str | None = None, snapshot: bool = False) -> T:
    """
    A mock that runs an object's real code for unstubbed calls, and shares its state.

        audit = spy(AuditLog())
        Checkout(payments, audit).pay(7, 100)
        verify(lambda: audit.record("paid", cents=100))
    """
    if real is None or is_mock(real) or isinstance(real, type):
        raise MisuseError(f"A spy needs a real instance, but got {show(real)}.")
    if is_routine(real):
        return spy_function(real, name, snapshot)  # type: ignore[arg-type,no-any-return]
    target = getattr(real, "__dict__", {}).get("__orig_class__", type(real))
    return mock(target, name, "raise", real, snapshot)

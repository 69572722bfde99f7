"""The fluent view of a stub: `then_return` and its kin."""

from __future__ import annotations

from collections.abc import AsyncIterable, Awaitable, Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, ParamSpec, Protocol, TypeVar, overload

from .._answers import (
    awaiting,
    call_real_with_helpers,
    calling,
    entering,
    forwarding,
    raising,
    require_real_code,
    yielding,
)
from .._core import (
    Answer,
    Awaited,
    Handler,
    RegisteredStub,
    check_answer,
    check_pattern,
    current_scope,
    open_scopes,
    returning,
    timeline,
)
from .._cpython import users_place
from .._errors import MisuseError
from .._messages import misuse
from .._model import MISSING
from .._types import Inside, held_type, item_type

if TYPE_CHECKING:
    from contextlib import AbstractAsyncContextManager, AbstractContextManager

    from typing_extensions import Self

__tracebackhide__ = __unittest = True

_MOST_CHECKED = 20

P = ParamSpec("P")
R = TypeVar("R")
T = TypeVar("T")
S = TypeVar("S")
R_co = TypeVar("R_co", covariant=True)
S_co = TypeVar("S_co", covariant=True)
T_contra = TypeVar("T_contra", contravariant=True)


class _Giving(Generic[R_co, S_co]):
    """A covariant view of a stub, through which a checker reads what its result holds."""

    __slots__ = ()


class _TakesItems(Protocol[T_contra, S_co]):
    def __call__(self, *values: T_contra) -> S_co: ...


class _Awaiting:
    """A property with overloads: mypy cannot solve "awaitable or not" for a plain awaitable."""

    def __init__(self, method: Callable[..., Any]) -> None:
        self._method = method

    @overload
    def __get__(self, stub: _Giving[Awaitable[T], S], owner: Any, /) -> Callable[[T], S]: ...
    @overload
    def __get__(self, stub: _Giving[Awaitable[T] | T, S], owner: Any, /) -> Callable[[T], S]: ...
    def __get__(self, stub: Any, owner: Any, /) -> Any:
        return self._method.__get__(stub, owner)


class Stub(_Giving[R, "Stub[P, R]"], Generic[P, R]):
    """
    A stubbed call. Its answers are given in turn, and the last one repeats.

        when(users).get(7).then_return(ada, bob).then_raise(KeyError)
    """

    __slots__ = ("_handler", "_stub")

    def __init__(self, handler: Handler, stub: RegisteredStub) -> None:
        self._handler = handler
        self._stub = stub
        if open_scopes and (scope := current_scope()):
            check_pattern(handler, stub.pattern, stub.location or users_place(), stub)
            scope.stubs.append((handler, stub, scope.in_body))
            test, is_body = timeline.now()
            stub.test = test if is_body and scope.in_body else None

    if not TYPE_CHECKING:

        def __call__(self, *args, **kwargs):
            self._withdraw()
            raise misuse.called_after("when")

        def __getattr__(self, name):
            if name.startswith("_"):
                raise AttributeError(name)
            self._withdraw()
            known = [each for each in dir(self) if each.startswith(("then_", "optional", "unch"))]
            raise misuse.goes_on("when", self._stub.show(self._handler.label), name, known)

        # Assigning these would otherwise be refused with no word on what to write.
        return_value = side_effect = property(None, lambda self, _: self.return_value)

    def then_return(self, value: R, /, *more: R) -> Self:
        """
        Return a value, or several in turn. For an async method, what awaiting it gives.

            when(users).get(7).then_return(ada)
        """
        stub = self._stub
        if stub.value is MISSING and stub.answers is None and not more:
            stub.value = value
            self._handler.register(stub)
            return self._checking(value) if open_scopes else self
        return self._checking(value, *more)._then(partial(map, returning, (value, *more)))

    def then_raise(
        self,
        error: BaseException | type[BaseException],
        /,
        *more: BaseException | type[BaseException],
    ) -> Self:
        """
        Raise an error, or several in turn. A class gives a new instance each time.

            when(users).get(7).then_raise(KeyError(7))
        """
        return self._then(lambda: [raising(each) for each in (error, *more)])

    def then_answer(self, answer: Callable[P, R], /) -> Self:
        """
        Call a function with every parameter by position, defaults filled in.

            when(users).get(arg.any()).then_answer(lambda user_id, deep: User(user_id, "x", "y"))
        """
        return self._then(lambda: [calling(answer, self._handler, self._stub.pattern)])

    def then_call(self, function: Callable[..., R], /) -> Self:
        """
        Call a function with the arguments as the caller passed them.

            when(users.get).then_call(lambda user_id, **_: User(user_id, "x", "y"))
        """
        return self._then(lambda: [forwarding(function, self._handler, self._stub.pattern)])

    def then_call_real(self) -> Self:
        """
        Run the real code, with the mock as `self`.

            when(audit_spy).record("paid").then_call_real()
        """

        def checked() -> list[Answer]:
            require_real_code(self._handler, self._stub.pattern.member)
            self._handler.runs_helpers = True
            return [call_real_with_helpers]

        return self._then(checked)

    # These are properties so that a checker settles T from the stub alone. As methods,
    # ty and pyrefly would widen T to fit whatever is passed.

    @property
    def then_enter(
        self: _Giving[AbstractContextManager[T, Any] | AbstractAsyncContextManager[T, Any], S],
    ) -> Callable[[T], S]:
        """Return a context manager that gives a value and swallows no error.

        It is sync or async as the return type says. Awaiting it gives the value too, as some
        clients allow.

        when(db).transaction().then_enter(connection)
        """
        stub: Any = self
        return lambda value: stub._checking(value, inside=held_type)._then(
            lambda: [entering(value)]
        )

    @_Awaiting
    def then_await(self, value: Any) -> Self:
        """
        Return something that gives a value when it is awaited, from a plain function.

            when(redis).get("key").then_await(b"value")
        """
        self._checking(value, inside=None if self._stub.pattern.member.is_async else held_type)
        return self._then(lambda: [awaiting(value, self._handler, self._stub.pattern)])

    @property
    def then_yield(self: _Giving[Iterable[T] | AsyncIterable[T], S]) -> _TakesItems[T, S]:
        """
        Return an iterator, sync or async, over these values: a fresh one for each call.

            when(feed).items().then_yield(1, 2)
        """
        stub: Any = self
        return lambda *values: stub._checking(*values, inside=item_type)._then(
            lambda: [yielding(values, stub._handler, stub._stub.pattern)]
        )

    def optional(self) -> Self:
        """
        Never report this stub as unused.

            when(users).get(2).then_return(bob).optional()
        """
        self._stub.optional = True
        return self

    def unchecked(self) -> Self:
        """
        Give no notice for this stub's types, as they are wrong on purpose.

            when(users).get(7).then_return(None).unchecked()
        """
        self._stub.unchecked = True
        return self

    def _checking(self, *values: object, inside: Inside | None = None) -> Self:
        stub = self._stub
        for value in values[:_MOST_CHECKED]:
            if not (stub.pattern.member.gives_awaitable and Awaited.fits(value)):
                check_answer(self._handler, stub, value, inside)
        return self

    def _then(self, make: Callable[[], Iterable[Answer]]) -> Self:
        stub = self._stub
        try:
            answers = make()
        except MisuseError:
            self._withdraw()
            raise
        is_new = not stub.has_answer
        for answer in answers:
            stub.add(answer)
        if is_new:
            self._register()
        return self

    def _register(self) -> None:
        self._handler.register(self._stub)

    def _withdraw(self) -> None:
        """Keep the scope from reporting a stub that was never meant to be, or already failed."""
        if self._stub.has_answer:
            return
        self._stub.optional = True
        if scope := current_scope():
            scope.stubs[:] = [each for each in scope.stubs if each[1] is not self._stub]

    def __repr__(self) -> str:
        return f"<stub of {self._stub.pattern.show(self._handler.label)}>"


class AsyncStub(Stub[P, R]):
    """
    A stubbed call of an async method. `R` is what awaiting it gives.

        when(users).find("ada@example.com").then_return(ada)
    """

    __slots__ = ()

    def then_answer(self, answer: Callable[P, R | Awaitable[R]], /) -> Self:
        """
        Call a function, which may be async, with every parameter by position.

            when(users).find(arg.any()).then_answer(look_up)
        """
        function: Any = answer
        return super().then_answer(function)

    def then_call(self, function: Callable[..., R | Awaitable[R]], /) -> Self:
        """
        Call a function, which may be async, with the arguments as the caller passed them.

            when(users.find).then_call(look_up)
        """
        answer: Any = function
        return super().then_call(answer)


if TYPE_CHECKING:
    # mypy cannot infer a lambda from a `ParamSpec` that stands for `...`.

    class LooseStub(Stub[..., R]):
        """A stub whose parameters a checker does not know."""

        def then_answer(self, answer: Callable[..., R], /) -> Self:
            """Call a function with every parameter by position, defaults filled in."""

    class LooseAsyncStub(AsyncStub[..., R]):
        """A stub of an async call whose parameters a checker does not know."""

        def then_answer(self, answer: Callable[..., R | Awaitable[R]], /) -> Self:
            """Call a function, which may be async, with every parameter by position."""

    class TextStub(Stub[P, str], str):  # type: ignore[misc]
        """The stub of `__str__` or `__format__`, which checkers require to give a `str`."""

else:
    LooseStub = LooseAsyncStub = TextStub = Stub

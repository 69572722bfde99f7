"""The record of one call."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from operator import attrgetter
from typing import Any, NamedTuple
from weakref import ref

from .._cpython import Caller, Location
from .._matching import show_call
from .._model import Kind, Member, Values
from .._text import place
from .stubs import RegisteredStub
from .timeline import numbers

__tracebackhide__ = __unittest = True

in_turn = attrgetter("_number")
"""The key that sorts calls as they were made."""


def _no_mock() -> None:
    return None


class Subject:
    """What was called. It holds its mock weakly, so that is freed as soon as its test drops it."""

    __slots__ = ("label", "mock", "number")

    def __init__(self, label: str, mock: object = None) -> None:
        self.label = label
        self.number = next(numbers)  # tells which test made it
        self.mock: Callable[[], Any] = _no_mock if mock is None else ref(mock)


class Passed(NamedTuple):
    """The arguments as the caller passed them, for real code or a user's function.

    `real` makes the real call of an intercepted target, which alone knows the receiver.
    """

    args: Values
    kwargs: dict[str, Any]
    real: Callable[[], Any] | None


class Call:
    """
    One recorded use of a mock. `str(call)` reads as source code.

        (call,) = calls(mailer)
        assert call.name == "send"
        assert call.arguments["to"] == "ada@example.com"
    """

    # Users see this class, so the fields that the runtime reads start with an underscore.
    __slots__ = (
        "_code",
        "_error",
        "_member",
        "_number",
        "_offset",
        "_passed",
        "_result",
        "_stub",
        "_subject",
        "_values",
        "_verified",
    )
    _passed: Passed  # kept only if the answer is worked out from the call

    def __init__(
        self,
        subject: Subject,
        member: Member,
        values: Values,
        caller: Caller,
        stub: RegisteredStub | None = None,
    ) -> None:
        self._number = next(numbers)
        self._subject = subject
        self._member = member
        self._values = values
        self._code = caller.f_code
        self._offset = caller.f_lasti
        self._stub = stub
        self._result: Any = None
        self._error: BaseException | None = None
        self._verified: bool | None = False  # None: a check went through it, and found no end

    @property
    def mock(self) -> Any:
        """The mock that was called, or None for an intercepted target."""
        return self._subject.mock()

    @property
    def name(self) -> str:
        """The name of the method or attribute."""
        return self._member.name

    @property
    def kind(self) -> Kind:
        """`"call"` for a method; `"get"`, `"set"` or `"delete"` for an attribute."""
        return self._member.kind

    @property
    def arguments(self) -> dict[str, Any]:
        """Every parameter's value by name, with defaults filled in."""
        signature, values = self._member.reading(self._values)
        return {p.name: value for p, value in zip(signature.parameters, values, strict=True)}

    @property
    def args(self) -> tuple[Any, ...]:
        """The arguments that can go by position, however the caller spelled them."""
        return self._spelled()[0]

    @property
    def kwargs(self) -> dict[str, Any]:
        """The arguments that can only go by keyword."""
        return self._spelled()[1]

    @property
    def result(self) -> Any:
        """What the call gave, once awaited if it is async. None if it raised or has not ended."""
        return self._result

    @property
    def error(self) -> BaseException | None:
        """What the call raised, or None."""
        return self._error

    @property
    def location(self) -> str:
        """Where the call was made, as `file:line`."""
        return place(self._location)

    @property
    def _location(self) -> Location:
        return self._code, self._offset

    def _live_values(self) -> Values:
        """While it is being answered: the arguments themselves, and not a snapshot of them."""
        return self._member.bind(*self._passed.args, **self._passed.kwargs)

    def _spelled(self) -> tuple[Values, dict[str, Any]]:
        signature, values = self._member.reading(self._values)
        return signature.spell(values, defaults=True)

    def __deepcopy__(self, memo: dict[int, Any]) -> Call:
        """The arguments and the outcome are copied. The mock and the place stay the same."""
        from copy import copy, deepcopy

        made = memo[id(self)] = copy(self)
        made._values = deepcopy(self._values, memo)
        with suppress(TypeError):  # a generator, say
            made._result = deepcopy(self._result, memo)
        return made

    def __repr__(self) -> str:
        return show_call(self._subject.label, self._member, self._values)

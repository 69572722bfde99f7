"""The one path that every call takes, and the owner of a mock's state."""

from __future__ import annotations

from _thread import allocate_lock
from collections.abc import Callable, Container
from sys import _getframe
from types import FrameType
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import ref

from .._answers.values import Awaited
from .._diversion import current_diversion, diversions
from .._doubles import attributes
from .._matching.captor import capture
from .._reflect.signature import Values
from .._text.source import snake_case
from .call import WIDTH, Entry, next_number
from .recorder import Recorder

if TYPE_CHECKING:
    import builtins

    from .._doubles.generated import Shape
    from .registered import RegisteredStub

__tracebackhide__ = __unittest = True

T = TypeVar("T")
Policy = Callable[["Handler", Entry], Any]

_lock = allocate_lock()


def _no_mock() -> None:
    return None


class Handler:
    """Generated code calls `call`, `call_async`, `call_awaitable`, `bind`, `get`, `set`, `delete`,
    `lookup`, `assign` and `remove`. To a checker each result has the type that its caller declares.

    Shared state changes only through single list, dict and set operations, which are atomic. So
    a call takes no lock, and none is held while an answer or a matcher runs.
    """

    # Set by `new_handler`. Python calls a function much faster than an `__init__`.
    shape: Shape
    name: str | None
    unstubbed: Policy
    mock: Callable[[], Any]  # weak, so that a mock is freed as soon as its test drops it
    stubs: dict[str, list[RegisteredStub]]  # newest first
    log: list[Any]  # entries laid end to end, which gives the garbage collector no work
    record: Callable[[Entry], None]
    verified: builtins.set[int]
    real: Any = None
    runs_helpers = False
    type_arguments: tuple[Any, ...] = ()

    def call(self, key: str, values: Values, caller: FrameType | None = None) -> T:  # type: ignore[type-var]
        result: Any
        if caller is None:
            try:
                caller = _getframe(2)
            except ValueError:  # the method is the first frame of its thread
                caller = _getframe(1)
        if diversions and (diversion := current_diversion()):
            result = diversion.take(self, key, values)
            return result  # type: ignore[no-any-return]
        for stub in self.stubs.get(key, ()):
            if (literal := stub.literal) is not None:
                try:
                    if literal != values:
                        continue
                except Exception:  # an array, say, which has no truth value
                    continue
                found = None
            elif (found := stub.pattern.match(values)) is None:
                continue
            entry: Entry = (next_number(), key, values, caller.f_code, caller.f_lasti, stub)
            if found:
                capture(found, entry[0])
            self.record(entry)
            stub.used = True
            return stub.value if stub.answers is None else stub.answer(self, entry)  # type: ignore[no-any-return]
        entry = (next_number(), key, values, caller.f_code, caller.f_lasti, None)
        self.record(entry)
        return self.unstubbed(self, entry)  # type: ignore[no-any-return]

    async def call_async(self, key: str, values: Values, caller: FrameType | None = None) -> T:
        result: Any = self.call(key, values, caller or _getframe(2))
        return await result.awaitable if type(result) is Awaited else result  # type: ignore[no-any-return]

    def call_awaitable(self, key: str, values: Values) -> T:  # type: ignore[type-var]
        """For a plain function that returns an awaitable: the call counts when that is awaited."""
        caller = _getframe(2)
        if diversions and current_diversion():
            return self.call(key, values, caller)
        return self._await(key, values, caller)  # type: ignore[return-value]

    async def _await(self, key: str, values: Values, caller: FrameType) -> Any:
        result: Any = await self.call_async(key, values, caller)
        # In the lambda form such a method is typed as returning the awaitable itself.
        return await result if Awaited.fits(result) else result

    def bind(self, key: str, args: Values, kwargs: dict[str, Any]) -> Values:
        """For overloads with no implementation: refuse a call that fits none of them."""
        member = self.shape.members[key]
        if all(overload.try_bind(args, kwargs) is None for overload in member.overloads):
            choices = " or ".join(map(str, member.overloads))
            raise TypeError(f"no overload of {member.name}() takes these arguments: {choices}")
        return args, kwargs

    def get(self, name: str) -> T:  # type: ignore[type-var]
        return self.call(name, (), _getframe(2))

    def set(self, name: str, value: object) -> None:
        attributes.write(self, name, value)

    def delete(self, name: str) -> None:
        attributes.delete(self, name)

    def lookup(self, name: str) -> T:  # type: ignore[type-var]
        return attributes.lookup(self, name)  # type: ignore[no-any-return]

    def assign(self, name: str, value: object) -> None:
        attributes.assign(self, name, value)

    def remove(self, name: str) -> None:
        attributes.remove(self, name)

    @property
    def label(self) -> str:
        """What messages call the mock."""
        if self.name is not None or self.shape.target is None:
            return self.name or ""
        return snake_case(self.shape.target.qualname.rpartition(".")[2])

    def real_class(self) -> type | None:
        return self.shape.real_class() if self.real is None else type(self.real)

    def adopts(self, name: str) -> bool:
        """Whether a real method that the mock lacks is to be expected, and no sign of staleness."""
        return self.real is not None or name.startswith("_") or self.shape.is_incomplete

    def entries(self) -> list[Entry]:
        """The log as it is now. Other threads may be adding to it."""
        return list(zip(*[iter(self.log[:])] * WIDTH, strict=True))

    def forget(self, numbers: Container[int]) -> None:
        with _lock:
            past = self.entries()
            kept = (entry for entry in past if entry[0] not in numbers)
            self.log[: WIDTH * len(past)] = [item for entry in kept for item in entry]

    def forget_all(self) -> None:
        with _lock:
            past = self.log[:]  # keeps the arguments' `__del__` from running under the lock
            del self.log[: len(past)]
        self.verified.clear()

    def recorder(self) -> Recorder:
        """Route this mock's entries through a recorder, which plain mocks do without."""
        with _lock:
            if not isinstance(self.record, Recorder):
                self.record = Recorder(self.log)
            return self.record


def new_handler(shape: Shape, name: str | None, unstubbed: Policy, mock: object = None) -> Handler:
    handler = Handler()
    handler.shape = shape
    handler.name = name
    handler.unstubbed = unstubbed
    handler.mock = _no_mock if mock is None else ref(mock)
    handler.stubs = {}
    handler.log = []
    handler.record = handler.log.extend
    handler.verified = set()
    return handler

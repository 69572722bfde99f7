"""What a mock gives inside a lambda: something that notes down what is done to it."""

from __future__ import annotations

from collections.abc import Callable, Generator
from operator import is_
from types import MemberDescriptorType
from typing import Any, NamedTuple, NoReturn

from .._answers import class_value
from .._chains import AWAIT, CALL, Chain, ChainPlan, Use
from .._core import Call
from .._cpython import ends_with, frame_at, is_call
from .._errors import MisuseError
from .._model import MISSING, Values, is_mock, is_special

__tracebackhide__ = __unittest = True

# Python checks what these return, so a `Result` will not do.
CHECKED: dict[str, Callable[[], object]] = {
    "__len__": int,
    "__int__": int,
    "__index__": int,
    "__float__": float,
    "__complex__": complex,
    "__bool__": bool,
    "__contains__": bool,
    "__str__": str,
    "__format__": str,
    "__fspath__": str,
    "__bytes__": bytes,
    "__iter__": lambda: iter(()),
}

_DEEPEST, _MOST_ITEMS = 4, 100  # a mock's attribute is in what was typed, not deep in a big value


class Notes(NamedTuple):
    """`ends` are the chains of one lambda that nothing has carried on or taken as an argument."""

    ends: dict[Result, Chain]
    partial: bool


class Result:
    __slots__ = ("_mockgen_chain", "_mockgen_notes")
    _mockgen_chain: Chain
    _mockgen_notes: Notes

    def __init__(self, chain: Chain, notes: Notes) -> None:
        object.__setattr__(self, "_mockgen_chain", chain)
        object.__setattr__(self, "_mockgen_notes", notes)
        notes.ends[self] = chain

    def __getattr__(self, name: str) -> Any:
        if is_special(name):
            raise AttributeError(name)
        return _used(self, Use(name))

    def __setattr__(self, name: str, value: object) -> None:
        _used(self, Use(name, (known_value(value),), is_assignment=True))

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        uses = self._mockgen_chain.uses
        if uses and uses[-1].args is None:
            return _used(self, Use(uses[-1].name, *known_values(args, kwargs)), replaces=True)
        return _used(self, Use(CALL, *known_values(args, kwargs)))

    def __await__(self) -> Generator[None, None, Any]:
        yield from ()
        uses = self._mockgen_chain.uses
        is_done = bool(uses) and uses[-1].name in (AWAIT, "__aenter__")
        return self if is_done else _used(self, Use(AWAIT, ()))

    def __exit__(self, *details: object) -> Any:
        return _left(self, "__exit__", details)

    async def __aexit__(self, *details: object) -> Any:
        return _left(self, "__aexit__", details)

    def __bool__(self) -> bool:
        """A closing `bool(...)` names a call. `and`, `or`, `not` and `if` compute."""
        caller = frame_at(1)
        site = (caller.f_code, caller.f_lasti)
        if not (is_call(*site) and ends_with(*site)):
            self._mockgen_refuse()
        _used(self, Use("__bool__", ()))
        return False

    def _mockgen_refuse(self, *arguments: object) -> NoReturn:
        raise computation(self._mockgen_chain)

    def _mockgen_compare(self, other: object) -> NoReturn:
        raise comparison(self._mockgen_chain)

    def __format__(self, specification: str) -> str:
        return format(known_value(self), specification)

    def __str__(self) -> str:
        return str(known_value(self))

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _mockgen_compare
    __hash__ = object.__hash__


def _special(name: str) -> Callable[..., Any]:
    def method(result: Result, /, *args: Any) -> Any:
        following = _used(result, Use(name, *known_values(args, {})))
        return CHECKED[name]() if name in CHECKED else following

    return method


for _name in """getitem setitem delitem len iter next aiter anext contains enter aenter add radd sub
rsub mul rmul truediv rtruediv floordiv mod matmul pow and rand or ror xor lshift rshift neg
invert""".split():
    setattr(Result, f"__{_name}__", _special(f"__{_name}__"))


def _used(result: Result, use: Use, replaces: bool = False) -> Result:
    chain, notes = _taken(result), result._mockgen_notes
    uses = (*(chain.uses[:-1] if replaces else chain.uses), use._replace(partial=notes.partial))
    return Result(chain._replace(uses=uses), notes)


def _taken(result: Result) -> Chain:
    result._mockgen_notes.ends.pop(result, None)
    return result._mockgen_chain


def _left(result: Result, name: str, details: Values) -> Any:
    """The end of a `with` block names nothing, but a call that is written out does."""
    is_entered = result not in result._mockgen_notes.ends
    return None if is_entered else _used(result, Use(name, details))


def computation(chain: Chain) -> MisuseError:
    return MisuseError(
        f"The lambda computes with the result of {chain}, "
        "but calls in the lambda are only named, not made. Work the value out beforehand."
    )


def comparison(chain: Chain) -> MisuseError:
    return MisuseError(
        f"The lambda compares the result of {chain}, but it only names a call, so that checks "
        "nothing.\nTo check a value, use assert. To check a write, use verify(mock).name.set(...)."
    )


def known_values(args: Values, kwargs: dict[str, Any]) -> tuple[Values, dict[str, Any]]:
    return tuple(map(known_value, args)), {k: known_value(v) for k, v in kwargs.items()}


def known_value(value: Any, depth: int = _DEEPEST) -> Any:
    """An argument like `user.home` or `[user.home]`, where `user` is a mock, means its value."""
    kind = type(value)
    if kind is Result:
        known = value_of(_taken(value))
        return value._mockgen_refuse() if known is MISSING else known
    if kind not in (list, tuple, set, dict) or not depth or len(value) > _MOST_ITEMS:
        return value
    items = list(value.values() if kind is dict else value)
    known = [known_value(item, depth - 1) for item in items]
    if all(map(is_, items, known)):
        return value
    return dict(zip(value, known, strict=True)) if kind is dict else kind(known)


def value_of(chain: Chain) -> Any:
    """What a chain would give, or MISSING. No code runs, and no answer is used up."""
    try:
        plan = ChainPlan(chain)
    except MisuseError:
        return MISSING
    handler, pattern, _ = plan.last
    known = plan.known_value()
    if (
        known is not MISSING
        or pattern.member.kind != "get"
        or handler.stubs.get(pattern.member.key)
    ):
        return known
    if handler.real is not None:
        return _state_of(handler.real, pattern.member.name)
    try:
        return class_value(handler, Call(handler.subject, pattern.member, (), frame_at()))
    except AttributeError:
        return MISSING


def _state_of(real: object, name: str) -> Any:
    """What a spied object holds under a name, unless a property would have to run for it."""
    from inspect import getattr_static

    held = getattr_static(real, name, MISSING)
    if type(held) is MemberDescriptorType:
        return getattr(real, name, MISSING)
    return MISSING if hasattr(type(held), "__get__") and not is_mock(held) else held

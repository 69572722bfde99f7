"""What a generated class body uses besides plain functions."""

from __future__ import annotations

from typing import Any

from .._cpython import frame_at
from .._errors import StaleMockError
from .._text import regeneration_command

__tracebackhide__ = __unittest = True

KNOWN_FORMATS = (1,)
OVERLOADS = "_mockgen_overloads"


def require_format(number: int) -> None:
    """Refuse a generated file whose format this runtime does not know."""
    if number not in KNOWN_FORMATS:
        file = frame_at(1).f_code.co_filename
        raise StaleMockError(
            f"{file} has format {number}, which this version of mockgen does not know.\n"
            f"Run `{regeneration_command(file)}` to write it again, or upgrade mockgen."
        )


def record_overload(function: Any) -> Any:
    """`typing.overload` at run time: keeps the signature, which Python 3.10 would drop."""
    namespace = frame_at(1).f_locals
    plain = getattr(function, "__func__", function)
    namespace.setdefault(OVERLOADS, {}).setdefault(plain.__name__, []).append(function)
    return function


class Attribute:
    """A data attribute of a mock. Reads and writes go to the handler, like calls."""

    def __init__(self, writable: bool, name: str = "") -> None:
        self.name = name
        self.writable = writable

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, mock: Any, owner: Any = None) -> Any:
        if mock is None:
            return getattr(owner._mockgen_shape.real_class(), self.name, self)
        return mock._mockgen.get(self.name)

    def __set__(self, mock: Any, value: object) -> None:
        # Only `object.__setattr__` gets here, which is how frozen objects write to themselves.
        handler = mock._mockgen
        if handler.real is None:
            handler.set(self.name, value)
        else:
            object.__setattr__(handler.real, self.name, value)


def attribute(*, writable: bool = True) -> Any:
    """Declare a data attribute in a generated class."""
    return Attribute(writable)

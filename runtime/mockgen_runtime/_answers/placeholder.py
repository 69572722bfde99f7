"""What stands in for a result whose type has no empty value."""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn

from .._core import Call, heard
from .._errors import UnstubbedCallError
from .._model import is_special

__tracebackhide__ = __unittest = True


class Placeholder:
    """The result of an unstubbed call. It can be passed around, but any use names that call."""

    __slots__ = ("_mockgen_call",)
    _mockgen_call: Call

    def __init__(self, call: Call) -> None:
        object.__setattr__(self, "_mockgen_call", call)

    def __repr__(self) -> str:
        return f"<result of the unstubbed {self._mockgen_call}>"

    def __deepcopy__(self, memo: object) -> Placeholder:
        return self

    def __getattr__(self, name: str) -> NoReturn:
        if is_special(name) or name.startswith("_mockgen"):
            raise AttributeError(name)
        _refuse(self, f".{name}")


def _refuse(placeholder: Placeholder, use: str) -> NoReturn:
    call = placeholder._mockgen_call
    raise heard(
        UnstubbedCallError(
            f"The code used the result of {call} ({use}), but that call has no stub.\n"
            f"  called at {call.location}"
        ),
        call._subject,
    )


def _refusing(name: str) -> Callable[..., NoReturn]:
    return lambda placeholder, *args, **kwargs: _refuse(placeholder, name)


for _use in """setattr call getitem setitem delitem iter next aiter anext len contains bool int
float index fspath enter exit aenter aexit await lt le gt ge add radd sub rsub mul rmul truediv
rtruediv floordiv mod neg or and""".split():
    setattr(Placeholder, f"__{_use}__", _refusing(f"__{_use}__"))

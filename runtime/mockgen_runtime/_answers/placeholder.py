"""Objects that can be passed around, and that fail by name as soon as they are used."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from .._core import Call, heard
from .._errors import MisuseError, UnstubbedCallError
from .._model import is_special
from .._text import show

__tracebackhide__ = __unittest = True


class _Unusable:
    """It can be stored, compared and hashed, and it has the attributes that it was made with."""

    def _mockgen_error(self, use: str) -> Exception:
        raise NotImplementedError

    def __copy__(self) -> _Unusable:
        return self

    def __deepcopy__(self, memo: object) -> _Unusable:
        return self

    def __getattr__(self, name: str) -> NoReturn:
        if is_special(name) or name.startswith("_mockgen"):
            raise AttributeError(name)
        raise self._mockgen_error(f".{name}")

    def __setattr__(self, name: str, value: object) -> None:
        if name not in vars(self):
            raise self._mockgen_error(f".{name} = ...")
        vars(self)[name] = value


def _refusing(name: str) -> Callable[..., NoReturn]:
    def refuse(unusable: _Unusable, /, *args: object, **kwargs: object) -> NoReturn:
        raise unusable._mockgen_error(name)

    return refuse


for _use in """delattr call getitem setitem delitem iter next aiter anext len contains bool int
float index fspath enter exit aenter aexit await lt le gt ge add radd sub rsub mul rmul truediv
rtruediv floordiv mod neg or and""".split():
    setattr(_Unusable, f"__{_use}__", _refusing(f"__{_use}__"))


class Placeholder(_Unusable):
    """The result of an unstubbed call whose type has no empty value."""

    _mockgen_call: Call

    def __init__(self, call: Call) -> None:
        vars(self)["_mockgen_call"] = call

    def __repr__(self) -> str:
        return f"<result of the unstubbed {self._mockgen_call}>"

    def _mockgen_error(self, use: str) -> Exception:
        call = self._mockgen_call
        error = UnstubbedCallError(
            f"The code used the result of {call} ({use}), but that call has no stub.\n"
            f"  called at {call.location}"
        )
        return heard(error, call._subject)


class _Named(_Unusable):
    _mockgen_name: str

    def __init__(self, name: str, values: dict[str, object]) -> None:
        vars(self).update(values, _mockgen_name=name)

    def __repr__(self) -> str:
        return f"<placeholder {self._mockgen_name}>"

    def __bool__(self) -> bool:
        if vars(self).keys() == {"_mockgen_name"}:
            raise self._mockgen_error("__bool__")
        return True

    def _mockgen_error(self, use: str) -> Exception:
        error = UnstubbedCallError(
            f"The code used the placeholder {self._mockgen_name} ({use}), "
            "which can only be passed, stored and compared.\n"
            "Pass mock(TheClass) or mock_with(TheClass, name=value) in its place."
        )
        return heard(error)


def placeholder(name: str, /, **values: object) -> Any:
    """An object that can be passed, stored, compared and hashed. Any other use fails the test.

    `values` are attributes that it has all the same. One that has any is true.

        request = placeholder("request")
        Router(handler).dispatch(request)
        verify(lambda: handler.handle(request))
    """
    if not isinstance(name, str):
        raise MisuseError(
            f"placeholder() needs a name, but got {show(name)}. For a class, use mock()."
        )
    if special := next(filter(is_special, values), None):
        raise MisuseError(f"A placeholder cannot have {special}. Use a mock of a class.")
    return _Named(name, values)

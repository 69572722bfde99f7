"""Taking the calls of a Python function, under whatever names it is known, by swapping its code."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import cache
from operator import is_
from sys import _getframe
from types import CodeType, FunctionType
from typing import Any
from weakref import WeakKeyDictionary

from .._model import Values, real_functions
from .._types import signature_of
from .junction import Junction

__tracebackhide__ = __unittest = True

_GENERATOR, _COROUTINE, _ASYNC_GENERATOR = 0x20, 0x80, 0x200
_PLACEHOLDER = "the junction goes here"

_signatures: WeakKeyDictionary[FunctionType, tuple[tuple[object, ...], object]]
_signatures = WeakKeyDictionary()


class CodeSwap(Junction):
    def __init__(self, function: FunctionType) -> None:
        code = function.__code__
        real = FunctionType(
            code, function.__globals__, None, function.__defaults__, function.__closure__
        )
        real.__kwdefaults__ = function.__kwdefaults__
        real.__qualname__ = function.__qualname__
        super().__init__(real, function)
        self._function, self._code = function, code
        self._lends_signature = "__signature__" not in vars(function)
        with suppress(TypeError, ValueError):
            vars(function).setdefault("__signature__", _signature(function))
        real_functions[id(function)] = real
        function.__code__ = self._trampoline(code)

    def close(self) -> bool:
        self._function.__code__ = self._code
        del real_functions[id(self._function)]
        if self._lends_signature:
            vars(self._function).pop("__signature__", None)
        return True

    def _trampoline(self, code: CodeType) -> CodeType:
        """Plain code, which sees its caller at once, with the flags that `inspect` goes by.

        Python 3.10 goes by them too, so there an async function needs async code.
        """
        kind = code.co_flags & (_GENERATOR | _COROUTINE | _ASYNC_GENERATOR)
        is_old = sys.version_info < (3, 11)
        template = _template(len(code.co_freevars), is_old and kind == _COROUTINE)
        arrive = self._arrive
        return template.replace(
            co_consts=tuple(
                arrive if each == _PLACEHOLDER else each for each in template.co_consts
            ),
            co_flags=template.co_flags | (0 if is_old else kind),
            co_name=code.co_name,
        )

    def _arrive(self, args: Values, kwargs: dict[str, Any]) -> Any:
        trampoline = _getframe(1)
        return self.enter(args, kwargs, trampoline.f_back or trampoline)


def _signature(function: FunctionType) -> object:
    """A suite patches one function in test after test, and `inspect` is slow to read it."""
    makings = (function.__code__, function.__defaults__, function.__kwdefaults__)
    known = _signatures.get(function)
    if known is None or not all(map(is_, known[0], makings)):
        known = _signatures[function] = makings, signature_of(function)
    return known[1]


@cache
def _template(cells: int, is_async: bool) -> CodeType:
    """Code that hands its arguments to a constant. It must have as many cells as it replaces."""
    names = [f"cell{index}" for index in range(cells)]
    source = f"""
def outer({", ".join(names)}):
    {"async " * is_async}def intercepted(*args, **kwargs):
        {f"nonlocal {', '.join(names)}" if names else ""}
        __tracebackhide__ = True
        arrive = {_PLACEHOLDER!r}
        return {"await " * is_async}arrive(args, kwargs)
    return intercepted
"""
    namespace: dict[str, Any] = {}
    exec(compile(source, "<intercepted>", "exec"), namespace)
    code: CodeType = namespace["outer"](*names).__code__
    return code

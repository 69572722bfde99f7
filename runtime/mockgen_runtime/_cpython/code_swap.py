"""Code that takes the place of a function's own, and hands each call on."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cache
from opcode import opmap
from types import CodeType, FunctionType
from typing import Any

Choose = Callable[[tuple[Any, ...], dict[str, Any]], Callable[[], Any]]
"""Takes the arguments of a call as they were passed, and gives what to run for that call."""

_GENERATOR, _COROUTINE, _ASYNC_GENERATOR = 0x20, 0x80, 0x200
_MARK = object()

# The two strings are replaced by objects, since this code runs in the globals of a user's module.
_TEMPLATE = """
def outer({cells}):
    {define} forwarder(*mockgen_args, **mockgen_kwargs):
        {uses_cells}
        __tracebackhide__ = True
        mockgen_frame = "frame"
        mockgen_choose = "choose"
        mockgen_frame().f_trace_lines = False
        return {wait} mockgen_choose(mockgen_args, mockgen_kwargs)()
    return forwarder
"""


def is_forwarder(code: CodeType) -> bool:
    constants = code.co_consts
    return bool(constants) and constants[-1] is _MARK


def forwards_when_awaited(function: FunctionType) -> bool:
    """Python 3.10 runs a function by its flags, so there an async one needs async code."""
    return sys.version_info < (3, 11) and bool(function.__code__.co_flags & _COROUTINE)


def swap_code(function: FunctionType, choose: Choose) -> Callable[[], None]:
    """Make a function run what `choose` gives for each call. The result puts its code back.

    The new code has the name, the place and the flags of the old, for `inspect` and debuggers.
    """
    code = function.__code__
    template = _template(len(code.co_freevars), forwards_when_awaited(function))
    objects = {"frame": sys._getframe, "choose": choose}
    forwarder = template.replace(
        co_consts=(*(objects.get(each, each) for each in template.co_consts), _MARK),
        co_filename=code.co_filename,
        co_firstlineno=code.co_firstlineno,
        co_freevars=code.co_freevars,
        co_name=code.co_name,
    )
    if sys.version_info >= (3, 11):
        kind = code.co_flags & (_GENERATOR | _COROUTINE | _ASYNC_GENERATOR)
        forwarder = forwarder.replace(
            co_flags=forwarder.co_flags | kind, co_qualname=code.co_qualname
        )
    function.__code__ = forwarder
    return lambda: setattr(function, "__code__", code)


@cache
def _template(cell_count: int, is_async: bool) -> CodeType:
    """A function's code can only be replaced by code with as many closure cells."""
    cells = [f"cell{index}" for index in range(cell_count)]
    source = _TEMPLATE.format(
        cells=", ".join(cells),
        uses_cells=f"nonlocal {', '.join(cells)}" if cells else "",
        define="async def" if is_async else "def",
        wait="await" if is_async else "",
    )
    namespace: dict[str, Any] = {}
    exec(source, namespace)
    code: CodeType = namespace["outer"](*cells).__code__
    return code.replace(co_linetable=_line_table(code))


def _line_table(code: CodeType) -> bytes:
    """The instructions that turn tracing off have no line, and all others the function's first.

    So no breakpoint stops in this code, and coverage counts no line of the real body for it.
    """
    operations, is_old = code.co_code[::2], sys.version_info < (3, 11)
    start = 0 if is_old else operations.index(opmap["RESUME"]) + 1
    end = operations.index(opmap["STORE_ATTR"]) + 1
    first_line, no_line = (b"\x02\x00", b"\x02\x80") if is_old else (b"\xe8\x00", b"\xf8")
    return first_line * start + no_line * (end - start) + first_line * (len(operations) - end)


def copy_function(function: FunctionType) -> FunctionType:
    """A second function with the code that this one has now, and the same closure."""
    copy = FunctionType(
        function.__code__,
        function.__globals__,
        function.__name__,
        function.__defaults__,
        function.__closure__,
    )
    copy.__kwdefaults__, copy.__qualname__ = function.__kwdefaults__, function.__qualname__
    return copy

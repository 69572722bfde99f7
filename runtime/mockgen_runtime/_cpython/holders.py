"""Who holds an object, as CPython's own bookkeeping tells."""

from __future__ import annotations

import gc
import sys
from contextlib import suppress
from types import CodeType, FrameType, FunctionType, MethodType

REFERENCES_OF_A_CALLER = int(sys.version_info < (3, 11))
"""Python 3.10 keeps an argument on the caller's stack, and later versions hand it over."""

_MAKERS = ("__get__", "__getattr__", "__getattribute__")


def other_references(holder: object, name: str) -> int:
    """How many references an attribute's value has besides that attribute."""
    return sys.getrefcount(getattr(holder, name)) - 2


def is_made_on_access(function: FunctionType) -> bool:
    """Whether a descriptor or a proxy has just made this function, and nothing has kept it."""
    code = function.__code__
    written_as = getattr(code, "co_qualname", function.__qualname__)
    is_made = any(f"{name}.<locals>" in written_as for name in _MAKERS)
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # the cell is empty
            is_made = is_made or _defines(type(cell.cell_contents), code)
    passing = (FrameType, MethodType)
    return is_made and all(isinstance(each, passing) for each in gc.get_referrers(function))


def _defines(cls: type, code: CodeType) -> bool:
    bodies = [vars(base) for base in cls.__mro__[:-1]]
    return any("__get__" in body or "__getattr__" in body for body in bodies) and any(
        type(method) is FunctionType and any(each is code for each in method.__code__.co_consts)
        for body in bodies
        for method in body.values()
    )

"""Putting a Python function in the place of one that has no code to swap, such as `time.time`."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from types import FunctionType, ModuleType
from typing import Any

from ..._reflect.lookup import MISSING

__tracebackhide__ = __unittest = True

# These keep the real function, since they time, run and report the test.
_LEFT_ALONE = frozenset(
    "_pytest coverage execnet hypothesis mockgen mockgen_runtime pluggy pytest xdist".split()
)

_substitutes: dict[int, FunctionType] = {}
_users: Counter[int] = Counter()


def forwarder(real: Callable[..., Any]) -> Any:
    """A Python function that calls another callable, and so has code that can be swapped."""
    import inspect

    def forward(*args: Any, **kwargs: Any) -> Any:
        return real(*args, **kwargs)

    async def forward_async(*args: Any, **kwargs: Any) -> Any:
        return await real(*args, **kwargs)

    made = wraps(real)(forward_async if inspect.iscoroutinefunction(real) else forward)
    for name in dir(real):  # such as `cache_clear`
        if not name.startswith("_"):
            setattr(made, name, getattr(real, name))
    return made


def real_behind(function: object) -> Any:
    """The callable that a function is standing in for, or else the function itself."""
    real = getattr(function, "__wrapped__", None)
    return real if _substitutes.get(id(real)) is function else function


@contextmanager
def rebound(reals: list[Any]) -> Iterator[list[FunctionType]]:
    """Give the substitutes. Every module's names for the real ones mean them until the end."""
    new = {id(real): forwarder(real) for real in reals if not _users[id(real)]}
    _substitutes.update(new)
    _users.update(map(id, reals))
    _replace(new)
    try:
        yield [_substitutes[id(real)] for real in reals]
    finally:
        _users.subtract(map(id, reals))
        done = [real for real in reals if not _users[id(real)] and id(real) in _substitutes]
        # A fresh search, as modules imported in the meantime hold substitutes too.
        _replace({id(_substitutes.pop(id(real))): real for real in done}, everywhere=True)


def _replace(by_id: dict[int, Any], everywhere: bool = False) -> None:
    for module_name, module in list(sys.modules.items()) if by_id else ():
        package = module_name.partition(".")[0]
        if not issubclass(type(module), ModuleType) or (package in _LEFT_ALONE and not everywhere):
            continue
        namespace = object.__getattribute__(module, "__dict__")  # does not wake a lazy module
        for name, value in list(namespace.items()):
            # The standard library's private names for a function serve its own machinery.
            is_machinery = package in sys.stdlib_module_names and name.startswith("_")
            if id(value) in by_id and (everywhere or not is_machinery):
                namespace[name] = by_id[id(value)]


@contextmanager
def shadowed(holder: Any, name: str, value: object) -> Iterator[None]:
    """Set an attribute on a class or an object for a while, past any `__setattr__` of its own."""
    state = vars(holder)
    before = state.get(name, MISSING)

    def put(item: object) -> None:
        if not isinstance(holder, type):
            state.pop(name, None) if item is MISSING else state.update({name: item})
        elif item is MISSING:
            type.__delattr__(holder, name)
        else:
            type.__setattr__(holder, name, item)

    put(value)
    try:
        yield
    finally:
        put(before)

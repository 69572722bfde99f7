"""What `patch` gives for a module or an object."""

from __future__ import annotations

from typing import Any

from .._cpython import ends_with, frame_at, site_of
from .._doubles import Entry, FunctionHandler
from .._dry_run import current_dry_run
from .._errors import MisuseError
from .._model import is_special

__tracebackhide__ = __unittest = True


class View:
    """The target's patched members, which stay with their stubs and calls when the patch ends."""

    __slots__ = ("_mockgen", "_mockgen_target")
    _mockgen: FunctionHandler
    _mockgen_target: Any

    def __init__(self, handler: FunctionHandler, target: object) -> None:
        object.__setattr__(self, "_mockgen", handler)
        object.__setattr__(self, "_mockgen_target", target)

    def __getattr__(self, name: str) -> Any:
        handler = self._mockgen
        if is_special(name):
            raise AttributeError(name)
        if name not in handler.shape.members:
            value = getattr(self._mockgen_target, name)  # a proxy's method is patched by this
            if name not in handler.shape.members:
                naming, caller = current_dry_run(), frame_at(1)
                is_named = naming and naming.code is caller.f_code
                if callable(value) or (is_named and ends_with(*site_of(caller))):
                    self._mockgen_refuse(name, callable(value))
                return value
        if handler.shape.members[name].kind == "get":
            return handler.enter(name, (), {}, frame_at(1))
        return Entry(handler, name)

    def __setattr__(self, name: str, value: object) -> None:
        if f"{name}.set" not in self._mockgen.shape.members:
            self._mockgen_refuse(name, callable(value))
        self._mockgen.enter(f"{name}.set", (value,), {}, frame_at(1))

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        key = self._mockgen.shape.sole or self._mockgen_refuse("__call__", True)
        return self._mockgen.enter(key, args, kwargs, frame_at(1))

    def __repr__(self) -> str:
        return f"<patch of {self._mockgen.label}>"

    def _mockgen_refuse(self, name: str, is_callable: bool) -> Any:
        for_value = f'Use patch_value(target, "{name}", value) or monkeypatch.setattr.'
        advice = "Patch it by itself." if is_callable else for_value
        raise MisuseError(f"{self._mockgen.label}.{name} is no part of this patch. {advice}")

"""One name of a real class: what the class holds under it, and what its body says of it."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._model import MISSING, Access, Method, is_a, is_special
from .layers import definition
from .methods import method_of


class Declared(NamedTuple):
    """One name in one class. With neither a value nor an annotation, it is assigned on `self`."""

    owner: type
    name: str
    value: Any = MISSING
    annotation: Any = MISSING

    def method(self) -> Method | None:
        if self.value is MISSING:
            return None
        if self.annotation is not MISSING and not is_special(self.name):
            function = definition(self.value, self.name)
            if function is None or function.__name__ != self.name:
                return None  # a field whose default is a function
        return method_of(self.value, self.name)

    def access(self) -> Access:
        if type(self.value) is property:
            return Access(bool(self.value.fset), bool(self.value.fdel), True)
        is_final = "Final" in head_of(self.annotation)
        is_field = self.annotation is not MISSING and "ClassVar" not in head_of(self.annotation)
        is_fixed = is_final or (is_field and _is_frozen(self.owner))
        return Access(not is_fixed, not is_fixed)

    def is_nested_class(self) -> bool:
        return (
            is_a(self.value, type)
            and self.annotation is MISSING
            and self.value.__qualname__.endswith(f"{self.owner.__name__}.{self.name}")
        )


def _is_frozen(cls: type) -> bool:
    """As a dataclass, or by attrs."""
    options, hook = vars(cls).get("__dataclass_params__"), vars(cls).get("__setattr__")
    return getattr(options, "frozen", False) or "frozen" in getattr(hook, "__name__", "")


def head_of(annotation: object) -> list[str]:
    """The dotted name that an annotation starts with."""
    is_form = isinstance(annotation, str) or type(annotation).__module__ == "typing"
    return str(annotation).partition("[")[0].split(".") if is_form else []

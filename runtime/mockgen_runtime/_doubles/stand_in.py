"""What a generated file has at run time in place of a target."""

from __future__ import annotations

import re
import sys
from typing import Any

from .._model import find, is_special
from .._types import is_stubbed_module


class StandIn:
    """The address of a mocked class, which is imported when something first needs it.

    As a base class it adds nothing, so none of the target's code is inherited. Its own names are
    all private, since any other is a nested class.
    """

    def __init__(self, module: str, qualname: str, variables: tuple[Any, ...] = ()) -> None:
        self._address = (module, qualname, variables)

    def __mro_entries__(self, bases: tuple[object, ...]) -> tuple[()]:
        return ()

    def __getitem__(self, variables: Any) -> StandIn:
        listed = variables if isinstance(variables, tuple) else (variables,)
        return StandIn(*self._address[:2], listed)

    def __getattr__(self, name: str) -> StandIn:
        if is_special(name):
            raise AttributeError(name)
        return StandIn(self._address[0], f"{self._address[1]}.{name}")


class Target:
    """A mocked class. `variables` are the names of its type variables."""

    def __init__(self, stand_in: StandIn) -> None:
        self.module, self.qualname, self.variables = stand_in._address
        self.found: type | None = None

    def resolve(self) -> type | None:
        if self.found is None:
            found = find(self.module, self.qualname)
            found = found if isinstance(found, type) else getattr(found, "__origin__", None)
            self.found = found if isinstance(found, type) else None
        return self.found

    def is_loaded(self) -> bool:
        return self.module in sys.modules

    def is_seen_as(self, real_class: type) -> bool:
        """Whether a checker finds that very class here, and not an alias or a stub of it."""
        is_named_so = real_class.__name__ == self.qualname.rpartition(".")[2]
        return is_named_so and not is_stubbed_module(self.module)

    def is_gone(self) -> bool:
        """Whether the module of a class that cannot be found no longer even mentions it."""
        from .._types.source import module_text

        text = module_text(getattr(sys.modules.get(self.module), "__dict__", {}))
        is_mentioned = re.search(rf"\b{self.qualname.rpartition('.')[2]}\b|import \*", text)
        return bool(text) and not is_mentioned and not is_stubbed_module(self.module)

    def __str__(self) -> str:
        return f"{self.module}.{self.qualname}"


def stand_in(module: str, name: str) -> Any:
    """Name a target without importing it."""
    return StandIn(module, name)


def type_variable(name: str) -> str:
    """What a type variable is at run time: its name, which needs no `typing_extensions`."""
    return name

"""What members a real class or callable has. Reading runs none of its code.

The reader itself is imported on first use, so importing mockgen does not pay for it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._model import ClassRecord, Member

__all__ = ["describe_callable", "describe_class"]


def describe_class(cls: type) -> ClassRecord:
    from .classes import describe

    return describe(cls)


def describe_callable(
    function: Callable[..., Any], name: str | None = None, *, receiver: bool = False
) -> Member:
    """With `receiver`, the first parameter is `self`, which no call passes."""
    from .callables import describe

    return describe(function, name, receiver)


# The names below go as soon as their last callers have moved to the two above.
from .._model import CACHED as CACHED  # noqa: E402
from .._model import is_routine as is_routine  # noqa: E402


def function_member(name: str, function: Any, *, receiver: bool = False) -> Member:
    return describe_callable(function, name, receiver=receiver)


def original_name(function: Any) -> str:
    return describe_callable(function).name


def definition(value: Any, name: str) -> Any:
    from . import layers

    return layers.definition(value, name)


def declaration(cls: type, name: str) -> Any:
    from . import contents

    return contents.declaration(cls, name)


def declared_member(declared: Any, cls: type) -> Any:
    return describe_class(cls).member(declared.name) or describe_callable(print)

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

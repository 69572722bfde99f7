"""Telling mocks from other objects, which `isinstance` cannot: a mock poses as its target."""

from __future__ import annotations

from typing import TYPE_CHECKING


class HasHandler:
    """Its one slot holds the handler."""

    if not TYPE_CHECKING:  # a checker would refuse to mix slots with a target written in C
        __slots__ = ("__weakref__", "_mockgen")


def is_mock(value: object) -> bool:
    """
    Whether a value is a mockgen mock or spy.

        assert is_mock(MockMailer())
    """
    return issubclass(type(value), HasHandler)

"""The text of failures. Nothing here runs until something has gone wrong."""

from .async_use import require_usable
from .failures import near_miss

__all__ = ["near_miss", "require_usable"]

"""Routing real functions, classes and objects through a handler for a while."""

from .intercept import intercept, patch
from .open_blocks import intercepted_by

__all__ = ["intercept", "intercepted_by", "patch"]

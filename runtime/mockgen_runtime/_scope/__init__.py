"""One test, and the mistakes that show only when it has ended."""

from .around_test import run_inside
from .scope import Scope, scope

__all__ = ["Scope", "run_inside", "scope"]

"""One test, and the mistakes that show only when it has ended."""

from .scope import Scope, scope
from .wrapping import run_inside

__all__ = ["Scope", "run_inside", "scope"]

"""One test, and the mistakes that show only when it has ended."""

from .scope import STRICTNESSES, Scope, Strictness, scope
from .wrapping import run_inside

__all__ = ["STRICTNESSES", "Scope", "Strictness", "run_inside", "scope"]

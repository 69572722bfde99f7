"""Which handler answers for an intercepted target."""

from ..._core.handler import Handler

intercepted: dict[int, list[Handler]] = {}
"""The handlers of the targets of open `intercept` blocks, by the target's id, innermost last."""

"""Which handler answers for an intercepted target."""

from ..._core.handler import Handler

intercepted: dict[int, list[Handler]] = {}
"""The handlers of the targets of open `intercept` blocks, by the target's id, innermost last."""


def intercepted_by(value: object) -> tuple[Handler, str | None] | None:
    """The handler of an intercepted target, with the member's key if the target is just one."""
    if id(value) not in intercepted:
        return None
    handler = intercepted[id(value)][-1]
    name = getattr(value, "__name__", None)
    return handler, name if callable(value) and name in handler.shape.members else None

"""What a call can do: give a value, raise, run real code, or follow the unstubbed policy."""

from .class_values import PATCHERS, class_value
from .computed import awaitable, awaiting, call_real_with_helpers, calling, forwarding
from .entering import entering
from .holders import awaited_type, held_type
from .kept import forget_value, remember
from .links import connect
from .placeholder import Placeholder, placeholder
from .real import bound_real, call_real, require_real_code
from .unstubbed import (
    Unstubbed,
    empty_answer,
    enters_as_itself,
    policy_for,
    policy_of_children,
    raise_unless_natural,
)
from .values import Guard, deleted, raising
from .yielding import yielding

__all__ = [
    "PATCHERS",
    "Guard",
    "Placeholder",
    "Unstubbed",
    "awaitable",
    "awaited_type",
    "awaiting",
    "bound_real",
    "call_real",
    "call_real_with_helpers",
    "calling",
    "class_value",
    "connect",
    "deleted",
    "empty_answer",
    "entering",
    "enters_as_itself",
    "forget_value",
    "forwarding",
    "held_type",
    "placeholder",
    "policy_for",
    "policy_of_children",
    "raise_unless_natural",
    "raising",
    "remember",
    "require_real_code",
    "yielding",
]

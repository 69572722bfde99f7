"""Which child a link gives, and which calls lie along a chain."""

from .chain import AWAIT, CALL, ENTERING, Chain, Use, Uses
from .members import attribute_pattern, member_named
from .planning import ChainPlan
from .search import ChainCalls, Matches, find

__all__ = [
    "AWAIT",
    "CALL",
    "ENTERING",
    "Chain",
    "ChainCalls",
    "ChainPlan",
    "Matches",
    "Use",
    "Uses",
    "attribute_pattern",
    "find",
    "member_named",
]

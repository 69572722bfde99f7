"""Whether the arguments of a call are the wanted ones."""

from .captor import Captor, Slot, capture, release
from .compare import Memo, match
from .instance_check import protocol_members
from .matcher import REST, Found, Matcher, is_matcher
from .originals import originals
from .overlap import covers, overlaps
from .parts import SCALARS, holds_matcher, pair_up
from .pattern import Pattern, any_arguments, pattern_for, pattern_of
from .spelling import qualified, show_call

__all__ = [
    "REST",
    "SCALARS",
    "Captor",
    "Found",
    "Matcher",
    "Memo",
    "Pattern",
    "Slot",
    "any_arguments",
    "capture",
    "covers",
    "holds_matcher",
    "is_matcher",
    "match",
    "originals",
    "overlaps",
    "pair_up",
    "pattern_for",
    "pattern_of",
    "protocol_members",
    "qualified",
    "release",
    "show_call",
]
